import pytest

from pressmark.vocab import cache
from tests.catalog.copying.conftest import replay, sru  # noqa: F401
from tests.catalog.exchange.jobs.conftest import empty_the_queue

from .furnishing import furnish


@pytest.fixture
def things(team, administrator, sru):  # noqa: F811
    yield furnish(team, administrator, sru)
    empty_the_queue()
    cache.expire()
