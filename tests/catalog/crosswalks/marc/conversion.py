"""Builds MARC records from lines of text, and converts them to bibliotek-o and back."""

from catalog.crosswalks.marc import from_marc, to_marc
from catalog.crosswalks.marc.notation import format_field, parse_field
from catalog.crosswalks.marc.record import MarcRecord
from catalog.description.graph import Literal
from tests.catalog.crosswalks.graphs import (
    as_bibframe,
    as_bibliotek_o,
    parse_turtle,
    read_description,
    to_n_triples,
)
from vocab.builtin import builtin
from vocab.namespaces import BF

BOOK = "00000nam a2200000 i 4500"
TITLE = "245 00 $a Tides."


def marc(*lines, leader=BOOK):
    return MarcRecord(leader, [parse_field(line) for line in lines])


def imported(*lines, leader=BOOK):
    """Return the record as a bibliotek-o description whose root is the Work."""
    return as_bibliotek_o(from_marc(marc(*lines, leader=leader), builtin()).description)


def instance_in(description):
    return next(node for node in description.walk() if BF.instanceOf in node.statements)


def exported(description):
    """Convert a description to MARC, after serialising and parsing it as a file would be."""
    return to_marc(instance_in(as_bibframe(read_description(to_n_triples(description)))), builtin())


def lines_of(result, *tags):
    return [format_field(field) for field in result.record.fields if not tags or field.tag.startswith(tags)]


def round_trip(*lines, leader=BOOK):
    return lines_of(exported(imported(*lines, leader=leader)))


def made_here(work="", instance="", more=""):
    """Convert a Work and Instance given in Turtle, and so not imported from MARC, to MARC."""
    turtle = f"""
        <urn:w> a bf:Work ; {work} .
        <urn:i> a bf:Instance ; bf:instanceOf <urn:w> ; {instance} .
        {more}"""
    return exported(parse_turtle(turtle))


def edit(description, old, new):
    """Replace some words wherever the form would show them."""
    changed = 0
    for node in description.walk():
        for predicate, values in node.statements.items():
            for place, value in enumerate(values):
                is_shown = not predicate.endswith(("elementValue", "authoritativeLabel", "fieldLayout"))
                if isinstance(value, Literal) and old in value.text and is_shown:
                    values[place] = Literal(value.text.replace(old, new), value.language, value.datatype)
                    changed += 1
    assert changed, f"Nothing says “{old}”."
    return description
