"""Rendering a rule as pseudo-Turtle: Turtle with no subject, and with a placeholder for the value."""

import json
import re

from catalog.description import Literal
from vocab.namespaces import RDF, split

from .rules import MappingRule, Resource, RuleStatement, ValueSlot

_INDENT = "    "


def render_pseudo_turtle(rule: MappingRule, element: str = "") -> str:
    """Render a rule, with a placeholder named after the element, as in ``"P30202value"``."""
    if not rule.is_mapped:
        return "# not mapped"
    placeholder = re.split("[/#:]", element)[-1] + "value"
    lines: list[str] = []
    for alternative in rule.alternatives:
        if lines:
            sorts = " or ".join(sorted(slot.value for slot in alternative.slots))
            lines.append(f"# with {sorts or 'any'} value")
        lines.append(
            " ;\n".join(_render_statement(each, placeholder, 1) for each in alternative.statements) + " ."
        )
        named = (each.value for each in alternative.walk() if isinstance(each.value, Resource))
        lines += [
            f"<{each.iri}> {_render_resource(each, placeholder, 1)} ."
            for each in named
            if each.iri and each.statements
        ]
    return "\n".join(lines)


def _render_statement(statement: RuleStatement, placeholder: str, depth: int) -> str:
    verb = "a" if statement.predicate == RDF.type else _render_iri(statement.predicate)
    match statement.value:
        case ValueSlot.IRI:
            return f"{verb} <{placeholder}>"
        case Literal(text, language):
            return f"{verb} {json.dumps(text, ensure_ascii=False)}{language and '@' + language}"
        case Resource(iri="") as part:
            return f"{verb} [ {_render_resource(part, placeholder, depth)} ]"
        case Resource(iri=iri):
            return f"{verb} {_render_iri(iri) if verb == 'a' else f'<{iri}>'}"
        case _:
            return f'{verb} "{placeholder}"'


def _render_resource(resource: Resource, placeholder: str, depth: int) -> str:
    typed = [f"a {_render_iri(resource.rdf_class)}"] if resource.rdf_class else []
    statements = [_render_statement(each, placeholder, depth + 1) for each in resource.statements]
    return f" ;\n{_INDENT * depth}".join(typed + statements)


def _render_iri(iri: str) -> str:
    return ":".join(parts) if (parts := split(iri)) else f"<{iri}>"
