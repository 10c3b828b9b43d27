import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from catalog.exchange.files import open_bytes
from catalog.exchange.readers import read_pieces, workers
from tests.catalog.marc_files import marc_book, marc_file
from vocab.builtin import builtin


def where_read(piece, vocabulary):
    return piece.number, os.getpid()


def read_by_workers():
    pieces = list(read_pieces(open_bytes(marc_file("mrc", *map(marc_book, range(4))), "books.mrc")))
    return pieces, [result for _, result in workers.map_pieces(where_read, pieces, builtin(), 2)]


@pytest.mark.parametrize("beside_a_thread", [False, True])
def test_other_processes_take_over_in_order(monkeypatch, beside_a_thread):
    monkeypatch.setattr(workers, "SECONDS_BEFORE_POOL", 0)
    monkeypatch.setattr(workers, "MIN_SECONDS_FOR_POOL", 0)
    with ThreadPoolExecutor(1) as threads:
        pieces, results = threads.submit(read_by_workers).result() if beside_a_thread else read_by_workers()
    assert [number for number, _ in results] == [piece.number for piece in pieces]
    assert [process == os.getpid() for _, process in results] == [True, False, False, False]
