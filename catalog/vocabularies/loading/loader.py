"""Loading a vocabulary file: parse it into a graph, extract its terms and store them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from catalog.description.files.decoder import UnreadableError
from vocab.loading.contents import Contents, get_namespace
from vocab.loading.exceptions import InvalidIriError, VocabularyError
from vocab.loading.report import LoadReport
from vocab.loading.storage import FindUsedTerms, store_contents

from .sources import Document


@dataclass(frozen=True, slots=True)
class LoadOutcome:
    """The result of loading one source: a report, or else the reason that it was refused."""

    source: str
    report: LoadReport | None = None
    refusal: str = ""


def try_load(
    source: str, get_document: Callable[[], Document], find_used: FindUsedTerms, *, alone: bool = False
) -> LoadOutcome:
    """Get a document and load it. An unreadable one gives a refusal instead of an exception."""
    try:
        return LoadOutcome(source, load_document(get_document(), find_used, alone=alone))
    except UnreadableError as error:
        return LoadOutcome(source, refusal=str(error))


def load_document(document: Document, find_used: FindUsedTerms, *, alone: bool = False) -> LoadReport:
    """Store the document's terms. With `alone`, it replaces every file loaded for its namespace."""
    return store_contents(document.name, read_contents(document), find_used, alone=alone)


def read_contents(document: Document) -> Contents:
    """Return the vocabulary in a document, or raise `UnreadableError`."""
    # These import rdflib, which is slow to load, and every process imports this module through the URLs.
    from vocab.loading.extraction import extract_contents  # noqa: PLC0415

    from .formats import parse_document  # noqa: PLC0415

    graph, notes = parse_document(document)
    try:
        contents = extract_contents(graph)
    except InvalidIriError as error:
        raise UnreadableError(f"{_line_prefix(error.iri, document)}{error}") from None
    except VocabularyError as error:
        raise UnreadableError(str(error)) from None
    return replace(contents, notes=(*notes, *contents.notes))


def _line_prefix(iri: str, document: Document) -> str:
    """Return "line 4: " for the first line that has the IRI or its local name, or else nothing."""
    for spelling in (iri, iri.removeprefix(get_namespace(iri))):
        before, found, _ = document.data.partition(spelling.encode())
        if found:
            return f"line {len((before + found).splitlines())}: "
    return ""
