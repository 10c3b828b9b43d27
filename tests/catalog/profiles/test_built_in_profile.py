from catalog.editor.lookup_sources import SOURCES
from catalog.profiles.dctap import standard_profile
from catalog.profiles.fields import Constraint, Widget
from catalog.profiles.materials import materials
from vocab.builtin import builtin


def test_every_form_property_is_a_known_term_with_a_gloss():
    predicates = {field.predicate for field in standard_profile()} - {""}
    assert [iri for iri in predicates if not (builtin().get(iri) and builtin().get(iri).gloss)] == []


def test_every_default_is_a_known_term():
    statements = [each for field in standard_profile() for each in field.default + field.match]
    statements += [
        each
        for material in materials().values()
        for default in material.defaults.values()
        for each in default
    ]
    assert [iri for _, iri in statements if iri not in builtin()] == []


def test_every_field_of_a_record_has_a_line_of_help():
    shown = (field for field in standard_profile() if field.section and field.widget is not Widget.SHORTCUT)
    assert [field.id for field in shown if not field.help] == []


def test_every_name_in_the_tables_resolves():
    fields = list(standard_profile())
    assert len({field.id for field in fields}) == len(fields)
    assert {field.shape_id for field in fields} - {""} <= standard_profile().shapes.keys()
    assert {source for field in fields for source in field.sources} <= SOURCES.keys()
    assert {each for material in materials().values() for each in material.defaults} <= {
        field.id for field in fields
    }
    unlisted = {Constraint.NONE, Constraint.CHECK_DIGIT, Constraint.MARC_FIELD, Constraint.PATTERN}
    filled_by_loading = {Constraint.IN_SCHEME, Constraint.LOADED_CLASS}
    listed = (field for field in fields if field.constraint not in unlisted | filled_by_loading)
    assert [field.id for field in listed if not field.choices(builtin())] == []
