"""100 to 111 and 700 to 720: contributions, with their agents and roles. Also 508, the credits."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import ClassVar

from catalog.crosswalks.bibframe.activities import PRIMARY_CLASSES
from catalog.crosswalks.bibframe.roles import find_relator
from catalog.crosswalks.marc import headings
from catalog.crosswalks.marc.authority_ids import AuthorityIds, use_authority_iri
from catalog.crosswalks.marc.notation import Subfield
from catalog.crosswalks.marc.punctuation import Punctuation, strip_end_mark
from catalog.crosswalks.marc.read_context import CataloguingPractice, Holder, ReadContext
from catalog.crosswalks.marc.rules import LiteralRule, Rule
from catalog.crosswalks.marc.subfield_plans import SubfieldCodes
from catalog.crosswalks.marc.subfields import CodedTerm, JoinedText, Slot
from catalog.crosswalks.marc.write_context import WriteContext
from catalog.description.graph import Literal, Node, describe
from catalog.description.labels import get_node_name
from catalog.description.ranks import sort_by_rank
from vocab.iri_variants import canonical
from vocab.namespaces import BF, BFLC, BIB, BIBDT, FOAF, RDF, RDFS, RELATORS
from vocab.terms import Vocabulary

_CODE = re.compile(r"[A-Za-z]{3}\.?")


@dataclass(frozen=True, slots=True)
class _NameSlot(Slot):
    family: str = ""
    is_run: ClassVar[bool] = True

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        node.add(BF.agent, headings.read_name(Node(), self.family, intake.current.indicators[0], subfields))
        return True

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        return headings.write_name(node.nodes(BF.agent)[0], self.family, out)


class _RelatorTermSlot(Slot):
    """The slot for relator terms ($e or $j). A term that matches no relator is flagged for clean-up."""

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        for _, text in subfields:
            node.add(BF.role, describe(BF.Role).add(RDFS.label, _build_role_label(text, intake.vocabulary)))
        return True

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        own = [role for role in node.nodes(BF.role) if role.id not in RELATORS]
        texts = [strip_end_mark(text) for role in own for text in out.texts(role)[:1]]
        has_terms = _layout_has_subfield(codes, out)
        if out.in_other_script and (texts or out.is_from_marc):
            return [(codes, text) for text in texts]
        if has_terms or not _layout_has_subfield("4", out):
            omitted = {_find_relator(role, out.vocabulary) for role in own if out.texts(role)}
            if not has_terms:
                omitted |= {RELATORS.ctb} | ({RELATORS.aut} if _is_author_implied(node, out) else set())
            relators = (iri for iri in _get_relators(node, out) if iri not in omitted)
            texts += [out.vocabulary.label(iri).lower() for iri in relators]
        return [(codes, text) for text in texts]


class _RelatorCodeSlot(Slot):
    """The slot for relator codes ($4), written only if they were imported. IRIs stay in the layout."""

    def read(self, node: Node, subfields: list[Subfield], intake: ReadContext) -> bool:
        node.add(
            BF.role, *map(Node, dict.fromkeys(filter(None, (_parse_relator(text) for _, text in subfields))))
        )
        return all(_CODE.fullmatch(text) for _, text in subfields)

    def write(self, node: Node, codes: str, out: WriteContext) -> list[Subfield]:
        relators = _get_relators(node, out)
        if out.layout:
            # A $4 in the layout is written only while the contribution still has that role.
            kept = out.layout.subfields
            kept[:] = [
                each for each in kept if each[0] != codes or _parse_relator(each[1]) in ("", *relators)
            ]
        return [
            (codes, iri.removeprefix(str(RELATORS))) for iri in relators if _layout_has_subfield(codes, out)
        ]


@lru_cache(maxsize=512)
def _build_role_label(text: str, vocabulary: Vocabulary) -> Literal:
    is_known = _find_relator(describe(BF.Role).add(RDFS.label, Literal(text)), vocabulary)
    return Literal(text) if is_known else Literal(text, datatype=BIBDT.legacySourceData)


def _find_relator(role: Node, vocabulary: Vocabulary) -> str:
    """Return a role's relator IRI, or "".

    Every relator's label is tried first, as the BIBFRAME crosswalk knows only those with an Activity class.
    """
    words = strip_end_mark(role.text(RDFS.label)).casefold() if role.is_part else ""
    return _relators_by_term(vocabulary).get(words) or find_relator(role, vocabulary)


@lru_cache(maxsize=4)
def _relators_by_term(vocabulary: Vocabulary) -> dict[str, str]:
    return {term.label.casefold(): term.iri for term in vocabulary.in_namespace(RELATORS)}


def _parse_relator(text: str) -> str:
    iri = RELATORS[text[:3].lower()] if _CODE.fullmatch(text) else canonical(text)
    return iri if iri in RELATORS and _CODE.fullmatch(iri.removeprefix(str(RELATORS))) else ""


def _layout_has_subfield(code: str, out: WriteContext) -> bool:
    return out.layout is not None and (code, "") in out.layout.subfields


def _is_author_implied(contribution: Node, out: WriteContext) -> bool:
    """Return whether "author" can be left out. Before RDA, a main entry implied that role."""
    return contribution is out.main_entry and (out.layout is not None or not out.practice.is_rda)


def _get_relators(contribution: Node, out: WriteContext) -> list[str]:
    meant = (_find_relator(role, out.vocabulary) for role in contribution.nodes(BF.role))
    return list(dict.fromkeys(filter(None, meant)))


class _ContributionRule(Rule):
    """A rule for a main or added name entry with no title."""

    @cached_property
    def _is_main(self) -> bool:
        return self.tag.startswith("1")

    def applies_to(self, indicators: str, codes: SubfieldCodes) -> bool:
        return (self._is_main or "t" not in codes) and super().applies_to(indicators, codes)

    def fits(self, value: Node, out: WriteContext) -> bool:
        agents = value.nodes(BF.agent)
        if not agents or self._is_main != (value is out.main_entry):
            return False
        return (headings.get_tag_family(agents[0]) or ("00" if self._is_main else "20")) == self.tag[1:]

    def needs_layout(self, part: Node, intake: ReadContext) -> bool:
        """Require a layout for $4, and wherever the writer would otherwise add or omit a relator term."""
        if intake.current.first("4"):
            return True
        if BF.role not in part.statements:
            return self._is_main and intake.practice.is_rda
        tacit = (RELATORS.ctb, RELATORS.aut if self._is_main and not intake.practice.is_rda else "")
        return any(
            _find_relator(role, intake.vocabulary) in filter(None, tacit) for role in part.nodes(BF.role)
        )

    def indicators(self, part: Node, subfields: list[Subfield], practice: CataloguingPractice) -> str:
        if self.tag == "720":
            return "  "
        return headings.get_first_indicator(part.nodes(BF.agent)[0], self.tag[1:], subfields) + " "

    def attach(self, value: Node, part: Node, layout: Literal | None, intake: ReadContext) -> bool:
        if self._is_main:
            part.add(RDF.type, Node(BF.PrimaryContribution))
        if BF.role not in part.statements:
            is_author = self._is_main and intake.record.leader[6:7] == "a"
            part.add(BF.role, Node(RELATORS.aut if is_author else RELATORS.ctb))
        use_authority_iri(part.nodes(BF.agent)[0], is_agent=True)
        return super().attach(value, part, layout, intake)


class _CreditsRule(LiteralRule):
    """The rule for 508. It makes a general Activity, with the text as its agent's name until clean-up."""

    def attach(self, value: Node, part: Node, layout: Literal | None, intake: ReadContext) -> bool:
        if layout or part.statements.keys() != {RDFS.label} or intake.is_paired:
            return False
        agent = describe(FOAF.Agent).add(
            FOAF.name, Literal(part.text(RDFS.label), datatype=BIBDT.legacySourceData)
        )
        intake.work.add(BIB.hasActivity, describe(BIB.Activity).add(BIB.hasAgent, agent))
        return True


