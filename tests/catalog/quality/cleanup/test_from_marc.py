"""From a MARC record, through the queue and the editor, and back to MARC."""

import pytest

from catalog.exchange.importer import ImportRun, store_units
from catalog.exchange.readers import InputFile, read_units
from catalog.models import LegacyText, Record, Revision
from tests.catalog.forms import Form, dom, fill
from vocab.builtin import builtin

from .legacy_records import accept, entry_url

NOTE = "Photographer, Richard Beymer ; director, Ada Quill."
FILM = rf"""=LDR  00000ngm a2200000 a 4500
=001  1
=008  900101s1974\\\\cau118\\\\\\\\\\\\mleng\d
=245  04$aThe tide$h[motion picture].
=508  \\$a{NOTE}
=650  \0$aTides$zMaine$xHistory$y20th century$vDrama.
=700  1\$aQuill, Ada,$d1930-
=949  \\$aReel 1$lVault
"""


def imported(data, team):
    store_units(list(read_units([InputFile("records", data)], builtin())), ImportRun(team, "A test"))
    return list(Record.objects.filter(kind="instance"))


@pytest.fixture
def instance(team):
    return imported(FILM.encode(), team)[0]


def fields(client, instance, *tags):
    lines = client.get(f"{instance.get_absolute_url()}.mrk").content.decode().splitlines()
    return [line[1:] for line in lines if line[1:4] in tags]


def test_accepted_credits_go_out_as_700s(signed_in, instance):
    accept(signed_in, entry_url(NOTE), {"credit-1-agent": "heading Quill, Ada, 1930-"})
    beymer, quill = sorted(fields(signed_in, instance, "100", "508", "700"), key=lambda line: "Quill" in line)
    assert beymer.startswith("700")
    assert "$aRichard Beymer,$ephotographer" in beymer
    assert quill.startswith(r"700  1\$aQuill, Ada,$d1930-$edirector")


@pytest.mark.parametrize(("entry", "tag"), [("100", "100"), ("700", "700"), ("949", "700")])
def test_a_credit_never_changes_the_main_entry(signed_in, team, entry, tag):
    note = "Written by Ada Quill."
    [instance] = imported(FILM.replace(NOTE, note).replace("=700", f"={entry}").encode(), team)
    accept(
        signed_in, entry_url(note), {} if entry == "949" else {"credit-0-agent": "heading Quill, Ada, 1930-"}
    )
    assert [line[:3] for line in fields(signed_in, instance, "100", "508", "700")] == [tag]


def test_dismissed_credits_still_go_out_as_a_508(signed_in, instance):
    signed_in.post(entry_url(NOTE), {"dismiss": ""})
    assert not LegacyText.objects.exists()
    assert fields(signed_in, instance, "508") == [rf"508  \\$a{NOTE}"]


def test_a_field_with_no_mapping_is_edited_as_a_line_of_marc(signed_in, instance):
    form = Form.editing(signed_in, instance)
    form.save()
    assert not Revision.objects.filter(number=2).exists()
    [box] = form.showing("949 ## $a Reel 1 $l Vault")
    assert not box.xpath("ancestor::details")
    fill(box, "Reel 2")
    assert "Write a tag, two indicators and subfields" in form.refusal()
    fill(box, "949 ## $a Reel 2")
    form.save()
    assert fields(signed_in, instance, "949") == [r"949  \\$aReel 2"]


def test_the_page_names_codes_and_folds_kept_marc_away(client, instance):
    page = dom(client.get(instance.get_absolute_url()))
    assert page.xpath("string(//dt[.='Mode of issuance']/../dd)") == "Single unit"
    [line] = page.find_class("marc-line")
    assert (line.text_content(), len(line.xpath("ancestor::details"))) == ("949 ## $a Reel 1 $l Vault", 1)


@pytest.mark.parametrize("name", ["traject/hebrew880s.marc", "traject/nature.marc"])
def test_real_records_save_unchanged_with_no_new_revision(signed_in, team, reference_data, name):
    instances = imported((reference_data / "marc" / name).read_bytes(), team)[:3]
    for each in instances:
        Form.editing(signed_in, each).save()
    assert instances
    assert not Revision.objects.filter(number=2).exists()
