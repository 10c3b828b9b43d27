from datetime import UTC, datetime, timedelta

import pytest
from django.db import OperationalError
from django.test import Client
from django.utils import timezone
from oaipmh_scythe import Scythe

from accounts.models import Team
from catalog.api.oai import datestamps, dublin_core, items, metadata_formats
from catalog.crosswalks.marc.record import ControlField, DataField, MarcRecord
from catalog.description import Literal, Node
from catalog.publish import marc
from tests.catalog.api.harvest.harvester import delete, edit, harvested, ids_in, merge, oai, pages, shelf, xml
from tests.catalog.records import BOOK, load, title
from vocab.namespaces import BF, FOAF

LIST = "verb=ListRecords&metadataPrefix=oai_dc"


@pytest.fixture
def wait(monkeypatch):
    """Stops the clock at noon. Calling this moves it on, and gives the new time as a datestamp."""
    times = [datetime(2030, 5, 1, 12, 0, 0, 500_000, tzinfo=UTC)]
    monkeypatch.setattr(timezone, "now", lambda: times[-1])

    def wait(**interval):
        times.append(times[-1] + timedelta(**interval))
        return f"{times[-1]:%Y-%m-%dT%H:%M:%SZ}"

    return wait


@pytest.fixture
def small_pages(monkeypatch):
    monkeypatch.setattr(items, "RECORDS_PER_PAGE", 2)
    monkeypatch.setattr(items, "HEADERS_PER_PAGE", 2)
    monkeypatch.setattr(datestamps, "BATCH_SIZE", 2)


def get_record(client, record, prefix="marcxml"):
    identifier = items.OaiItem(record, record.modified).identifier
    return oai(client, f"verb=GetRecord&metadataPrefix={prefix}&identifier={identifier}")


@pytest.mark.parametrize(
    ("contact", "email"),
    [
        ("Metadata <desk@example.org>", "desk@example.org"),
        ("https://example.org/", "postmaster@cat.example.org"),
    ],
)
def test_identify_gives_a_contact_and_a_time_before_every_datestamp(
    wait, client, settings, book, contact, email
):
    settings.CONTACT, settings.BASE_URL = contact, "https://cat.example.org"
    harvested(client)
    wait(days=1)
    assert oai(client, "verb=Identify")("//o:Identify/*/text()")[1:] == [
        *("https://cat.example.org/oai", "2.0", email),
        *("2030-05-01T12:00:00Z", "persistent", "YYYY-MM-DDThh:mm:ssZ"),
    ]


def test_a_post_needs_no_csrf_token(db):
    posted = Client(enforce_csrf_checks=True).post(
        "/oai", "verb=ListMetadataFormats", content_type="application/x-www-form-urlencoded"
    )
    assert xml(posted)("//o:metadataPrefix/text()") == ["oai_dc", "marcxml", "marc21"]


ERRORS = {
    "badVerb": ["", "verb=identify", "verb=Identify&verb=Identify"],
    "badArgument": [
        *(
            "verb=Identify&set=a",
            "verb=Identify&%00%3C=1",
            "verb=Identify&resumptionToken=a",
            "verb=ListRecords",
        ),
        *("verb=GetRecord&metadataPrefix=oai_dc", "verb=ListMetadataFormats&identifier=a%22%00"),
        *(f"{LIST}&metadataPrefix=oai_dc", f"{LIST}&resumptionToken=a", f"{LIST}&set=", f"{LIST}&from=junk"),
        *(f"{LIST}&from=2030-02-30", f"{LIST}&until=2030-01-01T10:00:00", f"{LIST}&from=0000-01-01"),
        f"{LIST}&from=2030-01-01&until=2030-01-02T00:00:00Z",
        f"{LIST}&from=2030-01-02&until=2030-01-01",
    ],
    "badResumptionToken": [
        *("verb=ListSets&resumptionToken=a", "verb=ListRecords&resumptionToken=%00%22%3C"),
        "verb=ListRecords&resumptionToken=mods..1.2.bcdfgh",
        f"verb=ListRecords&resumptionToken=oai_dc..1.{'9' * 18}.bcdfgh",
    ],
    "cannotDisseminateFormat": ["verb=ListIdentifiers&metadataPrefix=mods"],
    "idDoesNotExist": [
        "verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:elsewhere:bcdfgh",
        "verb=ListMetadataFormats&identifier=x",
    ],
    "noRecordsMatch": [
        *(f"{LIST}&until=0001-01-01", f"{LIST}&from=9999-12-31&until=9999-12-31"),
        *(f"{LIST}&set=maps", f"{LIST}&set=team-{'9' * 30}"),
    ],
}


@pytest.mark.parametrize("code", ERRORS)
def test_a_faulty_request_gets_its_error_code(client, book, code):
    for query in ERRORS[code]:
        page = oai(client, query)
        assert page("//o:error/@code") == [code], query
        assert bool(page("//o:request/@*")) == (code not in {"badVerb", "badArgument"})


