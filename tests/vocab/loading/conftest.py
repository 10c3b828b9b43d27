import pytest

from vocab import cache


@pytest.fixture
def term_cache(db):
    """A rollback changes the cache behind this thread's back."""
    cache.expire()
    yield
    cache.expire()
