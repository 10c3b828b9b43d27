"""An RDA mapping: the rule for each element, the row that it came from, and the errors in the rows."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache

from vocab.builtin import builtin
from vocab.iri_variants import canonical
from vocab.namespaces import BF, RDF

from .elements import RdaEntity, find_super_properties
from .kiegel import RuleError, RulePosition, parse_rule
from .rules import MappingRule


@dataclass(frozen=True, slots=True)
class MappingRow:
    """One row of a mapping sheet or built-in table, with its rule still unparsed."""

    element: str
    text: str
    """The rule, in the Kiegel syntax."""
    sheet: str = ""
    number: int = 0
    """The row number, counting from 1 as a spreadsheet does."""
    entity: RdaEntity | None = None
    """The entity of its sheet. A local element may have a different rule for each."""

    @property
    def source(self) -> str:
        return f"{self.sheet}, row {self.number}" if self.number else self.sheet


@dataclass(frozen=True, slots=True)
class MappingProblem:
    """An error or a warning about one row of a mapping."""

    row: MappingRow
    cause: str
    place: RulePosition | None = None
    runs: bool = False
    """Whether the row is used all the same, as it is written."""

    def __str__(self) -> str:
        where = ", ".join(filter(None, [self.row.source, str(self.place or "")]))
        return f"{where}: {self.cause}; {'it is run as written' if self.runs else 'it is not used'}"


@dataclass(frozen=True, slots=True)
class MappingEntry:
    """A parsed rule and its row. For an inherited rule, the row is a super-property's."""

    row: MappingRow
    rule: MappingRule


@dataclass(frozen=True, slots=True)
class RdaMapping:
    """The parsed rules of a mapping, with the problems found in its rows."""

    entries: dict[str, dict[RdaEntity | None, MappingEntry]] = field(default_factory=dict)
    """By element IRI, then by entity."""
    faults: list[MappingProblem] = field(default_factory=list)

    @classmethod
    def of(cls, rows: Iterable[MappingRow], faults: Iterable[MappingProblem] = ()) -> "RdaMapping":
        """Build a mapping from rows, skipping empty ones and listing invalid ones in `faults`."""
        mapping = cls(faults=list(faults))
        for row in rows:
            if row.text.strip():
                mapping._add(row)
        return mapping

    def __len__(self) -> int:
        return sum(map(len, self.entries.values()))

    def over(self, fallback: "RdaMapping") -> "RdaMapping":
        """Return a mapping with these rules, and the fallback's for the elements that have none here."""
        return RdaMapping(fallback.entries | self.entries, self.faults)

    def entry(self, element: str, entity: RdaEntity | None = None) -> MappingEntry | None:
        """Return the element's own entry, even if “not mapped”, or else the nearest mapped ancestor's."""
        if own := self._own_entry(canonical(element), entity):
            return own
        inherited = (self._own_entry(above, entity) for above in find_super_properties(element))
        return next((each for each in inherited if each and each.rule.is_mapped), None)

    def _own_entry(self, element: str, entity: RdaEntity | None) -> MappingEntry | None:
        found = self.entries.get(element, {})
        # What one entity's sheet gives as its class says nothing of another's.
        if entity in found or element == RDF.type:
            return found.get(entity)
        return max(found.values(), key=lambda each: each.rule.is_mapped, default=None)

    def _add(self, row: MappingRow) -> None:
        try:
            rule = parse_rule(row.text)
        except RuleError as error:
            self.faults.append(MappingProblem(row, error.cause, error.place))
            return
        self.faults.extend(find_rule_warnings(row, rule))
        entries = self.entries.setdefault(canonical(row.element), {})
        if (earlier := entries.get(row.entity)) and earlier.rule.alternatives != rule.alternatives:
            self.faults.append(MappingProblem(earlier.row, f"its element has another rule in {row.source}"))
        entries[row.entity] = MappingEntry(row, rule)


def find_rule_warnings(row: MappingRow, rule: MappingRule) -> Iterator[MappingProblem]:
    """Yield a warning for whatever in a rule is valid syntax but probably a mistake."""
    for iri, offset in rule.terms:
        if iri in BF and iri not in builtin():
            yield MappingProblem(
                row,
                _unknown_term_message(iri.removeprefix(str(BF))),
                RulePosition.of(row.text, offset),
                runs=True,
            )
    if rule.is_mapped and row.element != RDF.type and not any(each.slots for each in rule.alternatives):
        place = RulePosition.of(row.text, len(row.text.rstrip()))
        yield MappingProblem(row, "the rule ends with no place for the element’s value", place, runs=True)


def _unknown_term_message(name: str) -> str:
    near = get_close_matches(name, _bibframe_names(), n=1, cutoff=0.8)
    return f"BIBFRAME has no “{name}”" + (f" (the nearest is “{near[0]}”)" if near else "")


@cache
def _bibframe_names() -> list[str]:
    return [term.iri.removeprefix(str(BF)) for term in builtin().in_namespace(BF)]
