"""Suggestions of headings that need no outside service: those in use here, or built from typed terms."""

from collections.abc import Iterator

from catalog.crosswalks.marc.terms import LOC_AUTHORITIES, LOC_VOCABULARY
from catalog.description import SUBJECT, Description, Node, Value, walk
from catalog.description.digests import digest
from catalog.description.labels import NAME_PROPERTIES
from catalog.description.text import split_words
from catalog.display.names import DisplayName, NameResolver
from catalog.editor import subject_headings
from catalog.models import Record
from catalog.search.autocomplete import find_records_by_heading

from .base import LookupRequest, LookupSource, Suggestion
from .free_text import parse_typed_iri
from .terms import best_matches

_MAX_SUGGESTIONS = 5
_THESAURI = {
    "lcsh": ("Library of Congress Subject Headings", LOC_AUTHORITIES.subjects),
    "lcshac": ("Library of Congress children’s headings", LOC_AUTHORITIES.childrensSubjects),
    "lcgft": ("Library of Congress Genre/Form Terms", LOC_VOCABULARY["genreFormSchemes/lcgft"]),
    "fast": ("Faceted Application of Subject Terminology", LOC_VOCABULARY["subjectSchemes/fast"]),
    "mesh": ("Medical Subject Headings", LOC_VOCABULARY["subjectSchemes/mesh"]),
    "aat": ("Art & Architecture Thesaurus", LOC_VOCABULARY["genreFormSchemes/aat"]),
    "local": ("Locally assigned terms", LOC_VOCABULARY["subjectSchemes/local"]),
}


class UsedHeadingSource(LookupSource):
    """The headings that other records have in this field. A token is a record's id and a heading's digest."""

    def suggest(self, lookup: LookupRequest) -> list[Suggestion]:
        used: dict[str, tuple[Record, Node]] = {}
        for record in find_records_by_heading(lookup.text, lookup.field.predicate, _MAX_SUGGESTIONS):
            for node in _headings_in(record.description, lookup):
                used.setdefault(_identity(node), (record, node))
        shortest_first = sorted(used.items(), key=lambda each: len(each[1][1].text(*NAME_PROPERTIES)))
        matches = best_matches(lookup.text, shortest_first, lambda each: [each[1][1].text(*NAME_PROPERTIES)])
        names = NameResolver([], lookup.vocabulary)
        return [
            Suggestion(f"{record.id} {identity}", DisplayName(names.of(node).text), _detail(node, names))
            for identity, (record, node) in matches[:_MAX_SUGGESTIONS]
        ]

    def pick(self, token: str, lookup: LookupRequest) -> list[Value]:
        record_id, _, identity = token.partition(" ")
        for record in Record.objects.live().filter(pk=record_id) if record_id.isalnum() else []:
            for node in _headings_in(record.fresh_description(), lookup):
                if _identity(node) == identity:
                    return [_detach(node, record)]
        # The record has changed since.
        return [lookup.add_name(lookup.field.new_part(), lookup.text)]


def _headings_in(description: Description, lookup: LookupRequest) -> Iterator[Node]:
    for holder in description.walk():
        for node in holder.nodes(lookup.field.predicate):
            is_own = node.is_part or not node.id.startswith(("/", "#"))
            is_of_the_kind = lookup.kind in {None, subject_headings.get_heading_kind(node)}
            if is_own and is_of_the_kind and node.text(*NAME_PROPERTIES) and node.id not in lookup.vocabulary:
                yield node


def _identity(node: Node) -> str:
    sources = (
        each.text(*NAME_PROPERTIES) if each.is_part else each.id
        for each in subject_headings.get_sources(node)
    )
    return digest(
        "" if node.is_part else node.id, " ".join(split_words(node.text(*NAME_PROPERTIES))), *sources
    )


def _detail(node: Node, names: NameResolver) -> str:
    sources = [names.of(each).text for each in subject_headings.get_sources(node)]
    link = [] if node.is_part else [names.of(Node(node.id)).text]
    return " · ".join(["Used in this catalog", *(link or sources)])


def _detach(heading: Node, record: Record) -> Node:
    """Prepare a heading for another record: give its parts new ids, and drop what it says of our records."""
    for node in list(walk(heading, stop=lambda each: each.id == SUBJECT)):
        for predicate, values in node.statements.items():
            node.statements[predicate] = [
                Node(record.iri) if isinstance(each, Node) and each.id == SUBJECT else each for each in values
            ]
        if node.is_part:
            node.id = subject_headings.new_blank_id()
        elif node.id.startswith("/"):
            node.statements = {}
    return heading


class SubdivisionSource(LookupSource):
    """A heading built from terms typed with dashes. It also gives the field's values a Subdivide button."""

    def suggest(self, lookup: LookupRequest) -> list[Suggestion]:
        if len(pieces := subject_headings.split_label(lookup.text)) < 2 or parse_typed_iri(lookup):
            return []
        return [
            Suggestion("", DisplayName(subject_headings.DASH.join(pieces)), "Build from these subdivisions")
        ]

    def pick(self, token: str, lookup: LookupRequest) -> list[Value]:
        label = subject_headings.DASH.join(subject_headings.split_label(lookup.text))
        return [subject_headings.subdivide(lookup.add_name(lookup.field.new_part(), label))]


class ThesaurusSource(LookupSource):
    """The thesaurus of a typed heading, which MARC gives as the second indicator or in $2."""

    def suggest(self, lookup: LookupRequest) -> list[Suggestion]:
        codes = best_matches(lookup.text, _THESAURI, lambda code: (code, _THESAURI[code][0]))
        return [Suggestion(_THESAURI[code][1], DisplayName(code), _THESAURI[code][0]) for code in codes]

    def accept(self, lookup: LookupRequest) -> list[Value]:
        return [Node(_THESAURI[code][1])] if (code := lookup.text.lower()) in _THESAURI else []
