from tests.catalog.lookups.conftest import prompt, replay, services  # noqa: F401
