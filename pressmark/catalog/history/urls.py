from django.urls import include, path

from .views import reading, restoring

on_a_record = [
    path("history", reading.history, name="history"),
    path("history/compare", reading.compare, name="compare"),
    path("revisions/<int:number>", reading.revision, name="revision"),
    path("revisions/<int:number>.<suffix:suffix>", reading.revision, name="revision"),
    path("revisions/<int:number>/alongside", reading.alongside, name="alongside"),
    path("revisions/<int:number>/restore", restoring.restore, name="restore"),
    path("undelete", restoring.undelete, name="undelete"),
]

app_name = "history"
urlpatterns = [
    path("<kind:kind>/<id:record_id>/", include(on_a_record)),
    path("deleted", restoring.deleted, name="deleted"),
]
