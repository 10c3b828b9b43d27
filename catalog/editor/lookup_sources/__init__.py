"""The sources of a lookup field's suggestions. A profile names them in its `lookup` column."""

from catalog.description import Kind, Value
from catalog.lookups.authorities import AUTHORITY_FILES
from vocab.categories import Aspect

from .authorities import AuthorityFile
from .base import Asking, Source, Suggestion, UnresolvedError
from .categories import Categories
from .free_text import Addresses, Headings
from .headings import Subdivided, Thesauri, UsedHeadings
from .records import Agents, Records
from .terms import Classes, Concepts, LoadedClasses, Properties, Terms

__all__ = ["SOURCES", "Asking", "Suggestion", "UnresolvedError", "accept", "authority_files", "suggest"]

SOURCES: dict[str, Source] = {
    "terms": Terms(),
    "classes": Classes(),
    "loaded": LoadedClasses(),
    "concepts": Concepts(),
    "properties": Properties(),
    "content": Categories(Aspect.CONTENT),
    "carriers": Categories(Aspect.CARRIER),
    "works": Records(Kind.WORK),
    "instances": Records(Kind.INSTANCE),
    "items": Records(Kind.ITEM),
    "records": Records(Kind.WORK, Kind.AGENT),
    "agents": Agents(),
    "iri": Addresses(),
    "text": Headings(),
    "used": UsedHeadings(),
    "subdivisions": Subdivided(),
    "thesauri": Thesauri(),
    **{name: AuthorityFile(authority) for name, authority in AUTHORITY_FILES.items()},
}


def suggest(lookup: Asking, sources: tuple[str, ...] = ()) -> list[tuple[str, Suggestion]]:
    """Return the suggestions of the field's sources, or of these, each with its source's name."""
    return [
        (name, each) for name in sources or _source_names(lookup) for each in SOURCES[name].suggest(lookup)
    ]


def authority_files(lookup: Asking) -> dict[str, AuthorityFile]:
    """Return the outside sources that are worth searching, by name and in the field's order."""
    files = {name: each for name in _source_names(lookup) if isinstance(each := SOURCES[name], AuthorityFile)}
    return {name: each for name, each in files.items() if each.is_worth_asking(lookup)}


def accept(lookup: Asking) -> list[Value]:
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


def _source_names(lookup: Asking) -> tuple[str, ...]:
    return lookup.field.sources or ("iri",)
