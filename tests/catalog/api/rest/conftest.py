import pytest

from .programs import Program


@pytest.fixture
def program(cataloguer):
    return Program(cataloguer)
