"""Converting agents, places, subjects, languages and others that differ only in the terms used."""

from catalog.description.graph import Literal, Node
from catalog.description.kinds import Kind
from vocab.correspondences import MatchType, correspondences
from vocab.namespaces import (
    BF,
    BIB,
    COUNTRIES,
    DCTERMS,
    FOAF,
    LANGUAGES,
    PROV,
    RDF,
    RDFS,
    RELATORS,
    SKOS,
    Namespace,
)

from . import relations, roles
from .graph_edits import (
    GraphIndex,
    TwoWay,
    add_missing,
    find_bibframe_kind,
    move_values,
    pop_literals,
    pop_values,
    relink,
    remove_values,
    retype,
)

_SAME = {each.bibframe: each.bibliotek_o for each in correspondences() if each.match is MatchType.SAME}
_CLASSES = TwoWay(
    {
        theirs: _SAME[theirs]
        for theirs in (
            BF.Agent,
            BF.Person,
            BF.Organization,
            BF.Meeting,
            BF.Event,
            BF.Place,
            BF.Topic,
            BF.Language,
        )
    }
)
_PROPERTIES = TwoWay(
    {
        theirs: ours
        for theirs, ours in _SAME.items()
        if theirs.removeprefix(str(BF))[0].islower() and theirs not in relations.DIRECT_PROPERTIES
    }
)
_AGENT_CLASSES = (BF.Agent, BF.Person, BF.Organization, BF.Meeting, BF.Family, BF.Jurisdiction)
_CODE_LISTS = {BF.Language: LANGUAGES, BF.Place: COUNTRIES, BF.Role: RELATORS}
_MARC_STATUSES = Namespace("http://id.loc.gov/vocabulary/mstatus/")
_STATUSES = TwoWay({_MARC_STATUSES.cancinv: BIB.invalid, _MARC_STATUSES.current: BIB.current})
_STATUS_LABELS = {BIB.invalid: "canceled or invalid", BIB.current: "current"}


def read(graph: GraphIndex) -> None:
    """Replace BIBFRAME's classes and properties with their bibliotek-o equivalents."""
    _strip_listed_terms(graph)
    _read_coverage(graph)
    linked = [agent for holder in graph.having(BF.agent) for agent in _agents(holder) if agent.is_blank]
    for agent in dict.fromkeys(graph.typed(*_AGENT_CLASSES) + linked):
        if RDFS.label in agent.statements and not agent.values(FOAF.name):
            agent.add(FOAF.name, *pop_literals(agent, RDFS.label))
    for language in graph.typed(BF.Language):
        _label_by_match(language, graph)
    _replace_terms(graph, _CLASSES.by_bibframe, _PROPERTIES.by_bibframe)
    for holder in graph.having(BF.status):
        _read_status(holder)
    for holder in graph.having(BF.shelfMark):
        marks = [mark for mark in holder.nodes(BF.shelfMark) if _is_shelf_mark(mark, graph)]
        remove_values(holder, BF.shelfMark, marks)
        add_missing(holder, BF.identifiedBy, marks)
    for number in graph.typed(BIB.OclcIdentifier):
        retype(number, without=[BF.OclcNumber])


def write(graph: GraphIndex) -> None:
    """Replace bibliotek-o's classes and properties with their BIBFRAME equivalents."""
    _write_coverage(graph)
    classes = [each for each in graph.classes if find_bibframe_kind(graph.vocabulary, (each,)) is Kind.AGENT]
    for agent in graph.typed(*classes) + [
        a for holder in graph.having(BIB.hasAgent) for a in _agents(holder)
    ]:
        if set(agent.values(RDFS.label)) <= set(agent.values(FOAF.name)):
            add_missing(agent, RDFS.label, pop_literals(agent, FOAF.name))
    _replace_terms(graph, _CLASSES.by_bibliotek_o, _PROPERTIES.by_bibliotek_o)
    for holder in graph.having(BF.status):
        _write_status(holder, graph)
    for holder in graph.having(BF.identifiedBy):
        add_missing(
            holder,
            BF.shelfMark,
            [each for each in holder.nodes(BF.identifiedBy) if _is_shelf_mark(each, graph)],
        )
    for number in graph.typed(BIB.OclcIdentifier):
        retype(number, adding=[BF.OclcNumber])
    _describe_listed_terms(graph)


def _agents(holder: Node) -> list[Node]:
    return holder.nodes(BF.agent) + holder.nodes(BIB.hasAgent)


