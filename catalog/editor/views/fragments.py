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
from catalog.display.names import Names
from catalog.editor import lookup_sources, subdivisions
from catalog.editor.additions import addition, beyond, opened_heading
from catalog.editor.field_search import offers, variants
from catalog.editor.form_layout import sheets
from catalog.editor.form_parser import read
from catalog.editor.form_records import Draft
from catalog.editor.hidden_inputs import Header, checked_key
from catalog.editor.lookup_sources.base import SUBDIVISION
from catalog.editor.lookup_sources.categories import Categories
from catalog.editor.lookup_sources.search_status import Search
from catalog.editor.rows import RowMaker
from catalog.editor.type_finder import Finder
from catalog.lookups.client import OutsideError
from catalog.profiles.active import in_force
from catalog.profiles.arrangement import Entry
from catalog.profiles.fields import Widget
from catalog.profiles.materials import materials
from vocab import cache


@require_safe
@cataloguer_required
def add_value(request: SignedInRequest) -> HttpResponse:
    """Render a blank value for a field."""
    field, vocabulary = in_force().field(request.GET.get("field", "")), cache.current()
    if term := request.GET.get("term"):
        field = replace(field, default=dict(variants(field, in_force(), vocabulary)).get(term, field).default)
    added = addition(field, _parse_holder(request), vocabulary)
    return render(request, "editor/added.html", {"rows": added.rows})


@require_safe
@cataloguer_required
def suggest(request: SignedInRequest) -> HttpResponse:
    """Render this catalog's suggestions for typed text, and a placeholder for each outside source."""
    lookup = _parse_lookup(request, request.GET.get(request.htmx.trigger_name or "text", ""))
    needs_property = lookup.field.widget is Widget.STATEMENT and not request.GET.get("predicate")
    suggestions = lookup_sources.suggest(lookup, ("properties",) if needs_property else ())
    authorities = {} if needs_property else lookup_sources.authority_files(lookup)
    context = {
        "options": [
            (each, _follow_up_query(request, lookup, name, token=each.token)) for name, each in suggestions
        ],
        "searches": [
            Search(each.authority.name, _follow_up_query(request, lookup, name))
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
    if (authority_source := lookup_sources.authority_files(lookup).get(name)) is None:
        raise BadRequest("That source is not searched for this field.")
    search = Search.resumed(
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
    field, vocabulary = in_force().field(request.GET.get("field", "")), cache.current()
    heading = opened_heading(
        read(request.POST, in_force(), vocabulary), request.GET.get("key", ""), vocabulary
    )
    rows = addition(field, _parse_holder(request), vocabulary, [heading]).rows
    return render(request, "editor/added.html", {"rows": rows})


@require_safe
@cataloguer_required
def add_subdivision(request: SignedInRequest) -> HttpResponse:
    field = in_force().field(SUBDIVISION)
    line = subdivisions.line(
        Entry(field, "", Node()), kind=subdivisions.kind_named(request.GET.get("kind", ""))
    )
    row = RowMaker(Names([], cache.current())).row(line, _parse_holder(request))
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
    category = source.category(token, vocabulary) if isinstance(source, Categories) else None
    headers = [Header.unpack(each) for each in request.GET.getlist("record")]
    context = {
        "rows": addition(
            field, _parse_holder(request), vocabulary, values or [field.blank()], predicate
        ).rows,
        "elsewhere": beyond(category, field, headers, vocabulary) if category else [],
    }
    return render(request, "editor/added.html", context)


@require_safe
@cataloguer_required
def find_field(request: SignedInRequest) -> HttpResponse:
    """Render the fields that match the text in “Add field”."""
    headers = [Header.unpack(each) for each in request.GET.getlist("record") or [""]]
    text = request.GET.get(request.htmx.trigger_name or "text", "")
    return render(
        request, "editor/field_search.html", {"matches": offers(text, headers, in_force(), cache.current())}
    )


@require_safe
@cataloguer_required
def find_type(request: SignedInRequest) -> HttpResponse:
    """Render the type finder: at first its questions and every type; given answers, the types that fit."""
    finder = Finder.of(in_force().field(request.GET.get("field", "")), _parse_holder(request))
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
    [sheet] = sheets([Draft.blank(Kind.ITEM, instance)], cache.current(), material, settled=(instance,))
    return render(request, "editor/sheet.html", {"sheet": sheet})


def _parse_holder(request: SignedInRequest) -> str:
    return checked_key(request.GET.get("holder", ""))


def _parse_lookup(request: SignedInRequest, text: str) -> lookup_sources.Asking:
    field, kind = in_force().field(request.GET.get("field", "")), request.GET.get("kind", "")
    return lookup_sources.Asking(text, field, in_force(), cache.current(), subdivisions.kind_named(kind))


def _follow_up_query(
    request: SignedInRequest, lookup: lookup_sources.Asking, source: str, **more: str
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
