"""The route of the SPARQL endpoint."""

from django.urls import path

from . import views

app_name = "sparql"
urlpatterns = [path("sparql", views.sparql, name="query")]
