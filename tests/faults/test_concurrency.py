from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from random import Random

from tests.faults.library import CATALOGUERS, ROUNDS, book, person, unique_word
from tests.faults.traced_saves import ApiSave, FormSave, Save, assert_history_tells_the_truth


def shelf(name):
    """Four Works that each name all of eight Agents."""
    agents = [f"{name}-a{n}" for n in range(8)]
    return "".join(map(person, agents)) + "".join(book(f"{name}-w{n}", agents, copies=2) for n in range(4))


def saves_on(library, paths, name):
    def form(record, *sheets):
        return lambda n: FormSave(library.clients[n], f"{paths[f'{name}-{record}']}/edit", *sheets)

    def api(record):
        return lambda n: ApiSave(library.clients[n], library.tokens[n], paths[f"{name}-{record}"])

    work = [
        *[form("w0", "Work")] * 4,
        *(form(f"w{n}", "Work") for n in (1, 2)),
        *(form(f"w1-i{n}", "Instance") for n in (0, 1)),
        *(form(f"w{n}-i0", "Work", "Instance") for n in (2, 3)),
        form("w3-i1", "Work", "Instance"),
        *(form(f"a{n}", "Agent") for n in range(5)),
        *(api(f"a{n}") for n in range(4, 8)),
    ]
    assert len(work) == CATALOGUERS
    Random(name).shuffle(work)
    return [prepare(number) for number, prepare in enumerate(work)]


def test_twenty_cataloguers_saving_at_once_lose_nothing_and_leave_the_index_right(library):
    # Each wave has records of its own, because a later save would hide an entry that was left stale.
    names = [unique_word() for _ in range(3 * ROUNDS)]
    paths, saves = library.load("".join(map(shelf, names))), []
    with ThreadPoolExecutor(CATALOGUERS) as cataloguers:
        for name in names:
            saves += cataloguers.map(Save.send, saves_on(library, paths, name))

    statuses = Counter(save.status for save in saves)
    print("Answers:", dict(statuses))  # noqa: T201
    # Of those who change the same field of the same record, one is first: 3 + 1 + 1 + 1 in a wave are not.
    assert (statuses[200], statuses[409] + statuses[412]) == (14 * len(names), 6 * len(names))
    assert_history_tells_the_truth(library, saves)
    library.assert_sound()
