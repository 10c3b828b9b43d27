import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.crosswalks.rda import RuleError, parse_rule, render_pseudo_turtle
from tests.catalog.crosswalks.graphs import assert_same

from .descriptions import MANIFESTATION, convert_rda, iri

BROADCASTER = """provisionActivity >> Publication > agent >> Agent > rdfs:label ; > note >> Note >
rdfs:label=”broadcaster” > noteType=”role in publication” ; contribution >> Contribution > agent >>
Agent > rdfs:label ; > role=<http://id.loc.gov/vocabulary/relators/brd>"""
PUBLISHED_EXAMPLES = [
    ("P30202", "digitalCharacteristic*", "<P30202value>", "bf:digitalCharacteristic <P30202value> ."),
    (
        "P30202",
        "digitalCharacteristic >> EncodedBitrate > rdfs:label",
        '"P30202value"',
        'bf:digitalCharacteristic [ a bf:EncodedBitrate ; rdfs:label "P30202value" ] .',
    ),
    (
        "P30067",
        BROADCASTER,
        '"P30067value"',
        """bf:provisionActivity [ a bf:Publication ; bf:agent [ a bf:Agent ; rdfs:label "P30067value" ] ;
          bf:note [ a bf:Note ; rdfs:label "broadcaster" ; bf:noteType "role in publication" ] ] ;
        bf:contribution [ a bf:Contribution ; bf:agent [ a bf:Agent ; rdfs:label "P30067value" ] ;
          bf:role <http://id.loc.gov/vocabulary/relators/brd> ] .""",
    ),
]


def rendered(text, element=""):
    return " ".join(render_pseudo_turtle(parse_rule(text), element).split())


@pytest.mark.parametrize(("element", "rule", "value", "turtle"), PUBLISHED_EXAMPLES)
def test_the_published_examples_give_exactly_their_turtle(element, rule, value, turtle):
    result = convert_rda(f":it {MANIFESTATION} ; rdam:{element} {value} .", {f"rdam:{element}": rule})
    assert_same(result.description, f":it a bf:Instance ; {turtle}")
    assert rendered(rule, iri(f"rdam:{element}")) == " ".join(turtle.split())


@pytest.mark.parametrize(
    ("rule", "turtle"),
    [
        ("carrier*\nor\ncarrier", 'bf:carrier <value> . # with literal value bf:carrier "value" .'),
        ("originDate OR organization*", 'bf:originDate "value" . # with IRI value bf:organization <value> .'),
        (" Not  mapped\n", "# not mapped"),
        (
            'awards=“a > b; or c”;credits="the “best”"@en',
            'bf:awards "a > b; or c" ; bf:credits "the “best”"@en .',
        ),
        ("rdf:type=bf:Text", "a bf:Text ."),
        ("<http://a.example/p>>>skos:Concept", "<http://a.example/p> [ a skos:Concept ] ."),
        ("title>>Title.subclass>mainTitle", 'bf:title [ a bf:Title ; bf:mainTitle "value" ] .'),
        ("source >> <urn:a> > code", 'bf:source <urn:a> . <urn:a> bf:code "value" .'),
        ("note >> Note > source* ; > code", 'bf:note [ a bf:Note ; bf:source <value> ; bf:code "value" ] .'),
        ("note >> Note > part ; > code", 'bf:note [ a bf:Note ; bf:part "value" ; bf:code "value" ] .'),
        (
            "note >> Note > source >> Source > unit >> Unit ; > ; > code",
            'bf:note [ a bf:Note ; bf:source [ a bf:Source ; bf:unit [ a bf:Unit ] ] ; bf:code "value" ] .',
        ),
    ],
)
def test_a_rule_is_rendered_as_pseudo_turtle(rule, turtle):
    assert rendered(rule) == turtle


@pytest.mark.parametrize(
    ("rule", "line", "column", "cause"),
    [
        ("", 1, 1, "expected a property, but the rule ends"),
        ("note >> Note > ; > code", 1, 16, "expected a property, but found “;”"),
        ("note*\nor\nnote >> note", 3, 9, "a class, which begins with a capital"),
        ("Note", 1, 1, "a property, in lower case"),
        ("role=<urn:a> agent*", 1, 14, "expected “>”, “;” or “or”, but found “agent”"),
        ('noteType="binding', 1, 10, "quotation is not closed"),
        ("role=<http://a.example/x", 1, 6, "no closing “>”"),
        ("role=<aut>", 1, 6, "not a whole, valid IRI"),
        ("role=author", 1, 6, "angle brackets or text in quotation marks"),
        ("nf:note", 1, 1, "prefix “nf” is not known"),
        ("note* or ", 1, 9, "the rule ends"),
        ("note >> Note > " * 30 + "code", 1, 286, "nested more than 20 deep"),
    ],
)
def test_a_fault_gives_its_position_and_cause(rule, line, column, cause):
    with pytest.raises(RuleError, match=cause) as raised:
        parse_rule(rule)
    assert (raised.value.place.line, raised.value.place.column) == (line, column)


@settings(max_examples=150)
@given(
    st.lists(st.sampled_from([*'>;*="“<:@\n ', ">>", "or", "note", "Note", "<urn:a>", '"a"']), max_size=12)
)
def test_any_text_is_a_rule_or_a_fault_within_it(tokens):
    text = " ".join(tokens)
    try:
        outcome = render_pseudo_turtle(parse_rule(text)).endswith(" .")
    except RuleError as error:
        outcome = 0 <= error.offset <= len(text)
    assert outcome
