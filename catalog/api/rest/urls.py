"""The REST API's routes."""

from django.urls import path, re_path

from . import views

app_name = "api"
urlpatterns = [
    path("api/", views.ReferencePageView.as_view(), name="page"),
    path("api/openapi.json", views.OpenApiView.as_view(), name="document"),
    path("api/<kind:kind>", views.RecordsView.as_view(), name="records"),
    path("api/<kind:kind>/<id:record_id>", views.RecordView.as_view(), name="record"),
    re_path(r"^api/", views.NotFoundView.as_view(), name="nowhere"),
]
