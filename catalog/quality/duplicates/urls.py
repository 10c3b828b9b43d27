"""Routes for the duplicate warning and for merges."""

from django.urls import path

from . import views, warning

app_name = "duplicates"
urlpatterns = [
    path("editor/duplicates", warning.check, name="check"),
    path("<kind:kind>/<id:record_id>/merge", views.choose, name="choose"),
    path("<kind:kind>/<id:record_id>/merge/<id:survivor_id>", views.merge, name="merge"),
    path("merges/", views.merge_list, name="merges"),
    path("merges/<int:merge_id>", views.merge_detail, name="merged"),
]
