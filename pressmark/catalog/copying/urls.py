from django.urls import URLPattern

app_name = "copying"
urlpatterns: list[URLPattern] = []
