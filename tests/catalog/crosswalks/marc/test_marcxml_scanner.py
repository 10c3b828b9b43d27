import pytest

from catalog.crosswalks.marc.formats import BrokenRecordError, marcxml, marcxml_scanner

RECORD = """<record type="Bibliographic">
  <leader>00000nam a2200000   4500</leader>
  <controlfield tag="001">a&amp;b</controlfield>
  <datafield ind2="0" ind1="1" tag="245">
    <subfield code="a">Tides &amp;lt; &quot;Marées&quot; code="z"></subfield><subfield code="b"></subfield>
  </datafield>
</record>"""


@pytest.mark.parametrize("prefix", ["", "marc:"])
def test_a_plain_record_is_read_as_the_parser_reads_it(prefix):
    text = RECORD.replace("<", f"<{prefix}").replace(f"<{prefix}/", f"</{prefix}")
    commented = text.replace("\n", "<!-- not plain -->", 1)

    assert marcxml_scanner.scan_record(commented) is None
    assert marcxml_scanner.scan_record(text) == marcxml.parse(commented.encode(), [])


@pytest.mark.parametrize(
    ("plain", "other"),
    [
        ("Tides", "Tid&#101;s"),
        ("Tides", "<![CDATA[Tides]]>"),
        ("Tides", "<i>Tides</i>"),
        ("Tides", "Ebb & flow"),
        ("Tides", "Tides\x1b"),
        ("Tides", "Tides]]>"),
        ('tag="245"', "tag='245'"),
        ('tag="245"', 'tag="245" tag="246"'),
        ("</leader>", "</controlfield>"),
        ("</record>", ""),
    ],
)
def test_anything_else_is_left_to_the_parser(plain, other):
    assert marcxml_scanner.scan_record(RECORD.replace(plain, other)) is None


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_broken_record_is_quoted_whatever_ends_its_lines(line_end):
    broken = RECORD.replace("Tides", "Tides <").replace("\n", line_end)
    with pytest.raises(BrokenRecordError, match=r"near “.*Tides <"):
        marcxml.parse(broken.encode(), [])
