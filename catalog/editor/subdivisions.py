"""A subdivided heading as the form has it: a flat list of terms, where the record has a chain of cells.

Each cell of the chain becomes one line of the form, so that lines can be moved like any other values.
`laid_flat` goes one way, and `rejoin` the other.
"""

from dataclasses import replace
from itertools import pairwise

from msgspec import structs

from catalog.description import Literal, Node, Value, walk
from catalog.description.digests import digest
from catalog.description.labels import NAMING, name_of
from catalog.description.text import words
from catalog.profiles.arrangement import Entry, Group
from catalog.profiles.fields import Field, Widget
from vocab.namespaces import BFLC, BIB, DCTERMS, MADS, OWL, RDF, RDFS

from . import subject_headings
from .subject_headings import DASH, TOPICAL, TermKind, kind_of

# These stand in for properties while a heading is in the form.
LINE, KIND, TERM, _WORDING, _OPENED_AS = "line", "kind", "term", "wording", "opened"

LINES = Field("line", LINE, "Subdivision", Widget.PART)
_MAIN_LINE = replace(LINES, id="main", label="Main heading")
_KIND = Field("kind", KIND, "Kind", Widget.SELECT)
_NOTED = Field("noted", "", "", Widget.HIDDEN)
_KINDS = {kind.among: kind for kind in subject_headings.KINDS.values()}
# True of the heading as it was, and of no other.
_OF_THE_OLD = (MADS.isIdentifiedByAuthority, OWL.sameAs, DCTERMS.identifier, BFLC.marcKey, MADS.elementList)
# A heading that becomes a term says these in another way, or leaves them to the whole.
_OF_A_HEADING = frozenset({RDF.type, *NAMING, BIB.hasSource})


def laid_flat(entry: Entry) -> list[Group] | None:
    """A heading's lines; None if it is no plain list of the terms that its label spells."""
    cells = _cells(entry)
    if not (cells and isinstance(entry.value, Node)):
        return None
    label = entry.value.text(*NAMING)
    said = label.split(DASH) if label.count(DASH) == len(cells) - 1 else [""] * len(cells)
    terms = [_within(cell, RDF.first)[0] for cell in cells]
    spelled = [(each.value, wording) for each, wording in zip(terms, said, strict=True)]
    nodes = [(node, _text(node, wording)) for node, wording in spelled if isinstance(node, Node)]
    if len(nodes) < len(cells) or (label and words(label) != words(" ".join(text for _, text in nodes))):
        return None
    lines = [line(term, cell.value, wording) for cell, term, wording in zip(cells, terms, said, strict=True)]
    lines[0].field = _MAIN_LINE
    is_new = any(not (node.id or node.statements) for node, _ in nodes)
    opened_as = Literal("" if is_new else _signature(nodes))
    return [
        Group(_MAIN_LINE, lines[:1]),
        Group(LINES, lines[1:]),
        Group(_NOTED, [Entry(_NOTED, _OPENED_AS, opened_as)]),
    ]


def line(term: Entry, cell: Value | None = None, wording: str = "", kind: TermKind | None = None) -> Entry:
    if isinstance(term.value, Node):
        kind = kind or kind_of(term.value) or (None if term.value.id or term.value.statements else TOPICAL)
    groups = [
        Group(_KIND, [Entry(_KIND, KIND, Node(kind.among if kind else ""))]),
        Group(term.field, [replace(term, predicate=TERM, position=None)]),
        Group(_NOTED, [Entry(_NOTED, _WORDING, Literal(wording))]),
    ]
    return Entry(LINES, LINE, cell or Node(), groups=groups)


def kinds_for(line: Entry) -> list[tuple[str, str]]:
    """The choices of a line's first box."""
    kinds = (
        subject_headings.MAIN_KINDS if line.field is _MAIN_LINE else subject_headings.SUBDIVISIONS.values()
    )
    return [(kind.among, kind.label) for kind in kinds]


def is_bare(term: Value) -> bool:
    return isinstance(term, Node) and [each in NAMING for each, _ in term.pairs() if each != RDF.type] == [
        True
    ]


def kind_named(iri: str) -> TermKind | None:
    return _KINDS.get(iri)


