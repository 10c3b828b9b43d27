from itertools import permutations

import pytest

from catalog import store
from catalog.description import Kind, Literal, Node
from catalog.exchange.importer import ImportAction, ImportRun, store_units
from catalog.models import Changeset, Record
from tests.catalog.records import BOOK, EX, reloaded, title, units_in
from vocab.namespaces import BF, BIB, DCTERMS, OWL, RDFS

RWO, NAMES = "http://id.loc.gov/rwo/agents/n1", "http://id.loc.gov/authorities/names/n1"


def work(name, words="Walden", more=""):
    return f":{name} a bf:Work ; {title(words)} ; {more} ."


def by(agent, said='a foaf:Person ; foaf:name "Thoreau"'):
    return f"bib:hasActivity [ a bib:AuthorActivity ; bib:hasAgent <{agent}> ] . <{agent}> {said}"


def imported(team, *turtles, **options):
    """One run, a file at a time. Returns what was done with each record."""
    run = ImportRun(team, "A test", **options)
    return [each.action for unit in units_in(*turtles) for each in store_units([unit], run).outcomes]


def record(name):
    return Record.objects.live().get(source_iri=EX + name)


def author_of(name):
    return record(name).description.root.nodes(BIB.hasActivity)[0].nodes(BIB.hasAgent)[0]


def edit(record, by, predicate=BF.awards, value=None):
    description = record.fresh_description()
    description.root.set(predicate, [value or Literal("Ours")])
    store.save([store.Change(record.id, record.type, description, record.revision)], by=by)


def test_the_same_content_again_changes_nothing(team):
    imported(team, BOOK)
    assert imported(team, BOOK) == [ImportAction.MATCHED] * 4
    assert Changeset.objects.count() == 1


def test_a_changed_record_is_updated_and_its_relatives_are_left(team, book):
    actions = imported(team, BOOK.replace("Two years", "Two summers"))
    assert actions == [ImportAction.UPDATED, *[ImportAction.MATCHED] * 3]
    assert "Two summers" in str(reloaded(book["work"]).document)


def test_an_edited_record_is_held_back_unless_overwriting_is_asked_for(team, book, cataloguer):
    edit(book["work"], cataloguer)
    changed = BOOK.replace("Two years", "Two summers")
    assert imported(team, changed)[0] is ImportAction.HELD
    assert record("work").description.root.text(BF.awards) == "Ours"
    assert imported(team, changed, overwrite=True)[0] is ImportAction.UPDATED
    assert (record("work").description.root.text(BF.awards), record("work").edited) == ("", False)


def test_a_title_edited_here_does_not_hide_the_record_from_its_source(team, cataloguer):
    imported(team, ':a a bf:Work ; rdfs:label "Walden" .')
    edit(record("a"), cataloguer, RDFS.label, Literal("Life in the woods"))
    assert imported(team, ':a a bf:Work ; rdfs:label "Walden" ; bf:awards "New" .') == [ImportAction.HELD]


def test_another_teams_record_is_held_back(team, other_team, cataloguer):
    imported(other_team, work("a"))
    assert imported(team, work("a", more='bf:awards "New"'), by=cataloguer, overwrite=True) == [
        ImportAction.HELD
    ]


def test_one_file_never_replaces_another_of_the_same_run(team):
    first, second = work("a"), work("a", more='bf:awards "New"')
    imported(team, first)
    assert imported(team, first, second) == [ImportAction.MATCHED, ImportAction.CREATED]
    assert imported(team, second, first) == [ImportAction.MATCHED, ImportAction.MATCHED]


def test_another_title_under_the_same_iris_is_kept_apart_with_its_own_instance(team):
    instance = ":i a bf:Instance ; bf:instanceOf :a ."
    imported(team, work("a") + instance)
    assert imported(team, work("a", "Cape Cod") + instance) == [ImportAction.CREATED] * 2
    assert {each.above()[0].label for each in Record.objects.filter(kind="instance")} == {
        "Walden",
        "Cape Cod",
    }


def test_a_corrected_title_is_known_by_the_instances_number(team):
    instance = ':i a bf:Instance ; bf:instanceOf :a ; bf:identifiedBy [ a bf:Lccn ; rdf:value "54-1" ] .'
    imported(team, work("a", "Waldne") + instance)
    assert imported(team, work("a") + instance) == [ImportAction.UPDATED, ImportAction.MATCHED]


