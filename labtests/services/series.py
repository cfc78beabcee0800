"""Storing long grids apart from their readings. `queries.series` reads them back."""

import hashlib
import json
import zlib
from collections.abc import Mapping
from typing import Any

from labtests.declaration.readings import Reading
from labtests.declaration.results import Result
from labtests.declaration.sizes import LONGEST_INLINE_GRID
from labtests.declaration.walking import each_grid
from labtests.models import Series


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

    return each_grid(fields, readings, store, "")


def drop_long_rows(fields: Mapping[str, Result], results: dict[str, Any]) -> None:
    """Leave out the row-by-row values of a series, which are as long as it is."""
    for name, declared in fields.items():
        if declared.kind == "rows":
            if len(results[name]) > LONGEST_INLINE_GRID:
                results[name] = []
            for row in results[name]:
                drop_long_rows(declared.children, row)
