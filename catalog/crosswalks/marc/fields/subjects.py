"""600 to 655: subjects and genres, with their subdivisions."""

import re
from dataclasses import dataclass, replace
from typing import ClassVar

from catalog.crosswalks.marc import headings, joined_text
from catalog.crosswalks.marc.authority_ids import AuthorityIds, use_authority_iri
from catalog.crosswalks.marc.notation import Subfield
from catalog.crosswalks.marc.punctuation import Punctuation, add_end_mark, strip_end_mark
from catalog.crosswalks.marc.read_context import CataloguingPractice, Holder, ReadContext
from catalog.crosswalks.marc.record import DataField
from catalog.crosswalks.marc.rules import Rule
from catalog.crosswalks.marc.subfield_plans import SubfieldCodes
from catalog.crosswalks.marc.subfields import CodedTerm, Slot, Text, get_code
from catalog.crosswalks.marc.terms import GENRE_SCHEMES, LOC_AUTHORITIES, LOC_VOCABULARY
from catalog.crosswalks.marc.write_context import WriteContext
from catalog.description.graph import Literal, Node, describe
from catalog.description.labels import NAME_PROPERTIES
from vocab.namespaces import BF, BFLC, MADS, RDF, RDFS, Namespace

SPLIT_TAGS = frozenset({"653"})

_SCHEMES = Namespace(LOC_VOCABULARY["subjectSchemes/"])
_THESAURI = {
    "0": LOC_AUTHORITIES.subjects,
    "1": LOC_AUTHORITIES.childrensSubjects,
    "2": _SCHEMES.mesh,
    "3": _SCHEMES.nal,
    "5": _SCHEMES.cash,
    "6": _SCHEMES.rvm,
}
_INDICATORS = {iri: indicator for indicator, iri in _THESAURI.items()} | {LOC_AUTHORITIES.names: "0"}
# The source of a heading that states none, by the start of its IRI.
_SOURCES_BY_IRI = {
    LOC_AUTHORITIES["subjects/"]: LOC_AUTHORITIES.subjects,
    LOC_AUTHORITIES["names/"]: LOC_AUTHORITIES.subjects,
    "http://id.loc.gov/rwo/agents/": LOC_AUTHORITIES.subjects,
    LOC_AUTHORITIES["childrensSubjects/"]: LOC_AUTHORITIES.childrensSubjects,
    LOC_AUTHORITIES["genreForms/"]: GENRE_SCHEMES.lcgft,
    "http://id.worldcat.org/fast/": _SCHEMES.fast,
    "http://id.nlm.nih.gov/mesh/": _SCHEMES.mesh,
    "http://vocab.getty.edu/aat/": GENRE_SCHEMES.aat,
    "http://www.wikidata.org/entity/": _SCHEMES.wikidata,
}
_SUBDIVISIONS = {"v": MADS.GenreForm, "x": MADS.Topic, "y": MADS.Temporal, "z": MADS.Geographic}
# By the last two digits of the tag: the class of a heading alone, and as the first of several components.
_TERM_CLASSES = {
    "47": (BF.Event, BF.Event),
    "48": (BF.Temporal, MADS.Temporal),
    "51": (BF.Place, MADS.Geographic),
    "50": (BF.Topic, MADS.Topic),
    "55": (BF.GenreForm, MADS.GenreForm),
}
_DASHES = re.compile(r" ?-- ?")
_split_event = joined_text.build_splitter(r"(?P<a>.+?)(?P<c> \([^()\d]+ :)?(?P<d> \(?\d[^()]*\))")


def _get_component_lists(heading: Node) -> list[list[Node]]:
    return [
        found
        for start in heading.nodes(MADS.componentList)
        if (found := list(joined_text.iter_rdf_list(start)))
    ]


def _get_main_heading(heading: Node) -> Node:
    """Return a subdivided heading's first component, or else the heading itself."""
    lists = _get_component_lists(heading) if MADS.componentList in heading.statements else []
    return lists[0][0] if lists else heading


def _get_family(heading: Node) -> str:
    head = _get_main_heading(heading)
    if family := headings.get_tag_family(head):
        return family
    fitting = (
        family
        for each in (head, heading)
        for family in _TERM_CLASSES
        if {*_TERM_CLASSES[family]} & {*each.types}
    )
    return next(fitting, "50")


