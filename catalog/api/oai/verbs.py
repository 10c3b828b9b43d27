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
from catalog.description.dates import build_timestamp
from catalog.models.changes import LoggedChange

from . import items
from .arguments import Arguments, ListCursor, OaiError, bad_token_error, validate_arguments
from .metadata_formats import METADATA_FORMATS, MetadataFormat, strip_invalid_xml_characters

Context = dict[str, object]

_EMAIL = re.compile(r"[\w.+'-]+@[\w-]+(?:\.[\w-]+)+")
_NOT_ECHOED = ("badVerb", "badArgument")


def render_response(given: Mapping[str, list[str]]) -> str:
    """Return the XML response, or the XML error, for a request's arguments."""
    # The date comes first: whatever this response misses must get a later datestamp.
    context: Context = {
        "now": build_timestamp(timezone.now()),
        "base_url": settings.BASE_URL + reverse("harvest:oai"),
    }
    try:
        context["arguments"] = arguments = validate_arguments(given)
        template, verb = _VERBS[arguments["verb"]]
        context |= verb(arguments)
    except OaiError as error:
        template, context["error"] = "error", error
        if error.code in _NOT_ECHOED:
            context["arguments"] = {}
    return strip_invalid_xml_characters(render_to_string(f"api/oai/{template}.xml", context))


def _identify(_: Arguments) -> Context:
    first = LoggedChange.objects.after(0).first()
    return {
        "name": catalog_name(),
        "email": _admin_email(),
        "earliest": first and build_timestamp(first.published),
    }


def _admin_email() -> str:
    """Return the contact address or a fallback. The protocol requires one, with a dot in its domain."""
    if given := _EMAIL.search(settings.CONTACT):
        return given[0]
    fallback = f"postmaster@{urlsplit(settings.BASE_URL).hostname}"
    return fallback if _EMAIL.fullmatch(fallback) else "postmaster@localhost.invalid"


def _list_metadata_formats(arguments: Arguments) -> Context:
    if "identifier" in arguments:
        items.get_item(arguments["identifier"])
    return {"formats": METADATA_FORMATS}


def _list_sets(arguments: Arguments) -> Context:
    if "resumptionToken" in arguments:
        raise bad_token_error()
    if not (teams := Team.objects.order_by("pk")):
        raise OaiError("noSetHierarchy", "Sets are teams, and this catalog has none yet.")
    return {"sets": {items.team_set_spec(team.pk): team.name for team in teams}}


def _get_record(arguments: Arguments) -> Context:
    item = items.get_item(arguments["identifier"])
    if not (found := items.with_metadata([item], _get_format(arguments["metadataPrefix"]))):
        raise OaiError("cannotDisseminateFormat", "This record cannot be converted to that format.")
    return {"items": found}


def _list_items(arguments: Arguments) -> Context:
    selection, is_resumed = ListCursor.from_arguments(arguments), "resumptionToken" in arguments
    if is_resumed and selection.prefix not in METADATA_FORMATS:
        raise bad_token_error()
    chosen, headers_only = _get_format(selection.prefix), arguments["verb"] == "ListIdentifiers"
    rest: ListCursor | None = selection
    # A page may not be empty, as it would be if nothing on it could be converted.
    while rest:
        found, rest = items.get_page(rest, headers_only=headers_only)
        if found := found if headers_only else items.with_metadata(found, chosen):
            return {"items": found, "headers_only": headers_only, "rest": rest, "is_resumed": is_resumed}
    raise OaiError("noRecordsMatch", "No record matches this request.")


def _get_format(prefix: str) -> MetadataFormat:
    if prefix not in METADATA_FORMATS:
        raise OaiError("cannotDisseminateFormat", f"Ask for one of: {', '.join(METADATA_FORMATS)}.")
    return METADATA_FORMATS[prefix]


_VERBS: dict[str, tuple[str, Callable[[Arguments], Context]]] = {
    "Identify": ("identify", _identify),
    "ListMetadataFormats": ("formats", _list_metadata_formats),
    "ListSets": ("sets", _list_sets),
    "GetRecord": ("items", _get_record),
    "ListIdentifiers": ("items", _list_items),
    "ListRecords": ("items", _list_items),
}
