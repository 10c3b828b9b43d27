import re

import pytest

from tests.catalog.crosswalks.graphs import assert_same

from .descriptions import EXPRESSION, ITEM, MANIFESTATION, WORK, convert_rda

AUTHOR = "contribution >> Contribution > role=relators:aut > agent"
RULES = {
    "rdaw:P10061": f"{AUTHOR}* or {AUTHOR} >> Agent > rdfs:label",
    "rdaw:P10072": "hasInstance*",
    "rdaw:P10078": "hasExpression*",
    "rdaw:P10102": "hasSeries*",
    "rdaw:P10219": "originDate",
    "rdaw:P10223": "title >> Title > mainTitle",
    "rdaw:P10331": "skos:prefLabel",
    "rdae:P20231": "expressionOf* or expressionOf >> Work > rdfs:label",
    "rdam:P30001": "carrier*",
    "rdam:P30011": "provisionActivity >> Publication > date",
    "rdam:P30067": 'provisionActivity >> Publication > agent* > note >> Note > rdfs:label="broadcaster"',
    "rdam:P30087": "provisionActivity >> Manufacture > place >> Place > rdfs:label",
    "rdam:P30088": "provisionActivity >> Publication > place >> Place > rdfs:label",
    "rdam:P30135": "instanceOf*",
    "rdam:P30139": "instanceOf*",
    "rdam:P30142": "title >> Title > subtitle",
    "rdam:P30156": "title >> Title > mainTitle",
    "rdam:P30304": "not mapped",
    "rdam:P30311": "instanceOf >> Work > contribution >> Contribution > agent*",
    "rdai:P40049": "itemOf*",
    "rdaa:P50117": "rdfs:label",
}
BY_THOREAU = "bf:contribution [ a bf:Contribution ; bf:role relators:aut ; bf:agent :thoreau ]"


def titled(text):
    return f"bf:title [ a bf:Title ; bf:mainTitle {text} ]"


CASES = {
    "the four entities keep their links": (
        f""":w {WORK} . :e {EXPRESSION} ; rdae:P20231 :w .
        :m {MANIFESTATION} ; rdam:P30139 :e . :i {ITEM} ; rdai:P40049 :m .""",
        """:w a bf:Work . :e a bf:Work ; bf:expressionOf :w .
        :m a bf:Instance ; bf:instanceOf :e . :i a bf:Item ; bf:itemOf :m .""",
    ),
    "an Expression is of its Work though only the Work says so": (
        f":w rdaw:P10078 :e . :e {EXPRESSION} .",
        ":w a bf:Work ; bf:hasExpression :e . :e a bf:Work ; bf:expressionOf :w .",
    ),
    "an Expression with nothing to go by takes its Work's title": (
        ':e rdae:P20231 :w . :w rdaw:P10223 "Walden" .',
        f""":e a bf:Work ; bf:expressionOf :w ; {titled('"Walden"')} .
        :w a bf:Work ; {titled('"Walden"')} .""",
    ),
    "an Instance is of its Expression alone": (
        ":m rdam:P30135 :w ; rdam:P30139 :e . :e rdae:P20231 :w . :w rdaw:P10072 :m .",
        ":m a bf:Instance ; bf:instanceOf :e . :e a bf:Work ; bf:expressionOf :w . :w a bf:Work .",
    ),
    "an access point leads to the one Work that has it": (
        ':e rdae:P20231 "Walden. " . :w rdaw:P10331 "Walden" .',
        ':e a bf:Work ; bf:expressionOf :w . :w a bf:Work ; skos:prefLabel "Walden" .',
    ),
    "an access point that two Works have stays text": (
        ':e rdae:P20231 "Poems" . :v rdaw:P10331 "Poems" . :w rdaw:P10331 "Poems" .',
        """:e a bf:Work ; bf:expressionOf [ a bf:Work ; rdfs:label "Poems" ] .
        :v a bf:Work ; skos:prefLabel "Poems" . :w a bf:Work ; skos:prefLabel "Poems" .""",
    ),
    "one Publication gathers its places and date": (
        ':m rdam:P30088 "Boston", :paris ; rdam:P30011 "1854"@zxx ; rdam:P30087 "Leeds" ; rdam:P30067 :bbc .',
        """:m a bf:Instance ; bf:provisionActivity
          [ a bf:Publication ; bf:place [ a bf:Place ; rdfs:label "Boston" ], :paris ; bf:date "1854"@zxx ],
          [ a bf:Manufacture ; bf:place [ a bf:Place ; rdfs:label "Leeds" ] ],
          [ a bf:Publication ; bf:agent :bbc ; bf:note [ a bf:Note ; rdfs:label "broadcaster" ] ] .""",
    ),
    "a subtitle joins the title in its language": (
        ':m rdam:P30142 "roman"@fre, "a novel"@eng ; rdam:P30156 "Snow"@eng, "Neige"@fre .',
        """:m a bf:Instance ; bf:title [ a bf:Title ; bf:mainTitle "Snow"@eng ; bf:subtitle "a novel"@eng ],
          [ a bf:Title ; bf:mainTitle "Neige"@fre ; bf:subtitle "roman"@fre ] .""",
    ),
    "each author has a Contribution": (
        ':w rdaw:P10061 :thoreau, "Emerson" .',
        f""":w a bf:Work ; {BY_THOREAU},
          [ a bf:Contribution ; bf:role relators:aut ; bf:agent [ a bf:Agent ; rdfs:label "Emerson" ] ] .""",
    ),
    "a narrower element inherits its rule, and an agent is told by its name": (
        ':w rdaw:P10436 :thoreau . :thoreau rdaa:P50117 "Thoreau" .',
        f':w a bf:Work ; {BY_THOREAU} . :thoreau a bf:Person ; rdfs:label "Thoreau" .',
    ),
    "a rule that goes through the Work adds to the one there is": (
        f":m rdam:P30311 :bach ; rdam:P30139 :e . :e {EXPRESSION} .",
        """:m a bf:Instance ; bf:instanceOf :e .
        :e a bf:Work ; bf:contribution [ a bf:Contribution ; bf:agent :bach ] .""",
    ),
    "an unconstrained element is that of its entity": (
        f":w {WORK} ; rdau:P60434 :thoreau .",
        f":w a bf:Work ; {BY_THOREAU} .",
    ),
    "a flat record becomes an Instance and its Work": (
        ':m rdau:P60434 :thoreau ; rdau:P60515 "Walden" .',
        f""":m a bf:Instance ; {titled('"Walden"')} ;
          bf:instanceOf [ a bf:Work ; {titled('"Walden"')} ; {BY_THOREAU} ] .""",
    ),
    "a nomen and a timespan give their text": (
        ':w rdaw:P10223 :n ; rdaw:P10219 [ rdat:P70017 "1854" ] . :n rdan:P80068 "Walden"@en .',
        f""":w a bf:Work ; {titled('"Walden"@en')} ; bf:originDate "1854" .""",
    ),
    "what is not RDA passes through": (
        f':w {WORK}, :Novel ; bf:adminMetadata [ bf:code "n" ] . :other a bf:Work ; rdau:P60434 :thoreau .',
        ':w a bf:Work, :Novel ; bf:adminMetadata [ bf:code "n" ] . :other a bf:Work ; rdau:P60434 :thoreau .',
    ),
}


