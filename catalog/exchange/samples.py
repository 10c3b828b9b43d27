"""The sample records that ship with Pressmark."""

from importlib.resources import files

from catalog.description.rdf.reader import read_rdf
from catalog.description.splitter import FoundRecord, split_records
from vocab.terms import Vocabulary

from .import_units import FilePosition, RecordGroup


def read_sample_groups(vocabulary: Vocabulary) -> list[RecordGroup]:
    """Parse the sample files into groups, ready to import."""
    # The files name each other's records, so they are read as one.
    paths = sorted((files("catalog") / "samples").iterdir(), key=lambda path: path.name)
    graph = read_rdf(b"\n".join(path.read_bytes() for path in paths if path.name.endswith(".ttl")))
    return [
        RecordGroup(FilePosition("samples"), records) for records in split_records(graph.subjects, vocabulary)
    ]


def read_sample_records(vocabulary: Vocabulary) -> list[FoundRecord]:
    return [found for group in read_sample_groups(vocabulary) for found in group.records]
