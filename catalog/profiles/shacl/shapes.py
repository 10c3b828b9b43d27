"""Each rule is a shape of its own, which passes any node that the rule is not for.

Nesting the rules with sh:node would be shorter. But parts nest in a circle, which SHACL leaves
undefined, and a warning within a part would come out with its holder's severity.
"""

import json
import re
from collections.abc import Iterable, Iterator

from catalog.description import Kind
from catalog.description.identifiers import SCHEMES, UNFIT
from catalog.description.kinds import RECORD_ID
from catalog.profiles import validation, value_rules
from catalog.profiles.cells import NUMBER
from catalog.profiles.fields import (
    ANY_PART,
    RECORD_SHAPES,
    Constraint,
    Field,
    Profile,
    Takes,
    Widget,
    claimants,
)
from vocab.namespaces import BF, EDTF, PREFIXES, SKOS, split
from vocab.terms import Vocabulary

from . import edtf, numbers

_ANYTHING, _NOTHING = "[ ]", "[ sh:not [ ] ]"
_HAS_PAGE = "[ sh:property [ sh:path [ sh:inversePath foaf:primaryTopic ] ; sh:minCount 1 ] ]"
_IS_LITERAL = "[ sh:nodeKind sh:Literal ]"
_IS_THING = "[ sh:nodeKind sh:BlankNodeOrIRI ]"
_MARC_LINE = r"^(([^0][\s\S]|0[^0])[\s\S] [\s\S]{2} \$|(00\w|[A-Z][A-Z0-9]{2}) )[\s\S]"
# How many holders, one above another, are looked at to tell which shape a part has.
_HOLDERS = 2


def turtle(profile: Profile, vocabulary: Vocabulary, base_url: str) -> str:
    writer = _Writer(profile, vocabulary, base_url)
    rules = [*writer.rules(), *_of_any_node(vocabulary)]
    body = "\n".join(
        [*rules, *(f"{name} a sh:NodeShape ; {said} .\n" for said, name in writer.named.items())]
    )
    prefixes = {"": f"{base_url}/profile.ttl#", "sh": "http://www.w3.org/ns/shacl#"}
    prefixes |= {prefix: base for prefix, base in PREFIXES.items() if re.search(rf"\s{prefix}:", body)}
    return "".join(f"@prefix {prefix}: <{base}> .\n" for prefix, base in prefixes.items()) + "\n" + body


