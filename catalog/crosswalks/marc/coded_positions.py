"""Coded positions of the 006, 007 and 008, mapped to terms by codes.tsv."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from importlib.resources import files

from catalog.description.graph import Literal, Node, describe
from vocab.namespaces import BF, BFLC, RDF, RDFS, SKOS, expand

from .field_layout import DERIVED
from .read_context import Holder, ReadContext
from .write_context import WriteContext

_LIBRARY_OF_CONGRESS = "http://id.loc.gov/"


@dataclass(frozen=True, slots=True)
class _CodedTerm:
    """A row of codes.tsv: the term that a code stands for, and the property that links to it."""

    predicate: str
    rdf_class: str
    iri: str
    label: str


@dataclass(frozen=True, eq=False)
class CodedPosition:
    """A coded element of a fixed field: `count` codes of `width` characters each, from offset `start`."""

    start: int
    codes: str
    """The name of its list in codes.tsv."""
    holder: Holder = Holder.WORK
    count: int = 1
    width: int = 1
    blank: str = " "
    """The character that fills it when it has no code."""

    @cached_property
    def _terms(self) -> dict[str, _CodedTerm]:
        return _load_code_lists()[self.codes]

    @cached_property
    def _starts(self) -> range:
        return range(self.start, self.start + self.count * self.width, self.width)

    @cached_property
    def _code_by_iri(self) -> dict[str, str]:
        """The code for each term. Where several codes mean one term, the first is used."""
        return {term.iri: code for code, term in reversed(self._terms.items())}

    @cached_property
    def _iri_by_label(self) -> dict[str, str]:
        return {term.label.casefold(): term.iri for term in self._terms.values()}

    def decode(self, data: list[str], *, is_masked: bool) -> Iterator[_CodedTerm]:
        """Yield the terms coded in `data`. With `is_masked`, mask in place the codes that can be derived."""
        for start in self._starts if len(data) >= self._starts.stop else ():
            code = "".join(data[start : start + self.width])
            if term := self._terms.get(code):
                yield term
                if is_masked and self._code_by_iri[term.iri] == code:
                    data[start : start + self.width] = DERIVED * self.width

    def write(self, data: list[str], out: WriteContext, *, is_open: bool) -> None:
        """Write the codes for the record's terms into `data`, in place.

        A stored code stays while the record has its term. Other terms are added if there is room and
        `is_open`.
        """
        end = self._starts.stop
        kept = ["".join(data[at : at + self.width]) for at in self._starts]
        if end > len(data):
            return
        stated = self._find_stated_terms(out)
        codes = [
            DERIVED if code in self._terms and self._terms[code].iri not in stated else code for code in kept
        ]
        coded = {self._terms[code].iri for code in codes if code in self._terms}
        for iri, (_, node) in stated.items():
            # A term from a thesaurus was imported as a data field alone, so it gains no code.
            is_new = is_open and not (out.is_from_marc and BF.source in node.statements)
            if iri not in coded and (place := self._find_free_place(codes, is_new=is_new)) is not None:
                codes[place] = self._code_by_iri[iri]
        if codes != kept or DERIVED in "".join(codes):
            codes = [code for code in codes if code.strip(f" |{DERIVED}")]
            data[self.start : end] = "".join(codes).ljust(end - self.start, self.blank)
        for code in codes:
            if (term := self._terms.get(code)) and _is_code_enough(*stated[term.iri], out):
                out.settle(stated[term.iri][0], [stated[term.iri][1]])

    def _find_free_place(self, codes: list[str], *, is_new: bool) -> int | None:
        """Return the index of a masked code or, if `is_new`, of a blank one."""
        places = [place for place, code in enumerate(codes) if DERIVED in code]
        if is_new:
            places += [place for place, code in enumerate(codes) if not code.strip(f" |{self.blank}")]
        return next(iter(places), None)

    def _find_stated_terms(self, out: WriteContext) -> dict[str, tuple[str, Node]]:
        """Return, by IRI, the property and value that state each of this list's terms in the record."""
        stated = {}
        for predicate in dict.fromkeys(term.predicate for term in self._terms.values()):
            for value in out.nodes(predicate):
                inner = [each for link in _CARTOGRAPHIC_PROPERTIES.values() for each in value.nodes(link)]
                for node in inner or [value]:
                    words = "" if out.is_from_marc else node.text(RDFS.label).casefold()
                    iris = (node.id, *node.iris(SKOS.closeMatch), self._iri_by_label.get(words))
                    if iri := next((each for each in iris if each and each in self._code_by_iri), None):
                        stated[iri] = predicate, value
        return stated


def read(positions: tuple[CodedPosition, ...], data: str, intake: ReadContext, *, is_masked: bool) -> str:
    """Add the terms coded at these positions to the record, and return the data for the layout."""
    terms, left = _decode_positions(positions, data, is_masked=is_masked)
    for holder_type, term, label in terms:
        holder = intake.holder(holder_type)
        if term.predicate not in holder.statements or term.iri not in holder.iris(term.predicate):
            node = Node(term.iri, {RDF.type: [Node(term.rdf_class)], RDFS.label: [label]})
            inner = _CARTOGRAPHIC_PROPERTIES.get(term.rdf_class)
            holder.add(term.predicate, describe(BF.Cartographic).add(inner, node) if inner else node)
    return left


@lru_cache(maxsize=2048)
def _decode_positions(
    positions: tuple[CodedPosition, ...], data: str, *, is_masked: bool
) -> tuple[tuple[tuple[Holder, _CodedTerm, Literal], ...], str]:
    left = list(data)
    terms = tuple(
        (position.holder, term, Literal(term.label))
        for position in positions
        for term in position.decode(left, is_masked=is_masked)
    )
    return terms, "".join(left)


def _is_code_enough(predicate: str, value: Node, out: WriteContext) -> bool:
    """Return whether the code expresses the value in full, so that it needs no data field."""
    if predicate == BF.genreForm:
        return out.is_from_marc and BF.source not in value.statements
    if predicate == BF.cartographicAttributes:
        return BF.coordinates not in value.statements
    return not value.is_part or predicate in (BF.supplementaryContent, BFLC.governmentPubType)


_CARTOGRAPHIC_PROPERTIES = {BF.Relief: BF.relief, BF.Projection: BF.projection}


@cache
def _load_code_lists() -> dict[str, dict[str, _CodedTerm]]:
    lists: dict[str, dict[str, _CodedTerm]] = defaultdict(dict)
    lines = files(__package__).joinpath("codes.tsv").read_text(encoding="utf-8").splitlines()
    for row in csv.DictReader(lines, delimiter="\t"):
        iri = _LIBRARY_OF_CONGRESS + row["term"]
        lists[row["list"]][row["code"]] = _CodedTerm(
            expand(row["property"]), expand(row["class"]), iri, row["label"]
        )
    return dict(lists)
