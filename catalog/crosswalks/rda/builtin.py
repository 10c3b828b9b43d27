"""Pressmark's built-in RDA mapping, from ``tables/``. An element with no row inherits its parent's rule."""

import csv
from collections.abc import Iterator
from functools import cache
from importlib.resources import files

from vocab.namespaces import RELATORS, Namespace, expand

from .mapping import MappingRow, RdaMapping

SOURCE = "Pressmark’s table"
# The University of Washington's elements for what RDA leaves out, such as class numbers and barcodes.
UW_EXTENSION = Namespace("https://doi.org/10.6069/uwlib.55.d.4#")

_TABLES = files("catalog.crosswalks.rda") / "tables"
_CONTRIBUTION = (
    "contribution >> Contribution > role=<{relator}> > agent*"
    " or contribution >> Contribution > role=<{relator}> > agent >> Agent > rdfs:label"
)


@cache
def builtin_mapping() -> RdaMapping:
    return RdaMapping.of(builtin_rows())


def builtin_rows() -> Iterator[MappingRow]:
    """Yield a row for each element in ``rules.tsv`` and ``roles.tsv``."""
    for line in _read_table("rules"):
        yield from _build_rows(line["elements"], line["rule"])
    for line in _read_table("roles"):
        yield from _build_rows(line["elements"], _CONTRIBUTION.format(relator=RELATORS[line["relator"]]))


def _read_table(name: str) -> Iterator[dict[str, str]]:
    with (_TABLES / f"{name}.tsv").open(encoding="utf-8") as file:
        yield from csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)


def _build_rows(names: str, rule: str) -> Iterator[MappingRow]:
    return (
        MappingRow(expand(name.replace("uw:", str(UW_EXTENSION))), rule, SOURCE) for name in names.split()
    )