def test_only_instances_are_items(client, book):
    assert harvested(client) == [book["instance"].id]
    assert get_record(client, book["work"])("//o:error/@code") == ["idDoesNotExist"]


@pytest.mark.parametrize("prefix", ["marcxml", "marc21"])
def test_a_record_comes_as_marcxml(client, book, prefix):
    page = get_record(client, book["instance"], prefix)
    assert page("//o:GetRecord/o:record/o:metadata/m:record/*[@tag='001']/text()") == [book["instance"].id]
    assert page("string(//*[@tag='100']/m:subfield[@code='a'])").startswith("Thoreau, Henry David")


def test_a_record_comes_as_dublin_core(client, settings, book):
    page = get_record(client, book["instance"], "oai_dc")
    said = {(each.tag.partition("}")[2], each.text.rstrip(".")) for each in page("//dc:*")}
    assert said >= {
        *(("title", "Walden"), ("creator", "Thoreau, Henry David"), ("language", "eng"), ("type", "Text")),
        ("description", "Two years by a pond"),
        ("identifier", settings.BASE_URL + book["instance"].get_absolute_url()),
    }


def test_dublin_core_tells_the_uses_of_a_field_apart():
    fields = [
        ControlField("008", "300501s1954"),
        DataField("020", "  ", [("a", "0306406152 (pbk.)")]),
        DataField("264", " 1", [("a", "Boston :"), ("b", "Harbor Press,")]),
        DataField("264", " 3", [("b", "A printer")]),
        DataField("650", " 0", [("a", "Ponds"), ("z", "Maine"), ("0", "sh1")]),
        DataField("700", "12", [("a", "Ames, Ada."), ("t", "Reeds")]),
        DataField("880", "10", [("6", "245-01"), ("a", "池 /"), ("c", "某")]),
    ]
    assert dublin_core.extract_elements(MarcRecord("00000nem", fields), "url") == [
        *(("identifier", "url"), ("type", "StillImage"), ("title", "池"), ("relation", "Ames, Ada. Reeds")),
        *(("subject", "Ponds -- Maine"), ("publisher", "Harbor Press")),
        *(("identifier", "urn:isbn:0306406152"), ("date", "1954")),
    ]


@pytest.mark.parametrize("prefix", ["marcxml", "oai_dc"])
def test_markup_and_control_characters_leave_the_xml_well_formed(client, book, monkeypatch, prefix):
    odd = MarcRecord(" " * 24, [DataField("245", '"<', [("a", "a <b> & ]]> c\x0b\uffff")])])
    monkeypatch.setattr(metadata_formats, "build_marc", lambda *_: [marc.BuiltMarc(odd, [])])
    assert "a <b> & ]]> c" in get_record(client, book["instance"], prefix)("string(//o:metadata)")


def test_records_that_cannot_be_converted_cost_only_themselves(
    client, team, monkeypatch, small_pages, caplog
):
    shelf(5, team)
    ids, to_marc = harvested(client), marc.to_marc

    def fussy(thing, vocabulary, **options):
        if any(each in thing.id for each in ids[:3]):
            raise KeyError(thing.id)
        return to_marc(thing, vocabulary, **options)

    monkeypatch.setattr(marc, "to_marc", fussy)
    assert [ids_in(page) for page in pages(client, verb="ListRecords")] == [ids[3:4], ids[4:]]
    assert ids[0] in caplog.text
    [identifier, _] = oai(client, "verb=ListIdentifiers&metadataPrefix=oai_dc")("//o:identifier/text()")
    page = oai(client, f"verb=GetRecord&metadataPrefix=oai_dc&identifier={identifier}")
    assert page("//o:error/@code") == ["cannotDisseminateFormat"]


def test_a_failing_database_is_not_taken_for_a_bad_record(client, book, monkeypatch):
    def fail(*_):
        raise OperationalError

    monkeypatch.setattr(metadata_formats, "build_marc", fail)
    with pytest.raises(OperationalError):
        client.get(f"/oai?{LIST}")


def test_only_a_list_in_parts_ends_with_an_empty_token(client, team, small_pages):
    shelf(2, team)
    assert [page("count(//o:resumptionToken)") for page in pages(client)] == [0]
    shelf(4, team)
    assert [page("count(//o:resumptionToken[not(text())])") for page in pages(client)] == [0, 1]


def test_a_record_that_changes_during_a_harvest_comes_again_and_displaces_none(
    client, cataloguer, team, small_pages
):
    records = {each.id: each for each in shelf(5, team)}
    harvest = pages(client)
    first = ids_in(next(harvest))
    edit(records[first[0]], cataloguer)
    rest = [each for page in harvest for each in ids_in(page)]
    assert (sorted(first + rest[:-1]), rest[-1]) == (sorted(records), first[0])


