import runpy
import stat

import pytest
from django.core.exceptions import ImproperlyConfigured

from config import environment, settings
from config.data_folder import DataFolder


@pytest.fixture(autouse=True)
def home(monkeypatch, tmp_path):
    monkeypatch.setenv("PRESSMARK_HOME", str(tmp_path / "home"))
    return DataFolder(tmp_path / "home")


def read_settings():
    return runpy.run_path(settings.__file__)


@pytest.mark.parametrize(
    ("value", "servers"),
    [
        ("", {"Library of Congress": "https://lx2.loc.gov/sru/lcdb"}),
        ("off", {}),
        ("https://a.example/sru?key=1", {"a.example": "https://a.example/sru?key=1"}),
        (
            "Union, North=https://a.example/sru?key=1, South = http://b.example;\nhttp://c.example",
            {
                "Union, North": "https://a.example/sru?key=1",
                "South": "http://b.example",
                "c.example": "http://c.example",
            },
        ),
    ],
)
def test_sru_servers_are_named_addresses(monkeypatch, value, servers):
    monkeypatch.setenv("PRESSMARK_SRU_SERVERS", value)
    assert read_settings()["SRU_SERVERS"] == servers


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("PRESSMARK_SRU_SERVERS", "Union=a.example"),
        ("PRESSMARK_SRU_SERVERS", "A=http://a.example, A=http://b.example"),
        ("PRESSMARK_FAST_URL", "ftp://a.example"),
        ("PRESSMARK_SPARQL_URL", "a.example/query"),
        ("PRESSMARK_SPARQL_SECONDS", "0"),
        ("PRESSMARK_PROXIES", "proxy.example"),
        ("PRESSMARK_CONTACT", "zoë@example.org"),
        ("PRESSMARK_MARC_CODE", "Bay Library"),
    ],
)
def test_an_unusable_setting_for_an_outside_service_is_named(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name):
        read_settings()


@pytest.mark.parametrize(
    ("value", "enabled", "url"),
    [("", True, ""), ("OFF", False, ""), ("http://a.example/sparql", True, "http://a.example/sparql")],
)
def test_the_triple_store_is_our_own_or_off_or_named(monkeypatch, value, enabled, url):
    monkeypatch.setenv("PRESSMARK_SPARQL_URL", value)
    values = read_settings()
    assert (values["SPARQL_ENABLED"], values["SPARQL_URL"], values["SPARQL_UPDATE_URL"]) == (
        enabled,
        url,
        url,
    )


@pytest.mark.parametrize(
    ("scheme", "proxies", "insists"), [("https", "::1", True), ("https", "", False), ("http", "::1", False)]
)
def test_https_is_insisted_on_only_where_a_proxy_can_vouch_for_it(monkeypatch, scheme, proxies, insists):
    monkeypatch.setenv("PRESSMARK_BASE_URL", f"{scheme}://catalog.example.org")
    monkeypatch.setenv("PRESSMARK_PROXIES", proxies)
    values = read_settings()
    assert (values["SECURE_SSL_REDIRECT"], values["SECURE_HSTS_SECONDS"] > 0) == (insists, insists)


def test_reading_the_settings_creates_nothing(home):
    assert read_settings()["BASE_URL"] == "http://127.0.0.1:8000"
    assert not home.path.exists()


def test_the_secret_key_is_generated_once_and_kept_private(home):
    key = str(read_settings()["SECRET_KEY"])
    assert len(key) >= 50
    assert home.secret_key() == key
    [file] = home.path.iterdir()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600


def test_a_given_secret_key_is_used_instead(monkeypatch):
    monkeypatch.setenv("PRESSMARK_SECRET_KEY", "shared between hosts")
    assert read_settings()["SECRET_KEY"] == "shared between hosts"


def test_the_base_url_is_the_one_given_or_else_the_last_served(monkeypatch, home):
    home.remember_address("http://127.0.0.1:8123")
    assert environment.get_base_url() == "http://127.0.0.1:8123"
    monkeypatch.setenv("PRESSMARK_BASE_URL", "https://catalog.example.org/")
    assert environment.get_base_url() == "https://catalog.example.org"


@pytest.mark.parametrize(
    ("url", "host", "is_secure"),
    [
        ("https://catalog.example.org", "catalog.example.org", True),
        ("http://catalog.example.org:8080", "catalog.example.org", False),
        ("http://[2001:db8::1]:8000", "[2001:db8::1]", False),
    ],
)
def test_hosts_origins_and_cookies_follow_the_base_url(monkeypatch, url, host, is_secure):
    monkeypatch.setenv("PRESSMARK_BASE_URL", url)
    values = read_settings()
    assert values["ALLOWED_HOSTS"] == [host, "localhost", "127.0.0.1", "[::1]"]
    assert values["CSRF_TRUSTED_ORIGINS"] == [url]
    assert values["SESSION_COOKIE_SECURE"] is values["CSRF_COOKIE_SECURE"] is is_secure


@pytest.mark.parametrize(
    "url",
    ["example.org", "ftp://example.org", "https://", "https://example.org/#", "http://a b", "http://a:port"],
)
def test_a_base_url_that_cannot_start_an_iri_is_refused(monkeypatch, url):
    monkeypatch.setenv("PRESSMARK_BASE_URL", url)
    with pytest.raises(ImproperlyConfigured, match="PRESSMARK_BASE_URL must look like"):
        environment.get_base_url()


@pytest.mark.parametrize(
    "url", ["catalog", "sqlite:///catalog.db", "postgres://db.example.org", "postgres://u:hush@db:port/name"]
)
def test_a_database_url_that_names_no_postgres_database_is_refused(monkeypatch, url):
    monkeypatch.setenv("DATABASE_URL", url)
    with pytest.raises(ImproperlyConfigured, match="DATABASE_URL must look like") as refusal:
        environment.get_database_settings()
    assert "hush" not in str(refusal.value)
