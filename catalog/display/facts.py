"""Laying out a description for its page, as sections of labelled facts in the profile's order."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby

from django.utils.text import capfirst

from catalog.description import Description, Kind, Literal, Node, dates, titles
from catalog.description.legacy import is_credits_note
from catalog.description.normalisers import QUALIFYING_PROPERTIES, is_blank_code
from catalog.profiles.active import get_active_profile
from catalog.profiles.arrangement import CONTINUED, LOOSE, FieldEntry, ReadOnlyArranger
from catalog.profiles.fields import ALSO_DESCRIBED, OTHER, Display, Field, Fieldset, Widget
from vocab.categories import Category
from vocab.namespaces import BF, BIB, DCTERMS, EDTF, MADS, OA, RDF, XSD
from vocab.terms import Vocabulary

from .names import DisplayName, NameResolver, get_term_path
from .rda_types import RdaTypes

_NEEDS_NO_LABEL = Display.ALWAYS | Display.NEW | Display.OFFER | Display.BARE | Display.PLAIN
_GENERIC_HEADINGS = frozenset({BIB.ContributorActivity, OA.describing})
_STYLES = {OA.exact: "quotation", BIB.hasSource: "class"}
# A role misleads where an Activity has only a date or a place.
_HEADINGS_WITHOUT_AGENT = {BIB.CopyrightHolderActivity: "Copyright", BIB.CreatorActivity: "Origin"}
_DURATION = re.compile(r"PT(?=.)(?:(?P<h>\d{1,6})H)?(?:(?P<min>\d{1,6})M)?(?:(?P<s>\d{1,6})S)?")
_FOLDED_TITLE = "What came with the source record"


@dataclass(slots=True)
class Fact:
    """A labelled value on a record's page, with the facts about that value nested as details."""

    label: str = ""
    name: DisplayName | None = None
    style: str = ""
    anchor: str = ""
    details: list["Fact"] = field(default_factory=list)


@dataclass(slots=True)
class FactSection:
    """A titled group of facts on a record's page."""

    title: str
    facts: list[Fact]

    @property
    def is_folded(self) -> bool:
        return self.title == _FOLDED_TITLE

    @property
    def rows(self) -> list[tuple[str, list[Fact]]]:
        """Its facts, with neighbours that share a label grouped under it."""
        return [(label, list(facts)) for label, facts in groupby(self.facts, key=lambda fact: fact.label)]


def build_sections(
    description: Description, kind: Kind, names: NameResolver, rda: RdaTypes
) -> list[FactSection]:
    """Return the non-empty sections of a record's page, with the folded one last."""
    profile = get_active_profile()
    titles_by_field = _section_titles(profile.fieldset_for(kind))
    found: dict[str, list[Fact]] = {title: [] for title in titles_by_field.values()}
    for group in ReadOnlyArranger(profile, names.vocabulary).record(description, kind).groups:
        if (group.entries or group.field.sources) and group.field.id in titles_by_field:
            facts = [build_fact(entry, names) for entry in group.entries if not _is_omitted(entry)]
            found[titles_by_field[group.field.id]] += _with_rda(facts, group.field.sources, rda, names)
    filled = (FactSection(title, facts) for title, facts in found.items() if facts)
    return sorted(filled, key=lambda section: section.is_folded)


@lru_cache(maxsize=16)
def _section_titles(fields: Fieldset) -> dict[str, str]:
    """Return the section title of each field that a page shows, by field id."""
    return {
        each.id: _FOLDED_TITLE if each.display & (Display.FOLDED | Display.MARC) else each.section
        for each in (*fields.by_id.values(), ALSO_DESCRIBED)
        if each.widget is not Widget.HIDDEN and Display.UNREAD not in each.display
    }


def _is_omitted(entry: FieldEntry) -> bool:
    """Return whether this is a blank MARC code, or the remaining pieces of a heading that is shown whole."""
    value = entry.value
    if not isinstance(value, Node):
        return False
    if entry.predicate == CONTINUED:
        return any(iri in MADS for each in (value, *value.nodes(RDF.first)) for iri in each.types)
    return is_blank_code(value)


def _with_rda(
    classes: list[Fact], sources: tuple[str, ...], rda: RdaTypes, names: NameResolver
) -> list[Fact]:
    if "content" in sources:
        return _rda_facts("Content type", rda.content, classes, names)
    if "carriers" in sources:
        return _rda_facts("Carrier type", rda.carriers, classes, names) + _rda_facts(
            "Media type", rda.media, [], names
        )
    return classes


def _rda_facts(
    label: str, categories: list[Category], classes: list[Fact], names: NameResolver
) -> list[Fact]:
    """Return facts for RDA types, which cataloguers know, with the underlying classes as details."""
    if not categories:
        return classes
    terms = [
        Fact(label, DisplayName(each.label, url=get_term_path(each.iri, names.vocabulary)))
        for each in categories
    ]
    said = {each.label for each in categories}
    terms[-1].details = [
        Fact(name=each.name, style="class") for each in classes if each.name and each.name.text not in said
    ]
    return terms


