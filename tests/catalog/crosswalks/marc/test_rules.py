"""Round trips of the example beside each rule, and of edited and irregular fields."""

import pytest

from catalog.crosswalks.marc import from_marc
from catalog.crosswalks.marc.fields import RULES, WRITE_ONLY_RULES
from catalog.crosswalks.marc.punctuation import strip_punctuation
from catalog.crosswalks.marc.read_context import ReadContext
from catalog.crosswalks.marc.subfield_plans import build_plan
from catalog.crosswalks.marc.write_context import WriteContext
from vocab.builtin import builtin
from vocab.namespaces import MARC

from .conversion import TITLE, edit, exported, imported, lines_of, marc, round_trip

MAIN_ENTRY = "100 1# $a Quill, Ada."


def around(rule):
    return [
        *([] if rule.tag == "245" else [TITLE]),
        *([MAIN_ENTRY] if rule.tag == "240" else []),
        rule.example,
    ]


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.example)
def test_a_rules_example_is_mapped_and_comes_back_unchanged(rule):
    description = imported(*around(rule))
    result = exported(description)

    assert rule.example in lines_of(result, rule.tag)
    assert not any(MARC.unmappedField in node.statements for node in description.walk())
    assert result.notices == []


@pytest.mark.parametrize("rule", WRITE_ONLY_RULES, ids=lambda rule: rule.example)
def test_a_rule_that_only_writes_gives_its_example(rule):
    intake = ReadContext.of(marc(), builtin())
    part = rule.new_part(rule.sample, intake)
    plan = build_plan(tuple(code for code, _ in rule.sample.subfields), rule.slots, rule.punctuation)
    subfields, _ = strip_punctuation(rule.sample.subfields, plan.trims)
    for codes, slot in rule.slots.items():
        if taken := [(code, text.strip("-")) for code, text in subfields if code in codes]:
            slot.read(part, taken, intake)
    out = WriteContext(intake.instance, builtin())

    assert rule.write(intake.instance, part, out)
    assert out.pairs[0].regular == rule.sample


@pytest.mark.parametrize(
    ("line", "old", "new", "expected"),
    [
        ("020 ## $a 0306406152 (pbk.)", "pbk.", "cloth", "020 ## $a 0306406152 (cloth)"),
        ("100 1# $a Quill, Ada, $d 1901-", "1901-", "1901-1980", "100 1# $a Quill, Ada, $d 1901-1980."),
        ("110 2# $a Tide Trust. $b Board.", "Board", "Council", "110 2# $a Tide Trust. $b Council."),
        ("130 0# $a Bible. $p Psalms.", "Psalms", "Job", "130 0# $a Bible. Job."),
        ("246 1# $i On box: $a Ebb $5 XxU", "Ebb", "Flood", "246 1# $i On box: $a Flood $5 XxU"),
        ("260 ## $a Bath : $b Quill, $c [1854]", "Bath", "York", "260 ## $a York : $b Quill, $c [1854]"),
        ("300 ## $a 2 v. ; $c 24 cm", "24 cm", "26 cm", "300 ## $a 2 v. ; $c 26 cm"),
        ("490 0# $a Guides ; $v 7", "Guides", "Pilots", "490 0# $a Pilots ; $v 7"),
        ("520 8# $a A pond. $b And a hut.", "pond", "lake", "520 8# $a A lake. And a hut."),
        ("650 #0 $a Tides $z Maine $v Maps.", "Maine", "Ohio", "650 #0 $a Tides $z Ohio $v Maps."),
        ("650 #0 $a Tides $z Maine.", "--Maine", "--Law--Maine", "650 #0 $a Tides $x Law $z Maine."),
        ("776 08 $i Online: $t Ebb $w (OCoLC)12", "Ebb", "Neap", "776 08 $i Online: $t Neap $w (OCoLC)12"),
        ("852 8# $a XxU $h G3732 $t 2", "G3732", "G3733", "852 8# $a XxU $h G3733 $t 2"),
    ],
)
def test_an_edit_shows_in_the_marc(line, old, new, expected):
    description = edit(imported(TITLE, line), old, new)

    assert lines_of(exported(description), line[:3]) == [expected]


@pytest.mark.parametrize(
    "line",
    [
        "022 ## $a 0378-5955 $y 0378-5954",
        "035 ## $a (OCoLC)12 $z (OCoLC)34",
        "100 0# $a John Paul $b II, $c Pope, $d 1920-2005.",
        "100 3# $a Quill (Family : $g Ada)",
        "245 00 $a Ebb $h [sound recording] = $b Reflux / $c Ada Quill.",
        "245 00 $a Maps. $n 1, $p Coast. $n 2, $p Islands.",
        "260 ## $a Bath : $b Quill ; $a York : $b Aire, $c n.d.",
        "336 ## $3 booklet $a Text $b txt $2 rdacontent",
        "338 ## $a Band $b nc $2 rdacarrier",
        "500 ## $a Priced at {dollar}5.",
        "505 8# $a Ebb / Ada Quill -- Flood.",
        "505 00 $g 1. $t Ebb -- $g 2. $t Flood.",
        "650 #0 $a Tides $z Maine. $0 https://id.loc.gov/authorities/subjects/sh85135265",
        "650 #7 $a Tides. $2 mesh",
        "700 1# $a Quill, Ada, $e ed.",
        "700 1# $a Quill, Ada. $4 http://id.loc.gov/vocabulary/relators/ill $e illustrator.",
        "856 4# $z Mirror $u https://example.org/a $x Checked",
    ],
)
def test_an_irregular_field_comes_back_as_it_was(line):
    others = [] if line.startswith("245") else [TITLE]
    expected = line.replace("Ada. $4", "Ada, $4")

    assert [each for each in round_trip(*others, line) if each[:3] == line[:3]] == [expected]


def test_what_has_no_mapping_is_kept_reported_and_written():
    lines = ["009 local", "245 00 $a Tides $h [map].", "949 #1 $a Shelf 9 $b 2"]

    assert from_marc(marc(*lines), builtin()).notices == [
        "Fields kept without a mapping: 009, 949.",
        "Subfields kept without a mapping: 245 $h.",
    ]
    assert set(lines) <= set(round_trip(*lines))


def test_a_layout_holds_no_mapped_text():
    description = imported("245 00 $a Tides $h [map] : $b a chart.")
    layouts = [each.text for node in description.walk() for each in node.literals(MARC.fieldLayout)]

    assert "245 __ $a $h [map] $b" in layouts
    assert not any("Tides" in each or "chart" in each for each in layouts)


def test_a_kept_line_that_was_spoiled_is_reported():
    description = edit(imported(TITLE, "949 ## $a Shelf 9"), "949 ## $a", "Now on")

    assert exported(description).notices == ["“Now on Shelf 9” is not a MARC field, and was left out."]
