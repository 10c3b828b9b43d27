"""Authority identifiers in $0 and $1: the control numbers and IRIs of a heading."""

import re
from dataclasses import dataclass
from functools import lru_cache

from catalog.description.authorities import get_agent_iri_variants
from catalog.description.graph import Literal, Node
from catalog.description.iris import is_iri, is_web_address
from vocab.iri_variants import canonical
from vocab.namespaces import DCTERMS, MADS, OWL

from .notation import Subfield
from .read_context import ReadContext
from .subfields import Slot
from .terms import LOC_AUTHORITIES
from .write_context import WriteContext

_CONTROL_NUMBERS = (
    (re.compile(r"\(OCoLC\)fst0*(\d+)"), "http://id.worldcat.org/fast/"),
    (re.compile(r"\(DE-588\)([\dX-]+)"), "https://d-nb.info/gnd/"),
    (re.compile(r"\(DLC\)(n[a-z]? *\d+)"), LOC_AUTHORITIES["names/"]),
    (re.compile(r"\(DLC\)(sh *\d+)"), LOC_AUTHORITIES["subjects/"]),
    (re.compile(r"\(DLC\)(gf *\d+)"), LOC_AUTHORITIES["genreForms/"]),
)
# These IRIs name the entity itself, and go in $1. Any other names a record about it, and goes in $0.
_REAL_WORLD_OBJECT = (
    r"https?://(www\.)?(id\.loc\.gov/rwo|viaf\.org|wikidata\.org|isni\.org|orcid\.org|ror\.org|dbpedia\.org"
    r"|id\.oclc\.org/worldcat/entity)/|.*#it$"
)
# An IRI that a converter minted for one field of one record.
_CONVERTER_IRI = re.compile(r"#[A-Za-z]+\d{3}-\d+")


@dataclass(frozen=True, slots=True)
class AuthorityIds(Slot):
    """The slot for $0 and $1. They identify the part or, if there is a `predicate`, its value."""

    predicate: str = ""

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        if not (found := node.nodes(self.predicate) if self.predicate else [node]):
            return False
        iris = list(dict.fromkeys(filter(None, (_parse_iri(text) for _, text in subfields))))
        found[0].add(MADS.isIdentifiedByAuthority, *map(Node, iris))
        if [text for _, text in subfields] != iris:
            found[0].add(DCTERMS.identifier, *(Literal(text) for _, text in subfields))
        return True

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        if out.in_other_script or not (found := node.nodes(self.predicate) if self.predicate else [node]):
            return []
        named = found[0]
        iris = [*named.iris(MADS.isIdentifiedByAuthority), named.id, *named.iris(OWL.sameAs)]
        iris = [iri for iri in iris if is_public_iri(iri)]
        linked = set(map(_get_comparison_key, iris))
        # A stored control number is written only while the heading still links to its IRI.
        numbers = {
            _parse_iri(each.text) or each.text: each.text for each in named.literals(DCTERMS.identifier)
        }
        texts = [
            text
            for text in numbers.values()
            if not _parse_iri(text) or _get_comparison_key(_parse_iri(text)) in linked
        ]
        included = {_get_comparison_key(_parse_iri(text)) for text in texts}
        for iri in iris:
            if _get_comparison_key(iri) not in included:
                included.add(_get_comparison_key(iri))
                texts.append(iri)
        return sorted(
            (("1" if re.match(_REAL_WORLD_OBJECT, text) else "0", text) for text in texts),
            key=lambda each: each[0],
        )


def is_public_iri(iri: str) -> bool:
    """Return whether this is a web IRI, and not one that a converter minted for a single field."""
    return is_web_address(iri) and not _CONVERTER_IRI.search(iri)


def use_authority_iri(node: Node, *, is_agent: bool) -> None:
    """Make a heading's authority IRI its id. An agent takes its real-world-object IRI, if there is one."""
    if MADS.isIdentifiedByAuthority in node.statements:
        iris = node.iris(MADS.isIdentifiedByAuthority)
        # An Agent's record keeps only an authority file's IRI, so any other stays a link.
        node.id = next(filter(get_agent_iri_variants, iris), "" if is_agent else iris[0])
        if is_agent and node.id.startswith(LOC_AUTHORITIES["names/"]):
            node.id = get_agent_iri_variants(node.id)[0]
        others = [each for each in node.nodes(MADS.isIdentifiedByAuthority) if each.id != node.id]
        node.set(MADS.isIdentifiedByAuthority, others)


@lru_cache(maxsize=4096)
def _parse_iri(text: str) -> str:
    """Return the IRI for the text of a $0 or $1, or "" if it has none."""
    text = text.removeprefix("(uri)").strip().rstrip(".")
    if is_web_address(text):
        return canonical(text) if is_iri(text) else ""
    for pattern, start in _CONTROL_NUMBERS:
        if match := pattern.fullmatch(text):
            return start + match[1].replace(" ", "")
    return ""


def _get_comparison_key(iri: str) -> str:
    """Return a key that is the same for all the IRIs of one authority record."""
    return next(iter(get_agent_iri_variants(iri)), canonical(iri))
