"""One record's verdict from the built-in validation, and from pyshacl with the exported shapes."""

from collections import Counter

import pyshacl
import rdflib
from django.conf import settings
from rdflib.namespace import SH

from catalog.description.rdf.triples import write_n_triples
from catalog.profiles import shacl
from catalog.profiles.validation import find_problems
from catalog.publish.graphs import build_record_graph
from vocab import cache


def as_graph(description):
    return rdflib.Graph().parse(data=b"".join(write_n_triples([description])), format="nt")


class Validators:
    """Each verdict is how many violations there are, and how many warnings."""

    def __init__(self, profile):
        self.profile, self.vocabulary = profile, cache.current()
        self.shapes = rdflib.Graph().parse(data=shacl.to_turtle(profile, self.vocabulary, settings.BASE_URL))

    def built_in(self, record):
        found = find_problems(record.description, record.type, self.profile, self.vocabulary)
        counts = Counter(each.is_warning for each in found)
        return counts[False], counts[True]

    def pyshacl(self, record):
        _, report, _ = pyshacl.validate(
            as_graph(build_record_graph(record, self.vocabulary)), shacl_graph=self.shapes
        )
        results = report.objects(None, SH.result)
        counts = Counter(report.value(each, SH.resultSeverity) for each in results)
        return counts[SH.Violation], counts[SH.Warning]
