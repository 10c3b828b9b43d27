"""An RDA element's page: its rule, and the box for trying one."""

from html import unescape

import pytest
from django.utils.html import strip_tags

pytestmark = pytest.mark.django_db


@pytest.fixture
def words(client):
    def words(name, **query):
        page = client.get(f"/vocab/{name}", query, headers={"accept": "text/html"})
        return " ".join(unescape(strip_tags(page.text)).split())

    return words


def test_an_element_shows_its_rule_in_both_syntaxes(words):
    page = words("rdam/P30156")
    assert "Its rule is in Pressmark’s table" in page
    assert "title >> Title > mainTitle" in page
    assert 'bf:title [ a bf:Title ; bf:mainTitle "P30156value" ] .' in page


def test_an_inherited_rule_names_its_element(words):
    assert "It inherits the rule of Has place of publication" in words("rdam/P30092")


def test_an_unconstrained_element_shows_its_counterparts_rule(words):
    page = words("rdau/P60515")
    assert "such as Has title proper rdam:P30156" in page
    assert "title >> Title > mainTitle" in page


def test_an_element_with_no_rule_says_so_and_other_terms_have_no_box(words):
    assert "It has no rule" in words("rdaw/P10365")
    assert "Try a rule" not in words("bf/title")


def test_a_tried_value_comes_out_in_both_models(words):
    page = words("rdaw/P10330", value="Lücken", language="de", rule="summary >> Summary > rdfs:label")
    bibframe, bibliotek_o = page.partition("Try BIBFRAME")[2].split("bibliotek-o", 1)
    assert "a bf:Summary" in bibframe
    assert 'rdfs:label "Lücken"@de' in bibframe
    assert "oa:motivatedBy bib:summarizing" in bibliotek_o
    assert 'rdf:value "Lücken"@de' in bibliotek_o


@pytest.mark.parametrize(
    ("value", "said"),
    [
        ("http://example.org/a", "bf:subject <http://example.org/a>"),
        ("<urn:example:a>", "bf:subject <urn:example:a>"),
        ('"http://example.org/a"', 'bf:awards "http://example.org/a"'),
        ("Maps:history", 'bf:awards "Maps:history"'),
    ],
)
def test_the_sort_of_value_chooses_the_alternative(words, value, said):
    assert said in words("rdaw/P10256", value=value, rule="subject* or awards")


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"rule": "title >> > mainTitle"}, "At line 1, character 10: expected"),
        ({"rule": "titel"}, "BIBFRAME has no “titel” (the nearest is “title”)"),
        ({"rule": "subject*"}, "has a rule with no place for text"),
        ({"rule": "awards", "language": "not a tag"}, "is not a language tag"),
    ],
)
def test_what_is_wrong_with_a_trial_is_named(words, query, message):
    assert message in words("rdaw/P10256", value="Maps", **query)
