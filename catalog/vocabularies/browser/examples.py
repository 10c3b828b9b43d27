"""Example records for bibliotek-o's patterns, cut down to the relevant statements."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from django.conf import settings

from catalog.description import Description, Kind, Literal, Node, Value
from catalog.description.document import copy_description
from catalog.description.graph import collect_literals, walk
from catalog.description.iris import IriResolver
from catalog.description.labels import get_record_label
from catalog.description.splitter import FoundRecord
from catalog.display.names import DisplayName, NameResolver
from catalog.display.turtle import build_statement_lines
from catalog.exchange.samples import read_sample_records
from catalog.models import Record
from vocab.builtin import builtin
from vocab.namespaces import RDF, RDFS
from vocab.terms import Vocabulary

_MAX_CANDIDATES, _MAX_VALUES = 40, 2
_SAMPLE_SITE = IriResolver("http://example.org", "/sample")


@dataclass(frozen=True, slots=True)
class PatternExample:
    """An excerpt of a record as lines of Turtle, with the record's name."""

    name: DisplayName
    """For a sample record, it has no link."""
    lines: list[list[str]]


@dataclass(frozen=True, slots=True)
class _Candidate:
    name: DisplayName
    site: IriResolver
    description: Description


def find_example(marks: frozenset[str], vocabulary: Vocabulary) -> PatternExample | None:
    """Return an example that uses one of these terms, from this catalog or else from the samples."""
    records = Record.objects.using_terms(marks)[:_MAX_CANDIDATES]
    own = (
        _Candidate(
            DisplayName.of_record(each),
            IriResolver(settings.BASE_URL, each.get_absolute_url()),
            each.description,
        )
        for each in records
    )
    if best := _best_excerpt(own, marks) or _best_excerpt(_samples(), marks):
        NameResolver([best.description], vocabulary).label_links(best.description)
        best.description.rename(best.site.absolute)
        return PatternExample(best.name, build_statement_lines(best.description, best.site))
    return None


@cache
def _samples() -> list[_Candidate]:
    found = read_sample_records(builtin())
    names = {each: get_record_label(each.thing, each.kind) for each in found}

    def candidate(sample: FoundRecord) -> _Candidate:
        description, copies = sample.copied()
        for node, target in sample.links.items():
            copies[node].id = target.source_iri
            copies[node].set(RDFS.label, [names[target]])
        name = DisplayName(names[sample].text, names[sample].language, kind=sample.kind)
        return _Candidate(name, _SAMPLE_SITE, description)

    return [candidate(each) for each in found if each.kind is not Kind.AGENT]


def _best_excerpt(candidates: Iterable[_Candidate], marks: frozenset[str]) -> _Candidate | None:
    """Return the excerpt that has the most distinct terms."""
    excerpts = [
        _Candidate(each.name, each.site, _excerpt(each.description, marks))
        for each in candidates
        if _matching_statements(each.description.root, marks)
    ]
    return max(excerpts, key=lambda each: len(set(_terms(each.description.walk()))), default=None)


def _excerpt(description: Description, marks: frozenset[str]) -> Description:
    """Return a copy with only the record's classes and the first few statements that show the pattern."""
    root = copy_description(description).root
    kept = [pair for pair in _matching_statements(root, marks) if pair[0] != RDF.type][:_MAX_VALUES]
    root.statements = {RDF.type: root.values(RDF.type)}
    for predicate, value in kept:
        root.add(predicate, value)
    return Description(root)


def _matching_statements(root: Node, marks: frozenset[str]) -> list[tuple[str, Value]]:
    """Return the statements that use one of these terms, as a property, a value or a datatype."""

    def shows(value: Value) -> bool:
        if isinstance(value, Literal):
            return value.datatype in marks
        within = collect_literals(walk(value, stop=lambda node: node is root))
        return value.id in marks or any(each.datatype in marks for each in within)

    return [(predicate, value) for predicate, value in root.pairs() if predicate in marks or shows(value)]


def _terms(nodes: Iterable[Node]) -> Iterator[str]:
    return (iri for node in nodes for iri in (*node.statements, *node.types))
