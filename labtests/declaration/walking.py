"""Finding the cells of a sheet by what is declared about them."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any

from labtests.declaration.paths import join
from labtests.declaration.readings import Reading

Wanted = Callable[[Reading], object]


def declared(fields: Mapping[str, Reading], wanted: Wanted, at: str = "") -> Iterator[tuple[str, Reading]]:
    """The wanted fields at any depth, each by its path without row numbers."""
    for name, reading in fields.items():
        if wanted(reading):
            yield join(at, name), reading
        yield from declared(reading.children, wanted, join(at, name))


def find_cells(fields: Mapping[str, Reading], part: Any, wanted: Wanted, at: str = "") -> Iterator[tuple[str, Reading]]:
    """The wanted cells, filled or not, of each row that the readings have. The readings may be of any shape."""
    values = part if isinstance(part, dict) else {}
    for name, reading in fields.items():
        path, value = join(at, name), values.get(name)
        if wanted(reading):
            yield path, reading
        elif reading.kind == "group":
            yield from find_cells(reading.children, value, wanted, path)
        elif isinstance(value, list) and any(declared(reading.children, wanted)):
            for index, row in enumerate(value[: reading.max_rows]):
                yield from find_cells(reading.children, row, wanted, join(path, index))


places = find_cells  # its name in 0.1.0


@lru_cache(maxsize=4096)  # each keystroke asks about every cell of its sheet
def column_of(path: str) -> str:
    """The path without its row numbers."""
    return ".".join(key for key in path.split(".") if not key.isdecimal())


def beside(path: str, name: str) -> str:
    """The path of another field in the same row or part."""
    return join(path.rpartition(".")[0], name)


def with_value(part: Any, path: str, value: Any) -> Any:
    """A copy of the readings with one cell set, or for None taken out. Readings of the wrong shape are left alone."""
    key, _, rest = path.partition(".")
    if isinstance(part, list) and key.isdecimal():
        at = int(key)
        return [row if i != at else with_value(row, rest, value) if rest else value for i, row in enumerate(part)]
    if part is not None and not isinstance(part, dict):
        return part
    changed = {**(part or {}), key: with_value((part or {}).get(key), rest, value) if rest else value}
    if changed[key] is None:
        del changed[key]
    return changed


def each_grid(fields: Mapping[str, Reading], part: Any, change: Callable[[Any, str], Any], at: str) -> Any:
    """A copy of `part` with `change` applied to each innermost grid."""
    if not isinstance(part, dict):
        return part
    changed = dict(part)
    for name, value in part.items():
        reading, path = fields.get(name), join(at, name)
        if reading is None or not reading.children:
            continue
        if reading.kind == "group":
            changed[name] = each_grid(reading.children, value, change, path)
        elif not any(child.children for child in reading.children.values()):
            changed[name] = change(value, path)
        elif isinstance(value, list):
            changed[name] = [each_grid(reading.children, row, change, join(path, i)) for i, row in enumerate(value)]
    return changed
