import itertools

import pytest

from catalog.description.rdf.syntaxes import SYNTAXES
from catalog.exchange.importer import ImportRun, store_units
from catalog.exchange.readers import InputFile, read_units
from catalog.models import Record, Revision
from tests.catalog.records import PROLOGUE, ask, load, reloaded, title
from vocab.builtin import builtin
from vocab.namespaces import BIB, RDFS

from .api_client import ApiClient, refusal, url

MODELS = ["bibliotek-o", "bibframe"]
NAMED = "http://id.loc.gov/authorities/names/n78095384"
both_models = pytest.mark.parametrize("model", MODELS)


@pytest.fixture
def shared_work(team):
    """With authors in an order, of whom one has an authority IRI, and a Work that points to it."""
    agents = [f"<{NAMED}>", '[ a foaf:Person ; foaf:name "Zed" ]', '[ a foaf:Person ; foaf:name "Abe" ]']
    activities = (
        f'[ a bib:AuthorActivity ; bib:hasAgent {agent} ; vivo:rank "{rank}"^^xsd:int ]'
        for rank, agent in enumerate(agents, 1)
    )
    return load(f"""
        :joint a bf:Work ; {title("Essays")} ; bib:hasActivity {", ".join(activities)} ;
            rdfs:comment "Two", "One", "Three" ; dcterms:subject :nature .
        <{NAMED}> a foaf:Person ; foaf:name "Thoreau" .
        :sequel a bf:Work ; {title("More essays")} ; bf:relatedTo :joint ; dcterms:subject :nature .
    """)["joint"]


def shuffled(program, record, model):
    return "\n".join(sorted(program.read(record, model, "application/n-triples").split("\n"), reverse=True))


def assert_only_the_edit_is_stored(program, record, model):
    response = program.replace(record, f'{shuffled(program, record, model)} <#it> <{RDFS.seeAlso}> "Added" .')
    assert response["ETag"] == f'"{record.revision + 1}"'
    document = reloaded(record).document
    assert document["nodes"]["#it"].pop(RDFS.seeAlso) == [{"text": "Added"}]
    assert document == record.document


@both_models
def test_putting_back_what_was_read_makes_no_revision(program, book, shared_work, model):
    for record, syntax in zip([*book.values(), shared_work], itertools.cycle(SYNTAXES.values())):
        response = program.replace(record, program.read(record, model, syntax.media_type), syntax.media_type)
        assert (response.json()["changed"], response["ETag"]) == (False, '"1"')
        assert "not stored" not in response.text
    assert not Revision.objects.filter(number=2).exists()


@both_models
def test_an_edit_keeps_order_ids_and_links_and_stores_nothing_that_publishing_added(
    program, book, shared_work, model
):
    for record in [*book.values(), shared_work]:
        assert_only_the_edit_is_stored(program, record, model)


def test_parts_that_differ_only_in_rank_stay_as_they_are(program, team):
    parts = (f'[ rdf:value "Again" ; vivo:rank "{rank}"^^xsd:int ]' for rank in range(1, 6))
    work = load(f":round a bf:Work ; {title('A round')} ; dcterms:hasPart {', '.join(parts)} .")["round"]
    assert_only_the_edit_is_stored(program, work, "bibliotek-o")


def test_real_records_go_round_unchanged(program, team, reference_data):
    folders = ("lc/nonroman", "oclc/videos")
    paths = [min((reference_data / "bibframe" / each).iterdir()) for each in folders]
    units = read_units([InputFile(path.name, path.read_bytes()) for path in paths], builtin())
    store_units(list(units), ImportRun(team, "A test"))
    records = Record.objects.exclude(kind="agent")[:4]
    assert len(records) == 4
    for record, model in itertools.product(records, MODELS):
        assert program.replace(record, shuffled(program, record, model)).json()["changed"] is False


@both_models
def test_a_corrected_title_and_note_keep_their_iris(program, book, model):
    work = book["work"]
    body = program.read(work, model).replace('"Walden"', '"Walden Pond"').replace("Two years", "26 months")
    assert program.replace(work, body).json()["records"][0]["label"] == "Walden Pond"
    after = reloaded(work)
    assert after.document["nodes"].keys() == work.document["nodes"].keys()
    assert {text for _, text in after.contents.texts} == {"Walden Pond", "26 months by a pond.", "1"}


