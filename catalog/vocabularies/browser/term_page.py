"""Building the content of a term's page."""

from collections.abc import Iterable
from dataclasses import dataclass

from catalog.description import Kind as RecordKind
from catalog.display.names import DisplayName
from catalog.profiles.active import get_active_profile
from catalog.profiles.fields import Widget
from vocab.categories import Aspect, Category, categories
from vocab.terms import Kind, Term, Vocabulary

from .class_tree import children
from .equivalents import Equivalent, categories_expressed_by, find_equivalents, marc_codes
from .hierarchy_diagram import HierarchyDiagram, build_diagram
from .patterns import Pattern, patterns_with
from .term_summary import TermSummary, summarise_terms

_MAX_GROUP_SIZE = 600
_RELATIVES = {
    Kind.CLASS: ("Subclass of", "Subclasses"),
    Kind.PROPERTY: ("Subproperty of", "Subproperties"),
    Kind.INDIVIDUAL: ("Broader", "Narrower"),
}


@dataclass(frozen=True, slots=True)
class TermGroup:
    """A titled list of terms, cut to a limit. `count` is its full length."""

    title: str
    entries: list[TermSummary]
    count: int

    @property
    def left_out(self) -> int:
        return self.count - len(self.entries)


@dataclass(frozen=True, slots=True)
class TermPage:
    """The content of a term's page, apart from the records that use it."""

    entry: TermSummary
    relatives: list[TermGroup]
    lineage: HierarchyDiagram | None
    equivalents: list[Equivalent]
    codes: list[tuple[str, str]]
    categories: list[Category]
    properties: list[TermGroup]
    patterns: list[Pattern]
    translations: list[DisplayName]

    @classmethod
    def of(cls, term: Term, vocabulary: Vocabulary) -> "TermPage":
        return cls(
            entry=TermSummary.of(term.iri, vocabulary),
            relatives=_groups(_relatives(term, vocabulary), vocabulary),
            lineage=build_diagram(term, vocabulary),
            equivalents=find_equivalents(term, vocabulary),
            codes=marc_codes(term, vocabulary),
            categories=categories_expressed_by(term.iri, vocabulary),
            properties=_groups(_properties(term, vocabulary), vocabulary),
            patterns=patterns_with([term.iri, *term.types], vocabulary),
            translations=[DisplayName(text, tag) for tag, text in sorted(term.labels) if text != term.label],
        )


def _groups(lists: Iterable[tuple[str, list[str]]], vocabulary: Vocabulary) -> list[TermGroup]:
    return [
        TermGroup(title, summarise_terms(iris[:_MAX_GROUP_SIZE], vocabulary), len(iris))
        for title, iris in lists
        if iris
    ]


def _relatives(term: Term, vocabulary: Vocabulary) -> Iterable[tuple[str, list[str]]]:
    above, below = _RELATIVES[term.kind]
    return {
        "Member of": list(term.types),
        above: list(term.parents),
        below: [each.iri for each in children(term.iri, vocabulary)],
        "Said of": list(term.domains),
        "Its values are": list(term.ranges),
        "Inverse": list(filter(None, [vocabulary.inverse(term.iri)])),
        "Listed in": list(term.schemes),
        "Members": [each.iri for each in vocabulary.in_scheme(term.iri) or vocabulary.individuals(term.iri)],
        "Types that have it": [
            category.iri
            for aspect in Aspect
            for category in categories(vocabulary, aspect)
            if any(each.iri == term.iri for value in category.attributes for each in value.lineage)
        ],
    }.items()


def _properties(term: Term, vocabulary: Vocabulary) -> list[tuple[str, list[str]]]:
    """Return a class's properties, grouped by the class that they are inherited from, nearest first."""
    if term.kind is not Kind.CLASS:
        return []
    above = sorted(vocabulary.ancestors(term.iri), key=lambda iri: (-len(vocabulary.ancestors(iri)), iri))
    line = [term.iri, *above]
    properties = [each for each in vocabulary if each.kind is Kind.PROPERTY]
    groups = []
    for iri in line:
        # bibliotek-o leaves most domains open, so only the forms say where those properties belong.
        offered = _properties_in_profile(iri)
        title = "Its own" if iri == term.iri else f"As a kind of {vocabulary.label(iri)}"
        groups.append(
            (title, [each.iri for each in properties if iri in each.domains or each.iri in offered])
        )
    leading_here = [each.iri for each in properties if not set(line).isdisjoint(each.ranges)]
    return [*groups, ("With it as their value", leading_here)]


def _properties_in_profile(class_iri: str) -> set[str]:
    """Return the properties that the active profile offers for a class."""
    profile = get_active_profile()
    shapes = [profile.shape_for(kind) for kind in RecordKind if kind.rdf_class == class_iri]
    shapes += [
        shape
        for shape in profile.shapes.values()
        if any(field.widget is Widget.HIDDEN and ("", class_iri) in field.default for field in shape.fields)
    ]
    return {field.predicate for shape in shapes for field in shape.fields}
