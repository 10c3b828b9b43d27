"""URLs of the vocabulary browser."""

from django.urls import path

from . import views

app_name = "vocab"
urlpatterns = [
    path("", views.index, name="index"),
    path("branch", views.branch, name="branch"),
    path("patterns", views.patterns, name="patterns"),
    path("term", views.term_by_iri, name="term-by-iri"),
    path("<str:prefix>/", views.vocabulary, name="vocabulary"),
    path("<str:prefix>/<path:name>", views.term, name="term"),
]
