"""Getting the text of a title, and joining its parts with ISBD punctuation."""

from vocab.namespaces import BF, BIB, DCTERMS, RDF, RDFS

from .graph import Literal, Node

_PUNCTUATION_BEFORE = {BIB.SubtitleElement: " : ", BIB.PartNumberElement: ". ", BIB.PartNameElement: ". "}
_ELISIONS = ("'", "’", "-", " ")


def build_from_parts(title: Node) -> Literal | None:
    """Return the text that a title's parts make when joined."""
    return join_parts(title.nodes(DCTERMS.hasPart))


def join_parts(parts: list[Node]) -> Literal | None:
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


def add_non_sort_space(non_sorting: str) -> str:
    """Add the space that follows non-sorting words, unless they are elided: “The ”, but “L'”."""
    return non_sorting if non_sorting.endswith(_ELISIONS) else f"{non_sorting} "


def get_full_title(title: Node) -> Literal | None:
    """Return a title's stated value, or else its joined parts, main title or label."""
    return title.literal(RDF.value) or build_from_parts(title) or title.literal(BF.mainTitle, RDFS.label)


def get_preferred_title(resource: Node) -> Literal | None:
    """Return the title to show for a Work, Instance or Item."""
    candidates = resource.values(BIB.hasPreferredTitle) + resource.values(BF.title)
    titles = (get_full_title(title) if isinstance(title, Node) else title for title in candidates)
    return next(filter(None, titles), None)


def _separator(text: str, before: list[str], types: list[str]) -> str:
    if BIB.NonSortElement in before:
        return add_non_sort_space(text).removeprefix(text)
    if BIB.PartNumberElement in before and BIB.PartNameElement in types:
        separator = ", "
    else:
        separator = next((_PUNCTUATION_BEFORE[each] for each in types if each in _PUNCTUATION_BEFORE), " ")
    return " " if text.endswith(separator.strip()) else separator
