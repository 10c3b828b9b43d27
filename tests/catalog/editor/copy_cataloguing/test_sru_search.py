import pytest

from catalog.crosswalks.marc.record import DataField
from tests.catalog.forms import dom
from tests.catalog.lookups.replay import Reply
from tests.catalog.marc_files import marc_book

from .sru_replies import ISBN, SRU_1, SRU_2, diagnostic, found, harbor_book, previews, said, search


@pytest.mark.parametrize("namespace", [SRU_1, SRU_2])
def test_results_tell_editions_apart_and_mark_the_one_we_have(signed_in, sru, book, namespace):
    sru(found(harbor_book(), harbor_book(2, "Second edition.", isbn="9780804429573"), namespace=namespace))
    first, second = search(signed_in, "harbor lights").find_class("card")
    assert "First edition.Portland : Tide Press, 2026.212 pages ; 24 cm" in first.text_content()
    assert "Second edition." in second.text_content()
    assert [each.get("href") for each in first.find_class("held")] == [book["instance"].get_absolute_url()]
    assert not second.find_class("held")


def test_a_number_we_have_is_pointed_out_even_if_the_server_fails(signed_in, sru, book):
    sru(Reply("", 500))
    assert "Already in this catalog, with the same number: Walden" in said(search(signed_in))


def test_pages_follow_each_other(signed_in, sru, replay):
    sru(found(*map(marc_book, range(10)), total=11), found(marc_book(11), total=11))
    [onward] = search(signed_in, "café").xpath("//a[@rel='next']/@href")
    last = dom(signed_in.get(onward))
    assert [each.query["startRecord"] for each in replay.requests] == ["1", "11"]
    assert "11 to 11 of 11 records" in said(last)
    assert last.xpath("//nav[@aria-label='Pages']/a/text()") == ["Previous"]


def test_no_hits_is_said_plainly(signed_in, sru):
    sru(found())
    assert "Harbor Library has no such record" in said(search(signed_in))


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (found(diagnostics=diagnostic(1, "Index offline")), "Index offline (diagnostic 1)"),
        (found(total=9, diagnostics=diagnostic(66), namespace=SRU_2), "(diagnostic 66)"),
        (found(diagnostics=diagnostic(61)), "(diagnostic 61)"),
        (found(total=3), "found 3, but sent none"),
        (Reply("<html><p>Down for maintenance"), "could not be read"),
        (Reply("Down"), "could not be read"),
        (Reply(""), "an empty reply"),
        (Reply("", 503), "503"),
    ],
)
def test_a_failure_is_never_shown_as_not_found(signed_in, sru, reply, cause):
    sru(reply, reply, reply, found(harbor_book()))
    text = said(search(signed_in))
    assert "The search failed" in text
    assert cause in text
    assert "no such record" not in text


def test_position_out_of_range_is_asked_again_and_then_for_fewer(signed_in, sru, replay):
    refusal = found(total=1, diagnostics=diagnostic(61))
    sru(refusal, refusal, found(harbor_book()))
    assert len(previews(search(signed_in))) == 1
    assert [each.query["maximumRecords"] for each in replay.requests] == ["10", "10", "5"]


def test_a_record_that_cannot_be_sent_costs_only_itself(signed_in, sru):
    sru(found(diagnostic(64, "Record temporarily unavailable"), harbor_book(), marc_book(record_type="x")))
    page = search(signed_in)
    assert len(previews(page)) == 1
    assert "Record temporarily unavailable" in said(page)


def test_only_a_configured_server_is_asked(signed_in, sru, replay):
    sru(found(harbor_book()))
    assert "not one of those set up here" in said(search(signed_in, server=f"{replay.url}/sru"))
    assert not replay.requests


def test_a_servers_address_may_set_parameters_and_indexes(signed_in, sru, replay):
    sru(found(), query="?version=2.0&recordSchema=MARC21-xml&index.title=tit&x-key=k")
    search(signed_in, "Łódź")
    assert replay.requests[0].target.count("version=") == 1
    assert replay.requests[0].query == {
        "version": "2.0",
        "recordSchema": "MARC21-xml",
        "x-key": "k",
        "operation": "searchRetrieve",
        "query": 'tit="Łódź"',
        "startRecord": "1",
        "maximumRecords": "10",
    }


def test_the_preview_has_the_card_and_their_marc_without_asking_again(signed_in, sru, replay):
    sru(found(harbor_book(1, "First edition.", DataField("955", "  ", [("a", "to shelf")]))))
    page = dom(signed_in.get(previews(search(signed_in))[0]))
    assert "Quill, Ada" in page.find_class("index-card")[0].text_content()
    assert "to shelf" in page.find_class("marc")[-1].text_content()
    assert len(replay.requests) == 1


def test_a_record_that_has_left_the_results_is_not_replaced_by_another(signed_in, sru):
    sru(found(harbor_book()))
    assert "no longer among these results" in said(
        dom(signed_in.get(f"/copy/0123456789abcdef/edit?q={ISBN}"))
    )


def test_a_reader_cannot_search_other_catalogs(client, reader):
    client.force_login(reader)
    assert client.get("/copy").status_code == 403


def test_recorded_replies_give_records_or_their_diagnostic(signed_in, sru, reference_data):
    for path in sorted(reference_data.glob("marc/envelopes/sru-*.xml")):
        sru(Reply(path.read_bytes()))
        assert previews(search(signed_in, path.name)), path.name
    for path in sorted(reference_data.glob("responses/sru/*diagnostic*")):
        sru(Reply(path.read_bytes()))
        assert f"(diagnostic {path.stem.rpartition('-')[2]})" in said(search(signed_in, path.name))
