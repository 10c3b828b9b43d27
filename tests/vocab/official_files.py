"""Reads the official files, sharing no code with the tables' reader."""

import csv
from collections import defaultdict
from functools import cache

from rdflib import BNode, Graph, Literal

from vocab.iri_variants import canonical

FORMATS = {".nt": "nt", ".ttl": "turtle"}


@cache
def statements(path):
    """A file's IRIs and English literals, as ``{subject: {predicate: {value}}}``."""
    found = defaultdict(lambda: defaultdict(set))
    for subject, predicate, value in Graph().parse(path, format=FORMATS.get(path.suffix, "xml")):
        if isinstance(subject, BNode) or isinstance(value, BNode):
            continue
        if not isinstance(value, Literal):
            found[canonical(str(subject))][str(predicate)].add(canonical(str(value)))
        elif (value.language or "en").startswith("en"):
            found[canonical(str(subject))][str(predicate)].add(" ".join(value.split()))
    return dict(found)


def terms_in(path, namespace):
    """What a file says of the terms in one namespace, leaving out the ontology's own header."""
    return {iri: said for iri, said in statements(path).items() if iri in namespace and iri != str(namespace)}


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
