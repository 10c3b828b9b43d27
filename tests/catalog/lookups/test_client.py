import gzip
import json
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.utils.http import http_date

from catalog.lookups import client
from catalog.lookups.client import Call, OutsideError, Rate, Service

from .replay import Reply

pytestmark = pytest.mark.django_db


def ask(address, text="maps", **limits):
    return client.get(Call(Service("Gazetteer", address, **limits), {"q": text}), json.loads)


def test_a_call_names_the_operator_and_keeps_the_address_s_own_query(replay, settings):
    settings.CONTACT = "systems@example.org"
    assert ask(replay.on("/", Reply("[1]")) + "?key=k", "sea charts & maps") == [1]
    [request] = replay.requests
    assert request.target == "/?key=k&q=sea%20charts%20%26%20maps"
    assert request.headers["User-Agent"].endswith(" (systems@example.org)")


@pytest.mark.parametrize(("keep", "second"), [(timedelta(days=1), 1), (timedelta(0), 2)])
def test_an_answer_is_cached_until_it_expires(replay, keep, second):
    address = replay.on("/", Reply("1"), Reply("2"))
    assert [ask(address, keep=keep), ask(address, keep=keep)] == [1, second]


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        (Reply(""), "sent an empty reply"),
        (Reply("<html>"), "could not be read"),
        (Reply("<html>", 503), r"error \(503 Service Unavailable\)"),
        (Reply("[", headers={"Content-Length": "9"}), "broken reply"),
        (Reply(gzip.compress(b" " * 9000), headers={"Content-Encoding": "gzip"}), "too large"),
    ],
)
def test_a_failure_is_named_and_not_cached(replay, reply, message):
    address = replay.on("/", reply, Reply("1"))
    with pytest.raises(OutsideError, match=f"^Gazetteer .*{message}"):
        ask(address, most_bytes=1000)
    assert ask(address) == 1


@pytest.mark.parametrize("reply", [Reply("1", delay=60), Reply("1" * 3000, drip=0.02)])
def test_the_deadline_covers_the_whole_call(replay, reply):
    with pytest.raises(OutsideError, match=r"did not answer within 0\.1 seconds"):
        ask(replay.on("/", reply), deadline=0.1)


def test_a_redirect_is_followed_only_on_the_same_host(replay):
    target = replay.on("/new", Reply("1"))
    assert ask(replay.on("/moved", Reply(status=302, headers={"Location": "/new"}))) == 1
    away = Reply(status=302, headers={"Location": target.replace("127.0.0.1", "localhost")})
    with pytest.raises(OutsideError, match="another host"):
        ask(replay.on("/away", away))
    assert [each.path for each in replay.requests] == ["/moved", "/new", "/away"]


def test_calls_beyond_the_allowance_are_not_sent_but_the_cache_still_answers(replay):
    address, rate = replay.on("/", Reply("1")), Rate(2, 3600)
    assert [ask(address, text, rate=rate) for text in "aba"] == [1, 1, 1]
    with pytest.raises(OutsideError, match="again in 30 minutes"):
        ask(address, "c", rate=rate)
    assert len(replay.requests) == 2


@pytest.mark.parametrize("status", [429, 503])
@pytest.mark.parametrize("as_date", [False, True])
def test_retry_after_is_obeyed(replay, status, as_date):
    headers = {"Retry-After": http_date(time.time() + 600) if as_date else "600"}
    address = replay.on("/", Reply("<html>", status, headers), Reply("1"))
    for text in "ab":
        with pytest.raises(OutsideError, match="again in 10 minutes"):
            ask(address, text)
    assert len(replay.requests) == 1


def test_offline_only_this_machine_may_be_called(settings):
    hosts = ["127.0.0.1:9", "[::1]", "localhost", "localhost.example.org", "id.example.org"]
    services = [Service("Gazetteer", f"http://{host}/") for host in hosts]
    assert [each.is_callable for each in services] == [True, True, True, False, False]
    settings.OFFLINE = False
    assert all(each.is_callable for each in services)


def test_a_service_that_is_switched_off_says_so():
    with pytest.raises(OutsideError, match="switched off"):
        ask("")


@pytest.mark.django_db(transaction=True)
def test_only_two_threads_of_a_worker_wait_for_outside_services(replay):
    gate, arrived = threading.Event(), threading.Semaphore(0)
    address = replay.on("/", lambda _: arrived.release() or Reply("1", gate=gate))

    def wait(text):
        try:
            return ask(address, text)
        finally:
            connection.close()

    with ThreadPoolExecutor() as threads:
        answers = threads.map(wait, "ab")
        assert all(arrived.acquire(timeout=10) for _ in "ab")
        with pytest.raises(OutsideError, match="other searches are still waiting"):
            ask(address, "c")
        gate.set()
        assert list(answers) == [1, 1]
