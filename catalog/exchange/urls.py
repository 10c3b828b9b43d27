"""Routes for the import and export pages."""

from django.urls import path

from .views import exports, imports

app_name = "exchange"
urlpatterns = [
    path("imports/", imports.index, name="imports"),
    path("imports/<int:import_id>", imports.detail, name="import"),
    path("imports/<int:import_id>/progress", imports.progress, name="progress"),
    path("imports/<int:import_id>/report.csv", imports.report, name="report"),
    path("imports/<int:import_id>/start", imports.start, name="start"),
    path("imports/<int:import_id>/discard", imports.discard, name="discard"),
    path("imports/<int:import_id>/cancel", imports.cancel, name="cancel"),
    path("imports/<int:import_id>/resume", imports.resume, name="resume"),
    path("imports/<int:import_id>/undo", imports.undo, name="undo"),
    path("export", exports.export, name="export"),
]
