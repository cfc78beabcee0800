"""A stored series is calculated from columns, which must give just what its rows would."""

import numpy as np
import pytest

from config.demo.ground import HOLES, Soil
from config.demo.programme import TESTS
from labtests.charts.svg import render
from labtests.declaration.evaluation import charts_of, evaluate
from labtests.declaration.logged import Columns, columns_of
from labtests.declaration.paths import look_up, put
from labtests.methods import all_methods
from labtests.models import LabTest
from labtests.models.series import fold
from labtests.queries import series

GRIDS = {
    "cu": "specimens.1.readings",
    "ucs": "readings",
    "shearbox": "specimens.0.readings",
    "oedometer": "increments.4.readings",
    "cbr": "readings",
}


def as_stored(method, readings):
    sheet = LabTest(method=method.key)
    sheet.readings, sheet.unsaved_series = fold(method.reading_fields, readings)
    return series.for_calculation(sheet, sheet.readings)


def logged(name):
    """The demo's readings, with one grid filled in to 1,200 rows."""
    key, read = TESTS[name]
    readings = read(Soil(HOLES[0], 3))
    typed = look_up(readings, GRIDS[name])
    along = np.linspace(0, len(typed) - 1, 1200)
    columns = {column: np.interp(along, range(len(typed)), [row[column] for row in typed]) for column in typed[0]}
    rows = [{column: float(values[index]) for column, values in columns.items()} for index in range(1200)]
    put(readings, GRIDS[name], rows)
    return all_methods()[key], readings, rows


def both_ways(method, readings, grid):
    stored = as_stored(method, readings)
    assert isinstance(look_up(stored, grid), Columns)
    outcomes = [evaluate(method, "bs", one) for one in (readings, stored)]
    assert outcomes[0] == outcomes[1]
    drawn = [list(map(render, charts_of(method, "bs", one, outcomes[0].results))) for one in (readings, stored)]
    assert drawn[0] == drawn[1]
    return outcomes[1]


@pytest.mark.parametrize("name", GRIDS)
def test_columns_give_what_rows_do(db, name):
    method, readings, _ = logged(name)
    assert both_ways(method, readings, GRIDS[name]).errors == []


@pytest.mark.parametrize("cell", [{"displacement_mm": 500}, {"pore_pressure_kpa": -500}])
def test_an_error_in_a_series_names_its_cell(db, cell):
    method, readings, rows = logged("cu")
    rows[700] |= cell
    errors = both_ways(method, readings, GRIDS["cu"]).errors
    assert [error["field"] for error in errors] == [f"specimens.1.readings.700.{name}" for name in cell]


def test_a_series_of_several_batches_comes_back_whole(db):
    method = all_methods()["unconfined-compression"]
    rows = [{"displacement_mm": number / 1000} for number in range(12_000)]
    rows[11_000]["load_n"] = 7
    assert as_stored(method, {"readings": rows})["readings"].rows() == rows
    for odd in (None, {"load_n": "4o"}):
        rows[6000] = odd
        assert as_stored(method, {"readings": rows})["readings"] == rows


def test_blanks_stay_blank():
    rows = [{"a": 1, "b": 2.5}, {}, {"b": 0}]
    assert columns_of(rows).rows() == rows


@pytest.mark.parametrize("cell", ["4o.2", True, None, float("nan"), float("inf"), 10**400])
def test_only_plain_numbers_become_columns(cell):
    assert columns_of([{"a": 1}, {"a": cell}]) is None
