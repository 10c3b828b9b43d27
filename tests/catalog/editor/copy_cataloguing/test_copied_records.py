import pytest

from catalog.crosswalks.marc.record import DataField
from catalog.exchange.importer import ImportRun, store_units
from catalog.exchange.readers import InputFile, read_units
from catalog.models import Record
from catalog.publish.marc import build_marc
from tests.catalog.forms import fill, row_of
from tests.catalog.marc_files import marc_file
from tests.catalog.records import load
from vocab.builtin import builtin
from vocab.namespaces import BF, BIB, DCTERMS, OWL, RDF

from .sru_replies import QUILL, found, harbor_book, opened, previews, search

HOLDING = DataField("852", "  ", [("a", "XxU"), ("b", "Stacks")])


@pytest.fixture
def copy(signed_in, sru):
    def copy(record, button="Open in the editor"):
        sru(found(record))
        return opened(signed_in, previews(search(signed_in))[0], button)

    return copy


def authors(work):
    return [iri for each in work.description.root.nodes(BIB.hasActivity) for iri in each.iris(BIB.hasAgent)]


def fields_of(instance):
    [marc] = build_marc([instance], builtin())
    return [each for each in marc.record.fields if each.tag != "005"]


def test_a_copy_gives_the_marc_that_an_import_gives(copy, team):
    record = harbor_book(1, "First edition.", HOLDING, DataField("955", "  ", [("a", "to shelf")]))
    form = copy(record)
    assert not Record.objects.exists()
    form.save()
    assert sorted(Record.objects.values_list("kind", flat=True)) == ["agent", "instance", "item", "work"]
    copied = Record.objects.get(kind="instance")
    record.fields[0].data = "b2"
    store_units(
        list(read_units([InputFile("a.xml", marc_file("xml", record))], builtin())), ImportRun(team, "A test")
    )
    imported = Record.objects.exclude(pk=copied.pk).get(kind="instance")
    assert fields_of(copied)[1:] == fields_of(imported)[1:]
    [agent] = Record.objects.filter(kind="agent")
    assert agent.description.root.iris(OWL.sameAs) == [QUILL]


def test_their_items_can_be_left_behind(copy):
    copy(harbor_book(1, "First edition.", HOLDING), "Open without their 1 Item").save()
    assert not Record.objects.filter(kind="item").exists()


def test_an_agent_that_arrives_before_the_save_is_reused(copy, team):
    form = copy(harbor_book())
    heading = QUILL.replace("rwo/agents", "authorities/names")
    agent = load(f':quill a foaf:Person ; foaf:name "Quill, A." ; owl:sameAs <{heading}> .', team)["quill"]
    form.save()
    assert list(Record.objects.filter(kind="agent")) == [agent]
    assert authors(Record.objects.get(kind="work")) == [agent.iri]


def test_a_contributor_who_is_taken_out_leaves_no_agent(copy):
    form = copy(harbor_book())
    row_of(form.boxes("Agent", "Work")[0], outermost=True).drop_tree()
    form.save()
    assert not Record.objects.filter(kind="agent").exists()


def test_a_fault_that_came_with_it_is_excused_but_not_one_made_here(copy):
    form = copy(harbor_book(isbn="9780306406158"))
    [box] = form.showing("9780306406158")
    fill(box, "9780306406159")
    assert "check digit" in form.refusal()
    fill(box, "9780306406158")
    form.save()
    [isbn] = Record.objects.get(kind="instance").description.root.nodes(BF.identifiedBy)
    assert isbn.text(RDF.value) == "9780306406158"


def test_correcting_a_copied_title_changes_the_whole_of_it(copy):
    form = copy(harbor_book())
    form.type("Title", "Harbour lights", "Instance")
    form.save()
    assert Record.objects.get(kind="instance").label == "Harbour lights"


def test_only_the_notes_added_here_are_signed_as_ours(copy, team):
    form = copy(harbor_book())
    form.add_field("preferred citation", "Instance")
    form.type("Preferred citation", "Quill, Harbor lights.", "Instance")
    form.save()
    notes = Record.objects.get(kind="instance").description.root.nodes(BIB.isTargetOf)
    assert [each.iris(DCTERMS.creator) for each in notes] == [[], [f"/teams/{team.pk}#it"]]


def test_importing_a_record_that_was_copied_makes_no_second(copy, team):
    copy(harbor_book()).save()
    units = list(read_units([InputFile("a.xml", marc_file("xml", harbor_book()))], builtin()))
    assert {each.action for each in store_units(units, ImportRun(team, "A test")).outcomes} == {
        "held",
        "matched",
    }
