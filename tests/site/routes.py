"""Every route, with an example and who may use it. `routes.tsv` is the table."""

import csv
from pathlib import Path
from typing import NamedTuple

from django.urls import URLResolver, get_resolver, resolve


class Route(NamedTuple):
    who: str
    """The least that one must be. The `author` is the administrator who furnished the catalog."""
    how: str
    """A method, or `page` for a GET that gives a whole page."""
    path: str
    body: str = ""
    """A form, or Turtle for the API."""

    @property
    def method(self):
        return "GET" if self.how == "page" else self.how

    @property
    def name(self):
        return resolve(self.path.partition("?")[0]).view_name


def routes(things):
    with Path(__file__).with_suffix(".tsv").open() as table:
        _, *rows = csv.reader(table, delimiter="\t")
    return [Route(*(cell.format(**things) for cell in row)) for row in rows]


def route_names(patterns=None, namespace=""):
    names = set()
    for each in patterns or get_resolver().url_patterns:
        if isinstance(each, URLResolver):
            names |= route_names(each.url_patterns, f"{each.namespace}:" if each.namespace else namespace)
        else:
            names.add(f"{namespace}{each.name}")
    return names
