"""The cases that bibliotek-o's recommendations on types and on notes set side by side, in our own words."""

from tests.catalog.crosswalks.graphs import as_bibframe, as_bibliotek_o, assert_same, parse_turtle

BOOK_IN_BIBFRAME = """
:w a bf:Text ; bf:content contentTypes:txt ; bf:hasInstance :print, :online .
:print a bf:Print ; bf:carrier carriers:nc ; bf:media mediaTypes:n .
:online a bf:Electronic ; bf:carrier carriers:cr ; bf:media mediaTypes:c .
"""
BOOK = """
:w a bf:Text ; bf:hasInstance :print, :online .
:print a bf:Print, bib:Volume .
:online a bf:Electronic, bib:OnlineResource .
"""

FILMS_IN_BIBFRAME = """
:w1 a bf:Work ; bf:summary [ a bf:Summary ; rdfs:label "Waves break on a pier." ] .
:w2 a bf:Work ; bf:hasInstance :i ; bf:credits "Tinted by hand at the studio." .
:i a bf:Instance ; bf:hasItem :copy .
:copy a bf:Item ; bf:custodialHistory "Given by the maker." ;
    bf:note [ a bf:Note ; bf:noteType "condition" ; rdfs:label "Two splices." ] .
"""
FILMS = """
:w1 a bf:Work ; bib:isTargetOf [ a oa:Annotation ; oa:hasTarget :w1 ; oa:motivatedBy bib:summarizing ;
    oa:hasBody [ a oa:TextualBody ; rdf:value "Waves break on a pier." ] ] .
:w2 a bf:Work ; bf:hasInstance :i ;
    bib:isTargetOf [ a oa:Annotation ; oa:hasTarget :w2 ; oa:motivatedBy bib:listingCredits ;
        oa:hasBody [ a oa:TextualBody ; rdf:value "Tinted by hand at the studio." ] ] .
:i a bf:Instance ; bf:hasItem :copy .
:copy a bf:Item ; bib:isTargetOf
    [ a oa:Annotation ; oa:hasTarget :copy ; oa:motivatedBy bib:specifyingCustodialHistory ;
        oa:hasBody [ a oa:TextualBody ; rdf:value "Given by the maker." ] ],
    [ a oa:Annotation ; oa:hasTarget :copy ; oa:motivatedBy oa:describing ; bf:noteType "condition" ;
        oa:hasBody [ a oa:TextualBody ; rdf:value "Two splices." ] ] .
"""

QUOTATION = """[ a oa:SpecificResource ; oa:hasSource :review ;
    oa:hasSelector [ a oa:TextQuoteSelector ; oa:exact "Waves break on a pier." ] ]"""
QUOTED = f"""
:w a bf:Work ; bib:isTargetOf [ a oa:Annotation ; oa:hasTarget :w ; oa:motivatedBy bib:summarizing ;
    dcterms:creator :archive ; oa:hasBody {QUOTATION} ] .
"""
QUOTED_IN_BIBFRAME = f"""
:w a bf:Work ; bf:summary [ a bf:Summary ; rdfs:label "Waves break on a pier." ; bf:source :review ;
    dcterms:creator :archive ; oa:hasBody {QUOTATION} ] .
"""


def test_a_book_in_print_and_online_has_its_types_as_classes():
    assert_same(as_bibliotek_o(parse_turtle(BOOK_IN_BIBFRAME)), BOOK)


def test_the_classes_of_a_book_in_print_and_online_leave_as_terms():
    assert_same(as_bibframe(parse_turtle(BOOK)), BOOK_IN_BIBFRAME)


def test_other_computer_carrier_is_not_taken_for_an_online_resource():
    # The published example pairs the two, but their codes are cz and cr.
    other = ":i a bf:Electronic ; bf:carrier carriers:cz ; bf:media mediaTypes:c ."
    converted = as_bibliotek_o(parse_turtle(other))
    assert_same(converted, ":i a bf:Electronic ; cidoc-crm:P2_has_type carriers:cz .")
    assert_same(as_bibframe(converted), other)


def test_a_summary_credits_custody_and_a_note_become_annotations():
    assert_same(as_bibliotek_o(parse_turtle(FILMS_IN_BIBFRAME)), FILMS)


def test_annotations_leave_as_a_summary_credits_custody_and_a_note():
    assert_same(as_bibframe(parse_turtle(FILMS)), FILMS_IN_BIBFRAME)


def test_a_quoted_summary_leaves_with_its_words_and_source_and_comes_back_whole():
    assert_same(as_bibframe(parse_turtle(QUOTED)), QUOTED_IN_BIBFRAME)
    assert_same(as_bibliotek_o(parse_turtle(QUOTED_IN_BIBFRAME)), QUOTED)


def test_annotations_that_only_name_their_target_leave_as_its_notes():
    converted = as_bibframe(
        parse_turtle("""
        [] a oa:Annotation ; oa:hasTarget :copy ; oa:motivatedBy bib:specifyingCustodialHistory ;
            oa:hasBody [ a oa:TextualBody ; rdf:value "Given by the maker." ] .
        [] a oa:Annotation ; oa:hasTarget :copy ; oa:motivatedBy oa:describing ; dcterms:creator :archive ;
            oa:hasBody [ a oa:TextualBody ; rdf:value "Two splices." ] .
        :copy a bf:Item .
        """)
    )
    assert_same(
        converted,
        """:copy a bf:Item ; bf:custodialHistory "Given by the maker." ;
            bf:note [ a bf:Note ; rdfs:label "Two splices." ; dcterms:creator :archive ] .""",
    )


def test_an_unparsed_credit_on_a_general_activity_leaves_as_credits():
    legacy = """:w a bf:Work ; bib:hasActivity [ a bib:Activity ;
        bib:hasAgent [ foaf:name "Camera, Ada Quill"^^bibdt:legacySourceData ] ] ."""
    assert_same(as_bibframe(parse_turtle(legacy)), ':w a bf:Work ; bf:credits "Camera, Ada Quill" .')
