import pytest

from catalog import store
from catalog.description import Kind, Literal
from catalog.models import SearchEntry
from catalog.models.derived import Heading
from catalog.store.stale_index import after_migrate
from tests.catalog.forms import dom
from tests.catalog.records import load, title
from vocab.namespaces import RDFS

from .pages import found, names_in, results


@pytest.mark.parametrize(
    "query",
    [
        "walden",
        "WALD",
        "walden thoreau",
        "pond",
        "9780306406157",
        "0306406152",
        "978 0 306 40615 7",
        "PS3048",
        "pond 0-306-40615-2",
    ],
)
def test_a_work_is_found_by_its_own_words_and_those_below_it(client, book, query):
    assert found(client, query) == ["Walden"]


def test_a_hit_leads_on_to_instances_and_items(client, book):
    assert book["item"].get_absolute_url() in dom(client.get("/search?q=walden")).xpath("//a/@href")


def test_a_title_ranks_above_a_mention(client, book):
    load(f":other a bf:Work ; {title('Pond life')} .")
    assert found(client, "pond") == ["Pond life", "Walden"]


@pytest.mark.parametrize(
    "query", ["Kato, Shuichi", "Katō, Shūichi", "Kato\u0304, Shu\u0304ichi", "加藤周一", "周一"]
)
def test_a_name_is_found_in_any_of_its_forms(client, db, query):
    load(
        ':kato a foaf:Person ; foaf:name "Katō, Shūichi" ; skos:altLabel "加藤周一" .'
        ' :b a foaf:Person ; foaf:name "一之周" .'
    )
    assert found(client, query) == ["Katō, Shūichi"]


@pytest.mark.parametrize("query", ["'", "q & !z:*", "\x00", "x" * 5000, "\\"])
def test_an_odd_query_finds_nothing_and_breaks_nothing(client, book, query):
    assert "Nothing found" in client.get("/search", {"q": query}).text


def test_a_kind_can_be_browsed(client, book):
    assert found(client, "", kind="agent") == ["Thoreau, Henry David"]


def test_a_deleted_record_is_not_found(client, cataloguer, book):
    store.delete(book["work"], 1, by=cataloguer)
    assert found(client, "walden") == []


def test_the_home_page_lists_recent_works_or_says_what_to_do(client, db):
    assert "Nothing has been catalogued yet" in client.get("/").text
    load(f":work a bf:Work ; {title('Walden')} .")
    assert "Walden" in client.get("/").text


@pytest.mark.parametrize(
    ("name", "query"),
    [("T\ufe20S\ufe21vetaeva", "Tsvetaeva"), ("T\u0361Svetaeva", "Tsvetaeva"), ("Łódź", "Lodz")],
)
def test_marks_of_romanisation_and_barred_letters_are_ignored(client, db, name, query):
    load(f':agent a foaf:Agent ; foaf:name "{name}" .')
    assert len(found(client, query)) == 1


def test_a_heading_searched_as_written_finds_itself_first(client, db):
    headings = ["Q & A", "Q: a", 'The "Q" [a]', "The Q (a)", "C", "C++", "C#", "!!!", "subject:verb", "Why*"]
    quoted = (each.replace('"', '\\"') for each in headings)
    load("".join(f":w{number} a bf:Work ; {title(each)} ." for number, each in enumerate(quoted)))
    assert [found(client, each)[0] for each in headings] == headings


def test_an_agent_comes_before_the_works_that_name_it(client, book):
    assert (
        found(client, "Thoreau, Henry David")
        == found(client, "thoreau")
        == ["Thoreau, Henry David", "Walden"]
    )


def test_a_field_keeps_the_search_to_itself(client, book):
    load(f':life a bf:Work ; {title("Thoreau")} ; dcterms:subject [ rdfs:label "Walden Pond--History" ] .')
    assert found(client, "title:walden") == ["Walden"]
    assert (
        found(client, 'subject:"walden pond"') == found(client, "walden", **{"in": "subject"}) == ["Thoreau"]
    )
    assert (
        found(client, "agent:thoreau title:walden") == found(client, "identifier:9780306406157") == ["Walden"]
    )
    assert found(client, "agent:walden") == found(client, "identifier:pond") == []


def test_a_phrase_keeps_its_order_and_spans_no_two_texts(client, db):
    load(':w a bf:Work ; rdfs:label "W" ; rdfs:comment "alpha beta", "gamma delta" .')
    assert found(client, '"alpha beta" delta') == ["W"]
    assert found(client, '"beta alpha"') == found(client, '"beta gamma"') == []


def test_a_very_long_text_is_indexed_as_far_as_postgres_allows(client, db):
    load(f':w a bf:Work ; rdfs:label "W" ; rdfs:comment "{" ".join(f"w{n}" for n in range(40_000))}" .')
    assert found(client, "w9000") == ["W"]


def test_a_change_to_a_work_reaches_its_instances(client, cataloguer, book):
    work = book["work"]
    description = work.fresh_description()
    description.root.add(RDFS.comment, Literal("Beans"))
    store.save([store.Change(work.id, Kind.WORK, description, work.revision)], by=cataloguer)
    assert found(client, "beans 0306406152", kind="instance") == ["Walden"]


def test_a_work_shows_a_few_instances_and_always_the_one_that_matched(client, book):
    editions = (f":i{n} a bf:Instance ; bf:instanceOf :work ; {title(f'Edition {n}')} ." for n in range(9))
    copy = ':copy a bf:Item ; bf:itemOf :i8 ; bf:identifiedBy [ a bf:ShelfMark ; rdf:value "Vault" ] .'
    load("".join(editions) + copy)
    page = results(client, "vault")
    assert "5 of 10 Instances shown" in page.text_content()
    assert page.xpath("//li[contains(@class, 'item')]//span[@class='card-name']//bdi/text()")[0] == "Vault"


def test_the_whole_catalog_can_be_paged_through_in_order(client, db):
    load("".join(f":w{n} a bf:Work ; {title(f'Tract {n:02}')} ." for n in range(12)))
    assert found(client, page=2) == found(client, page=9) == ["Tract 10", "Tract 11"]
    assert found(client, page="x")[0] == "Tract 00"
    assert len(names_in(results(client, "tract", page=2))) == 2


def test_entries_of_an_earlier_release_are_made_again_after_migrating(client, book):
    SearchEntry.objects.update(stale=True, facets="", vector="")
    Heading.objects.all().delete()
    after_migrate()
    assert found(client, "title:walden", carrier="bib:Volume") == ["Walden"]
    assert not SearchEntry.objects.filter(stale=True)
