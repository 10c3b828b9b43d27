"""URLs for content, carrier and media types."""

from django.urls import path

from . import views

app_name = "categories"
urlpatterns = [
    path("", views.index, name="list"),
    path("new/<slug:aspect>", views.add_base, name="add-base"),
    path("narrow", views.narrow, name="narrow"),
    path("remove", views.remove, name="remove"),
]