def test_a_nameless_work_is_known_by_its_instance(team):
    turtle = ':i a bf:Instance ; bf:instanceOf [ a bf:Work ; bf:awards "{}" ] .'
    imported(team, turtle.format("Old"))
    assert imported(team, turtle.format("New")) == [ImportAction.UPDATED, ImportAction.MATCHED]


@pytest.mark.parametrize("order", list(permutations(range(3))), ids=str)
def test_links_are_repointed_whatever_the_order_of_files(team, order):
    files = [
        work("w", more="bf:hasInstance :i"),
        ':i a bf:Instance ; bf:awards "A prize" .',
        ':c a bf:Item ; bf:itemOf :i . :i a bf:Instance ; rdfs:label "Only named here" .',
    ]
    imported(team, *(files[index] for index in order))
    assert record("c").above() == [record("i"), record("w")]
    assert Record.objects.count() == 3
    assert not Record.objects.filter(edited=True).exists()


@pytest.mark.parametrize("step", [1, -1], ids=["mention first", "description first"])
def test_a_mention_is_repointed_and_keeps_what_it_said(team, step):
    mention = f':b a bf:Work ; {title("As cited")} ; bf:hasInstance [ a bf:Instance ; rdfs:label "1854" ] .'
    imported(team, *[work("a", more="dcterms:relation :b") + mention, work("b", "In full")][::step])
    [link] = record("a").description.root.nodes(DCTERMS.relation)
    assert (link.id, record("b").label, Record.objects.count()) == (record("b").iri, "In full", 2)
    assert link.nodes(BF.hasInstance)[0].text(RDFS.label) == "1854"


def test_works_that_only_cite_each_other_are_both_records(team):
    imported(team, work("a", more="dcterms:relation :b") + work("b", "Other", "dcterms:relation :a"))
    assert record("a").description.root.iris(DCTERMS.relation) == [record("b").iri]


def test_an_authority_iri_in_either_spelling_is_one_agent(team):
    later = by(NAMES, 'a foaf:Person ; foaf:name "Thoreau" ; rdfs:comment "Surveyor"')
    imported(team, work("a", more=by(RWO)), work("b", more=later))
    agent = Record.objects.get(kind=Kind.AGENT)
    assert (agent.description.root.iris(OWL.sameAs), agent.revision) == ([RWO], 1)
    assert (author_of("a").id, author_of("a").statements) == (agent.iri, {})
    rest = author_of("b")
    assert (rest.id, rest.text(RDFS.comment), rest.iris(OWL.sameAs)) == (agent.iri, "Surveyor", [NAMES])


def test_an_agent_made_here_is_found_by_its_authority_iri(team, book, cataloguer):
    edit(book["thoreau"], cataloguer, OWL.sameAs, Node(NAMES))
    imported(team, work("a", more=by(RWO)))
    assert author_of("a").id == book["thoreau"].iri


def test_an_agents_own_record_adds_to_the_agent_made_from_a_mention(team):
    imported(team, work("a", more=by(RWO)))
    assert imported(team, f'<{RWO}> a foaf:Person ; rdfs:comment "Surveyor" .') == [ImportAction.UPDATED]
    agent = Record.objects.get(kind=Kind.AGENT)
    assert (agent.label, agent.description.root.text(RDFS.comment)) == ("Thoreau", "Surveyor")


def test_bare_names_are_never_merged(team):
    bare = 'bib:hasActivity [ bib:hasAgent [ a foaf:Person ; foaf:name "Thoreau" ] ]'
    imported(team, work("a", more=by(RWO)), work("b", more=bare))
    assert author_of("b").is_blank


def test_overwriting_puts_back_an_edited_record_from_the_very_same_file(team, book, cataloguer):
    edit(book["work"], cataloguer)
    assert imported(team, BOOK)[0] is ImportAction.MATCHED
    assert imported(team, BOOK, overwrite=True) == [ImportAction.UPDATED, *[ImportAction.MATCHED] * 3]
    assert record("work").description.root.text(BF.awards) == ""