class _Writer:
    def __init__(self, profile: Profile, vocabulary: Vocabulary, base_url: str) -> None:
        self._profile, self._vocabulary, self._base_url = profile, vocabulary, base_url
        self.named: dict[str, str] = {}
        """The names of the conditions that rules share, by what each says."""

    def rules(self) -> Iterator[str]:
        numbered: dict[tuple[str, bool], list[tuple[str, Field]]] = {}
        for shape_id in self._profile.shapes:
            if not (target := self._target(shape_id)):
                continue
            for field in self._fields(shape_id):
                name = (
                    f":{shape_id}-{field.id.replace('.', '-') if field.shape_of != shape_id else field.name}"
                )
                for rule, message, test in self._tests(shape_id, field):
                    yield self._rule(f"{name}-{rule}", target, field, message, [self._is_not(shape_id), test])
                if field.constraint is Constraint.CHECK_DIGIT:
                    numbered.setdefault((field.predicate, field.is_warning), []).append((shape_id, field))
        for alike in numbered.values():
            yield from self._check_digits(alike[0][1], [shape_id for shape_id, _ in alike])

    def _rule(self, name: str, target: str, field: Field, message: str, ways_to_pass: list[str]) -> str:
        return (
            f"{name} a sh:NodeShape ;\n\trdfs:label {_text(field.label)} ;\n\t{target} ;\n"
            f"\tsh:severity sh:{'Warning' if field.is_warning else 'Violation'} ;\n"
            f"\tsh:message {_text(message)} ;\n\tsh:or ( {' '.join(ways_to_pass)} ) .\n"
        )

    def _check_digits(self, field: Field, shape_ids: list[str]) -> Iterator[str]:
        """Shapes share these rules, because a validator may parse the query anew for each number."""
        is_marked = _has("bf:status", self._among(UNFIT))
        for class_iri, scheme in SCHEMES.items():
            select = _long_text(numbers.query(class_iri, field.predicate))
            is_right = self._name(scheme.name, f"sh:sparql [ sh:select {select} ]")
            yield self._rule(
                f":{shape_ids[0]}-{field.name}-{scheme.name}",
                f"sh:targetClass {self._iri(class_iri)}",
                field,
                f"This is not a valid {scheme.name}.",
                [_all(map(self._is_not, shape_ids)), is_marked, is_right],
            )

    def _tests(self, shape_id: str, field: Field) -> Iterator[tuple[str, str, str]]:
        if not field.predicate or field.widget is Widget.SHORTCUT:
            return
        path = self._iri(field.predicate)
        if field.mandatory:
            yield "missing", validation.missing(field), _has(path, self._stands_in(shape_id, field))
        if not field.repeatable:
            yield "repeated", validation.repeated(field), _has(path, self._stands_in(shape_id, field), "Max")
        for rule, message, test in self._value_tests(field):
            each = _any([_not(self._stands_in(shape_id, field)), test])
            yield rule, message, f"[ sh:property [ sh:path {path} ; sh:node {each} ] ]"

    def _value_tests(self, field: Field) -> Iterator[tuple[str, str, str]]:
        if field.is_strict and field.takes is not Takes.ANYTHING:
            test = _IS_LITERAL if field.takes is Takes.TEXT else _IS_THING
            yield "kind", value_rules.wrong_kind(field.label, field.takes), test
        if field.is_strict and (form := value_rules.FORMS.get(field.datatype)):
            yield "form", value_rules.wrong_form(field), _any([_IS_THING, _fits(f"^({form.expression})$")])
        if field.binds:
            yield field.constraint, value_rules.demand(field), self._meets(field)
        if field.constraint is Constraint.MARC_FIELD:
            yield "marc", value_rules.MARC_ADVICE, _any([_IS_THING, _fits(_MARC_LINE)])

    def _meets(self, field: Field) -> str:
        named = field.constraint_iris
        listed = "|".join(_escaped(self._absolute(each)) for each in named)
        match field.constraint:
            case Constraint.LANGUAGE_TAG:
                return f"[ sh:languageIn ( {' '.join(map(_text, named))} ) ]"
            case Constraint.PICKLIST:
                # Unlike sh:in, this takes the text with any language tag.
                test = _fits(f"^({listed})$")
            case Constraint.IRI_STEM:
                test = _all([_IS_THING, _fits(f"^({listed})")])
            case Constraint.PATTERN:
                test = _fits(named[0])
            case Constraint.MIN_LENGTH | Constraint.MAX_LENGTH:
                test = f"[ sh:{field.constraint} {int(named[0])} ]"
            case _:
                # sh:minInclusive would refuse a number that is written as plain text.
                number = f"<{PREFIXES['xsd']}decimal>"
                sign = "<" if field.constraint is Constraint.MIN_INCLUSIVE else ">"
                beyond = f'{number}(STR($this)) {sign} {number}("{named[0]}")'
                test = _all([_fits(f"^{NUMBER}$"), _never(f"FILTER ({beyond})")])
        own_part = rf"^{_escaped(self._base_url)}/\w+/{RECORD_ID}#([^i]|i[^t]|it.)"
        return _all([test, _any([_IS_LITERAL, _not(_fits(own_part))])])

    def _fields(self, shape_id: str) -> tuple[Field, ...]:
        if shape_id in RECORD_SHAPES or shape_id == ANY_PART:
            return self._profile.shape(shape_id).fields
        return self._profile.part_fields(shape_id)

    def _leading_to(self, shape_id: str) -> list[Field]:
        return [
            each for each in self._profile if each.shape_id == shape_id and each.widget is not Widget.SHORTCUT
        ]

    def _predicates(self, field: Field) -> list[str]:
        return [
            self._iri(each)
            for each in ([field.predicate] if field.predicate else field.choices(self._vocabulary))
        ]

    def _target(self, shape_id: str) -> str:
        if shape_id in RECORD_SHAPES:
            return f"sh:targetClass {self._iri(Kind(shape_id.lower()).rdf_class)}"
        predicates = dict.fromkeys(
            each for field in self._leading_to(shape_id) for each in self._predicates(field)
        )
        return f"sh:targetObjectsOf {' , '.join(predicates)}" if predicates else ""

    def _is_not(self, shape_id: str) -> str:
        if shape_id in RECORD_SHAPES:
            # A record also mentions other Works and Agents. Where nothing has a page, each is a record.
            no_pages = _never(f"?page <{PREFIXES['foaf']}primaryTopic> ?thing", "LIMIT 1")
            return _not(self._name("Record", _inside(_any([_HAS_PAGE, no_pages]))))
        is_record = _fits(rf"^{_escaped(self._base_url)}/\w+/{RECORD_ID}#it$")
        is_described = self._name("Described", _inside(_all([_not("[ sh:closed true ]"), _not(is_record)])))
        return _not(_all([is_described, self._has_shape(shape_id, _HOLDERS)]))

    def _has_shape(self, shape_id: str, holders: int) -> str:
        if shape_id in RECORD_SHAPES:
            return _has("rdf:type", self._among([Kind(shape_id.lower()).rdf_class]))
        fields = self._leading_to(shape_id)
        is_anywhere = shape_id in {ANY_PART, "Labelled"} or any(not each.predicate for each in fields)
        if not holders or (is_anywhere and holders < _HOLDERS):
            return self._name("Part", _inside(_not(_HAS_PAGE)))
        by_claim: dict[tuple[str, str], list[str]] = {}
        for field in fields:
            for predicate in self._predicates(field):
                key = predicate, self._stands_in(field.shape_of, field) if field.predicate else _ANYTHING
                by_claim.setdefault(key, []).append(self._has_shape(field.shape_of, holders - 1))
        ways = [
            _all([claim, _has(f"[ sh:inversePath {predicate} ]", _any(above))])
            for (predicate, claim), above in by_claim.items()
        ]
        return self._name(shape_id, _inside(_any(ways)))

    def _stands_in(self, shape_id: str, field: Field) -> str:
        """Whether a value of the field's property is this field's, and not an earlier one's."""
        rivals = claimants(self._fields(shape_id), field.predicate)
        tests = [self._claims(field), *(_not(self._claims(each)) for each in rivals[: rivals.index(field)])]
        if shape_id in RECORD_SHAPES and field.predicate == BF.title:
            tests.append(_not(_has("[ sh:inversePath bib:hasPreferredTitle ]", _ANYTHING)))
        return _all(tests)

    def _claims(self, field: Field) -> str:
        if field.widget in {Widget.SHORTCUT, Widget.STAMP}:
            return _NOTHING
        if field.widget is Widget.HIDDEN:
            return self._among(each.id for each in field.default_links()) if field.default else _ANYTHING
        if field.sorts_by_pattern:
            return _all([_IS_THING, _fits(f"^({field.constraint_iris[0]})$")])
        if field.sorts_by_class:
            return self._among(field.choices(self._vocabulary))
        narrower = self._vocabulary.descendants
        return _all(
            _has(self._iri(predicate), self._among([iri, *(term.iri for term in narrower(iri))]))
            for predicate, iri in field.match
        )

    def _among(self, iris: Iterable[str]) -> str:
        listed = " ".join(map(self._iri, iris))
        return self._name("Terms", f"sh:in ( {listed} )") if listed else _NOTHING

    def _name(self, stem: str, said: str) -> str:
        return self.named.setdefault(said, f":is{stem}{len(self.named) + 1}")

    def _absolute(self, iri: str) -> str:
        return self._base_url + iri if iri.startswith("/vocab/") else iri

    def _iri(self, iri: str) -> str:
        return _iri(self._absolute(iri))


