"""Building a profile's SHACL shapes as an rdflib Graph.

Each rule is a shape of its own, which passes any node that the rule is not for. Nesting the rules
with sh:node would be shorter. But parts nest recursively, which SHACL leaves undefined, and a
warning within a part would be reported with its parent's severity.
"""

import json
import re
from collections.abc import Iterable, Iterator

from rdflib import FOAF, RDF, RDFS, SH, XSD, Graph, Literal, Namespace, URIRef

from catalog.description import Kind
from catalog.description.identifiers import INVALID_STATUSES, SCHEMES
from catalog.description.kinds import RECORD_ID_PATTERN
from catalog.profiles import validation, value_rules
from catalog.profiles.cells import NUMBER
from catalog.profiles.fields import (
    ANY_PART,
    RECORD_SHAPES,
    Constraint,
    Field,
    NodeType,
    Profile,
    Widget,
    claimants,
)
from vocab.namespaces import BF, BIB, EDTF, PREFIXES, SKOS
from vocab.terms import Vocabulary

from . import check_digits, edtf
from .conditions import (
    ANYTHING,
    IS_LITERAL,
    IS_RESOURCE,
    NOTHING,
    Blank,
    Condition,
    Property,
    RdfList,
    add_properties,
    all_of,
    any_of,
    at_least_one,
    at_most_one,
    blank,
    every_value,
    inverse_path,
    matches,
    negate,
    selects_nothing,
)

_HAS_PAGE = at_least_one(inverse_path(FOAF.primaryTopic), ANYTHING)
_NOTHING_HAS_A_PAGE = selects_nothing(f"SELECT $this WHERE {{ ?page <{FOAF.primaryTopic}> ?thing }} LIMIT 1")
_HAS_NO_STATEMENTS = blank((SH.closed, Literal(True)))
_MARC_LINE = r"^(([^0][\s\S]|0[^0])[\s\S] [\s\S]{2} \$|(00\w|[A-Z][A-Z0-9]{2}) )[\s\S]"
# How many levels of parent nodes are examined to decide which shape a part has.
_PARENT_LEVELS = 2

_Rule = tuple[str, str, Condition]
"""The end of a rule's name, its message, and the condition that it requires."""


def build_shapes(profile: Profile, vocabulary: Vocabulary, base_url: str) -> Graph:
    """Return the shapes that find the same problems in a record as `catalog.profiles.validation`."""
    return _ShapesBuilder(profile, vocabulary, base_url).build()


