import tempfile
from pathlib import Path

import pytest

from tests.faults.library import Library
from tests.installation import Installation


@pytest.fixture(scope="session")
def shared_library():
    with tempfile.TemporaryDirectory(prefix="pressmark-") as folder, Path(folder, "log").open("a") as log:
        installation = Installation(Path(folder))
        installation.stderr = log
        try:
            yield Library(installation)
        finally:
            installation.stop_everything()


@pytest.fixture
def library(shared_library):
    """Starting a server takes longer than most of these tests, so they share one."""
    shared_library.wait_until_well()
    already_logged = len(shared_library.log())
    yield shared_library
    print(shared_library.log()[already_logged:])  # noqa: T201 - shown if the test failed
