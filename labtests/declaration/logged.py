"""A logger's rows, held as columns. As dictionaries and models, 100,000 rows take seconds and over 100 MB."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, get_args

import numpy as np

from analysis.fitting import Array
from labtests.declaration.paths import leaves, put
from labtests.declaration.readings import Readings
from labtests.declaration.walking import with_value


@dataclass(frozen=True, eq=False)
class Columns:
    """Stands in raw readings for a grid whose cells are all numbers. NaN is a blank."""

    values: dict[str, Array]
    count: int

    def __len__(self) -> int:
        return self.count

    def rows(self, part: slice = slice(None)) -> list[dict[str, float]]:
        cells = zip(*(column[part].tolist() for column in self.values.values()), strict=True)
        return [{name: cell for name, cell in zip(self.values, row, strict=True) if cell == cell} for row in cells]


def columns_of(rows: list[Any]) -> Columns | None:
    """None unless every row is an object, and every cell a finite number."""
    if set(map(type, rows)) != {dict}:
        return None
    values = {}
    for name in sorted(set().union(*rows)):
        given = [row[name] for row in rows if name in row]
        if not set(map(type, given)) <= {int, float}:
            return None
        try:
            column = np.array(given if len(given) == len(rows) else [row.get(name) for row in rows], dtype=float)
        except OverflowError:
            return None
        if np.isfinite(column).sum() != len(given):
            return None
        column.flags.writeable = False  # calculations share it
        values[name] = column
    return Columns(values, len(rows)) if values else None


def joined(batches: Sequence[Columns | None]) -> Columns | None:
    """One after another, or None if any is."""
    whole = [batch for batch in batches if batch]
    if len(whole) < len(batches):
        return None
    values = {}
    for name in sorted({name for batch in whole for name in batch.values}):
        values[name] = np.concatenate([batch.values.get(name, np.full(len(batch), np.nan)) for batch in whole])
        values[name].flags.writeable = False
    return Columns(values, sum(map(len, whole)))


class LoggedRows(Sequence[Readings]):
    """What a method gets for such a grid. Its rows are made only if the method asks for them, and not for `columns`."""

    def __init__(self, model: type[Readings], columns: Columns) -> None:
        self._model, self.columns = model, columns

    def __len__(self) -> int:
        return len(self.columns)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice) or "_rows" in vars(self):
            return self._rows[index]
        at = range(len(self))[index]
        return self._model.model_validate(self.columns.rows(slice(at, at + 1))[0])

    def __iter__(self) -> Iterator[Readings]:
        yield self[0]  # usually enough to show that the grid is not blank
        yield from self._rows[1:]

    @cached_property
    def _rows(self) -> list[Readings]:
        return list(map(self._model.model_validate, self.columns.rows()))


def _logged(sound: dict[str, Any]) -> list[tuple[str, Columns]]:
    return [(path, leaf) for path, leaf in leaves(sound) if isinstance(leaf, Columns)]


def as_model(model: type[Readings], sound: dict[str, Any]) -> Readings:
    """Screened readings that hold `Columns`, as the method takes them."""
    logged = _logged(sound)
    for path, _ in logged:
        sound = with_value(sound, path, [])
    readings = model.model_validate(sound)
    for path, columns in logged:
        *above, name = path.split(".")
        part: Any = readings
        for key in above:
            part = part[int(key)] if key.isdecimal() else getattr(part, key)
        setattr(part, name, LoggedRows(get_args(type(part).model_fields[name].annotation)[0], columns))
    return readings


def unpack(sound: dict[str, Any]) -> None:
    """Put rows in place of all `Columns`, so that single cells can be taken out."""
    for path, columns in _logged(sound):
        put(sound, path, columns.rows())
