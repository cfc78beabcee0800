"""Changing one field of a triaxial test that has 100,000 logger rows."""

import json
from collections.abc import Iterator

import numpy as np

from benchmarks.browsing import Browser, Worksheet
from benchmarks.constructed import new_sample, person, readings_for
from benchmarks.measuring import seconds, spread, watching, written
from labtests.models import Series
from labtests.services.sheets import create_test
from tests.processes.installations import Installation

ROWS, EDITS = 100_000, 20


def logged_triaxial(total: int = ROWS) -> dict:
    """A consolidated undrained test, with the rows shared among its three specimens."""
    _, readings = readings_for("cu")
    noise, specimens = np.random.default_rng(0), readings["specimens"]
    for specimen, places in zip(specimens, np.array_split(np.arange(total), len(specimens)), strict=True):
        typed = specimen["readings"]
        along = np.linspace(0, len(typed) - 1, len(places))
        columns = {name: np.interp(along, range(len(typed)), [row[name] for row in typed]) for name in typed[0]}
        columns["load_n"][1:] += np.abs(noise.normal(0, 0.05, len(places) - 1))
        rows = np.column_stack(list(columns.values())).round(4).tolist()
        specimen["readings"] = [dict(zip(columns, row, strict=True)) for row in rows]
    return readings


def measure(installation: Installation) -> Iterator[str]:
    server, port = installation.serve()
    readings, browser = logged_triaxial(), Browser(port, person("technician"))
    test = create_test(by=person("technician"), sample=new_sample(), method="triaxial", readings=readings)
    stored = Series.objects.count()
    browser.fetch("/")
    with watching(server.pid) as [memory]:
        yield f"Opening the worksheet: {written(seconds(browser.fetch, test.get_absolute_url()))}"
        sheet = Worksheet(browser, test)
        edits = ({"specimens.0.diameter_mm": f"{50.01 + number / 100:.2f}"} for number in range(EDITS))
        times = [seconds(sheet.save, sheet.state["cells"] | edit) for edit in edits]
    yield f"Changing a diameter, which recalculates every row: {spread(times)}"
    entry = len(json.dumps(test.history.values().first(), default=str))
    yield (
        f"The rows are {len(json.dumps(readings)) / 1e3:,.0f} kB. A save sends {browser.sent_bytes / 1e3:.1f} kB, gets"
        f" {browser.received_bytes / 1e3:.0f} kB, and adds {entry / 1e3:.0f} kB to the history"
        f" and {Series.objects.count() - stored} series"
    )
    yield f"The web process: {memory.largest_python_mb:.0f} MB"
