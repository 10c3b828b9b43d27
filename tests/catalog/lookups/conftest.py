import pytest

from catalog.lookups import client


@pytest.fixture
def services(replay, settings, db):
    """Every authority file, at the loopback server."""
    settings.LOC_URL = replay.url
    settings.WIKIDATA_URL = f"{replay.url}/wikidata"
    settings.FAST_URL = f"{replay.url}/fast"
    settings.GETTY_URL = f"{replay.url}/getty"
    return replay


@pytest.fixture
def prompt(services, monkeypatch):
    """The same, answering at the first poll, so that no second thread needs the test's transaction."""
    monkeypatch.setattr(client, "poll", client.get)
    return services
