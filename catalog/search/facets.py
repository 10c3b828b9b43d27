"""Facets: filtering a search by their values, and counting those. Both follow the class hierarchy."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain
from urllib.parse import quote

from accounts.models import Team
from catalog.models.search_terms import Facet, facet_lexeme
from vocab.categories import media_types
from vocab.namespaces import BF, BIB, LANGUAGES, compact, expand
from vocab.terms import Vocabulary

from .criteria import FILTER_FACETS, SearchCriteria
from .query_parser import all_of, any_of

_TOP_CLASSES = {
    Facet.CONTENT: BF.Work,
    Facet.CARRIER: BF.Instance,
    Facet.ROLE: BIB.Activity,
    Facet.ACCESSIBILITY: BF.ContentAccessibility,
}
_TOP_CLASS_LABELS = {Facet.ROLE: "Any activity", Facet.ACCESSIBILITY: "Any statement"}
_MAX_SIBLINGS = 6
_MAX_INDENT = 3


@dataclass(frozen=True, slots=True)
class FacetOption:
    """One value of a facet, as a link beside the results."""

    label: str
    count: int
    depth: int
    is_chosen: bool
    query_string: str
    """The query string of the search with this value toggled."""

    @property
    def figure(self) -> str:
        """The count as it is shown, which is blank for none."""
        return f"{self.count:,}" if self.count else ""

    @property
    def indent(self) -> str:
        return str(min(self.depth, _MAX_INDENT))


@dataclass(frozen=True, slots=True)
class FacetPanel:
    """One facet's list of options."""

    facet: Facet
    options: list[FacetOption]
    has_more: bool


def build_filter_tsquery(criteria: SearchCriteria, vocabulary: Vocabulary) -> str:
    """Return the tsquery for a search's kind and facet filters; empty if it has none."""
    kind = facet_lexeme(Facet.KIND.key(criteria.kind)) if criteria.kind else ""
    return all_of([kind, *(_with_narrower(vocabulary, *each) for each in criteria.filters)])


def _with_narrower(vocabulary: Vocabulary, facet: Facet, value: str) -> str:
    """Return a tsquery for a facet value or any of its subclasses."""
    iri = expand(value)
    # Every Activity states the top class, which spares the index some hundreds of alternatives.
    below = vocabulary.descendants(iri) if facet in _TOP_CLASSES and iri != BIB.Activity else []
    return any_of(facet_lexeme(facet.key(compact(each))) for each in (iri, *(term.iri for term in below)))


def count_facets(results: Iterable[set[str]], vocabulary: Vocabulary) -> Counter[str]:
    """Count, for each facet key, the results that have it or a narrower one. Each result is a set of keys."""
    results = list(results)
    counts = Counter(chain.from_iterable(results))
    narrower: dict[str, set[str]] = defaultdict(set)
    for key in counts:
        for above in _broader_keys(vocabulary, key):
            narrower[above] |= {above, key}
    for above, keys in narrower.items():
        counts[above] = len(results) - sum(map(keys.isdisjoint, results))
    return counts


@lru_cache(maxsize=4096)
def _broader_keys(vocabulary: Vocabulary, key: str) -> frozenset[str]:
    name, _, value = key.partition("=")
    facet = Facet(name)
    above = [facet.key(each) for each in _parents(vocabulary, facet, value)] if facet in _TOP_CLASSES else []
    return frozenset(above).union(*(_broader_keys(vocabulary, each) for each in above))


@lru_cache(maxsize=4096)
def _parents(vocabulary: Vocabulary, facet: Facet, value: str) -> tuple[str, ...]:
    """Return the values that this one is listed under. A loaded vocabulary may have cycles, which are cut."""
    if facet is Facet.DATE:
        known = value.rstrip("X")
        return (known[:-1].ljust(4, "X"),) if len(known) > 2 else ()
    if facet not in _TOP_CLASSES or not (term := vocabulary.get(expand(value))):
        return ()
    return tuple(
        compact(parent)
        for parent in term.parents
        if vocabulary.is_a(parent, _TOP_CLASSES[facet])
        and not vocabulary.is_a(parent, term.iri)
        and not _is_implicit(facet, compact(parent))
    )


def _is_implicit(facet: Facet, value: str) -> bool:
    """Return whether this is a top class that every record of its kind has, and so is not listed."""
    return facet not in _TOP_CLASS_LABELS and expand(value) == _TOP_CLASSES.get(facet)


