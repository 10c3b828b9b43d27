"""Suggestions from outside authority files, which the page polls one by one."""

from dataclasses import replace

import msgspec
from django.core.exceptions import BadRequest
from django.utils.text import Truncator

from catalog.crosswalks.bibframe import from_bibframe
from catalog.crosswalks.marc import headings as marc_headings
from catalog.description import Description, Literal, Node, Value
from catalog.description.iris import is_iri, is_web_address
from catalog.description.text import clean_text, split_words
from catalog.display.names import DisplayName
from catalog.editor import subject_headings
from catalog.lookups.authorities import AGENT_TYPES, Authority, AuthorityHit, AuthorityQuery, EntityType
from catalog.models.agents import find_agents_by_authority
from vocab.namespaces import BF, BFLC, BIB, DCTERMS, MADS, OWL, RDF

from .base import LookupRequest, LookupSource, Suggestion
from .free_text import parse_typed_iri
from .records import build_new_agent

_MIN_QUERY_LENGTH, _MAX_QUERY_LENGTH = 2, 200
_MAX_SUGGESTIONS = 8
_MAX_NOTE_LENGTH = 90


class AuthoritySource(LookupSource):
    """An outside authority file. Its suggestions come from `poll`, so `suggest` never waits for it."""

    def __init__(self, authority: Authority) -> None:
        self.authority = authority

    def suggest(self, lookup: LookupRequest) -> list[Suggestion]:
        return []

    def is_worth_asking(self, lookup: LookupRequest) -> bool:
        is_a_search = len("".join(split_words(lookup.text))) >= _MIN_QUERY_LENGTH and not parse_typed_iri(
            lookup
        )
        return is_a_search and self.authority.serves(_query(lookup))

    def poll(self, lookup: LookupRequest) -> list[Suggestion] | None:
        """Return the suggestions, or None until the service has answered. Raises OutsideError."""
        hits = self.authority.poll(_query(lookup))
        if hits is None:
            return None
        typed = split_words(lookup.text)
        hits = sorted(hits, key=lambda hit: (hit.is_cancelled, split_words(hit.label) != typed))[
            :_MAX_SUGGESTIONS
        ]
        existing = find_agents_by_authority([hit.iri for hit in hits]) if _takes_agents(lookup) else {}
        return [_suggestion(hit, is_in_catalog=hit.iri in existing) for hit in hits]

    def pick(self, token: str, lookup: LookupRequest) -> list[Value]:
        hit = _parse_token(token)
        if lookup.field.predicate == OWL.sameAs:
            return [Node(hit.iri)]
        if _takes_agents(lookup):
            existing = find_agents_by_authority([hit.iri]).get(hit.iri)
            return [Node(existing.iri) if existing else _build_agent(hit, lookup)]
        return [_build_heading(hit, lookup).add(BIB.hasSource, Node(self.authority.scheme))]


def _takes_agents(lookup: LookupRequest) -> bool:
    return "agents" in lookup.field.sources


def _query(lookup: LookupRequest) -> AuthorityQuery:
    query = AuthorityQuery(
        " ".join(lookup.text.split())[:_MAX_QUERY_LENGTH], is_subdivision=lookup.is_subdivision
    )
    if _takes_agents(lookup) or lookup.field.predicate == OWL.sameAs:
        # A government goes by the name of its place.
        return replace(query, entities=AGENT_TYPES | {EntityType.PLACE})
    kind = _wanted_kind(lookup)
    return replace(query, entities=frozenset({kind.entity})) if kind else query


def _wanted_kind(lookup: LookupRequest) -> subject_headings.TermKind | None:
    """Return the kind of term that the field takes, or None for a subject, which may be of any kind."""
    usual = subject_headings.get_heading_kind(lookup.field.new_part())
    return lookup.kind or (None if usual is subject_headings.TOPICAL else usual)


def _suggestion(hit: AuthorityHit, *, is_in_catalog: bool) -> Suggestion:
    if hit.is_cancelled:
        return Suggestion("", DisplayName(hit.label), "Cancelled heading", is_offered=False)
    details = [
        "In this catalog" if is_in_catalog else "",
        hit.entity or "",
        *(Truncator(note).chars(_MAX_NOTE_LENGTH) for note in hit.notes),
        # The isolates keep a variant in another script from turning the line round.
        f"Matched “\N{FIRST STRONG ISOLATE}{hit.variant}\N{POP DIRECTIONAL ISOLATE}”" if hit.variant else "",
        hit.iri.rpartition("/")[2],
    ]
    token = msgspec.json.encode(replace(hit, variant="", notes=())).decode()
    return Suggestion(token, DisplayName(hit.label), " · ".join(filter(None, details)))


def _parse_token(token: str) -> AuthorityHit:
    try:
        hit = msgspec.json.decode(token, type=AuthorityHit)
    except ValueError:
        hit = AuthorityHit("", "")
    if not all(is_iri(each) and is_web_address(each) for each in (hit.iri, hit.authority or hit.iri)):
        raise BadRequest("That is not one of the suggestions.")
    return replace(hit, label=clean_text(hit.label), marc_key=clean_text(hit.marc_key))


def _build_agent(hit: AuthorityHit, lookup: LookupRequest) -> Node:
    """Build a new Agent for a hit.

    Its dates stay in its name: MARC would add any others to the heading, which is already established.
    """
    kind = subject_headings.KINDS[hit.entity] if hit.entity in AGENT_TYPES else None
    classes = [kind.heading_class] if kind else [BF.Jurisdiction] if hit.entity is EntityType.PLACE else []
    agent = build_new_agent(replace(lookup, typed=hit.label), *classes).add(OWL.sameAs, Node(hit.iri))
    return _add_authority_data(agent, hit) if kind else agent


def _build_heading(hit: AuthorityHit, lookup: LookupRequest) -> Node:
    kind = _wanted_kind(lookup) or subject_headings.KINDS[hit.entity or EntityType.TOPIC]
    heading = kind.heading(hit.label, hit.iri)
    if hit.entity is EntityType.TITLE and "$t" in hit.marc_key:
        _add_name_and_title(heading, hit.marc_key, lookup)
    is_whole_subject = lookup.field.predicate == DCTERMS.subject
    if subject_headings.DASH not in hit.label:
        return _add_authority_data(heading, hit) if not kind.subfield else heading
    if is_whole_subject:
        return subject_headings.make_compound(
            heading, subject_headings.build_terms(hit.label, kind, hit.marc_key), hit.label
        )
    return _add_authority_data(heading, hit) if lookup.field.predicate == RDF.first else heading


def _add_name_and_title(heading: Node, marc_key: str, lookup: LookupRequest) -> None:
    tag_and_indicators, *pieces = marc_key.split("$")
    subfields = [(piece[0], piece[1:].strip()) for piece in pieces if piece]
    work = Node()
    family = tag_and_indicators[1:3]
    if family in marc_headings.NAME_CODES and marc_headings.read_heading(
        work, family, marc_key[3:4], subfields
    ):
        from_bibframe(Description(work), lookup.vocabulary)
        heading.statements |= work.statements


def _add_authority_data(node: Node, hit: AuthorityHit) -> Node:
    if hit.authority:
        node.add(MADS.isIdentifiedByAuthority, Node(hit.authority))
    return node.add(BFLC.marcKey, Literal(hit.marc_key)) if hit.marc_key else node
