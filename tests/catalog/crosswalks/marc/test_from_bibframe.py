"""MARC from records that were made here, or that came as BIBFRAME."""

from importlib.resources import files

import pytest

from catalog.crosswalks.bibframe import to_bibframe
from catalog.crosswalks.marc import to_marc
from tests.catalog.crosswalks.graphs import as_bibframe, parse_turtle, read_description
from tests.vocab.local_categories import LocalCategories
from vocab.builtin import builtin
from vocab.categories import Aspect
from vocab.namespaces import BF, DCTERMS, LOCAL

from .conversion import TITLE, exported, imported, instance_in, lines_of, made_here, round_trip


def titled(text, predicate="bib:hasPreferredTitle", classes="bf:Title"):
    return f"{predicate} [ a {classes} ; rdf:value {text} ]"


TIDES = titled('"Tides"')


def test_a_new_book_has_a_leader_codes_punctuation_and_a_filing_indicator():
    title = titled('"The coast of Maine"@en')
    result = made_here(
        f"""a bf:Text ; {title} ; dcterms:language languages:eng ;
            bib:hasActivity [ a bib:AuthorActivity ;
                bib:hasAgent [ a foaf:Person ; foaf:name "Quill, Ada" ] ]""",
        f"""a bib:Volume ; {title} ; bf:responsibilityStatement "Ada Quill" ; bf:dimensions "24 cm" ;
            bf:extent [ rdfs:label "212 pages" ] ;
            bib:hasActivity [ a bib:PublisherActivity ; dcterms:date "2019"^^dt:edtf ;
                bib:atLocation countries:meu, [ a prov:Location ; rdfs:label "Bath" ] ;
                bib:hasAgent [ a foaf:Organization ; foaf:name "Harbor Press" ] ]""",
    )

    assert result.record.leader == "00000nam a2200000 i 4500"
    assert result.record.control("008")[6:] == "s2019    meu           000 0 eng d"
    assert lines_of(result, "04", "1", "2", "3") == [
        "040 ## $b eng $e rda",
        "100 1# $a Quill, Ada, $e author.",
        "245 14 $a The coast of Maine / $c Ada Quill.",
        "264 #1 $a Bath : $b Harbor Press, $c 2019.",
        "300 ## $a 212 pages ; $c 24 cm",
        "336 ## $a text $b txt $2 rdacontent",
        "337 ## $a unmediated $b n $2 rdamedia",
        "338 ## $a volume $b nc $2 rdacarrier",
    ]
    assert result.notices == []


@pytest.mark.parametrize(
    ("title", "languages", "skipped"),
    [
        ('"The General"', "", 4),
        ('"The General"', "languages:zxx", 4),
        ('"A day out"', "", 0),
        ('"A day out"', "languages:eng", 2),
        ('"A day out"', "languages:eng, languages:fre", 0),
        ('"A is for alibi"', "languages:eng", 0),
        ('"The “winter” mind"', "languages:eng", 5),
        ('"Theory"', "languages:eng", 0),
        ('"Los Angeles"', "languages:eng", 0),
        ('"Los olvidados"', "languages:spa", 4),
        ('"L’étranger"@fr-ca', "languages:eng", 2),
        ('"Die hard"@en', "languages:ger", 0),
    ],
)
def test_an_initial_article_is_counted_in_the_language_of_the_title_or_the_work(title, languages, skipped):
    result = made_here(languages and f"dcterms:language {languages}", titled(title))

    assert result.record.data_fields("245")[0].indicators == f"0{skipped}"


@pytest.mark.parametrize(
    ("typed", "expected"),
    [("978-0-306-40615-7", "9780306406157"), ("0 8044 2957 x (v. 1-2)", "080442957X (v. 1-2)")],
)
def test_an_isbn_leaves_without_its_hyphens(typed, expected):
    result = made_here(instance=f'bf:identifiedBy [ a bf:Isbn ; rdf:value "{typed}" ]')

    assert lines_of(result, "020") == [f"020 ## $a {expected}"]


