"""Long grids, which readings hold as `{"series": digest, "rows": count}` so that no edit or history entry copies them."""

import json
import zlib
from collections.abc import Callable, Mapping, Sized
from typing import Any

from core.errors import Invalid
from labtests.declaration.logged import Columns, columns_of, joined
from labtests.declaration.readings import Reading
from labtests.declaration.walking import each_grid
from labtests.models import Series

_ROWS_AT_ONCE = 5000

# The series of the sheets that are being worked on, by digest.
_recent: dict[str, Columns] = {}
_MOST_RECENT_ROWS = 250_000


def is_reference(value: Any) -> bool:
    return isinstance(value, dict) and "series" in value


def expand(fields: Mapping[str, Reading], readings: Any) -> Any:
    """The readings with every row in place."""
    return _loaded(fields, readings, _rows)


def for_calculation(fields: Mapping[str, Reading], readings: Any) -> Any:
    """As `expand`, but a series of plain numbers comes as `Columns`."""
    return _loaded(fields, readings, _as_columns_if_plain)


def _as_columns_if_plain(digest: str) -> Sized:
    if columns := _recent.get(digest) or _columns(digest):
        if digest not in _recent and len(columns) + sum(map(len, list(_recent.values()))) > _MOST_RECENT_ROWS:
            _recent.clear()
        _recent[digest] = columns
        return columns
    return _rows(digest)


def _loaded(fields: Mapping[str, Reading], readings: Any, read: Callable[[str], Sized]) -> Any:
    def load(rows: Any, path: str) -> Any:
        if not is_reference(rows):
            return rows
        try:
            loaded = read(str(rows["series"])[:65].replace("\0", ""))
        except Series.DoesNotExist:
            raise Invalid([{"field": path, "message": "No such series is stored. Send its rows instead."}]) from None
        if rows != {"series": rows["series"], "rows": len(loaded)}:
            raise Invalid([{"field": path, "message": "Send a reference to a series exactly as it was given."}])
        return loaded

    return each_grid(fields, readings, load, "")


def _columns(digest: str) -> Columns | None:
    """Made from a batch of rows at a time, since all of them as dictionaries would take ten times the memory."""
    batches: list[Columns | None] = []
    waiting: list[Any] = []

    def gather(row: Any) -> bool:
        if len(waiting) == _ROWS_AT_ONCE:
            batches.append(columns_of(waiting))
            waiting.clear()
        waiting.append(row)
        return True

    gathered = json.loads(_text(digest), object_hook=gather)
    return joined([*batches, columns_of(waiting)]) if all(gathered) else None  # a row may be null


def _rows(digest: str) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = json.loads(_text(digest))
    return rows


def _text(digest: str) -> str:
    return zlib.decompress(Series.objects.only("compressed_json").get(pk=digest).compressed_json).decode()
