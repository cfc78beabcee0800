"""How many rows a sheet's readings hold, and how many they may."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from labtests.declaration.logged import Columns
from labtests.declaration.readings import Reading
from labtests.declaration.results import Result

LONGEST_INLINE_GRID = 1000
MOST_TYPED_ROWS = 15_000
MOST_LOGGED_ROWS = 400_000


class RowCount(NamedTuple):
    # In grids that can be typed into, and in those that are kept as series.
    typed: int
    logged: int

    @property
    def excess(self) -> str:
        """Why no sheet can hold this many, or nothing."""
        if self.logged > MOST_LOGGED_ROWS:
            return f"{self.logged:,} rows from loggers are too many for one sheet. The limit is {MOST_LOGGED_ROWS:,}."
        if self.typed > MOST_TYPED_ROWS:
            return (
                f"{self.typed:,} rows are too many for one sheet. The limit is {MOST_TYPED_ROWS:,}, not counting grids "
                f"of over {LONGEST_INLINE_GRID:,} rows."
            )
        return ""


def count_rows(fields: Mapping[str, Reading], readings: Any) -> RowCount:
    """The readings need not be sound."""
    lengths = list(_lengths(fields, readings))
    typed = sum(length for length in lengths if length <= LONGEST_INLINE_GRID)
    return RowCount(typed, sum(lengths) - typed)


def _lengths(fields: Mapping[str, Reading], part: Any) -> Iterator[int]:
    for name, value in part.items() if isinstance(part, dict) else ():
        if not isinstance(value, list | dict | Columns) or name not in fields:
            continue
        reading = fields[name]
        if reading.kind == "group":
            yield from _lengths(reading.children, value)
        elif reading.kind == "grid" and isinstance(value, dict):  # a reference to a series
            yield value["rows"] if isinstance(value.get("rows"), int) and value["rows"] > 0 else 0
        elif reading.kind == "grid":
            yield len(value)
            if isinstance(value, list) and any(child.children for child in reading.children.values()):
                for row in value:
                    yield from _lengths(reading.children, row)


def drop_long_rows(fields: Mapping[str, Result], results: dict[str, Any]) -> None:
    """Leave out the row-by-row values of a series, which are as long as it is."""
    for name, declared in fields.items():
        if declared.kind == "rows":
            if len(results[name]) > LONGEST_INLINE_GRID:
                results[name] = []
            for row in results[name]:
                drop_long_rows(declared.children, row)
