import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.description.date_parser import parse_date
from catalog.description.dates import is_edtf
from catalog.quality.cleanup.proposals.credits import find_lost_words, parse_credits
from catalog.quality.cleanup.proposals.roles import CreditRole, known_roles, parse_roles, parse_typed_roles
from catalog.quality.cleanup.proposals.sources import find_source_iri
from catalog.quality.cleanup.queue import format_roles
from vocab.namespaces import BIB, RELATORS


def proposed(note):
    return [f"{format_roles(each.roles)}: {each.name}" for each in parse_credits(note).credits]


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Photographer, Richard Beymer.", ["Photographer: Richard Beymer"]),
        (
            "Producer, Ada Quill ; music, Bo Reed and Cy Vane.",
            ["Producer: Ada Quill", "Composer: Bo Reed", "Composer: Cy Vane"],
        ),
        ("directed by Ada Quill", ["Director: Ada Quill"]),
        ("Written and directed by Åsa de la Tour.", ["Author, Director: Åsa de la Tour"]),
        (
            "Editors, A.B. Quill, Bo Reed, Jr., and Cy d'Or",
            ["Editor: A.B. Quill", "Editor: Bo Reed, Jr.", "Editor: Cy d'Or"],
        ),
        ("Camera/editor, Ada Quill", ["Camera operator, Editor: Ada Quill"]),
        ("Writer, producer, and narrator: Bo Reed, Jr.", ["Author, Producer, Narrator: Bo Reed, Jr."]),
        ("Director of photography, Ada Quill", ["Cinematographer: Ada Quill"]),
        ("Director, Ada Quill ; editor, Ada Quill.", ["Director, Editor: Ada Quill"]),
        (
            "Producer, Ada Quill, director, Bo Reed. Music by Cy Vane",
            ["Producer: Ada Quill", "Director: Bo Reed", "Composer: Cy Vane"],
        ),
        ("Animation, Quill Studios.", ["Animator: Quill Studios"]),
        ("Director, 黒澤明.", ["Director: 黒澤明"]),
    ],
)
def test_credits_are_read_as_roles_and_names(note, expected):
    assert (proposed(note), parse_credits(note).rest) == (expected, "")


@pytest.mark.parametrize(
    "note",
    [
        "At head of title: Institute of Tides.",
        "Ada Quill, D.D.S.",
        "Photographer, Quill, Ada.",
        "Produced by Quill and Reed.",
        "Produced by Ada Quill for the Tide Society.",
        "Consultant, Ada Quill, Harbor University.",
        "Executive producer, Ada Quill.",
        "Music by Ada Quill (disc 2).",
        "Editor, unknown.",
        "Editor, Ada Quill. Filmed Abroad",
        "Director,",
        " ; ",
    ],
)
def test_what_is_in_doubt_gets_no_guess(note):
    assert (proposed(note), parse_credits(note).rest) == ([], note)


def test_statements_that_cannot_be_read_are_kept_word_for_word():
    note = "Gaffer, Bo Reed ; editor, Ada Quill ; with thanks to all."
    assert proposed(note) == ["Editor: Ada Quill"]
    assert parse_credits(note).rest == "Gaffer, Bo Reed ; with thanks to all."
    assert find_lost_words(note, parse_credits(note).credits, "Bo Reed, with thanks") == [
        "Gaffer",
        "to",
        "all",
    ]


PIECES = [
    "Editor",
    "music",
    " by ",
    ", ",
    " ; ",
    " and ",
    ". ",
    ": ",
    "/",
    "Ada Quill",
    "Bo",
    "Jr.",
    " ",
    "(1)",
]


@settings(max_examples=200)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join))
def test_a_proposal_never_loses_a_word(note):
    reading = parse_credits(note)
    assert find_lost_words(note, reading.credits, reading.rest) == []


def test_a_role_is_a_class_or_else_a_relator_or_else_the_cataloguers_words():
    assert parse_typed_roles("photos, camera, Best boy") == [
        CreditRole("Photographer", BIB.PhotographerActivity),
        CreditRole("Camera operator", RELATORS.cop),
        CreditRole("Best boy"),
    ]


def test_every_role_that_is_offered_reads_back_as_itself():
    assert [role for role in known_roles() if parse_roles(role.label) != [role]] == []


@pytest.mark.parametrize(
    ("text", "edtf"),
    [
        ("[1987].", "1987"),
        ("[1987?]", "1987?"),
        ("ca. 1900", "1900~"),
        ("[198-]", "198X"),
        ("19uu", "19XX"),
        ("1987-1990", "1987/1990"),
        ("1987-", "1987/.."),
        ("[between 1900 and 1910]", "[1900..1910]"),
        ("Sept. 5, 1987", "1987-09-05"),
        ("May 1987", "1987-05"),
        ("19870905", "1987-09-05"),
        ("c1987", ""),
        ("1990-1987", ""),
        ("30 February 1987", ""),
        ("Spring 1987", ""),
        ("5748 [1987]", ""),
    ],
)
def test_a_date_is_proposed_only_if_it_is_plain(text, edtf):
    assert parse_date(text) == edtf
    assert not edtf or is_edtf(edtf)


def test_only_a_well_known_source_code_is_linked():
    assert find_source_iri("(OCoLC)") == "http://id.loc.gov/vocabulary/organizations/ocolc"
    assert find_source_iri("OurOldSystem") == ""
