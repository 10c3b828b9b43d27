"""Check digits as SPARQL."""

import json
from dataclasses import dataclass

from pressmark.vocab.namespaces import BF, RDF


@dataclass(frozen=True, slots=True)
class Sum:
    """A number of this form is right if its digits, weighted from the right, leave this remainder."""

    form: str
    weights: tuple[int, ...] = ()
    modulus: int = 1
    remainder: int = 0


_EAN = (1, 3) * 7
_ISSN = (Sum("[0-9]{7}[0-9X]", tuple(range(1, 9)), 11),)
_TRADE = (Sum("[0-9]{8}|[0-9]{12,14}", _EAN, 10),)
SUMS = {
    BF.Isbn: (Sum("[0-9]{8,9}[0-9X]", tuple(range(1, 11)), 11), Sum("97[89][0-9]{10}", _EAN, 10)),
    BF.Issn: _ISSN,
    BF.IssnL: _ISSN,
    BF.Ismn: (Sum("9790[0-9]{9}", _EAN, 10),),
    BF.Isni: (Sum("[0-9]{15}[0-9X]", tuple(2**place % 11 for place in range(16)), 11, 1),),
    # An ISAN's check character is no weighted sum, so only its form is checked.
    BF.Isan: (Sum("[0-9A-F]{16}[0-9A-Z]?([0-9A-F]{8}[0-9A-Z]?)?"),),
    BF.Isrc: (Sum("[A-Z]{2}[A-Z0-9]{3}[0-9]{7}"),),
    BF.Ean: _TRADE,
    BF.Upc: _TRADE,
    BF.Gtin14Number: _TRADE,
}
_WIDTH = 16
_SEPARATORS = r"\s\-" + "\u00a0\u2010-\u2015\u2212"


def query(class_iri: str, predicate: str = RDF.value) -> str:
    """Selects an identifier if any of its numbers is wrong."""
    separators = _SEPARATORS + ("." if class_iri == BF.Ismn else "")
    bare = f'UCASE(REPLACE(STR(?text), {json.dumps(f"[{separators}]", ensure_ascii=False)}, ""))'
    if class_iri == BF.Ismn:
        bare = f'REPLACE({bare}, "^M", "9790")'
    return f"""SELECT $this WHERE {{
  $this <{predicate}> ?text FILTER isLiteral(?text)
  BIND ({bare} AS ?number)
  BIND (SUBSTR(CONCAT("{"0" * _WIDTH}", ?number), STRLEN(?number) + 1) AS ?digits)
  FILTER (!({" || ".join(map(_is_right, SUMS[class_iri]))}))
}}"""


def _is_right(check: Sum) -> str:
    fits = f'REGEX(?number, "^({check.form})$")'
    if not check.weights:
        return fits
    total = " + ".join(
        f'{weight} * STRLEN(STRBEFORE("0123456789X", SUBSTR(?digits, {_WIDTH - place}, 1)))'
        for place, weight in enumerate(check.weights)
    )
    # SPARQL has no remainder, so the sum is looked up among all that leave the right one.
    right = range(check.remainder, 10 * sum(check.weights) + 1, check.modulus)
    return f'{fits} && CONTAINS(" {" ".join(map(str, right))} ", CONCAT(" ", STR({total}), " "))'
