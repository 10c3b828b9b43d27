import uuid

from catalog import store
from catalog.description import Kind
from catalog.models.drafts import SavedDraft
from catalog.search.autocomplete import find_records_by_name, get_completions
from tests.catalog.records import load, title


def suggested(text):
    return [(each.text, each.field) for each in get_completions(text)]


def test_titles_agents_and_subjects_are_each_suggested_once(db):
    about = 'dcterms:subject [ rdfs:label "Ponds" ]'
    works = "".join(f":w{n} a bf:Work ; {title('Pond life')} ; {about} ." for n in range(10))
    load(works + ':a a foaf:Person ; foaf:name "Pônd, Ann" .')
    assert suggested("PON") == [("Pond life", "title"), ("Pônd, Ann", "agent"), ("Ponds", "subject")]


def test_words_may_be_typed_in_any_order(book):
    for typed in ("henry thor", "henry t", "davi"):
        assert find_records_by_name(typed, [Kind.AGENT], 6) == [book["thoreau"]]
    assert find_records_by_name("henry x", [Kind.AGENT], 6) == []
    assert find_records_by_name("thoreau wal", [Kind.WORK], 6) == [book["work"]]


def test_a_deleted_record_is_no_longer_suggested(cataloguer, book):
    store.delete(book["work"], 1, by=cataloguer)
    assert suggested("wald") == []


def test_odd_text_suggests_nothing(client, book):
    for typed in ("", "\x00", "'\\", '"', "x" * 5000):
        assert client.get("/search/suggest", {"q": typed}).text.strip() == ""


def test_a_draft_is_neither_found_nor_suggested(signed_in, cataloguer):
    SavedDraft.objects.create(id=uuid.uuid4(), owner=cataloguer, label="Unfinished", kind="work")
    assert "Nothing found" in signed_in.get("/search?q=unfinished").text
    assert suggested("unfin") == []


def test_a_private_site_suggests_nothing_to_a_stranger(client, book, settings):
    settings.PRIVATE = True
    for url in ("/search/suggest?q=wal", "/search?q=wal"):
        response = client.get(url)
        assert response.status_code != 200
        assert "Walden" not in response.text
