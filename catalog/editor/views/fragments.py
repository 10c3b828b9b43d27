"""The htmx views that add to an open form: values, suggestions, fields, types and Items."""

from dataclasses import replace

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.http import urlencode
from django.views.decorators.http import require_POST, require_safe

from accounts.access import SignedInRequest, cataloguer_required
from catalog.description import Kind, Literal, Node
from catalog.description.kinds import record_iri
from catalog.display.names import NameResolver
from catalog.editor import lookup_sources, subdivisions
from catalog.editor.additions import build_addition, build_implied_additions, expand_heading
from catalog.editor.field_search import get_field_variants, search_fields
from catalog.editor.form_layout import build_sheets
from catalog.editor.form_parser import parse_form
from catalog.editor.form_records import FormRecord
from catalog.editor.hidden_inputs import RecordHeader, validate_key
from catalog.editor.lookup_sources.base import SUBDIVISION_FIELD_ID
from catalog.editor.lookup_sources.categories import CategorySource
from catalog.editor.lookup_sources.search_status import SearchStatus
from catalog.editor.rows import RowBuilder
from catalog.editor.type_finder import TypeFinder
from catalog.lookups.client import OutsideError
from catalog.profiles.active import get_active_profile
from catalog.profiles.arrangement import FieldEntry
from catalog.profiles.fields import Widget
from catalog.profiles.materials import materials
from vocab import cache


@require_safe
@cataloguer_required
def add_value(request: SignedInRequest) -> HttpResponse:
    """Render a blank value for a field."""
    field, vocabulary = get_active_profile().field(request.GET.get("field", "")), cache.current()
    if term := request.GET.get("term"):
        field = replace(
            field,
            default=dict(get_field_variants(field, get_active_profile(), vocabulary))
            .get(term, field)
            .default,
        )
    added = build_addition(field, _parse_holder(request), vocabulary)
    return render(request, "editor/added.html", {"rows": added.rows})


@require_safe
@cataloguer_required
def suggest(request: SignedInRequest) -> HttpResponse:
    """Render this catalog's suggestions for typed text, and a placeholder for each outside source."""
    lookup = _parse_lookup(request, request.GET.get(request.htmx.trigger_name or "text", ""))
    needs_property = lookup.field.widget is Widget.STATEMENT and not request.GET.get("predicate")
    suggestions = lookup_sources.suggest(lookup, ("properties",) if needs_property else ())
    authorities = {} if needs_property else lookup_sources.get_authority_sources(lookup)
    context = {
        "options": [
            (each, _follow_up_query(request, lookup, name, token=each.token)) for name, each in suggestions
        ],
        "searches": [
            SearchStatus(each.authority.name, _follow_up_query(request, lookup, name))
            for name, each in authorities.items()
        ],
        "text": lookup.text,
    }
    return render(request, "editor/suggestions.html", context)


@require_safe
@cataloguer_required
def search_authority(request: SignedInRequest) -> HttpResponse:
    """Render one outside source's suggestions. It never waits: the page polls until there is an answer."""
    lookup, name = _parse_lookup(request, request.GET.get("text", "")), request.GET.get("source", "")
    if (authority_source := lookup_sources.get_authority_sources(lookup).get(name)) is None:
        raise BadRequest("That source is not searched for this field.")
    search = SearchStatus.resumed(
        authority_source.authority.name, _follow_up_query(request, lookup, name), request.GET.get("since", "")
    )
    try:
        if (found := authority_source.poll(lookup)) is not None:
            search.options = [
                (each, _follow_up_query(request, lookup, name, token=each.token)) for each in found
            ]
    except OutsideError as error:
        search.error = error
    return render(request, "editor/lookup_sources/search.html", {"search": search})


@require_POST
@cataloguer_required
def subdivide(request: SignedInRequest) -> HttpResponse:
    """Render a subject, as it now stands in the form, with an empty line for a subdivision."""
    field, vocabulary = get_active_profile().field(request.GET.get("field", "")), cache.current()
    heading = expand_heading(
        parse_form(request.POST, get_active_profile(), vocabulary), request.GET.get("key", ""), vocabulary
    )
    rows = build_addition(field, _parse_holder(request), vocabulary, [heading]).rows
    return render(request, "editor/added.html", {"rows": rows})