def _get_label(node: Node) -> str:
    """Return a node's label or, for a Hub with none, its creator and title."""
    if label := node.text(*NAME_PROPERTIES):
        return label
    creator = headings.find_creator(node)
    title = next((each.text(BF.mainTitle) for each in node.nodes(BF.title)), "")
    return f"{add_end_mark(creator.text(*NAME_PROPERTIES), '.')} {title}" if creator else title


@dataclass(frozen=True, slots=True)
class _SubjectSlot(Slot):
    """The slot for a subject heading and its subdivisions."""

    family: str = ""
    is_run: ClassVar[bool] = True

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        first: list[Subfield] = []
        rest: list[Subfield] = []
        for subfield in subfields:
            if subfield[0] in _SUBDIVISIONS:
                rest.append(subfield)
            elif rest:
                return False
            else:
                first.append(subfield)
        if not first:
            return False
        is_complex = bool(rest) or "--" in first[0][1]
        head = Node() if is_complex else node
        if classes := _TERM_CLASSES.get(self.family):
            head.add(RDF.type, Node(classes[is_complex]))
            joined_text.read(
                head, MADS.authoritativeLabel if is_complex else RDFS.label, first, self._splitter
            )
        elif not headings.read_heading(head, self.family, intake.current.indicators[0], first):
            return False
        if is_complex:
            components, label = [head], joined_text.join_subfields(first) if classes else _get_label(head)
            for code, text in rest:
                components.append(describe(_SUBDIVISIONS[code]).add(MADS.authoritativeLabel, Literal(text)))
                label += f"--{text}"
            node.add(RDF.type, Node(BF.Topic), Node(MADS.ComplexSubject)).add(RDFS.label, Literal(label))
            node.add(MADS.componentList, joined_text.build_rdf_list(components))
        return True

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        lists = _get_component_lists(node)
        if not lists and headings.is_work(node):
            return headings.write_heading(node, self.family, out)
        label = out.text(node)
        if lists and not (label or out.in_other_script):
            label = "--".join(map(_get_label, lists[0]))
        if not label:
            return []
        for head, *others in lists:
            if strip_end_mark("--".join(map(_get_label, [head, *others]))) == strip_end_mark(label):
                return [
                    *self._write_main_heading(head, _get_label(head), codes, out),
                    *((_get_subdivision_code(each), _get_label(each)) for each in others),
                ]
        # The label was edited. A subdivision keeps its former code, or takes that of the one it replaced.
        first, *rest = _DASHES.split(label)
        head, *others = lists[0] if lists else [node]
        keyed = [
            (piece[0], strip_end_mark(piece[1:])) for piece in node.text(BFLC.marcKey).split("$")[2:] if piece
        ]
        before = [(_get_subdivision_code(each), _get_label(each)) for each in others] or [
            s for s in keyed if s[0] in _SUBDIVISIONS
        ]
        kinds = {text: code for code, text in before}
        if len(before) == len(rest):
            kinds = {text: code for (code, _), text in zip(before, rest, strict=True)} | kinds
        return [
            *self._write_main_heading(head, first, codes, out),
            *((kinds.get(text, "x"), text) for text in rest if text),
        ]

    def _write_main_heading(self, head: Node, text: str, codes: str, out: WriteContext) -> list[Subfield]:
        if self.family in _TERM_CLASSES:
            return joined_text.write(head, text, codes, self._splitter)
        if headings.is_work(head) and text == _get_label(head):
            return headings.write_heading(head, self.family, out)
        return headings.write_name(head, self.family, out, text)

    @property
    def _splitter(self) -> joined_text.Splitter:
        return _split_event if self.family == "47" else joined_text.as_subfield_a


def _get_subdivision_code(component: Node) -> str:
    return next((code for code, rdf_class in _SUBDIVISIONS.items() if rdf_class in component.types), "x")


def _find_source(heading: Node) -> Node | None:
    if sources := heading.nodes(BF.source) or heading.nodes(MADS.isMemberOfMADSScheme):
        return sources[0]
    return next((Node(iri) for start, iri in _SOURCES_BY_IRI.items() if heading.id.startswith(start)), None)


def _get_source_code(source: Node) -> str:
    if source.id == LOC_AUTHORITIES.genreForms:
        return "lcgft"
    return get_code(source, _SCHEMES) or get_code(source, GENRE_SCHEMES)


class _ThesaurusSlot(CodedTerm):
    """The slot for $2, written if the layout has one or the second indicator cannot name the thesaurus."""

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        source = _find_source(node)
        has_place = out.layout and (codes, "") in out.layout.subfields
        code = _get_source_code(source) if source and (has_place or source.id not in _INDICATORS) else ""
        return [(codes, code)] if code else []


