"""The six OAI-PMH verbs. Each handler returns the context for its template."""

import re
from collections.abc import Callable, Mapping
from urllib.parse import urlsplit

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from accounts.models import Team
from catalog.api.harvest.void import catalog_name
from catalog.description.dates import timestamp
from catalog.models.changes import LoggedChange

from . import items
from .arguments import Arguments, ProtocolError, Selection, bad_token, checked
from .metadata_formats import METADATA_FORMATS, MetadataFormat, fit_for_xml

Context = dict[str, object]

_EMAIL = re.compile(r"[\w.+'-]+@[\w-]+(?:\.[\w-]+)+")
_NOT_ECHOED = ("badVerb", "badArgument")


def response_to(given: Mapping[str, list[str]]) -> str:
    """Return the XML response, or the XML error, for a request's arguments."""
    # The date comes first: whatever this response misses must get a later datestamp.
    context: Context = {
        "now": timestamp(timezone.now()),
        "base_url": settings.BASE_URL + reverse("harvest:oai"),
    }
    try:
        context["arguments"] = arguments = checked(given)
        template, verb = _VERBS[arguments["verb"]]
        context |= verb(arguments)
    except ProtocolError as error:
        template, context["error"] = "error", error
        if error.code in _NOT_ECHOED:
            context["arguments"] = {}
    return fit_for_xml(render_to_string(f"api/oai/{template}.xml", context))


def _identify(_: Arguments) -> Context:
    first = LoggedChange.objects.after(0).first()
    return {"name": catalog_name(), "email": _admin_email(), "earliest": first and timestamp(first.published)}


def _admin_email() -> str:
    """Return the contact address or a fallback. The protocol requires one, with a dot in its domain."""
    if given := _EMAIL.search(settings.CONTACT):
        return given[0]
    fallback = f"postmaster@{urlsplit(settings.BASE_URL).hostname}"
    return fallback if _EMAIL.fullmatch(fallback) else "postmaster@localhost.invalid"


def _list_metadata_formats(arguments: Arguments) -> Context:
    if "identifier" in arguments:
        items.identified(arguments["identifier"])
    return {"formats": METADATA_FORMATS}


def _list_sets(arguments: Arguments) -> Context:
    if "resumptionToken" in arguments:
        raise bad_token()
    if not (teams := Team.objects.order_by("pk")):
        raise ProtocolError("noSetHierarchy", "Sets are teams, and this catalog has none yet.")
    return {"sets": {items.set_spec_of(team.pk): team.name for team in teams}}


def _get_record(arguments: Arguments) -> Context:
    item = items.identified(arguments["identifier"])
    if not (found := items.with_metadata([item], _get_format(arguments["metadataPrefix"]))):
        raise ProtocolError("cannotDisseminateFormat", "This record cannot be converted to that format.")
    return {"items": found}


def _list_items(arguments: Arguments) -> Context:
    selection, is_resumed = Selection.of(arguments), "resumptionToken" in arguments
    if is_resumed and selection.prefix not in METADATA_FORMATS:
        raise bad_token()
    chosen, headers_only = _get_format(selection.prefix), arguments["verb"] == "ListIdentifiers"
    rest: Selection | None = selection
    # A page may not be empty, as it would be if nothing on it could be converted.
    while rest:
        found, rest = items.page(rest, headers_only=headers_only)
        if found := found if headers_only else items.with_metadata(found, chosen):
            return {"items": found, "headers_only": headers_only, "rest": rest, "is_resumed": is_resumed}
    raise ProtocolError("noRecordsMatch", "No record matches this request.")


def _get_format(prefix: str) -> MetadataFormat:
    if prefix not in METADATA_FORMATS:
        raise ProtocolError("cannotDisseminateFormat", f"Ask for one of: {', '.join(METADATA_FORMATS)}.")
    return METADATA_FORMATS[prefix]


_VERBS: dict[str, tuple[str, Callable[[Arguments], Context]]] = {
    "Identify": ("identify", _identify),
    "ListMetadataFormats": ("formats", _list_metadata_formats),
    "ListSets": ("sets", _list_sets),
    "GetRecord": ("items", _get_record),
    "ListIdentifiers": ("items", _list_items),
    "ListRecords": ("items", _list_items),
}
