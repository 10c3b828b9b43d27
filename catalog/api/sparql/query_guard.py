"""A guard that allows only queries that read this store.

Stores differ in how they split a query into tokens, so parsing it correctly is not enough. The query that is
sent to the store is rewritten wherever two tokenisers could disagree.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

MAX_QUERY_LENGTH = 100_000
# Parsers recurse, and Oxigraph dies when its stack is full.
MAX_DEPTH = 50
MAX_OPERATORS = 500
_OPERATORS = {*"+-*/|&!{", "AS"}

_LETTER = (
    "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd"
)
_NAME_CHARACTER = f"{_LETTER}_0-9\u00b7\u0300-\u036f\u203f\u2040"
_ESCAPED = r"%[0-9A-Fa-f]{2}|\\[_~.!$&'()*+,;=/?#@%-]"
_ECHAR = r"""\\[tbnrf\\"']"""
_TOKENS = {
    "space": r"[ \t\r\n]+",
    "comment": r"#[^\r\n]*",
    "long": "|".join(rf"{q * 3}(?:{q}{{0,2}}(?:[^{q}\\]|{_ECHAR}))*+{q * 3}" for q in "'\""),
    "string": "|".join(rf"{q}(?:[^{q}\\\r\n]|{_ECHAR})*+{q}" for q in "'\""),
    "iri": r"""<[^<>"{}|^`\\\x00-\x20]*+>""",
    "variable": rf"[?$][{_LETTER}_0-9][{_NAME_CHARACTER}]*",
    "blank": rf"_:[{_LETTER}_0-9](?:\.*+[{_NAME_CHARACTER}-])*+",
    "name": rf"(?:[{_LETTER}](?:\.*+[{_NAME_CHARACTER}-]){{0,200}}+)?:"
    rf"(?:(?:[{_LETTER}_0-9:]|{_ESCAPED})(?:\.*+(?:[{_NAME_CHARACTER}:-]|{_ESCAPED}))*+)?",
    "word": r"[A-Za-z0-9_]+",
    "mark": r"[{}()\[\].,;<>=!&|^*+/?@-]",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _TOKENS.items()))
_CODE_POINT = re.compile(r"\\\\|\\u([0-9A-Fa-f]{4})|\\U([0-9A-Fa-f]{8})")
_SERVICE = re.compile("service", re.IGNORECASE)
_UPDATE = re.compile("INSERT|DELETE|LOAD|CLEAR|CREATE|DROP|COPY|MOVE|ADD|WITH", re.IGNORECASE)
_FORM = re.compile("SELECT|ASK|CONSTRUCT|DESCRIBE", re.IGNORECASE)
_FROM = re.compile("from", re.IGNORECASE)
# No expression begins like a web address, and none gets out of its brackets without these characters.
_SURELY_AN_IRI = re.compile(r"<[A-Za-z]+://.*|[^'#()]*")

READ_ONLY = "This endpoint only reads. Updates, LOAD among them, are refused."
NO_SERVICE = "SERVICE is refused: a query may read this catalog only."
NO_DATASET = "This site's triple store cannot be given a dataset. Use GRAPH in place of FROM."


class RefusedQueryError(ValueError):
    """A query that is not allowed. The message tells the sender why."""


@dataclass(frozen=True, slots=True)
class SafeQuery:
    """A query that has passed the guard, and whether its result is a graph or a table."""

    text: str
    gives_graph: bool


@dataclass(frozen=True, slots=True)
class _Token:
    kind: str
    text: str


def sanitise_query(text: str, *, datasets: bool) -> SafeQuery:
    """Validate a query and rewrite it for the store, or raise RefusedQueryError.

    `datasets` allows FROM, which some stores answer by fetching the address.
    """
    if len(text) > MAX_QUERY_LENGTH:
        raise RefusedQueryError(f"A query may have up to {MAX_QUERY_LENGTH:,} characters.")
    tokens = list(_tokenise(_CODE_POINT.sub(_decode_escape, text.removeprefix("\ufeff"))))
    if sum(token.text.upper() in _OPERATORS for token in tokens) > MAX_OPERATORS:
        raise RefusedQueryError(f"A query may have up to {MAX_OPERATORS:,} operators and groups.")
    start, prefixes = _parse_prologue(tokens)
    if start == len(tokens) or not (form := _FORM.match(tokens[start].text)):
        raise RefusedQueryError(
            READ_ONLY
            if start < len(tokens) and _UPDATE.match(tokens[start].text)
            else "After any PREFIX and BASE lines, a query begins with SELECT, ASK, CONSTRUCT or DESCRIBE."
        )
    body = (_rewrite_token(token, prefixes, datasets) for token in tokens[start:])
    prologue = (token.text for token in tokens[:start])
    return SafeQuery("".join([*prologue, *body]), form[0].upper() in {"CONSTRUCT", "DESCRIBE"})


