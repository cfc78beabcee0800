"""Reading the long grids that a sheet's readings refer to."""

import json
from collections.abc import Sized
from typing import Any

from core.errors import Invalid
from labtests.declaration.logged import Columns, columns_of, joined
from labtests.declaration.walking import each_grid
from labtests.models import Series, Sheet
from labtests.models.series import is_reference, stored_json

_ROWS_AT_ONCE = 5000

# The series of the sheets that are being worked on, by digest.
_recent: dict[str, Columns] = {}
_MOST_RECENT_ROWS = 250_000


def expand(sheet: Sheet, readings: Any) -> Any:
    """These readings of the sheet, with every row in place."""
    return _loaded(sheet, readings, as_columns=False)


def for_calculation(sheet: Sheet, readings: Any) -> Any:
    """As `expand`, but a series of plain numbers comes as `Columns`."""
    return _loaded(sheet, readings, as_columns=True)


def _loaded(sheet: Sheet, readings: Any, *, as_columns: bool) -> Any:
    unsaved = sheet.current.unsaved_series

    def read(digest: str) -> Sized:
        if as_columns and digest in _recent:
            return _recent[digest]
        text = unsaved.get(digest) or stored_json(digest)
        if not as_columns or not (columns := _columns(text)):
            return list(json.loads(text))
        if digest not in unsaved:  # or another sheet could refer to a series that is never stored
            if len(columns) + sum(map(len, list(_recent.values()))) > _MOST_RECENT_ROWS:
                _recent.clear()
            _recent[digest] = columns
        return columns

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

    return each_grid(sheet.declaration.reading_fields, readings, load, "")


def _columns(text: bytes) -> Columns | None:
    """Made from a batch of rows at a time, since all of them as dictionaries would take ten times the memory."""
    batches: list[Columns | None] = []
    waiting: list[Any] = []

    def gather(row: Any) -> bool:
        if len(waiting) == _ROWS_AT_ONCE:
            batches.append(columns_of(waiting))
            waiting.clear()
        waiting.append(row)
        return True

    gathered = json.loads(text, object_hook=gather)
    return joined([*batches, columns_of(waiting)]) if all(gathered) else None  # a row may be null
