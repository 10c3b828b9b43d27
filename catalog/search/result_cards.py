"""Cards for search results, each with a few of its Instances and Items."""

from collections.abc import Iterable, Sequence

from catalog.description.kinds import UPWARD_LINKS
from catalog.display.cards import Card, build_cards, get_card_properties
from catalog.display.names import DisplayName
from catalog.models import queries
from vocab.terms import Vocabulary

from .sql_queries import fetch_rows

_MAX_CHILDREN = 5
# The first few children of one parent, and how many it has. LATERAL gives each parent a LIMIT of its own.
_CHILDREN_SQL = """LATERAL (
    SELECT source_id AS child, count(*) OVER () AS siblings,
        row_number() OVER (ORDER BY source_id IN (TABLE wanted) DESC, id) AS place
    FROM catalog_link WHERE target_id = {} AND direct AND predicate = ANY(%(upward)s)
    ORDER BY place LIMIT %(limit)s
) AS children"""
# The Instance of an Item that matched is wanted too, or the Item could not be shown.
_DESCENDANTS_SQL = f"""
    WITH wanted AS (
        SELECT unnest(%(matched)s::text[]) UNION SELECT target_id FROM catalog_link
        WHERE source_id = ANY(%(matched)s::text[]) AND direct AND predicate = ANY(%(upward)s)
    ), nearest AS (
        SELECT parent, children.* FROM unnest(%(ids)s::text[]) AS parent, {_CHILDREN_SQL.format("parent")}
    )
    TABLE nearest UNION SELECT nearest.child, children.* FROM nearest, {_CHILDREN_SQL.format("nearest.child")}
    ORDER BY place
"""


def build_result_cards(ids: Sequence[str], matched: Iterable[str], vocabulary: Vocabulary) -> list[Card]:
    """Return a card for each id. Where it has too many children to show, those that `matched` come first."""
    if not ids:
        return []
    upward = list(UPWARD_LINKS.values())
    links = fetch_rows(
        _DESCENDANTS_SQL, ids=list(ids), matched=list(matched), upward=upward, limit=_MAX_CHILDREN
    )
    records = queries.get_abridged_records({*ids, *(child for _, child, *_ in links)}, get_card_properties())
    by_id = {card.record.id: card for card in build_cards(records, vocabulary)}
    for parent_id, child_id, siblings, place in links:
        parent, child = by_id.get(parent_id), by_id.get(child_id)
        if parent and child and child.record.type is parent.record.type.child:
            parent.below.append(child)
            if place == 1 and siblings > _MAX_CHILDREN:
                parent.details.append(
                    DisplayName(f"{_MAX_CHILDREN} of {siblings:,} {child.record.type.label}s shown")
                )
    return [by_id[each] for each in ids if each in by_id]
