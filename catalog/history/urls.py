"""Routes for revisions, restoring and deleted records."""

from django.urls import include, path

from .views import restore, revisions

record_patterns = [
    path("history", revisions.history, name="history"),
    path("history/compare", revisions.compare, name="compare"),
    path("revisions/<int:number>", revisions.revision, name="revision"),
    path("revisions/<int:number>.<suffix:suffix>", revisions.revision, name="revision"),
    path("revisions/<int:number>/alongside", revisions.alongside, name="alongside"),
    path("revisions/<int:number>/restore", restore.restore, name="restore"),
    path("undelete", restore.undelete, name="undelete"),
]

app_name = "history"
urlpatterns = [
    path("<kind:kind>/<id:record_id>/", include(record_patterns)),
    path("deleted", restore.deleted_list, name="deleted"),
]
