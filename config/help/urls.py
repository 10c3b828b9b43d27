"""The routes of the manual."""

from django.urls import path, re_path

from . import views

app_name = "help"
urlpatterns = [
    re_path(r"^help/?$", views.page, name="index"),
    path("help/images/<str:name>", views.image, name="image"),
    path("help/<path:name>", views.page, name="page"),
]