@require_safe
@cataloguer_required
def add_subdivision(request: SignedInRequest) -> HttpResponse:
    field = get_active_profile().field(SUBDIVISION_FIELD_ID)
    line = subdivisions.build_line(
        FieldEntry(field, "", Node()), kind=subdivisions.find_kind(request.GET.get("kind", ""))
    )
    row = RowBuilder(NameResolver([], cache.current())).row(line, _parse_holder(request))
    return render(request, "editor/added.html", {"rows": [row]})


@require_safe
@cataloguer_required
def pick(request: SignedInRequest) -> HttpResponse:
    """Render the values that a picked suggestion stands for."""
    lookup = _parse_lookup(request, request.GET.get("text", ""))
    field, vocabulary, token = lookup.field, lookup.vocabulary, request.GET.get("token", "")
    source = lookup_sources.SOURCES.get(request.GET.get("source", ""))
    if source is None:
        raise BadRequest("There is no such source.")
    if source is lookup_sources.SOURCES["properties"]:
        predicate, _, takes_text = token.partition(" ")
        values = [Literal("") if takes_text else Node()]
    else:
        predicate, values = request.GET.get("predicate", ""), source.pick(token, lookup)
    category = source.category(token, vocabulary) if isinstance(source, CategorySource) else None
    headers = [RecordHeader.unpack(each) for each in request.GET.getlist("record")]
    context = {
        "rows": build_addition(
            field, _parse_holder(request), vocabulary, values or [field.blank()], predicate
        ).rows,
        "elsewhere": build_implied_additions(category, field, headers, vocabulary) if category else [],
    }
    return render(request, "editor/added.html", context)


@require_safe
@cataloguer_required
def find_field(request: SignedInRequest) -> HttpResponse:
    """Render the fields that match the text in “Add field”."""
    headers = [RecordHeader.unpack(each) for each in request.GET.getlist("record") or [""]]
    text = request.GET.get(request.htmx.trigger_name or "text", "")
    return render(
        request,
        "editor/field_search.html",
        {"matches": search_fields(text, headers, get_active_profile(), cache.current())},
    )


@require_safe
@cataloguer_required
def find_type(request: SignedInRequest) -> HttpResponse:
    """Render the type finder: at first its questions and every type; given answers, the types that fit."""
    finder = TypeFinder.of(get_active_profile().field(request.GET.get("field", "")), _parse_holder(request))
    if finder is None:
        raise BadRequest("That field takes no content or carrier type.")
    context = {
        "finder": finder,
        "questions": finder.questions(cache.current()),
        "found": finder.find_types(cache.current(), request.GET),
    }
    is_answered = any(each.name in request.GET for each in finder.aspect.attributes)
    return render(request, f"editor/type_finder.html#{'narrowed' if is_answered else 'questions'}", context)


@require_safe
@cataloguer_required
def add_item(request: SignedInRequest, record_id: str) -> HttpResponse:
    """Render the sheet for a new Item of an Instance."""
    instance = record_iri(Kind.INSTANCE, record_id)
    material = materials().get(request.GET.get("material", ""))
    [sheet] = build_sheets(
        [FormRecord.blank(Kind.ITEM, instance)], cache.current(), material, settled=(instance,)
    )
    return render(request, "editor/sheet.html", {"sheet": sheet})


def _parse_holder(request: SignedInRequest) -> str:
    return validate_key(request.GET.get("holder", ""))


def _parse_lookup(request: SignedInRequest, text: str) -> lookup_sources.LookupRequest:
    field, kind = get_active_profile().field(request.GET.get("field", "")), request.GET.get("kind", "")
    return lookup_sources.LookupRequest(
        text, field, get_active_profile(), cache.current(), subdivisions.find_kind(kind)
    )


def _follow_up_query(
    request: SignedInRequest, lookup: lookup_sources.LookupRequest, source: str, **more: str
) -> str:
    """Return the query string by which a later request continues this lookup."""
    place = {name: request.GET[name] for name in ("predicate", "kind") if request.GET.get(name)}
    asked = {
        "field": lookup.field.id,
        "holder": _parse_holder(request),
        "source": source,
        "text": lookup.text,
    }
    return urlencode(asked | place | more)
