import pytest
from hypothesis import HealthCheck, given, settings

from catalog.crosswalks.bibframe import PATTERNS
from catalog.description import Literal, Node
from tests.catalog.crosswalks.graphs import (
    LISTS,
    as_bibframe,
    as_bibliotek_o,
    assert_same,
    parse_turtle,
    reread_reversed,
)
from tests.catalog.strategies import descriptions
from vocab.namespaces import BF, BFLC, BIB, DCTERMS, LANGUAGES, RDAU, RDF, RDFS, RELATORS


def ranked(number):
    return f'vivo:rank "{number}"^^xsd:int'


def element(kind, text, number):
    return f"[ a bib:{kind}Element ; rdf:value {text} ; {ranked(number)} ]"


def note(motivation, text, more=""):
    body = f'[ a oa:TextualBody ; rdf:value "{text}" ]'
    return f"[ a oa:Annotation ; oa:hasTarget :x ; oa:motivatedBy {motivation} ; oa:hasBody {body} ; {more} ]"


# BIBFRAME, then bibliotek-o. Each converts to exactly the other.
PAIRS = {
    "an article becomes a part of its own": (
        """:x a bf:Work ; bf:title [ a bf:Title ; rdfs:label "The coast : a chart" ;
            bf:mainTitle "The coast" ;
            bf:subtitle "a chart" ; bflc:nonSortNum "4" ] .""",
        f""":x a bf:Work ; bib:hasPreferredTitle _:t ; bf:title _:t .
        _:t a bf:Title ; rdf:value "The coast : a chart" ; dcterms:hasPart {element("NonSort", '"The "', 1)},
            {element("MainTitle", '"coast"', 2)}, {element("Subtitle", '"a chart"', 3)} .""",
    ),
    "the whole title orders its subtitles": (
        """:x a bf:Work ; bf:title [ a bf:Title ; rdfs:label "Ice : a log : a" ; bf:mainTitle "Ice" ;
            bf:subtitle "a", "a log" ] .""",
        f""":x a bf:Work ; bib:hasPreferredTitle _:t ; bf:title _:t .
        _:t a bf:Title ; rdf:value "Ice : a log : a" ; dcterms:hasPart {element("MainTitle", '"Ice"', 1)},
            {element("Subtitle", '"a log"', 2)}, {element("Subtitle", '"a"', 3)} .""",
    ),
    "a cover title is a title with an origin": (
        """:x a bf:Item ; bf:title [ a bf:VariantTitle, vartitletype:cov ; bf:variantType "cover" ;
            rdfs:label "Ice" ; bf:mainTitle "Ice" ] .""",
        f""":x a bf:Item ; bf:title [ a bf:Title ; bib:hasOrigin bib:cover ; rdf:value "Ice" ;
            dcterms:hasPart {element("MainTitle", '"Ice"', 1)} ] .""",
    ),
    "a first author is primary without saying so": (
        """:x a bf:Work ; bf:contribution [ a bf:Contribution, bf:PrimaryContribution ; bf:agent :a ;
            bf:role relators:aut, relators:ill, relators:isb ] . :a a bf:Person ;
            rdfs:label "Quill, Ada" .""",
        f""":x a bf:Work ; bib:hasActivity [ a bib:Activity, bib:AuthorActivity, bib:IllustratorActivity ;
            bf:role relators:isb ; bib:hasAgent :a ; {ranked(1)} ] . :a a foaf:Person ;
            foaf:name "Quill, Ada" .""",
    ),
    "a first author who is not primary says so": (
        ":x a bf:Work ; bf:contribution [ a bf:Contribution ; bf:agent :a ; bf:role relators:aut ] .",
        f""":x a bf:Work ; bib:hasActivity [ a bib:Activity, bib:AuthorActivity, bf:Contribution ;
            bib:hasAgent :a ; {ranked(1)} ] .""",
    ),
    "a publisher named as a contributor stays one": (
        ":x a bf:Instance ; bf:contribution [ a bf:Contribution ; bf:agent :a ; bf:role relators:pbl ] .",
        f""":x a bf:Instance ; bib:hasActivity [ a bib:Activity, bib:PublisherActivity, bf:Contribution ;
            bib:hasAgent :a ; {ranked(1)} ] .""",
    ),
    "an imprint and a copyright date are Activities": (
        """:x a bf:Instance ; bf:copyrightDate "©1886" ; bf:provisionActivity [
            a bf:ProvisionActivity, bf:Publication ; bf:place countries:meu ; bf:date "1887"^^dt:edtf ;
            bflc:simplePlace "Bath" ; bflc:simpleAgent "Quill & Son" ; bflc:simpleDate "1887" ] .""",
        f""":x a bf:Instance ; bib:hasActivity
            [ a bib:Activity, bib:PublisherActivity ; dcterms:date "1887"^^dt:edtf ; {ranked(1)} ;
                bib:hasAgent [ a foaf:Agent ; foaf:name "Quill & Son" ] ;
                bib:atLocation countries:meu, [ a prov:Location ; rdfs:label "Bath" ] ],
            [ a bib:Activity, bib:CopyrightHolderActivity ; dcterms:date "©1886" ; {ranked(2)} ] .""",
    ),
    "capture and origin are Activities": (
        """:x a bf:Work ; bf:originDate "1890" ; bf:capture [ a bf:Capture ; bf:date "1931" ] .""",
        f""":x a bf:Work ; bib:hasActivity [ a bib:Activity, bib:CaptureActivity ;
            dcterms:date "1931" ; {ranked(1)} ],
            [ a bib:Activity, bib:CreatorActivity ; dcterms:date "1890" ; {ranked(2)} ] .""",
    ),
    "an acquisition is an Activity": (
        """:x a bf:Item ; bf:heldBy :a ; bf:immediateAcquisition [ a bf:ImmediateAcquisition ;
            rdfs:label "Gift" ] .""",
        f""":x a bf:Item ; bib:heldBy :a ;
            bib:hasActivity [ a bib:Activity, bib:AcquisitionActivity ; rdfs:label "Gift" ;
            {ranked(1)} ] .""",
    ),
    "a note type becomes a motivation, or stays": (
        """:x a bf:Instance ; bf:note [ a bf:Note, mnotetype:descsource ; rdfs:label "From cover." ],
            [ a bf:Note, mnotetype:participants ; rdfs:label "Ada Quill, piano." ],
            [ a bf:Note, mnotetype:binding ; rdfs:label "Calf." ] .""",
        f""":x a bf:Instance ; bib:isTargetOf {note("bib:cataloging", "From cover.")},
            {note("bib:listingCredits", "Ada Quill, piano.", "a mnotetype:participants")},
            {note("oa:describing", "Calf.", "a mnotetype:binding")} .""",
    ),
    "contents kept elsewhere are a link": (
        ":x a bf:Work ; bf:tableOfContents :toc .",
        """:x a bf:Work ; bib:isTargetOf [ a oa:Annotation ; oa:hasTarget :x ; oa:hasBody :toc ;
            oa:motivatedBy bib:linkingTableOfContents ] .""",
    ),
    "an audio disc implies its media type": (
        """:x a bf:Work, bf:MusicAudio ; bf:content contentTypes:prm ; bf:hasInstance :i .
        :i a bf:Instance ; bf:carrier carriers:sd ; bf:media mediaTypes:s .""",
        ":x a bf:Work, bib:PerformedMusic ; bf:hasInstance :i . :i a bf:Instance, bib:AudioDisc .",
    ),
    "tactile text is told by the Instance": (
        """:x a bf:Work, bf:Text ; bf:content contentTypes:tct .
        :i a bf:Instance ; bf:instanceOf :x ; bf:notation [ a bf:TactileNotation ] .""",
        """:x a bf:Work, bf:Text . :i a bf:Instance ; bf:instanceOf :x ;
            bf:notation [ a bf:TactileNotation ] .""",
    ),
    "tactile text with no Instance is kept as a concept": (
        ":x a bf:Work, bf:Text ; bf:content contentTypes:tct .",
        ":x a bf:Work, bf:Text ; cidoc-crm:P2_has_type rdaco:1018 .",
    ),
    "a plain relation is a property": (
        """:x a bf:Work ; bf:translationOf :y ;
            bf:relation [ a bf:Relation ; bf:relationship relationship:translationof ;
            bf:associatedResource :y ] .""",
        ":x a bf:Work ; rdau:P60244 :y .",
    ),
    "subjects, languages and places take the reused terms": (
        """:x a bf:Work ; bf:language languages:eng ; bf:subject [ a bf:Topic ; rdfs:label "Ice" ;
            bf:source :s ] ;
            bf:geographicCoverage [ a bf:GeographicCoverage ; rdfs:label "Maine" ] .""",
        """:x a bf:Work ; dcterms:language languages:eng ;
            dcterms:subject [ a skos:Concept ; rdfs:label "Ice" ; bib:hasSource :s ] ;
            bib:covers [ a prov:Location ; rdfs:label "Maine" ] .""",
    ),
    "an accessibility feature has a label for BIBFRAME's readers": (
        """:x a bf:Work ; bf:contentAccessibility
            [ a bf:ContentAccessibility, bib:AccessibilityFeature, bib:Captions ;
            rdfs:label "Captions" ] .""",
        ":x a bf:Work ; bf:contentAccessibility [ a bib:AccessibilityFeature, bib:Captions ] .",
    ),
    "an invalid number is invalid in both": (
        ':x a bf:Instance ; bf:identifiedBy [ a bf:Isbn ; rdf:value "1" ; bf:status mstatus:cancinv ] .',
        ':x a bf:Instance ; bf:identifiedBy [ a bf:Isbn ; rdf:value "1" ; bf:status bib:invalid ] .',
    ),
}

