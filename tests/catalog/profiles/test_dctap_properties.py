"""What holds of every DCTAP table, and of every damaged one."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from catalog.description.text import clean_text
from catalog.profiles import dctap_files
from catalog.profiles.cells import InvalidTableError, split_cell
from tests.mutations import mutations

from .tables import PLAIN, profile_from, rows_of

notes = st.text(st.sampled_from([*"\"',;\t|\n =+-@1a"]) | st.characters(codec="utf-8"), max_size=12)


@pytest.mark.parametrize("suffix", ["csv", "tsv"])
@settings(max_examples=40)
@given(
    note=notes.map(lambda text: clean_text(text).strip()).filter(bool), other=st.sampled_from(["", "a", ","])
)
def test_any_cell_comes_back_from_a_download(suffix, note, other):
    cells = {"shapeID": "Work", "propertyID": "bf:part", "note": note} | ({"field": other} if other else {})
    assert rows_of(dctap_files.serialise_table([cells], suffix))[0].cells == cells


@settings(max_examples=40)
@given(
    st.lists(st.sampled_from(["bf:Text", "http://example.org/a,1", "<urn:a>", "urn:b"]), max_size=5),
    st.sampled_from([" ", ",", ", ", " | ", ";", "\n"]),
)
def test_names_are_told_apart_whatever_separates_them(names, separator):
    names.append("bf:Work")
    assert split_cell(separator.join(names)) == names


@settings(max_examples=25)
@given(mutations(PLAIN, "book", "rdf:type", "pattern", "minLength", "(?", "1e9"))
def test_a_damaged_table_gives_a_profile_or_its_faults(text):
    try:
        outcome = list(profile_from(text))
    except InvalidTableError as error:
        outcome = error.faults
    assert outcome
