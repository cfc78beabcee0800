"""Long grids, which readings hold as `{"series": digest, "rows": count}` so that no edit or history entry copies them."""

import hashlib
import json
import zlib
from collections.abc import Callable, Mapping, Sized
from typing import Any

from core.errors import Invalid
from labtests.declaration.logged import Columns, columns_of, joined
from labtests.declaration.paths import join
from labtests.declaration.readings import Reading
from labtests.declaration.results import Result
from labtests.declaration.sizes import LONGEST_INLINE_GRID
from labtests.models import Series

_ROWS_AT_ONCE = 5000

# The series of the sheets that are being worked on, by digest.
_recent: dict[str, Columns] = {}
_MOST_RECENT_ROWS = 250_000


def is_reference(value: Any) -> bool:
    return isinstance(value, dict) and "series" in value


def fold(fields: Mapping[str, Reading], readings: Any) -> Any:
    """The readings with each long grid stored, and replaced by a reference."""

    def store(rows: Any, path: str) -> Any:
        if not isinstance(rows, list) or len(rows) <= LONGEST_INLINE_GRID:
            return rows
        text = json.dumps(rows, separators=(",", ":"), sort_keys=True).encode()
        digest = hashlib.sha256(text).hexdigest()
        if not Series.objects.filter(digest=digest).exists():
            Series.objects.bulk_create([Series(digest, zlib.compress(text))], ignore_conflicts=True)
        return {"series": digest, "rows": len(rows)}

    return _each_grid(fields, readings, store, "")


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

    return _each_grid(fields, readings, load, "")


def _columns(digest: str) -> Columns | None:
    """Made from a batch of rows at a time, since all of them as dictionaries would take ten times the memory."""
    batches: list[Columns | None] = []
    waiting: list[Any] = []

    def take(row: Any) -> bool:
        if len(waiting) == _ROWS_AT_ONCE:
            batches.append(columns_of(waiting))
            waiting.clear()
        waiting.append(row)
        return True

    taken = json.loads(_text(digest), object_hook=take)
    return joined([*batches, columns_of(waiting)]) if all(taken) else None  # a row may be null


def _rows(digest: str) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = json.loads(_text(digest))
    return rows


def _text(digest: str) -> str:
    return zlib.decompress(Series.objects.only("compressed_json").get(pk=digest).compressed_json).decode()


def _each_grid(fields: Mapping[str, Reading], part: Any, change: Callable[[Any, str], Any], at: str) -> Any:
    """A copy of `part` with `change` applied to each innermost grid."""
    if not isinstance(part, dict):
        return part
    changed = dict(part)
    for name, value in part.items():
        reading, path = fields.get(name), join(at, name)
        if reading is None or not reading.children:
            continue
        if reading.kind == "group":
            changed[name] = _each_grid(reading.children, value, change, path)
        elif not any(child.children for child in reading.children.values()):
            changed[name] = change(value, path)
        elif isinstance(value, list):
            changed[name] = [_each_grid(reading.children, row, change, join(path, i)) for i, row in enumerate(value)]
    return changed


def drop_long_rows(fields: Mapping[str, Result], results: dict[str, Any]) -> None:
    """Leave out the row-by-row values of a series, which are as long as it is."""
    for name, declared in fields.items():
        if declared.kind == "rows":
            if len(results[name]) > LONGEST_INLINE_GRID:
                results[name] = []
            for row in results[name]:
                drop_long_rows(declared.children, row)
