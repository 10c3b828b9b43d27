"""The export page and its downloads."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.conf import settings
from django.db.models import Count
from django.http import Http404, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from accounts.access import SignedInRequest, cataloguer_required
from catalog.crosswalks.marc.formats import FORMATS, MarcFormat
from catalog.description import Kind
from catalog.description.rdf.rdfxml import InexpressibleError
from catalog.exchange.csv_export import build_csv_rows
from catalog.exchange.export_selection import with_related_records
from catalog.exchange.exporter import serialise_marc_records, stream_records
from catalog.exchange.forms import ExportForm
from catalog.models import Record, RecordQuerySet
from catalog.models.imports import Import
from catalog.models.search_terms import Facet
from catalog.search.criteria import SearchCriteria
from catalog.search.results import get_all_matching
from vocab import cache

from .downloads import attachment_headers, csv_response

_SELECTION_PARAMS = ("scope", "record", "q", "in", *Facet, "import")


@dataclass(frozen=True, slots=True)
class ExportSelection:
    """The records to export, and a name for them to show on the page."""

    name: str
    records: RecordQuerySet


@require_safe
@cataloguer_required
def export(request: SignedInRequest) -> HttpResponseBase:
    """Show the export form or, once an output is chosen, stream the records or the MARC report."""
    selection = _get_selection(request)
    if request.GET.get("output") == "csv":
        return csv_response(build_csv_rows(selection.records), f"pressmark-{timezone.localdate()}.csv")
    form = ExportForm(request.GET if "output" in request.GET else None)
    if form.is_valid():
        model, chosen = form.chosen()
        name = f"pressmark-{timezone.localdate()}-{model.name}"
        if "report" in request.GET:
            # Binary MARC is the tightest format, so its report covers the others.
            rows = _marc_report_rows(
                selection.records, chosen if isinstance(chosen, MarcFormat) else FORMATS["mrc"]
            )
            return csv_response(rows, f"pressmark-{timezone.localdate()}-marc-report.csv")
        return StreamingHttpResponse(
            _append_error(stream_records(selection.records, model, chosen)),
            content_type=chosen.media_type,
            headers=attachment_headers(f"{name}.{chosen.suffix}"),
        )
    counts = dict(selection.records.order_by().values_list("kind").annotate(Count("pk")))
    context = {
        "form": form,
        "selection": selection,
        "counts": [(kind, counts[kind]) for kind in Kind if kind in counts],
        "carried": [(name, value) for name in _SELECTION_PARAMS for value in request.GET.getlist(name)],
    }
    return render(request, "exchange/export.html", context)


def _get_selection(request: SignedInRequest) -> ExportSelection:
    live, asked = Record.objects.live(), request.GET
    match asked.get("scope"):
        case None:
            return ExportSelection("The whole catalog", live)
        case "ticked":
            ids = [each for each in asked.getlist("record") if each.isalnum()]
            name, picked = "The ticked records", live.filter(pk__in=ids)
        case "search":
            criteria = SearchCriteria.of(asked)
            name = f"The results for “{criteria.text}”" if criteria.text else "The listed records"
            picked = get_all_matching(criteria, cache.current())
        case "import" if asked.get("import", "").isdecimal():
            job = get_object_or_404(Import.objects.open_to(request.user), pk=asked["import"])
            name, picked = f"The records of {job}", live.filter(pk__in=job.lines.values("record"))
        case _:
            raise Http404
    return ExportSelection(name, with_related_records(picked))


def _marc_report_rows(records: RecordQuerySet, chosen: MarcFormat) -> Iterator[list[str]]:
    yield ["Record", "Title", f"What {chosen.name} cannot carry"]
    for record, _, notices in serialise_marc_records(records, chosen):
        yield from ([settings.BASE_URL + record.get_absolute_url(), record.label, each] for each in notices)


def _append_error(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Write any error into the file, which makes it invalid, because the status has already been sent."""
    try:
        yield from chunks
    except InexpressibleError as error:
        yield f"\nTHE EXPORT STOPPED HERE: {error}\n".encode()
