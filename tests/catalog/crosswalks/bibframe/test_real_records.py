"""Other libraries' records, judged by the independent measure that comes with the reference data."""

import subprocess
import sys

import pytest
from django.core.management import call_command


@pytest.mark.parametrize("library", ["lc", "oclc"])
def test_real_records_become_bibliotek_o_and_come_back_whole(reference_data, tmp_path, capfd, library):
    sources = sorted(path for path in (reference_data / "bibframe" / library).rglob("*") if path.is_file())
    tool = reference_data.parent / "tools" / "compare_rdf.py"
    files = sources
    for model, measure in (("bibliotek-o", "native"), ("bibframe", "kept")):
        call_command("convert", *files, "--to", model, "--format", "nt")
        files = [tmp_path / f"{model}.nt"]
        files[0].write_text(capfd.readouterr().out, encoding="utf-8")
        command = [sys.executable, tool, measure, *files, *sources, "--at-least", "100"]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        assert result.returncode == 0, result.stdout + result.stderr
