from django.urls import include, path

from .views import checking, keeping, rows

_of_any_profile = [
    path("", keeping.detail, name="profile"),
    path("preview", keeping.preview, name="preview"),
    path("download.<slug:suffix>", keeping.download, name="download"),
    path("put-in-force", keeping.put_in_force, name="put-in-force"),
    path("copy", keeping.copy, name="copy"),
]

app_name = "conformance"
urlpatterns = [
    path("profile.ttl", keeping.shapes_in_force, name="shapes"),
    path("<kind:kind>/<id:record_id>/check", checking.check, name="check"),
    path("manage/profiles/", keeping.index, name="index"),
    path("manage/profiles/built-in/", include(_of_any_profile)),
    path("manage/profiles/<int:profile_id>/", include(_of_any_profile)),
    path("manage/profiles/<int:profile_id>/rename", keeping.rename, name="rename"),
    path("manage/profiles/<int:profile_id>/delete", keeping.delete, name="delete"),
    path("manage/profiles/<int:profile_id>/rows/new", rows.edit, name="new-row"),
    path("manage/profiles/<int:profile_id>/rows/<int:number>", rows.edit, name="row"),
    path("manage/profiles/<int:profile_id>/rows/<int:number>/rearrange", rows.rearrange, name="rearrange"),
]
