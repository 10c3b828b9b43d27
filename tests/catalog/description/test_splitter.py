from catalog.description import Kind
from tests.catalog.records import BOOK, EX, found_in
from vocab.namespaces import BF, BIB, DCTERMS, FOAF, RDFS


def test_a_file_divides_into_its_records():
    work, instance, item, agent = (
        next(each for each in found if each.kind is kind) for found in [found_in(BOOK)] for kind in Kind
    )
    assert (item.parents, instance.parents, list(work.links.values())) == ([instance], [work], [agent])


def test_links_stated_from_the_other_end_are_turned():
    work, instance = found_in(
        """_:work a bf:Text ; bf:hasInstance _:instance . _:instance a bib:Volume .
        _:note a oa:Annotation ; oa:hasTarget _:instance ; oa:bodyValue "Foxed." ."""
    )
    assert (work.kind, instance.parents) == (Kind.WORK, [work])
    assert not work.description.root.values(BF.hasInstance)
    assert len(instance.description.root.nodes(BIB.isTargetOf)) == 1


def test_a_mention_stays_with_its_link():
    [work] = found_in(
        """:work a bf:Work ; dcterms:subject <http://elsewhere.example/w> ;
            bib:hasActivity [ bib:hasAgent [ a foaf:Person ; foaf:name "Anon." ] ] .
        <http://elsewhere.example/w> a bf:Work ; rdfs:label "Cited" ."""
    )
    root = work.description.root
    assert root.nodes(DCTERMS.subject)[0].text(RDFS.label) == "Cited"
    assert root.nodes(BIB.hasActivity)[0].nodes(BIB.hasAgent)[0].text(FOAF.name) == "Anon."


def test_statements_that_no_record_leads_to_are_kept():
    first, second = found_in(
        """:a a bf:Work . :b a bf:Work ; bf:hasInstance :i .
        [] :cites :b . <http://elsewhere.example/x> :p "stray" ."""
    )
    assert [each.text(f"{EX}p") for each in first.description.loose] == ["stray"]
    assert [each.nodes(f"{EX}cites") for each in second.description.loose] == [[second.description.root]]


def test_ranks_decide_the_order_of_parts():
    [work] = found_in(
        ':w a bf:Work ; bib:hasActivity [ rdfs:label "b" ; vivo:rank 10 ], [ rdfs:label "a" ; vivo:rank 9 ] .'
    )
    assert [each.text(RDFS.label) for each in work.description.root.nodes(BIB.hasActivity)] == ["a", "b"]
