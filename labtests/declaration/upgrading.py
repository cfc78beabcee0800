"""Following a cell through a method's `upgrades`."""

from typing import Any

from labtests.declaration.method import AnyMethod
from labtests.declaration.paths import leaves, look_up
from labtests.declaration.walking import with_value


def moved_to(method: AnyMethod, from_version: int, readings: dict[str, Any], path: str) -> str | None:
    """Today's path of what these readings hold at `path`. None if that is nothing, or the upgrades drop it.

    An upgrade only rewrites readings, and does not say what it moves. So this runs it with the value and without, and
    looks where the two outcomes differ.
    """
    inner = next((at for at, value in leaves(look_up(readings, path)) if value is not None), None)
    if not path or inner is None:
        return None
    without = method.upgrade(with_value(readings, f"{path}.{inner}".rstrip("."), None), from_version)
    for at, value in leaves(method.upgrade(readings, from_version)):
        if value is not None and look_up(without, at) != value:
            return at.rsplit(".", inner.count(".") + 1)[0] if inner else at
    return None
