import uuid

import psycopg
import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from catalog import store as records
from catalog.api.sparql import sync, updates
from catalog.api.sparql.client import TripleStore, TripleStoreError
from catalog.api.sparql.sync_position import SyncState, get_status
from catalog.models import Changeset, Record, SavedDraft
from catalog.models.changes import LoggedChange
from catalog.store import merges, undo
from tests.catalog.records import graph, load, reloaded, title
from vocab import cache

from .triple_store import catch_up, column, run_update

pytestmark = pytest.mark.usefixtures("store")

NAMES = "?agent foaf:name ?x"
THOREAU = "Thoreau, Henry David"


def everything():
    return column("?s ?x ?o"), column("GRAPH ?x { ?s ?p ?o }")


def test_the_store_says_of_a_record_what_its_url_says(book, client, settings):
    catch_up()
    for record in book.values():
        served = graph(client.get(f"{record.get_absolute_url()}.ttl").content)
        iri = settings.BASE_URL + record.iri
        said = [str(o) for s, p, o in served if str(s) == iri and str(o).startswith("http")]
        if record != book["thoreau"]:
            assert said
        assert column(f"<{iri}> ?p ?x FILTER isIRI(?x)") == sorted(said)
    assert column("?work bf:hasInstance/bf:hasItem ?x . ?x bf:itemOf/bf:instanceOf ?work") == [
        settings.BASE_URL + book["item"].iri
    ]


def test_a_deletion_takes_the_link_down_with_it_and_undoing_brings_both_back(book, cataloguer):
    catch_up()
    before = everything()
    records.delete(book["instance"], 1, by=cataloguer)
    catch_up()
    assert column("?x bf:hasInstance|bf:instanceOf|bf:hasItem|bf:identifiedBy ?y") == []
    assert column("?title a bf:Title ; rdf:value ?x") == ["Walden"]

    deletion = Changeset.objects.filter(pk=Changeset.objects.latest("pk").pk)
    undo.undo(deletion, by=cataloguer, reason="A slip")
    catch_up()
    assert everything() == before


def test_a_merge_is_followed_and_so_is_taking_it_back(book, cataloguer):
    other = load(':other a foaf:Person ; foaf:name "Thoreau, H. D." .')["other"]
    catch_up()
    made = merges.merge(reloaded(book["thoreau"]), other, (1, 1), by=cataloguer)
    catch_up()
    assert column("?x a foaf:Person") == column("?activity bib:hasAgent ?x")
    assert other.id in column("?x a foaf:Person")[0]

    merges.unmerge(made, by=cataloguer)
    catch_up()
    assert column("?activity bib:hasAgent/foaf:name ?x") == [THOREAU]


def test_what_two_records_say_is_one_row_until_neither_says_it(cataloguer):
    works = load(
        f":a a bf:Work ; {title('A')} ; dcterms:subject <http://id.worldcat.org/fast/1> ."
        f":b a bf:Work ; {title('B')} ; dcterms:subject <http://id.worldcat.org/fast/1> ."
        '<http://id.worldcat.org/fast/1> rdfs:label "Ponds" .'
    )
    catch_up()
    label = "<http://id.worldcat.org/fast/1> rdfs:label ?x"
    assert (column(label), column(f"GRAPH ?g {{ {label} }}")) == (["Ponds"], ["Ponds", "Ponds"])
    for name, left in (("a", ["Ponds"]), ("b", [])):
        records.delete(works[name], 1, by=cataloguer)
        catch_up()
        assert column(label) == left


def test_a_batch_that_is_sent_twice_doubles_nothing(book):
    catch_up()
    before = everything()
    TripleStore.current().update(
        *updates.build_replace_operations(updates.build_record_graphs([*book.values()], cache.current()))
    )
    assert everything() == before


