"""Alternate scripts (880). An 880's text is a second literal, tagged with a script and no language."""

import re
from functools import cache

from catalog.description.graph import Literal, Node
from vocab.namespaces import BF, DCTERMS, MADS, RDF

from .record import DataField
from .terms import LOC_VOCABULARY

# Letters, by ISO 15924 code. A text in several scripts takes the code that is listed first.
_LETTERS = {
    "jpan": "\u3040-\u30ff",
    "kore": "\u1100-\u11ff\uac00-\ud7af",
    "hani": "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff",
    "arab": "\u0600-\u06ff\u0750-\u077f\ufb50-\ufdff\ufe70-\ufefc",
    "hebr": "\u0590-\u05ff",
    "cyrl": "\u0400-\u052f",
    "grek": "\u0370-\u03ff\u1f00-\u1fff",
    "armn": "\u0530-\u058f",
    "syrc": "\u0700-\u074f",
    "deva": "\u0900-\u097f",
    "beng": "\u0980-\u09ff",
    "taml": "\u0b80-\u0bff",
    "thai": "\u0e00-\u0e7f",
    "tibt": "\u0f00-\u0fff",
    "geor": "\u10a0-\u10ff",
    "ethi": "\u1200-\u137f",
}
_LINKAGE_SCRIPT_CODES = {
    **dict.fromkeys(("jpan", "kore", "hani"), "/$1"),
    "arab": "/(3/r",
    "hebr": "/(2/r",
    "syrc": "/Syrc/r",
    "cyrl": "/(N",
    "grek": "/(S",
    "": "",
}
_LINKAGE = re.compile(r"\W*(\d{3})-(\d+)")
_NO_LANGUAGE = "und-"
_UNDETERMINED = "zyyy"
SAME_IN_EVERY_SCRIPT = frozenset({BF.code, RDF.value, DCTERMS.identifier})
"""The properties whose values are codes or identifiers, and so have no form in another script."""
_LIST_PROPERTIES = frozenset({MADS.elementList, MADS.componentList})


def detect_script(text: str) -> str:
    """Return the ISO 15924 code of the text's script, or "" if it is Latin or not recognised."""
    if text.isascii():
        return ""
    return next((script for script in _LETTERS if _compile_letter_pattern(script).search(text)), "")


@cache
def _compile_letter_pattern(script: str) -> re.Pattern[str]:
    """Compile on first use: ranges this wide are slow to compile, and most files need none."""
    return re.compile(f"[{_LETTERS[script]}]")


def get_language_tag(field: DataField) -> str:
    """Return the language tag for the literals of an 880, such as ``und-cyrl``."""
    return _NO_LANGUAGE + (_detect_field_script(field) or _UNDETERMINED)


def parse_linkage(field: DataField) -> tuple[str, int]:
    """Return the linking tag and occurrence number in the field's $6, or ("", 0)."""
    match = (linkage := field.first("6")) and _LINKAGE.match(linkage)
    return (match[1], int(match[2])) if match else ("", 0)


def build_880(field: DataField, number: int) -> DataField:
    """Return the field as an 880, with this occurrence number in its $6."""
    script = _detect_field_script(field)
    linkage = f"{field.tag}-{number:02}{_LINKAGE_SCRIPT_CODES.get(script, f'/{script.title()}')}"
    return DataField("880", field.indicators, [("6", linkage), *field.subfields])


def is_from_880(literal: Literal) -> bool:
    return literal.language.startswith(_NO_LANGUAGE)


def split_by_script(literals: list[Literal]) -> tuple[list[Literal], list[Literal]]:
    """Split literals into those for the regular field and those for its 880.

    Text with no romanised form goes in the regular field, and needs no 880.
    """
    other = [each for each in literals if is_from_880(each)]
    if not other and len(literals) > 1:
        other = [each for each in literals if detect_script(each.text)]
        other = other if len(other) < len(literals) else []
    return ([each for each in literals if each not in other] if other else literals), other


def merge_880(regular: Node, other: Node, tag: str) -> None:
    """Merge the node read from an 880 into that of its regular field, giving its text this language tag."""
    for predicate, values in other.statements.items():
        counterparts = [] if predicate in _LIST_PROPERTIES else regular.nodes(predicate)
        for value in values:
            if isinstance(value, Literal):
                if predicate not in SAME_IN_EVERY_SCRIPT:
                    regular.add(predicate, Literal(value.text, tag))
                elif predicate not in regular.statements:
                    regular.add(predicate, value)
            elif value.statements and value.id not in LOC_VOCABULARY:
                if counterpart := _find_counterpart(value, counterparts, len(values)):
                    counterparts.remove(counterpart)
                    merge_880(counterpart, value, tag)
                else:
                    regular.add(predicate, _apply_language_tag(value, tag))


def _find_counterpart(node: Node, candidates: list[Node], siblings: int) -> Node | None:
    described = [each for each in candidates if each.statements and each.id not in LOC_VOCABULARY]
    alike = [each for each in described if each.types == node.types]
    return next(iter(alike or (described if siblings == 1 else ())), None)


def _apply_language_tag(start: Node, tag: str) -> Node:
    pending = [start]
    for node in pending:
        for predicate, values in node.statements.items():
            for place, value in enumerate(values):
                if isinstance(value, Node):
                    pending += [value] if value.id not in LOC_VOCABULARY and value not in pending else []
                elif predicate not in SAME_IN_EVERY_SCRIPT:
                    values[place] = Literal(value.text, tag)
    return start


def _detect_field_script(field: DataField) -> str:
    return detect_script("".join([text for _, text in field.subfields]))
