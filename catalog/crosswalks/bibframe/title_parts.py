"""A title's text: literals in BIBFRAME, ranked elements and a whole in bibliotek-o."""

from itertools import chain, starmap
from typing import NamedTuple

from msgspec.structs import replace

from catalog.description.graph import Literal, Node
from catalog.description.ranks import in_rank_order, renumber
from catalog.description.titles import run_together, spaced
from vocab.namespaces import BF, BFLC, BIB, DCTERMS, RDF, RDFS, VIVO

from .graph_edits import TwoWay, drop, move, says_only, state, take_literals

# In the order that they take when nothing says otherwise.
ELEMENTS = TwoWay(
    {
        BF.mainTitle: BIB.MainTitleElement,
        BF.subtitle: BIB.SubtitleElement,
        BF.partNumber: BIB.PartNumberElement,
        BF.partName: BIB.PartNameElement,
    }
)
ELEMENT_CLASSES = (*ELEMENTS.theirs, BIB.NonSortElement, BIB.TitleElement)
# A title with none of these has no whole, no elements and no article to reconcile with its literals.
_RECONCILED = frozenset({DCTERMS.hasPart, RDF.value, RDFS.label, BFLC.nonSortNum})


class _Piece(NamedTuple):
    element: str
    literal: Literal


def is_bibframe(title: Node) -> bool:
    said = title.statements
    if not said.keys().isdisjoint(ELEMENTS.ours):
        return True
    return RDFS.label in said and RDF.value not in said and DCTERMS.hasPart not in said


def read(title: Node) -> None:
    if _RECONCILED.isdisjoint(title.statements) and len(title.literals(BF.mainTitle)) == 1:
        _read_plain(title)
    else:
        _reconcile(title)


def _read_plain(title: Node) -> None:
    """Most titles are in one script, and their pieces need only be put in the usual order."""
    script = [
        _Piece(element, text)
        for predicate, element in ELEMENTS.ours.items()
        if predicate in title.statements
        for text in take_literals(title, predicate)
    ]
    _add_elements(title, [script])


def _reconcile(title: Node) -> None:
    elements = _elements(title)
    if not elements and not any(map(title.literals, ELEMENTS.ours)):
        state(title, BF.mainTitle, title.literals(RDFS.label))
    written = _as_written(title)
    if written == {(BF.mainTitle, whole) for whole in title.values(RDF.value)} and not elements:
        take_literals(title, BF.mainTitle)
        return

    scripts, counts = _scripts(title)
    if elements and written.issuperset(_literals(_pieces(elements))):
        # These came along because the literals could not say everything about them.
        counts = title.literals(BFLC.nonSortNum)
    else:
        drop(title, DCTERMS.hasPart, elements)
        _add_elements(title, scripts)
    drop(title, BFLC.nonSortNum, counts)
    for predicate in ELEMENTS.ours:
        take_literals(title, predicate)
    move(title, RDFS.label, RDF.value)


def write(title: Node) -> None:
    elements = _elements(title)
    if not elements:
        state(title, BF.mainTitle, title.literals(RDF.value))
        return
    pieces = _pieces(elements)
    said = _literals(pieces)
    counted = {literal.language for predicate, literal in said if predicate == BFLC.nonSortNum}
    drop(
        title, BFLC.nonSortNum, [each for each in title.literals(BFLC.nonSortNum) if each.language in counted]
    )
    for predicate, literal in said:
        state(title, predicate, [literal])
    # The whole title is what carries the order of its parts.
    move(title, RDF.value, RDFS.label)
    if not title.values(RDFS.label):
        title.set(RDFS.label, filter(None, [run_together(elements)]))
    plain = all(says_only(each, RDF.type, RDF.value, VIVO.rank) and len(each.types) == 1 for each in elements)
    if plain and _reads_as(title, pieces):
        drop(title, DCTERMS.hasPart, elements)


def _reads_as(title: Node, pieces: list[_Piece]) -> bool:
    """Whether the literals alone give these pieces back, in whichever order a file has them."""
    reordered = Node(statements={predicate: values[::-1] for predicate, values in title.statements.items()})
    return all(list(chain.from_iterable(_scripts(each)[0])) == pieces for each in (title, reordered))


def _add_elements(title: Node, scripts: list[list[_Piece]]) -> None:
    elements: list[Node] = []
    wholes = []
    for script in scripts:
        made = list(starmap(_element, script))
        elements += made
        if whole := run_together(made):
            wholes.append(whole)
    renumber(elements)
    title.add(DCTERMS.hasPart, *elements)
    if not title.literal(RDFS.label, RDF.value):
        state(title, RDF.value, wholes)


