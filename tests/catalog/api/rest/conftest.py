import pytest

from .api_client import ApiClient


@pytest.fixture
def program(cataloguer):
    return ApiClient(cataloguer)
