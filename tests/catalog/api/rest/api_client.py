"""A client of the API."""

from django.test import Client

from accounts import tokens
from tests.catalog.records import PROLOGUE


def url(record):
    return f"/api{record.get_absolute_url()}"


def refusal(response, status):
    """The problem details, which every refusal must have."""
    assert (response.status_code, response["Content-Type"]) == (status, "application/problem+json")
    assert response.json()["status"] == status
    return response.json()


class ApiClient(Client):
    def __init__(self, user):
        secret = tokens.issue(user, "A test")
        super().__init__(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {secret}"})

    def read(self, record, model="bibliotek-o", media_type="text/turtle"):
        return self.get(url(record), {"model": model}, headers={"Accept": media_type}).text

    def create(self, kinds, turtle):
        return self.post(f"/api/{kinds}", PROLOGUE + turtle, "text/turtle")

    def replace(self, record, body, media_type="text/turtle"):
        return self.put(url(record), body, media_type, headers={"If-Match": f'"{record.revision}"'})

    def extend(self, record, turtle, model="bibliotek-o"):
        return self.replace(record, self.read(record, model) + PROLOGUE + turtle)

    def remove(self, record):
        return self.delete(url(record), headers={"If-Match": f'"{record.revision}"'})
