"""The Library of Congress's and OCLC's records, through import, the editor and export."""

import re
import subprocess
import sys

import pytest
from django.core.management import call_command

from catalog.models import Record
from tests.catalog.forms import Form, dom

# Each form takes a moment, so one Work in this many is opened.
EVERY = 20


def kept(reference_data, output, sources):
    tool = reference_data.parent / "tools" / "compare_rdf.py"
    report = subprocess.run(
        [sys.executable, tool, "kept", output, *sources], capture_output=True, text=True, check=True
    )
    return float(re.search(r"kept: ([\d.]+)%", report.stdout)[1]), report.stdout


@pytest.mark.parametrize("library", ["lc", "oclc"])
def test_real_records_read_well_save_unchanged_and_lose_no_more_than_conversion_does(
    signed_in, reference_data, tmp_path, capfd, library
):
    def written(name, *command):
        capfd.readouterr()
        call_command(*command, "--format", "nt")
        (tmp_path / name).write_text(capfd.readouterr().out, encoding="utf-8")
        return tmp_path / name

    folder = reference_data / "bibframe" / library
    sources = sorted(path for path in folder.rglob("*") if path.is_file())

    call_command("import", folder)
    for work in Record.objects.filter(kind="work").order_by("source_iri")[::EVERY]:
        [body] = dom(signed_in.get(work.get_absolute_url())).find_class("record-body")
        read = "".join(body.xpath(".//text()[not(ancestor::details)]"))
        assert not re.search(r"id\.loc\.gov|\$a", read), work.source_iri
        Form.editing(signed_in, work).save()
    assert not Record.objects.filter(revision__gt=1).exclude(kind="agent").exists()

    exported, losses = kept(reference_data, written("out.nt", "export", "--model", "bibframe"), sources)
    assert exported >= 99.5, losses
    # Conversion cannot keep more than everything.
    if exported < 100:
        native = written("native.nt", "convert", folder, "--to", "bibliotek-o")
        converted, _ = kept(
            reference_data, written("back.nt", "convert", native, "--to", "bibframe"), sources
        )
        assert exported >= converted, losses
