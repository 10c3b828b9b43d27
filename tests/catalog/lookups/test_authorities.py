import json

import pytest

from catalog.lookups.authorities import AGENT_TYPES, AUTHORITY_FILES, AuthorityQuery, EntityType
from catalog.lookups.client import OutsideError

from .replay import Reply
from .replies import GENRES, LC, NAMES, SUBJECTS, getty, loc, loc_hit

PATHS = {
    "lcnames": NAMES,
    "lcsh": SUBJECTS,
    "lcgft": GENRES,
    "wikidata": "/wikidata",
    "fast": "/fast",
    "aat": "/getty",
}


@pytest.fixture
def search(services):
    def search(source, reply, text="maps", *entities, **query):
        services.on(PATHS[source], reply)
        return AUTHORITY_FILES[source].search(
            AuthorityQuery(text, frozenset(entities or EntityType), **query)
        )

    return search


@pytest.fixture
def recorded(reference_data):
    return lambda name, status=200: Reply((reference_data / "responses" / name).read_bytes(), status)


@pytest.mark.parametrize(
    ("source", "name", "iri", "label"),
    [
        ("lcnames", "loc/suggest2-names.json", "id.loc.gov/rwo/agents/no2011087251", "Valim, Jose"),
        ("lcsh", "loc/suggest2-subjects.json", "id.loc.gov/authorities/subjects/sh85009789", "Authority"),
        (
            "lcgft",
            "loc/suggest2-genreforms.json",
            "id.loc.gov/authorities/genreForms/gf2014026648",
            "Ballads",
        ),
        (
            "wikidata",
            "wikidata/search-abc.json",
            "www.wikidata.org/entity/Q169889",
            "American Broadcasting Company",
        ),
        ("fast", "fast/personal.json", "id.worldcat.org/fast/314011", "Markham, Pigmeat"),
        ("fast", "fast/old-string-idroot.json", "id.worldcat.org/fast/1180101", "Word (Linguistics)"),
        ("aat", "getty/aat-sparql.json", "vocab.getty.edu/aat/300053264", "photocopying"),
        ("aat", "getty/aat-sparql.xml", "vocab.getty.edu/aat/300037280", "dollars (coins)"),
    ],
)
def test_recorded_replies_give_each_heading_once_with_its_http_iri(
    search, recorded, source, name, iri, label
):
    hits = search(source, recorded(name))
    assert [hit.label for hit in hits if hit.iri == f"http://{iri}"] == [label]
    assert len({hit.iri for hit in hits}) == len(hits)


@pytest.mark.parametrize(
    ("source", "name"),
    [
        ("lcnames", "loc/suggest2-names-empty.json"),
        ("wikidata", "wikidata/search-empty.json"),
        ("fast", "fast/empty.json"),
        ("fast", "fast/blank-query.json"),
        ("aat", "getty/aat-sparql-empty.xml"),
    ],
)
def test_recorded_empty_replies_are_no_failure(search, recorded, source, name):
    assert search(source, recorded(name)) == []


@pytest.mark.parametrize(
    ("source", "name", "status", "message"),
    [
        ("wikidata", "wikidata/error-no-such-entity.json", 200, "Could not find such an entity"),
        ("aat", "getty/error.json", 500, "500"),
        ("aat", "getty/error.json", 200, "could not be read"),
        ("lcnames", "loc/name-with-rwo.madsrdf.xml", 200, "could not be read"),
    ],
)
def test_recorded_errors_are_failures(search, recorded, source, name, status, message):
    with pytest.raises(OutsideError, match=message):
        search(source, recorded(name, status))


def test_works_and_codes_in_a_recorded_reply_are_not_names(search, recorded):
    [school] = search("lcnames", recorded("loc/suggest2-all-directories.json"))
    assert (school.iri, school.entity) == ("http://id.loc.gov/rwo/agents/n00075555", EntityType.ORGANIZATION)


@pytest.mark.parametrize("source", ["lcsh", "wikidata", "fast", "aat"])
def test_a_reply_that_is_no_answer_is_never_taken_for_no_results(search, source):
    for body in ("", "<html><p>Down for maintenance</html>", "{}", "[]", b"\xff"):
        with pytest.raises(OutsideError):
            search(source, Reply(body))
    with pytest.raises(OutsideError, match="limiting requests"):
        search(source, Reply("<html>Slow down</html>", 429))


def test_only_an_agent_gets_the_iri_of_the_real_thing(search):
    person = loc_hit("names/n1", "Quill, Ada", "1001 $aQuill, Ada")
    person["uri"] = person["uri"].replace("http:", "https:")
    place = loc_hit("names/n2", "Maine", rdftypes=["Geographic"])
    title = loc_hit("names/n3", "Quill, Ada. Tides", "1001 $aQuill, Ada.$tTides", rdftypes=["NameTitle"])
    assert [(hit.iri, hit.authority) for hit in search("lcnames", loc(person, place, title))] == [
        ("http://id.loc.gov/rwo/agents/n1", f"{LC}names/n1"),
        (f"{LC}names/n2", ""),
        (f"{LC}names/n3", ""),
    ]
    assert [hit.label for hit in search("lcnames", loc(), "maps", *AGENT_TYPES)] == ["Quill, Ada"]


def test_a_subdivision_is_offered_only_as_one(search, services):
    reply = loc(loc_hit("subjects/sh1", "Maps", "185  $vMaps"))
    assert search("lcsh", reply) == []
    assert len(search("lcsh", reply, "maps", EntityType.GENRE, is_subdivision=True)) == 1
    assert services.requests[-1].query["memberOf"] == f"{LC}subjects/collection_GenreFormSubdivisions"


def test_fast_is_asked_in_the_index_for_the_field_and_without_its_operators(search, services):
    documents = [
        {"idroot": "fst00000012", "auth": "Portland", "type": "alt", "suggest51": ["Falmouth Neck"]},
        {"idroot": ["fst00000012"], "auth": "Portland", "type": "alt", "suggest51": ["Machigonne"]},
    ]
    reply = Reply(json.dumps({"response": {"docs": documents}}))
    [hit] = search("fast", reply, "Neck (Me.)--a:b", EntityType.PLACE)
    assert (hit.iri, hit.entity, hit.variant) == (
        "http://id.worldcat.org/fast/12",
        EntityType.PLACE,
        "Falmouth Neck",
    )
    assert "?query=Neck%20Me.%20a%20b&queryIndex=suggest51&" in services.requests[0].target


def test_typed_text_cannot_change_the_getty_query(search, services):
    search("aat", getty(1, "maps"), 'Sea" } OR \\charts')
    [request] = services.requests
    assert 'luc:term "sea AND or AND charts*";' in request.query["query"]
    assert request.headers["Accept"] == "application/sparql-results+json"
