"""A large sheet stays within limits that can be counted."""

import tracemalloc

import pytest

from labtests.api import sheets as sheets_api
from labtests.declaration import sizes
from labtests.declaration.evaluation import Refused, calculate
from labtests.methods import all_methods
from labtests.queries import display, series
from labtests.services import sheets
from tests.largest_sections import SLOPE

METHOD = "unconfined-compression"


def logged(rows):
    curve = [{"displacement_mm": 8 * row / rows, "load_n": 100 - abs(200 * row / rows - 100)} for row in range(rows)]
    return {"diameter_mm": 38, "height_mm": 76, "readings": curve}


def test_the_search_of_the_largest_slope_takes_little_memory():
    tracemalloc.start()
    results = calculate(all_methods()["slope"], "bs", SLOPE).results
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert results["circles_tried"] > 5000  # which took 150 MB when they were cut at once
    assert peak < 10 * 2**20


def test_rows_are_counted_through_nested_grids_and_references():
    increments = [{"readings": [{}] * 30}, None, {"readings": {"series": "a", "rows": 4000}}, {"readings": [{}] * 1001}]
    assert sizes.count_rows(all_methods()["oedometer"].reading_fields, {"increments": increments}) == (34, 5001)


@pytest.mark.parametrize(
    ("limit", "rows", "told"),
    [("MOST_TYPED_ROWS", 1000, "1,000 rows are too many"), ("MOST_LOGGED_ROWS", 1001, "1,001 rows from loggers")],
)
def test_a_sheet_holds_only_so_many_rows(limit, rows, told, monkeypatch):
    monkeypatch.setattr(sizes, limit, rows)
    assert calculate(all_methods()[METHOD], "bs", logged(rows)).results["unconfined_strength_kpa"]
    monkeypatch.setattr(sizes, limit, rows - 1)
    with pytest.raises(Refused, match=told):
        calculate(all_methods()[METHOD], "bs", logged(rows))


def test_only_so_many_rows_of_series_stay_in_memory(technician, sample, monkeypatch):
    monkeypatch.setattr(series, "_MOST_RECENT_ROWS", 2500)
    for rows in (1100, 1200, 1300):
        display.charts(sheets.create_test(by=technician, sample=sample, method=METHOD, readings=logged(rows)))
        assert rows <= sum(map(len, series._recent.values())) <= 2500


@pytest.mark.parametrize("ordering", ["id", "-results.unconfined_strength_kpa"])
def test_a_page_of_the_api_ends_early_and_misses_nothing(ordering, api, technician, sample, monkeypatch):
    made = [sheets.create_test(by=technician, sample=sample, method=METHOD, readings=logged(300)).pk for _ in range(5)]
    monkeypatch.setattr(sheets_api, "MOST_ROWS_ON_A_PAGE", 600)
    client, address, found = api(technician), f"/api/v1/tests/?ordering={ordering}", []
    while address:
        page = client.get(address).json()
        found.append([test["id"] for test in page["results"]])
        address = page["next"]
    assert found == [made[:2], made[2:4], made[4:]]