@pytest.mark.parametrize(
    ("typed", "coded", "minutes"),
    [
        ("78 min.", ["306 ## $a 011800"], "078"),
        ("1 hr., 2 min., 5 sec.", ["306 ## $a 010205"], "063"),
        ("1:18", [], "|||"),
        ("30 min. each", [], "|||"),
    ],
)
def test_a_duration_in_words_is_coded_too_if_it_is_unambiguous(typed, coded, minutes):
    result = made_here(f'a bf:MovingImage ; bf:duration "{typed}"', TIDES)

    assert lines_of(result, "306", "500") == [*coded, f"500 ## $a {typed}"]
    assert result.record.control("008")[18:21] == minutes


@pytest.mark.parametrize(
    ("typed", "coded"),
    [("Scale 1:80,000", ["034 1# $a a $b 80000"]), ("1:500", ["034 1# $a a $b 500"]), ("Scales differ", [])],
)
def test_a_scale_that_is_a_ratio_is_coded_too(typed, coded):
    result = made_here(f'a bf:Cartography ; bf:scale [ a bf:Scale ; rdfs:label "{typed}" ]', TIDES)

    assert lines_of(result, "034", "255") == [*coded, f"255 ## $a {typed}."]


@pytest.mark.parametrize(("stated", "is_coded"), [("2001-05-12", True), ("05/12/2001", False)])
def test_only_a_date_in_iso_order_is_coded_as_the_records_own(stated, is_coded):
    dates = f'bf:creationDate "{stated}" ; bf:changeDate "{stated}"'
    record = made_here(instance=f"bf:adminMetadata [ a bf:AdminMetadata ; {dates} ]").record

    assert (record.control("008")[:6] in ("010512", "122001")) == is_coded
    assert record.control("005") == ("20010512000000.0" if is_coded else "")


def test_nothing_is_worked_out_for_a_record_that_came_as_marc():
    lines = ["020 ## $a 978-0-306-40615-7", "245 00 $a The General.", "255 ## $a Scale 1:80,000."]

    assert [each for each in round_trip(*lines) if not each.startswith(("008", "33"))] == lines


def test_an_author_or_subject_with_no_iri_is_in_the_marc():
    result = made_here(
        """bib:hasActivity
               [ a bib:AuthorActivity ; bib:hasAgent [ a foaf:Agent ; foaf:name "Quill, Ada" ] ],
               [ a bib:EditorActivity ; bib:hasAgent [ a foaf:Agent ; foaf:name "Ben Ames" ] ] ;
           dcterms:subject [ a skos:Concept ; rdfs:label "Tides--Tables" ], "Harbors" """,
        TIDES,
    )

    assert lines_of(result, "1", "6", "7") == [
        "100 1# $a Quill, Ada, $e author.",
        "650 #4 $a Tides $x Tables.",
        "650 #4 $a Harbors.",
        "720 ## $a Ben Ames, $e editor.",
    ]


def test_subjects_leave_in_the_cataloguers_order():
    subjects = ["600 10 $a Quill, Ada.", "650 #0 $a Tides.", "651 #0 $a Maine."]
    description = imported(TITLE, *subjects)
    first, second, third = description.root.values(DCTERMS.subject)
    description.root.set(DCTERMS.subject, [third, first, second])

    assert lines_of(to_marc(instance_in(as_bibframe(description)), builtin()), "6") == [
        subjects[2],
        *subjects[:2],
    ]


def test_a_local_carrier_leaves_as_its_nearest_standard_term():
    site = LocalCategories()
    site.base(Aspect.CARRIER, "audio chip", "Audio player", "Chip", "Not applicable")
    site.narrow("Audio chip", "Playaway", intermediation_tool="Playaway")
    description = parse_turtle(f"<urn:i> a bf:Instance, <urn:local> ; bf:instanceOf <urn:w> ; {TIDES} .")
    description.by_id()["urn:local"].id = LOCAL.Playaway
    to_bibframe(description, site.vocabulary)

    assert lines_of(to_marc(description.root, site.vocabulary), "33") == [
        "337 ## $a audio $b s $2 rdamedia",
        "338 ## $a other audio carrier $b sz $2 rdacarrier",
    ]


