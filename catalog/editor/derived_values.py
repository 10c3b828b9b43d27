"""Filling in the values that a cataloguer's changes imply. Whatever they did not touch stays as it was."""

from msgspec.structs import replace

from catalog.description import SUBJECT, Description, Kind, Literal, Node, describe, titles
from catalog.description.dates import is_edtf
from catalog.description.document import copy_description, to_document
from catalog.description.kinds import parse_record_id, record_iri
from catalog.description.legacy import LegacyKind, find_legacy_occurrences
from catalog.description.normalisers import is_empty_part, prune_empty_parts
from catalog.description.ranks import renumber
from catalog.matching.agents import link_agents
from catalog.models import Record
from vocab.namespaces import BF, BIB, DCTERMS, EDTF, MADS, RDF, RDFS

from .form_parser import Submission
from .form_records import FormRecord, find_origin, first_of_kind
from .hidden_inputs import RecordHeader

_OPENING_ELEMENTS = frozenset({BIB.NonSortElement, BIB.MainTitleElement})


def fill_derived_values(submission: Submission) -> None:
    """Prune empty parts, derive whole titles and ranks, and add the new Agents. Mutates the submission."""
    for form_record in submission.records:
        if origin := find_origin(form_record.header):
            form_record.source_iri = origin.source_iri
        before = form_record.base.by_id() if form_record.base else {}
        _sync_authoritative_labels(form_record.description, before)
        _prune(form_record.description, before, submission.type_only_parts)
        root = form_record.description.root
        _retype_edited_legacy(form_record)
        _keep_title_order(root, before.get(SUBJECT, Node()))
        for title in dict.fromkeys(root.nodes(BIB.hasPreferredTitle) + root.nodes(BF.title)):
            _complete_title(title, before.get(title.id, Node()))
        _renumber_if_reordered(root, BIB.hasActivity, before.get(SUBJECT, Node()))
    _copy_missing_titles(submission.records)
    submission.records += _extract_new_agents(submission)
    copies = [form_record.to_edit() for form_record in submission.records if form_record.source_iri]
    submission.records += map(FormRecord.from_edit, link_agents(copies))


def _prune(description: Description, before: dict[str, Node], type_only_parts: set[Node]) -> None:
    def spare(part: Node) -> bool:
        was = before.get(part.id)
        return part in type_only_parts or bool(
            was and is_empty_part(was) and len(part.types) >= len(was.types)
        )

    prune_empty_parts(description, spare)
    # A title's whole is made from its parts, so it goes when the last of them does.
    for title in description.root.nodes(BIB.hasPreferredTitle) + description.root.nodes(BF.title):
        was = before.get(title.id, Node())
        if _parts(was) and not _parts(title) and title.values(RDF.value) == was.values(RDF.value):
            title.set(RDF.value, [])
            prune_empty_parts(description, spare)


def _sync_authoritative_labels(description: Description, before: dict[str, Node]) -> None:
    """Copy a corrected label to the authoritative label that repeated it, so that it is corrected once."""
    for node in description.walk():
        labels = before[node.id].values(RDFS.label) if node.id in before else []
        untouched = labels and labels == before[node.id].values(MADS.authoritativeLabel)
        if untouched and labels == node.values(MADS.authoritativeLabel):
            node.set(MADS.authoritativeLabel, node.values(RDFS.label))


def _retype_edited_legacy(form_record: FormRecord) -> None:
    """Make edited legacy text an ordinary literal, unless it is a credits note or still no valid date."""
    untouched = (
        {each.literal for each in find_legacy_occurrences(form_record.base)} if form_record.base else set()
    )
    for found in find_legacy_occurrences(form_record.description):
        text = found.literal.text
        if found.literal in untouched or found.kind is LegacyKind.CREDITS:
            continue
        if found.kind is not LegacyKind.DATE:
            found.rewrite(Literal(text))
        elif is_edtf(text):
            found.rewrite(Literal(text, datatype=EDTF))


def _keep_title_order(root: Node, was: Node) -> None:
    """Restore a preferred title's place among the titles. The form shows it once, so does not post that."""
    preferred = {
        each.id if isinstance(each, Node) else each: each for each in root.values(BIB.hasPreferredTitle)
    }
    for place, old in enumerate(was.values(BF.title)):
        title = preferred.get(old.id if isinstance(old, Node) else old)
        if title and title not in root.values(BF.title):
            root.statements.setdefault(BF.title, []).insert(place, title)


