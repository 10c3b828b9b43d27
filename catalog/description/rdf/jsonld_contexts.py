"""Built-in copies of remote JSON-LD contexts, which are never fetched, and limits on inline ones."""

import re
from collections.abc import Iterator

from catalog.description.files.decoder import UnreadableError, max_expanded_size
from vocab.namespaces import BF, BFLC, MADS, RDF, RDFS

MAX_TERM_CHAIN = 20

_LINK_TERMS = (
    *("hasInstance", "instanceOf", "hasItem", "itemOf"),
    *("descriptionLevel", "electronicLocator", "generationProcess"),
)
# The published context's other terms only say which values are arrays, which does not affect parsing.
BIBFRAME_CONTEXT: dict[str, object] = {
    "@vocab": str(BF),
    "bf": str(BF),
    "bflc": str(BFLC),
    "mads": str(MADS),
    "rdf": str(RDF),
    "rdfs": str(RDFS),
    **{name: {"@type": "@id"} for name in _LINK_TERMS},
}
_KNOWN_CONTEXTS = {"bibframe-json.org/v0.1/context/bibframe.jsonld": BIBFRAME_CONTEXT}


def get_known_context(address: str) -> dict[str, object] | None:
    """Return the built-in copy of the context at this URL, if there is one."""
    return _KNOWN_CONTEXTS.get(re.sub(r"^https?://(www\.)?", "", address))


def check_contexts(contexts: list[dict[str, object]], file_size: int) -> None:
    """Raise `UnreadableError` if the contexts would expand too far or define terms too deeply.

    Oxigraph expands every term recursively, and copies them all for each further context.
    """
    distinct = {repr(context): context for context in contexts}
    largest = max(map(len, distinct), default=0)
    for context in distinct.values():
        named = {
            term: {*_referenced_names(term, definition)} - {term} for term, definition in context.items()
        }
        longest = max((len(name) for names in named.values() for name in names), default=0)
        if max(len(named) * longest, len(contexts) * largest) > max_expanded_size(file_size):
            raise UnreadableError("its JSON-LD contexts expand to many times its size")
        for _ in range(MAX_TERM_CHAIN):
            named = {term: names for term, names in named.items() if not named.keys().isdisjoint(names)}
        if named:
            raise UnreadableError(
                f"its JSON-LD context defines terms by each other, in a circle or over {MAX_TERM_CHAIN} deep"
            )


def _referenced_names(term: str, definition: object) -> Iterator[str]:
    """Yield the names and prefixes in a term's definition that could refer to other terms."""
    given = (
        map(definition.get, ("@id", "@type", "@reverse")) if isinstance(definition, dict) else [definition]
    )
    for name in (term, *given):
        if isinstance(name, str) and not name.startswith("@"):
            yield name
            prefix, _, rest = name.partition(":")
            if not rest.startswith("//"):
                yield prefix
