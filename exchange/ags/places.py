"""Nearly every row belongs to one borehole, and bears on no other. So large files and projects are worked through a few
boreholes at a time, and take no more memory than small ones. This says where a row belongs, and how many fit at once."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from exchange.ags import site
from exchange.ags.definitions import parent_of
from exchange.ags.layouts import LAYOUTS
from exchange.ags.tables import Row, Table, Tables, folded

# The place of rows that belong to no borehole, such as those of PROJ and ABBR.
COMMON = ""

PART_KB = 60_000
# This keeps the lists of boreholes in a part's queries short.
_LEAST_KB = 60

# Memory for what a row becomes, beside that for its values.
_KB_PER_ROW = (
    {layout.points.group: 2.5 for layout in LAYOUTS if layout.points}
    | {layout.group: 12 for layout in LAYOUTS}
    | dict.fromkeys(["LBST", *(kind.group for kind in site.KINDS)], 3)
)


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


def kb_per_row(group: str) -> float:
    return _KB_PER_ROW.get(group, 0.7)


def in_parts(kilobytes: Mapping[str, float]) -> Iterator[list[str]]:
    """The places in their order, as many together as make a part."""
    part: list[str] = []
    total = 0.0
    for place, size in kilobytes.items():
        size = max(size, _LEAST_KB)
        if part and total + size > PART_KB:
            yield part
            part, total = [], 0
        part.append(place)
        total += size
    yield part
