from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from pressmark.accounts.access import SignedInRequest, cataloguer_required
from pressmark.catalog.conformance import verdicts
from pressmark.catalog.description import Kind
from pressmark.catalog.models import Record
from pressmark.catalog.models.profiles import StoredProfile
from pressmark.catalog.profiles import requirements
from pressmark.catalog.profiles.cells import numbered
from pressmark.catalog.profiles.requirements import GROUP_TABLES
from pressmark.vocab import cache
from pressmark.vocab.namespaces import BF

_MOST_INSTANCES = 5


@require_safe
@cataloguer_required
def check(request: SignedInRequest, kind: Kind, record_id: str) -> HttpResponse:
    """A record with those above it, or a Work with its first Instances."""
    record = get_object_or_404(Record.objects.live(), pk=record_id, kind=kind)
    below = Record.objects.below([record.id])[:_MOST_INSTANCES] if kind is Kind.WORK else []
    records = [*reversed(record.above()), record, *below]
    uploaded = {str(each.pk): each for each in StoredProfile.objects.for_bibframe()}
    is_serial = BF.Serial in records[0].description.root.types
    against = request.GET.get("against") or ("serials" if is_serial else "monographs")
    if against in GROUP_TABLES:
        required = requirements.built_in(against)
    elif against in uploaded:
        required = requirements.read(numbered(uploaded[against].table))
    else:
        raise Http404
    vocabulary = cache.current()
    context = {
        "record": record,
        "by_profile": [verdicts.by_profile(each, vocabulary) for each in records],
        "as_bibframe": [
            verdicts.as_bibframe(each, required, vocabulary)
            for each in records
            if each.type is not Kind.AGENT
        ],
        "against": against,
        "is_built_in": against in GROUP_TABLES,
        "tables": (GROUP_TABLES | {key: each.name for key, each in uploaded.items()}).items(),
    }
    return render(request, "conformance/check.html", context)