UNCHANGED = """:x a bf:Work ; :unknown [ :p :x ] ; bflc:marcKey "24510$aIce" ;
    dcterms:isPartOf <http://id.loc.gov/resources/works> ; bf:extent [ bf:note [ a bf:Note ;
        rdfs:label "ill." ] ] ;
    bf:relation [ a bf:Relation ; bf:relationship relationship:series ; bf:associatedResource :y ;
        bf:seriesEnumeration "3" ] ."""


@pytest.mark.parametrize(("bibframe", "bibliotek_o"), PAIRS.values(), ids=PAIRS)
def test_each_model_converts_to_the_other_and_then_no_further(bibframe, bibliotek_o):
    assert_same(as_bibliotek_o(parse_turtle(bibframe)), bibliotek_o)
    assert_same(as_bibframe(parse_turtle(bibliotek_o)), bibframe)
    assert_same(as_bibliotek_o(parse_turtle(bibliotek_o)), bibliotek_o)
    assert_same(as_bibframe(parse_turtle(bibframe)), bibframe)


def test_what_is_unknown_or_has_no_pattern_passes_through():
    assert_same(as_bibliotek_o(parse_turtle(UNCHANGED)), UNCHANGED)
    assert_same(as_bibframe(parse_turtle(UNCHANGED)), UNCHANGED)