class _SubjectRule(Rule):
    def fits(self, value: Node, out: WriteContext) -> bool:
        return self.predicate == BF.genreForm or _get_family(value) == self.tag[1:]

    def new_part(self, source: DataField, intake: ReadContext) -> Node:
        thesaurus = _THESAURI.get(source.indicators[1])
        return Node("", {BF.source: [Node(thesaurus)]} if thesaurus else {})

    def punctuation_of(self, subfields: list[Subfield]) -> Punctuation | None:
        """Omit the final full stop from FAST headings, which have none."""
        is_fast = any(code == "2" and text.startswith("fast") for code, text in subfields)
        return replace(self.punctuation, end="") if self.punctuation and is_fast else self.punctuation

    def needs_layout(self, part: Node, intake: ReadContext) -> bool:
        has_code = bool(intake.current.first("2"))
        return has_code and not _INDICATORS.keys().isdisjoint(part.iris(BF.source))

    def indicators(self, part: Node, subfields: list[Subfield], practice: CataloguingPractice) -> str:
        family = self.tag[1:]
        first = (
            " "
            if family in _TERM_CLASSES
            else headings.get_first_indicator(_get_main_heading(part), family, subfields)
        )
        if "2" in dict(subfields):
            return first + "7"
        source = _find_source(part)
        return first + _INDICATORS.get(source.id if source else "", "4")

    def attach(self, value: Node, part: Node, layout: Literal | None, intake: ReadContext) -> bool:
        # Statements about a shared IRI must be true in every record, so only a plain heading takes one.
        is_identified = MADS.isIdentifiedByAuthority in part.statements
        if (
            is_identified
            and not layout
            and MADS.componentList not in part.statements
            and BF.title not in part.statements
        ):
            use_authority_iri(part, is_agent=self.tag[1:] in headings.NAME_CODES)
        return super().attach(value, part, layout, intake)


class _GenreRule(_SubjectRule):
    """A rule for 655, which maps to bf:genreForm or, if it has subdivisions, to bf:subject."""

    def applies_to(self, indicators: str, codes: SubfieldCodes) -> bool:
        is_subdivided = any(code in _SUBDIVISIONS for code in codes)
        return is_subdivided == (self.predicate == BF.subject) and super().applies_to(indicators, codes)


def _subject_rule(example: str, rule: type[_SubjectRule] = _SubjectRule, predicate: str = BF.subject) -> Rule:
    family = example[1:3]
    codes = "abcdg" if family in _TERM_CLASSES else headings.get_subfield_codes(family)
    slots: dict[str, Slot] = {
        codes + "".join(_SUBDIVISIONS): _SubjectSlot(family=family),
        "2": _ThesaurusSlot(BF.source, terms=GENRE_SCHEMES if family == "55" else _SCHEMES),
        "01": AuthorityIds(),
    }
    punctuation = Punctuation({headings.ROLE_CODES.get(family, "e"): ","}, end=".")
    filing = 0 if family == headings.TITLE else None
    return rule(example, Holder.WORK, predicate, slots, punctuation=punctuation, filing=filing)


RULES = (
    _subject_rule("600 10 $a Thoreau, Henry David, $d 1817-1862. $t Walden $x Criticism, Textual."),
    _subject_rule("610 10 $a United States. $b Coast Guard $v Biography."),
    _subject_rule("611 20 $a Festival of Maps $d (2007 : $c Chicago, Ill.)"),
    _subject_rule("630 00 $a Bible. $p Psalms $v Commentaries."),
    _subject_rule("647 #7 $a Great Gale $d (1869) $2 fast"),
    _subject_rule("648 #7 $a 1800-1899 $2 fast"),
    _subject_rule("650 #0 $a Tides $z Maine $x History $y 19th century $v Maps."),
    _subject_rule("651 #7 $a Maine $2 fast $0 (OCoLC)fst01204270"),
    Rule(
        "653 ## $a tide pools",
        Holder.WORK,
        BF.subject,
        {"a": Text(joiner=" ; ")},
        general=BF.Topic,
        kind=BFLC.Uncontrolled,
    ),
    _subject_rule("655 #7 $a Nautical charts. $2 lcgft", _GenreRule, BF.genreForm),
    _subject_rule("655 #7 $a Diaries $z Maine. $2 rbgenr", _GenreRule),
)
