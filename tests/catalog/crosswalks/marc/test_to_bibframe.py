import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.crosswalks.marc import from_marc
from catalog.crosswalks.marc.fields import RULES
from catalog.crosswalks.marc.record import ControlField, DataField, MarcRecord
from catalog.description.graph import Literal, collect_literals
from tests.catalog.crosswalks.graphs import as_bibframe, as_bibliotek_o
from vocab.builtin import builtin
from vocab.namespaces import BF, BIB, BIBDT, DCTERMS, EDTF, FOAF, LANGUAGES

from .conversion import BOOK, TITLE, edit, exported, imported, instance_in, lines_of, round_trip

GENERAL = "008 740507s1971####enka###j#b####001#1#eng#d"
TRANSLATION = (
    "008 740507s1971####enk###########000#0#eng#d",
    "041 1# $a eng $h ara",
    "100 0# $6 880-01 $a Ibn Ṭufayl.",
    "245 10 $6 880-02 $a Ḥayy ibn Yaqẓān / $c Ibn Ṭufayl.",
    "880 0# $6 100-01/(3/r $a ابن طفيل.",
    "880 10 $6 245-02/(3/r $a حي بن يقظان / $c ابن طفيل.",
)


def iri_of(*lines):
    return imported(*lines).root.id


def test_a_strings_language_is_never_guessed_from_the_records():
    description = imported(*TRANSLATION)
    tags = {each.text: each.language for each in collect_literals(description.walk())}

    assert description.root.iris(DCTERMS.language) == [LANGUAGES.eng]
    assert tags["حي بن يقظان"] == "und-arab"
    assert set(tags.values()) == {"", "und-arab"}


def test_880s_go_back_out_linked_to_their_partners():
    assert set(TRANSLATION) <= set(round_trip(*TRANSLATION))


def test_an_edit_in_another_script_shows_in_the_880():
    result = exported(edit(imported(*TRANSLATION), "حي بن يقظان", "رسالة حي"))

    assert "880 10 $6 245-02/(3/r $a رسالة حي / $c ابن طفيل." in lines_of(result)


@pytest.mark.parametrize(
    "lines",
    [
        ["880 ## $6 500-00/(N $a Примечание."],
        ["880 ## $a Без связи."],
        ["880 0# $6 776-00/(N $t Прилив $z 9780306406157"],
        ["590 ## $6 880-01 $a Local.", "880 ## $6 590-01/(N $a Местное."],
        ["508 ## $6 880-01 $a Editor, Ada.", "880 ## $6 508-01/(N $a Редактор, Ада."],
        ["650 #0 $6 880-01 $a Tides $z Japan.", "880 #0 $6 650-01/{dollar}1 $a 潮汐 $z 日本."],
    ],
)
def test_other_880s_come_back(lines):
    assert set(lines) <= set(round_trip(TITLE, *lines))


def test_a_508_is_a_general_activity_with_a_legacy_name_and_leaves_as_credits():
    line = "508 ## $a Photographer, Richard Beymer."
    description = imported(TITLE, line)
    (activity,) = description.root.nodes(BIB.hasActivity)

    assert activity.types == [BIB.Activity]
    assert activity.nodes(BIB.hasAgent)[0].values(FOAF.name) == [
        Literal("Photographer, Richard Beymer.", datatype=BIBDT.legacySourceData)
    ]
    assert lines_of(exported(description), "5", "7") == [line]
    assert as_bibframe(description).root.values(BF.credits) == [Literal("Photographer, Richard Beymer.")]


def test_a_date_or_role_that_cannot_be_parsed_is_marked():
    description = imported(TITLE, "260 ## $a Bath, $c n.d.", "700 1# $a Quill, Ada, $e joint pilot.")
    legacy = {
        each.text for each in collect_literals(description.walk()) if each.datatype == BIBDT.legacySourceData
    }

    assert legacy == {"n.d.", "joint pilot"}


def test_a_name_with_an_authority_number_goes_by_its_iri():
    description = imported(TITLE, "100 1# $a Quill, Ada. $0 https://id.loc.gov/authorities/names/n1")
    (activity,) = description.root.nodes(BIB.hasActivity)

    assert BIB.AuthorActivity in activity.types
    assert activity.iris(BIB.hasAgent) == ["http://id.loc.gov/rwo/agents/n1"]


