from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from catalog import store
from catalog.description import SUBJECT, Description, Kind, Literal, Node, describe
from catalog.description.kinds import mint_id
from catalog.models import Changeset, Link, Record, SearchEntry
from tests.catalog.records import reloaded
from vocab.namespaces import BF, BIB, DCTERMS, FOAF, OA, RDF, XSD


def change(record, predicate=BF.awards, value=None):
    description = record.fresh_description()
    description.root.add(predicate, value or Literal("A prize"))
    return store.Change(record.id, record.type, description, record.revision)


def note(text):
    return Node().add(OA.hasBody, describe(OA.TextualBody).add(RDF.value, Literal(text)))


def test_one_save_is_one_changeset_with_a_revision_for_each_record(cataloguer, book):
    store.save([change(book["work"]), change(book["item"])], by=cataloguer, reason="Prizes")
    changeset = Changeset.objects.latest("pk")
    assert (changeset.user, changeset.reason, changeset.revisions.count()) == (cataloguer, "Prizes", 2)
    first, second = book["work"].revisions.order_by("number")
    assert (first.document, second.document) == (book["work"].document, reloaded(book["work"]).document)
    assert first.document != second.document


def test_one_stale_record_stops_the_whole_save(cataloguer, book):
    store.save([change(book["item"])], by=cataloguer)
    with pytest.raises(store.StaleError):
        store.save([change(book["work"]), change(book["item"])], by=cataloguer)
    assert reloaded(book["work"]).revision == 1


def test_only_the_owning_team_or_an_administrator_writes(outsider, reader, administrator, other_team, book):
    reader.teams.add(book["work"].team)
    for user in (outsider, reader):
        with pytest.raises(store.NotAllowedError):
            store.save([change(book["work"])], by=user)
    administrator.teams.set([other_team])
    assert store.save([change(book["work"])], by=administrator)[0].revision == 2


def test_a_new_record_needs_one_of_the_savers_teams(cataloguer, other_team):
    with pytest.raises(store.NotAllowedError):
        store.save(
            [store.Change(mint_id(), Kind.WORK, Description(Node(SUBJECT)))], by=cataloguer, team=other_team
        )


@pytest.mark.parametrize(
    "value", [Node("not an iri"), Literal("x", "not a tag"), Literal("x", datatype="plain")]
)
def test_what_could_not_be_written_as_rdf_is_refused(cataloguer, book, value):
    with pytest.raises(store.MalformedError):
        store.save([change(book["work"], value=value)], by=cataloguer)


def test_nothing_is_added_below_a_deleted_record(cataloguer, team, book):
    store.delete(book["instance"], 1, by=cataloguer)
    item = Description(Node(SUBJECT).add(BF.itemOf, Node(book["instance"].iri)))
    with pytest.raises(store.StaleError, match="was deleted"):
        store.save([store.Change(mint_id(), Kind.ITEM, item)], by=cataloguer, team=team)


def test_deleting_leaves_a_tombstone_and_spares_another_teams_copy(cataloguer, other_team, book):
    Record.objects.filter(pk=book["item"].pk).update(team=other_team)
    with pytest.raises(store.NotAllowedError, match="Special collections"):
        store.delete(book["work"], 1, by=cataloguer)
    Record.objects.filter(pk=book["item"].pk).update(team=book["work"].team)
    store.delete(book["work"], 1, by=cataloguer)
    assert list(Record.objects.live()) == [book["thoreau"]]
    assert reloaded(book["work"]).document == book["work"].document


def test_an_annotations_stamps_cannot_be_set_by_hand(cataloguer, team, book):
    forged = note("Mine.").add(DCTERMS.creator, Node("/teams/999#it")).add(DCTERMS.created, Literal("1854"))
    [work] = store.save([change(book["work"], BIB.isTargetOf, forged)], by=cataloguer)
    imported, added = work.description.root.nodes(BIB.isTargetOf)
    assert added.iris(DCTERMS.creator) == [f"/teams/{team.pk}#it"]
    assert added.text(DCTERMS.created).startswith(f"{work.modified:%Y-%m-%d}")
    assert not imported.values(DCTERMS.creator)


def test_rewording_another_teams_annotation_makes_it_ones_own(cataloguer, outsider, team, other_team, book):
    item = store.annotate(book["item"], [note("Theirs.")], by=outsider)
    [item] = store.save([change(reloaded(item))], by=cataloguer)
    assert item.description.root.nodes(BIB.isTargetOf)[0].iris(DCTERMS.creator) == [
        f"/teams/{other_team.pk}#it"
    ]

    reworded = change(reloaded(item))
    reworded.description.root.nodes(BIB.isTargetOf)[0].nodes(OA.hasBody)[0].set(RDF.value, [Literal("Ours.")])
    [annotation] = store.save([reworded], by=cataloguer)[0].description.root.nodes(BIB.isTargetOf)
    assert annotation.iris(DCTERMS.creator) == [f"/teams/{team.pk}#it"]
    assert annotation.values(DCTERMS.modified)


def test_an_annotation_cannot_reach_into_the_record(outsider, book):
    [existing] = book["work"].description.root.iris(BF.title)
    with pytest.raises(store.NotAllowedError):
        store.annotate(
            book["work"],
            [note("x").add(OA.hasBody, Node(existing).add(RDF.value, Literal("Mine")))],
            by=outsider,
        )


def test_renaming_an_agent_reaches_the_search_entries_that_name_it(cataloguer, book):
    renamed = change(book["thoreau"])
    renamed.description.root.set(FOAF.name, [Literal("Emerson")])
    store.save([renamed], by=cataloguer)
    assert {entry.record for entry in SearchEntry.objects.matching("emerson")} == set(book.values())
    assert not SearchEntry.objects.matching("thoreau")


def test_the_derived_tables_can_be_rebuilt(book):
    def derived():
        links = set(Link.objects.values_list("source", "predicate", "target", "direct"))
        return links, sorted(SearchEntry.objects.values_list())

    before = derived()
    Link.objects.all().delete()
    SearchEntry.objects.all().delete()
    store.rebuild()
    assert derived() == before
    assert len(before[0]) == 3


def test_of_several_saves_at_once_exactly_one_wins(transactional_db, cataloguer, book):
    def attempt(number):
        try:
            return store.save([change(book["work"], value=Literal(f"Prize {number}"))], by=cataloguer)
        except store.StaleError:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(6) as pool:
        [[winner]] = filter(None, pool.map(attempt, range(6)))
    assert reloaded(book["work"]).document == winner.document
    assert book["work"].revisions.count() == 2


@pytest.mark.parametrize(
    ("given", "stored"),
    [
        (Literal("Kato\u0304"), Literal("Katō")),
        (Literal("Walden", "EN"), Literal("Walden", "en")),
        (Literal("Walden", datatype=XSD.string), Literal("Walden")),
        (Node("https://id.loc.gov/vocabulary/x"), "http://id.loc.gov/vocabulary/x"),
        (Literal("a\x00b\r\n"), Literal("ab\n")),
    ],
)
def test_a_bulk_load_normalises_what_its_reader_did_not(team, given, stored):
    root = Node("#it").add(BF.note, given)
    store.load([store.Change("n0rm4l", Kind.WORK, Description(root))], team=team, reason="A test")
    [value] = Record.objects.get().description.root.values(BF.note)
    assert getattr(value, "id", value) == stored
