import csv
import gzip
import io
import zipfile
from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from procrastinate.contrib.django.models import ProcrastinateJob
from procrastinate.exceptions import JobAborted

from catalog.description import Description
from catalog.description.rdf.reader import read_rdf
from catalog.description.rdf.syntaxes import SYNTAXES
from catalog.exchange.importer import BATCH_SIZE
from catalog.exchange.jobs import file_sample, inputs, runner, tasks, uploads
from catalog.models import Import, Record
from catalog.models.imports import ImportState, UploadChunk
from tests.catalog.exchange.jobs.conftest import press, upload, work, works
from tests.catalog.records import BOOK, EX, PROLOGUE, reloaded
from tests.catalog.store.test_undo import award
from vocab.namespaces import BF, RDF

WALDEN = PROLOGUE + BOOK


def imported(client, team, text, **choices):
    job = upload(client, team, text)
    press(client, job, "start", **choices)
    work(job)
    return job


def undone(client, job):
    press(client, job, "undo")
    work(job)
    return job


def test_the_preview_tells_new_from_known_and_bad_and_stores_nothing(signed_in, team, book):
    job = upload(signed_in, team, works(2), known=WALDEN, bad="nonsense", empty="")
    response = signed_in.get(job.get_absolute_url())
    assert dict(response.context["tally"]) == {"created": 2, "matched": 4, "refused": 2}
    assert "not valid Turtle" in response.text
    assert "This is a sample" not in response.text
    assert Record.objects.count() == 4
    press(signed_in, upload(signed_in, team, "x"), "start")
    signed_in.post(reverse("exchange:discard", args=[job.pk]))
    assert UploadChunk.objects.count() == 1


def test_an_empty_form_says_what_to_do(signed_in, team):
    assert "Choose a file, or paste" in signed_in.post(reverse("exchange:imports"), {"team": team.pk}).text


def test_pasted_xml_is_read_whatever_encoding_it_declares(signed_in, team):
    xml = f"""<?xml version="1.0" encoding="ISO-8859-1"?>
    <Work xmlns="{BF}"><title><Title><mainTitle>Łódź</mainTitle></Title></title></Work>"""
    imported(signed_in, team, xml.replace("<Work", f'<r:RDF xmlns:r="{RDF}"><Work') + "</r:RDF>")
    assert Record.objects.get().label == "Łódź"


def zipped(data):
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as writing:
        writing.writestr("inside", data)
    return archive.getvalue()


@pytest.mark.parametrize(
    ("suffix", "pack"), [*((suffix, bytes) for suffix in SYNTAXES), ("nt", gzip.compress), ("rdf", zipped)]
)
def test_a_large_file_is_previewed_from_its_beginning(signed_in, team, monkeypatch, suffix, pack):
    monkeypatch.setattr(file_sample, "SAMPLE_BYTES", 6000)
    things = [node for node in read_rdf(works(60).encode()).subjects if node.id.startswith(EX)]
    job = upload(signed_in, team, big=pack(b"".join(SYNTAXES[suffix].stream(map(Description, things)))))
    response = signed_in.get(job.get_absolute_url())
    [(result, count)] = response.context["tally"]
    assert result == "created"
    assert 1 < count < 60
    assert "This is a sample" in response.text


def test_an_import_reports_each_record_and_then_drops_its_files(signed_in, team, monkeypatch):
    monkeypatch.setattr(uploads, "CHUNK_BYTES", 100)
    job = upload(signed_in, team, **{"=bad": "non\0sense", "book": WALDEN})
    press(signed_in, job, "start")
    press(signed_in, job, "start")
    assert ProcrastinateJob.objects.count() == 1
    work(job)
    assert (job.state, job.counts) == (ImportState.DONE, {"created": 4, "refused": 1})
    assert not UploadChunk.objects.exists()
    assert len(signed_in.get(job.get_absolute_url(), {"show": "refused"}).context["page"]) == 1
    rows = list(csv.reader(io.StringIO(signed_in.get(f"/imports/{job.pk}/report.csv").getvalue().decode())))
    assert (rows[1][0], rows[1][5], len(rows)) == ("Refused", "'=bad", 6)


def test_a_cancelled_import_keeps_its_batches_and_can_resume(signed_in, team):
    job = upload(signed_in, team, works(BATCH_SIZE + 1))
    press(signed_in, job, "start")
    work(job, should_abort=lambda: tasks.cancel(Import.objects.get()))
    assert (job.state, Record.objects.count(), job.lines.count()) == (
        ImportState.CANCELLED,
        BATCH_SIZE,
        BATCH_SIZE,
    )
    assert job.share_done == pytest.approx(BATCH_SIZE / (BATCH_SIZE + 1))
    press(signed_in, job, "resume")
    work(job)
    assert (job.state, job.counts) == (ImportState.DONE, {"created": BATCH_SIZE + 1})


