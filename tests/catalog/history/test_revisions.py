import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.description import Literal, Node, describe
from catalog.description.ranks import renumber
from catalog.description.rdf.syntaxes import SYNTAXES
from tests.catalog.forms import Form, dom
from tests.catalog.records import EX, ask, canonical_triples, load, title
from vocab.namespaces import BIB, DCTERMS, FOAF, RDF, RDFS, VIVO, XSD

from .edits import delete, edit, said, subjects, summary, text_of


def activity(thing):
    return thing.nodes(BIB.hasActivity)[0]


def shoe_size(*values):
    return lambda thing: thing.set(EX + "shoeSize", values)


def linked_subject(iri):
    return lambda thing: thing.set(DCTERMS.subject, [Node(iri).add(RDFS.label, Literal("Ponds"))])


def unchanged(thing):
    pass


@pytest.mark.parametrize(
    ("first", "then", "sentences"),
    [
        (unchanged, subjects("Whaling"), ["Added the subject Whaling"]),
        (subjects("Ponds"), subjects("Whaling"), ["Removed the subject Ponds", "Added the subject Whaling"]),
        (subjects("A", "B", "C"), subjects("C", "A", "B"), ["Moved the subject C from 3rd to 1st"]),
        (
            unchanged,
            summary("Two years by a lake."),
            ["Changed the summary from Two years by a pond. to Two years by a lake."],
        ),
        (
            unchanged,
            summary("Two years by a pond.", "fr"),
            ["Changed the language tag of the summary Two years by a pond. from en to fr"],
        ),
        (
            unchanged,
            lambda thing: activity(thing).add(DCTERMS.date, Literal("1854")),
            ["Added the date 1854 to the author Thoreau, Henry David"],
        ),
        (
            unchanged,
            lambda thing: activity(thing).set(RDF.type, [Node(BIB.Activity), Node(BIB.EditorActivity)]),
            ["Changed the role of the author Thoreau, Henry David from Author to Editor"],
        ),
        (
            unchanged,
            lambda thing: activity(thing).set(VIVO.rank, [Literal("7")]),
            ["Added the rank 7 to the author Thoreau, Henry David"],
        ),
        (
            unchanged,
            lambda thing: thing.nodes(BIB.hasPreferredTitle)[0].add(
                DCTERMS.hasPart, describe(BIB.SubtitleElement).add(RDF.value, Literal("a memoir"))
            ),
            ["Added the subtitle a memoir to the title Walden"],
        ),
        (unchanged, shoe_size(Literal("9")), ["Added the statement “Shoe size” 9"]),
        (
            shoe_size(Literal("9")),
            shoe_size(Literal("9", datatype=XSD.int)),
            ["Changed the datatype of the statement “Shoe size” 9 from none to xsd:int"],
        ),
        (
            linked_subject(EX + "a"),
            linked_subject(EX + "b"),
            [f"Changed the link of the subject Ponds from {EX}a to {EX}b"],
        ),
        (
            unchanged,
            lambda thing: setattr(activity(thing), "id", "#renamed"),
            ["Changed only the internal order or identifiers of its parts"],
        ),
    ],
)
def test_a_change_is_told_in_a_cataloguers_words(client, book, cataloguer, first, then, sentences):
    work = edit(edit(book["work"], cataloguer, first), cataloguer, then)
    assert said(client, work)[0] == sentences


def test_a_title_changed_in_the_form_is_one_change(signed_in, book):
    form = Form.editing(signed_in, book["work"])
    form.showing("Walden")[0].value = "Life in the woods"
    form.save()
    assert said(signed_in, book["work"]) == [
        ["Changed the title from Walden to Life in the woods"],
        ["Imported the record"],
    ]


def test_only_cataloguers_are_told_who_made_a_change(client, book, cataloguer, outsider, reader):
    url = edit(book["work"], cataloguer, subjects("Ponds")).get_absolute_url()
    pages = ["history", "history/compare", "revisions/2", "revisions/2/alongside"]

    def naming(paths):
        return [each for each in paths if cataloguer.username in client.get(f"{url}/{each}").text]

    assert naming(pages) == []
    client.force_login(reader)
    assert naming(pages) == []
    client.force_login(outsider)
    assert naming([*pages, "revisions/2.ttl"]) == pages


def test_a_revision_names_the_other_records_of_its_changeset(client, team):
    records = load("".join(f":w{n} a bf:Work ; {title(f'Book {n}')} ." for n in range(6)), team)
    url = records["w0"].get_absolute_url()
    assert "the Work Book 1, the Work Book 2, the Work Book 3 and 2 more" in text_of(
        dom(client.get(f"{url}/history"))
    )
    listed = dom(client.get(f"{url}/revisions/1/alongside")).find_class("card-name")
    assert [text_of(each) for each in listed] == [f"Book {n}" for n in range(1, 6)]


