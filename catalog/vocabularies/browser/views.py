"""Views of the vocabulary browser."""

from http import HTTPStatus

from django.conf import settings
from django.core.paginator import Paginator
from django.db.models import Count, Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers
from django_htmx.middleware import HtmxDetails

from catalog.description.iris import IriResolver, is_web_address
from catalog.description.rdf.syntaxes import SYNTAXES
from catalog.description.text import clean_text
from catalog.display.cards import build_cards
from catalog.display.names import get_term_path
from catalog.publish.negotiation import HTML
from catalog.publish.responses import add_public_headers, choose_media_type, negotiate_response, text_response
from catalog.publish.views import allow_cors_reads
from vocab import cache
from vocab.models import CachedVocabulary
from vocab.terms import Kind, Term, Vocabulary

from . import class_tree
from .examples import find_example
from .patterns import all_patterns
from .rda_rules import RuleSection
from .search import find_terms, normalise_iri
from .term_page import TermPage
from .term_rdf import describe_term
from .term_summary import summarise_terms
from .usage import find_records_using

_HITS_PER_PAGE, _TERMS_PER_PAGE, _RECORDS_PER_PAGE = 30, 100, 10
_KINDS = {Kind.CLASS: "Classes", Kind.PROPERTY: "Properties", Kind.INDIVIDUAL: "Values"}


@require_safe
@vary_on_headers("HX-Request")
def index(request: HttpRequest) -> HttpResponse:
    """Show the search box and its hits, the vocabularies and the roots of the class tree."""
    terms, query = cache.current(), clean_text(request.GET.get("q", "")).strip()
    page = Paginator(find_terms(query, terms), _HITS_PER_PAGE).get_page(request.GET.get("page"))
    found = {"query": query, "page": page, "entries": summarise_terms(page, terms)}
    if HtmxDetails(request):
        return render(request, "vocabularies/browser/index.html#hits", found)
    overview = {
        "vocabularies": _vocabularies_with_counts().order_by("pk"),
        "main_branches": class_tree.main_branches(terms),
        "other_branches": class_tree.other_branches(terms),
    }
    return render(request, "vocabularies/browser/index.html", found | overview)


@require_safe
def branch(request: HttpRequest) -> HttpResponse:
    """Return one level of the class tree, as a fragment."""
    branches = class_tree.build_branches(request.GET.get("iri", ""), cache.current())
    return render(request, "vocabularies/browser/partials.html#branches", {"branches": branches})


@require_safe
def vocabulary(request: HttpRequest, prefix: str) -> HttpResponse:
    """List the terms of one vocabulary."""
    terms, cached = cache.current(), get_object_or_404(_vocabularies_with_counts(), prefix=clean_text(prefix))
    kind = next((kind for kind in Kind if kind == request.GET.get("kind")), None)
    iris = set((cached.terms.filter(kind=kind) if kind else cached.terms).values_list("iri", flat=True))
    listed = [term for term in terms if term.iri in iris]
    page = Paginator(listed, _TERMS_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "vocabulary": cached,
        "namespace": IriResolver(settings.BASE_URL).absolute(cached.namespace),
        "kind": kind,
        "kinds": [
            (each, title, count)
            for each, title in _KINDS.items()
            if (count := getattr(cached, f"{each}_count"))
        ],
        "page": page,
        "entries": summarise_terms(page, terms),
    }
    return render(request, "vocabularies/browser/vocabulary.html", context)


@allow_cors_reads
def term(request: HttpRequest, prefix: str, name: str) -> HttpResponse:
    """Serve a term as a page or as RDF."""
    terms = cache.current()
    stem, dot, ending = name.rpartition(".")
    # A name may itself end like a suffix, and then the name wins.
    suffix = ending if dot and ending in SYNTAXES and not terms.find(prefix, name) else None
    name = stem if suffix else name
    found = terms.find(prefix, name)
    if found is None:
        return _not_found(request, prefix, name, as_page=choose_media_type(request, suffix) == HTML)
    return negotiate_response(
        request,
        get_term_path(found.iri, terms) or request.path,
        suffix,
        page=lambda: _render_term(request, found, terms),
        graph=lambda: describe_term(found, terms),
    )


@require_safe
def term_by_iri(request: HttpRequest) -> HttpResponse:
    """Redirect to the term's page or, if it has none, to a search for it."""
    iri = normalise_iri(request.GET.get("iri", ""))
    if not iri:
        raise Http404
    return redirect(
        get_term_path(iri, cache.current()) or f"{reverse('vocab:index')}?{urlencode({'q': iri})}"
    )


@require_safe
def patterns(request: HttpRequest) -> HttpResponse:
    """Explain bibliotek-o's patterns, with examples."""
    terms = cache.current()
    shown = [
        (pattern, list(filter(None, (find_example(marks, terms) for marks in pattern.marks))))
        for pattern in all_patterns(terms)
    ]
    return render(request, "vocabularies/browser/patterns.html", {"patterns": shown})


def _vocabularies_with_counts() -> QuerySet[CachedVocabulary]:
    counts = {f"{kind}_count": Count("terms", filter=Q(terms__kind=kind)) for kind in Kind}
    return CachedVocabulary.objects.annotate(**counts)


def _render_term(request: HttpRequest, term: Term, terms: Vocabulary) -> HttpResponse:
    records = find_records_using(term, terms).order_by("-modified", "pk")
    page = Paginator(records, _RECORDS_PER_PAGE).get_page(request.GET.get("page"))
    context = {
        "term": term,
        "about": TermPage.of(term, terms),
        "rule": RuleSection.of(term.iri, request.GET, terms),
        "vocabulary": CachedVocabulary.objects.filter(terms__iri=term.iri).first(),
        "iri": IriResolver(settings.BASE_URL).absolute(term.iri),
        "is_published_elsewhere": is_web_address(term.iri),
        "syntaxes": SYNTAXES.values(),
        "page": page,
        "cards": build_cards(page, terms),
    }
    return render(request, "vocabularies/browser/term.html", context)


def _not_found(request: HttpRequest, prefix: str, name: str, *, as_page: bool) -> HttpResponse:
    message = f"There is no term {prefix}:{name} here."
    if as_page:
        context = {"message": message, "name": name}
        return add_public_headers(
            request,
            render(request, "vocabularies/browser/not_found.html", context, status=HTTPStatus.NOT_FOUND),
        )
    return add_public_headers(request, text_response(message, HTTPStatus.NOT_FOUND))
