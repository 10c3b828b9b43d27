"""URLs for RDA mapping sheets."""

from django.urls import path

from . import views

app_name = "mappings"
urlpatterns = [
    path("", views.index, name="index"),
    path("<int:sheet_id>", views.download, name="download"),
    path("<int:sheet_id>/remove", views.remove, name="remove"),
]