@pytest.mark.parametrize(("rda", "bibframe"), CASES.values(), ids=CASES)
def test_rda_becomes_bibframe(rda, bibframe):
    result = convert_rda(rda, RULES)
    assert_same(result.description, bibframe)
    assert result.notices == []


@pytest.mark.parametrize(
    ("statement", "notice"),
    [
        ('<http://rdaregistry.info/Elements/m/P30169> "26 cm"', "“Has dimensions” .* has no rule"),
        (':shelf "top"', "shelf> has no rule"),
        ('<http://rdaregistry.info/Elements/m/P30304> "vellum"', "is marked “not mapped”"),
        ('<http://rdaregistry.info/Elements/m/P30001> "volume"', "no place for text"),
        ("<http://rdaregistry.info/Elements/m/P30011> :then", "no place for an IRI"),
        ("<http://rdaregistry.info/Elements/i/P40049> :n", "is not an element of this manifestation"),
    ],
)
def test_what_no_rule_takes_is_kept_and_reported(statement, notice):
    result = convert_rda(f":m {MANIFESTATION} ; {statement} . :n {MANIFESTATION} ; {statement} .", RULES)
    assert_same(result.description, f":m a bf:Instance ; {statement} . :n a bf:Instance ; {statement} .")
    (reported,) = result.notices
    assert re.search(f"{notice}, and is kept as it is \\(2 descriptions\\)", reported)


def test_an_entity_that_could_be_any_is_left_and_reported():
    result = convert_rda(':x rdau:P60470 "A note" .', RULES)
    assert_same(result.description, ':x rdau:P60470 "A note" .')
    assert "entity is not clear" in result.notices[0]


def test_a_work_that_is_only_cited_is_not_a_record():
    result = convert_rda(
        ':e rdae:P20231 :w . :w rdaw:P10102 :series . :series rdaw:P10223 "Classics" .', RULES
    )
    assert [node.id[-2:] for node in result.records] == ["/e", "/w"]
