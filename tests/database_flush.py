"""Emptying the database after a transactional test, without installing thousands of terms again."""

import threading
import time

import pytest
from django.apps import apps
from django.core.signals import request_finished, request_started
from django.db import connection
from django.test import TransactionTestCase

from vocab.models import CacheState


@pytest.fixture
def requests_finish(transactional_db):
    """A closing tab still sends its draft, and a request under way would deadlock with the flush."""
    busy = set()

    def start(**_):
        busy.add(threading.current_thread())

    def finish(**_):
        busy.discard(threading.current_thread())

    request_started.connect(start)
    request_finished.connect(finish)
    yield
    time.sleep(0.05)
    while any(each.is_alive() for each in busy.copy() - {threading.current_thread()}):
        time.sleep(0.02)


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
