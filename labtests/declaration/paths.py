"""Dotted paths, such as `tins.1.tin_dry_g`, into readings and results."""

from collections.abc import Iterator
from typing import Any


def join(*parts: str | int) -> str:
    return ".".join([str(part) for part in parts if part != ""])


def look_up(data: Any, path: str) -> Any:
    """The value at `path`, or None if nothing is there."""
    for key in filter(None, path.split(".")):
        if isinstance(data, dict):
            data = data.get(key)
        elif isinstance(data, list) and key.isdecimal() and int(key) < len(data):
            data = data[int(key)]
        else:
            return None
    return data


def put(data: Any, path: str, value: Any) -> None:
    """Set the value at `path`, whose parent must exist."""
    parent_path, _, key = path.rpartition(".")
    parent = look_up(data, parent_path)
    parent[int(key) if isinstance(parent, list) else key] = value


def leaves(data: Any, at: str = "") -> Iterator[tuple[str, Any]]:
    """Every value that is not a container, with its path."""
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from leaves(value, join(at, key))
    else:
        yield at, data


def matching(data: Any, pattern: str) -> list[str]:
    """The paths that a pattern stands for, with each * taken as every row that is there."""
    grid, star, rest = pattern.partition(".*.")
    if not star:
        return [pattern]
    rows = range(len(look_up(data, grid) or []))
    return [path for row in rows for path in matching(data, join(grid, row, rest))]


def number_at(data: Any, path: str) -> float | None:
    value = look_up(data, path)
    return value if isinstance(value, int | float) and not isinstance(value, bool) else None


def is_within(path: str, ancestor: str) -> bool:
    return not ancestor or path == ancestor or path.startswith(f"{ancestor}.")
