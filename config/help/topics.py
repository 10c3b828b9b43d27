"""The page of the manual to which the Help link leads, for each part of the site."""

from django.urls import ResolverMatch

from . import manual

# A key is a route's name, or a namespace and a colon for the rest of that namespace's routes.
PAGE_BY_ROUTE = {
    "accounts:": "administrator/accounts",
    "api:": "programmer/api",
    "categories:": "administrator/vocabularies",
    "categories:list": "cataloguer/terms",
    "cleanup:": "cataloguer/clean-up",
    "conformance:": "administrator/profiles",
    "conformance:check": "cataloguer/editor",
    "copying:": "cataloguer/copy-cataloguing",
    "desk:": "cataloguer/editor",
    "duplicates:": "cataloguer/duplicates",
    "editor:": "cataloguer/editor",
    "editor:choose": "cataloguer/first-book",
    "editor:delete": "cataloguer/history",
    "exchange:": "cataloguer/import-export",
    "harvest:": "programmer/harvesting",
    "history:": "cataloguer/history",
    "mappings:": "programmer/rda",
    "publish:": "cataloguer/records",
    "publish:compare": "programmer/bibframe",
    "publish:marc": "cataloguer/marc",
    "search": "cataloguer/search",
    "sparql:": "programmer/sparql",
    "vocab-load": "administrator/vocabularies",
    "vocab:": "cataloguer/terms",
}


def find_page(route: ResolverMatch | None) -> str:
    """Return the name of the page that explains a route, or else of the index."""
    if not route:
        return manual.INDEX
    return PAGE_BY_ROUTE.get(route.view_name) or PAGE_BY_ROUTE.get(f"{route.namespace}:", manual.INDEX)
