import subprocess
import sys
from pathlib import Path

import pytest

from accounts import tokens

CONFIG = Path(__file__).with_name("schemathesis.toml")


@pytest.mark.usefixtures("transactional_db", "requests_finish")
def test_schemathesis_finds_no_fault(live_server, settings, cataloguer, tmp_path):
    settings.BASE_URL = live_server.url
    command = [Path(sys.executable).with_name("schemathesis"), "--config-file", CONFIG, "run"]
    command += [f"{live_server.url}/api/openapi.json", "--checks=all", "--seed=1", "--max-examples=3"]
    command += ["--phases=examples,fuzzing", "--suppress-health-check=too_slow"]
    command += ["--header", f"Authorization: Bearer {tokens.issue(cataloguer, 'A test')}"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout
    assert "Tested: 5" in run.stdout
