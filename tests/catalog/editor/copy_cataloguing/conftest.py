import pytest

from tests.catalog.records import load

from .originals import FULLER


@pytest.fixture
def sru(replay, settings):
    """Sets up one server, which gives these replies in turn."""

    def serve(*replies, query=""):
        settings.SRU_SERVERS = {"Harbor Library": replay.on("/sru", *replies) + query}

    return serve


@pytest.fixture
def book(team):
    return load(FULLER, team)
