"""Finding a term's equivalents in BIBFRAME, bibliotek-o, RDA and MARC."""

from collections.abc import Iterator
from dataclasses import dataclass

from catalog.crosswalks.rda.elements import find_counterparts, find_element
from vocab.categories import (
    Aspect,
    Category,
    carrier_types,
    carriers_of,
    category_named_by,
    content_of,
    content_types,
    media_types,
)
from vocab.correspondences import MatchType, correspondences
from vocab.namespaces import BF, BIB, RDAU, RELATORS
from vocab.terms import Kind, Term, Vocabulary

from .term_summary import TermSummary

_MARC_TAGS = {Aspect.CONTENT: "336", Aspect.MEDIA: "337", Aspect.CARRIER: "338"}
# The remark on the bibliotek-o term, and the remark on the BIBFRAME one.
_REMARKS = {
    MatchType.SAME: ("", ""),
    MatchType.BROADER: ("broader", "narrower"),
    MatchType.PATTERN: ("in another pattern", "in another pattern"),
}


@dataclass(frozen=True, slots=True)
class Equivalent:
    """A corresponding term, with the vocabulary that it is in as its heading."""

    heading: str
    iri: str
    entry: TermSummary
    remark: str


def category_iris(category: Category) -> tuple[str, ...]:
    """Return the IRIs that express a category in a record."""
    if category.is_local:
        return (category.iri,)
    if category.aspect is Aspect.CONTENT:
        return (*category.work_classes, *(trait.iri for trait in category.instance_statements))
    return category.instance_classes or category.work_classes


def categories_expressed_by(iri: str, vocabulary: Vocabulary) -> list[Category]:
    """Return the category with this IRI, or those that this class expresses on its own."""
    if category := category_named_by(vocabulary, iri):
        return [category]
    return [each for each in _standard_categories() if category_iris(each) == (iri,)]


def find_equivalents(term: Term, vocabulary: Vocabulary) -> list[Equivalent]:
    """Return a term's equivalents in other vocabularies, sorted by heading."""
    found: dict[str, Equivalent] = {}
    for source in (
        _from_correspondences,
        _from_categories,
        _from_roles,
        _from_rda_elements,
        _from_declarations,
    ):
        for heading, iri, remark in source(term, vocabulary):
            found.setdefault(iri, Equivalent(heading, iri, TermSummary.of(iri, vocabulary), remark))
    return sorted(found.values(), key=lambda each: each.heading.casefold())


def marc_codes(term: Term, vocabulary: Vocabulary) -> list[tuple[str, str]]:
    """Return a term's MARC codes, each with the field or subfield that takes it."""
    if meant := categories_expressed_by(term.iri, vocabulary):
        return [(each.code, f"{_MARC_TAGS[each.aspect]} $b") for each in meant if each.code]
    is_role = term.iri in RELATORS or vocabulary.is_a(term.iri, BIB.Activity)
    return [(term.code, "$4" if is_role else "")] if term.code else []


def _standard_categories() -> tuple[Category, ...]:
    return content_types() + media_types() + carrier_types()


def _from_correspondences(term: Term, vocabulary: Vocabulary) -> Iterator[tuple[str, str, str]]:
    for each in correspondences():
        of_ours, of_theirs = _REMARKS[each.match]
        if each.bibframe == term.iri:
            yield (
                "bibliotek-o, from RDA" if each.bibliotek_o in RDAU else "bibliotek-o",
                each.bibliotek_o,
                of_ours,
            )
        elif each.bibliotek_o == term.iri:
            yield "BIBFRAME", each.bibframe, of_theirs


def _from_categories(term: Term, vocabulary: Vocabulary) -> Iterator[tuple[str, str, str]]:
    named = category_named_by(vocabulary, term.iri)
    if named and not named.is_local:
        found = [named]
        yield from (
            ("bibliotek-o", iri, _together_with(iri, named, vocabulary)) for iri in category_iris(named)
        )
    elif found := [each for each in _standard_categories() if term.iri in category_iris(each)]:
        yield from ((_heading(each), each.iri, _together_with(term.iri, each, vocabulary)) for each in found)
    elif term.kind is Kind.CLASS:
        found = (
            [named.standard]
            if named
            else content_of(vocabulary, [term.iri]) + carriers_of(vocabulary, [term.iri])
        )
        yield from ((_heading(each), each.iri, f"the nearest, code {each.code}") for each in found)
    for media in filter(None, (each.media for each in found)):
        yield _heading(media), media.iri, f"follows from the carrier, code {media.code}"


def _heading(category: Category) -> str:
    """Return a heading that names RDA or, for the "other" terms that RDA lacks, MARC."""
    return f"{'RDA' if category in _standard_categories() else 'MARC'} {category.aspect} type"


def _together_with(iri: str, category: Category, vocabulary: Vocabulary) -> str:
    """Return a remark that names the other terms needed to express the category."""
    others = [vocabulary.label(each) for each in category_iris(category) if each != iri]
    return f"together with {' and '.join(others)}" if others else ""


def _from_roles(term: Term, vocabulary: Vocabulary) -> Iterator[tuple[str, str, str]]:
    if term.iri in RELATORS and term.code:
        activities = vocabulary.descendants(BIB.Activity)
        yield from (("bibliotek-o", each.iri, "") for each in activities if each.code == term.code)
    elif vocabulary.is_a(term.iri, BIB.Activity) and RELATORS[term.code] in vocabulary:
        yield "MARC relator", RELATORS[term.code], ""
        if not any(
            each.bibliotek_o == term.iri and each.match is MatchType.SAME for each in correspondences()
        ):
            yield "BIBFRAME", BF.Contribution, "with the relator as its role"


def _from_rda_elements(term: Term, vocabulary: Vocabulary) -> Iterator[tuple[str, str, str]]:
    if (known := find_element(term.iri)) and known.unconstrained:
        yield "RDA, unconstrained", known.unconstrained, ""
    yield from (("RDA, for one entity", each.iri, "") for each in find_counterparts(term.iri))


def _from_declarations(term: Term, vocabulary: Vocabulary) -> Iterator[tuple[str, str, str]]:
    naming_it = (each.iri for each in vocabulary if term.iri in each.equivalents)
    return (("Declared equivalent", iri, "") for iri in (*term.equivalents, *naming_it))
