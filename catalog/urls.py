"""The catalog's URL configuration: its path converters, and each feature's routes."""

from django.urls import include, path, register_converter

from .path_converters import KindConverter, MarcSuffixConverter, RdfSuffixConverter, RecordIdConverter

register_converter(KindConverter, "kind")
register_converter(RecordIdConverter, "id")
register_converter(RdfSuffixConverter, "suffix")
register_converter(MarcSuffixConverter, "marc_suffix")

urlpatterns = [
    path("", include("catalog.search.urls")),
    path("", include("catalog.publish.urls")),
    path("", include("catalog.editor.urls")),
    path("", include("catalog.vocabularies.loading.urls")),
    path("manage/mapping/", include("catalog.vocabularies.rda_mappings.urls")),
    path("categories/", include("catalog.vocabularies.categories.urls")),
    path("", include("catalog.exchange.urls")),
    path("cleanup/", include("catalog.quality.cleanup.urls")),
    path("", include("catalog.editor.lookup_urls")),
    path("", include("catalog.editor.copy_cataloguing.urls")),
    path("", include("catalog.editor.drafts.urls")),
    path("", include("catalog.history.urls")),
    path("", include("catalog.quality.duplicates.urls")),
    path("", include("catalog.quality.validation.urls")),
    path("", include("catalog.api.rest.urls")),
    path("", include("catalog.api.harvest.urls")),
    path("", include("catalog.api.sparql.urls")),
    # Last, because it takes every address below /vocab/ for a term's.
    path("vocab/", include("catalog.vocabularies.browser.urls")),
]
