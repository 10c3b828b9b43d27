import shutil
from pathlib import Path
from urllib.request import urlopen
from zipfile import ZipFile

import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder

from tests.conftest import CHECKOUT

# Each folder of the checkout, and where the wheel has it.
FOLDERS = {
    **dict.fromkeys(["accounts", "catalog", "config", "pressmark", "vocab"], ""),
    **dict.fromkeys(["docs", "static", "templates"], "pressmark/"),
}


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from the sdist, as pip would, so that whatever either leaves out is missed."""
    folder = tmp_path_factory.mktemp("dist")
    [sdist] = SdistBuilder(str(CHECKOUT)).build(directory=str(folder))
    shutil.unpack_archive(sdist, folder)
    [path] = WheelBuilder(sdist.removesuffix(".tar.gz")).build(directory=str(folder))
    with ZipFile(path) as archive:
        yield archive


def test_the_wheel_carries_every_template_static_file_and_table(wheel):
    sources = {
        installed + path.relative_to(CHECKOUT).as_posix()
        for folder, installed in FOLDERS.items()
        for path in (CHECKOUT / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts and path.name != "screenshots.py"
    }
    assert {".css", ".html", ".tsv"} <= {Path(source).suffix for source in sources}
    assert sources <= set(wheel.namelist())


def test_the_wheel_serves_from_outside_the_checkout(wheel, installation):
    site = installation.folder / "site-packages"
    wheel.extractall(site)
    installation.environment["PYTHONPATH"] = str(site)
    server = installation.serve()

    assert installation.python("import pressmark; print(pressmark.__file__)").startswith(str(site))
    assert installation.python("import catalog; print(catalog.__file__)").startswith(str(site))
    pages = [("/", "html"), ("/accounts/sign-in", "html"), ("/help/glossary", "html")]
    for path, kind in [*pages, ("/static/pressmark.css", "css"), ("/help/images/editor.png", "png")]:
        with urlopen(server.url + path) as response:
            assert (response.status, response.headers.get_content_subtype()) == (200, kind)