def prepare(out: WriteContext) -> None:
    """Before writing, give each agent a contribution of its own, in rank order, and choose the main entry."""
    statements = out.statements[BF.contribution]
    by_value = {each.value: each for each in statements}
    statements.clear()
    for value in sort_by_rank(list(by_value)):
        agents = value.nodes(BF.agent) if isinstance(value, Node) else []
        if isinstance(value, Node) and len(agents) > 1:
            parts = (Node("", value.statements | {BF.agent: [agent]}) for agent in agents)
            statements += [replace(by_value[value], value=part) for part in parts]
        else:
            statements.append(by_value[value])
    out.main_entry = next(filter(_can_be_main_entry, out.nodes(BF.contribution)), None)
    out.practice = replace(out.practice, has_main_entry=out.main_entry is not None)


def _can_be_main_entry(contribution: Node) -> bool:
    is_primary = not PRIMARY_CLASSES.isdisjoint(contribution.types)
    return is_primary and any(map(get_node_name, contribution.nodes(BF.agent)))


def _name_entry(example: str) -> Rule:
    family = example[1:3] if example[1:3] in headings.NAME_CODES else ""
    role = headings.ROLE_CODES.get(family, "e")
    slots: dict[str, Slot] = {
        headings.NAME_CODES.get(family, "a"): _NameSlot(family=family),
        role: _RelatorTermSlot(),
        "4": _RelatorCodeSlot(),
        "01": AuthorityIds(BF.agent),
        "5": CodedTerm(BFLC.applicableInstitution),
    }
    punctuation = Punctuation({role: ","}, end=".")
    return _ContributionRule(
        example, Holder.WORK, BF.contribution, slots, general=BF.Contribution, punctuation=punctuation
    )


RULES = (
    _name_entry("100 1# $a Eliot, T. S. $q (Thomas Stearns), $d 1888-1965, $e author."),
    _name_entry("110 1# $a Maine. $b Bureau of Parks, $e issuing body."),
    _name_entry("111 2# $a Symposium on Tides $n (3rd : $d 1987 : $c Halifax, N.S.), $j author."),
    _name_entry(
        "700 0# $a Hildegard, $c Saint, $d 1098-1179, $e composer. $4 cmp $0 http://id.loc.gov/authorities/names/n80118409"
    ),
    _name_entry("710 2# $a Harbor Quartet. $4 prf"),
    _name_entry("711 2# $a Festival of Maps $d (2007 : $c Chicago, Ill.)"),
    _name_entry("720 ## $a Ada Quill, $e editor."),
    _CreditsRule("508 ## $a Photographer, Richard Beymer.", Holder.WORK, BF.credits, {"a": JoinedText()}),
)
