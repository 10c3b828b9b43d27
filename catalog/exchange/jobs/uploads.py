"""Storage of uploaded files in the database, in chunks."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import NamedTemporaryFile

from django.core.files import File
from django.db import transaction

from accounts.models import Team, User
from catalog.models.imports import Import, Upload

from .report import build_import_name, make_storable

CHUNK_BYTES = 1024 * 1024


@transaction.atomic
def create_import(files: Sequence["File[bytes]"], *, team: Team, by: User) -> Import:
    """Create an import, not yet started, that holds these files."""
    names = [make_storable(file.name or "") for file in files]
    job = Import.objects.create(name=build_import_name(names), team=team, user=by)
    for name, file in zip(names, files, strict=True):
        upload = job.uploads.create(name=name, size=file.size)
        while data := file.read(CHUNK_BYTES):
            upload.chunks.create(data=data)
    return job


def read_chunks(upload: Upload) -> Iterator[bytes]:
    for pk in upload.chunks.values_list("pk", flat=True):
        yield bytes(upload.chunks.get(pk=pk).data)


@contextmanager
def as_temporary_file(upload: Upload) -> Iterator[Path]:
    """Copy an upload to a temporary file, and yield its path."""
    with NamedTemporaryFile(prefix="pressmark-upload-") as copy:
        copy.writelines(read_chunks(upload))
        copy.flush()
        yield Path(copy.name)