def _replace_terms(graph: GraphIndex, classes: dict[str, str], properties: dict[str, str]) -> None:
    for old in filter(graph.classes.__contains__, classes):
        for node in graph.typed(old):
            # A node that has both models' classes keeps both.
            if classes[old] not in node.types:
                stated = node.values(RDF.type)
                for place, each in enumerate(stated):
                    if type(each) is Node and each.id == old:
                        stated[place] = Node(classes[old])
    for old in filter(graph.predicates.__contains__, properties):
        for node in graph.having(old):
            # An Activity's dates were converted with the Activity.
            if old != BF.date or BIB.Activity not in node.types:
                move_values(node, old, properties[old])


def _strip_listed_terms(graph: GraphIndex) -> None:
    """Reduce known languages, countries and relators to bare links."""
    for rdf_class, code_list in _CODE_LISTS.items():
        for node in graph.typed(rdf_class):
            if node.id in code_list and node.id in graph.vocabulary:
                for predicate in (RDF.type, RDFS.label, BF.code):
                    pop_values(node, predicate)


def _describe_listed_terms(graph: GraphIndex) -> None:
    """Give bare links to known languages, countries and relators their class, label and code."""
    links = (DCTERMS.language, BF.language, BF.descriptionLanguage, BIB.atLocation, BF.place, BF.role)
    for node in graph.objects(*links):
        if node.statements or not (term := graph.vocabulary.get(node.id)):
            continue
        if node.id in RELATORS:
            node.statements = {
                p: list(values) for p, values in roles.build_relator(node.id, graph).statements.items()
            }
        elif node.id in LANGUAGES or node.id in COUNTRIES:
            retype(node, adding=[BF.Language if node.id in LANGUAGES else BF.Place])
            node.add(RDFS.label, Literal(term.label, "en")).add(BF.code, Literal(term.code))


def _label_by_match(language: Node, graph: GraphIndex) -> None:
    """Label a language from its close match. OCLC gives only a code, which would display as nothing."""
    if not language.values(RDFS.label):
        terms = filter(None, map(graph.vocabulary.get, language.iris(SKOS.closeMatch)))
        language.add(RDFS.label, *(Literal(term.label, "en") for term in terms))


def _read_coverage(graph: GraphIndex) -> None:
    for holder in graph.having(BF.geographicCoverage, BF.temporalCoverage):
        places = holder.nodes(BF.geographicCoverage)
        remove_values(holder, BF.geographicCoverage, places)
        add_missing(holder, BIB.covers, [*places, *pop_literals(holder, BF.temporalCoverage)])
        # A place with an IRI may be a subject too, so it keeps the class that it came with.
        for place in (place for place in places if place.is_blank):
            if BF.Place in place.types:
                retype(place, adding=[PROV.Location])
            elif BF.GeographicCoverage in place.types:
                retype(place, without=[BF.GeographicCoverage], adding=[PROV.Location])


def _write_coverage(graph: GraphIndex) -> None:
    for holder in graph.having(BIB.covers):
        add_missing(holder, BF.temporalCoverage, pop_literals(holder, BIB.covers))
        for place in holder.nodes(BIB.covers):
            if place.is_blank and PROV.Location in place.types:
                adding = [] if BF.Place in place.types else [BF.GeographicCoverage]
                retype(place, without=[PROV.Location], adding=adding)
        move_values(holder, BIB.covers, BF.geographicCoverage)


def _read_status(holder: Node) -> None:
    stated = holder.iris(BF.status)
    if theirs := list(filter(_STATUSES.by_bibframe.__contains__, stated)):
        ours = [_STATUSES.by_bibframe[each] for each in theirs]
        adding = [each for each in ours if each != BIB.invalid or BIB.cancelled not in stated]
        relink(holder, BF.status, without=theirs, adding=adding)


def _write_status(holder: Node, graph: GraphIndex) -> None:
    """Convert statuses to MARC's. It has one for invalid and cancelled, so bib:cancelled is kept too."""
    for stated in holder.iris(BF.status):
        ours = BIB.invalid if stated == BIB.cancelled else stated
        if theirs := _STATUSES.by_bibliotek_o.get(ours):
            relink(holder, BF.status, without=[ours])
            code = theirs.removeprefix(str(_MARC_STATUSES))
            add_missing(
                holder, BF.status, [graph.code_list_term(theirs, BF.Status, _STATUS_LABELS[ours], code)]
            )


def _is_shelf_mark(node: Node, graph: GraphIndex) -> bool:
    return any(graph.vocabulary.is_a(each, BF.ShelfMark) for each in node.types)
