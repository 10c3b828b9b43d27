"""Views that list content, carrier and media types, and add and remove local ones."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from accounts.access import SignedInRequest, administrator_required
from vocab import cache
from vocab.categories import Aspect, Category, categories, category_named_by
from vocab.categories.builders import CategoryError, check_extensible

from . import storage
from .forms import BaseCategoryForm, CategoryForm, NarrowerCategoryForm


@require_safe
def index(request: HttpRequest) -> HttpResponse:
    """List the content, carrier and media types."""
    tables = [(aspect, sorted(categories(cache.current(), aspect), key=_sort_key)) for aspect in Aspect]
    return render(request, "vocabularies/categories/list.html", {"tables": tables})


@administrator_required
def add_base(request: SignedInRequest, aspect: str) -> HttpResponse:
    """Add a base category."""
    if aspect not in list(Aspect):
        raise Http404
    return _handle_form(
        request, BaseCategoryForm(request.POST or None, Aspect(aspect), cache.current()), Aspect(aspect)
    )


@administrator_required
def narrow(request: SignedInRequest) -> HttpResponse:
    """Add a category below an existing one."""
    start = _get_category_or_404(request.GET.get("type", ""))
    return _handle_form(request, NarrowerCategoryForm(request.POST or None, start), start.aspect, start)


@require_POST
@administrator_required
def remove(request: SignedInRequest) -> HttpResponse:
    category = _get_category_or_404(request.POST.get("type", ""))
    try:
        storage.remove(category)
    except CategoryError as error:
        messages.error(request, str(error))
    else:
        messages.success(request, f"Removed “{category.label}”.")
    return redirect("categories:list")


def _handle_form(
    request: HttpRequest, form: CategoryForm, aspect: Aspect, start: Category | None = None
) -> HttpResponse:
    """Show or save a category form."""
    try:
        check_extensible(aspect)
    except CategoryError as error:
        messages.error(request, str(error))
        return redirect("categories:list")
    if added := form.save():
        messages.success(
            request, f"Added “{added.label}” under “{added.lineage[1].label}”. Forms offer it now."
        )
        return redirect("categories:list")
    return render(
        request, "vocabularies/categories/add.html", {"form": form, "aspect": aspect, "start": start}
    )


def _get_category_or_404(iri: str) -> Category:
    if category := category_named_by(cache.current(), iri):
        return category
    raise Http404


def _sort_key(category: Category) -> list[str]:
    """Return a sort key: by media type and label, with each local category after its broader one."""
    return [each.label.casefold() for each in (category.media, *reversed(category.lineage)) if each]
