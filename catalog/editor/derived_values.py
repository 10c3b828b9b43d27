"""What follows from a cataloguer's changes. Whatever they did not touch is left exactly as it was."""

from msgspec.structs import replace

from catalog.description import SUBJECT, Description, Kind, Literal, Node, describe, titles
from catalog.description.dates import is_edtf
from catalog.description.document import copy, to_document
from catalog.description.kinds import record_id_in, record_iri
from catalog.description.legacy import LegacyKind, occurrences
from catalog.description.normalisers import is_hollow, prune
from catalog.description.ranks import renumber
from catalog.matching.agents import link_agents
from catalog.models import Record
from vocab.namespaces import BF, BIB, DCTERMS, EDTF, MADS, RDF, RDFS

from .form_parser import Submission
from .form_records import Draft, first, origin_of
from .hidden_inputs import Header

_OPENING = frozenset({BIB.NonSortElement, BIB.MainTitleElement})


def complete(submission: Submission) -> None:
    for draft in submission.drafts:
        if origin := origin_of(draft.header):
            draft.source_iri = origin.source_iri
        before = draft.base.by_id() if draft.base else {}
        _follow_labels(draft.description, before)
        _prune(draft.description, before, submission.telling)
        root = draft.description.root
        _settle_legacy(draft)
        _keep_title_order(root, before.get(SUBJECT, Node()))
        for title in dict.fromkeys(root.nodes(BIB.hasPreferredTitle) + root.nodes(BF.title)):
            _complete_title(title, before.get(title.id, Node()))
        _rank(root, BIB.hasActivity, before.get(SUBJECT, Node()))
    _lend_titles(submission.drafts)
    submission.drafts += _new_agents(submission)
    copies = [draft.to_edit() for draft in submission.drafts if draft.source_iri]
    submission.drafts += map(Draft.from_edit, link_agents(copies))


def _prune(description: Description, before: dict[str, Node], telling: set[Node]) -> None:
    def spare(part: Node) -> bool:
        was = before.get(part.id)
        return part in telling or bool(was and is_hollow(was) and len(part.types) >= len(was.types))

    prune(description, spare)
    # A title's whole is made from its parts, so it goes when the last of them does.
    for title in description.root.nodes(BIB.hasPreferredTitle) + description.root.nodes(BF.title):
        was = before.get(title.id, Node())
        if _parts(was) and not _parts(title) and title.values(RDF.value) == was.values(RDF.value):
            title.set(RDF.value, [])
            prune(description, spare)


def _follow_labels(description: Description, before: dict[str, Node]) -> None:
    """A heading often comes twice, as a label and as an authoritative label. It need be corrected once."""
    for node in description.walk():
        said = before[node.id].values(RDFS.label) if node.id in before else []
        untouched = said and said == before[node.id].values(MADS.authoritativeLabel)
        if untouched and said == node.values(MADS.authoritativeLabel):
            node.set(MADS.authoritativeLabel, node.values(RDFS.label))


def _settle_legacy(draft: Draft) -> None:
    """Legacy text that was rewritten has been cleaned up, unless it is still a credits note or no date."""
    untouched = {each.literal for each in occurrences(draft.base)} if draft.base else set()
    for found in occurrences(draft.description):
        text = found.literal.text
        if found.literal in untouched or found.kind is LegacyKind.CREDITS:
            continue
        if found.kind is not LegacyKind.DATE:
            found.rewrite(Literal(text))
        elif is_edtf(text):
            found.rewrite(Literal(text, datatype=EDTF))


def _keep_title_order(root: Node, was: Node) -> None:
    """The form shows a preferred title once, so it does not post its place among the other titles."""
    preferred = {title.id: title for title in root.nodes(BIB.hasPreferredTitle)}
    for place, old in enumerate(was.values(BF.title)):
        title = preferred.get(old.id) if isinstance(old, Node) else None
        if title and title not in root.values(BF.title):
            root.statements.setdefault(BF.title, []).insert(place, title)


def _parts(title: Node) -> list[tuple[list[str], list[Literal]]]:
    return [(part.types, part.literals(RDF.value)) for part in title.nodes(DCTERMS.hasPart)]


