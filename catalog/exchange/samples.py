"""The sample records that ship with Pressmark."""

from importlib.resources import files

from catalog.description.rdf.reader import read
from catalog.description.splitter import Found, split
from vocab.terms import Vocabulary

from .units import Group, Position


def sample_groups(vocabulary: Vocabulary) -> list[Group]:
    """Parse the sample files into groups, ready to import."""
    # The files name each other's records, so they are read as one.
    paths = sorted((files("catalog") / "samples").iterdir(), key=lambda path: path.name)
    graph = read(b"\n".join(path.read_bytes() for path in paths if path.name.endswith(".ttl")))
    return [Group(Position("samples"), records) for records in split(graph.subjects, vocabulary)]


def sample_records(vocabulary: Vocabulary) -> list[Found]:
    return [found for group in sample_groups(vocabulary) for found in group.records]
