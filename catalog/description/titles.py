"""Getting the text of a title, and joining its parts with ISBD punctuation."""

from vocab.namespaces import BF, BIB, DCTERMS, RDF, RDFS

from .graph import Literal, Node

_PUNCTUATION_BEFORE = {BIB.SubtitleElement: " : ", BIB.PartNumberElement: ". ", BIB.PartNameElement: ". "}
_ELISIONS = ("'", "’", "-", " ")


def joined(title: Node) -> Literal | None:
    """Return the text that a title's parts make when joined."""
    return run_together(title.nodes(DCTERMS.hasPart))


def run_together(parts: list[Node]) -> Literal | None:
    """Join title parts with ISBD punctuation. The result has a language unless theirs conflict."""
    if len(parts) == 1:
        only = parts[0].literal(RDF.value)
        return Literal(only.text, only.language) if only and only.text else None
    text, languages = "", set()
    before: list[str] = []
    for part in parts:
        if literal := part.literal(RDF.value):
            types = part.types
            text += (_separator(text, before, types) if text else "") + literal.text
            before = types
            languages.add(literal.language)
    languages.discard("")
    return Literal(text, languages.pop() if len(languages) == 1 else "") if text else None


def spaced(non_sorting: str) -> str:
    """Add the space that follows non-sorting words, unless they are elided: “The ”, but “L'”."""
    return non_sorting if non_sorting.endswith(_ELISIONS) else f"{non_sorting} "


def whole(title: Node) -> Literal | None:
    """Return a title's stated value, or else its joined parts, main title or label."""
    return title.literal(RDF.value) or joined(title) or title.literal(BF.mainTitle, RDFS.label)


def preferred(resource: Node) -> Literal | None:
    """Return the title to show for a Work, Instance or Item."""
    candidates = resource.values(BIB.hasPreferredTitle) + resource.values(BF.title)
    titles = (whole(title) if isinstance(title, Node) else title for title in candidates)
    return next(filter(None, titles), None)


def _separator(text: str, before: list[str], types: list[str]) -> str:
    if BIB.NonSortElement in before:
        return spaced(text).removeprefix(text)
    if BIB.PartNumberElement in before and BIB.PartNameElement in types:
        separator = ", "
    else:
        separator = next((_PUNCTUATION_BEFORE[each] for each in types if each in _PUNCTUATION_BEFORE), " ")
    return " " if text.endswith(separator.strip()) else separator
