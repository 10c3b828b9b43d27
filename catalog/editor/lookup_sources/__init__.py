"""The sources of a lookup field's suggestions. A profile names them in its `lookup` column."""

from catalog.description import Kind, Value
from catalog.lookups.authorities import AUTHORITY_FILES
from vocab.categories import Aspect

from .authorities import AuthoritySource
from .base import LookupRequest, LookupSource, Suggestion, UnresolvedError
from .categories import CategorySource
from .free_text import FreeTextSource, IriSource
from .headings import SubdivisionSource, ThesaurusSource, UsedHeadingSource
from .records import AgentSource, RecordSource
from .terms import ClassSource, ConceptSource, LoadedClassSource, PropertySource, TermSource

__all__ = [
    "SOURCES",
    "LookupRequest",
    "Suggestion",
    "UnresolvedError",
    "get_authority_sources",
    "resolve_text",
    "suggest",
]

SOURCES: dict[str, LookupSource] = {
    "terms": TermSource(),
    "classes": ClassSource(),
    "loaded": LoadedClassSource(),
    "concepts": ConceptSource(),
    "properties": PropertySource(),
    "content": CategorySource(Aspect.CONTENT),
    "carriers": CategorySource(Aspect.CARRIER),
    "works": RecordSource(Kind.WORK),
    "instances": RecordSource(Kind.INSTANCE),
    "items": RecordSource(Kind.ITEM),
    "records": RecordSource(Kind.WORK, Kind.AGENT),
    "agents": AgentSource(),
    "iri": IriSource(),
    "text": FreeTextSource(),
    "used": UsedHeadingSource(),
    "subdivisions": SubdivisionSource(),
    "thesauri": ThesaurusSource(),
    **{name: AuthoritySource(authority) for name, authority in AUTHORITY_FILES.items()},
}


def suggest(lookup: LookupRequest, sources: tuple[str, ...] = ()) -> list[tuple[str, Suggestion]]:
    """Return the suggestions of the field's sources, or of these, each with its source's name."""
    return [
        (name, each) for name in sources or _source_names(lookup) for each in SOURCES[name].suggest(lookup)
    ]


def get_authority_sources(lookup: LookupRequest) -> dict[str, AuthoritySource]:
    """Return the outside sources that are worth searching, by name and in the field's order."""
    files = {
        name: each for name in _source_names(lookup) if isinstance(each := SOURCES[name], AuthoritySource)
    }
    return {name: each for name, each in files.items() if each.is_worth_asking(lookup)}


def resolve_text(lookup: LookupRequest) -> list[Value]:
    """Return the values for text that was typed but not picked from the list, or raise UnresolvedError."""
    # An address is an address, whatever else a field could make of the text.
    for name in sorted(_source_names(lookup), key=lambda name: name != "iri"):
        if values := SOURCES[name].accept(lookup):
            return values
    if {*_source_names(lookup)}.difference(AUTHORITY_FILES) == {"iri"}:
        raise UnresolvedError(f"“{lookup.text}” is not a web address. Write it whole, from https:// on.")
    raise UnresolvedError(
        f"“{lookup.text}” is not in the list. Pick one of the suggestions, or clear the box."
    )


def _source_names(lookup: LookupRequest) -> tuple[str, ...]:
    return lookup.field.sources or ("iri",)
