"""Long grids, which readings hold as `{"series": digest, "rows": count}` so that no edit or history entry copies them."""

import hashlib
import json
import zlib
from collections.abc import Mapping
from typing import Any

from django.db import models

from labtests.declaration.readings import Reading
from labtests.declaration.sizes import LONGEST_INLINE_GRID
from labtests.declaration.walking import each_grid


class Series(models.Model):
    """The rows of a long logger grid, stored once under their own hash and never changed."""

    digest = models.CharField(max_length=64, primary_key=True)
    compressed_json = models.BinaryField()

    class Meta:
        verbose_name_plural = "series"

    def __str__(self) -> str:
        return self.digest


def is_reference(value: Any) -> bool:
    return isinstance(value, dict) and "series" in value


def stored_json(digest: str) -> bytes:
    return zlib.decompress(Series.objects.only("compressed_json").get(pk=digest).compressed_json)


def fold(fields: Mapping[str, Reading], readings: Any) -> tuple[Any, dict[str, bytes]]:
    """The readings with a reference in place of each long grid, and the JSON of those grids by digest."""
    series = {}

    def refer(rows: Any, path: str) -> Any:
        if not isinstance(rows, list) or len(rows) <= LONGEST_INLINE_GRID:
            return rows
        text = json.dumps(rows, separators=(",", ":"), sort_keys=True).encode()
        series[digest := hashlib.sha256(text).hexdigest()] = text
        return {"series": digest, "rows": len(rows)}

    return each_grid(fields, readings, refer, ""), series


def with_rows(part: Any, most: int | None = None) -> Any:
    """A copy of readings of any shape, with the rows of each series in place, or the first `most` of them."""
    if is_reference(part):
        return json.loads(stored_json(part["series"]))[:most]
    if isinstance(part, dict):
        return {name: with_rows(value, most) for name, value in part.items()}
    return [with_rows(row, most) for row in part] if isinstance(part, list) else part