def test_drafts_and_accounts_stay_out(book, cataloguer):
    SavedDraft.objects.create(id=uuid.uuid4(), owner=cataloguer, label="Unready", content={"a": "Unready"})
    catch_up()
    text = " ".join(column("{ ?s ?p ?x } UNION { GRAPH ?g { ?s ?p ?x } }"))
    assert "Walden" in text
    assert "Unready" not in text
    assert cataloguer.username not in text


def test_it_catches_up_after_the_store_was_down(book, settings, mock):
    working = settings.SPARQL_URL
    settings.SPARQL_URL = mock.url
    with pytest.raises(TripleStoreError):
        catch_up()
    assert get_status().state is SyncState.DOWN
    settings.SPARQL_URL = working
    assert get_status().state is SyncState.BUILDING
    catch_up()
    assert (get_status().state, get_status().behind, column(NAMES)) == (SyncState.READY, 0, [THOREAU])
    assert catch_up() == []


def test_a_store_emptied_even_in_the_middle_of_a_batch_is_filled_again(book, monkeypatch):
    catch_up()
    load(':other a foaf:Person ; foaf:name "Emerson" .')

    def emptying(*arguments):
        monkeypatch.setattr(sync, "build_record_graphs", updates.build_record_graphs)
        run_update("DROP ALL")
        return updates.build_record_graphs(*arguments)

    monkeypatch.setattr(sync, "build_record_graphs", emptying)
    catch_up()
    assert column(NAMES) == ["Emerson", THOREAU]


def test_a_restored_database_is_noticed_though_its_log_has_grown_as_long(book):
    with connection.cursor() as cursor:
        catch_up()
        cursor.execute("SAVEPOINT backup")
        load(':lost a foaf:Person ; foaf:name "Lost" .')
        catch_up()
        end = LoggedChange.objects.last_position()
        cursor.execute("ROLLBACK TO SAVEPOINT backup")
    load(':later a foaf:Person ; foaf:name "Later" .')
    catch_up()
    assert LoggedChange.objects.last_position() == end
    assert column(NAMES) == ["Later", THOREAU]


def test_a_new_base_url_renames_everything_and_spares_what_others_put_in_the_store(book, settings):
    run_update("INSERT DATA { <urn:x:a> <urn:x:b> 1 GRAPH <urn:x:theirs> { <urn:x:a> <urn:x:b> 2 } }")
    catch_up()
    settings.BASE_URL = "https://catalog.example.org"
    catch_up()
    assert column("?x a bf:Work") == [settings.BASE_URL + book["work"].iri]
    assert column("{ ?s <urn:x:b> ?x } UNION { GRAPH ?g { ?s <urn:x:b> ?x } }") == ["1", "2"]


def test_only_one_process_follows_at_a_time(book):
    with psycopg.connect(**connection.get_connection_params(), autocommit=True) as other:
        lock = "(hashtext('pressmark.sparql'), hashtext('named'))"
        other.execute(f"SELECT pg_advisory_lock{lock}")
        assert catch_up() == []
        other.execute(f"SELECT pg_advisory_unlock{lock}")
    catch_up()
    assert column(NAMES) == [THOREAU]


def test_a_record_that_the_store_rejects_holds_up_no_other(book, monkeypatch, caplog):
    unreadable = updates.NamedGraph("<urn:x:bad>", "not N-Triples")
    monkeypatch.setattr(
        sync, "build_record_graphs", lambda *given: [unreadable, *updates.build_record_graphs(*given)]
    )
    catch_up()
    assert (column(NAMES), get_status().state) == ([THOREAU], SyncState.READY)
    assert "would not take <urn:x:bad>" in caplog.text


def test_the_command_rebuilds_a_store_that_lost_something(book, capsys, settings):
    catch_up()
    before = everything()
    run_update("CLEAR DEFAULT")
    call_command("sparql", "rebuild")
    call_command("sparql", "status")
    assert (everything(), Record.objects.count()) == (before, 4)
    assert capsys.readouterr().out == "The triple store is up to date.\n"

    settings.SPARQL_ENABLED = False
    with pytest.raises(CommandError, match="is off"):
        call_command("sparql", "rebuild")
