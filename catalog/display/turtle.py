"""Descriptions as lines of Turtle, to be shown on a page."""

import re
from collections.abc import Iterable

from catalog.description import Description
from catalog.description.iris import IriResolver
from catalog.description.rdf.layout import Layout
from catalog.description.rdf.pretty_turtle import write_pretty_turtle

TurtleLines = list[list[str]]
"""Lines split at their quotation marks, so that right-to-left text cannot disturb its neighbours."""


def build_turtle_lines(descriptions: Iterable[Description], base_iri: str) -> TurtleLines:
    """Serialise descriptions as a whole document, with its prefixes. `base_iri` ends in a slash."""
    layouts = [Layout(each, number) for number, each in enumerate(descriptions, start=1)]
    prefixes = sorted({pair for layout in layouts for pair in layout.prefixes().items()})
    body = [
        line for each in layouts for line in write_pretty_turtle(each, lambda iri: iri.removeprefix(base_iri))
    ]
    used = set(re.findall(r"([\w-]+):", "\n".join(body)))
    head = (f"@prefix {prefix}: <{base}> ." for prefix, base in prefixes if prefix in used)
    return _split_at_quotes([f"@base <{base_iri}> .", *head, *body])


def build_statement_lines(description: Description, site: IriResolver) -> TurtleLines:
    """Serialise only the statements, with IRIs relative to their record's page."""
    return _split_at_quotes(write_pretty_turtle(Layout(description, 1), site.relative)[1:])


def _split_at_quotes(lines: list[str]) -> TurtleLines:
    return [re.split(r'(?<!\\)(")', line) for line in lines]
