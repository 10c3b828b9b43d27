"""Converting a subdivided heading between the record's RDF list and the form's flat list of terms.

Each cell of the RDF list becomes one line of the form, so that lines can be moved like any other values.
`flatten_heading` goes one way, and `rejoin_headings` the other.
"""

from dataclasses import replace
from itertools import pairwise

from msgspec import structs

from catalog.description import Literal, Node, Value, walk
from catalog.description.digests import digest
from catalog.description.labels import NAME_PROPERTIES, get_node_name
from catalog.description.text import split_words
from catalog.profiles.arrangement import FieldEntry, FieldGroup
from catalog.profiles.fields import Field, Widget
from vocab.namespaces import BFLC, BIB, DCTERMS, MADS, OWL, RDF, RDFS

from . import subject_headings
from .subject_headings import DASH, TOPICAL, TermKind, get_heading_kind

# These stand in for properties while a heading is in the form.
LINE, KIND, TERM, _WORDING, _OPENED_AS = "line", "kind", "term", "wording", "opened"

LINES = Field("line", LINE, "Subdivision", Widget.PART)
_MAIN_LINE = replace(LINES, id="main", label="Main heading")
_KIND = Field("kind", KIND, "Kind", Widget.SELECT)
_HIDDEN = Field("noted", "", "", Widget.HIDDEN)
_KINDS = {kind.mads_class: kind for kind in subject_headings.KINDS.values()}
# These identify one particular heading, so they go when its terms change.
_IDENTITY_PREDICATES = (
    MADS.isIdentifiedByAuthority,
    OWL.sameAs,
    DCTERMS.identifier,
    BFLC.marcKey,
    MADS.elementList,
)
# A heading that becomes a term states these differently, or leaves them to the compound heading.
_HEADING_PREDICATES = frozenset({RDF.type, *NAME_PROPERTIES, BIB.hasSource})


def flatten_heading(entry: FieldEntry) -> list[FieldGroup] | None:
    """Return a heading's lines as groups, or None unless it is a plain list of the terms in its label."""
    cells = _cells(entry)
    if not (cells and isinstance(entry.value, Node)):
        return None
    label = entry.value.text(*NAME_PROPERTIES)
    values = label.split(DASH) if label.count(DASH) == len(cells) - 1 else [""] * len(cells)
    terms = [_child_entries(cell, RDF.first)[0] for cell in cells]
    spelled = [(each.value, wording) for each, wording in zip(terms, values, strict=True)]
    nodes = [(node, _text(node, wording)) for node, wording in spelled if isinstance(node, Node)]
    if len(nodes) < len(cells) or (
        label and split_words(label) != split_words(" ".join(text for _, text in nodes))
    ):
        return None
    lines = [
        build_line(term, cell.value, wording)
        for cell, term, wording in zip(cells, terms, values, strict=True)
    ]
    lines[0].field = _MAIN_LINE
    is_new = any(not (node.id or node.statements) for node, _ in nodes)
    opened_as = Literal("" if is_new else _signature(nodes))
    return [
        FieldGroup(_MAIN_LINE, lines[:1]),
        FieldGroup(LINES, lines[1:]),
        FieldGroup(_HIDDEN, [FieldEntry(_HIDDEN, _OPENED_AS, opened_as)]),
    ]


def build_line(
    term: FieldEntry, cell: Value | None = None, wording: str = "", kind: TermKind | None = None
) -> FieldEntry:
    """Build one line of a heading: the choice of kind, the term, and its wording in the heading's label."""
    if isinstance(term.value, Node):
        kind = (
            kind
            or get_heading_kind(term.value)
            or (None if term.value.id or term.value.statements else TOPICAL)
        )
    groups = [
        FieldGroup(_KIND, [FieldEntry(_KIND, KIND, Node(kind.mads_class if kind else ""))]),
        FieldGroup(term.field, [replace(term, predicate=TERM, position=None)]),
        FieldGroup(_HIDDEN, [FieldEntry(_HIDDEN, _WORDING, Literal(wording))]),
    ]
    return FieldEntry(LINES, LINE, cell or Node(), groups=groups)


def get_kind_choices(line: FieldEntry) -> list[tuple[str, str]]:
    """Return the kinds that a line's term may be, as IRIs and labels."""
    kinds = (
        subject_headings.MAIN_KINDS if line.field is _MAIN_LINE else subject_headings.SUBDIVISIONS.values()
    )
    return [(kind.mads_class, kind.label) for kind in kinds]


def is_label_only(term: Value) -> bool:
    """Return whether a term has one label and nothing else but its classes."""
    return isinstance(term, Node) and [
        each in NAME_PROPERTIES for each, _ in term.pairs() if each != RDF.type
    ] == [True]


