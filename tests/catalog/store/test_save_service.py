"""The save service, called directly: no form and no request."""

import pytest

from catalog import store
from catalog.description import SUBJECT, Description, Kind, Literal, Node, describe
from catalog.description.kinds import mint_id, record_iri
from catalog.models import Changeset, Record
from tests.catalog.records import load, reloaded, title
from vocab.builtin import builtin
from vocab.namespaces import BF, RDF

WRONG_ISBN = "0-306-40615-3"


@pytest.fixture
def save(cataloguer, team):
    def save(*edits):
        return store.validate_and_save(edits, by=cataloguer, team=team, reason="A test", vocabulary=builtin())

    return save


def edit_of(record, predicate, *values):
    description = record.fresh_description()
    description.root.set(predicate, values)
    return store.RecordEdit(record.id, record.type, description, record.revision, base=record.description)


def isbn(number):
    return describe(BF.Isbn).add(RDF.value, Literal(number))


def new_item(instance_iri, **more):
    root = describe(BF.Item, id=SUBJECT).add(BF.itemOf, Node(instance_iri))
    return store.RecordEdit(mint_id(), Kind.ITEM, Description(root), **more)


def test_edits_are_normalised_and_saved_as_one_changeset(save, book, cataloguer):
    prize = edit_of(book["work"], BF.awards, Literal("Prix Me\N{COMBINING ACUTE ACCENT}dicis"))
    result = save(prize, new_item(book["instance"].iri, source_iri="http://example.org/copy"))
    work, item = map(reloaded, result.records)
    assert work.description.root.text(BF.awards) == "Prix M\N{LATIN SMALL LETTER E WITH ACUTE}dicis"
    assert (item.revision, item.source_iri) == (1, "http://example.org/copy")
    changeset = Changeset.objects.latest("pk")
    assert (changeset.user, changeset.reason, changeset.revisions.count()) == (cataloguer, "A test", 2)


def test_one_new_violation_blocks_every_edit(save, book):
    valid = edit_of(book["work"], BF.awards, Literal("A prize"))
    with pytest.raises(store.InvalidEditError) as raised:
        save(valid, edit_of(book["instance"], BF.identifiedBy, isbn(WRONG_ISBN)))
    [violation] = raised.value.violations
    assert violation.record_name == "Instance “Walden”"
    assert "check digit" in violation.text
    assert reloaded(book["work"]).revision == 1


def test_a_violation_that_the_record_came_with_only_warns(save, team):
    instance = load(
        f""":instance a bf:Instance ; {title("Charts")} ;
            bf:identifiedBy [ a bf:Isbn ; rdf:value "{WRONG_ISBN}" ] ."""
    )["instance"]
    edit = edit_of(instance, BF.editionStatement, Literal("2nd edition"))
    assert not any(each.blocks for each in store.validate_edit(edit, builtin()))
    result = save(edit)
    assert [each.revision for each in result.records] == [2]
    assert any("check digit" in each.text for each in result.warnings)


def test_a_link_to_a_record_that_does_not_exist_is_refused(save, book):
    with pytest.raises(store.InvalidEditError, match="There is no record"):
        save(new_item(record_iri(Kind.INSTANCE, mint_id())))
    assert Record.objects.filter(kind=Kind.ITEM).count() == 1


def test_an_item_cannot_lose_its_instance(save, book):
    with pytest.raises(store.InvalidEditError, match="Link it to its Instance"):
        save(edit_of(book["item"], BF.itemOf))


def test_an_edit_of_an_earlier_revision_is_stale(save, book):
    save(edit_of(book["work"], BF.awards, Literal("A prize")))
    with pytest.raises(store.StaleError):
        save(edit_of(book["work"], BF.awards, Literal("Another prize")))
