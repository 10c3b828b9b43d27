"""Converting RDA/RDF to BIBFRAME, under a mapping that is written in the Kiegel syntax.

A `mapping` is made of rows, from `builtin` or from a library's `sheets`, whose text `kiegel` parses into
`rules`. `to_bibframe` finds each subject's entity and each statement's rule, and `interpreter` applies one
rule to one value.
"""

from .kiegel import RuleError, parse
from .mapping import Entry, Fault, Mapping, Row
from .rule_display import pseudo_turtle
from .rules import Rule
from .sheets import read_sheets, sheets_at
from .to_bibframe import Converted, from_rda

__all__ = [
    "Converted",
    "Entry",
    "Fault",
    "Mapping",
    "Row",
    "Rule",
    "RuleError",
    "from_rda",
    "parse",
    "pseudo_turtle",
    "read_sheets",
    "sheets_at",
]