def find_kind(iri: str) -> TermKind | None:
    """Return the kind of term with this MADS class, if there is one."""
    return _KINDS.get(iri)


def _cells(entry: FieldEntry) -> list[FieldEntry]:
    cells: list[FieldEntry] = []
    following = _child_entries(entry, MADS.componentList)
    while len(following) == 1 and isinstance(cell := following[0].value, Node):
        if cell.id == RDF.nil:
            return cells
        terms = _child_entries(following[0], RDF.first)
        is_plain = cell.is_part and cell.statements.keys() == {RDF.first, RDF.rest}
        if not (is_plain and len(terms) == 1 and terms[0].field.widget is Widget.LOOKUP):
            break
        cells.append(following[0])
        following = _child_entries(following[0], RDF.rest)
    return []


def _child_entries(entry: FieldEntry, predicate: str) -> list[FieldEntry]:
    return [each for group in entry.groups for each in group.entries if each.predicate == predicate]


def _signature(terms: list[tuple[Node, str]]) -> str:
    """Return a digest of the main term and one of all the terms, for detecting changes."""
    each = [digest("" if node.is_blank else node.id, text, str(_entity(node))) for node, text in terms]
    return f"{''.join(each[:1])} {digest(*each)}"


def _entity(node: Node) -> str:
    return kind.entity if (kind := get_heading_kind(node)) else ""


def rejoin_headings(*roots: Node) -> None:
    """Turn each heading's lines back into an RDF list. One with unchanged terms is left exactly as it was."""
    for heading in [node for node in walk(*roots) if _OPENED_AS in node.statements]:
        opened_as, lines = heading.text(_OPENED_AS), heading.nodes(LINE)
        heading.set(_OPENED_AS, [])
        heading.set(LINE, [])
        filled = {each: term for each in lines if (term := _parse_line(each))}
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


def _parse_line(line: Node) -> tuple[Node, str] | None:
    """Return a line's term and its text. A term whose kind was changed loses its IRI."""
    if not (term := next(iter(line.nodes(TERM)), None)):
        return None
    text = _text(term, line.text(_WORDING))
    chosen, stated = find_kind("".join(line.iris(KIND))), get_heading_kind(term)
    if chosen and chosen is not stated:
        term = chosen.heading(text, "" if stated or term.is_part else term.id)
    return term, text


def _text(term: Node, wording: str) -> str:
    """Return a term's text. A work has no label, so it takes its `wording` in the heading's label."""
    name = get_node_name(term)
    return term.text(*NAME_PROPERTIES) or wording or (name.text if name else "" if term.is_part else term.id)


def _rebuild(heading: Node, terms: list[tuple[Node, str]], *, has_new_main_term: bool) -> None:
    main, main_text = terms[0]
    sources = subject_headings.get_sources(heading)
    if has_new_main_term or not sources:
        sources = subject_headings.get_sources(main) or sources
    if len(terms) == 1 and DASH not in main_text:
        kind = get_heading_kind(main)
        if kind and kind.subfield and kind.heading_class not in main.types:
            main = kind.heading(main_text, main.id)
        heading.id, heading.statements = "" if main.is_part else main.id, dict(main.statements)
    else:
        heading.id = heading.id if heading.is_part else ""
        for predicate in _IDENTITY_PREDICATES:
            heading.set(predicate, [])
        _relabel(
            heading, DASH.join(piece for _, text in terms for piece in subject_headings.split_label(text))
        )
        subject_headings.make_compound(
            heading, [each for term, text in terms for each in _as_components(term, text)]
        )
    heading.set(BIB.hasSource, sources)


def _as_components(term: Node, text: str) -> list[Node]:
    kind = get_heading_kind(term)
    if len(subject_headings.split_label(text)) > 1:
        others = kind if kind is subject_headings.SUBDIVISIONS["z"] else None
        return subject_headings.build_terms(text, kind or TOPICAL, term.text(BFLC.marcKey), others)
    if not (kind and kind.subfield) or kind.mads_class in term.types:
        return [term]
    component = kind.term(text, "" if term.is_part else term.id)
    component.statements |= {
        each: [*values] for each, values in term.statements.items() if each not in _HEADING_PREDICATES
    }
    return [component]


def _relabel(heading: Node, label: str) -> None:
    """Replace a heading's first label. The others are in other scripts, and stay."""
    for predicate in [each for each in NAME_PROPERTIES if heading.literals(each)] or [RDFS.label]:
        first, *others = heading.literals(predicate) or [Literal("")]
        heading.set(predicate, [structs.replace(first, text=label), *others])
