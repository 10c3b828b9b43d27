import pytest

from catalog.editor.copy_cataloguing.cql import SearchIndex, build_cql, parse_search_terms

BOTH_ISBNS = 'isbn="9780306406157" or isbn="0306406152"'


def asked(typed, **options):
    return build_cql(parse_search_terms(typed, **options), {index: index for index in SearchIndex})


@pytest.mark.parametrize(
    ("typed", "query"),
    [
        ("978-0-306-40615-7", BOTH_ISBNS),
        ("0 306 40615 2", BOTH_ISBNS),
        ("ISBN-13: 978\u20110\u2011306\u201140615\u20117 (pbk.)", BOTH_ISBNS),
        ("978030640615751995", BOTH_ISBNS),
        ("9780306406157 03", BOTH_ISBNS),
        ("080442957x", 'isbn="9780804429573" or isbn="080442957X"'),
        ("9791090636071", 'isbn="9791090636071"'),
        ("9780306406158", 'isbn="9780306406158"'),
        ("ISSN 03785955", 'issn="0378-5955"'),
        ("2434-561x", 'issn="2434-561X"'),
        ("977037859500205", 'issn="0378-5955"'),
        ("85-2", 'lccn="85000002"'),
        ("2001-1114", 'lccn="2001001114"'),
        ("sn 78-890351", 'lccn="sn78890351"'),
        ("75-425165//r75", 'lccn="75425165"'),
        ("2002997016", 'lccn="2002997016"'),
        ("03785955", 'issn="0378-5955" or lccn="03785955"'),
        ("1984", 'title="1984"'),
        ("Catch 22", 'title="Catch 22"'),
        ("ISBN users' manual", 'title="ISBN users\' manual"'),
        ('Who* said "no" or \\ why?', r'title="Who\* said \"no\" or \\ why\?"'),
    ],
)
def test_what_is_typed_is_read_as_a_number_or_a_title(typed, query):
    assert asked(typed) == query


def test_a_title_that_looks_like_a_number_can_be_asked_for():
    assert asked("1914-1918", as_title=True) == 'title="1914-1918"'
