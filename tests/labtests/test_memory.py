"""A large sheet stays within its limits, and says what it needs before it takes it."""

import tracemalloc
from contextlib import contextmanager

import pytest

from core import room
from labtests import display, series
from labtests.declaration import sizes
from labtests.declaration.evaluation import Refused, calculate
from labtests.methods import all_methods
from labtests.services import sheets
from tests.largest_sections import FLOW_NET, SLOPE

METHOD = "unconfined-compression"


def logged(rows):
    curve = [{"displacement_mm": 8 * row / rows, "load_n": 100 - abs(200 * row / rows - 100)} for row in range(rows)]
    return {"diameter_mm": 38, "height_mm": 76, "readings": curve}


@contextmanager
def room_of(monkeypatch, kilobytes):
    monkeypatch.setattr(room, "ROOM_KB", kilobytes)
    with room.rationed():
        yield


def test_the_search_of_the_largest_slope_takes_little_memory():
    tracemalloc.start()
    results = calculate(all_methods()["slope"], "bs", SLOPE).results
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert results["circles_tried"] > 5000  # which took 150 MB when they were cut at once
    assert peak < 10 * 2**20


def test_the_largest_flow_net_takes_nearly_all_the_room_however_often_it_is_solved():
    with room.rationed():
        for _ in range(2):
            calculate(all_methods()["flow-net"], "bs", FLOW_NET)
        with pytest.raises(room.NoRoom):
            room.reserve(room.ROOM_KB / 5)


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


@pytest.mark.parametrize(
    "address",
    [
        "/",
        "/tests/",
        "/tests/{test}/",
        "/tests/{test}/live/",
        "/projects/{project}/results/",
        "/api/v1/tests/",
        "/api/v1/tests/?format=csv",
        "/api/v1/history/test/{test}/",
    ],
)
def test_a_sheet_of_many_typed_rows_asks_for_room_wherever_it_is_loaded(
    address, pages, technician, sample, monkeypatch
):
    test = sheets.create_test(by=technician, sample=sample, method=METHOD, readings=logged(20))
    browser, address = pages(technician), address.format(test=test.pk, project=sample.project.pk)
    with room_of(monkeypatch, 500):
        assert browser.get(address).status_code == 200
    sheets.update_test(test, by=technician, readings=logged(1000))
    with room_of(monkeypatch, 500), pytest.raises(room.NoRoom):
        browser.get(address)


@pytest.mark.parametrize("bad", ["overload", 1e30])
def test_a_series_with_a_bad_cell_asks_for_room_to_be_unpacked(bad, technician, sample, monkeypatch):
    readings = logged(2000)
    sound = sheets.create_test(by=technician, sample=sample, method=METHOD, readings=readings)
    readings["readings"][5]["load_n"] = bad
    faulty = sheets.create_test(by=technician, sample=sample, method=METHOD, readings=readings)
    with room_of(monkeypatch, 500):
        assert display.charts(sound)
        with pytest.raises(room.NoRoom):
            display.charts(faulty)


def test_only_so_many_rows_of_series_stay_in_memory(technician, sample, monkeypatch):
    monkeypatch.setattr(series, "_MOST_RECENT_ROWS", 2500)
    for rows in (1100, 1200, 1300):
        display.charts(sheets.create_test(by=technician, sample=sample, method=METHOD, readings=logged(rows)))
        assert rows <= sum(map(len, series._recent.values())) <= 2500


@pytest.mark.parametrize("ordering", ["id", "-results.unconfined_strength_kpa"])
def test_a_page_of_the_api_ends_early_and_misses_nothing(ordering, api, technician, sample, monkeypatch):
    made = [sheets.create_test(by=technician, sample=sample, method=METHOD, readings=logged(300)).pk for _ in range(5)]
    monkeypatch.setattr(room, "MOST_KB", 450)  # each has 100 kB more than is usual, and is held twice
    client, address, found = api(technician), f"/api/v1/tests/?ordering={ordering}", []
    while address:
        page = client.get(address).json()
        found.append([test["id"] for test in page["results"]])
        address = page["next"]
    assert found == [made[:2], made[2:4], made[4:]]
