"""A record in bibliotek-o and in BIBFRAME side by side, pattern by pattern."""

from collections.abc import Collection
from dataclasses import dataclass

from django.conf import settings

from catalog.crosswalks.bibframe import PATTERNS
from catalog.description import Description
from catalog.description.iris import IriResolver
from catalog.display.turtle import TurtleLines, build_statement_lines
from catalog.models import Record
from vocab.namespaces import FOAF
from vocab.terms import Vocabulary

from .graphs import build_bibframe_record_graph, build_record_graph


@dataclass(frozen=True, slots=True)
class PatternComparison:
    """A record's statements under one pattern, in both models."""

    title: str
    bibliotek_o: TurtleLines
    bibframe: TurtleLines
    is_pattern: bool = True

    @property
    def sides(self) -> list[tuple[str, TurtleLines]]:
        return [("bibliotek-o", self.bibliotek_o), ("BIBFRAME", self.bibframe)]


def compare_models(record: Record, vocabulary: Vocabulary) -> list[PatternComparison]:
    """Divide a record's statements by pattern. Each statement of either model is in exactly one."""
    site = IriResolver(settings.BASE_URL, record.get_absolute_url())
    ours, theirs = (
        _Side(graph(record, vocabulary), site) for graph in (build_record_graph, build_bibframe_record_graph)
    )
    found = [PatternComparison(name, ours.take(each), theirs.take(each)) for name, each in PATTERNS.items()]
    found.append(PatternComparison("Everything else", ours.rest(), theirs.rest(), is_pattern=False))
    return [each for each in found if each.bibliotek_o or each.bibframe]


class _Side:
    """One model's statements, from which each pattern takes those with its properties."""

    def __init__(self, page: Description, site: IriResolver) -> None:
        [self._thing] = page.root.nodes(FOAF.primaryTopic)
        self._left, self._loose, self._site = self._thing.statements, page.loose, site

    def take(self, predicates: Collection[str]) -> TurtleLines:
        # The thing itself is cut down, not a copy, because its parts lead back to it.
        self._thing.statements = {
            each: self._left.pop(each) for each in list(self._left) if each in predicates
        }
        return build_statement_lines(Description(self._thing), self._site)

    def rest(self) -> TurtleLines:
        self._thing.statements = self._left
        return build_statement_lines(Description(self._thing, self._loose), self._site)
