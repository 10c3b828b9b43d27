from lxml import html

from catalog.display import markup
from catalog.display.cards import Card
from catalog.display.facts import Fact, FactSection
from catalog.display.names import DisplayName
from catalog.models import Record

AWKWARD = """"'><i>&amp;"""
NAME = DisplayName(AWKWARD, language=AWKWARD, url=AWKWARD)


def test_every_text_of_a_section_stays_text():
    fact = Fact(AWKWARD, NAME, style=AWKWARD, anchor=AWKWARD, details=[Fact(AWKWARD)])
    shown = html.fromstring(markup.render_section(FactSection(AWKWARD, [fact]), anchors=True))
    assert shown.xpath("//text()[normalize-space()]") == [AWKWARD] * 3
    assert shown.xpath("//@aria-label | //@id | //@href | //@lang") == [AWKWARD] * 4
    assert shown.xpath("//dd/span/@class") == [f"fact {AWKWARD}"]


def test_every_text_of_a_card_stays_text_and_the_role_is_not_passed_down():
    card = Card(Record(kind="work"), NAME, [NAME], [Card(Record(kind="instance"), NAME, [])])
    texts = html.fromstring(markup.render_card(card, AWKWARD)).xpath("//text()[normalize-space()]")
    assert texts == ["Work", f"{AWKWARD} ·", AWKWARD, AWKWARD, "Instance", AWKWARD]
