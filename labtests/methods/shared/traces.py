"""A test's points for the plots of a whole site. Another laboratory's test may have them only among its readings."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Any

from labtests.declaration.method import Stored, Trace
from labtests.methods.shared.exclusion import is_excluded


def curve_trace(grid: str, x: str, y: str, *, sort: bool = True) -> Trace:
    """The stored `curve`, or else the points that were reported in the `grid`."""

    def trace(readings: Stored, results: Stored, is_provisional: bool) -> tuple[list[float], list[float]]:
        if curve := results.get("curve"):
            return curve[x], curve[y]
        points = [] if is_provisional else list(pairs(_typed_rows(readings, grid), x, y))
        return unzipped(sorted(points) if sort else points)

    return trace


def specimens(readings: Stored, results: Stored, is_provisional: bool) -> Iterator[dict[str, Any]]:
    """What is known of each specimen that was not left out. A draft's readings may be in error, and do not count."""
    found: list[dict[str, Any]] = results.get("specimens") or []
    for typed, derived in zip_longest(_typed_rows(readings, "specimens"), found, fillvalue=dict[str, Any]()):
        if not is_excluded(typed.get("exclusion_reason")):
            known = {name: value for name, value in derived.items() if value is not None}
            yield known if is_provisional else typed | known


def pairs(rows: Iterable[Stored], x: str, y: str) -> Iterator[tuple[float, float]]:
    """The two numbers of each row that has both and was not left out."""
    for row in rows:
        if all(isinstance(row.get(name), int | float) for name in (x, y)) and not is_excluded(
            row.get("exclusion_reason")
        ):
            yield row[x], row[y]


def unzipped(points: Iterable[tuple[float, float]]) -> tuple[list[float], list[float]]:
    points = list(points)
    return [x for x, _ in points], [y for _, y in points]


def _typed_rows(readings: Stored, grid: str) -> list[dict[str, Any]]:
    rows = readings.get(grid)
    return [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []
