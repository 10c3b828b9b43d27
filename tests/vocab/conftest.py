import pytest

from vocab.builtin import builtin


@pytest.fixture(scope="session")
def vocabulary():
    return builtin()


@pytest.fixture(scope="session")
def official(reference_data):
    """The folder of the vocabularies as their owners publish them."""
    return reference_data / "vocabularies"