class _ShapesBuilder:
    def __init__(self, profile: Profile, vocabulary: Vocabulary, base_url: str) -> None:
        self._profile, self._vocabulary, self._base_url = profile, vocabulary, base_url
        self._graph = Graph(store="SimpleMemory", bind_namespaces="none")
        self._namespace = Namespace(f"{base_url}/profile.ttl#")
        self._shared: dict[Condition, URIRef] = {}
        """The names of the conditions that rules share."""

    def build(self) -> Graph:
        for prefix, namespace in {"": self._namespace, "sh": str(SH), **PREFIXES}.items():
            self._graph.bind(prefix, namespace)
        self._add_field_rules()
        self._add_date_rule()
        self._add_concept_as_class_rule()
        return self._graph

    def _add_field_rules(self) -> None:
        with_check_digits: dict[tuple[str, bool], list[tuple[str, Field]]] = {}
        for shape_id in self._profile.shapes:
            if not (targets := self._targets(shape_id)):
                continue
            for field in self._fields(shape_id):
                name = field.name if field.shape_of == shape_id else field.id.replace(".", "-")
                for rule, message, condition in self._rules(shape_id, field):
                    ways_to_pass = (self._lacks_shape(shape_id), condition)
                    self._add_rule(f"{shape_id}-{name}-{rule}", targets, field, message, ways_to_pass)
                if field.constraint is Constraint.CHECK_DIGIT:
                    key = field.predicate, field.is_warning
                    with_check_digits.setdefault(key, []).append((shape_id, field))
        for alike in with_check_digits.values():
            self._add_check_digit_rules(alike[0][1], [shape_id for shape_id, _ in alike])

    def _add_check_digit_rules(self, field: Field, shape_ids: list[str]) -> None:
        """Add one rule a scheme for all these shapes: a validator may parse its query for every number."""
        is_marked_invalid = at_least_one(URIRef(BF.status), self._is_one_of(INVALID_STATUSES))
        for class_iri, scheme in SCHEMES.items():
            is_valid = self._share(
                scheme.name, selects_nothing(check_digits.build_query(class_iri, field.predicate))
            )
            self._add_rule(
                f"{shape_ids[0]}-{field.name}-{scheme.name}",
                [(SH.targetClass, self._uri(class_iri))],
                field,
                f"This is not a valid {scheme.name}.",
                (all_of(map(self._lacks_shape, shape_ids)), is_marked_invalid, is_valid),
            )

    def _add_date_rule(self) -> None:
        """Add the rule that every EDTF literal in the data is well formed."""
        query = f"""SELECT $this (?holder AS ?value) ?path ?date WHERE {{
  ?holder ?path ?date
  FILTER (isLiteral(?date) && STRSTARTS(STR(DATATYPE(?date)), "{EDTF}"))
  FILTER (!REGEX(STR(?date), {json.dumps(edtf.EXPRESSION)}))
}}"""
        message = Literal(f"“{{?date}}” cannot be read as a date. {validation.DATE_ADVICE}")
        self._add_shape(
            "dates",
            (SH.targetNode, self._namespace["dates"]),
            (SH.sparql, blank((SH.message, message), (SH.select, Literal(query)))),
        )

    def _add_concept_as_class_rule(self) -> None:
        """Add the rule that no node has a concept as its class."""
        concepts = (term.iri for term in self._vocabulary if SKOS.Concept in term.types)
        if targets := [(SH.targetClass, URIRef(iri)) for iri in concepts if not iri.startswith("/")]:
            message = Literal(f"Its class {validation.CONCEPT_ADVICE}")
            self._add_shape("classes", (SH.message, message), *NOTHING.properties, *targets)

    def _add_rule(
        self,
        name: str,
        targets: list[Property],
        field: Field,
        message: str,
        ways_to_pass: tuple[Condition, ...],
    ) -> None:
        self._add_shape(
            name,
            *targets,
            (RDFS.label, Literal(field.label)),
            (SH.severity, SH.Warning if field.is_warning else SH.Violation),
            (SH.message, Literal(message)),
            (SH["or"], RdfList(ways_to_pass)),
        )

    def _add_shape(self, name: str, *properties: Property) -> URIRef:
        shape = self._namespace[name]
        add_properties(self._graph, shape, [(RDF.type, SH.NodeShape), *properties])
        return shape

    def _share(self, stem: str, condition: Condition) -> URIRef:
        """Return the name of a shape for this condition, adding the shape on first use."""
        if condition not in self._shared:
            own = condition.properties if isinstance(condition, Blank) else ()
            properties = own or ((SH.node, condition),)
            self._shared[condition] = self._add_shape(f"is{stem}{len(self._shared) + 1}", *properties)
        return self._shared[condition]

    def _rules(self, shape_id: str, field: Field) -> Iterator[_Rule]:
        """Yield the rules that a field sets for the nodes of a shape."""
        if not field.predicate or field.widget is Widget.SHORTCUT:
            return
        path = self._uri(field.predicate)
        if field.mandatory:
            yield (
                "missing",
                validation.missing_message(field),
                at_least_one(path, self._belongs_to(shape_id, field)),
            )
        if not field.repeatable:
            yield (
                "repeated",
                validation.repeated_message(field),
                at_most_one(path, self._belongs_to(shape_id, field)),
            )
        for rule, message, condition in self._value_rules(field):
            passes = any_of([negate(self._belongs_to(shape_id, field)), condition])
            yield rule, message, every_value(path, passes)

    def _value_rules(self, field: Field) -> Iterator[_Rule]:
        """Yield the rules that a field sets for each of its values."""
        if field.is_strict and field.takes is not NodeType.ANYTHING:
            condition = IS_LITERAL if field.takes is NodeType.TEXT else IS_RESOURCE
            yield "kind", value_rules.node_type_message(field.label, field.takes), condition
        if field.is_strict and (form := value_rules.LEXICAL_FORMS.get(field.datatype)):
            is_well_formed = matches(f"^({form.expression})$")
            yield "form", value_rules.datatype_message(field), any_of([IS_RESOURCE, is_well_formed])
        if field.binds:
            yield field.constraint, value_rules.constraint_message(field), self._meets_constraint(field)
        if field.constraint is Constraint.MARC_FIELD:
            yield "marc", value_rules.MARC_ADVICE, any_of([IS_RESOURCE, matches(_MARC_LINE)])

    def _meets_constraint(self, field: Field) -> Condition:
        arguments = field.constraint_iris
        alternatives = "|".join(_escape(self._absolute(each)) for each in arguments)
        condition: Condition
        match field.constraint:
            case Constraint.LANGUAGE_TAG:
                return blank((SH.languageIn, RdfList(tuple(map(Literal, arguments)))))
            case Constraint.PICKLIST:
                # Unlike sh:in, this accepts the text with any language tag.
                condition = matches(f"^({alternatives})$")
            case Constraint.IRI_STEM:
                condition = all_of([IS_RESOURCE, matches(f"^({alternatives})")])
            case Constraint.PATTERN:
                condition = matches(arguments[0])
            case Constraint.MIN_LENGTH | Constraint.MAX_LENGTH:
                condition = blank((SH[field.constraint.value], Literal(int(arguments[0]))))
            case _:
                # sh:minInclusive would refuse a number that is written as plain text.
                sign = "<" if field.constraint is Constraint.MIN_INCLUSIVE else ">"
                beyond = f'<{XSD.decimal}>(STR($this)) {sign} <{XSD.decimal}>("{arguments[0]}")'
                is_within = selects_nothing(f"SELECT $this WHERE {{ FILTER ({beyond}) }}")
                condition = all_of([matches(f"^{NUMBER}$"), is_within])
        is_part = matches(rf"^{_escape(self._base_url)}/\w+/{RECORD_ID_PATTERN}#([^i]|i[^t]|it.)")
        return all_of([condition, any_of([IS_LITERAL, negate(is_part)])])

    def _fields(self, shape_id: str) -> tuple[Field, ...]:
        if shape_id in RECORD_SHAPES or shape_id == ANY_PART:
            return self._profile.shape(shape_id).fields
        return self._profile.part_fields(shape_id)

    def _fields_with_value_shape(self, shape_id: str) -> list[Field]:
        return [
            each for each in self._profile if each.shape_id == shape_id and each.widget is not Widget.SHORTCUT
        ]

    def _predicates(self, field: Field) -> list[URIRef]:
        return list(map(self._uri, [field.predicate] if field.predicate else field.choices(self._vocabulary)))

    def _targets(self, shape_id: str) -> list[Property]:
        if shape_id in RECORD_SHAPES:
            return [(SH.targetClass, self._uri(Kind(shape_id.lower()).rdf_class))]
        fields = self._fields_with_value_shape(shape_id)
        predicates = dict.fromkeys(each for field in fields for each in self._predicates(field))
        return [(SH.targetObjectsOf, each) for each in predicates]

    def _lacks_shape(self, shape_id: str) -> Condition:
        """Return the condition that a targeted node does not have this shape, so its rules do not apply."""
        if shape_id in RECORD_SHAPES:
            # A record also mentions other Works and Agents. Where nothing has a page, each is a record.
            return negate(self._share("Record", any_of([_HAS_PAGE, _NOTHING_HAS_A_PAGE])))
        is_record = matches(rf"^{_escape(self._base_url)}/\w+/{RECORD_ID_PATTERN}#it$")
        is_described = self._share("Described", all_of([negate(_HAS_NO_STATEMENTS), negate(is_record)]))
        return negate(all_of([is_described, self._has_shape(shape_id, _PARENT_LEVELS)]))

    def _has_shape(self, shape_id: str, levels: int) -> Condition:
        """Return the condition that a node has this shape, judged from so many levels of its parents."""
        if shape_id in RECORD_SHAPES:
            return at_least_one(RDF.type, self._is_one_of([Kind(shape_id.lower()).rdf_class]))
        fields = self._fields_with_value_shape(shape_id)
        is_anywhere = shape_id in {ANY_PART, "Labelled"} or any(not each.predicate for each in fields)
        if not levels or (is_anywhere and levels < _PARENT_LEVELS):
            return self._share("Part", negate(_HAS_PAGE))
        by_claim: dict[tuple[URIRef, Condition], list[Condition]] = {}
        for field in fields:
            for predicate in self._predicates(field):
                key = predicate, self._belongs_to(field.shape_of, field) if field.predicate else ANYTHING
                by_claim.setdefault(key, []).append(self._has_shape(field.shape_of, levels - 1))
        ways = [
            all_of([claim, at_least_one(inverse_path(predicate), any_of(parents))])
            for (predicate, claim), parents in by_claim.items()
        ]
        return self._share(shape_id, any_of(ways))

    def _belongs_to(self, shape_id: str, field: Field) -> Condition:
        """Return the condition that a value of the field's property is its own, not an earlier field's."""
        candidates = claimants(self._fields(shape_id), field.predicate)
        earlier = candidates[: candidates.index(field)]
        conditions = [self._is_claimed_by(field), *(negate(self._is_claimed_by(each)) for each in earlier)]
        if shape_id in RECORD_SHAPES and field.predicate == BF.title:
            conditions.append(negate(at_least_one(inverse_path(URIRef(BIB.hasPreferredTitle)), ANYTHING)))
        return all_of(conditions)

    def _is_claimed_by(self, field: Field) -> Condition:
        """Return `Field.claims` as a condition on the value."""
        if field.widget in {Widget.SHORTCUT, Widget.STAMP}:
            return NOTHING
        if field.widget is Widget.HIDDEN:
            return self._is_one_of(each.id for each in field.default_links()) if field.default else ANYTHING
        if field.sorts_by_pattern:
            return all_of([IS_RESOURCE, matches(f"^({field.constraint_iris[0]})$")])
        if field.sorts_by_class:
            return self._is_one_of(field.choices(self._vocabulary))
        narrower = self._vocabulary.descendants
        return all_of(
            at_least_one(self._uri(predicate), self._is_one_of([iri, *(term.iri for term in narrower(iri))]))
            for predicate, iri in field.match
        )

    def _is_one_of(self, iris: Iterable[str]) -> Condition:
        terms = tuple(map(self._uri, iris))
        return self._share("Terms", blank((SH["in"], RdfList(terms)))) if terms else NOTHING

    def _absolute(self, iri: str) -> str:
        return self._base_url + iri if iri.startswith("/vocab/") else iri

    def _uri(self, iri: str) -> URIRef:
        return URIRef(self._absolute(iri))


def _escape(text: str) -> str:
    """Escape text for a regular expression. `re.escape` also escapes characters that XPath forbids to."""
    return re.sub(r"[\\|.?*+(){}\[\]^$]", r"\\\g<0>", text)
