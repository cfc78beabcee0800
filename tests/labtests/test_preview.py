import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from labtests.methods import all_methods
from labtests.models import Series
from labtests.queries.cells import to_cells
from labtests.services import equipment, sheets
from projects import services

CELLS = {"tins.0.tin_g": "20", "tins.0.tin_wet_g": "50", "tins.0.tin_dry_g": "44,0"}


@pytest.fixture
def ask(pages, technician):
    browser = pages(technician)

    def post(sheet, kind="preview", **body):
        return browser.post(f"{sheet.get_absolute_url()}{kind}/", body, content_type="application/json")

    return post


def test_a_preview_gives_results_and_only_the_charts_asked_for(ask, draft):
    answer = ask(draft, cells=CELLS).json()
    assert answer["derived"] == {"tins.0:water_content_pct": "25.0"}  # 6 g of water in 24 g of soil
    assert answer["drawings"] == {}
    assert list(ask(draft, cells=CELLS, charts=["repeats", "no-such-chart"]).json()["drawings"]) == ["repeats"]


@pytest.mark.parametrize("method", all_methods().values(), ids=all_methods())
def test_a_preview_shows_what_the_save_will_and_writes_nothing(ask, technician, sample, method):
    services.update(sample.project, by=None, units="us")
    example, made = method.examples[0], {"by": technician, "method": method.key}
    if method.kind == "test":
        sheet = sheets.create_test(sample=sample, standard=example.standard, **made)
    else:
        sheet = sheets.create_calculation(project=sample.project, **made)
    cells = to_cells(method.reading_fields, example.readings, "us")
    for typed in (cells, cells | {next(iter(cells)): "4o.2"}):
        # Only a save tells which charts there are, so one goes first and is undone.
        saved = ask(sheet, "live", cells=typed).json()
        ask(sheet, "live", cells={})
        keys = re.findall(r'data-chart="(.+?)"', saved["html"]["charts"])
        with CaptureQueriesContext(connection) as queries:
            preview = ask(sheet, cells=typed, charts=keys).json()
        assert {query["sql"].split()[0] for query in queries} == {"SELECT"}
        assert len(queries) <= 5  # session, user, time zone, sheet, and its equipment or project
        saved["html"].pop("state", None)
        assert list(preview["drawings"].values()) == re.findall("<svg.+</svg>", saved["html"].pop("charts"))
        for part in ("html", "derived", "errors", "warnings", "adjusted"):
            assert preview[part] == saved[part]


def test_a_preview_warns_of_a_tare_that_differs_from_the_register(ask, draft):
    equipment.register(by=None, kind="tin", number="T1", calibrated_on=draft.tested_on, values={"mass_g": 25})
    warnings = ask(draft, cells=CELLS | {"tins.0.tin": "T1"}).json()["warnings"]
    assert "differs-from-register" in [warning["code"] for warning in warnings]


def test_typing_over_a_value_that_came_from_another_test_shows_in_the_preview(ask, technician, sample, draft):
    size = {"diameter_mm": 100, "height_mm": 100, "mass_g": 1570.8}
    test = sheets.create_test(by=technician, sample=sample, method="bulk-density", readings=size)
    test = sheets.update_test(test, by=technician, take_from={"water_content_pct": {"test": draft.pk}})
    cells = to_cells(test.declaration.reading_fields, test.readings, "si") | {"water_content_pct": "100"}
    assert "1.00" in ask(test, cells=cells).json()["html"]["headlines"]  # half of 2.00 g/cm³ is water


def test_a_preview_stores_no_series(ask, technician, sample):
    test = sheets.create_test(by=technician, sample=sample, method="unconfined-compression")
    cells = {f"readings.{row}.{name}": str(row) for row in range(1001) for name in ("displacement_mm", "load_n")}
    assert ask(test, cells=cells).status_code == 200
    assert not Series.objects.exists()


def test_an_approved_test_has_no_preview(ask, approved_test):
    assert ask(approved_test(), cells=CELLS).status_code == 409


@pytest.mark.parametrize("body", [{}, {"cells": {"colour": "1"}}, {"cells": CELLS, "charts": "repeats"}])
def test_a_preview_of_what_is_not_the_sheet_is_refused(ask, draft, body):
    assert ask(draft, **body).status_code == 400
