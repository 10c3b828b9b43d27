from catalog.vocabularies.browser.patterns import all_patterns
from tests.catalog.records import PROLOGUE, ask, load
from vocab.builtin import builtin

from .conftest import text

SHOWN = {
    "types": "?work a bf:Work, ?content FILTER(?content != bf:Work)",
    "titles": "?thing bib:hasPreferredTitle/dcterms:hasPart/vivo:rank ?rank",
    "activities": "?thing bib:hasActivity/bib:hasAgent ?agent",
    "annotations": "?thing bib:isTargetOf/oa:hasBody ?body",
    "accessibility": "?thing bf:contentAccessibility ?feature",
    "relationships": "?thing ?related [ rdfs:label ?title ]",
    "legacy": "?part ?property ?text FILTER(datatype(?text) = bibdt:legacySourceData)",
}


def first_example(page, slug):
    figure = page.find(f".//section[@aria-labelledby='{slug}']//figure")
    return figure[0], PROLOGUE + "\n".join(line.text_content() for line in figure[1])


def test_an_empty_catalog_shows_every_pattern_from_the_samples(read):
    page = read("/vocab/patterns")
    assert list(SHOWN) == [pattern.slug for pattern in all_patterns(builtin())]
    for slug, shape in SHOWN.items():
        caption, turtle = first_example(page, slug)
        assert "built-in sample" in text(caption)
        assert ask(turtle, shape), slug
    assert all(page.xpath("//main//a/@href"))


def test_the_catalogs_own_record_is_shown_with_only_the_statements_that_matter(read, book):
    caption, turtle = first_example(read("/vocab/patterns"), "activities")
    assert caption.xpath(".//a/@href") == [book["work"].get_absolute_url()]
    assert ask(turtle, '?work bib:hasActivity/bib:hasAgent/rdfs:label "Thoreau, Henry David"')
    assert "Walden" not in turtle


def test_legacy_text_is_found_deep_in_a_record(read, team):
    load(
        ':w a bf:Work ; bib:hasActivity [ bib:atLocation [ rdfs:label "Lond."^^bibdt:legacySourceData ] ] .',
        team,
    )
    assert '"Lond."^^bibdt:legacySourceData' in first_example(read("/vocab/patterns"), "legacy")[1]
