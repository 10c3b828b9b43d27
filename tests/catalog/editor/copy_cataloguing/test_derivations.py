import pytest

from tests.catalog.forms import Form
from tests.catalog.records import reloaded
from vocab.namespaces import BF, BIB, DCTERMS, RDAU

from .originals import newest, texts


def derive(client, record, how):
    return Form(client, f"{record.get_absolute_url()}/derive/{how}")


def roles(record):
    activities = record.description.root.nodes(BIB.hasActivity)
    return {role for each in activities for role in each.types} - {BIB.Activity}


def test_another_instance_keeps_the_work_and_leaves_what_was_the_first_ones(signed_in, book):
    form = derive(signed_in, book["instance"], "instance")
    form.type("ISBN", "9780804429573")
    form.save()
    instance = newest("instance")
    assert instance.parent_ids == [book["work"].id]
    assert texts(instance) == {"Walden", "by H. D. Thoreau", "Tide Press", "9780804429573", "1"}


def test_a_reprint_names_its_original(signed_in, book):
    derive(signed_in, book["instance"], "reprint").save()
    assert newest("instance").description.root.iris(RDAU.P60168) == [book["instance"].iri]


def test_an_edition_is_a_revision_of_the_work(client, outsider, book):
    client.force_login(outsider)
    form = derive(client, book["work"], "edition")
    form.type("Edition", "Second edition")
    form.save()
    work, instance = newest("work"), newest("instance")
    assert work.description.root.iris(RDAU.P60303) == [book["work"].iri]
    assert roles(work) == {BIB.AuthorActivity, BIB.EditorActivity}
    assert (instance.parent_ids, instance.description.root.text(BF.editionStatement)) == (
        [work.id],
        "Second edition",
    )
    assert reloaded(book["work"]).revision == 1


def test_a_translation_keeps_author_and_subjects_and_asks_for_the_rest(signed_in, book):
    form = derive(signed_in, book["instance"], "translation")
    assert "Fill in “Title”" in form.refusal()
    form.type("Title", "Walden ou la vie dans les bois", "Work")
    form.pick("Language", "French", "French", "Work")
    form.pick("Agent", "Plume, Odile", "Create a new person", "Work")
    form.save()
    work, instance = newest("work"), newest("instance")
    assert work.description.root.iris(RDAU.P60244) == [book["work"].iri]
    assert work.description.root.iris(DCTERMS.language) == ["http://id.loc.gov/vocabulary/languages/fre"]
    assert roles(work) == {BIB.AuthorActivity, BIB.TranslatorActivity}
    assert "Solitude" in texts(work)
    assert texts(instance) == {"Walden ou la vie dans les bois", "1"}


def test_a_translator_who_is_not_named_leaves_no_empty_part(signed_in, book):
    form = derive(signed_in, book["work"], "translation")
    form.type("Title", "Walden, oder Leben in den Wäldern", "Instance")
    form.save()
    assert roles(newest("work")) == {BIB.AuthorActivity}


@pytest.mark.parametrize(("name", "how"), [("work", "reprint"), ("item", "edition"), ("work", "sequel")])
def test_what_cannot_be_derived_is_not_found(signed_in, book, name, how):
    assert signed_in.get(f"{book[name].get_absolute_url()}/derive/{how}").status_code == 404
