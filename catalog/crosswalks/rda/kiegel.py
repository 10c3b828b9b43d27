"""Parsing the Kiegel syntax, in which the University of Washington wrote its mapping."""

import re
from dataclasses import dataclass

from catalog.description import Literal
from catalog.description.iris import is_iri
from catalog.description.text import is_language_tag
from vocab import rda_prefixes
from vocab.iri_variants import canonical
from vocab.namespaces import BF, PREFIXES

from .rules import MappingRule, Resource, RuleStatement, ValueSlot

MAX_DEPTH = 20

_TOKEN = re.compile(
    r"""
      (?P<iri>     <[^<>\n]*> )
    | (?P<literal> (?: "(?:[^"“”\n]|“[^"“”\n]*”)*["”] | [“”„][^"“”\n]*["“”] ) (?:@[\w-]+)? )
    | (?P<mark>    >> | [>;*=] | (?i:or)(?![\w:.-]) )
    | (?P<name>    [^\W\d][\w-]* (?::\w[\w-]*)? (?:\.subclass)? )
    | (?P<stray>   \S )
    """,
    re.VERBOSE,
)
_NOT_MAPPED = re.compile(r"\s*not\s+mapped\.?\s*", re.IGNORECASE)
_UNCLOSED = {"<": "this IRI has no closing “>”", **dict.fromkeys('"“”„', "this quotation is not closed")}
_NAMESPACES = {**rda_prefixes.PREFIXES, **PREFIXES}
_END = "end"


@dataclass(frozen=True, slots=True)
class RulePosition:
    """A line and column within the text of a rule, counting from 1."""

    line: int
    column: int

    @classmethod
    def of(cls, text: str, offset: int) -> "RulePosition":
        return cls(text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset))

    def __str__(self) -> str:
        return f"line {self.line}, character {self.column}"


class RuleError(ValueError):
    """A syntax error in a rule."""

    def __init__(self, cause: str, text: str, offset: int) -> None:
        self.cause, self.offset, self.place = cause, offset, RulePosition.of(text, offset)
        super().__init__(f"{self.place}: {cause}")


@dataclass(frozen=True, slots=True)
class _Token:
    sort: str
    """The name of the token's group or, for an operator, the operator itself."""
    text: str
    offset: int


def parse_rule(text: str) -> MappingRule:
    """Parse a rule in the Kiegel syntax, or raise `RuleError`."""
    return MappingRule(text, ()) if _NOT_MAPPED.fullmatch(text) else _Parser(text).rule()


class _Parser:
    """A recursive-descent parser for one rule."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._terms: list[tuple[str, int]] = []
        tokens = [
            _Token(
                each[0].lower() if each.lastgroup == "mark" else str(each.lastgroup), each[0], each.start()
            )
            for each in _TOKEN.finditer(text)
        ]
        self._pending = [_Token(_END, "", len(text.rstrip())), *reversed(tokens)]

    def rule(self) -> MappingRule:
        alternatives = [self._alternative()]
        while self._accept("or"):
            alternatives.append(self._alternative())
        self._expect("“>”, “;” or “or”", _END)
        return MappingRule(self._text, tuple(alternatives), tuple(self._terms))

    def _alternative(self) -> Resource:
        path = [entity := Resource()]
        while True:
            ended_on_iri = self._statement(path)
            if self._accept(">"):
                continue
            if not self._accept(";"):
                return entity
            if not self._accept(">"):
                del path[1:]
                continue
            # An IRI is itself “the preceding resource”, so the one before it is the current one.
            steps = 0 if ended_on_iri else 1
            while self._accept(";"):
                self._expect("“>”", ">")
                steps += 1
            # A bare “;” is the way back to the entity. Sheets use “; >” to stay in its outermost part.
            del path[max(2, len(path) - steps) :]

    def _statement(self, path: list[Resource]) -> bool:
        """Parse a statement onto the last resource of the path, and return whether its object is an IRI."""
        token = self._expect("a property", "name", "iri")
        predicate, subject = self._term(token, is_class=False), path[-1]
        value: ValueSlot | Literal | Resource = ValueSlot.TEXT
        if self._accept("*"):
            value = ValueSlot.IRI
        elif self._accept("="):
            value = self._constant()
        elif self._accept(">>"):
            path.append(value := self._resource())
        if len(path) > MAX_DEPTH:
            raise self._error(f"resources are nested more than {MAX_DEPTH} deep", token)
        subject.statements.append(RuleStatement(predicate, value))
        return value is ValueSlot.IRI or (isinstance(value, Resource) and value is not path[-1])

    def _resource(self) -> Resource:
        token = self._expect("a class or an IRI", "name", "iri")
        if token.sort == "iri":
            return Resource(iri=self._iri(token))
        return Resource(self._term(token, is_class=True))

    def _constant(self) -> Literal | Resource:
        wanted = "an IRI in angle brackets or text in quotation marks"
        token = self._expect(wanted, "iri", "literal", "name")
        if token.sort == "name" and ":" not in token.text:
            raise self._error(f"expected {wanted}, but found “{token.text}”", token)
        if token.sort != "literal":
            return Resource(iri=self._iri(token))
        quoted, _, language = (
            token.text.rpartition("@") if token.text[-1] not in '"“”' else (token.text, "", "")
        )
        if language and not is_language_tag(language.lower()):
            raise self._error(f"“{language}” is not a language tag", token)
        return Literal(quoted[1:-1], language.lower())

    def _term(self, token: _Token, *, is_class: bool) -> str:
        # The case of a name means nothing in other vocabularies: RDA's properties begin with “P”.
        if token.sort == "name" and ":" not in token.text and token.text[0].isupper() != is_class:
            wanted = "a class, which begins with a capital" if is_class else "a property, in lower case"
            raise self._error(f"expected {wanted}, but found “{token.text}”", token)
        self._terms.append((iri := self._iri(token), token.offset))
        return iri

    def _iri(self, token: _Token) -> str:
        # “Work.subclass” invites a narrower class. Nothing in a value says which, so it is the class itself.
        prefix, colon, name = token.text.removesuffix(".subclass").rpartition(":")
        if token.sort == "iri":
            iri = token.text[1:-1].strip()
        elif colon and prefix not in _NAMESPACES:
            raise self._error(f"the prefix “{prefix}” is not known; write the IRI in angle brackets", token)
        else:
            iri = _NAMESPACES[prefix] + name if colon else BF[name]
        if not is_iri(iri):
            raise self._error(f"{token.text} is not a whole, valid IRI", token)
        return canonical(iri)

    def _accept(self, sort: str) -> _Token | None:
        return self._pending.pop() if self._pending[-1].sort == sort else None

    def _expect(self, wanted: str, *sorts: str) -> _Token:
        if (token := self._pending.pop()).sort in sorts:
            return token
        found = "the rule ends" if token.sort == _END else f"found “{token.text}”"
        raise self._error(_UNCLOSED.get(token.text, f"expected {wanted}, but {found}"), token)

    def _error(self, cause: str, token: _Token) -> RuleError:
        return RuleError(cause, self._text, token.offset)
