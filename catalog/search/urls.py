"""URLs of the home page and search."""

from django.urls import path

from . import views

urlpatterns = [
    path("", views.home, name="home"),
    path("search", views.search, name="search"),
    path("search/suggest", views.suggest, name="search-suggest"),
]