def test_each_script_of_a_title_has_its_own_parts_and_whole():
    work = as_bibliotek_o(
        parse_turtle(""":x a bf:Work ; bf:title [ a bf:Title ; bf:mainTitle "Лёд"@ru, "Led" ;
            bf:subtitle "роман"@ru, "roman" ] .""")
    ).root
    [title] = work.nodes(BIB.hasPreferredTitle)
    assert title.values(RDF.value) == [Literal("Led : roman"), Literal("Лёд : роман", "ru")]
    assert [part.text(RDF.value) for part in title.nodes(DCTERMS.hasPart)] == ["Led", "roman", "Лёд", "роман"]


def test_a_second_title_proper_does_not_leave_as_a_variant():
    source = (
        ':x a bf:Work ; bf:title [ a bf:Title ; bf:mainTitle "Ice" ], [ a bf:Title ; bf:mainTitle "Glace" ] .'
    )
    bibframe = reread_reversed(as_bibframe(as_bibliotek_o(parse_turtle(source))))
    assert [title.types for title in bibframe.root.nodes(BF.title)] == [[BF.Title], [BF.Title]]
    assert as_bibliotek_o(bibframe).root.nodes(BIB.hasPreferredTitle)[0].text(RDF.value) == "Ice"


def test_a_variant_title_stays_one_when_it_is_the_only_title():
    source = ':x a bf:Work ; bf:title [ a bf:VariantTitle ; bf:mainTitle "Ice" ] .'
    [title] = as_bibframe(as_bibliotek_o(parse_turtle(source))).root.nodes(BF.title)
    assert BF.VariantTitle in title.types


