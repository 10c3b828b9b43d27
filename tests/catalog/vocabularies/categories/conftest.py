import pytest

from vocab import cache
from vocab.namespaces import LOCAL, RDA_CONTENT, expand

AUDIO_CHIP = {
    "intermediation_tool": expand("rofit:T1005"),
    "storage_medium": expand("rofsf:T1007"),
    "housing": expand("rofhf:T1006"),
}


def narrow(client, start, **fields):
    return client.post("/categories/narrow", fields, query_params={"type": start}, follow=True)


@pytest.fixture
def admin(client, administrator):
    """An administrator's client, on a site with three local categories."""
    client.force_login(administrator)
    narrow(client, RDA_CONTENT["1014"], name="photograph", capture_method="photography")
    client.post("/categories/new/carrier", {"name": "audio chip", **AUDIO_CHIP})
    narrow(client, LOCAL.AudioChip, name="Playaway", intermediation_tool="Playaway")
    yield client
    cache.expire()
