import subprocess
import sys

import pytest

from vocab.categories import (
    Aspect,
    carrier_types,
    carriers_of,
    content_of,
    content_types,
    media_of,
    misfits,
    most_specific,
    type_labels,
)
from vocab.categories.builders import CategoryError
from vocab.namespaces import BF, BIB, LOCAL
from vocab.terms import Kind, Term, Vocabulary

from .local_categories import LocalCategories


@pytest.fixture
def site():
    site = LocalCategories()
    site.narrow("Still image", "photograph", capture_method="photography")
    site.base(Aspect.CARRIER, "audio chip", "Audio player", "Chip", "Not applicable")
    site.narrow("Audio chip", "Playaway", intermediation_tool="Playaway")
    return site


def codes(categories):
    return [each.code for each in categories]


def labels(categories):
    return [each.label for each in categories]


def test_an_extension_is_a_class_below_its_base_and_goes_out_as_that(site):
    assert site.vocabulary.get(LOCAL.Photograph).parents == (BF.StillImage,)
    assert site["Photograph"].work_classes == (BF.StillImage, LOCAL.Photograph)
    assert content_of(site.vocabulary, [LOCAL.Photograph]) == [site["Still image"]]


def test_a_refined_new_base_carrier_goes_out_as_its_medias_other_carrier(site):
    playaway = site["Playaway"]
    assert labels(playaway.lineage) == ["Playaway", "Audio chip", "Other audio carrier"]
    assert list(map(str, playaway.attributes)) == ["Audio player › Playaway", "Chip", "Not applicable"]
    assert site.vocabulary.ancestors(LOCAL.Playaway) == {LOCAL.AudioChip, BF.Instance}
    assert codes(carriers_of(site.vocabulary, [LOCAL.Playaway, BIB.Volume])) == ["nc", "sz"]
    assert labels(media_of(site.vocabulary, [LOCAL.Playaway])) == ["Audio"]


@pytest.mark.parametrize(
    ("values", "carrier", "media"),
    [
        (("Microscope", "Strip", "Not applicable"), "pz", "p"),
        (("Slide projector", "Sheet", "Cartridge"), "mz", "g"),
        (("Computer", "Chip", "Not applicable"), "cz", "c"),
        (("Not required", "Strip", "Binding"), "nz", "n"),
        (("Not required", "Sphere", "Not applicable"), "nr", "n"),
        (("Audiovisual player", "Card", "Not applicable"), "vz", "v"),
        (("Computer", "Card", "Not applicable"), "ck", "c"),
    ],
)
def test_a_base_carrier_takes_its_codes_from_its_attributes(site, values, carrier, media):
    added = site.base(Aspect.CARRIER, "Novelty", *values)
    assert codes(carriers_of(site.vocabulary, added.instance_classes)) == [carrier]
    assert codes(media_of(site.vocabulary, added.instance_classes)) == [media]


def test_a_base_content_type_goes_out_as_other(site):
    scent = site.base(Aspect.CONTENT, "Scent", "Other", "Smell", "Not applicable", "Not applicable")
    assert codes(content_of(site.vocabulary, [BF.Text, *scent.work_classes])) == ["txt", "xxx"]


def test_a_kind_of_any_standard_term_goes_out_as_that_term_from_its_class_alone():
    for start in content_types():
        site = LocalCategories()
        added = site.narrow(start.label, "Novelty", purpose="teaching")
        assert content_of(site.vocabulary, [added.iri]) == [start]
    for start in carrier_types():
        site = LocalCategories()
        added = site.narrow(start.label, "Novelty", intermediation_tool="Gadget")
        assert carriers_of(site.vocabulary, [added.iri]) == [start]


def test_a_reader_sees_the_narrowest_category_in_place_of_the_standard_term(site):
    classes = [BIB.Volume, LOCAL.AudioChip, LOCAL.Playaway]
    standard = carriers_of(site.vocabulary, classes)
    assert labels(most_specific(site.vocabulary, standard, classes)) == ["Volume", "Playaway"]


def test_a_loaded_subclass_of_a_local_category_counts_as_it(site):
    light = Term("http://example.org/Light", Kind.CLASS, "Light", parents=(LOCAL.Playaway,))
    assert codes(carriers_of(Vocabulary([*site.vocabulary, light]), [light.iri])) == ["sz"]


def test_a_thing_is_called_by_its_categories_and_all_above_them(site):
    called = type_labels(site.vocabulary, (BF.Instance, LOCAL.Playaway))
    assert called == ("Playaway", "Audio chip", "Other audio carrier")


