"""The OAI-PMH route. It is included in the ``harvest`` namespace."""

from django.urls import path

from . import views

urlpatterns = [path("oai", views.oai, name="oai")]
