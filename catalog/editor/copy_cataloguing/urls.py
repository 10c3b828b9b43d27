"""The routes for copy cataloguing, derived records and templates."""

from django.urls import path

from .views import derive, search, team_templates

app_name = "copying"
urlpatterns = [
    path("copy", search.search, name="search"),
    path("copy/<slug:key>", search.preview, name="preview"),
    path("copy/<slug:key>/edit", search.open_in_editor, name="open"),
    path("<kind:kind>/<id:record_id>/derive/<slug:how>", derive.derive, name="derive"),
    path("<kind:kind>/<id:record_id>/template", team_templates.from_record, name="save-template"),
    path("templates/new", team_templates.from_editor, name="template-from-editor"),
    path("templates/<int:template_id>", team_templates.rename, name="template"),
    path("templates/<int:template_id>/start", team_templates.start, name="start"),
    path("templates/<int:template_id>/delete", team_templates.delete, name="delete-template"),
]