def _of_any_node(vocabulary: Vocabulary) -> Iterator[str]:
    dates = f"""SELECT $this (?holder AS ?value) ?path ?date WHERE {{
  ?holder ?path ?date
  FILTER (isLiteral(?date) && STRSTARTS(STR(DATATYPE(?date)), "{EDTF}"))
  FILTER (!REGEX(STR(?date), {_text(edtf.EXPRESSION)}))
}}"""
    message = _text(f"“{{?date}}” cannot be read as a date. {validation.DATE_ADVICE}")
    yield (
        ":dates a sh:NodeShape ;\n\tsh:targetNode :dates ;\n"
        f"\tsh:sparql [ sh:message {message} ; sh:select {_long_text(dates)} ] .\n"
    )
    concepts = (term.iri for term in vocabulary if SKOS.Concept in term.types)
    if classes := " , ".join(_iri(iri) for iri in concepts if not iri.startswith("/")):
        yield (
            f":classes a sh:NodeShape ;\n\tsh:message {_text(f'Its class {validation.CONCEPT_ADVICE}')} ;\n"
            f"\tsh:not [ ] ;\n\tsh:targetClass {classes} .\n"
        )


def _has(path: str, test: str, bound: str = "Min") -> str:
    """At least one value that passes the test or, with the other bound, at most one."""
    if test == _ANYTHING:
        return f"[ sh:property [ sh:path {path} ; sh:{bound.lower()}Count 1 ] ]"
    return f"[ sh:property [ sh:path {path} ; sh:qualifiedValueShape {test} ; sh:qualified{bound}Count 1 ] ]"


def _all(tests: Iterable[str]) -> str:
    return _joined("and", tests, _ANYTHING)


def _any(tests: Iterable[str]) -> str:
    return _joined("or", tests, _NOTHING)


def _joined(operator: str, tests: Iterable[str], neutral: str) -> str:
    telling = [each for each in dict.fromkeys(tests) if each != neutral] or [neutral]
    return telling[0] if len(telling) == 1 else f"[ sh:{operator} ( {' '.join(telling)} ) ]"


def _not(test: str) -> str:
    return _ANYTHING if test == _NOTHING else f"[ sh:not {test} ]"


def _inside(test: str) -> str:
    return test[2:-2] if test.startswith("[ sh:") else f"sh:node {test}"


def _fits(expression: str) -> str:
    return f"[ sh:pattern {_text(expression)} ]"


def _never(pattern: str, modifier: str = "") -> str:
    return f"[ sh:sparql [ sh:select {_text(f'SELECT $this WHERE {{ {pattern} }} {modifier}'.strip())} ] ]"


def _escaped(text: str) -> str:
    """`re.escape` escapes characters that XPath's expressions forbid to escape."""
    return re.sub(r"[\\|.?*+(){}\[\]^$]", r"\\\g<0>", text)


def _iri(iri: str) -> str:
    return ":".join(parts) if (parts := split(iri)) else f"<{iri}>"


def _text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _long_text(text: str) -> str:
    return "'''" + text.replace("\\", "\\\\").replace("'", "\\'") + "'''"
