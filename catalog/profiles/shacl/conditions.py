"""Anonymous SHACL shapes as immutable values, which are combined and compared before they join a graph."""

from collections.abc import Iterable
from dataclasses import dataclass

from rdflib import RDF, SH, BNode, Graph, Literal, URIRef
from rdflib.collection import Collection
from rdflib.term import Node


@dataclass(frozen=True, slots=True)
class Blank:
    """A blank node's properties. It becomes a new node wherever it is used, as ``[ ]`` does in Turtle."""

    properties: tuple["Property", ...]


@dataclass(frozen=True, slots=True)
class RdfList:
    items: tuple["RdfValue", ...]


RdfValue = URIRef | Literal | Blank | RdfList
Property = tuple[URIRef, RdfValue]
Condition = URIRef | Blank
"""A shape that a node conforms to or not: a named one, or an anonymous one."""


def blank(*properties: Property) -> Blank:
    return Blank(properties)


ANYTHING = blank()
NOTHING = blank((SH["not"], ANYTHING))
IS_LITERAL = blank((SH.nodeKind, SH.Literal))
IS_RESOURCE = blank((SH.nodeKind, SH.BlankNodeOrIRI))


def all_of(conditions: Iterable[Condition]) -> Condition:
    return _combine(SH["and"], conditions, neutral=ANYTHING)


def any_of(conditions: Iterable[Condition]) -> Condition:
    return _combine(SH["or"], conditions, neutral=NOTHING)


def negate(condition: Condition) -> Blank:
    return ANYTHING if condition == NOTHING else blank((SH["not"], condition))


def matches(expression: str) -> Blank:
    """Return the condition that a node's text or IRI matches a regular expression."""
    return blank((SH.pattern, Literal(expression)))


def selects_nothing(query: str) -> Blank:
    """Return the condition that a SPARQL query has no results."""
    return blank((SH.sparql, blank((SH.select, Literal(query)))))


def inverse_path(predicate: URIRef) -> Blank:
    return blank((SH.inversePath, predicate))


def at_least_one(path: URIRef | Blank, condition: Condition) -> Blank:
    """Return the condition that some value of the path meets `condition`."""
    return _count_one(path, condition, SH.minCount, SH.qualifiedMinCount)


def at_most_one(path: URIRef | Blank, condition: Condition) -> Blank:
    """Return the condition that no two values of the path meet `condition`."""
    return _count_one(path, condition, SH.maxCount, SH.qualifiedMaxCount)


def every_value(path: URIRef, condition: Condition) -> Blank:
    """Return the condition that each value of the path meets `condition`."""
    return blank((SH.property, blank((SH.path, path), (SH.node, condition))))


def add_properties(graph: Graph, subject: Node, properties: Iterable[Property]) -> None:
    """Add statements about `subject`, with the blank nodes and lists that they contain."""
    for predicate, value in properties:
        graph.add((subject, predicate, _add_value(graph, value)))


def _add_value(graph: Graph, value: RdfValue) -> Node:
    match value:
        case Blank(properties):
            add_properties(graph, node := BNode(), properties)
            return node
        case RdfList(()):
            return RDF.nil
        case RdfList(items):
            return Collection(graph, BNode(), [_add_value(graph, each) for each in items]).uri
        case _:
            return value


def _combine(operator: URIRef, conditions: Iterable[Condition], neutral: Blank) -> Condition:
    operands = tuple(each for each in dict.fromkeys(conditions) if each != neutral) or (neutral,)
    return operands[0] if len(operands) == 1 else blank((operator, RdfList(operands)))


def _count_one(path: URIRef | Blank, condition: Condition, bound: URIRef, qualified_bound: URIRef) -> Blank:
    if condition == ANYTHING:
        return blank((SH.property, blank((SH.path, path), (bound, Literal(1)))))
    counted = blank((SH.path, path), (SH.qualifiedValueShape, condition), (qualified_bound, Literal(1)))
    return blank((SH.property, counted))
