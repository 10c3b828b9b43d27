"""Standard numbers such as ISBNs and LCCNs, normalised for comparison, with their variants for searching."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

from stdnum import isbn
from stdnum.exceptions import ValidationError

from catalog.description import Node
from catalog.description.identifiers import INVALID_STATUSES, SCHEMES, to_isbn_13
from catalog.description.text import split_words
from vocab.namespaces import BF, BIB, RDF

_ISBN = re.compile(r"[0-9][0-9 -]{8,15}[0-9Xx]")
_LCCN = re.compile(r"([a-z]{0,3})([0-9]{2}|[0-9]{4})(?:-([0-9]{1,6})|([0-9]{6}))(?![0-9-])")
_OCLC = re.compile(r"(?:\(ocolc\))?(?:ocm|ocn|on|ocl7)?0*([0-9]{1,12})")
_MARC_INVALID_STATUSES = ("/mstatus/cancinv", "/mstatus/invalid", "/mstatus/incorrect")


@dataclass(frozen=True, slots=True)
class NumberKey:
    """A normalised identifier in a named scheme."""

    scheme: str
    value: str
    spellings: tuple[str, ...] = field(default=(), compare=False)
    """The other words under which the search index may have it."""

    def __str__(self) -> str:
        return f"{self.scheme} {self.value}"


def get_standard_numbers(thing: Node) -> set[NumberKey]:
    """Return a node's standard numbers, except any that are cancelled, invalid or fail their check digit."""
    return {
        number
        for identifier in thing.nodes(BF.identifiedBy)
        if not any(
            each in INVALID_STATUSES or each.endswith(_MARC_INVALID_STATUSES)
            for each in identifier.iris(BF.status)
        )
        for scheme in identifier.types
        if (number := _parse_number(scheme, identifier.text(RDF.value).strip()))
    }


def _parse_number(scheme: str, text: str) -> NumberKey | None:
    if scheme in _PARSERS:
        return _PARSERS[scheme](text)
    # An ISSN-L is shared by a serial's print and online editions.
    if scheme in SCHEMES and scheme != BF.IssnL:
        with suppress(ValidationError):
            return NumberKey(
                SCHEMES[scheme].name, "".join(split_words(SCHEMES[scheme].validate(text))).upper()
            )
    return None


def _parse_isbn(text: str) -> NumberKey | None:
    """Normalise to an ISBN-13, ignoring any qualifier after the number."""
    if not ((match := _ISBN.match(text)) and (long := to_isbn_13(match[0]))):
        return None
    return NumberKey("ISBN", long, (isbn.to_isbn10(long),) if long.startswith("978") else ())


def _parse_lccn(text: str) -> NumberKey | None:
    """Normalise an LCCN: ``85-2`` becomes ``85000002``."""
    if not (match := _LCCN.match(text.lower().replace(" ", ""))):
        return None
    prefix, year, serial = match[1], match[2], match[3] or match[4]
    digits = year + serial.zfill(6)
    return NumberKey("LCCN", prefix + digits, (digits, prefix + year + serial.lstrip("0")))


def _parse_oclc(text: str) -> NumberKey | None:
    if not (match := _OCLC.fullmatch(text.lower().replace(" ", ""))):
        return None
    digits = match[1]
    padded = (digits.zfill(width) for width in (7, 8, 9, 10))
    prefixed = (f"ocm{digits:0>8}", f"ocn{digits:0>9}", f"on{digits}", f"ocl7{digits:0>7}")
    return NumberKey("OCLC number", digits, (*padded, *prefixed))


_PARSERS: dict[str, Callable[[str], NumberKey | None]] = {
    BF.Isbn: _parse_isbn,
    BF.Lccn: _parse_lccn,
    BF.OclcNumber: _parse_oclc,
    BIB.OclcIdentifier: _parse_oclc,
}
