"""The page that validates a record against the active profile and against BIBFRAME requirements."""

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from accounts.access import SignedInRequest, cataloguer_required
from catalog.description import Kind
from catalog.models import Record
from catalog.models.profiles import StoredProfile
from catalog.profiles import bibframe_requirements
from catalog.profiles.bibframe_requirements import INTEROPERABILITY_TABLES
from catalog.profiles.cells import number_rows
from catalog.quality.validation import results
from vocab import cache
from vocab.namespaces import BF

_MAX_INSTANCES = 5


@require_safe
@cataloguer_required
def check(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    """Validate a record together with its ancestors, or a Work with its first Instances."""
    record = get_object_or_404(Record.objects.live(), pk=record_id, kind=kind)
    below = Record.objects.below([record.id])[:_MAX_INSTANCES] if kind is Kind.WORK else []
    records = [*reversed(record.above()), record, *below]
    uploaded = {str(each.pk): each for each in StoredProfile.objects.for_bibframe()}
    is_serial = BF.Serial in records[0].description.root.types
    against = request.GET.get("against") or ("serials" if is_serial else "monographs")
    if against in INTEROPERABILITY_TABLES:
        required = bibframe_requirements.built_in_requirements(against)
    elif against in uploaded:
        required = bibframe_requirements.parse_requirements(number_rows(uploaded[against].table))
    else:
        raise Http404
    vocabulary = cache.current()
    context = {
        "record": record,
        "by_profile": [results.validate_against_profile(each, vocabulary) for each in records],
        "as_bibframe": [
            results.validate_as_bibframe(each, required, vocabulary)
            for each in records
            if each.type is not Kind.AGENT
        ],
        "against": against,
        "is_built_in": against in INTEROPERABILITY_TABLES,
        "tables": (INTEROPERABILITY_TABLES | {key: each.name for key, each in uploaded.items()}).items(),
    }
    return render(request, "quality/validation/check.html", context)