def _parts(title: Node) -> list[tuple[list[str], list[Literal]]]:
    return [(part.types, part.literals(RDF.value)) for part in title.nodes(DCTERMS.hasPart)]


def _complete_title(title: Node, was: Node) -> None:
    if _parts(title) == _parts(was):
        return
    if not _parts(was) and title.values(RDF.value) == was.values(RDF.value):
        _make_main_title(title)
    _renumber_if_reordered(title, DCTERMS.hasPart, was)
    for part in title.nodes(DCTERMS.hasPart):
        if BIB.NonSortElement in part.types and (literal := part.literal(RDF.value)):
            part.set(
                RDF.value,
                [replace(literal, text=titles.add_non_sort_space(literal.text)), *part.values(RDF.value)[1:]],
            )
    if title.values(RDF.value) in ([], was.values(RDF.value)):
        title.set(RDF.value, filter(None, map(titles.build_from_parts, _split_by_script(title))))


def _split_by_script(title: Node) -> list[Node]:
    """Split a title into one for each script: a main title in another language starts the next."""
    scripts, languages = [Node()], set[str]()
    for part in title.nodes(DCTERMS.hasPart):
        literal = part.literal(RDF.value)
        if literal and languages - {literal.language} and not _OPENING_ELEMENTS.isdisjoint(part.types):
            scripts.append(Node())
            languages.clear()
        if literal and BIB.MainTitleElement in part.types:
            languages.add(literal.language)
        scripts[-1].add(DCTERMS.hasPart, part)
    return scripts


def _make_main_title(title: Node) -> None:
    """Make the text of an undivided title its main title when it gets parts, unless one of them is that."""
    parts = title.nodes(DCTERMS.hasPart)
    if title.values(RDF.value) and not any(BIB.MainTitleElement in part.types for part in parts):
        main = describe(BIB.MainTitleElement).add(RDF.value, *title.values(RDF.value))
        place = sum(BIB.NonSortElement in part.types for part in parts)
        title.statements[DCTERMS.hasPart].insert(place, main)


def _renumber_if_reordered(holder: Node, predicate: str, was: Node) -> None:
    parts = holder.nodes(predicate)
    if [part.id for part in parts] != [part.id for part in was.nodes(predicate)]:
        renumber([part for part in parts if part.is_part])


def _copy_missing_titles(form_records: list[FormRecord]) -> None:
    """Give a new Work or Instance with no title the other's, so that a shared title is typed only once."""
    work, instance = first_of_kind(form_records, Kind.WORK), first_of_kind(form_records, Kind.INSTANCE)
    if instance is None:
        return
    work_root = work.description.root if work else _find_stored_work(instance)
    if instance.is_new and work_root:
        _copy_title(work_root, instance.description.root)
    if work and work.is_new:
        _copy_title(instance.description.root, work.description.root)


def _find_stored_work(instance: FormRecord) -> Node | None:
    work_ids = filter(None, map(parse_record_id, instance.description.root.iris(BF.instanceOf)))
    work = Record.objects.live().filter(pk__in=work_ids).first()
    return work.description.root if work else None


def _copy_title(source: Node, target: Node) -> None:
    if not target.values(BIB.hasPreferredTitle):
        for title in source.nodes(BIB.hasPreferredTitle)[:1]:
            copied = copy_description(Description(title))
            for node in copied.walk():
                node.id = "" if node.is_part else node.id
            target.add(BIB.hasPreferredTitle, copied.root)


def _extract_new_agents(submission: Submission) -> list[FormRecord]:
    """Move the Agents created within the form into records of their own, joining identical ones."""
    made: list[FormRecord] = []
    for form_record in submission.records:
        known = form_record.base.by_id() if form_record.base else {}
        for node in list(form_record.description.walk()):
            agent_id = parse_record_id(node.id)
            if (
                agent_id
                and node.statements
                and node.id == record_iri(Kind.AGENT, agent_id)
                and node.id not in known
                and not Record.objects.filter(pk=agent_id).exists()
            ):
                agent = FormRecord(
                    RecordHeader(agent_id, Kind.AGENT), Description(Node(SUBJECT, node.statements))
                )
                submission.set_key(agent.description.root, submission.key_of(node))
                twin = next((each for each in made if _is_same(each.description, agent.description)), None)
                made += [] if twin else [agent]
                node.id, node.statements = (twin or agent).iri, {}
    return made


def _is_same(one: Description, other: Description) -> bool:
    return to_document(one) == to_document(other)
