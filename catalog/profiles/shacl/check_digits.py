"""SPARQL queries that validate the check digits of standard identifiers."""

import json
from dataclasses import dataclass

from vocab.namespaces import BF, RDF


@dataclass(frozen=True, slots=True)
class Checksum:
    """A number's form, and the remainder that its digits must leave when weighted from the right."""

    form: str
    weights: tuple[int, ...] = ()
    modulus: int = 1
    remainder: int = 0


_EAN = (1, 3) * 7
_ISSN = (Checksum("[0-9]{7}[0-9X]", tuple(range(1, 9)), 11),)
_TRADE = (Checksum("[0-9]{8}|[0-9]{12,14}", _EAN, 10),)
CHECKSUMS = {
    BF.Isbn: (Checksum("[0-9]{8,9}[0-9X]", tuple(range(1, 11)), 11), Checksum("97[89][0-9]{10}", _EAN, 10)),
    BF.Issn: _ISSN,
    BF.IssnL: _ISSN,
    BF.Ismn: (Checksum("9790[0-9]{9}", _EAN, 10),),
    BF.Isni: (Checksum("[0-9]{15}[0-9X]", tuple(2**place % 11 for place in range(16)), 11, 1),),
    # An ISAN's check character is no weighted sum, so only its form is checked.
    BF.Isan: (Checksum("[0-9A-F]{16}[0-9A-Z]?([0-9A-F]{8}[0-9A-Z]?)?"),),
    BF.Isrc: (Checksum("[A-Z]{2}[A-Z0-9]{3}[0-9]{7}"),),
    BF.Ean: _TRADE,
    BF.Upc: _TRADE,
    BF.Gtin14Number: _TRADE,
}
# The digits in which each bit is set, by which digits are summed without reading them one by one.
_BITS = {1: "13579", 2: "2367X", 4: "4567", 8: "89X"}
_SEPARATORS = r"\s\-" + "\u00a0\u2010-\u2015\u2212"


def build_query(class_iri: str, predicate: str = RDF.value) -> str:
    """Return a query that selects an identifier if any of its numbers is invalid."""
    separators = _SEPARATORS + ("." if class_iri == BF.Ismn else "")
    bare = f'UCASE(REPLACE(STR(?text), {json.dumps(f"[{separators}]", ensure_ascii=False)}, ""))'
    if class_iri == BF.Ismn:
        bare = f'REPLACE({bare}, "^M", "9790")'
    sums = list(enumerate(CHECKSUMS[class_iri]))
    weighted = "".join(
        f"  BIND ({_repeat_digits(each)} AS ?weighted{n})\n" for n, each in sums if each.weights
    )
    return f"""SELECT $this WHERE {{
  $this <{predicate}> ?text FILTER isLiteral(?text)
  BIND ({bare} AS ?number)
{weighted}  FILTER (!({" || ".join(_validity_test(each, f"?weighted{n}") for n, each in sums)}))
}}"""


def _repeat_digits(check: Checksum) -> str:
    """Return SPARQL that repeats each digit as many times as its weight.

    An arithmetic term for each position would take far longer to parse.
    """
    width = len(check.weights)
    groups = "".join(f"${width - place}" * weight for place, weight in enumerate(check.weights))
    return f'REPLACE(CONCAT("{"0" * width}", ?number), "^.*{"(.)" * width}$", "{groups}")'


def _validity_test(check: Checksum, digits: str) -> str:
    """Return SPARQL that tests the form of the number and the sum of its repeated digits."""
    fits = f'REGEX(?number, "^({check.form})$")'
    if not check.weights:
        return fits
    total = " + ".join(
        f'{bit} * STRLEN(REPLACE({digits}, "[^{having}]", ""))' for bit, having in _BITS.items()
    )
    # SPARQL has no remainder, so the sum is looked up among all that leave the right one.
    right = range(check.remainder, 10 * sum(check.weights) + 1, check.modulus)
    return f'{fits} && CONTAINS(" {" ".join(map(str, right))} ", CONCAT(" ", STR({total}), " "))'
