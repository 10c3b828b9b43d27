"""Name and uniform title headings, shared by main, added, subject and series entries.

A heading's `family` is the last two digits of its tag: X00, X10, X11 or X30.
"""

import re
from dataclasses import dataclass
from typing import ClassVar

from catalog.description.graph import Node, describe
from vocab.namespaces import BF, BFLC, MADS, RDF, RDFS, RELATORS, SCHEMA

from . import joined_text
from .notation import Subfield
from .punctuation import add_end_mark, ends_in_abbreviation, strip_end_mark
from .read_context import ReadContext
from .subfields import Slot
from .write_context import WriteContext

PERSON, BODY, MEETING, TITLE = "00", "10", "11", "30"
NAME_CODES = {PERSON: "abcdgjq", BODY: "abcdgn", MEETING: "acdegnq"}
TITLE_CODES = "adfghklmnoprst"
ROLE_CODES = {PERSON: "e", BODY: "e", MEETING: "j", TITLE: "e"}

_FAMILIES = {
    **dict.fromkeys((BF.Person, BF.Family, MADS.PersonalName, MADS.FamilyName), PERSON),
    **dict.fromkeys((BF.Meeting, MADS.ConferenceName), MEETING),
    **dict.fromkeys((BF.Organization, BF.Jurisdiction, MADS.CorporateName), BODY),
}
_CLASSES = {PERSON: BF.Person, BODY: BF.Organization, MEETING: BF.Meeting}
_CLASSES_BY_INDICATOR = {(PERSON, "3"): BF.Family, (BODY, "1"): BF.Jurisdiction}
_WORK_CLASSES = frozenset({BF.Hub, BF.Work, BF.Instance, BF.Series})
_SENTENCE_BREAK = re.compile(r"(?<=\.) (?![^(]*\))")

_split_person = joined_text.build_splitter(
    r"(?P<a>[^,(]+?(?:, [^,(\d]+?)?,?)(?P<q> \([^\d()]+\),?)?(?P<c>(?<=,) [^\d]+?)??"
    r"(?P<d> (?:(?:b\.|d\.|ca\.|fl\.|active|approximately|born|died) )*-?\d.*)?"
)
_split_meeting = joined_text.build_splitter(
    r"(?P<a>.+?)(?= \()(?P<n> \(\d+\w\w :)?(?P<d> \(?\d{4}[\d-]*(?: :|\)))(?P<c> .+\))?"
)
_split_title = joined_text.build_splitter(
    r"(?P<a>.+?)(?P<n>(?<=,) (?:no\.|op\.|BWV|K\.|D\.) [^,]+(?:, op\. [^,]+)?,?)?"
    r"(?P<r>(?<=,) [A-G][♭♯]? m(?:aj|in)or\.?)?(?P<k>(?<=\.) Selections\.?)?"
    r"(?P<l>(?<=\.) (?:English|French|German|Spanish|Italian|Russian|Latin|Arabic|Hebrew|Chinese)\.?)?"
    r"(?P<f>(?<=\.) \d{4})?"
)


def _split_body(text: str) -> list[Subfield]:
    if ". " not in text:
        return joined_text.as_subfield_a(text)
    units: list[str] = []
    for piece in _SENTENCE_BREAK.split(text):
        if units and ends_in_abbreviation(units[-1]):
            units[-1] += f" {piece}"
        else:
            units.append(piece)
    return [("b" if place else "a", unit) for place, unit in enumerate(units)]


def _split_title_after_name(text: str) -> list[Subfield]:
    (_, first), *others = _split_title(text)
    return [("t", first), *others]


_SPLITTERS: dict[str, joined_text.Splitter] = {
    PERSON: _split_person,
    BODY: _split_body,
    MEETING: _split_meeting,
}


def get_subfield_codes(family: str) -> str:
    """Return the subfield codes of a name with its title, or of a title alone."""
    codes = NAME_CODES.get(family, "") + TITLE_CODES
    return "".join(dict.fromkeys(code for code in codes if code != ROLE_CODES[family]))


def is_work(node: Node) -> bool:
    return BF.title in node.statements or not _WORK_CLASSES.isdisjoint(node.types)


def find_creator(work: Node) -> Node | None:
    """Return the agent of a work's primary contribution or, for a Hub with none, of any contribution."""
    contributions = work.nodes(BF.contribution)
    primary = [each for each in contributions if BF.PrimaryContribution in each.types]
    chosen = primary or (contributions if BF.Hub in work.types else [])
    return next((agent for each in chosen for agent in each.nodes(BF.agent) if agent.statements), None)


