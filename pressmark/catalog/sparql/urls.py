from django.urls import URLPattern

app_name = "sparql"
urlpatterns: list[URLPattern] = []