def build_fact(entry: FieldEntry, names: NameResolver) -> Fact:
    """Return the fact that shows one value of a field, with its details."""
    value = entry.value
    fact = Fact(get_heading(entry, names), style=_STYLES.get(entry.predicate, entry.field.widget))
    if isinstance(value, Literal) and Display.MARC in entry.field.display:
        return Fact(fact.label, DisplayName(value.text), style="marc-line")
    if isinstance(value, Literal) or not entry.groups:
        fact.name = _name(entry, names)
        return fact

    fact.anchor = value.id.removeprefix("#") if value.id.startswith("#") else ""
    is_title = entry.predicate in {BIB.hasPreferredTitle, BF.title}
    if is_title and (whole := titles.get_full_title(value)):
        fact.name, fact.style = names.of(whole).trimmed(), "title"
        fact.details = [Fact(name=names.of(each), style="script") for each in value.literals(RDF.value)[1:]]
    elif not value.is_part or titles.get_preferred_title(value):
        fact.name = _name(entry, names)
    # A link to a local record gets no details, since that record has its own page.
    if value.id not in names.local:
        is_named = not value.is_part and names.of(value).text != value.id
        read = _entries(entry, lambda field: _is_shown(field, is_title, is_named))
        fact.details += _details(read, fact, names)
    if not (fact.name or fact.details):
        fact.details = _details(_entries(entry, _is_fallback), fact, names)
    if not (fact.name or fact.details):
        fact.name = names.of(value)
    return fact


def _name(entry: FieldEntry, names: NameResolver) -> DisplayName:
    value = entry.value
    datatype = value.datatype if isinstance(value, Literal) else ""
    name = names.as_term(value) if entry.predicate == RDF.type else names.of(value)
    if datatype.startswith(EDTF):
        return DisplayName(dates.format_edtf(name.text))
    if datatype == XSD.duration and (time := _DURATION.fullmatch(name.text)):
        return DisplayName(
            " ".join(f"{int(count)} {unit}" for unit, count in time.groupdict().items() if count)
        )
    return name if entry.field.widget is Widget.PARAGRAPH else name.trimmed()


def _entries(holder: FieldEntry, wanted: Callable[[Field], bool]) -> list[FieldEntry]:
    return [
        entry for group in holder.groups if group.entries and wanted(group.field) for entry in group.entries
    ]


def get_heading(entry: FieldEntry, names: NameResolver) -> str:
    """Return a value's label: a part's roles or kind without MARC's punctuation, or its field's label."""
    if isinstance(entry.value, Node) and is_credits_note(entry.value):
        return "Credits"
    headings = [each.value for each in _entries(entry, lambda field: Display.HEADING in field.display)]
    if not headings:
        return get_entry_label(entry, names.vocabulary)
    iris = [each.id if isinstance(each, Node) else "" for each in headings]
    if len(iris) == 1 and iris[0] in _HEADINGS_WITHOUT_AGENT and not _entries(entry, _takes_agents):
        return _HEADINGS_WITHOUT_AGENT[iris[0]]
    specific = [
        each for each, iri in zip(headings, iris, strict=True) if iri not in _GENERIC_HEADINGS
    ] or headings
    words = (capfirst(names.as_term(each).text.rstrip(".,:")) for each in specific)
    return ", ".join(dict.fromkeys(words)) or get_entry_label(entry, names.vocabulary)


def _takes_agents(field: Field) -> bool:
    return field.predicate == BIB.hasAgent


def _is_shown(field: Field, in_title: bool, in_named_link: bool) -> bool:
    # A folded field with no label is another form of the name, which is left out only if it repeats it.
    is_folded = Display.FOLDED in field.display and Display.BARE not in field.display
    if is_folded or Display.HEADING in field.display or Display.UNREAD in field.display:
        return False
    if in_named_link and (field is OTHER or Display.IMPORTED in field.display):
        return False
    return not (in_title and field.predicate == DCTERMS.hasPart)


def _is_fallback(field: Field) -> bool:
    """Return whether this folded field is shown when a part has nothing else to show."""
    is_folded = field.display & (Display.FOLDED | Display.UNREAD) == Display.FOLDED
    return is_folded and field.predicate not in QUALIFYING_PROPERTIES


def _details(entries: list[FieldEntry], above: Fact, names: NameResolver) -> list[Fact]:
    details: list[Fact] = []
    said = {above.name.text} if above.name else set()
    for entry in entries:
        detail = build_fact(entry, names)
        if entry.field.widget is Widget.HIDDEN or (detail.name and detail.name.text in said):
            continue
        if entry.field.widget is Widget.STAMP and isinstance(entry.value, Literal):
            detail.name = DisplayName(entry.value.text.partition("T")[0])
        if entry.field.display & _NEEDS_NO_LABEL and entry.field.predicate not in {"", OA.hasSource}:
            detail.label = ""
        if detail.name and not detail.label:
            said.add(detail.name.text)
        details.append(detail)
    return details


def get_entry_label(entry: FieldEntry, vocabulary: Vocabulary) -> str:
    """Return the label of an entry's field or, outside the profile, of its property."""
    if entry.predicate in {LOOSE, CONTINUED}:
        return "Also described" if entry.predicate == LOOSE else "Continued"
    return entry.field.label if entry.field.predicate else capfirst(vocabulary.label(entry.predicate))
