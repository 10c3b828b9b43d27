"""URLs for loading vocabularies."""

from django.urls import path

from . import views

urlpatterns = [
    path("manage/vocabularies", views.index, name="vocab-load"),
    path("manage/vocabularies/update", views.update, name="vocab-update"),
]