@both_models
def test_what_is_left_out_is_removed(program, shared_work, model):
    kept = [line for line in shuffled(program, shared_work, model).split("\n") if '"One"' not in line]
    program.replace(shared_work, "\n".join(kept))
    assert [each.text for each in reloaded(shared_work).description.root.values(RDFS.comment)] == [
        "Two",
        "Three",
    ]


def test_a_contribution_added_in_bibframe_comes_last_and_links_to_the_agent(program, shared_work):
    added = (
        f"[ a bf:Contribution ; bf:role <http://id.loc.gov/vocabulary/relators/ill> ; bf:agent <{NAMED}> ]"
    )
    program.extend(shared_work, f"<#it> bf:contribution {added} .", "bibframe")
    first, _, _, last = reloaded(shared_work).description.root.nodes(BIB.hasActivity)
    assert BIB.IllustratorActivity in last.types
    assert last.iris(BIB.hasAgent) == first.iris(BIB.hasAgent) == [Record.objects.get(kind="agent").iri]


@both_models
def test_changes_to_its_neighbours_since_it_was_read_are_no_edit(program, book, model):
    body = program.read(book["work"], model)
    program.replace(book["thoreau"], program.read(book["thoreau"]).replace("Henry David", "H. D."))
    program.remove(book["instance"])
    assert program.replace(book["work"], body).json()["changed"] is False


def test_what_is_said_of_another_record_is_reported_and_not_stored(program, book):
    saved = program.extend(book["work"], f'<{book["thoreau"].iri}> foaf:name "Emerson" .').json()
    assert saved["changed"] is False
    assert any(book["thoreau"].iri in each["message"] for each in saved["warnings"])


def test_a_description_written_from_scratch_replaces_the_whole(program, book):
    program.replace(book["work"], f"{PROLOGUE} [] a bf:Work ; {title('Cape Cod')} .")
    work = reloaded(book["work"])
    assert {text for _, text in work.contents.texts} == {"Cape Cod", "1"}
    assert not work.contents.linked_ids


def test_a_fault_that_the_record_came_with_only_warns_but_a_new_one_blocks(program, team):
    work = load(':bare a bf:Work ; rdfs:comment "No title" .')["bare"]
    saved = program.extend(work, '<#it> rdfs:comment "Still none" .').json()
    assert saved["changed"]
    assert BIB.hasPreferredTitle in [each["property"] for each in saved["warnings"]]
    dated = '[ a bib:AuthorActivity ; dcterms:date "soon"^^<http://id.loc.gov/datatypes/edtf> ]'
    [error] = refusal(program.extend(reloaded(work), f"<#it> bib:hasActivity {dated} ."), 422)["errors"]
    assert (error["field"], reloaded(work).revision) == ("Date", 2)


def test_a_body_that_is_cut_short_or_about_something_else_changes_nothing(program, book):
    work = book["work"]
    refusal(program.replace(work, program.read(work)[:-20]), 400)
    refusal(program.replace(work, program.read(book["thoreau"])), 422)
    response = program.extend(work, "<#it> bf:hasInstance [ a bf:Instance ] .")
    assert "/api/instances" in refusal(response, 422)["detail"]
    assert reloaded(work).revision == 1


@pytest.mark.parametrize("method", ["PUT", "DELETE"])
def test_a_change_must_name_the_current_revision(program, book, method):
    work, body = book["work"], program.read(book["work"])
    program.extend(work, '<#it> rdfs:comment "First" .')
    refusal(program.generic(method, url(work), body, "text/turtle"), 428)
    refusal(program.generic(method, url(work), body, "text/turtle", headers={"If-Match": '"1"'}), 412)
    assert ask(program.read(work), "?work rdfs:comment 'First'")


def test_only_the_owning_team_s_tokens_write_and_never_a_cookie(signed_in, book, outsider, reader):
    work = book["work"]
    for user in (outsider, reader):
        refusal(ApiClient(user).extend(work, ""), 403)
        refusal(ApiClient(user).remove(work), 403)
    refusal(signed_in.delete(url(work), headers={"If-Match": "*"}), 401)
    refusal(signed_in.post("/api/works", "", "text/turtle"), 401)
    refusal(signed_in.get(url(work), headers={"Authorization": "Bearer wrong"}), 401)


def test_deleting_takes_what_is_below_but_spares_an_agent_in_use(program, book):
    assert "named in 1 record" in refusal(program.remove(book["thoreau"]), 409)["detail"]
    assert program.remove(book["work"]).status_code == 204
    refusal(program.get(url(book["item"])), 410)
    assert program.get("/api/instances").json() == {"records": [], "next": None}
