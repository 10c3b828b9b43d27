"""The routes for searching outside authorities and subdividing subjects."""

from django.urls import path

from .views import fragments

app_name = "lookups"
urlpatterns = [
    path("editor/authority", fragments.search_authority, name="search"),
    path("editor/subdivide", fragments.subdivide, name="subdivide"),
    path("editor/subdivision", fragments.add_subdivision, name="add-subdivision"),
]
