"""The routes for drafts and presence."""

from django.urls import path

from . import views

app_name = "desk"
urlpatterns = [
    path("drafts/<uuid:draft_id>", views.resume, name="draft"),
    path("drafts/<uuid:draft_id>/discard", views.discard, name="discard"),
    path("desk/keep", views.autosave_draft, name="keep"),
    path("desk/abandon", views.discard_from_form, name="abandon"),
    path("desk/heartbeat", views.heartbeat, name="heartbeat"),
]
