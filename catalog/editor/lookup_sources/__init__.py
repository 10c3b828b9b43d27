"""Where a lookup field's suggestions come from. A profile names these in its `lookup` column."""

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


def suggest(asking: Asking, sources: tuple[str, ...] = ()) -> list[tuple[str, Suggestion]]:
    return [(name, each) for name in sources or _names(asking) for each in SOURCES[name].suggest(asking)]


def authority_files(asking: Asking) -> dict[str, AuthorityFile]:
    """The outside sources to ask next, in the field's order."""
    files = {name: each for name in _names(asking) if isinstance(each := SOURCES[name], AuthorityFile)}
    return {name: each for name, each in files.items() if each.is_worth_asking(asking)}


def accept(asking: Asking) -> list[Value]:
    """The values for text that was typed but not picked from the list."""
    # An address is an address, whatever else a field could make of the text.
    for name in sorted(_names(asking), key=lambda name: name != "iri"):
        if values := SOURCES[name].accept(asking):
            return values
    if {*_names(asking)}.difference(AUTHORITY_FILES) == {"iri"}:
        raise UnresolvedError(f"“{asking.text}” is not a web address. Write it whole, from https:// on.")
    raise UnresolvedError(
        f"“{asking.text}” is not in the list. Pick one of the suggestions, or clear the box."
    )


def _names(asking: Asking) -> tuple[str, ...]:
    return asking.field.sources or ("iri",)
