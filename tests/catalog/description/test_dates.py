import pytest

from catalog.description import dates


@pytest.mark.parametrize(
    ("edtf", "read"),
    [
        ("0750~", "c. 750"),
        ("-0195", "196 BC"),
        ("1816/1817?", "1816–1817?"),
        ("1869/..", "1869–"),
        ("19XX", "19XX"),
    ],
)
def test_a_date_is_shown_as_people_write_it(edtf, read):
    assert dates.is_edtf(edtf)
    assert dates.format_edtf(edtf) == read


@pytest.mark.parametrize("text", ["../188X", "1887 -XX/-2517"])
def test_an_interval_that_trips_the_parser_is_no_date(text):
    assert not dates.is_edtf(text)
