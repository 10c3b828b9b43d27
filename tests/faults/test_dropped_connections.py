"""Requests that stop before their end, as when a laptop is shut."""

import socket

from tests.faults.library import CSRF, book, person, unique_word
from tests.faults.traced_saves import FormSave
from tests.waits import eventually


def start_sending(library, request, length):
    head = "".join(f"{name}: {value}\r\n" for name, value in request.headers.items())
    browser = socket.create_connection(("127.0.0.1", library.server.port))
    browser.sendall(f"POST {request.url.path} HTTP/1.1\r\n{head}\r\n".encode() + request.read()[:length])
    return browser


def status_after_cutting(browser):
    browser.shutdown(socket.SHUT_WR)
    return int(browser.makefile().readline().split()[1])


def test_an_upload_that_is_cut_off_leaves_nothing(library):
    files = [("chosen", ("whole.mrc", b"x")), ("chosen", ("cut.mrc", bytes(4_000_000)))]
    form = {"csrfmiddlewaretoken": CSRF, "team": library.team}
    request = library.clients[0].build_request("POST", "/imports/", data=form, files=files)
    with library.keeping_no_upload(), start_sending(library, request, 3_000_000) as browser:
        eventually(lambda: len(list(library.temporary.iterdir())) == 2)
        assert status_after_cutting(browser) == 403


def test_a_form_that_is_cut_off_is_not_saved_in_part(library):
    name = unique_word()
    paths = library.load(person(name) + book(f"{name}-w", [name]))
    save = FormSave(library.clients[0], f"{paths[f'{name}-w']}/edit", "Work")
    all_but_the_last_field = save.request.read().rindex(b"&")
    with start_sending(library, save.request, all_but_the_last_field) as browser:
        assert status_after_cutting(browser) == 403
    assert library.rows("SELECT id FROM catalog_record WHERE label = %s", save.word) == []
