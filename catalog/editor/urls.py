"""The editor's routes."""

from django.urls import include, path

from .views import annotate, delete, fragments, pages, submit

record_patterns = [
    path("edit", pages.edit, name="edit"),
    path("copy", pages.copy, name="copy"),
    path("add", pages.add_child, name="add-below"),
    path("delete", delete.delete, name="delete"),
    path("annotate", annotate.annotate, name="annotate"),
    path("withdraw", annotate.withdraw, name="withdraw"),
]
form_patterns = [
    path("value", fragments.add_value, name="add-value"),
    path("suggest", fragments.suggest, name="suggest"),
    path("pick", fragments.pick, name="pick"),
    path("fields", fragments.find_field, name="find-field"),
    path("types", fragments.find_type, name="find-type"),
    path("item/<id:record_id>", fragments.add_item, name="add-item"),
    path("save", submit.save, name="save"),
    path("preview", submit.preview, name="preview"),
    path("defaults/<slug:material_id>", submit.apply_defaults, name="defaults"),
]

app_name = "editor"
urlpatterns = [
    path("new", pages.choose_material, name="choose"),
    path("new/agent", pages.new_agent, name="new-agent"),
    path("new/<slug:material_id>", pages.new, name="new"),
    path("<kind:kind>/<id:record_id>/", include(record_patterns)),
    path("editor/", include(form_patterns)),
]
