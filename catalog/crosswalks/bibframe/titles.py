"""Converting titles: which is preferred, what kind the others are, and where each was found."""

from itertools import filterfalse

from catalog.description.graph import Literal, Node, describe
from catalog.description.kinds import Kind
from catalog.description.ranks import build_rank, get_rank
from vocab.namespaces import BF, BFLC, BIB, RDF, RDFS, VIVO, Namespace

from . import title_parts
from .graph_edits import (
    GraphIndex,
    TwoWay,
    add_missing,
    get_identity,
    has_only,
    pop_values,
    relink,
    remove_values,
    retype,
)

VARIANT_TYPES = Namespace("http://id.loc.gov/vocabulary/vartitletype/")
TITLE_KINDS = TwoWay(
    {
        BF.AbbreviatedTitle: BIB.AbbreviatedTitle,
        BF.KeyTitle: BIB.KeyTitle,
        BF.ParallelTitle: BIB.ParallelTitle,
        VARIANT_TYPES.dis: BIB.DistinctiveTitle,
    }
)
ROMANISED_CLASSES = frozenset({BF.TransliteratedTitle, BFLC.TransliteratedTitle})
_NARROWER_VARIANTS = ROMANISED_CLASSES | {
    BF.AbbreviatedTitle,
    BF.KeyTitle,
    BF.ParallelTitle,
    BF.CollectiveTitle,
}
VARIANT_CLASSES = _NARROWER_VARIANTS | {BF.VariantTitle}
_ORIGIN_CLASSES = TwoWay(
    {
        VARIANT_TYPES.atp: BIB.addedTitlePage,
        VARIANT_TYPES.cap: BIB.caption,
        VARIANT_TYPES.cov: BIB.cover,
        VARIANT_TYPES.run: BIB.margin,
        VARIANT_TYPES.spi: BIB.spine,
    }
)
_ORIGIN_WORDS = TwoWay(
    {
        "added title page": BIB.addedTitlePage,
        "binder": BIB.binder,
        "caption": BIB.caption,
        "container": BIB.container,
        "cover": BIB.cover,
        "running": BIB.margin,
        "spine": BIB.spine,
        "supplied": BIB.supplied,
        "transcribed": BIB.transcribed,
    }
)
_SOURCE_OF_TITLE = Literal("source of title")


def read(graph: GraphIndex) -> None:
    """Choose each resource's preferred title, and convert every title's kind, origin and text."""
    unconverted = list(filter(title_parts.is_bibframe, graph.objects(BF.title)))
    proper = set(filter(_is_proper, unconverted))
    variants = set(unconverted) - proper
    for holder in graph.having(BF.title):
        titles = holder.nodes(BF.title)
        if candidates := list(filter(proper.__contains__, titles)):
            _choose_preferred(holder, candidates)
        elif not holder.values(BIB.hasPreferredTitle) and graph.kind(holder) is not Kind.ITEM:
            for title in filter(variants.__contains__, titles):
                # With both classes it stays a variant, although there is no other title to prefer.
                retype(title, adding=[BF.Title])
    for title in unconverted:
        if title in variants:
            _read_variant_origins(title)
        elif BF.note in title.statements:
            _read_noted_origins(title)
        _read_kind(title)
        title_parts.read(title)


def write(graph: GraphIndex) -> None:
    """Write the preferred title as the title proper, and other unranked titles as variants."""
    holders = graph.having(BIB.hasPreferredTitle, BF.title)
    is_variant: dict[Node, bool] = {}
    for holder in holders:
        preferred = holder.values(BIB.hasPreferredTitle)
        titles = holder.values(BF.title)
        holder.set(BF.title, {get_identity(title): title for title in preferred + titles}.values())
        # With no preferred title, the first stands in for one. An Item seldom has a title of its own.
        leading = preferred or ([] if graph.kind(holder) is Kind.ITEM else titles[:1])
        for title in holder.nodes(BF.title):
            if title.statements and not title_parts.is_bibframe(title):
                is_variant[title] = (
                    is_variant.get(title, True) and title not in leading and not get_rank(title)
                )
    for title, variant in is_variant.items():
        title_parts.write(title)
        if title_parts.is_bibframe(title):
            _write_kind(title, variant)
            _write_origins(title)
    for holder in holders:
        unranked = [title for title in holder.nodes(BF.title) if _is_proper(title) and not get_rank(title)]
        if unranked == holder.values(BIB.hasPreferredTitle) and all(map(title_parts.is_bibframe, unranked)):
            pop_values(holder, BIB.hasPreferredTitle)


