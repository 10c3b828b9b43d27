"""Emptying the database after a transactional test, without installing thousands of terms again."""

import pytest
from django.apps import apps
from django.db import connection
from django.test import TransactionTestCase

from pressmark.vocab.models import CacheState


def generation():
    return CacheState.objects.values_list("generation", flat=True).first()


@pytest.fixture(scope="session", autouse=True)
def spare_an_unchanged_term_cache():
    set_up, flush = TransactionTestCase._fixture_setup.__func__, TransactionTestCase._fixture_teardown
    spared = {model._meta.db_table for model in apps.get_app_config("vocab").get_models()}

    def noting_set_up(cls):
        set_up(cls)
        cls.generation = generation()

    def sparing_flush(self):
        with pytest.MonkeyPatch.context() as patch:
            if generation() == self.generation:
                tables = set(connection.introspection.django_table_names(True, False)) - spared
                patch.setattr(connection.introspection, "django_table_names", lambda **_: sorted(tables))
            flush(self)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(TransactionTestCase, "_fixture_setup", classmethod(noting_set_up))
        patch.setattr(TransactionTestCase, "_fixture_teardown", sparing_flush)
        yield
