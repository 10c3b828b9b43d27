"""How the duplicate warning does on the catalog in hand: each Instance is checked as if it were new.

    pressmark shell -v 0 -c 'import benchmarks.finding_duplicates as b; b.main()' > pairs.tsv

Shared identifiers stand in for the truth, and are hidden from the rules for title, agent and date.
Figures go to standard error, and the pairs that no identifier vouches for to standard output.
"""

import sys
from collections import Counter
from statistics import median, quantiles
from time import perf_counter

from catalog.description import Kind
from catalog.display.cards import build_cards
from catalog.matching.duplicates import DuplicateFinder
from catalog.matching.standard_numbers import get_standard_numbers
from catalog.models import Record
from vocab import cache
from vocab.namespaces import BF


def main() -> None:
    counts: Counter[str] = Counter()
    seconds = []
    for record in Record.objects.live().filter(kind=Kind.INSTANCE).iterator():
        finder = DuplicateFinder(cache.current(), excluded=[record.id])
        start = perf_counter()
        found = finder.find(record.description, Kind.INSTANCE)
        seconds.append(perf_counter() - start)
        numbers = get_standard_numbers(record.description.root)
        vouched = {
            each.record for each in found if numbers & get_standard_numbers(each.record.description.root)
        }
        unnumbered = record.fresh_description()
        unnumbered.root.set(BF.identifiedBy, [])
        by_title = {each.record for each in finder.find(unnumbered, Kind.INSTANCE)} if vouched else set()
        counts["Instances"] += 1
        counts["that share an identifier with another"] += bool(vouched)
        counts["of those, warned of with identifiers hidden"] += bool(vouched & by_title)
        counts["warned of by title alone"] += bool(found and not vouched)
        for each in found:
            if each.record not in vouched and record.id < each.record.id:
                sys.stdout.write(f"{each.reason}\t{_in_brief(record)}\t{_in_brief(each.record)}\n")
    for name, count in counts.items():
        sys.stderr.write(f"{count:7,} {name}\n")
    slow = quantiles(seconds, n=100)[-1]
    sys.stderr.write(f"median {median(seconds) * 1000:.0f} ms, 99th percentile {slow * 1000:.0f} ms\n")


def _in_brief(record: Record) -> str:
    [card] = build_cards([record], cache.current())
    return " | ".join([record.id, *(each.text for each in (card.name, *card.details))])
