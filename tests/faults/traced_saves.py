"""Saves that can be traced: each writes a word of its own into every record that it changes."""

import httpx
import lxml.html

from tests.faults.library import unique_word

_NAMES = (
    ".//section[@aria-label='{}']//*[self::input[@type='text'] or self::textarea][contains(@name, '.text')]"
)


class Save:
    """Made ready at once, and sent later. `status` stays None if no answer comes."""

    def __init__(self, client):
        self.client, self.word = client, unique_word()
        self.status, self.acknowledged = None, False

    def send(self):
        try:
            response = self.client.send(self.request)
        except httpx.TransportError:
            self.status = None
        else:
            self.status = response.status_code
            self.acknowledged |= response.status_code == 200
        return self


class FormSave(Save):
    """Changes the title or name on these sheets of the editor."""

    def __init__(self, client, path, *sheets):
        super().__init__(client)
        page = client.get(path)
        assert page.status_code == 200
        form = lxml.html.fromstring(page.text).get_element_by_id("editor")
        for sheet in sheets:
            form.xpath(_NAMES.format(sheet))[0].value = self.word
        self.records = len(sheets)
        fields = httpx.QueryParams(form.form_values())
        headers = {"HX-Request": "true", "Content-Type": "application/x-www-form-urlencoded"}
        self.request = client.build_request("POST", form.get("hx-post"), content=str(fields), headers=headers)


class ApiSave(Save):
    """Renames an Agent."""

    records = 1

    def __init__(self, client, token, path):
        super().__init__(client)
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "text/turtle"}
        headers["If-Match"] = client.get(f"/api{path}", headers=headers).headers["ETag"]
        body = f'@prefix foaf: <http://xmlns.com/foaf/0.1/> . <#it> a foaf:Person ; foaf:name "{self.word}" .'
        self.request = client.build_request("PUT", f"/api{path}", content=body, headers=headers)


def assert_history_tells_the_truth(library, saves):
    """An acknowledged save is there once and whole, a refused one not at all, and any other either way."""
    revisions = library.rows(
        "SELECT record_id, changeset_id, document::text FROM catalog_revision WHERE changeset_id IN"
        " (SELECT id FROM catalog_changeset WHERE reason NOT LIKE 'Imported%') ORDER BY number DESC"
    )
    for save in saves:
        first_written = {record: changeset for record, changeset, text in revisions if save.word in text}
        found = len(first_written), len(set(first_written.values()))
        whole, absent = (save.records, 1), (0, 0)
        if save.acknowledged:
            assert found == whole
        elif save.status in {409, 412}:
            assert found == absent
        else:
            assert found in {whole, absent}
