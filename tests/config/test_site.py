from ipaddress import ip_network

import pytest
from django.core.management import call_command
from django.test import Client, RequestFactory
from django.urls import reverse
from django.views.defaults import server_error

pytestmark = pytest.mark.django_db


def test_every_model_change_has_its_migration(capsys):
    call_command("makemigrations", check=True, dry_run=True)
    assert capsys.readouterr().out == "No changes detected\n"


def test_pages_may_run_nothing_inline_or_from_elsewhere(client):
    policy = client.get(reverse("accounts:sign-in")).headers["Content-Security-Policy"]
    assert set(policy.split("; ")) == {
        "default-src 'self'",
        "img-src 'self' data:",
        "object-src 'none'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    }


@pytest.mark.parametrize("host", ["localhost:8000", "127.0.0.1:8000"])
def test_the_site_answers_to_both_local_names(client, host):
    assert client.get(reverse("accounts:sign-in"), headers={"Host": host}).status_code == 200


def test_another_host_name_is_refused_with_the_setting_to_change(client):
    response = client.get("/", headers={"Host": "catalog.example.org"})
    assert response.status_code == 400
    assert "PRESSMARK_BASE_URL" in response.text


@pytest.mark.parametrize(
    ("caller", "forwarded", "seen"),
    [
        ("192.0.2.9", "192.0.2.1", ("192.0.2.9", "http")),
        ("10.0.0.1", "192.0.2.1", ("192.0.2.1", "https")),
        ("::ffff:10.0.0.1", "192.0.2.66, 192.0.2.1, 10.0.0.2", ("192.0.2.1", "https")),
        ("10.0.0.1", "unknown", ("10.0.0.1", "https")),
        ("", "192.0.2.1", ("", "http")),
    ],
)
def test_only_a_named_proxy_is_believed_about_the_client(client, settings, caller, forwarded, seen):
    settings.PROXIES = [ip_network("10.0.0.0/24")]
    headers = {"X-Forwarded-For": forwarded, "X-Forwarded-Proto": "https"}
    request = client.get("/robots.txt", headers=headers, REMOTE_ADDR=caller).wsgi_request
    assert (request.META["REMOTE_ADDR"], request.scheme) == seen


def test_a_missing_page_points_to_search(client):
    response = client.get("/no/such/page")
    assert response.status_code == 404
    assert "Search the catalog" in response.text


def test_a_form_without_its_token_says_that_nothing_was_saved():
    response = Client(enforce_csrf_checks=True).post(reverse("accounts:sign-in"))
    assert response.status_code == 403
    assert "Nothing was saved" in response.text


def test_the_fault_page_needs_no_database(django_assert_num_queries):
    with django_assert_num_queries(0):
        response = server_error(RequestFactory().get("/"))
    assert response.status_code == 500
    assert "Something went wrong" in response.text
