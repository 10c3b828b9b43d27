"""Picking from an outside source, as a browser would."""

from urllib.parse import urlencode

import lxml.html

from tests.catalog.forms import Form, row_of


class LookupForm(Form):
    def offered(self, label, typed, source, nth=-1):
        """The options of one source, by their text."""
        box = self.boxes(label)[nth]
        kind = "".join(box.xpath("ancestor::div[@class='line']/div[1]//option[@selected]/@value"))
        listed = self._fragments(f"{box.get('hx-get')}&{urlencode({'text': typed, 'kind': kind})}")
        [search] = [each for each in listed if each.xpath("ul[@aria-label=$name]", name=source)]
        [answer] = self._fragments(search.get("hx-get"))
        return {" ".join(each.text_content().split()): each for each in answer.xpath(".//*[@role='option']")}

    def look_up(self, label, typed, source, nth=-1):
        first, *_ = self.offered(label, typed, source, nth).values()
        self._replace(self.boxes(label)[nth], self._fragments(first.get("hx-get")))

    def subdivide(self, nth=-1):
        button = self.form.xpath(".//button[@aria-label='Subdivide subject']")[nth]
        answer = self.post(button.get("hx-post")).content.decode().strip()
        self._replace(button, lxml.html.fragments_fromstring(answer))

    def _replace(self, within, rows):
        old = row_of(within)
        for row in rows:
            old.addprevious(row)
        old.drop_tree()
