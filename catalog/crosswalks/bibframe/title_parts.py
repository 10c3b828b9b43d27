"""Converting a title's text: literals in BIBFRAME, ranked elements and a full title in bibliotek-o."""

from itertools import chain, starmap
from typing import NamedTuple

from msgspec.structs import replace

from catalog.description.graph import Literal, Node
from catalog.description.ranks import renumber, sort_by_rank
from catalog.description.titles import add_non_sort_space, join_parts
from vocab.namespaces import BF, BFLC, BIB, DCTERMS, RDF, RDFS, VIVO

from .graph_edits import TwoWay, add_missing, has_only, move_values, pop_literals, remove_values

# In the order that they take by default.
ELEMENTS = TwoWay(
    {
        BF.mainTitle: BIB.MainTitleElement,
        BF.subtitle: BIB.SubtitleElement,
        BF.partNumber: BIB.PartNumberElement,
        BF.partName: BIB.PartNameElement,
    }
)
ELEMENT_CLASSES = (*ELEMENTS.by_bibliotek_o, BIB.NonSortElement, BIB.TitleElement)
# A title with none of these has no full text, no elements and no article to reconcile with its literals.
_RECONCILED = frozenset({DCTERMS.hasPart, RDF.value, RDFS.label, BFLC.nonSortNum})


class _TitlePiece(NamedTuple):
    """The class and text of one title element."""

    element: str
    literal: Literal


def is_bibframe(title: Node) -> bool:
    """Return whether a title's text is in BIBFRAME's form."""
    statements = title.statements
    if not statements.keys().isdisjoint(ELEMENTS.by_bibframe):
        return True
    return RDFS.label in statements and RDF.value not in statements and DCTERMS.hasPart not in statements


def read(title: Node) -> None:
    """Convert a title's BIBFRAME literals into ranked elements and an rdf:value."""
    if _RECONCILED.isdisjoint(title.statements) and len(title.literals(BF.mainTitle)) == 1:
        _read_plain(title)
    else:
        _reconcile(title)


def _read_plain(title: Node) -> None:
    """Convert a title in one script, as most are, by putting its pieces in the default order."""
    script = [
        _TitlePiece(element, text)
        for predicate, element in ELEMENTS.by_bibframe.items()
        if predicate in title.statements
        for text in pop_literals(title, predicate)
    ]
    _add_elements(title, [script])


def _reconcile(title: Node) -> None:
    """Convert a title that also has a full text, elements, a non-sorting count or several scripts."""
    elements = _elements(title)
    if not elements and not any(map(title.literals, ELEMENTS.by_bibframe)):
        add_missing(title, BF.mainTitle, title.literals(RDFS.label))
    written = _stated_literals(title)
    if written == {(BF.mainTitle, whole) for whole in title.values(RDF.value)} and not elements:
        pop_literals(title, BF.mainTitle)
        return

    scripts, counts = _split_by_script(title)
    if elements and written.issuperset(_to_literals(_pieces(elements))):
        # The elements were kept in BIBFRAME because the literals could not express them fully.
        counts = title.literals(BFLC.nonSortNum)
    else:
        remove_values(title, DCTERMS.hasPart, elements)
        _add_elements(title, scripts)
    remove_values(title, BFLC.nonSortNum, counts)
    for predicate in ELEMENTS.by_bibframe:
        pop_literals(title, predicate)
    move_values(title, RDFS.label, RDF.value)


def write(title: Node) -> None:
    """Convert a title's elements into BIBFRAME literals, keeping any that the literals cannot restore."""
    elements = _elements(title)
    if not elements:
        add_missing(title, BF.mainTitle, title.literals(RDF.value))
        return
    pieces = _pieces(elements)
    statements = _to_literals(pieces)
    counted = {literal.language for predicate, literal in statements if predicate == BFLC.nonSortNum}
    remove_values(
        title, BFLC.nonSortNum, [each for each in title.literals(BFLC.nonSortNum) if each.language in counted]
    )
    for predicate, literal in statements:
        add_missing(title, predicate, [literal])
    # The whole title is what carries the order of its parts.
    move_values(title, RDF.value, RDFS.label)
    if not title.values(RDFS.label):
        title.set(RDFS.label, filter(None, [join_parts(elements)]))
    plain = all(has_only(each, RDF.type, RDF.value, VIVO.rank) and len(each.types) == 1 for each in elements)
    if plain and _round_trips(title, pieces):
        remove_values(title, DCTERMS.hasPart, elements)


def _round_trips(title: Node, pieces: list[_TitlePiece]) -> bool:
    """Return whether the literals alone give these pieces back, in whichever order a file has them."""
    reordered = Node(statements={predicate: values[::-1] for predicate, values in title.statements.items()})
    return all(list(chain.from_iterable(_split_by_script(each)[0])) == pieces for each in (title, reordered))


