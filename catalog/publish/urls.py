"""URLs of published records and teams."""

from django.urls import path

from . import views

app_name = "publish"
urlpatterns = [
    path("<kind:kind>/<id:record_id>", views.record, name="record"),
    path("<kind:kind>/<id:record_id>.<suffix:suffix>", views.record, name="record"),
    path("<kind:kind>/<id:record_id>/annotations", views.annotations, name="annotations"),
    path("<kind:kind>/<id:record_id>/compare", views.compare, name="compare"),
    path("instances/<id:record_id>/marc", views.marc, name="marc"),
    path("instances/<id:record_id>.<marc_suffix:suffix>", views.marc, name="marc"),
    path("teams/<int:team_id>", views.team, name="team"),
    path("teams/<int:team_id>.<suffix:suffix>", views.team, name="team"),
]
