"""Most of a test's bulk is rows that no view of a whole site reads, and a site can have thousands of tests."""

import sys
from typing import Any

from labtests.models import LabTest


def slimmed(test: LabTest) -> LabTest:
    """Strip this copy down to its single values, its quantities and its traces. It must never be saved."""
    test.traces = test.traces  # found while the readings are there
    tagged = {path.partition(".")[0] for path in test.declaration.quantities.values()}
    test.results, test.reported = _values(test.results, tagged), _values(test.reported, tagged)
    test.reported_in = {
        system: {path: text for path, text in texts.items() if path.partition(".")[0] in test.results}
        for system, texts in test.reported_in.items()
    }
    vars(test).pop("approval", None)
    vars(test).pop("_prefetched_objects_cache", None)
    test.schema_version = test.declaration.schema_version  # there are no readings left to upgrade
    test.readings, test.working, test.equipment = {}, [], []
    return test


def _values(part: dict[str, Any], kept: set[str]) -> dict[str, Any]:
    return {
        sys.intern(name): [_values(row or {}, set()) for row in value] if isinstance(value, list) else value
        for name, value in part.items()
        if (name in kept if isinstance(value, list | dict) else value is not None)
    }
