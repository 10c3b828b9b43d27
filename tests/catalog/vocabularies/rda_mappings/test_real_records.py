"""Real RDA descriptions, under Pressmark's own table."""

import subprocess
import sys
from io import StringIO

import pytest
from django.core.management import call_command

from catalog.models import Record, Revision
from tests.catalog.forms import Form, dom


def facts(client, record):
    page = dom(client.get(record.get_absolute_url(), headers={"accept": "text/html"}))
    return {
        (name.text_content().strip(), value.text_content().strip())
        for name in page.iter("dt")
        for each in name.itersiblings()
        for value in each.iter("bdi")
    }


def test_the_result_agrees_with_the_university_of_washingtons(reference_data, tmp_path):
    rda, ours = reference_data / "rda", tmp_path / "ours.nt"
    call_command("convert", rda / "uw", "--to=bibframe", "--format=nt", stdout=(out := StringIO()))
    ours.write_text(out.getvalue())
    tool = reference_data.parent / "tools" / "compare_rdf.py"
    command = [sys.executable, tool, "agrees", ours, rda / "uw-as-bibframe.nt.gz", "--at-least=97"]
    measured = subprocess.run(command, capture_output=True, text=True, check=False)
    assert measured.returncode == 0, measured.stdout


def test_a_spread_of_the_university_of_washingtons_records_open_and_save_unchanged(reference_data, signed_in):
    call_command("import", reference_data / "rda" / "uw")
    records = Record.objects.order_by("source_iri", "label")[::60]
    assert {record.kind for record in records} == {"work", "instance", "item"}
    revisions = Revision.objects.count()
    for record in records:
        Form.editing(signed_in, record).save()
    assert Revision.objects.count() == revisions


@pytest.mark.parametrize("name", ["exRSCFullTextVolume1.ttl", "exRSCFullTextVolume1Unc.ttl"])
def test_the_registrys_example_has_its_author_title_carrier_and_publisher(reference_data, signed_in, name):
    call_command("import", reference_data / "rda" / "registry-examples" / name)
    assert facts(signed_in, Record.objects.get(kind="instance")) >= {
        ("Author", "Taylor, Arlene G."),
        ("Title", "The organization of information"),
        ("Carrier type", "Volume"),
        ("Publisher", "Libraries Unlimited, a member of the Greenwood Publishing Group"),
    }


def test_an_expression_with_no_title_goes_by_its_access_point_and_listed_values_by_name(signed_in, tmp_path):
    (path := tmp_path / "atlas.ttl").write_text(
        """@prefix e: <http://rdaregistry.info/Elements/e/> .
        @prefix colours: <http://rdaregistry.info/termList/RDAColourContent/> .
        <http://example.org/atlas> e:P20313 "Pocket atlas. Welsh" ; e:P20224 colours:1003, colours:1999 ."""
    )
    call_command("import", path)
    record = Record.objects.get()
    assert record.label == "Pocket atlas. Welsh"
    assert facts(signed_in, record) >= {("Colour", "Polychrome"), ("Colour", "RDA ColourContent 1999")}


def test_an_instance_shows_the_author_of_the_work_that_is_expressed(signed_in, tmp_path):
    (path := tmp_path / "atlas.ttl").write_text(
        """@prefix : <http://example.org/> .
        :printed <http://rdaregistry.info/Elements/m/P30139> :welsh .
        :welsh <http://rdaregistry.info/Elements/e/P20231> :atlas .
        :atlas <http://rdaregistry.info/Elements/w/P10061> "Quill, Ada" ."""
    )
    call_command("import", path)
    assert ("Author", "Quill, Ada") in facts(signed_in, Record.objects.get(kind="instance"))