def test_a_category_sits_under_the_most_specific_one_that_covers_it(site):
    aerial = site.narrow("Still image", "Photomap", form_or_genre="Cartographic", purpose="navigation")
    portrait = site.narrow("Still image", "Portrait", capture_method="Photography", subject="people")
    assert labels([aerial.broader, portrait.broader]) == ["Cartographic image", "Photograph"]


def test_a_category_added_between_two_others_adopts_the_narrower(site):
    site.narrow("Text", "Anatomy textbook", purpose="teaching", subject="anatomy")
    site.narrow("Text", "Textbook", purpose="teaching")
    assert labels(site["Anatomy textbook"].lineage) == ["Anatomy textbook", "Textbook", "Text"]
    assert site.vocabulary.is_a(LOCAL.AnatomyTextbook, LOCAL.Textbook)


@pytest.mark.parametrize(
    ("start", "label", "names", "reason"),
    [
        ("Still image", "Snapshot", {"capture_method": "PHOTOGRAPHY"}, "“Photograph” already has"),
        ("Still image", "Map", {"form_or_genre": "cartographic"}, "“Cartographic image” already has"),
        ("Sheet", "Postcard", {"storage_medium": "card"}, "“Card” already has"),
        ("Audio roll", "Piano roll", {}, "“Audio roll” already has"),
        ("Audio disc", "audio cassette", {"storage_medium": "LP"}, "carrier type called “Audiocassette”"),
        ("Audio disc", "play-away", {"storage_medium": "LP"}, "carrier type called “Playaway”"),
        ("Audio disc", "Audio", {"storage_medium": "LP"}, "media type called “Audio”"),
        ("Audio", "Hi-fi", {"intermediation_tool": "Turntable"}, "Media types cannot be refined"),
        ("Sheet", "Odd", {"storage_medium": "disc"}, "not a kind of “Sheet”"),
        ("Sheet", "Odd", {"housing": "Box"}, "Housing does not apply"),
        ("Sheet", "Odd", {"purpose": "teaching"}, "carrier type has no purpose"),
        ("Sheet", "???", {"storage_medium": "Leaf"}, "needs a letter or a digit"),
    ],
)
def test_a_narrower_category_is_refused_with_the_reason(site, start, label, names, reason):
    with pytest.raises(CategoryError, match=reason):
        site.narrow(start, label, **names)


@pytest.mark.parametrize(
    ("aspect", "values", "reason"),
    [
        (Aspect.CARRIER, ("Audio player", "Roll", "Cassette"), "“Audiocassette” already has"),
        (Aspect.CARRIER, ("Audio player", "Chip", "Not applicable"), "“Audio chip” already has"),
        (Aspect.CARRIER, ("Audio player", "Chip"), "needs a value for housing"),
        (Aspect.MEDIA, ("Playaway",), "Media types cannot be refined"),
    ],
)
def test_a_base_category_is_refused_with_the_reason(site, aspect, values, reason):
    with pytest.raises(CategoryError, match=reason):
        site.base(aspect, "Novelty", *values)


@pytest.mark.parametrize(
    ("label", "name"), [('12" single', "12Single"), ("絵巻", "絵巻"), ("ताड़ पत्र", "ताड़पत्र"), ("a/b#c", "ABC")]
)
def test_a_name_in_any_script_makes_a_plain_iri(site, label, name):
    assert site.narrow("Roll", label, storage_medium=label).iri == LOCAL[name]


@pytest.mark.parametrize(
    ("content", "carriers", "advice"),
    [
        (
            "Performed music",
            ["Volume"],
            "“Performed music” is heard, which does not fit the carrier “Volume”.",
        ),
        ("Text", ["Audio cylinder"], "“Text” is seen"),
        ("Photograph", ["Playaway", "Audio disc"], "the carrier “Playaway” or “Audio disc”"),
        ("Two-dimensional moving image", ["Microfiche"], "is moving"),
        ("Computer program", ["Videocassette"], "is processed by a computer"),
        ("Tactile text", ["Slide"], "is felt"),
    ],
)
def test_content_that_no_carrier_could_hold_is_a_misfit(site, content, carriers, advice):
    (misfit,) = misfits([site[content]], [site[each] for each in carriers])
    assert advice in str(misfit)


@pytest.mark.parametrize(
    ("content", "carriers"),
    [
        (["Text", "Performed music"], ["Volume", "Audio disc"]),
        (["Spoken word"], ["Playaway"]),
        (["Tactile text", "Cartographic dataset", "Sounds"], ["Online resource"]),
        (["Two-dimensional moving image"], ["Film reel"]),
        (["Text"], []),
    ],
)
def test_content_fits_if_one_carrier_could_hold_it(site, content, carriers):
    assert misfits([site[each] for each in content], [site[each] for each in carriers]) == []


def test_categories_need_no_django():
    code = "import sys, vocab.categories.builders; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