def _cells(entry: Entry) -> list[Entry]:
    cells: list[Entry] = []
    following = _within(entry, MADS.componentList)
    while len(following) == 1 and isinstance(cell := following[0].value, Node):
        if cell.id == RDF.nil:
            return cells
        terms = _within(following[0], RDF.first)
        is_plain = cell.is_part and cell.statements.keys() == {RDF.first, RDF.rest}
        if not (is_plain and len(terms) == 1 and terms[0].field.widget is Widget.LOOKUP):
            break
        cells.append(following[0])
        following = _within(following[0], RDF.rest)
    return []


def _within(entry: Entry, predicate: str) -> list[Entry]:
    return [each for group in entry.groups for each in group.entries if each.predicate == predicate]


def _signature(terms: list[tuple[Node, str]]) -> str:
    """A digest of the main term, then one of all the terms."""
    each = [digest("" if node.is_blank else node.id, text, str(_entity(node))) for node, text in terms]
    return f"{''.join(each[:1])} {digest(*each)}"


def _entity(node: Node) -> str:
    return kind.entity if (kind := kind_of(node)) else ""


def rejoin(*roots: Node) -> None:
    """Chain the lines of each heading again. One whose terms are as they were is left exactly as it was."""
    for heading in [node for node in walk(*roots) if _OPENED_AS in node.statements]:
        opened_as, lines = heading.text(_OPENED_AS), heading.nodes(LINE)
        heading.set(_OPENED_AS, [])
        heading.set(LINE, [])
        filled = {each: term for each in lines if (term := _term_in(each))}
        terms = list(filled.values())
        if terms and _signature(terms) == opened_as:
            cells = list(filled)
            for cell, rest in pairwise([*cells, Node(RDF.nil)]):
                cell.statements = {RDF.first: [filled[cell][0]], RDF.rest: [rest]}
            heading.add(MADS.componentList, cells[0])
        elif terms:
            _rebuild(heading, terms, has_new_main_term=_signature(terms).split()[0] not in opened_as)
        else:
            heading.id, heading.statements = "", {}


def _term_in(line: Node) -> tuple[Node, str] | None:
    """The term and its text. One that is now of another kind is no longer what its IRI named."""
    if not (term := next(iter(line.nodes(TERM)), None)):
        return None
    text = _text(term, line.text(_WORDING))
    chosen, stated = kind_named("".join(line.iris(KIND))), kind_of(term)
    if chosen and chosen is not stated:
        term = chosen.heading(text, "" if stated or term.is_part else term.id)
    return term, text


def _text(term: Node, wording: str) -> str:
    """A work has a title and a creator but no label, so it goes by its `wording` in the heading's label."""
    name = name_of(term)
    return term.text(*NAMING) or wording or (name.text if name else "" if term.is_part else term.id)


def _rebuild(heading: Node, terms: list[tuple[Node, str]], *, has_new_main_term: bool) -> None:
    main, main_text = terms[0]
    sources = subject_headings.source_of(heading)
    if has_new_main_term or not sources:
        sources = subject_headings.source_of(main) or sources
    if len(terms) == 1 and DASH not in main_text:
        kind = kind_of(main)
        if kind and kind.subfield and kind.alone not in main.types:
            main = kind.heading(main_text, main.id)
        heading.id, heading.statements = "" if main.is_part else main.id, dict(main.statements)
    else:
        heading.id = heading.id if heading.is_part else ""
        for predicate in _OF_THE_OLD:
            heading.set(predicate, [])
        _relabel(heading, DASH.join(piece for _, text in terms for piece in subject_headings.pieces(text)))
        subject_headings.compound(
            heading, [each for term, text in terms for each in _as_components(term, text)]
        )
    heading.set(BIB.hasSource, sources)


def _as_components(term: Node, text: str) -> list[Node]:
    kind = kind_of(term)
    if len(subject_headings.pieces(text)) > 1:
        others = kind if kind is subject_headings.SUBDIVISIONS["z"] else None
        return subject_headings.divided(text, kind or TOPICAL, term.text(BFLC.marcKey), others)
    if not (kind and kind.subfield) or kind.among in term.types:
        return [term]
    component = kind.term(text, "" if term.is_part else term.id)
    component.statements |= {
        each: [*said] for each, said in term.statements.items() if each not in _OF_A_HEADING
    }
    return [component]


def _relabel(heading: Node, label: str) -> None:
    """Labels after the first are in other scripts, and stay."""
    for predicate in [each for each in NAMING if heading.literals(each)] or [RDFS.label]:
        first, *others = heading.literals(predicate) or [Literal("")]
        heading.set(predicate, [structs.replace(first, text=label), *others])
