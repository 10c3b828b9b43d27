"""Routes for the clean-up queue."""

from django.urls import path

from . import views

app_name = "cleanup"
urlpatterns = [
    path("", views.index, name="queue"),
    path("texts/<slug:key>", views.entry, name="entry"),
    path("done", views.history, name="history"),
    path("done/<int:cleanup_id>/undo", views.undo, name="undo"),
]