class FacetSidebar:
    """The facet panels and chosen filters that are shown beside a list of results."""

    def __init__(self, criteria: SearchCriteria, counts: Counter[str], vocabulary: Vocabulary) -> None:
        self._criteria, self._vocabulary = criteria, vocabulary
        self._teams = {str(pk): name for pk, name in Team.objects.values_list("pk", "name")}
        self._counts: dict[str, dict[str, int]] = defaultdict(dict)
        for key, count in counts.items():
            facet, _, value = key.partition("=")
            self._counts[facet][value] = count

    def chosen(self) -> list[tuple[Facet, FacetOption]]:
        """Return the filters in use, each with a link that removes it."""
        return [(facet, self._option(facet, value, 0)) for facet, value in self._criteria.filters]

    def listed(self, *, unfolded: str, is_complete: bool) -> list[FacetPanel]:
        """Return the panels to show, with the facet named by `unfolded` expanded.

        Counts that cover only some results may miss a value, so the expanded facet then offers every value.
        """
        panels = []
        for facet in FILTER_FACETS:
            values = {*self._counts[facet], *(() if is_complete or facet != unfolded else self._all(facet))}
            values = {value for value in values if not _is_implicit(facet, value)}
            options = list(self._tree(facet, values, is_unfolded=facet == unfolded))
            has_more = facet != unfolded and (len(options) < len(values) or not is_complete)
            if (options or has_more) and (facet is not Facet.TEAM or len(self._teams) > 1):
                panels.append(FacetPanel(facet, options, has_more))
        return panels

    def _all(self, facet: Facet) -> Iterable[str]:
        match facet:
            case Facet.TEAM:
                return self._teams
            case Facet.DATE:
                return (f"{century}XX" for century in range(10, 21))
            case Facet.MEDIA:
                return (compact(each.iri) for each in media_types())
            case Facet.LANGUAGE:
                return (compact(each.iri) for each in self._vocabulary.in_namespace(LANGUAGES))
        top = _TOP_CLASSES[facet]
        return map(compact, [top, *(each.iri for each in self._vocabulary.descendants(top))])

    def _tree(self, facet: Facet, values: Collection[str], *, is_unfolded: bool) -> Iterator[FacetOption]:
        counts, below = self._counts[facet], defaultdict(list)
        if facet is Facet.DATE:
            ordered = sorted(values, reverse=True)
        else:
            ordered = sorted(values, key=lambda value: (-counts.get(value, 0), self._label(facet, value)))
        for value in ordered:
            for parent in _parents(self._vocabulary, facet, value) or ("",):
                below[parent].append(value)
        chosen = {value for each, value in self._criteria.filters if each is facet}

        def leads_to_chosen(value: str) -> bool:
            return value in chosen or any(map(leads_to_chosen, below[value]))

        def branch(parent: str, depth: int) -> Iterator[FacetOption]:
            for place, value in enumerate(below[parent]):
                is_open = bool(chosen) and leads_to_chosen(value)
                if is_unfolded or is_open or place < _MAX_SIBLINGS:
                    yield self._option(facet, value, depth)
                    if is_open or (facet is not Facet.DATE and (is_unfolded or not depth)):
                        yield from branch(value, depth + 1)
                    elif is_unfolded and not depth:
                        yield from (self._option(facet, decade, 1) for decade in below[value])

        return branch("", 0)

    def _option(self, facet: Facet, value: str, depth: int) -> FacetOption:
        criteria = self._criteria
        if is_chosen := (facet, value) in criteria.filters:
            others = tuple(each for each in criteria.filters if each != (facet, value))
            link = replace(criteria, filters=others).query_string
        else:
            link = f"{criteria.query_string}&{facet}={quote(value, safe=':/')}".lstrip("&")
        return FacetOption(
            self._label(facet, value), self._counts[facet].get(value, 0), depth, is_chosen, link
        )

    def _label(self, facet: Facet, value: str) -> str:
        if facet is Facet.TEAM:
            return self._teams.get(value, "Unknown team")
        if facet is Facet.DATE:
            return f"{value.replace('X', '0')}–{value.replace('X', '9')}" if "X" in value else value
        iri = expand(value)
        return (
            _TOP_CLASS_LABELS[facet]
            if facet in _TOP_CLASS_LABELS and iri == _TOP_CLASSES[facet]
            else self._vocabulary.label(iri)
        )
