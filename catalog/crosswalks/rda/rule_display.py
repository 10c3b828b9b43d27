"""A rule as pseudo-Turtle: Turtle without its subject, and with a stand-in for the value."""

import json
import re

from catalog.description import Literal
from vocab.namespaces import RDF, split

from .rules import Resource, Rule, Slot, Statement

_INDENT = "    "


def pseudo_turtle(rule: Rule, element: str = "") -> str:
    """The stand-in is named after the element, as in ``"P30202value"``."""
    if not rule.is_mapped:
        return "# not mapped"
    stand_in = re.split("[/#:]", element)[-1] + "value"
    lines: list[str] = []
    for alternative in rule.alternatives:
        if lines:
            sorts = " or ".join(sorted(slot.value for slot in alternative.slots))
            lines.append(f"# with {sorts or 'any'} value")
        lines.append(" ;\n".join(_statement(each, stand_in, 1) for each in alternative.statements) + " .")
        named = (each.value for each in alternative.below() if isinstance(each.value, Resource))
        lines += [
            f"<{each.iri}> {_said(each, stand_in, 1)} ." for each in named if each.iri and each.statements
        ]
    return "\n".join(lines)


def _statement(statement: Statement, stand_in: str, depth: int) -> str:
    verb = "a" if statement.predicate == RDF.type else _name(statement.predicate)
    match statement.value:
        case Slot.IRI:
            return f"{verb} <{stand_in}>"
        case Literal(text, language):
            return f"{verb} {json.dumps(text, ensure_ascii=False)}{language and '@' + language}"
        case Resource(iri="") as part:
            return f"{verb} [ {_said(part, stand_in, depth)} ]"
        case Resource(iri=iri):
            return f"{verb} {_name(iri) if verb == 'a' else f'<{iri}>'}"
        case _:
            return f'{verb} "{stand_in}"'


def _said(resource: Resource, stand_in: str, depth: int) -> str:
    typed = [f"a {_name(resource.rdf_class)}"] if resource.rdf_class else []
    said = [_statement(each, stand_in, depth + 1) for each in resource.statements]
    return f" ;\n{_INDENT * depth}".join(typed + said)


def _name(iri: str) -> str:
    return ":".join(parts) if (parts := split(iri)) else f"<{iri}>"