def _element(rdf_class: str, text: Literal) -> Node:
    return Node("", {RDF.type: [Node(rdf_class)], RDF.value: [text]})


def _elements(title: Node) -> list[Node]:
    ranked = in_rank_order(title.values(DCTERMS.hasPart))
    return [part for part in ranked if isinstance(part, Node) and part.literals(RDF.value)]


def _pieces(elements: list[Node]) -> list[_Piece]:
    return [
        _Piece(next((each for each in ELEMENT_CLASSES if each in element.types), ""), literal)
        for element in elements
        for literal in element.literals(RDF.value)
    ]


def _wholes(title: Node) -> list[Literal]:
    return title.literals(RDFS.label) + title.literals(RDF.value)


def _as_written(title: Node) -> set[tuple[str, Literal]]:
    stated = filter(title.statements.__contains__, (*ELEMENTS.ours, BFLC.nonSortNum))
    return {(each, text) for each in stated for text in title.literals(each)}


def _literals(pieces: list[_Piece]) -> list[tuple[str, Literal]]:
    """The BIBFRAME statements that these pieces make."""
    said: list[tuple[str, Literal]] = []
    article, has_main = "", False
    for element, literal in pieces:
        if element == BIB.NonSortElement:
            article += spaced(literal.text)
            continue
        predicate = ELEMENTS.theirs.get(element, BF.subtitle if has_main else BF.mainTitle)
        said.append((predicate, replace(literal, text=article + literal.text) if article else literal))
        if article and predicate == BF.mainTitle:
            said.append((BFLC.nonSortNum, Literal(str(len(article)), literal.language if has_main else "")))
        article, has_main = "", has_main or predicate == BF.mainTitle
    return said or [(BF.mainTitle, piece.literal) for piece in pieces]


def _scripts(title: Node) -> tuple[list[list[_Piece]], list[Literal]]:
    """The pieces of the title, once for each script that it has a main title in; and the counts used up."""
    mains = sorted(title.literals(BF.mainTitle), key=lambda main: (main.language, main.text))
    scripts = [[_Piece(BIB.MainTitleElement, main)] for main in mains] or [[]]
    languages = [main.language for main in mains]
    for predicate, element in ELEMENTS.ours.items():
        for text in title.literals(predicate) if predicate != BF.mainTitle else ():
            place = languages.index(text.language) if text.language in languages else 0
            scripts[place].append(_Piece(element, text))

    wholes, counts = _wholes(title), title.literals(BFLC.nonSortNum)
    used: list[Literal] = []
    for place, main in enumerate(mains):
        script = scripts[place] = _ordered(scripts[place], wholes)
        tag = main.language if place else ""
        # With two counts for one language, there is no telling which is whose.
        count, *rivals = [each for each in counts if each.language == tag] or [Literal("")]
        if (tag or not place) and not rivals and count not in used and (halves := _divided(main, count)):
            start = script.index(_Piece(BIB.MainTitleElement, main))
            script[start : start + 1] = halves
            used.append(count)
    return scripts, used


def _ordered(pieces: list[_Piece], wholes: list[Literal]) -> list[_Piece]:
    """As they stand in a whole title that holds them all, if there is one."""
    for whole in wholes if len(pieces) > 1 else ():
        text, places = whole.text, {}
        # Longest first, and struck out once found, so that no piece is found within another.
        for piece in sorted(pieces, key=lambda piece: (-len(piece.literal.text), piece.element)):
            places[piece] = text.find(piece.literal.text)
            text = text.replace(piece.literal.text, "\0" * len(piece.literal.text), 1)
        if -1 not in places.values():
            return sorted(pieces, key=places.__getitem__)
    return pieces


def _divided(main: Literal, count: Literal) -> list[_Piece]:
    """Nothing, if the count does not end at a word's edge: it then stays as it is."""
    length = int(count.text) if count.text.isdecimal() and len(count.text) < 4 else 0
    article, rest = main.text[:length], main.text[length:]
    exact = count.text == str(length) and not count.datatype
    if not (exact and article.strip() and rest.strip() and spaced(article) == article):
        return []
    return [
        _Piece(BIB.NonSortElement, Literal(article, main.language, main.datatype)),
        _Piece(BIB.MainTitleElement, Literal(rest, main.language, main.datatype)),
    ]
