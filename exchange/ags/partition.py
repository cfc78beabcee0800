"""Nearly every row belongs to one borehole, and bears on no other. So large files and projects are worked through a few
boreholes at a time, and take no more memory than small ones. This says where a row belongs, and how many fit at once."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from exchange.ags import site
from exchange.ags.definitions import parent_of
from exchange.ags.tables import Row, Table, Tables, folded

# The place of rows that belong to no borehole, such as those of PROJ and ABBR.
COMMON = ""

ROWS_IN_A_PART = 10_000
# This keeps the lists of boreholes in a part's queries short.
_BOREHOLES_IN_A_PART = 1000


def place_of(borehole_name: str) -> str:
    """The same for all the names that might be taken for one borehole's."""
    return folded(borehole_name[:100]) or folded(site.NAMELESS)


def is_by_borehole(table: Table, tables: Tables) -> bool:
    return "LOCA_ID" in (*table.keys, *parent_of(table, tables).keys)


def rows_by_place(table: Table, tables: Tables) -> dict[str, list[Row]]:
    if not is_by_borehole(table, tables):
        return {COMMON: table.rows} if table.rows else {}
    found = defaultdict(list)
    for row in table.rows:
        found[place_of(row.get("LOCA_ID", ""))].append(row)
    return found


def in_parts(row_counts: Mapping[str, int]) -> Iterator[list[str]]:
    """The places in their order, as many together as make a part."""
    part: list[str] = []
    rows = 0
    for place, count in row_counts.items():
        if part and (rows + count > ROWS_IN_A_PART or len(part) == _BOREHOLES_IN_A_PART):
            yield part
            part, rows = [], 0
        part.append(place)
        rows += count
    yield part