def test_a_worker_that_was_presumed_dead_doubles_nothing(signed_in, team):
    job = upload(signed_in, team, works(BATCH_SIZE + 1))
    press(signed_in, job, "start")
    with pytest.raises(JobAborted):
        work(job, should_abort=lambda: True)
    assert list(runner.run_batches(job, inputs.from_uploads(job))) == []
    assert (job.state, job.lines.count()) == (ImportState.RUNNING, BATCH_SIZE)


def test_an_import_that_keeps_killing_its_worker_fails(signed_in, team):
    job = upload(signed_in, team, WALDEN)
    press(signed_in, job, "start")
    Import.objects.update(attempts=tasks.MAX_ATTEMPTS)
    work(job)
    assert "lack of memory" in signed_in.get(job.get_absolute_url()).text
    assert job.can_resume


def test_an_undone_import_can_be_imported_again(signed_in, team):
    job = undone(signed_in, imported(signed_in, team, WALDEN))
    assert (job.state, job.counts["removed"], Record.objects.live().count()) == (ImportState.UNDONE, 4, 0)
    assert imported(signed_in, team, WALDEN).counts == {"created": 4}


def test_edits_are_overwritten_only_by_choice_and_undoing_brings_them_back(signed_in, team, book, cataloguer):
    award(book["work"], "Ours", cataloguer)
    changed = WALDEN + ':work bf:awards "Theirs" .'
    assert imported(signed_in, team, changed).counts["held"] == 1
    job = imported(signed_in, team, changed, overwrite="on")
    assert reloaded(book["work"]).description.root.text(BF.awards) == "Theirs"
    assert undone(signed_in, job).counts["restored"] == 1
    assert reloaded(book["work"]).description.root.text(BF.awards) == "Ours"
    assert imported(signed_in, team, changed).counts["held"] == 1


def test_the_report_names_what_undoing_kept(signed_in, team, cataloguer):
    job = imported(signed_in, team, WALDEN)
    award(Record.objects.get(kind="work"), "A prize", cataloguer)
    page = signed_in.get(undone(signed_in, job).get_absolute_url(), {"show": "kept"})
    assert {line.label for line in page.context["page"]} == {"Walden", "Thoreau, Henry David"}
    assert "changed or deleted afterwards" in page.text


def test_only_the_imports_team_can_see_or_touch_it(client, team, cataloguer, outsider, reader):
    client.force_login(cataloguer)
    job = upload(client, team, WALDEN)
    client.force_login(outsider)
    assert client.get(job.get_absolute_url()).status_code == 404
    assert {press(client, job, each).status_code for each in ("start", "cancel", "resume", "undo")} == {404}
    assert client.post(reverse("exchange:imports"), {"text": WALDEN, "team": team.pk}).context["form"].errors
    client.force_login(reader)
    assert client.get(reverse("exchange:imports")).status_code == 403


def test_files_that_nobody_came_back_for_are_discarded(signed_in, team):
    old, fresh = upload(signed_in, team, WALDEN), upload(signed_in, team, WALDEN)
    Import.objects.filter(pk=old.pk).update(modified=old.modified - timedelta(days=8))
    tasks.discard_old_uploads(timestamp=0)
    assert (list(Import.objects.all()), UploadChunk.objects.count()) == ([fresh], 1)


def test_the_commands_imports_are_listed_and_can_be_undone(signed_in, tmp_path):
    (tmp_path / "walden.ttl").write_text(WALDEN)
    call_command("import", tmp_path / "walden.ttl", stderr=io.StringIO())
    assert "walden.ttl" in signed_in.get(reverse("exchange:imports")).text
    number = Import.objects.get().pk
    call_command("import", f"--undo={number}", stderr=(report := io.StringIO()))
    assert report.getvalue() == f"Import {number} is undone: 4 removed, 0 put back, 0 kept\n"
    with pytest.raises(CommandError, match="nothing to undo"):
        call_command("import", f"--undo={number}")


def test_progress_moves_through_an_archive_and_through_each_file(db, tmp_path):
    with zipfile.ZipFile(tmp_path / "records.zip", "w") as archive:
        archive.writestr("a", works(1))
        archive.writestr("b", works(2))
    units = inputs.read_inputs(inputs.from_paths([tmp_path / "records.zip"]))
    assert [unit.share for unit in units] == [0.5, 0.75, 1]
