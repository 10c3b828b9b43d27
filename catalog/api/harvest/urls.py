"""Routes for the change feed, OAI-PMH, the sitemap, robots.txt and VoID."""

from django.urls import include, path

from . import views

app_name = "harvest"
urlpatterns = [
    path("changes", views.feed_entry_point, name="changes"),
    path("changes/<int:number>", views.feed_page, name="change-set"),
    path("", include("catalog.api.oai.urls")),
    path("sitemap.xml", views.sitemap_index, name="sitemap-index"),
    path("sitemap-<int:number>.xml", views.sitemap_file, name="sitemap"),
    path("robots.txt", views.robots, name="robots"),
    path(".well-known/void", views.void_description, name="void"),
    path(".well-known/void.<suffix:suffix>", views.void_description, name="void"),
]
