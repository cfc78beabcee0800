"""Reading stored results, of which an imported test may have only a few."""

from collections.abc import Mapping
from typing import Any

from labtests.declaration.paths import look_up

# One test's results, or its reported strings, for each method key.
ByMethod = Mapping[str, Mapping[str, Any]]


def number_at(results_by_method: ByMethod, path: str) -> float | None:
    """The number at a path that starts with a method's key: "grading.fines_pct"."""
    value = look_up(dict(results_by_method), path)
    return value if isinstance(value, int | float) else None