def _add_elements(title: Node, scripts: list[list[_TitlePiece]]) -> None:
    elements: list[Node] = []
    full_titles = []
    for script in scripts:
        made = list(starmap(_build_element, script))
        elements += made
        if whole := join_parts(made):
            full_titles.append(whole)
    renumber(elements)
    title.add(DCTERMS.hasPart, *elements)
    if not title.literal(RDFS.label, RDF.value):
        add_missing(title, RDF.value, full_titles)


def _build_element(rdf_class: str, text: Literal) -> Node:
    return Node("", {RDF.type: [Node(rdf_class)], RDF.value: [text]})


def _elements(title: Node) -> list[Node]:
    ranked = sort_by_rank(title.values(DCTERMS.hasPart))
    return [part for part in ranked if isinstance(part, Node) and part.literals(RDF.value)]


def _pieces(elements: list[Node]) -> list[_TitlePiece]:
    return [
        _TitlePiece(next((each for each in ELEMENT_CLASSES if each in element.types), ""), literal)
        for element in elements
        for literal in element.literals(RDF.value)
    ]


def _full_titles(title: Node) -> list[Literal]:
    return title.literals(RDFS.label) + title.literals(RDF.value)


def _stated_literals(title: Node) -> set[tuple[str, Literal]]:
    stated = filter(title.statements.__contains__, (*ELEMENTS.by_bibframe, BFLC.nonSortNum))
    return {(each, text) for each in stated for text in title.literals(each)}


def _to_literals(pieces: list[_TitlePiece]) -> list[tuple[str, Literal]]:
    """Return the BIBFRAME statements that express these pieces."""
    statements: list[tuple[str, Literal]] = []
    article, has_main = "", False
    for element, literal in pieces:
        if element == BIB.NonSortElement:
            article += add_non_sort_space(literal.text)
            continue
        predicate = ELEMENTS.by_bibliotek_o.get(element, BF.subtitle if has_main else BF.mainTitle)
        statements.append((predicate, replace(literal, text=article + literal.text) if article else literal))
        if article and predicate == BF.mainTitle:
            statements.append(
                (BFLC.nonSortNum, Literal(str(len(article)), literal.language if has_main else ""))
            )
        article, has_main = "", has_main or predicate == BF.mainTitle
    return statements or [(BF.mainTitle, piece.literal) for piece in pieces]


def _split_by_script(title: Node) -> tuple[list[list[_TitlePiece]], list[Literal]]:
    """Return the title's pieces for each script with a main title, and the non-sorting counts applied."""
    mains = sorted(title.literals(BF.mainTitle), key=lambda main: (main.language, main.text))
    scripts = [[_TitlePiece(BIB.MainTitleElement, main)] for main in mains] or [[]]
    languages = [main.language for main in mains]
    for predicate, element in ELEMENTS.by_bibframe.items():
        for text in title.literals(predicate) if predicate != BF.mainTitle else ():
            place = languages.index(text.language) if text.language in languages else 0
            scripts[place].append(_TitlePiece(element, text))

    full_titles, counts = _full_titles(title), title.literals(BFLC.nonSortNum)
    used: list[Literal] = []
    for place, main in enumerate(mains):
        script = scripts[place] = _sort_pieces(scripts[place], full_titles)
        tag = main.language if place else ""
        # With two counts for one language, it is unknown which title each belongs to.
        count, *rivals = [each for each in counts if each.language == tag] or [Literal("")]
        if (
            (tag or not place)
            and not rivals
            and count not in used
            and (halves := _split_non_sorting(main, count))
        ):
            start = script.index(_TitlePiece(BIB.MainTitleElement, main))
            script[start : start + 1] = halves
            used.append(count)
    return scripts, used


def _sort_pieces(pieces: list[_TitlePiece], full_titles: list[Literal]) -> list[_TitlePiece]:
    """Return the pieces in the order of a full title that contains them all, if there is one."""
    for whole in full_titles if len(pieces) > 1 else ():
        text, places = whole.text, {}
        # Longest first, and struck out once found, so that no piece is found within another.
        for piece in sorted(pieces, key=lambda piece: (-len(piece.literal.text), piece.element)):
            places[piece] = text.find(piece.literal.text)
            text = text.replace(piece.literal.text, "\0" * len(piece.literal.text), 1)
        if -1 not in places.values():
            return sorted(pieces, key=places.__getitem__)
    return pieces


def _split_non_sorting(main: Literal, count: Literal) -> list[_TitlePiece]:
    """Split a main title after its non-sorting characters. Return nothing if that would break a word."""
    length = int(count.text) if count.text.isdecimal() and len(count.text) < 4 else 0
    article, rest = main.text[:length], main.text[length:]
    exact = count.text == str(length) and not count.datatype
    if not (exact and article.strip() and rest.strip() and add_non_sort_space(article) == article):
        return []
    return [
        _TitlePiece(BIB.NonSortElement, Literal(article, main.language, main.datatype)),
        _TitlePiece(BIB.MainTitleElement, Literal(rest, main.language, main.datatype)),
    ]
