"""Standard numbers such as the ISBN: validating them, and normalising them for matching."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from stdnum import ean, isan, isbn, ismn, isni, isrc, issn
from stdnum.exceptions import InvalidChecksum, InvalidLength, ValidationError

from vocab.namespaces import BF, BIB, RDF

from .graph import Node
from .text import split_words


@dataclass(frozen=True, slots=True)
class IdentifierScheme:
    """A kind of standard number, with a validator that returns its standard form."""

    name: str
    validate: Callable[[str], str]


SCHEMES = {
    BF.Isbn: IdentifierScheme("ISBN", lambda number: isbn.validate(number, convert=True)),
    BF.Issn: IdentifierScheme("ISSN", issn.validate),
    BF.IssnL: IdentifierScheme("ISSN-L", issn.validate),
    BF.Ismn: IdentifierScheme("ISMN", ismn.validate),
    BF.Isni: IdentifierScheme("ISNI", isni.validate),
    BF.Isan: IdentifierScheme("ISAN", isan.validate),
    BF.Isrc: IdentifierScheme("ISRC", isrc.validate),
    BF.Ean: IdentifierScheme("EAN", ean.validate),
    BF.Upc: IdentifierScheme("UPC", ean.validate),
    BF.Gtin14Number: IdentifierScheme("GTIN-14", ean.validate),
}
INVALID_STATUSES = (BIB.invalid, BIB.cancelled)
"""The statuses of a number that is known not to identify the resource."""


def find_number_error(identifier: Node, number: str) -> str | None:
    """Return an error message if the number is invalid and not already marked invalid or cancelled."""
    scheme = _find_scheme(identifier)
    if scheme is None or any(each in INVALID_STATUSES for each in identifier.iris(BF.status)):
        return None
    try:
        scheme.validate(number)
    except InvalidChecksum:
        return f"The check digit of this {scheme.name} is wrong."
    except InvalidLength:
        return f"This {scheme.name} has the wrong number of digits."
    except ValidationError:
        return f"This is not a valid {scheme.name}."
    return None


def build_match_keys(identifier: Node) -> list[str]:
    """Return the number without punctuation, then its standard form (such as ISBN-13) if that differs."""
    number = identifier.text(RDF.value)
    keys = ["".join(split_words(number))]
    if scheme := _find_scheme(identifier):
        with suppress(ValidationError):
            keys.extend(split_words(scheme.validate(number)))
    return [key for key in dict.fromkeys(keys) if key]


def to_isbn_13(text: str) -> str | None:
    return str(isbn.validate(text, convert=True)) if isbn.is_valid(text) else None


def _find_scheme(identifier: Node) -> IdentifierScheme | None:
    return next((SCHEMES[each] for each in identifier.types if each in SCHEMES), None)
