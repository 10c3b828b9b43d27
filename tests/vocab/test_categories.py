import pytest

from vocab.categories import (
    Trait,
    carrier_types,
    carriers_of,
    content_of,
    content_types,
    media_of,
    media_types,
)
from vocab.namespaces import BF, BIB, RDA_CONTENT
from vocab.terms import Kind, Term, Vocabulary

TACTILE_NOTATION = Trait(BF.notation, BF.TactileNotation, is_class=True)
BRAILLE = Trait(BF.notation, BIB.Braille, is_class=True)
FLAT = Trait(BF.projectionCharacteristic, BIB.twoDimensionalProjectionCharacteristic, is_class=False)
DEEP = Trait(BF.projectionCharacteristic, BIB.threeDimensionalProjectionCharacteristic, is_class=False)


def each(categories):
    return pytest.mark.parametrize("category", categories, ids=lambda category: category.code)


def labels(categories):
    return [category.label for category in categories]


def picked(label):
    return next(category for category in content_types() + carrier_types() if category.label == label)


def test_there_are_23_content_types_48_carriers_and_8_media():
    assert (len(content_types()), len(carrier_types()), len(media_types())) == (23, 48, 8)


def test_only_performed_movement_has_no_classes_to_pick_it_by(vocabulary):
    offered = {category.iri for category in content_types()}
    unspelt = [term for term in vocabulary.in_namespace(RDA_CONTENT) if term.iri not in offered]
    assert labels(unspelt) == ["Performed movement"]


@each(content_types())
def test_a_picked_content_type_comes_back_as_itself(vocabulary, category):
    work, instance = [BF.Work, *category.work_classes], [BF.Instance, *category.instance_classes]
    assert content_of(vocabulary, work, instance, category.instance_statements) == [category]


@each(carrier_types())
def test_a_picked_carrier_comes_back_as_itself_with_its_media_type(vocabulary, category):
    work, instance = [BF.Work, *category.work_classes], [BF.Instance, *category.instance_classes]
    assert carriers_of(vocabulary, instance, work) == [category]
    assert media_of(vocabulary, instance, work) == [category.media]


@each(media_types())
def test_a_media_type_comes_back_from_its_general_class(vocabulary, category):
    instance = [BF.Print] if category.label == "Unmediated" else category.instance_classes
    assert media_of(vocabulary, instance, category.work_classes) == [category]


@each(content_types() + carrier_types() + media_types())
def test_a_category_puts_each_class_on_the_right_record(vocabulary, category):
    assert [iri for iri in category.work_classes if not vocabulary.is_a(iri, BF.Work)] == []
    assert [iri for iri in category.instance_classes if not vocabulary.is_a(iri, BF.Instance)] == []


@pytest.mark.parametrize(
    ("label", "work", "instance", "traits"),
    [
        ("Cartographic tactile image", (BF.Cartography, BIB.Tactile), (), ()),
        ("Computer dataset", (BF.Dataset,), (BF.Electronic,), ()),
        ("Tactile text", (BF.Text,), (), (TACTILE_NOTATION,)),
        ("Two-dimensional moving image", (BF.MovingImage,), (), (FLAT,)),
        ("Three-dimensional moving image", (BF.MovingImage,), (), (DEEP,)),
        ("Audio disc", (BF.Audio,), (BIB.AudioDisc,), ()),
        ("Stereograph card", (BIB.Stereographic,), (BIB.StereographCard,), ()),
        ("Microscope slide", (), (BIB.Microscopic,), ()),
        ("Object", (BF.Object,), (), ()),
    ],
)
def test_a_category_can_reach_across_work_and_instance(label, work, instance, traits):
    category = picked(label)
    assert (category.work_classes, category.instance_classes) == (work, instance)
    assert category.instance_statements == traits


