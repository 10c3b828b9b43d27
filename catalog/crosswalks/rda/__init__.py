"""Converting RDA/RDF to BIBFRAME, under a mapping that is written in the Kiegel syntax.

A `mapping` is made of rows, from `builtin` or from a library's `sheets`, whose text `kiegel` parses into
`rules`. `to_bibframe` finds each subject's entity and each statement's rule, and `interpreter` applies one
rule to one value.
"""

from .kiegel import RuleError, parse_rule
from .mapping import MappingEntry, MappingProblem, MappingRow, RdaMapping
from .rule_display import render_pseudo_turtle
from .rules import MappingRule
from .sheets import load_sheet_files, read_sheets
from .to_bibframe import RdaConversionResult, from_rda

__all__ = [
    "MappingEntry",
    "MappingProblem",
    "MappingRow",
    "MappingRule",
    "RdaConversionResult",
    "RdaMapping",
    "RuleError",
    "from_rda",
    "load_sheet_files",
    "parse_rule",
    "read_sheets",
    "render_pseudo_turtle",
]
