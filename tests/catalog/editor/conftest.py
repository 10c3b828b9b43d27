from tests.catalog.lookups.conftest import prompt, services  # noqa: F401