def test_iris_repeat_for_one_record_and_differ_between_libraries():
    assert iri_of("001 7", "003 XxU", TITLE) == iri_of("001 7", "003 XxU", "245 00 $a Corrected.")
    assert iri_of("001 7", "003 XxU", TITLE) != iri_of("001 7", "003 YyU", TITLE)
    assert iri_of("001 7", "040 ## $a XxU", TITLE) != iri_of("001 7", "040 ## $a YyU", TITLE)
    assert iri_of(TITLE) == iri_of(TITLE) != iri_of("245 00 $a Ebb.")


@pytest.mark.parametrize(
    ("record_type", "lines", "codes"),
    [
        ("a", [], ["txt", "n", "nc"]),
        ("a", ["008 740507s1971####enk#####b#####000#0#eng#d"], ["txt", "h", "he"]),
        ("j", ["007 sd#bsmenn|||ne"], ["prm", "s", "sd"]),
        ("g", ["300 ## $a 2 videocassettes"], ["tdi", "v", "vf"]),
        ("e", [], ["cri", "n", "nb"]),
    ],
)
def test_types_are_worked_out_for_an_older_record(record_type, lines, codes):
    result = exported(imported(TITLE, *lines, leader=BOOK[:6] + record_type + BOOK[7:]))

    assert [each.first("b") for each in result.record.data_fields("336", "337", "338")] == codes
    assert result.record.leader[6] == record_type


@pytest.mark.parametrize(
    ("kind", "lines"),
    [
        ("am", ["001 7", "003 XxU", "005 20200102030405.0", GENERAL]),
        (
            "as",
            ["006 m#####o##d#f######", "007 cr#cn|||||||||", "008 740507c19uu9999meuqr#p#o####f0###a0eng#c"],
        ),
        ("em", ["007 aj#canzn", "008 740507q18801889meuagekbh#b##f##1###eng#d"]),
        ("jm", ["007 sd#bsmenn|||ne", "008 740507p19711960enksgn###fe#########ger##"]),
        ("gm", ["007 vd#cvaizs", "008 740507s1971####xx#096#g##########vleng#d"]),
        ("pc", ["008 740507i19011980meu#################eng#d"]),
    ],
)
def test_coded_fields_come_back(kind, lines):
    leader = f"00000c{kind} a22000007a 4500"
    result = exported(imported(*lines, TITLE, leader=leader))

    assert lines_of(result, "00") == lines
    assert result.record.leader == leader


def test_the_008_follows_the_statements():
    description = imported(GENERAL, TITLE, "260 ## $a London, $c 1971.")
    instance_in(description).nodes(BIB.hasActivity)[0].set(DCTERMS.date, [Literal("1972", datatype=EDTF)])
    description.root.set(BF.illustrativeContent, [])
    description.root.nodes(DCTERMS.language)[0].id = LANGUAGES.fre

    assert lines_of(exported(description), "008", "260") == [
        "008 740507s1972####enk####j#b####001#1#fre#d",
        "260 ## $a London, $c 1972.",
    ]


def test_a_record_that_omits_punctuation_gets_none():
    line = "245 00 $a Tides $b a pilot $c Ada Quill"

    assert line in round_trip(line, leader="00000nam a2200000 c 4500")


TEXTS = st.sampled_from(
    ["Ebb", "Quill, A.", "--", ".", "=", "(x)", "$", " ", "1999", "eng", "潮", "http://a/b"]
)
FIELDS = st.builds(
    DataField,
    st.sampled_from(sorted({rule.tag for rule in RULES} | {"880"})),
    st.text(" 01247x", min_size=2, max_size=2),
    st.lists(st.tuples(st.sampled_from("aaabcdetuvxz0234"), TEXTS) | st.just(("6", "245-01")), max_size=5),
) | st.builds(
    ControlField,
    st.sampled_from(["001", "003", "005", "006", "007", "008"]),
    st.text(" 19uacs|_", max_size=44),
)


@settings(max_examples=60, deadline=None)
@given(st.text(" acegjmsz", min_size=24, max_size=24), st.lists(FIELDS, max_size=25))
def test_any_record_converts_to_one_with_a_leader_an_008_and_no_empty_field(leader, fields):
    record = exported(as_bibliotek_o(from_marc(MarcRecord(leader, fields), builtin()).description)).record

    assert (len(record.leader), len(record.control("008"))) == (24, 40)
    assert all(each.subfields for each in record.fields if isinstance(each, DataField))