@pytest.mark.parametrize("counts", [["2", "3"], ["5"], ["0"]], ids=["rival", "within a word", "none"])
def test_a_count_of_non_sorting_characters_that_cannot_be_applied_stays(counts):
    numbers = ", ".join(f'"{count}"' for count in counts)
    source = f':x a bf:Work ; bf:title [ bf:mainTitle "al-Jalid", "الجليد" ; bflc:nonSortNum {numbers} ] .'
    [title] = as_bibframe(as_bibliotek_o(parse_turtle(source))).root.nodes(BF.title)
    assert [count.text for count in title.literals(BFLC.nonSortNum)] == counts


def test_bibframe_2_0_comes_back_as_it_was_with_todays_forms_beside_it():
    source = """:x a bf:Work ; bf:continues :y ; bf:contribution :c ; bf:provisionActivity :p .
        :c a bflc:PrimaryContribution ; bf:agent :a ; bf:role relators:aut .
        :p a bf:Publication ; bf:date "[1950]" ; bf:agent [ a bf:Agent ; rdfs:label "Quill" ] ."""
    assert_same(
        as_bibframe(reread_reversed(as_bibliotek_o(parse_turtle(source)))),
        f"""{source} :c a bf:Contribution, bf:PrimaryContribution .
        :p a bf:ProvisionActivity ; bflc:simpleAgent "Quill" ; bflc:simpleDate "[1950]" .
        :x bf:relation [ a bf:Relation ; bf:relationship relationship:continuationof ;
            bf:associatedResource :y ] .""",
    )


def test_a_relationship_that_only_rda_has_is_named_by_its_property():
    [relation] = as_bibframe(parse_turtle(":x a bf:Work ; rdau:P60305 :y .")).root.nodes(BF.relation)
    assert relation.iris(BF.relationship) == [RDAU.P60305]


def test_a_listed_term_is_stored_bare_and_described_on_the_way_out():
    source = ':x a bf:Work ; bf:language languages:eng . languages:eng a bf:Language ; bf:code "eng" .'
    converted = as_bibliotek_o(parse_turtle(source))
    assert converted.by_id()[LANGUAGES.eng].statements == {}
    [language] = as_bibframe(converted).root.nodes(BF.language)
    assert (language.types, language.text(RDFS.label), language.text(BF.code)) == (
        [BF.Language],
        "English",
        "eng",
    )


def test_a_node_can_be_both_subject_and_agent_and_a_part_can_be_shared():
    source = """:x a bf:Work ; bf:subject :a ; bf:contribution _:c ; bf:note _:n ; bf:hasExpression :y .
        :y a bf:Work ; bf:contribution _:c ; bf:note _:n ; bf:expressionOf :x .
        _:c a bf:Contribution ; bf:agent :a ; bf:role relators:edt . _:n a bf:Note ; rdfs:label "Shared." .
        :a a bf:Agent, bf:Person ; rdfs:label "Quill, Ada" ."""
    assert_same(as_bibframe(reread_reversed(as_bibliotek_o(parse_turtle(source)))), source)


def change_class(node, old, new):
    node.set(RDF.type, [Node(new if each == old else each) for each in node.types])


