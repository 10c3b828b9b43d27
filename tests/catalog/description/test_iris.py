import pytest

from catalog.description.iris import IriResolver, repair_iri


@pytest.mark.parametrize(
    "stored", ["#t1", "/agents/abcdef#it", "http://example.org/x", "https://lib.example/catalogue"]
)
def test_an_iri_comes_back_from_its_absolute_form(stored):
    site = IriResolver("https://lib.example/cat", "/works/abcdef")
    assert site.relative(site.absolute(stored)) == stored


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (' http://e.org/a "b" ', "http://e.org/a%20%22b%22"),
        ("http://e.org/100%?q=[1]#a#b", "http://e.org/100%25?q=%5B1%5D#a%23b"),
        ("no scheme", None),
    ],
)
def test_an_iri_is_repaired_only_where_the_meaning_is_clear(written, meant):
    assert repair_iri(written) == meant