def test_a_long_history_is_paged_and_takes_no_more_queries(signed_in, book, cataloguer):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            said(signed_in, book["work"])
        return len(captured)

    edit(book["work"], cataloguer, subjects("0"))
    queries()
    few = queries()
    for number in range(1, 16):
        edit(book["work"], cataloguer, subjects(str(number)))
    assert queries() == few
    assert said(signed_in, book["work"], "?page=2") == [["Added the subject 0"], ["Imported the record"]]


def test_a_large_record_compares_down_to_the_words_and_the_one_move(client, book, cataloguer):
    contents = " -- ".join(f"Chapter {n}" for n in range(3500))

    def crowd(thing):
        agents = (describe(FOAF.Person).add(FOAF.name, Literal(f"Author {n}")) for n in range(300))
        thing.set(BIB.hasActivity, (describe(BIB.AuthorActivity).add(BIB.hasAgent, each) for each in agents))
        renumber(thing.nodes(BIB.hasActivity))
        summary(contents)(thing)

    def amend(thing):
        thing.values(BIB.hasActivity).insert(0, thing.values(BIB.hasActivity).pop())
        renumber(thing.nodes(BIB.hasActivity))
        summary(contents.replace("Chapter 1700 ", "Interlude 1700 "))(thing)

    work = edit(edit(book["work"], cataloguer, crowd), cataloguer, amend)
    [table] = dom(client.get(f"{work.get_absolute_url()}/history/compare")).find_class("differences")
    assert len(contents) > 50_000
    assert [text_of(each) for each in table.iter("del", "ins")] == ["300th", "1st", "Chapter", "Interlude"]
    assert len(table.text_content()) < 1000
    assert "Interlude 1700" in said(client, work)[0][1]


def test_any_two_revisions_compare_with_right_to_left_text_isolated(client, book, cataloguer):
    for text in ("سنتان عند البركة", "<b>", "سنتان عند البحيرة"):
        work = edit(book["work"], cataloguer, summary(text, "ar"))
    page = dom(client.get(f"{work.get_absolute_url()}/history/compare?from=4&to=2"))
    marked = page.xpath("//bdi[@dir='rtl'][@lang='ar']/*[self::del or self::ins]/text()")
    assert marked == ["البحيرة", "البركة"]
    assert "<b>" not in client.get(f"{work.get_absolute_url()}/history/compare?to=3").text


@pytest.mark.parametrize("query", ["from=0", "to=2", "to=last", "from=" + "9" * 30])
def test_comparing_a_revision_that_is_not_there_says_which_there_are(client, book, query):
    response = client.get(f"{book['work'].get_absolute_url()}/history/compare?{query}")
    assert (response.status_code, "Give a revision from 1 to 1." in response.text) == (400, True)


@pytest.mark.parametrize(
    ("model", "pattern"),
    [("bibliotek-o", "oa:hasBody/rdf:value"), ("bibframe", "bf:summary/rdfs:label")],
)
def test_a_revision_is_one_graph_in_every_syntax(client, book, cataloguer, model, pattern):
    url = f"{edit(book['work'], cataloguer, summary('Later.')).get_absolute_url()}/revisions/1"
    turtle = client.get(f"{url}.ttl?model={model}").content
    assert ask(turtle, f'?s {pattern} "Two years by a pond."@en')
    assert ask(turtle, "?revision foaf:primaryTopic [ a bf:Work ] ; prov:specializationOf ?record")
    assert b"Later." not in turtle
    for syntax in SYNTAXES.values():
        response = client.get(f"{url}?model={model}", headers={"Accept": syntax.media_type})
        assert canonical_triples(response.content, syntax.suffix) == canonical_triples(turtle, "ttl")
    assert '/revisions/2>; rel="successor-version"' in response["Link"]
    assert "Two years by a pond." in client.get(url).text


@pytest.mark.parametrize(
    ("path", "status"),
    [("0", 404), ("2.ttl", 404), ("9" * 30, 404), ("1.ttl?model=dublin-core", 400)],
)
def test_a_revision_that_cannot_be_had_is_refused(client, book, path, status):
    assert client.get(f"{book['work'].get_absolute_url()}/revisions/{path}").status_code == status


def test_a_deleted_records_history_is_for_its_team_alone(client, book, cataloguer, outsider):
    url = delete(book["work"], cataloguer).get_absolute_url()
    paths = ["history", "history/compare", "revisions/1", "revisions/1/alongside", "revisions/2.ttl"]

    def answers():
        responses = [client.get(f"{url}/{each}") for each in paths]
        return {(each.status_code, "Walden" in each.text) for each in responses}

    assert answers() == {(410, False)}
    client.force_login(outsider)
    assert answers() == {(410, False)}
    client.force_login(cataloguer)
    assert answers() == {(200, True)}
    last = client.get(f"{url}/revisions/2.ttl")
    assert ask(last.content, "?revision prov:invalidatedAtTime ?when")
    assert "private" in last["Cache-Control"]
