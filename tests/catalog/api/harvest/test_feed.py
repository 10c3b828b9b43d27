import pytest

from catalog.api.harvest import feed
from catalog.store import merges, restoration
from tests.catalog.records import reloaded
from vocab.namespaces import BF, DCTERMS

from .harvester import delete, edit, merge, shelf


def activities(client):
    link, found = client.get("/changes").json()["first"], []
    while link:
        page = client.get(link["id"]).json()
        found += page["orderedItems"]
        link = page.get("next")
    return found


def test_an_empty_feed_leads_to_an_empty_page(db, client, settings):
    entry = client.get("/changes").json()
    assert entry["@context"] == [
        "https://emm-spec.org/1.0/context.json",
        "https://www.w3.org/ns/activitystreams",
    ]
    assert (entry["id"], entry["type"]) == (f"{settings.BASE_URL}/changes", "OrderedCollection")
    assert (entry["totalItems"], entry["first"]) == (0, entry["last"])
    page = client.get(entry["last"]["id"]).json()
    assert (page["type"], page["partOf"]["id"], page["orderedItems"]) == (
        "OrderedCollectionPage",
        entry["id"],
        [],
    )
    assert not {"prev", "next"} & page.keys()


def test_each_turn_in_a_records_life_has_its_activity(client, settings, cataloguer, team):
    record, survivor = shelf(2, team)
    edit(record, cataloguer)
    delete(record, cataloguer)
    restoration.undelete(record, reloaded(record).revision, by=cataloguer)
    merges.unmerge(merge(record, survivor, cataloguer), by=cataloguer)
    its = [each for each in activities(client) if each["object"]["id"] == settings.BASE_URL + record.iri]
    assert [each["type"] for each in its] == ["Create", "Update", "Delete", "Add", "Deprecate", "Add"]
    assert its[4]["object"][DCTERMS.isReplacedBy] == {"id": settings.BASE_URL + survivor.iri}
    assert its[0]["object"]["type"] == BF.Instance
    assert its[0]["object"]["updated"] == f"{record.modified:%Y-%m-%dT%H:%M:%SZ}"
    assert cataloguer.username not in str(its)


def test_a_full_page_never_changes(client, cataloguer, book, monkeypatch):
    monkeypatch.setattr(feed, "PAGE_SIZE", 4)
    full = client.get("/changes/1")
    assert client.get(full.json()["next"]["id"]).json()["orderedItems"] == []
    delete(book["work"], cataloguer)
    assert client.get("/changes/1", headers={"If-None-Match": full["ETag"]}).status_code == 304
    assert [each["type"] for each in activities(client)] == ["Create"] * 4 + ["Delete"] * 3
    assert client.get("/changes").json()["last"]["id"].endswith("/changes/2")


@pytest.mark.parametrize("number", [0, 2, 10**30])
def test_a_page_outside_the_feed_is_not_found(db, client, number):
    assert client.get(f"/changes/{number}").status_code == 404


def test_scripts_on_other_sites_may_read_the_feed(db, client):
    response = client.get("/changes/1", headers={"Accept": "application/activity+json"})
    assert response["Content-Type"] == "application/activity+json"
    assert (
        response["Access-Control-Allow-Origin"]
        == client.options("/changes")["Access-Control-Allow-Origin"]
        == "*"
    )


def test_a_page_takes_three_queries(client, book, django_assert_num_queries):
    client.get("/changes")
    with django_assert_num_queries(3):
        assert client.get("/changes/1").json()["totalItems"] == 4
