import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.urls import reverse

from accounts import password_links
from accounts.access import cataloguer_required

pytestmark = pytest.mark.django_db

HTMX = {"HX-Request": "true"}


@cataloguer_required
def editor(request):
    return HttpResponse("The editor")


def open_editor(rf, user, headers=None):
    request = rf.get("/edit?tab=2", headers=headers)
    request.user = user
    return editor(request)


def test_cataloguers_and_administrators_may_catalogue(rf, cataloguer, administrator):
    assert open_editor(rf, cataloguer).text == open_editor(rf, administrator).text == "The editor"


def test_a_reader_may_not_catalogue(rf, reader):
    with pytest.raises(PermissionDenied):
        open_editor(rf, reader)


def test_a_visitor_is_sent_to_sign_in_and_then_back(rf):
    assert open_editor(rf, AnonymousUser()).url == "/accounts/sign-in?next=/edit%3Ftab%3D2"


def test_htmx_is_not_redirected_so_a_half_typed_form_survives(rf):
    response = open_editor(rf, AnonymousUser(), HTMX)
    assert response.status_code == 401
    assert "Location" not in response


@pytest.mark.parametrize(
    ("method", "name", "args"),
    [
        ("get", "people", []),
        ("post", "invite", []),
        ("post", "person", [1]),
        ("post", "issue-link", [1]),
        ("post", "withdraw-link", [1]),
        ("post", "teams", []),
        ("post", "team", [1]),
        ("post", "delete-team", [1]),
    ],
)
def test_only_administrators_manage_people_and_teams(client, cataloguer, method, name, args):
    send, url = getattr(client, method), reverse(f"accounts:{name}", args=args)
    assert send(url).url.startswith(reverse("accounts:sign-in"))
    client.force_login(cataloguer)
    response = send(url)
    assert response.status_code == 403
    assert "This page is for administrators." in response.text


def test_the_catalog_is_public_by_default(client):
    assert client.get(reverse("home")).status_code == 200


class TestPrivateSite:
    @pytest.fixture(autouse=True)
    def private(self, settings):
        settings.PRIVATE = True

    def test_a_browser_is_sent_to_sign_in(self, client):
        assert client.get(reverse("home"), headers={"Accept": "text/html"}).url == "/accounts/sign-in?next=/"

    @pytest.mark.parametrize("headers", [HTMX, {"Accept": "text/turtle"}, {"Accept": "*/*"}, {}])
    def test_htmx_and_programs_get_401(self, client, headers):
        assert client.get(reverse("home"), headers=headers).status_code == 401

    def test_a_reader_gets_pages_that_no_shared_cache_may_keep(self, client, reader):
        client.force_login(reader)
        response = client.get(reverse("home"))
        assert response.status_code == 200
        assert "private" in response.headers["Cache-Control"]

    def test_the_ways_in_stay_open(self, client, reader):
        ways_in = [
            reverse("accounts:sign-in"),
            password_links.build_set_up_link(),
            password_links.issue(reader).url,
        ]
        assert [client.get(url).status_code for url in ways_in] == [200, 200, 200]
