"""Initial articles, for setting the non-filing indicator of a title that has no stored count."""

import re

# By language tag and MARC code. A word that is as often a numeral or a preposition is left out.
_ARTICLES = {
    ("en", "eng"): "the |an |a (?!is for |to z\\b|b c\\b)",
    ("de", "ger"): "der |die |das ",
    ("es", "spa"): "el |la |los |las ",
    ("fr", "fre"): "le |la |les |l['’]",
    ("it", "ita"): "il |lo |la |i |gli |le |l['’]",
    ("nl", "dut"): "de |het ",
    ("pt", "por"): "o |os |as ",
    ("", "und", "mul", "zxx"): "the ",
}
_BY_LANGUAGE = {language: articles for languages, articles in _ARTICLES.items() for language in languages}


def count_non_filing(title: str, language: str) -> int:
    """Return the length of the initial article and any marks around it, or 0 if that is over 9."""
    articles = _BY_LANGUAGE.get(language.partition("-")[0])
    match = articles and re.match(rf"\W*(?:{articles})\W*(?=\w)", title, re.IGNORECASE)
    return match.end() if match and match.end() < 10 else 0
