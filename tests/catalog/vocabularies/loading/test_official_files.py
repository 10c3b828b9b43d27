"""Every official file, against counts made without the loader."""

import csv
import re
from dataclasses import replace
from fnmatch import fnmatch
from functools import partial
from xml.etree import ElementTree

from catalog.vocabularies.loading.loader import try_load
from catalog.vocabularies.loading.sources import from_path
from tests.vocab.official_files import statements
from vocab import cache
from vocab.models import CacheState
from vocab.namespaces import OWL, RDF, SKOS

NOT_VOCABULARIES = ("rda/maps/*", "bibliotek-o/*.csv", "lc/codeMaps.xml", "web-annotation/anno.jsonld")


def count_in(path):
    if path.suffix in {".csv", ".tsv"}:
        with path.open(encoding="utf-8-sig", newline="") as file:
            return len(list(csv.DictReader(file, delimiter="," if path.suffix == ".csv" else "\t")))
    if path.suffix == ".xml":
        return len({code.text for code in ElementTree.parse(path).iterfind(".//{*}code")})
    typed = set(types_in(path))
    headers = {iri for iri, class_iri in typed if class_iri in {OWL.Ontology, SKOS.ConceptScheme}}
    return len({iri for iri, _ in typed if "/RegStatus/" not in iri} - headers)


def types_in(path):
    # rdflib is slow on these, and refuses the relative IRI in one of the Library of Congress's.
    if path.suffix == ".nt":
        return re.findall(rf"^<(\S+)> <{RDF.type}> <(\S+)>", path.read_text(encoding="utf-8"), re.MULTILINE)
    return [(iri, each) for iri, said in statements(path).items() for each in said.get(RDF.type, ())]


def test_the_official_files_load_whole_and_only_once(official, vocabulary, term_cache):
    def load_all():
        return {path: try_load(path.name, partial(from_path, path), lambda iris: set()) for path in paths}

    paths = sorted(path for path in official.rglob("*") if path.is_file())
    others = {p for p in paths if any(fnmatch(p.relative_to(official), each) for each in NOT_VOCABULARIES)}
    counts = {path: outcome.report.count for path, outcome in load_all().items() if outcome.report}
    assert counts == {path: count_in(path) for path in paths if path not in others}

    gained = {"definition": "", "labels": (), "schemes": (), "equivalents": ()}
    loaded = cache.current()
    assert [t.iri for t in vocabulary if replace(loaded.get(t.iri), **gained) != replace(t, **gained)] == []

    generation = CacheState.objects.get().generation
    load_all()
    assert CacheState.objects.get().generation == generation
