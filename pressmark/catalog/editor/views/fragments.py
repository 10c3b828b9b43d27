from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from pressmark.accounts.access import SignedInRequest, cataloguer_required
from pressmark.catalog.description import Kind, Literal, Node
from pressmark.catalog.description.kinds import record_iri
from pressmark.catalog.editor import sources
from pressmark.catalog.editor.additions import addition, beyond
from pressmark.catalog.editor.drafts import Draft
from pressmark.catalog.editor.finder import Finder
from pressmark.catalog.editor.rows import Adder
from pressmark.catalog.editor.sheets import sheets
from pressmark.catalog.editor.sources.categories import Categories
from pressmark.catalog.editor.sources.terms import best_matches
from pressmark.catalog.editor.wire import Header, box_id, checked_key
from pressmark.catalog.profiles.active import in_force
from pressmark.catalog.profiles.fields import Widget
from pressmark.catalog.profiles.materials import materials
from pressmark.vocab import cache

_MOST_FIELDS = 14


@require_safe
@cataloguer_required
def add_value(request: SignedInRequest) -> HttpResponse:
    field = in_force().field(request.GET.get("field", ""))
    added = addition(field, _holder(request), cache.current())
    return render(request, "editor/added.html", {"rows": added.rows})


@require_safe
@cataloguer_required
def suggest(request: SignedInRequest) -> HttpResponse:
    asking = _asking(request, request.GET.get(request.htmx.trigger_name or "text", ""))
    needs_property = asking.field.widget is Widget.STATEMENT and not request.GET.get("predicate")
    context = {
        "field": asking.field.id,
        "holder": _holder(request),
        "predicate": request.GET.get("predicate", ""),
    }
    options = [
        (each, urlencode(context | {"source": source, "token": each.token, "text": asking.text}))
        for source, each in sources.suggest(asking, ("properties",) if needs_property else ())
    ]
    return render(request, "editor/suggestions.html", {"options": options, "text": asking.text})


@require_safe
@cataloguer_required
def pick(request: SignedInRequest) -> HttpResponse:
    asking = _asking(request, request.GET.get("text", ""))
    field, vocabulary, token = asking.field, asking.vocabulary, request.GET.get("token", "")
    source = sources.SOURCES.get(request.GET.get("source", ""))
    if source is None:
        raise BadRequest("There is no such source.")
    if source is sources.SOURCES["properties"]:
        predicate, _, takes_text = token.partition(" ")
        values = [Literal("") if takes_text else Node()]
    else:
        predicate, values = request.GET.get("predicate", ""), source.pick(token, asking)
    category = source.category(token, vocabulary) if isinstance(source, Categories) else None
    headers = [Header.unpack(each) for each in request.GET.getlist("record")]
    context = {
        "rows": addition(field, _holder(request), vocabulary, values or [field.blank()], predicate).rows,
        "elsewhere": beyond(category, field, headers, vocabulary) if category else [],
    }
    return render(request, "editor/added.html", context)


@require_safe
@cataloguer_required
def find_field(request: SignedInRequest) -> HttpResponse:
    """By name or by MARC tag, among the fields of one record."""
    header = Header.unpack(request.GET.get("record", ""))
    shape = in_force().shape_for(header.kind)
    fields = [
        field for field in (*shape.fields, in_force().field("other")) if field.widget is not Widget.HIDDEN
    ]
    text = request.GET.get(request.htmx.trigger_name or "text", "")
    found = best_matches(text, fields, lambda field: (field.label, *field.marc_tags))
    adders = [Adder(field, header.key, box_id(header.key, shape.target_of(field))) for field in found]
    return render(
        request, "editor/fields.html", {"adders": adders[:_MOST_FIELDS] if text else adders, "text": text}
    )


@require_safe
@cataloguer_required
def find_type(request: SignedInRequest) -> HttpResponse:
    """The questions and every type at first; then, with answers, only the types that are left."""
    finder = Finder.of(in_force().field(request.GET.get("field", "")), _holder(request))
    if finder is None:
        raise BadRequest("That field takes no content or carrier type.")
    context = {
        "finder": finder,
        "questions": finder.questions(cache.current()),
        "found": finder.found(cache.current(), request.GET),
    }
    is_answered = any(each.name in request.GET for each in finder.aspect.attributes)
    return render(request, f"editor/finder.html#{'narrowed' if is_answered else 'questions'}", context)


@require_safe
@cataloguer_required
def add_item(request: SignedInRequest, record_id: str) -> HttpResponse:
    instance = record_iri(Kind.INSTANCE, record_id)
    material = materials().get(request.GET.get("material", ""))
    [sheet] = sheets([Draft.blank(Kind.ITEM, instance)], cache.current(), material, settled=(instance,))
    return render(request, "editor/sheet.html", {"sheet": sheet})


def _holder(request: SignedInRequest) -> str:
    return checked_key(request.GET.get("holder", ""))


def _asking(request: SignedInRequest, text: str) -> sources.Asking:
    return sources.Asking(text, in_force().field(request.GET.get("field", "")), in_force(), cache.current())
