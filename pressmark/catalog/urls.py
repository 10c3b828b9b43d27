from django.urls import include, path, register_converter

from .converters import KindConverter, MarcSuffixConverter, RecordIdConverter, SuffixConverter

register_converter(KindConverter, "kind")
register_converter(RecordIdConverter, "id")
register_converter(SuffixConverter, "suffix")
register_converter(MarcSuffixConverter, "marc_suffix")

urlpatterns = [
    path("", include("pressmark.catalog.search.urls")),
    path("", include("pressmark.catalog.publish.urls")),
    path("", include("pressmark.catalog.editor.urls")),
    path("", include("pressmark.catalog.loading.urls")),
    path("manage/mapping/", include("pressmark.catalog.mappings.urls")),
    path("categories/", include("pressmark.catalog.categories.urls")),
    path("", include("pressmark.catalog.exchange.pages.urls")),
    path("cleanup/", include("pressmark.catalog.cleanup.urls")),
    path("", include("pressmark.catalog.lookups.urls")),
    path("", include("pressmark.catalog.copying.urls")),
    path("", include("pressmark.catalog.desk.urls")),
    path("", include("pressmark.catalog.history.urls")),
    path("", include("pressmark.catalog.duplicates.urls")),
    path("", include("pressmark.catalog.conformance.urls")),
    path("", include("pressmark.catalog.api.urls")),
    path("", include("pressmark.catalog.harvest.urls")),
    path("", include("pressmark.catalog.sparql.urls")),
    # Last, because it takes every address below /vocab/ for a term's.
    path("vocab/", include("pressmark.catalog.browser.urls")),
]
