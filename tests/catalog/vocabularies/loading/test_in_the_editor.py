import pytest

from catalog.description import Kind
from catalog.profiles.dctap import standard_profile
from catalog.profiles.fields import Constraint, Field, Widget
from catalog.profiles.validation import find_problems
from tests.catalog import records
from tests.catalog.forms import Form
from tests.vocab.loading.files import BINDING_LIST, BINDINGS, CD, MEDIUM, SOUND, load, sound
from vocab import cache
from vocab.namespaces import BF, CRM, DCTERMS, RDF


@pytest.fixture(autouse=True)
def loaded(term_cache):
    load(sound(CD, MEDIUM))
    load(BINDING_LIST)


def saved(form, record):
    form.save()
    return records.reloaded(record).description.root


@pytest.mark.parametrize("field", ["Other type", "Carrier type"])
def test_a_loaded_class_is_a_type_though_it_descends_from_no_bibframe_class(signed_in, book, field):
    form = Form.editing(signed_in, book["instance"])
    form.add_field(field, "Instance")
    form.pick(field, "cd", "Sound", "Instance")
    assert SOUND.CD in saved(form, book["instance"]).types
    assert "Other type" in signed_in.get(book["instance"].get_absolute_url()).text


@pytest.mark.parametrize(
    ("field", "predicate"),
    [("Type (from a list)", CRM.P2_has_type), ("Genre or form", BF.genreForm), ("Subject", DCTERMS.subject)],
)
def test_a_loaded_concept_is_linked_and_never_made_a_class(signed_in, book, field, predicate):
    form = Form.editing(signed_in, book["work"])
    form.add_field(field, "Work")
    form.pick(field, "copt", "Binding styles", "Work")
    work = saved(form, book["work"])
    assert work.iris(predicate) == [BINDINGS.coptic]
    assert BINDINGS.coptic not in work.iris(RDF.type)


def test_a_concept_given_as_a_class_is_sent_to_its_field(team):
    item = records.load(f"{records.BOOK} :item a <{BINDINGS.sewn}> .", team)["item"]
    [problem] = find_problems(item.description, Kind.ITEM, standard_profile(), cache.current())
    assert "Put it in “Type (from a list)”" in problem.message


def test_a_field_can_take_its_values_from_one_scheme():
    load('snd:hiss a skos:Concept ; skos:prefLabel "Hiss" .', "noises.ttl")
    scheme = ("http://example.org/bindings",)
    field = Field(
        "Item.binding", BF.note, "", Widget.SELECT, constraint=Constraint.IN_SCHEME, constraint_iris=scheme
    )
    assert list(field.choices(cache.current())) == [BINDINGS.coptic, BINDINGS.sewn]
