"""A form that keeps a draft, as its scripts would."""

from itertools import count
from uuid import uuid4

from tests.catalog.forms import Form, dom


class Tab(Form):
    def __init__(self, client, url):
        super().__init__(client, url)
        inputs = self.form.inputs
        inputs["draft.id"].value = inputs["draft.id"].value or uuid4().hex
        inputs["draft.tab"].value = uuid4().hex
        self._sequence = count(1)

    def autosave(self):
        self.form.inputs["draft.sequence"].value = str(next(self._sequence))
        return self.post("/desk/keep")

    def keep(self):
        return self.autosave().json()["url"]

    def news(self):
        return " ".join(self.post("/desk/heartbeat").text.split())

    def typed(self):
        """Each box that holds something, in the order of the page."""
        sent = self.data()
        return [
            (box.get("aria-label"), sent[box.name])
            for box in self.form.xpath(".//section//*[@aria-label][contains(@name, '.')]")
            if sent[box.name] != [""]
        ]

    def clashes(self, **choices):
        """By its heading, each clash's name and the words of theirs and mine."""
        response = self.post(**choices)
        assert response.status_code == 409
        return {
            _words(each.find("legend/strong")): (
                each.find(".//input").name,
                *map(_words, each.findall("label")),
            )
            for each in dom(response).find_class("clash")
        }


def _words(element):
    return " ".join(" ".join(element.itertext()).split())
