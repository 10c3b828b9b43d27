import io
import subprocess
import tarfile

import pytest

from tests.conftest import CHECKOUT

FORMAT_1 = "4d1f159479224d4fbf50adce081da9399e2c2005"


@pytest.fixture(scope="session")
def first_release(tmp_path_factory):
    """The source of the first release, taken from this repository's history."""
    try:
        archive = subprocess.run(["git", "archive", FORMAT_1], cwd=CHECKOUT, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"This needs git, and a clone whose history has the commit {FORMAT_1[:7]}.")
    folder = tmp_path_factory.mktemp("first-release")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as source:
        source.extraction_filter = getattr(tarfile, "data_filter", None)
        source.extractall(folder)
    return folder
