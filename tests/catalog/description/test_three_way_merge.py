import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.description import SUBJECT, Description, Literal, Node, describe
from catalog.description.document import copy_description
from catalog.description.ranks import get_rank, renumber
from catalog.description.three_way_merge import Side, merge
from tests.catalog.strategies import descriptions, literals
from vocab.namespaces import BF, BIB, DCTERMS, OA, RDF, RDFS

MINE, THEIRS = "http://example.org/mine", "http://example.org/theirs"


def shape(description):
    """Return its statements in order, with blank nodes numbered as they are met."""
    nodes = list(copy_description(description).walk())
    names = {node: number if node.is_blank else node.id for number, node in enumerate(nodes)}
    return [(names[node], [(p, names.get(value, value)) for p, value in node.pairs()]) for node in nodes]


def relabelled(description):
    description = copy_description(description)
    blanks = [node for node in description.walk() if node.is_blank]
    for node, label in zip(blanks, [node.id for node in reversed(blanks)], strict=True):
        node.id = label
    return description


def said(node_id, predicate, text, *types):
    return describe(*types, id=node_id).add(predicate, Literal(text))


def record(predicate, *values):
    return Description(Node(SUBJECT).add(predicate, *values))


def awards(letters):
    return record(BF.awards, *map(Literal, letters))


def test_an_annotations_stamps_are_no_clash():
    def note(date):
        return said("#n1", DCTERMS.modified, date, OA.Annotation)

    assert not merge(*(record(BIB.isTargetOf, note(date)) for date in ("1", "2", "3"))).clashes


def test_a_part_that_either_side_typed_afresh_does_not_inherit_the_old_ones_iri():
    base, retyped = (record(BF.note, said(node_id, RDFS.label, "Foxed.")) for node_id in ("#p1", ""))
    for merged in (merge(base, retyped, base), merge(base, base, retyped)):
        assert shape(merged.description) == shape(retyped)


@settings(max_examples=40)
@given(descriptions().map(copy_description), descriptions().map(copy_description))
def test_a_change_on_one_side_only_is_the_result(base, changed):
    for merged in (
        merge(base, changed, copy_description(base)),
        merge(base, copy_description(base), changed),
    ):
        assert (shape(merged.description), merged.clashes) == (shape(changed), [])


@settings(max_examples=40)
@given(descriptions().map(copy_description), literals, literals, st.data())
def test_edits_to_different_properties_both_survive_whatever_the_labels(base, my_text, their_text, data):
    mine, theirs = copy_description(base), relabelled(base)
    for side, predicate, text in ((mine, MINE, my_text), (theirs, THEIRS, their_text)):
        data.draw(st.sampled_from([node for node in side.walk() if node.statements] or [side.root])).add(
            predicate, text
        )
    merged = merge(base, mine, theirs)
    found = [pair for node in merged.description.walk() for pair in node.pairs()]
    assert not merged.clashes
    assert {(MINE, my_text), (THEIRS, their_text)} <= set(found)
    assert len(found) == sum(1 for node in base.walk() for _ in node.pairs()) + 2


@pytest.mark.parametrize(
    ("mine", "theirs", "expected"),
    [
        ("abcx", "abcy", "abcyx"),
        ("bc", "abcy", "bcy"),
        ("xbc", "aby", "xby"),
        ("abcx", "abcx", "abcx"),
        ("bc", "b", "b"),
        ("cab", "aybc", "cayb"),
        ("abxc", "cba", "cbxa"),
        ("cab", "bac", "cab"),
    ],
)
def test_changes_to_different_values_of_one_field_merge(mine, theirs, expected):
    merged = merge(awards("abc"), awards(mine), awards(theirs))
    assert (shape(merged.description), merged.clashes) == (shape(awards(expected)), [])


@pytest.mark.parametrize(("side", "expected"), [(Side.MINE, "axcz"), (Side.THEIRS, "aycz")])
def test_a_choice_settles_only_the_value_that_both_changed(side, expected):
    versions = awards("abc"), awards("axc"), awards("aycz")
    [clash] = merge(*versions).clashes
    assert (clash.mine[0][2], clash.theirs[0][2], clash.chosen) == (Literal("x"), Literal("y"), None)
    assert shape(merge(*versions, choices={clash.id: side}).description) == shape(awards(expected))


def test_blank_parts_are_known_by_what_they_say():
    def isbn(label, number):
        return said(label, RDF.value, number, BF.Isbn)

    base = record(BF.identifiedBy, isbn("_:b1", "1"), isbn("_:b2", "2"))
    mine = record(BF.identifiedBy, isbn("_:b1", "1"), isbn("_:b2", "2").add(BF.qualifier, Literal("pbk")))
    theirs = record(BF.identifiedBy, isbn("_:b1", "2"), said("_:b2", RDF.value, "3", BF.Lccn))
    merged = merge(base, mine, theirs)
    parts = merged.description.root.nodes(BF.identifiedBy)
    assert [(each.text(RDF.value), each.text(BF.qualifier)) for each in parts] == [("2", "pbk"), ("3", "")]
    assert not merged.clashes


@pytest.mark.parametrize(("side", "labels"), [(Side.MINE, ["Edited"]), (Side.THEIRS, [])])
def test_removing_a_part_that_the_other_edited_is_a_clash(side, labels):
    base, mine = (record(BF.subject, said("_:b1", RDFS.label, text)) for text in ("Ponds", "Edited"))
    [clash] = merge(base, mine, record(BF.subject)).clashes
    merged = merge(base, mine, record(BF.subject), choices={clash.id: side}).description
    assert (clash.theirs, [each.text(RDFS.label) for each in merged.root.nodes(BF.subject)]) == ([], labels)


def test_a_part_that_both_added_is_there_once():
    mine, theirs = (record(BIB.hasActivity, said(name, DCTERMS.date, "1854")) for name in ("#a1", "#a2"))
    assert merge(record(BF.subject), mine, theirs).description.root.iris(BIB.hasActivity) == ["#a2"]


def test_three_hundred_activities_merge_and_are_ranked_anew():
    def activities(numbers, edited=None):
        parts = [said(f"#a{n}", RDFS.label, "Edited" if n == edited else str(n)) for n in numbers]
        renumber(parts)
        return record(BIB.hasActivity, *parts)

    merged = merge(activities(range(300)), activities(range(1, 301), 150), activities([301, *range(300)], 7))
    parts = merged.description.root.nodes(BIB.hasActivity)
    assert [part.id for part in parts] == [f"#a{n}" for n in (301, *range(1, 301))]
    assert [get_rank(part) for part in parts] == list(range(1, 302))
    assert [part.id for part in parts if part.text(RDFS.label) == "Edited"] == ["#a7", "#a150"]
    assert not merged.clashes
