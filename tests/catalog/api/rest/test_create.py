import pytest

from catalog.description.rdf.syntaxes import SYNTAXES
from catalog.models import Changeset, Record
from tests.catalog.quality.validation.conftest import enforce
from tests.catalog.records import BOOK, PROLOGUE, RDFLIB_FORMATS, ask, graph, title

from .api_client import ApiClient, refusal, url

WORK = f"<#it> a bf:Work ; {title('Łódź')}"
NAMED = "<http://id.loc.gov/authorities/names/n78095384>"


def made(response):
    assert response.status_code == 201, response.text
    return [Record.objects.get(pk=each["id"]) for each in response.json()["records"]]


@pytest.mark.parametrize("suffix", SYNTAXES)
def test_a_work_comes_with_its_instance_item_and_agent(program, cataloguer, suffix):
    body = graph(PROLOGUE + BOOK).serialize(format=RDFLIB_FORMATS[suffix])
    response = program.post("/api/works", body, SYNTAXES[suffix].media_type)
    work, instance, item, agent = made(response)
    assert response["Location"].endswith(url(work))
    assert item.above() == [instance, work]
    assert work.contents.linked_ids == {agent.id}
    assert Changeset.objects.get().user == cataloguer
    assert ask(program.read(work), "?note a oa:Annotation ; dcterms:creator [ rdfs:label 'Cataloguing' ]")


def test_the_documented_bibframe_example_is_stored_as_bibliotek_o(program):
    operation = program.get("/api/openapi.json").json()["paths"]["/api/{kind}"]["post"]
    work, _, _ = made(program.create("works", operation["requestBody"]["content"]["text/turtle"]["example"]))
    assert ask(
        program.read(work), "?title dcterms:hasPart [ a bib:MainTitleElement ; rdf:value 'Walden'@en ]"
    )


def test_any_team_adds_its_copy_to_an_instance(book, outsider, other_team):
    [item] = made(ApiClient(outsider).create("items", f"[] a bf:Item ; bf:itemOf <{book['instance'].iri}> ."))
    assert (item.team, item.parent_ids) == (other_team, [book["instance"].id])


@pytest.mark.parametrize("agent", [NAMED, ":thoreau"])
def test_an_agent_that_is_named_twice_is_made_once(program, agent):
    body = f"{WORK} ; bib:hasActivity [ a bib:AuthorActivity ; bib:hasAgent {agent} ] ."
    body += f'{agent} a foaf:Person ; foaf:name "Thoreau" .'
    first, author = made(program.create("works", body))
    [second] = made(program.create("works", body))
    assert first.contents.linked_ids == second.contents.linked_ids == {author.id}


def test_posting_what_was_read_makes_a_copy_that_takes_nothing_from_the_original(program, book):
    [copy] = made(program.create("works", program.read(book["work"])))
    assert copy.contents.linked_ids == {book["thoreau"].id}
    assert list(Record.objects.below([book["work"].id])) == [book["instance"]]


def test_a_note_keeps_an_outside_creator_but_cannot_claim_another_team(program, other_team):
    notes = (
        f'[ dcterms:creator {creator} ; oa:hasBody [ rdf:value "A note" ] ]'
        for creator in (":library", f"</teams/{other_team.pk}#it>")
    )
    [work] = made(program.create("works", f"{WORK} ; bib:isTargetOf {', '.join(notes)} ."))
    assert ask(
        program.read(work), "?one dcterms:creator :library . ?two dcterms:creator/rdfs:label 'Cataloguing'"
    )
    assert other_team.name not in program.read(work)


def test_one_violation_names_its_field_and_stores_nothing(program):
    body = f'{WORK} . [] a bf:Instance ; bf:instanceOf <#it> ; rdfs:comment "Untitled" .'
    [error] = refusal(program.create("works", body), 422)["errors"]
    assert error["record"].startswith("Instance")
    assert error["property"].endswith("hasPreferredTitle")
    assert error["field"] in error["message"]
    assert not Record.objects.exists()


def test_a_warning_is_returned_and_does_not_block(program, client, administrator):
    client.force_login(administrator)
    rows = "".join(f"{each},bf:part,,,\n" for each in ("Instance", "Item", "Agent", "Title", "Part"))
    header = "shapeID,propertyID,propertyLabel,mandatory,severity"
    enforce(client, f"{header}\nWork,dcterms:language,Language,true,warning\n{rows}")
    response = program.create("works", f"{WORK} .")
    assert made(response)
    assert [each["field"] for each in response.json()["warnings"]] == ["Language"]


@pytest.mark.parametrize(
    ("kinds", "body", "cause"),
    [
        ("agents", f"{WORK} .", "describes no new Agent"),
        ("items", "[] a bf:Item .", "Link it to its Instance"),
        ("items", "[] a bf:Item ; bf:itemOf </instances/nosuchone#it> .", "There is no record"),
    ],
)
def test_a_record_that_would_not_hang_together_is_refused(program, kinds, body, cause):
    assert cause in refusal(program.create(kinds, body), 422)["detail"]


def test_a_team_can_be_named_if_it_is_one_s_own(program, administrator, other_team):
    kinds = f"works?team={other_team.pk}"
    assert "Cataloguing" in refusal(program.create(kinds, f"{WORK} ."), 403)["detail"]
    assert made(ApiClient(administrator).create(kinds, f"{WORK} ."))[0].team == other_team


@pytest.mark.parametrize(
    ("body", "media_type", "status", "cause"),
    [
        (b" ", "text/turtle", 400, "empty"),
        (b"a=1", "application/x-www-form-urlencoded", 415, "text/turtle"),
        (b'{"@id": ', "application/ld+json", 400, "JSON"),
        (b'{"@context": "http://example.org/context"}', "application/ld+json", 400, "never fetched"),
        (b"\xff<a> <b> <c> .", "text/turtle; charset=utf-8", 400, "not in utf-8"),
        (b" " * 5000, "text/turtle", 413, "4,000 bytes"),
    ],
    ids=["empty", "form", "cut short", "remote context", "not its charset", "too large"],
)
def test_a_bad_body_is_refused_with_its_cause(program, settings, body, media_type, status, cause):
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 4000
    assert cause in refusal(program.generic("POST", "/api/works", body, media_type), status)["detail"]


@pytest.mark.parametrize(("encoding", "said"), [("utf-16", ""), ("iso-8859-2", "; charset=iso-8859-2")])
def test_a_body_is_read_in_its_own_encoding(program, encoding, said):
    body = f"{PROLOGUE}{WORK} .".encode(encoding)
    assert made(program.generic("POST", "/api/works", body, f"text/turtle{said}"))[0].label == "Łódź"
