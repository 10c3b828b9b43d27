"""A setting with a slip in it is understood, or refused by name."""

import os
from functools import partial
from unittest import mock
from urllib.parse import quote

import pytest
from django.core.exceptions import ImproperlyConfigured
from hypothesis import given, settings
from hypothesis import strategies as st

from config import environment
from tests.mutations import mutations

SETTINGS = {
    "DATABASE_URL": (
        "postgres://me:secret@db:5432/catalog?sslmode=require",
        environment.get_database_settings,
    ),
    "PRESSMARK_BASE_URL": ("https://catalog.example.org:8443", environment.get_base_url),
    "SERVERS": (
        "One=https://example.org/a?b=c, https://[::1]:2",
        partial(environment.get_named_service_urls, "SERVERS", {}),
    ),
    "COUNT": ("12", partial(environment.get_positive_int, "COUNT", 1)),
}


@pytest.mark.parametrize("name", SETTINGS)
@settings(max_examples=25)
@given(data=st.data())
def test_a_damaged_setting_is_understood_or_refused_by_name(name, data):
    good, read = SETTINGS[name]
    value = data.draw(mutations(good).filter(lambda text: "\0" not in text and text.strip(" ,;\t\r\n")))
    with mock.patch.dict(os.environ, {name: value}):
        try:
            outcome = bool(read())
        except ImproperlyConfigured as error:
            outcome = name in str(error) and "secret" not in str(error)
    assert outcome


@settings(max_examples=40)
@given(st.text(min_size=1))
def test_any_password_survives_the_database_url(password):
    with mock.patch.dict(
        os.environ, {"DATABASE_URL": f"postgres://me:{quote(password, safe='')}@db/catalog"}
    ):
        assert environment.get_database_settings()["PASSWORD"] == password