@pytest.mark.parametrize(
    ("work", "instance", "traits", "expected"),
    [
        ([BF.Cartography, BF.StillImage], [], [], ["Cartographic image"]),
        ([BF.Cartography, BF.StillImage, BF.Text], [], [], ["Cartographic image", "Text"]),
        ([BF.Cartography, BF.Dataset], [BIB.OnlineResource], [], ["Cartographic dataset"]),
        ([BF.Cartography, BF.MovingImage], [], [], ["Cartographic moving image"]),
        ([BF.MovingImage], [], [], ["Two-dimensional moving image"]),
        (
            [BF.MovingImage],
            [],
            [FLAT, DEEP],
            ["Three-dimensional moving image", "Two-dimensional moving image"],
        ),
        ([BF.Text], [], [BRAILLE], ["Tactile text"]),
        ([BF.Text, BF.NotatedMusic], [], [BRAILLE], ["Tactile notated music", "Tactile text"]),
        ([BF.Dataset], [BIB.ComputerDisc], [], ["Computer dataset"]),
        ([BF.Dataset], [], [], ["Computer dataset"]),
        ([BF.Dataset], [BF.Print], [], []),
        ([BIB.SourceCode], [], [], ["Computer program"]),
        ([BIB.SourceCode, BF.Text], [], [], ["Computer program", "Text"]),
        ([BF.MusicAudio], [], [], ["Performed music"]),
        ([BF.Audio, BF.Cartography, "http://example.org/Zine"], [], [FLAT], []),
    ],
)
def test_classes_spell_their_most_specific_content_types(vocabulary, work, instance, traits, expected):
    assert labels(content_of(vocabulary, work, instance, traits)) == expected


def test_reading_back_any_two_content_types_loses_no_class_of_the_work(vocabulary):
    for first in content_types():
        for second in content_types():
            work = {*first.work_classes, *second.work_classes}
            instance = first.instance_classes + second.instance_classes
            found = content_of(
                vocabulary, work, instance, first.instance_statements + second.instance_statements
            )
            assert {iri for category in found for iri in category.work_classes} == work


@pytest.mark.parametrize(
    ("instance", "work", "carriers", "media"),
    [
        ([BIB.AudioDisc], [], ["Audio disc"], ["Audio"]),
        ([BIB.ApertureCard], [], ["Aperture card"], ["Microform"]),
        ([BIB.ApertureCard, BIB.Card], [], ["Aperture card", "Card"], ["Microform", "Unmediated"]),
        ([BF.Print, BIB.Volume, BIB.Sheet], [], ["Sheet", "Volume"], ["Unmediated"]),
        ([BIB.OnlineResource], [BF.Audio], ["Online resource"], ["Computer"]),
        ([BIB.OnlineResource], [BF.Object], ["Online resource"], ["Computer"]),
        ([BF.Electronic], [BF.Object], [], ["Computer"]),
        ([BF.Electronic], [BIB.SpokenWord], [], ["Computer"]),
        ([BIB.Disc], [BIB.SpokenWord], [], ["Audio"]),
        ([BIB.Microfilm], [], [], ["Microform"]),
        ([BF.Microform], [], [], ["Microform"]),
        ([BIB.Film], [], [], ["Projected"]),
        ([BF.Print], [BF.Text], [], ["Unmediated"]),
        ([BF.Instance], [BF.Text], [], []),
    ],
)
def test_classes_spell_their_carriers_and_media(vocabulary, instance, work, carriers, media):
    assert labels(carriers_of(vocabulary, instance, work)) == carriers
    assert labels(media_of(vocabulary, instance, work)) == media


def test_an_added_subclass_counts_as_its_nearest_standard_term(vocabulary):
    photograph = Term("http://example.org/Photograph", Kind.CLASS, "Photograph", parents=(BF.StillImage,))
    zip_disk = Term("http://example.org/Zip", Kind.CLASS, "Zip disk", parents=(BIB.ComputerDiscCartridge,))
    extended = Vocabulary([*vocabulary, photograph, zip_disk])
    assert labels(content_of(extended, [photograph.iri])) == ["Still image"]
    assert labels(carriers_of(extended, [zip_disk.iri])) == ["Computer disc cartridge"]
    assert labels(media_of(extended, [zip_disk.iri])) == ["Computer"]
