"""Routes for managing profiles and validating records."""

from django.urls import include, path

from .views import profile_rows, profiles, record_check

_profile_patterns = [
    path("", profiles.detail, name="profile"),
    path("preview", profiles.preview, name="preview"),
    path("download.<slug:suffix>", profiles.download, name="download"),
    path("put-in-force", profiles.put_in_force, name="put-in-force"),
    path("copy", profiles.copy, name="copy"),
]

app_name = "conformance"
urlpatterns = [
    path("profile.ttl", profiles.shapes_in_force, name="shapes"),
    path("<kind:kind>/<id:record_id>/check", record_check.check, name="check"),
    path("manage/profiles/", profiles.index, name="index"),
    path("manage/profiles/built-in/", include(_profile_patterns)),
    path("manage/profiles/<int:profile_id>/", include(_profile_patterns)),
    path("manage/profiles/<int:profile_id>/rename", profiles.rename, name="rename"),
    path("manage/profiles/<int:profile_id>/delete", profiles.delete, name="delete"),
    path("manage/profiles/<int:profile_id>/rows/new", profile_rows.edit, name="new-row"),
    path("manage/profiles/<int:profile_id>/rows/<int:number>", profile_rows.edit, name="row"),
    path(
        "manage/profiles/<int:profile_id>/rows/<int:number>/rearrange",
        profile_rows.rearrange,
        name="rearrange",
    ),
]
