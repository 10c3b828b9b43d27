"""Outside authority files. They offer nothing with the rest: the page asks each one by itself."""

from dataclasses import replace

import msgspec
from django.core.exceptions import BadRequest
from django.utils.text import Truncator

from catalog.crosswalks.bibframe import from_bibframe
from catalog.crosswalks.marc import headings as marc_headings
from catalog.description import Description, Literal, Node, Value
from catalog.description.iris import is_iri, is_web_address
from catalog.description.text import cleaned, words
from catalog.display.names import Name
from catalog.editor import subject_headings
from catalog.lookups.authorities import AGENTS, Authority, Entity, Hit, Query
from catalog.models.agents import agents_known_as
from vocab.namespaces import BF, BFLC, BIB, DCTERMS, MADS, OWL, RDF

from .base import Asking, Source, Suggestion
from .free_text import typed_iri
from .records import new_agent

_SHORTEST, _LONGEST = 2, 200
_MOST = 8
_LONGEST_NOTE = 90


class AuthorityFile(Source):
    def __init__(self, authority: Authority) -> None:
        self.authority = authority

    def suggest(self, asking: Asking) -> list[Suggestion]:
        return []

    def is_worth_asking(self, asking: Asking) -> bool:
        is_a_search = len("".join(words(asking.text))) >= _SHORTEST and not typed_iri(asking)
        return is_a_search and self.authority.serves(_query(asking))

    def poll(self, asking: Asking) -> list[Suggestion] | None:
        """None until the file has answered. Raises OutsideError."""
        hits = self.authority.poll(_query(asking))
        if hits is None:
            return None
        typed = words(asking.text)
        hits = sorted(hits, key=lambda hit: (hit.is_cancelled, words(hit.label) != typed))[:_MOST]
        held = agents_known_as([hit.iri for hit in hits]) if _takes_agents(asking) else {}
        return [_suggestion(hit, is_held=hit.iri in held) for hit in hits]

    def pick(self, token: str, asking: Asking) -> list[Value]:
        hit = _unpacked(token)
        if asking.field.predicate == OWL.sameAs:
            return [Node(hit.iri)]
        if _takes_agents(asking):
            held = agents_known_as([hit.iri]).get(hit.iri)
            return [Node(held.iri) if held else _agent(hit, asking)]
        return [_heading(hit, asking).add(BIB.hasSource, Node(self.authority.scheme))]


def _takes_agents(asking: Asking) -> bool:
    return "agents" in asking.field.sources


def _query(asking: Asking) -> Query:
    query = Query(" ".join(asking.text.split())[:_LONGEST], is_subdivision=asking.is_subdivision)
    if _takes_agents(asking) or asking.field.predicate == OWL.sameAs:
        # A government goes by the name of its place.
        return replace(query, entities=AGENTS | {Entity.PLACE})
    kind = _kind_wanted(asking)
    return replace(query, entities=frozenset({kind.entity})) if kind else query


def _kind_wanted(asking: Asking) -> subject_headings.TermKind | None:
    """A subject may be anything, though it is a topic unless known to be something else."""
    usual = subject_headings.kind_of(asking.field.new_part())
    return asking.kind or (None if usual is subject_headings.TOPICAL else usual)


def _suggestion(hit: Hit, *, is_held: bool) -> Suggestion:
    if hit.is_cancelled:
        return Suggestion("", Name(hit.label), "Cancelled heading", is_offered=False)
    details = [
        "In this catalog" if is_held else "",
        hit.entity or "",
        *(Truncator(note).chars(_LONGEST_NOTE) for note in hit.notes),
        # The isolates keep a variant in another script from turning the line round.
        f"Matched “\N{FIRST STRONG ISOLATE}{hit.variant}\N{POP DIRECTIONAL ISOLATE}”" if hit.variant else "",
        hit.iri.rpartition("/")[2],
    ]
    token = msgspec.json.encode(replace(hit, variant="", notes=())).decode()
    return Suggestion(token, Name(hit.label), " · ".join(filter(None, details)))


def _unpacked(token: str) -> Hit:
    try:
        hit = msgspec.json.decode(token, type=Hit)
    except ValueError:
        hit = Hit("", "")
    if not all(is_iri(each) and is_web_address(each) for each in (hit.iri, hit.authority or hit.iri)):
        raise BadRequest("That is not one of the suggestions.")
    return replace(hit, label=cleaned(hit.label), marc_key=cleaned(hit.marc_key))


def _agent(hit: Hit, asking: Asking) -> Node:
    """Its dates stay in its name: MARC would add any others to the heading, which is already established."""
    kind = subject_headings.KINDS[hit.entity] if hit.entity in AGENTS else None
    classes = [kind.alone] if kind else [BF.Jurisdiction] if hit.entity is Entity.PLACE else []
    agent = new_agent(replace(asking, typed=hit.label), *classes).add(OWL.sameAs, Node(hit.iri))
    return _as_established(agent, hit) if kind else agent


def _heading(hit: Hit, asking: Asking) -> Node:
    kind = _kind_wanted(asking) or subject_headings.KINDS[hit.entity or Entity.TOPIC]
    heading = kind.heading(hit.label, hit.iri)
    if hit.entity is Entity.TITLE and "$t" in hit.marc_key:
        _give_name_and_title(heading, hit.marc_key, asking)
    is_whole_subject = asking.field.predicate == DCTERMS.subject
    if subject_headings.DASH not in hit.label:
        return _as_established(heading, hit) if not kind.subfield else heading
    if is_whole_subject:
        return subject_headings.compound(
            heading, subject_headings.divided(hit.label, kind, hit.marc_key), hit.label
        )
    return _as_established(heading, hit) if asking.field.predicate == RDF.first else heading


def _give_name_and_title(heading: Node, marc_key: str, asking: Asking) -> None:
    tag_and_indicators, *pieces = marc_key.split("$")
    subfields = [(piece[0], piece[1:].strip()) for piece in pieces if piece]
    work = Node()
    family = tag_and_indicators[1:3]
    if family in marc_headings.NAME_CODES and marc_headings.read(work, family, marc_key[3:4], subfields):
        from_bibframe(Description(work), asking.vocabulary)
        heading.statements |= work.statements


def _as_established(node: Node, hit: Hit) -> Node:
    if hit.authority:
        node.add(MADS.isIdentifiedByAuthority, Node(hit.authority))
    return node.add(BFLC.marcKey, Literal(hit.marc_key)) if hit.marc_key else node
