from dataclasses import replace

import lxml.html

from catalog.description import Literal
from catalog.display.names import NameResolver
from catalog.editor.form_layout import FormSection
from catalog.editor.rows import RowBuilder
from catalog.profiles.arrangement import FieldEntry, FieldGroup
from catalog.profiles.fields import Field, Widget
from catalog.templatetags.controls import sections
from vocab.builtin import builtin
from vocab.namespaces import RDFS

NOTE = Field("Work.note", RDFS.comment, "Note", Widget.TEXT)
MARKUP = """<b class='x'>"100%s" & {{ more }}</b>"""


def rendered(field, holder, *texts):
    group = FieldGroup(field, [FieldEntry(field, field.predicate, Literal(text)) for text in texts])
    boxes = RowBuilder(NameResolver([], builtin())).boxes([group], holder)
    return lxml.html.fromstring(sections([FormSection("notes", "Notes", boxes)]))


def test_markup_in_a_label_a_help_text_or_a_value_stays_text():
    page = rendered(replace(NOTE, label=MARKUP, help=MARKUP), "k1", MARKUP)
    assert page.xpath("//b") == []
    assert [each.text.strip() for each in page.xpath("//*[@class='label' or @class='help']")] == [MARKUP] * 2
    assert page.xpath("//input[@aria-label=$label]/@value", label=MARKUP) == [MARKUP]
    assert page.xpath("//*[@data-action='remove']/@aria-label") == [f"Remove {MARKUP}"]


def test_a_field_shows_nothing_of_the_last_record_that_had_it():
    rendered(NOTE, "k1", "First")
    page = rendered(NOTE, "k2", "Second")
    assert page.xpath("//*[@id='k2-note-values']//input[@aria-label='Note']/@value") == ["Second"]
    assert page.xpath("//button[@class='add']/@hx-get") == ["/editor/value?field=Work.note&holder=k2"]


def test_a_field_that_a_profile_relabels_shows_its_new_label():
    rendered(NOTE, "k1")
    assert rendered(replace(NOTE, label="Remark"), "k1").xpath("//*[@class='label']/text()") == ["Remark"]
