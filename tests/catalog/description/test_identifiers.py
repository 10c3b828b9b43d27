import pytest

from catalog.description import Node, describe, identifiers
from vocab.namespaces import BF, BIB


@pytest.mark.parametrize(
    ("scheme", "good", "bad"),
    [
        (BF.Isbn, "0-306-40615-2", "0-306-40615-3"),
        (BF.Issn, "0028-0836", "0028-0837"),
        (BF.Ismn, "979-0-2600-0043-8", "979-0-2600-0043-9"),
        (BF.Upc, "036000291452", "036000291453"),
        (BF.Isni, "0000 0001 2281 955X", "0000 0001 2281 9550"),
    ],
)
def test_check_digits(scheme, good, bad):
    assert identifiers.find_number_error(describe(scheme), good) is None
    assert "check digit" in identifiers.find_number_error(describe(scheme), bad)
    assert identifiers.find_number_error(describe(scheme).add(BF.status, Node(BIB.invalid)), bad) is None