def test_a_role_in_a_catalogs_own_words_is_kept_until_the_role_is_changed():
    source = ':x a bf:Work ; bf:contribution [ bf:agent :a ; bf:role [ a bf:Role ; rdfs:label "editor." ] ] .'
    [contribution] = as_bibframe(as_bibliotek_o(parse_turtle(source))).root.nodes(BF.contribution)
    assert [role.text(RDFS.label) for role in contribution.nodes(BF.role)] == ["editor.", "editor"]

    edited = as_bibliotek_o(parse_turtle(source))
    change_class(edited.root.nodes(BIB.hasActivity)[0], BIB.EditorActivity, BIB.TranslatorActivity)
    [contribution] = as_bibframe(edited).root.nodes(BF.contribution)
    assert [role.id for role in contribution.nodes(BF.role)] == [RELATORS.trl]


def test_a_carrier_in_a_catalogs_own_words_is_kept_until_the_carrier_is_changed():
    source = """:x a bf:Instance ; bf:carrier [ a bf:Carrier ; rdfs:label "Volume."@en ] ;
        bf:media [ a bf:Media ; rdfs:label "unmediated" ] ."""
    assert_same(
        as_bibframe(as_bibliotek_o(parse_turtle(source))),
        f"{source} :x bf:carrier carriers:nc ; bf:media mediaTypes:n .",
    )

    edited = as_bibliotek_o(parse_turtle(source))
    change_class(edited.root, BIB.Volume, BIB.OnlineResource)
    assert_same(as_bibframe(edited), ":x a bf:Instance ; bf:carrier carriers:cr ; bf:media mediaTypes:c .")


def test_a_blank_node_that_matches_a_listed_carrier_is_that_carrier():
    source = """:x a bf:Instance ; bf:carrier [ a bf:Carrier ; rdfs:label "sheet"@en ;
        skos:closeMatch carriers:nb ] ."""
    assert_same(as_bibliotek_o(parse_turtle(source)), ":x a bf:Instance, bib:Sheet .")


def test_a_media_type_with_no_carrier_gives_way_when_a_carrier_is_chosen():
    source = ":x a bf:Instance ; bf:media mediaTypes:n ."
    assert_same(as_bibframe(as_bibliotek_o(parse_turtle(source))), source)
    edited = as_bibliotek_o(parse_turtle(source))
    edited.root.add(RDF.type, Node(BIB.AudioDisc))
    assert as_bibframe(edited).root.iris(BF.media) == [f"{LISTS}mediaTypes/s"]


def test_a_media_type_that_is_not_the_carriers_is_kept():
    source = ":x a bf:Instance ; bf:carrier carriers:sd ; bf:media mediaTypes:s, mediaTypes:c ."
    assert_same(as_bibframe(reread_reversed(as_bibliotek_o(parse_turtle(source)))), source)


def test_a_changed_date_shows_in_both_of_its_forms():
    source = """:x a bf:Instance ;
        bf:provisionActivity [ a bf:Publication ; bf:date "1887"^^dt:edtf ; bflc:simpleDate "1887" ] ."""
    edited = as_bibliotek_o(parse_turtle(source))
    [activity] = edited.root.nodes(BIB.hasActivity)
    activity.set(DCTERMS.date, [Literal("1890~", datatype=activity.literal(DCTERMS.date).datatype)])
    as_bibframe(edited)
    assert (activity.text(BF.date), activity.text(BFLC.simpleDate)) == ("1890~", "c. 1890")


def test_no_property_is_in_two_patterns():
    properties = [each for pattern in PATTERNS.values() for each in pattern]
    assert len(properties) == len(set(properties))
    assert {name for name, pattern in PATTERNS.items() if BF.credits in pattern} == {"Annotations"}


@settings(max_examples=100, deadline=None, suppress_health_check=list(HealthCheck))
@given(descriptions())
def test_no_graph_however_odd_loses_text_that_no_pattern_knows(description):
    def unknown_text():
        nodes = description.walk()
        return {text for node in nodes for text in node.literals("http://example.org/p")}

    before = unknown_text()
    as_bibliotek_o(as_bibframe(as_bibliotek_o(description)))
    assert unknown_text() == before
