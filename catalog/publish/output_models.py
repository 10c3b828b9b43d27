"""The data models in which records are published and exported. To add one, add it to `MODELS`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Protocol

from django.conf import settings

from catalog.crosswalks.bibframe import to_bibframe
from catalog.crosswalks.marc.formats import FORMATS, MarcFormat
from catalog.description import Description
from catalog.description.rdf.syntaxes import SYNTAXES, Syntax
from catalog.models import Record, Revision
from vocab.namespaces import BF, BIB
from vocab.terms import Vocabulary

from . import graphs


class UnknownOutputError(ValueError):
    """There is no such model, or the model has no such format."""


OutputFormat = Syntax | MarcFormat


class RecordGraphBuilder(Protocol):
    """A function that returns one record's published graph."""

    def __call__(
        self, record: Record, vocabulary: Vocabulary, context: graphs.RecordContext | None = None
    ) -> Description: ...


@dataclass(frozen=True, slots=True, eq=False)
class OutputModel:
    """A data model, such as BIBFRAME or MARC 21, with the formats in which it can be serialised."""

    name: str
    label: str
    formats: Mapping[str, OutputFormat]
    """Its formats by file suffix, the default first."""

    @property
    def query(self) -> str:
        """The query string that makes a record's URL answer in this model."""
        return ""

    def format(self, suffix: str | None = None) -> OutputFormat:
        """Return the format with this suffix, or the default one."""
        if suffix and suffix not in self.formats:
            raise UnknownOutputError(
                f"{self.label} has no format “{suffix}”. Choose from: {', '.join(self.formats)}."
            )
        return self.formats[suffix or next(iter(self.formats))]


@dataclass(frozen=True, slots=True, eq=False)
class RdfModel(OutputModel):
    """An RDF output model, with the functions that build its graphs."""

    profile: str
    """Its IRI in ``Accept-Profile``."""
    convert: Callable[[Description, Vocabulary], None] | None
    """Rewrites a file's whole bibliotek-o graph in place. Other processes call it, without Django."""
    published: RecordGraphBuilder
    """Builds the graph that a record's URL serves."""
    revised: Callable[[Revision, Vocabulary], Description]
    """Builds the graph that a revision's URL serves."""
    exported: Callable[[list[Record], Vocabulary], Iterable[Description]]
    """Builds the graphs of a batch of records, in a fixed number of queries."""

    @property
    def query(self) -> str:
        return "" if self is get_default_model() else f"?model={self.name}"


BIBLIOTEK_O = RdfModel(
    name="bibliotek-o",
    label="bibliotek-o",
    profile=str(BIB),
    formats=SYNTAXES,
    convert=None,
    published=graphs.build_record_graph,
    revised=graphs.build_revision_graph,
    exported=graphs.build_export_graphs,
)
BIBFRAME = RdfModel(
    name="bibframe",
    label="BIBFRAME",
    profile=str(BF),
    formats=SYNTAXES,
    convert=to_bibframe,
    published=graphs.build_bibframe_record_graph,
    revised=graphs.build_bibframe_revision_graph,
    exported=graphs.build_bibframe_export_graphs,
)
MARC = OutputModel(name="marc", label="MARC 21", formats=FORMATS)

MODELS = {model.name: model for model in (BIBLIOTEK_O, BIBFRAME, MARC)}
RDF_MODELS = {name: model for name, model in MODELS.items() if isinstance(model, RdfModel)}
"""The models that a record's URL offers by ``?model=``."""


def get_default_model() -> RdfModel:
    return RDF_MODELS[settings.DEFAULT_MODEL]