def get_tag_family(node: Node) -> str:
    """Return the last two digits of the heading's tag, or "" if its kind is unknown."""
    if is_work(node):
        creator = find_creator(node)
        return (get_tag_family(creator) or PERSON) if creator and not is_work(creator) else TITLE
    if family := next(filter(None, map(_FAMILIES.get, node.types)), ""):
        return family
    return family if (family := node.text(BFLC.marcKey)[1:3]) in NAME_CODES else ""


def get_first_indicator(node: Node, family: str, subfields: list[Subfield]) -> str:
    """Return the first indicator of a heading, which for a name is the type of entry element."""
    types = (find_creator(node) or node).types if BF.contribution in node.statements else node.types
    if family == PERSON:
        name = dict(reversed(subfields)).get("a", "")
        return "3" if BF.Family in types else "1" if "," in name.rstrip(",") else "0"
    return "1" if BF.Jurisdiction in types else "0" if family == TITLE else "2"


def read_name(node: Node, family: str, indicator: str, subfields: list[Subfield]) -> Node:
    """Make this node an agent with the name in these subfields, and return it."""
    node.add(RDF.type, Node(BF.Agent))
    if rdf_class := _CLASSES_BY_INDICATOR.get((family, indicator)) or _CLASSES.get(family):
        node.add(RDF.type, Node(rdf_class))
    joined_text.read(node, RDFS.label, subfields, _SPLITTERS.get(family, joined_text.as_subfield_a))
    return node


def read_heading(node: Node, family: str, indicator: str, subfields: list[Subfield]) -> bool:
    """Make this node an agent or, if there is a title, a Hub. Return False if a name lacks its $a."""
    codes = [code for code, _ in subfields]
    start = 0 if family == TITLE else codes.index("t") if "t" in codes else len(codes)
    name, title = subfields[:start], subfields[start:]
    if family != TITLE and "a" not in codes[:start]:
        return False
    if not title:
        read_name(node, family, indicator, name)
        return True
    node.add(RDF.type, Node(BF.Hub))
    if name:
        name[-1] = name[-1][0], strip_end_mark(name[-1][1])
        node.add(BF.contribution, build_primary_contribution(read_name(Node(), family, indicator, name)))
    node.add(BF.title, heading := describe(BF.Title))
    joined_text.read(heading, BF.mainTitle, title, _split_title_after_name if name else _split_title)
    return True


def build_primary_contribution(agent: Node) -> Node:
    contribution = describe(BF.Contribution, BF.PrimaryContribution).add(BF.agent, agent)
    return contribution.add(BF.role, Node(RELATORS.ctb))


def write_name(agent: Node, family: str, out: WriteContext, text: str = "") -> list[Subfield]:
    """Return the subfields of an agent's name, or of `text` if that is given."""
    if not (text := text or out.text(agent)):
        return []
    born, died = (agent.text(each)[:4] for each in (SCHEMA.birthDate, SCHEMA.deathDate))
    if family == PERSON and (born or died) and not any(map(str.isdigit, text)):
        text = f"{text}, {born}-{died}"
    codes = get_subfield_codes(family) if family else "a"
    return joined_text.write(agent, text, codes, _SPLITTERS.get(family, joined_text.as_subfield_a))


def write_heading(node: Node, family: str, out: WriteContext) -> list[Subfield]:
    """Return the subfields of a name, a name and title, or a title."""
    if not is_work(node):
        return write_name(node, family, out)
    creator = find_creator(node) if family != TITLE else None
    name = write_name(creator, family, out) if creator else []
    title = next(iter(node.nodes(BF.title)), node)
    if not (text := build_full_title(title, out)):
        return name
    if name:
        name[-1] = name[-1][0], add_end_mark(name[-1][1], ".")
    split = _split_title if family == TITLE else _split_title_after_name
    keyed = joined_text.split_by_marc_key(
        node, joined_text.join_subfields([*name, ("t", text)]), get_subfield_codes(family)
    )
    return keyed or name + joined_text.write(title, text, get_subfield_codes(family), split)


def build_full_title(title: Node, out: WriteContext) -> str:
    """Return the main title, followed by any part numbers and names that it does not already contain."""
    text = out.text(title, BF.mainTitle)
    for part in out.texts(title, BF.partNumber) + out.texts(title, BF.partName):
        text = text if part in text else f"{add_end_mark(text, '.')} {part}".strip()
    return text if BF.mainTitle in title.statements else text or out.text(title)


@dataclass(frozen=True, slots=True)
class Heading(Slot):
    """The slot that maps a name and title, or a title alone, to a Hub."""

    family: str = TITLE
    is_run: ClassVar[bool] = True

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        return read_heading(node, self.family, intake.current.indicators[0], subfields)

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        return write_heading(node, self.family, out)
