import pytest

from catalog.vocabularies.browser import class_tree
from catalog.vocabularies.browser.search import find_terms
from vocab import cache
from vocab.builtin import builtin
from vocab.namespaces import BF, BIB, LANGUAGES, RDAU
from vocab.terms import Kind

from .conftest import MO, text


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("audio disc", BIB.AudioDisc),
        ("AudioDisc", BIB.AudioDisc),
        ("bib:AudioDisc", BIB.AudioDisc),
        ("<http://bibliotek-o.org/1.1/ontology/AudioDisc>", BIB.AudioDisc),
        ("p60305", RDAU.P60305),
        ("aut", BIB.AuthorActivity),
        ("ger", LANGUAGES.ger),
        ("VOLAPUK", LANGUAGES.vol),
        ("endless tape 8-track", BIB.AudioCartridge),
    ],
)
def test_a_term_is_found_by_label_name_iri_code_or_gloss(typed, first):
    assert find_terms(typed, builtin())[0].iri == first


@pytest.mark.parametrize("typed", ["", "?!", "zzzz", "\x00", "http://example.org/nothing"])
def test_a_search_that_finds_nothing_says_so(read, typed):
    page = read("/vocab/", q=typed)
    assert not page.xpath("//ul[@class='terms']")
    assert ("No term matches" in text(page)) == bool(typed.strip("\x00"))


def test_loaded_terms_are_counted_listed_and_found_by_translation_or_definition(read, music):
    [row] = read("/vocab/").xpath("//tr[th/a[@href='/vocab/mo/']]")
    assert list(map(text, row)) == ["Music mo", "2.1", "3", "0", "1"]
    assert list(map(text, read("/vocab/mo/", kind="class").xpath("//ul[@class='terms']//a"))) == [
        "CD",
        "Egg",
        "Hen",
    ]
    for typed in ("disque", "read laser", "mo:cd"):
        assert find_terms(typed, cache.current())[0].iri == MO.CD


def test_the_tree_leads_to_every_class_even_in_a_cycle(music):
    vocabulary = cache.current()
    tops = [
        each.entry.term
        for each in class_tree.main_branches(vocabulary) + class_tree.other_branches(vocabulary)
    ]
    reached = {term for top in tops for term in (top, *vocabulary.descendants(top.iri))}
    assert {term for term in vocabulary if term.kind is Kind.CLASS} <= reached


def test_a_class_with_two_parents_is_under_each_and_names_the_other(read):
    for parent, other in ((BIB.Disc, "Electronic"), (BF.Electronic, "Disc")):
        [row] = read("/vocab/branch", iri=parent).xpath("//li/div[a[@href='/vocab/bib/ComputerDisc']]")
        assert text(row).endswith(f"also under {other}")
