"""Most of a test's bulk is rows that no view of a whole site reads, and a site can have thousands of tests."""

import sys
from typing import Any

from labtests.models import LabTest


def slimmed(test: LabTest) -> LabTest:
    """Strip this copy down to its single values, its curve and its specimens. It must never be saved."""
    # Another laboratory's test may have no curve but the points that it reported.
    grids = ["specimens", *(() if test.results.get("curve") else ("sieves", "points", "increments"))]
    curve = {"curve": test.results.get("curve")}
    test.readings, test.schema_version = _values(test.current_readings, grids), test.declaration.schema_version
    test.results = _values(test.results, ["specimens"]) | curve
    test.reported = _values(test.reported, ["specimens"])
    test.working, test.equipment = [], []
    return test


def _values(part: Any, grids: list[str]) -> Any:
    if not isinstance(part, dict):
        return part
    return {
        sys.intern(name): [_values(row, []) for row in value] if isinstance(value, list) else value
        for name, value in part.items()
        if (name in grids if isinstance(value, list) else value is not None and not isinstance(value, dict))
    }
