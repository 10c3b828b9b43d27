"""Waiting for what another process or thread does."""

import time
from contextlib import suppress

import httpx
import psycopg

SECONDS_BEFORE_GIVING_UP = 120


def eventually(condition):
    """Its first true answer. A server that cannot be reached counts as “not yet”."""
    deadline = time.monotonic() + SECONDS_BEFORE_GIVING_UP
    while time.monotonic() < deadline:
        with suppress(httpx.TransportError, psycopg.OperationalError):
            if found := condition():
                return found
        time.sleep(0.05)
    raise TimeoutError("It never happened.")
