"""Narrowing a search by the values of facets, and counting those values. Both follow the class hierarchy."""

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

from .criteria import FILTERS, Criteria
from .query import all_of, any_of

_TOP_CLASSES = {
    Facet.CONTENT: BF.Work,
    Facet.CARRIER: BF.Instance,
    Facet.ROLE: BIB.Activity,
    Facet.ACCESSIBILITY: BF.ContentAccessibility,
}
_ANY = {Facet.ROLE: "Any activity", Facet.ACCESSIBILITY: "Any statement"}
_MOST_SIBLINGS = 6
_DEEPEST_INDENT = 3


@dataclass(frozen=True, slots=True)
class Option:
    label: str
    count: int
    depth: int
    is_chosen: bool
    query_string: str
    """Of the search with this chosen or, if it is, without it."""

    @property
    def figure(self) -> str:
        return f"{self.count:,}" if self.count else ""

    @property
    def indent(self) -> str:
        return str(min(self.depth, _DEEPEST_INDENT))


@dataclass(frozen=True, slots=True)
class Panel:
    facet: Facet
    options: list[Option]
    has_more: bool


def filter_query(criteria: Criteria, vocabulary: Vocabulary) -> str:
    kind = facet_lexeme(Facet.KIND.key(criteria.kind)) if criteria.kind else ""
    return all_of([kind, *(_with_narrower(vocabulary, *each) for each in criteria.filters)])


def _with_narrower(vocabulary: Vocabulary, facet: Facet, value: str) -> str:
    iri = expand(value)
    # Every Activity states the top class, which spares the index some hundreds of alternatives.
    below = vocabulary.descendants(iri) if facet in _TOP_CLASSES and iri != BIB.Activity else []
    return any_of(facet_lexeme(facet.key(compact(each))) for each in (iri, *(term.iri for term in below)))


def tally(results: Iterable[set[str]], vocabulary: Vocabulary) -> Counter[str]:
    """How many of these sets of keys have each key, or one below it."""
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
    """The values that this one is listed under. A loaded vocabulary may have cycles, which are cut."""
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
        and not _goes_without_saying(facet, compact(parent))
    )


def _goes_without_saying(facet: Facet, value: str) -> bool:
    return facet not in _ANY and expand(value) == _TOP_CLASSES.get(facet)


class Panels:
    """The facets beside a list of results."""

    def __init__(self, criteria: Criteria, counts: Counter[str], vocabulary: Vocabulary) -> None:
        self._criteria, self._vocabulary = criteria, vocabulary
        self._teams = {str(pk): name for pk, name in Team.objects.values_list("pk", "name")}
        self._counts: dict[str, dict[str, int]] = defaultdict(dict)
        for key, count in counts.items():
            facet, _, value = key.partition("=")
            self._counts[facet][value] = count

    def chosen(self) -> list[tuple[Facet, Option]]:
        return [(facet, self._option(facet, value, 0)) for facet, value in self._criteria.filters]

    def listed(self, *, unfolded: str, is_complete: bool) -> list[Panel]:
        """Counts that cover only some results may miss a value, so an unfolded facet then offers all."""
        panels = []
        for facet in FILTERS:
            values = {*self._counts[facet], *(() if is_complete or facet != unfolded else self._all(facet))}
            values = {value for value in values if not _goes_without_saying(facet, value)}
            options = list(self._tree(facet, values, is_unfolded=facet == unfolded))
            has_more = facet != unfolded and (len(options) < len(values) or not is_complete)
            if (options or has_more) and (facet is not Facet.TEAM or len(self._teams) > 1):
                panels.append(Panel(facet, options, has_more))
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

    def _tree(self, facet: Facet, values: Collection[str], *, is_unfolded: bool) -> Iterator[Option]:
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

        def branch(parent: str, depth: int) -> Iterator[Option]:
            for place, value in enumerate(below[parent]):
                is_open = bool(chosen) and leads_to_chosen(value)
                if is_unfolded or is_open or place < _MOST_SIBLINGS:
                    yield self._option(facet, value, depth)
                    if is_open or (facet is not Facet.DATE and (is_unfolded or not depth)):
                        yield from branch(value, depth + 1)
                    elif is_unfolded and not depth:
                        yield from (self._option(facet, decade, 1) for decade in below[value])

        return branch("", 0)

    def _option(self, facet: Facet, value: str, depth: int) -> Option:
        criteria = self._criteria
        if is_chosen := (facet, value) in criteria.filters:
            others = tuple(each for each in criteria.filters if each != (facet, value))
            link = replace(criteria, filters=others).query_string
        else:
            link = f"{criteria.query_string}&{facet}={quote(value, safe=':/')}".lstrip("&")
        return Option(self._label(facet, value), self._counts[facet].get(value, 0), depth, is_chosen, link)

    def _label(self, facet: Facet, value: str) -> str:
        if facet is Facet.TEAM:
            return self._teams.get(value, "Unknown team")
        if facet is Facet.DATE:
            return f"{value.replace('X', '0')}–{value.replace('X', '9')}" if "X" in value else value
        iri = expand(value)
        return _ANY[facet] if facet in _ANY and iri == _TOP_CLASSES[facet] else self._vocabulary.label(iri)
