"""Suggestions from outside authority files, which the page polls one by one."""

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

_MIN_QUERY_LENGTH, _MAX_QUERY_LENGTH = 2, 200
_MAX_SUGGESTIONS = 8
_MAX_NOTE_LENGTH = 90


class AuthorityFile(Source):
    """An outside authority file. Its suggestions come from `poll`, so `suggest` never waits for it."""

    def __init__(self, authority: Authority) -> None:
        self.authority = authority

    def suggest(self, lookup: Asking) -> list[Suggestion]:
        return []

    def is_worth_asking(self, lookup: Asking) -> bool:
        is_a_search = len("".join(words(lookup.text))) >= _MIN_QUERY_LENGTH and not typed_iri(lookup)
        return is_a_search and self.authority.serves(_query(lookup))

    def poll(self, lookup: Asking) -> list[Suggestion] | None:
        """Return the suggestions, or None until the service has answered. Raises OutsideError."""
        hits = self.authority.poll(_query(lookup))
        if hits is None:
            return None
        typed = words(lookup.text)
        hits = sorted(hits, key=lambda hit: (hit.is_cancelled, words(hit.label) != typed))[:_MAX_SUGGESTIONS]
        existing = agents_known_as([hit.iri for hit in hits]) if _takes_agents(lookup) else {}
        return [_suggestion(hit, is_in_catalog=hit.iri in existing) for hit in hits]

    def pick(self, token: str, lookup: Asking) -> list[Value]:
        hit = _parse_token(token)
        if lookup.field.predicate == OWL.sameAs:
            return [Node(hit.iri)]
        if _takes_agents(lookup):
            existing = agents_known_as([hit.iri]).get(hit.iri)
            return [Node(existing.iri) if existing else _build_agent(hit, lookup)]
        return [_build_heading(hit, lookup).add(BIB.hasSource, Node(self.authority.scheme))]


def _takes_agents(lookup: Asking) -> bool:
    return "agents" in lookup.field.sources


def _query(lookup: Asking) -> Query:
    query = Query(" ".join(lookup.text.split())[:_MAX_QUERY_LENGTH], is_subdivision=lookup.is_subdivision)
    if _takes_agents(lookup) or lookup.field.predicate == OWL.sameAs:
        # A government goes by the name of its place.
        return replace(query, entities=AGENTS | {Entity.PLACE})
    kind = _wanted_kind(lookup)
    return replace(query, entities=frozenset({kind.entity})) if kind else query


def _wanted_kind(lookup: Asking) -> subject_headings.TermKind | None:
    """Return the kind of term that the field takes, or None for a subject, which may be of any kind."""
    usual = subject_headings.kind_of(lookup.field.new_part())
    return lookup.kind or (None if usual is subject_headings.TOPICAL else usual)


def _suggestion(hit: Hit, *, is_in_catalog: bool) -> Suggestion:
    if hit.is_cancelled:
        return Suggestion("", Name(hit.label), "Cancelled heading", is_offered=False)
    details = [
        "In this catalog" if is_in_catalog else "",
        hit.entity or "",
        *(Truncator(note).chars(_MAX_NOTE_LENGTH) for note in hit.notes),
        # The isolates keep a variant in another script from turning the line round.
        f"Matched “\N{FIRST STRONG ISOLATE}{hit.variant}\N{POP DIRECTIONAL ISOLATE}”" if hit.variant else "",
        hit.iri.rpartition("/")[2],
    ]
    token = msgspec.json.encode(replace(hit, variant="", notes=())).decode()
    return Suggestion(token, Name(hit.label), " · ".join(filter(None, details)))


def _parse_token(token: str) -> Hit:
    try:
        hit = msgspec.json.decode(token, type=Hit)
    except ValueError:
        hit = Hit("", "")
    if not all(is_iri(each) and is_web_address(each) for each in (hit.iri, hit.authority or hit.iri)):
        raise BadRequest("That is not one of the suggestions.")
    return replace(hit, label=cleaned(hit.label), marc_key=cleaned(hit.marc_key))


def _build_agent(hit: Hit, lookup: Asking) -> Node:
    """Build a new Agent for a hit.

    Its dates stay in its name: MARC would add any others to the heading, which is already established.
    """
    kind = subject_headings.KINDS[hit.entity] if hit.entity in AGENTS else None
    classes = [kind.heading_class] if kind else [BF.Jurisdiction] if hit.entity is Entity.PLACE else []
    agent = new_agent(replace(lookup, typed=hit.label), *classes).add(OWL.sameAs, Node(hit.iri))
    return _add_authority_data(agent, hit) if kind else agent


def _build_heading(hit: Hit, lookup: Asking) -> Node:
    kind = _wanted_kind(lookup) or subject_headings.KINDS[hit.entity or Entity.TOPIC]
    heading = kind.heading(hit.label, hit.iri)
    if hit.entity is Entity.TITLE and "$t" in hit.marc_key:
        _add_name_and_title(heading, hit.marc_key, lookup)
    is_whole_subject = lookup.field.predicate == DCTERMS.subject
    if subject_headings.DASH not in hit.label:
        return _add_authority_data(heading, hit) if not kind.subfield else heading
    if is_whole_subject:
        return subject_headings.compound(
            heading, subject_headings.divided(hit.label, kind, hit.marc_key), hit.label
        )
    return _add_authority_data(heading, hit) if lookup.field.predicate == RDF.first else heading


def _add_name_and_title(heading: Node, marc_key: str, lookup: Asking) -> None:
    tag_and_indicators, *pieces = marc_key.split("$")
    subfields = [(piece[0], piece[1:].strip()) for piece in pieces if piece]
    work = Node()
    family = tag_and_indicators[1:3]
    if family in marc_headings.NAME_CODES and marc_headings.read(work, family, marc_key[3:4], subfields):
        from_bibframe(Description(work), lookup.vocabulary)
        heading.statements |= work.statements


def _add_authority_data(node: Node, hit: Hit) -> Node:
    if hit.authority:
        node.add(MADS.isIdentifiedByAuthority, Node(hit.authority))
    return node.add(BFLC.marcKey, Literal(hit.marc_key)) if hit.marc_key else node
