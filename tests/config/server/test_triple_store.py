import shutil
import threading

import httpx
import psutil
import rdflib
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from config.data_folder import DataFolder
from config.server import triple_store
from tests.waits import eventually
from vocab.namespaces import BF, BIB, FOAF, RDF

NUMBERS = " ".join(map(str, range(100)))
# It reads no statement, and Oxigraph looks at the clock only when it does.
ENDLESS = (
    "SELECT (COUNT(*) AS ?n) { " + " ".join(f"VALUES ?{name} {{ {NUMBERS} }}" for name in "abcdef") + " }"
)


def stores_in(home):
    found = psutil.process_iter(["name", "cmdline"])
    location = f"--location={home}/sparql/data"
    return [
        each for each in found if each.info["name"] == "oxigraph" and location in (each.info["cmdline"] or ())
    ]


def test_rdflib_queries_a_served_site_whose_store_is_kept_in_step_stopped_and_ended(installation):
    server = installation.serve("--demo", PRESSMARK_SPARQL_SECONDS="1")

    def get(query):
        return httpx.get(f"{server.url}/sparql", params={"query": query}, trust_env=False, timeout=60)

    def finds(pattern):
        response = get(f"ASK {{ {pattern} }}")
        return response.is_success and response.json()["boolean"]

    eventually(lambda: finds(f"?s a <{BF.Work}>"))
    remote = rdflib.Graph(SPARQLStore(f"{server.url}/sparql"))
    [(disc, work), *_] = remote.query(f"SELECT ?i ?w {{ ?w <{BF.hasInstance}> ?i . ?i a <{BIB.VideoDisc}> }}")
    assert (disc, rdflib.URIRef(BF.instanceOf), work) in rdflib.Graph().parse(disc)
    assert (disc, None, work) in rdflib.Graph(remote.store, identifier=rdflib.graph.DATASET_DEFAULT_GRAPH_ID)
    one_record = rdflib.Graph(SPARQLStore(f"{server.url}/sparql"), identifier=work.defrag())
    assert list(one_record.subjects(rdflib.URIRef(RDF.type), rdflib.URIRef(BF.Work))) == [work]

    [first] = stores_in(installation.home)
    assert get(ENDLESS).status_code == 504
    eventually(lambda: not first.is_running())

    (installation.folder / "new.ttl").write_text(
        f'<urn:x:new> a <{FOAF.Person}> ; <{FOAF.name}> "Newcomer" .'
    )
    assert installation.run("import", "new.ttl").returncode == 0
    eventually(lambda: finds('?s ?p "Newcomer"'))

    server.kill_every_process()
    eventually(lambda: not stores_in(installation.home))


def test_a_store_that_dies_or_loses_its_folder_is_started_again_and_ends_with_its_keeper(settings, tmp_path):
    settings.HOME = DataFolder(tmp_path)
    folder = settings.HOME.sparql

    def replaced(harm):
        address = eventually(folder.address)
        [store] = stores_in(tmp_path)
        harm(store)
        eventually(lambda: folder.address() not in {"", address})
        return not store.is_running()

    # The second stands by, as a second `serve` on the same data folder would.
    with triple_store.supervise(), triple_store.supervise():
        assert replaced(psutil.Process.kill)
        assert replaced(lambda store: shutil.rmtree(folder.data))
        [store] = stores_in(tmp_path)
        settings.SPARQL_MEMORY_BYTES = 1
        eventually(lambda: not store.is_running())
    assert (stores_in(tmp_path), folder.address()) == ([], "")


def test_no_store_is_started_when_sparql_is_off_or_left_to_another(settings, tmp_path):
    settings.HOME = DataFolder(tmp_path)
    for settings.SPARQL_ENABLED, settings.SPARQL_URL in ((False, ""), (True, "http://127.0.0.1/sparql")):
        before = set(threading.enumerate())
        with triple_store.supervise():
            assert set(threading.enumerate()) <= before