def _decode_escape(escape: re.Match[str]) -> str:
    """Decode a code point escape. The standard does this before parsing, so escapes can spell any keyword."""
    if not (digits := escape[1] or escape[2]):
        return escape[0]
    if (code := int(digits, 16)) > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise RefusedQueryError(f"{escape[0]} is not a character.")
    return chr(code)


def _tokenise(text: str) -> Iterator[_Token]:
    at, after_operand = 0, False
    brackets: list[str] = []
    while at < len(text):
        if not (match := _TOKEN.match(text, at)):
            line = text.count("\n", 0, at) + 1
            raise RefusedQueryError(f"Line {line} cannot be read from here on: {text[at : at + 30]}")
        kind, found = match.lastgroup or "", match[0]
        could_be_less_than = kind == "iri" and after_operand and brackets[-1:] == ["("]
        if could_be_less_than and not _SURELY_AN_IRI.fullmatch(found):
            kind, found = "mark", "<"
        if found == "<" and text.startswith("<=", at):
            found = "<="
        at += len(found)
        if found in {"(", "[", "{"}:
            brackets.append(found)
        elif found in {")", "]", "}"}:
            del brackets[-1:]
        if len(brackets) > MAX_DEPTH:
            raise RefusedQueryError(f"A query may nest its brackets up to {MAX_DEPTH} deep.")
        if kind not in {"space", "comment"}:
            after_operand = kind != "mark" or found in {")", "}"}
        yield _Token("space", " ") if kind == "comment" else _Token(kind, found)


def _parse_prologue(tokens: list[_Token]) -> tuple[int, dict[str, str]]:
    """Return the index of the first token after the declarations, and the namespace of each prefix."""
    places = [place for place, token in enumerate(tokens) if token.kind != "space"]
    prefixes, at = {}, 0
    while True:
        match [tokens[place] for place in places[at : at + 3]]:
            case [_Token("word", word), _Token("name", name), _Token("iri", iri)] if word.upper() == "PREFIX":
                prefixes[name], at = iri[1:-1], at + 3
            case [_Token("name", name), _Token("iri", iri), *_] if name.upper().startswith("PREFIX"):
                prefixes[name[len("PREFIX") :]], at = iri[1:-1], at + 2
            case [_Token("word", word), _Token("iri", _), *_] if word.upper() == "BASE":
                at += 2
            case _:
                return places[at] if at < len(places) else len(tokens), prefixes


def _rewrite_token(token: _Token, prefixes: dict[str, str], datasets: bool) -> str:
    """Refuse or rewrite a token, so that forbidden words remain only in strings, IRIs and variables.

    No store takes them for keywords there.
    """
    text = token.text
    refusal = (
        NO_SERVICE if _SERVICE.search(text) else NO_DATASET if not datasets and _FROM.search(text) else ""
    )
    match token.kind:
        case "word" if refusal:
            raise RefusedQueryError(refusal)
        case "word" if _UPDATE.fullmatch(text):
            raise RefusedQueryError(READ_ONLY)
        case "word" if "TRIPLE" in text.upper():
            # A chain of them nests without brackets, deep enough to crash whatever parses the answer.
            raise RefusedQueryError("Triple terms are not part of SPARQL 1.1.")
        case "name" if refusal:
            prefix, colon, local = text.partition(":")
            if prefix + colon not in prefixes:
                raise RefusedQueryError(f"The prefix {prefix}: is not declared. {refusal}")
            return "<{}{}>".format(prefixes[prefix + colon], local.replace("\\", ""))
        case "variable" if refusal:
            # A question mark can also end a property path.
            return f"${text[1:]}"
        case "blank" if refusal:
            return f"_:x{text.encode().hex()}"
        case "mark" if text.startswith("<"):
            return f"{text} "
        case _:
            return text