def test_a_title_in_another_script_is_the_880_of_its_romanised_form():
    romanised = titled('"Voĭna i mir"@ru-latn', "bf:title", "bf:Title, bf:TransliteratedTitle")
    result = made_here(instance=titled('"Война и мир"@ru') + ";" + romanised)

    assert lines_of(result, "2", "8") == [
        "245 00 $6 880-01 $a Voĭna i mir.",
        "880 00 $6 245-01/(N $a Война и мир.",
    ]


def test_a_works_own_title_is_the_uniform_title():
    assert lines_of(made_here(titled('"Beowulf"'), TIDES), "1", "2") == ["130 0# $a Beowulf.", TITLE]


def test_what_bibframe_says_in_two_forms_is_written_once():
    result = made_here(
        """rdau:P60244 [ a bf:Work ; rdfs:label "Marées" ] ;
           bib:hasActivity [ a bib:EditorActivity ; bf:role [ a bf:Role ; rdfs:label "ed." ] ;
               bib:hasAgent [ a foaf:Person ; foaf:name "Quill, Ada" ] ]""",
        f"{TIDES} ; bf:hasItem <urn:c>",
        """<urn:c> a bf:Item ; bf:identifiedBy [ a bf:ShelfMark ; rdf:value "G3732" ] .""",
    )

    assert lines_of(result, "7", "8") == [
        "700 1# $a Quill, Ada, $e ed.",
        "765 0# $t Marées",
        "852 ## $h G3732",
    ]
    assert result.notices == []


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("Jan II, King", "600 04 $a Jan $b II, $c King."),
        ("Jan III, King", "600 14 $a Jan III, King."),
    ],
)
def test_a_marc_key_divides_a_heading_only_while_it_spells_the_label(label, expected):
    subject = f'bf:subject [ a bf:Person ; rdfs:label "{label}" ; bflc:marcKey "1000 $aJan$bII,$cKing" ]'

    assert lines_of(made_here(subject, TIDES), "6") == [expected]


def test_a_changed_role_replaces_its_code_and_iri():
    line = "700 1# $a Quill, Ada. $4 http://id.loc.gov/vocabulary/relators/ill"
    description = imported(TITLE, line)
    description.rename(lambda iri: iri.replace("IllustratorActivity", "EditorActivity"))

    assert lines_of(exported(description), "7") == ["700 1# $a Quill, Ada, $e editor."]


def test_what_marc_cannot_carry_is_reported():
    result = made_here('<https://example.org/tideRange> "4 m"')

    assert result.notices == [
        "MARC needs a title, so the 245 says “[Untitled]”.",
        "MARC could not carry: tide range.",
    ]


def test_every_sample_has_one_title_and_its_types():
    samples = files("catalog").joinpath("samples").iterdir()
    description = as_bibframe(read_description(b"".join(sorted(each.read_bytes() for each in samples))))
    instances = [node for node in description.walk() if BF.instanceOf in node.statements]

    assert instances
    for instance in instances:
        tags = [each.tag for each in to_marc(instance, builtin()).record.fields]
        assert tags.count("245") == 1, instance
        assert {"008", "040", "336", "337", "338"} <= set(tags), instance


def test_parts_of_the_work_and_of_the_instance_may_have_the_same_label():
    description = as_bibframe(imported(TITLE, "300 ## $a 48 pages", "490 0# $a Guides"))
    instance = instance_in(description)
    series = description.root.nodes(BF.relation)[0].nodes(BF.associatedResource)[0]
    series.id = instance.nodes(BF.extent)[0].id = "_:b1"

    assert lines_of(to_marc(instance, builtin()), "300", "490") == ["300 ## $a 48 pages", "490 0# $a Guides"]