def test_deleted_and_merged_records_stay_as_headers(client, cataloguer, team):
    deleted, loser, survivor = shelf(3, team)
    delete(deleted, cataloguer)
    merge(loser, survivor, cataloguer)
    page = oai(client, LIST)
    assert ids_in(page, "[@status='deleted']") == [deleted.id, loser.id]
    assert ids_in(page, "[../o:metadata]") == [survivor.id]
    assert ids_in(get_record(client, loser), "[@status='deleted'][not(../o:metadata)]") == [loser.id]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("until=2030-05-01", [0]),
        ("until=2030-05-01T12:00:00Z", [0]),
        ("until=2030-05-01T11:59:59Z", []),
        ("from=2030-05-01T12:00:00Z", [0, 1]),
        ("from=2030-05-01T12:00:01Z", [1]),
        ("from=2030-05-02&until=2030-05-02", [1]),
    ],
)
def test_from_and_until_take_in_their_whole_day_or_second(wait, client, cataloguer, team, query, expected):
    records = shelf(2, team)
    wait(days=1)
    edit(records[1], cataloguer)
    wait(days=1)
    assert harvested(client, query) == [records[each].id for each in expected]


def test_changes_too_many_to_date_in_one_request_come_in_the_next_harvest(
    wait, client, team, monkeypatch, small_pages
):
    monkeypatch.setattr(datestamps, "MAX_BATCHES", 1)
    records = shelf(7, team)
    wait(days=2)
    both = harvested(client, "until=2030-05-02") + harvested(client, "from=2030-05-03")
    assert sorted(both) == sorted(each.id for each in records)


def test_a_list_goes_on_until_all_changes_are_dated(client, team, monkeypatch, small_pages):
    monkeypatch.setattr(datestamps, "MAX_BATCHES", 1)
    load("".join(f':a{n} a foaf:Person ; foaf:name "Author {n}" .' for n in range(9)), team)
    [record] = shelf(1, team)
    assert harvested(client) == [record.id]


CHANGES = {
    "its Work": lambda book, by: edit(book["work"], by),
    "the Work that its Work expresses": lambda book, by: edit(book["original"], by),
    "its Item": lambda book, by: edit(book["item"], by),
    "an author's name": lambda book, by: edit(book["thoreau"], by, FOAF.name, Literal("Thoreau, H. D.")),
    "an Item deleted": lambda book, by: delete(book["item"], by),
    "an Item moved": lambda book, by: edit(book["item"], by, BF.itemOf, Node(book["other"].iri)),
}


@pytest.mark.parametrize("change", CHANGES)
def test_an_instance_is_harvested_again_when_what_it_draws_on_changes(wait, client, cataloguer, team, change):
    book = load(f"{BOOK} :other a bf:Instance . :original a bf:Work ; {title('Woods')} .", team)
    edit(book["work"], cataloguer, BF.expressionOf, Node(book["original"].iri))
    harvested(client)
    since = wait(hours=1)
    assert harvested(client, f"from={since}") == []
    CHANGES[change](book, cataloguer)
    expected = {book["instance"].id, book["other"].id} if "moved" in change else {book["instance"].id}
    assert set(harvested(client, f"from={since}")) == expected


def test_each_team_is_a_set(client, book, other_team, small_pages):
    theirs = shelf(3, other_team)
    page = oai(client, "verb=ListSets")
    spec = page("string(//o:set[o:setName='Special collections']/o:setSpec)")
    assert sorted(harvested(client, f"set={spec}")) == sorted(each.id for each in theirs)


def test_without_teams_there_are_no_sets(db, client):
    Team.objects.all().delete()
    assert oai(client, "verb=ListSets")("//o:error/@code") == ["noSetHierarchy"]


@pytest.mark.parametrize("copies", [1, 6])
def test_a_page_of_records_takes_a_fixed_number_of_queries(client, team, django_assert_num_queries, copies):
    for n in range(copies):
        load(BOOK.replace("\n:", f"\n:n{n}").replace(" :", f" :n{n}").replace("Walden", f"Pond {n}"), team)
    oai(client, LIST)
    with django_assert_num_queries(14):
        assert len(ids_in(oai(client, LIST))) == copies


def test_a_real_client_harvests_everything(live_server, requests_finish, cataloguer, team, small_pages):
    gone, *kept = shelf(5, team)
    delete(gone, cataloguer)
    with Scythe(f"{live_server.url}/oai") as scythe:
        assert scythe.identify().deletedRecord == "persistent"
        assert [each.setSpec for each in scythe.list_sets()] == [f"team-{team.pk}"]
        for prefix in [each.metadataPrefix for each in scythe.list_metadata_formats()]:
            records = list(scythe.list_records(metadata_prefix=prefix))
            assert [each.deleted for each in records] == [False] * len(kept) + [True]
        titles = [
            scythe.get_record(each.identifier).metadata["title"][0].rstrip(".")
            for each in scythe.list_identifiers(ignore_deleted=True)
        ]
    assert sorted(titles) == [f"Volume {n}" for n in range(1, 5)]
