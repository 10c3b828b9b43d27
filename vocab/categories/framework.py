"""The attributes by which the RDA/ONIX Framework distinguishes categories, and their values."""

from dataclasses import dataclass, field
from functools import cache

from vocab.builtin import builtin, read_rows
from vocab.namespaces import ROF


@dataclass(frozen=True, slots=True)
class Attribute:
    """An attribute of content or carriers, such as sensory mode or storage medium."""

    name: str
    """Its column in the tables of categories."""
    iri: str
    question: str
    """The question that a form asks for it, in plain words."""
    tables: tuple[str, ...] = ()
    """The tables that list its built-in values."""

    @property
    def label(self) -> str:
        return builtin().label(self.iri)


CHARACTER = Attribute("character", ROF.P10012, "What kind of content is it?", ("rofch", "rofchrda"))
SENSE = Attribute("sensory_mode", ROF.P10013, "How is it taken in?", ("rofsm",))
DIMENSIONS = Attribute("image_dimensionality", ROF.P10024, "Is the picture flat?", ("rofid",))
MOVEMENT = Attribute("image_movement", ROF.P10025, "Does the picture move?", ("rofim",))

FORM = Attribute("form_or_genre", ROF.P10014, "Is it of a special kind?", ("roffgrda",))
CAPTURE = Attribute("capture_method", ROF.P10017, "How was it recorded?")
PURPOSE = Attribute("purpose", ROF.P10019, "What is it for?")
SUBJECT = Attribute("subject", ROF.P10018, "What is it about?")

TOOL = Attribute("intermediation_tool", ROF.P10005, "What equipment does it need?", ("rofit", "rofitrda"))
STORAGE = Attribute("storage_medium", ROF.P10008, "What is the content stored on?", ("rofsf", "rofsfrda"))
HOUSING = Attribute("housing", ROF.P10009, "How is that held?", ("rofhf",))


@dataclass(frozen=True, slots=True)
class AttributeValue:
    """A value of an attribute: the Framework's, or a local one."""

    attribute: Attribute
    iri: str
    label: str
    broader: "AttributeValue | None" = None
    """The value that this one refines."""
    plain: str = field(default="", compare=False)
    """The answer to the attribute's question, in plain words."""
    conveys: tuple[str, ...] = field(default=(), compare=False)
    """Of a primary tool: the senses that it serves, and "moving" if it can show movement."""

    @property
    def lineage(self) -> tuple["AttributeValue", ...]:
        """This value, then each broader value that it refines."""
        return (self, *self.broader.lineage) if self.broader else (self,)

    @property
    def primary(self) -> "AttributeValue":
        """The broadest value that this one refines, or else itself."""
        return self.lineage[-1]

    @property
    def applies(self) -> bool:
        return self.primary.label != "Not applicable"

    def __str__(self) -> str:
        return " › ".join(each.label for each in reversed(self.lineage))


@cache
def standard_values(attribute: Attribute) -> dict[str, AttributeValue]:
    """Return an attribute's built-in values by IRI, in the Framework's order."""
    values: dict[str, AttributeValue] = {}
    for row in (row for table in attribute.tables for row in read_rows(table)):
        values[row.iri("term")] = AttributeValue(
            attribute,
            row.iri("term"),
            row.text("label"),
            broader=values.get(row.iri("parents")),
            plain=row.text("plain"),
            conveys=row.iris("conveys"),
        )
    return values