def _is_proper(title: Node) -> bool:
    """Return whether this is a title proper, rather than a variant."""
    return VARIANT_CLASSES.isdisjoint(title.types)


def _choose_preferred(holder: Node, candidates: list[Node]) -> None:
    if len(candidates) > 1:
        candidates.sort(key=lambda title: get_rank(title) or 0)
    if not holder.values(BIB.hasPreferredTitle):
        holder.add(BIB.hasPreferredTitle, candidates[0])
    further = filterfalse(holder.values(BIB.hasPreferredTitle).__contains__, candidates)
    for number, title in enumerate(further, start=2):
        # Only one title can be preferred. A rank keeps the others from being written as variants.
        title.statements.setdefault(VIVO.rank, [build_rank(number)])


def _read_kind(title: Node) -> None:
    types = title.types
    if types == [BF.Title]:
        return
    # A title that is not the preferred one is a variant without saying so.
    implied = BF.Title not in types and _NARROWER_VARIANTS.isdisjoint(types)
    kinds = [each for each in types if each in TITLE_KINDS.by_bibframe]
    retype(
        title,
        without=[*kinds, BF.VariantTitle] if implied else kinds,
        adding=[BF.Title, *map(TITLE_KINDS.by_bibframe.__getitem__, kinds)],
    )


def _write_kind(title: Node, variant: bool) -> None:
    kinds = [each for each in title.types if each in TITLE_KINDS.by_bibliotek_o]
    retype(title, without=kinds, adding=map(TITLE_KINDS.by_bibliotek_o.__getitem__, kinds))
    if variant and _is_proper(title):
        retype(title, without=[BF.Title], adding=[BF.VariantTitle])
    elif not title.values(RDF.type):
        retype(title, adding=[BF.Title])


def _read_noted_origins(title: Node) -> None:
    notes = [note for note in title.nodes(BF.note) if _origin_from_note(note)]
    remove_values(title, BF.note, notes)
    relink(title, BIB.hasOrigin, adding=map(_origin_from_note, notes))


def _read_variant_origins(title: Node) -> None:
    classes = [each for each in title.types if each in _ORIGIN_CLASSES.by_bibframe]
    words = [word for word in title.literals(BF.variantType) if _origin_from_word(word)]
    if origins := [*map(_ORIGIN_CLASSES.by_bibframe.__getitem__, classes), *map(_origin_from_word, words)]:
        retype(title, without=classes)
        remove_values(title, BF.variantType, words)
        relink(title, BIB.hasOrigin, adding=origins)


def _write_origins(title: Node) -> None:
    origins = [each for each in title.iris(BIB.hasOrigin) if each in _ORIGIN_WORDS.by_bibliotek_o]
    relink(title, BIB.hasOrigin, without=origins)
    words = [Literal(_ORIGIN_WORDS.by_bibliotek_o[origin]) for origin in origins]
    if _is_proper(title):
        for word in words:
            title.add(BF.note, describe(BF.Note).add(BF.noteType, _SOURCE_OF_TITLE).add(RDFS.label, word))
    else:
        add_missing(title, BF.variantType, words)
        retype(title, adding=filter(None, map(_ORIGIN_CLASSES.by_bibliotek_o.get, origins)))


def _origin_from_word(word: Literal) -> str:
    return _ORIGIN_WORDS.by_bibframe.get(word.text, "") if word == Literal(word.text) else ""


def _origin_from_note(note: Node) -> str:
    words = note.literals(RDFS.label)
    plain = has_only(note, RDF.type, BF.noteType, RDFS.label) and note.types == [BF.Note] and len(words) == 1
    return _origin_from_word(words[0]) if plain and note.values(BF.noteType) == [_SOURCE_OF_TITLE] else ""