def _complete_title(title: Node, was: Node) -> None:
    if _parts(title) == _parts(was):
        return
    if not _parts(was) and title.values(RDF.value) == was.values(RDF.value):
        _make_main_title(title)
    _rank(title, DCTERMS.hasPart, was)
    for part in title.nodes(DCTERMS.hasPart):
        if BIB.NonSortElement in part.types and (literal := part.literal(RDF.value)):
            part.set(
                RDF.value, [replace(literal, text=titles.spaced(literal.text)), *part.values(RDF.value)[1:]]
            )
    if title.values(RDF.value) in ([], was.values(RDF.value)):
        title.set(RDF.value, filter(None, map(titles.joined, _scripts(title))))


def _scripts(title: Node) -> list[Node]:
    """The title once for each script: a main title in another language starts it over."""
    scripts, languages = [Node()], set[str]()
    for part in title.nodes(DCTERMS.hasPart):
        literal = part.literal(RDF.value)
        if literal and languages - {literal.language} and not _OPENING.isdisjoint(part.types):
            scripts.append(Node())
            languages.clear()
        if literal and BIB.MainTitleElement in part.types:
            languages.add(literal.language)
        scripts[-1].add(DCTERMS.hasPart, part)
    return scripts


def _make_main_title(title: Node) -> None:
    """A title that was only a whole is getting parts. Unless one of them is the main title, it is."""
    parts = title.nodes(DCTERMS.hasPart)
    if title.values(RDF.value) and not any(BIB.MainTitleElement in part.types for part in parts):
        main = describe(BIB.MainTitleElement).add(RDF.value, *title.values(RDF.value))
        place = sum(BIB.NonSortElement in part.types for part in parts)
        title.statements[DCTERMS.hasPart].insert(place, main)


def _rank(holder: Node, predicate: str, was: Node) -> None:
    parts = holder.nodes(predicate)
    if [part.id for part in parts] != [part.id for part in was.nodes(predicate)]:
        renumber([part for part in parts if part.is_part])


def _lend_titles(drafts: list[Draft]) -> None:
    """Most things have one title, which need be typed only once."""
    work, instance = first(drafts, Kind.WORK), first(drafts, Kind.INSTANCE)
    if instance is None:
        return
    work_root = work.description.root if work else _stored_work(instance)
    if instance.is_new and work_root:
        _lend_title(work_root, instance.description.root)
    if work and work.is_new:
        _lend_title(instance.description.root, work.description.root)


def _stored_work(instance: Draft) -> Node | None:
    work_ids = filter(None, map(record_id_in, instance.description.root.iris(BF.instanceOf)))
    work = Record.objects.live().filter(pk__in=work_ids).first()
    return work.description.root if work else None


def _lend_title(lender: Node, borrower: Node) -> None:
    if not borrower.values(BIB.hasPreferredTitle):
        for title in lender.nodes(BIB.hasPreferredTitle)[:1]:
            borrowed = copy(Description(title))
            for node in borrowed.walk():
                node.id = "" if node.is_part else node.id
            borrower.add(BIB.hasPreferredTitle, borrowed.root)


def _new_agents(submission: Submission) -> list[Draft]:
    """Lift out the Agents made within the form. Two that say just the same are one."""
    made: list[Draft] = []
    for draft in submission.drafts:
        known = draft.base.by_id() if draft.base else {}
        for node in list(draft.description.walk()):
            agent_id = record_id_in(node.id)
            if (
                agent_id
                and node.statements
                and node.id == record_iri(Kind.AGENT, agent_id)
                and node.id not in known
                and not Record.objects.filter(pk=agent_id).exists()
            ):
                agent = Draft(Header(agent_id, Kind.AGENT), Description(Node(SUBJECT, node.statements)))
                submission.remember(agent.description.root, submission.key_of(node))
                twin = next((each for each in made if _same(each.description, agent.description)), None)
                made += [] if twin else [agent]
                node.id, node.statements = (twin or agent).iri, {}
    return made


def _same(one: Description, other: Description) -> bool:
    return to_document(one) == to_document(other)
