"""A sheet that was stored under an earlier schema reads, everywhere, as if it had been stored today.

The earlier schema here is an imagined one of unconfined compression. It had the water content as a ratio in a group, the
chosen strain under another name, and loads in kN in a grid called `logged`.
"""

import dataclasses
import json
import re
import zlib

import pytest
from django.db.models import QuerySet

from core.tables.questions import Questions
from labtests.declaration.upgrading import moved_to
from labtests.methods import all_methods
from labtests.models import ColumnMapping, LabTest, Series
from labtests.queries.loading.plan import plan_grid
from labtests.services import sheets, workflow
from labtests.services.loading import load_grid
from reports.documents.certificate import certificate
from reports.documents.letterhead import Letterhead

KEY = "unconfined-compression"
# The load rises by an eighth of a newton with each row, which kN hold exactly enough.
ROWS = [{"displacement_mm": row / 100, "load_n": 125 * row / 1000} for row in range(1201)]
SIZE = {"diameter_mm": 35.682482, "height_mm": 80}  # 1,000 mm²
OLD_PATHS = {"water_content_pct": "specimen.water_ratio", "adjusted_strain_pct": "chosen_strain_pct"}


def to_version_2(readings):
    if (ratio := readings.pop("specimen", {}).get("water_ratio")) is not None:
        readings["water_content_pct"] = 100 * ratio
    if "chosen_strain_pct" in readings:
        readings["adjusted_strain_pct"] = readings.pop("chosen_strain_pct")
    readings["readings"] = readings.pop("logged", [])
    for row in readings["readings"]:
        if "load_kn" in row:
            row["load_n"] = round(1000 * row.pop("load_kn"), 9)
    return readings


@pytest.fixture(autouse=True)
def method(monkeypatch):
    upgraded = dataclasses.replace(all_methods()[KEY], upgrades=[to_version_2])
    monkeypatch.setitem(all_methods(), KEY, upgraded)
    return upgraded


@pytest.fixture
def source(approved_test):
    return approved_test(readings={"tins": [{"tin_g": 20, "tin_wet_g": 45, "tin_dry_g": 40}]})  # 25 %


@pytest.fixture
def test(sample, technician, source):
    return sheets.create_test(
        by=technician,
        sample=sample,
        method=KEY,
        readings={**SIZE, "mass_g": 160, "adjusted_strain_pct": 10, "readings": ROWS},
        take_from={"water_content_pct": {"test": source.pk}},
        adjustment_reason="No peak.",
    )


def store_as_version_1(test):
    rows = [{"displacement_mm": row["displacement_mm"], "load_kn": row["load_n"] / 1000} for row in ROWS]
    Series.objects.all().delete()
    Series.objects.create(digest="old", compressed_json=zlib.compress(json.dumps(rows).encode()))
    old = {"specimen": {"water_ratio": 0.25}, "chosen_strain_pct": 10, "logged": {"series": "old", "rows": len(rows)}}
    for model in (LabTest, LabTest.history.model):
        QuerySet(model).filter(id=test.pk).update(
            schema_version=1,
            readings={**SIZE, "mass_g": 160, **old},
            sources={OLD_PATHS[path]: link | {"value": 0.25} for path, link in test.sources.items()},
            adjustments={OLD_PATHS[path]: adjustment for path, adjustment in test.adjustments.items()},
            warnings=[one | {"field": OLD_PATHS.get(one["field"], one["field"])} for one in test.warnings],
        )
    return LabTest.objects.get(pk=test.pk)


def all_that_is_shown(test, browser):
    pages = ["/tests/{}/", "/tests/{}/live/", "/tests/{}/rows/?grid=readings&from=900", "/history/test/{}/"]
    routes = ["tests/{}/", "tests/?method=" + KEY, "tests/{}/readings/", "tests/{}/offers/", "history/test/{}/"]
    shown = {"certificate": certificate(LabTest.objects.get(pk=test.pk), [], Letterhead())}
    for address in (*pages, *(f"/api/v1/{route}" for route in routes)):
        response = browser.get(address.format(test.pk))
        assert response.status_code == 200, address
        is_json = response["Content-Type"] == "application/json"
        text = re.sub(r'(csrfmiddlewaretoken" value="|CSRFToken": ")\w+', "", response.text)
        shown[address] = response.json() if is_json else sorted(re.split(r"[,{}]", text))  # JSON's keys in any order
    return shown


@pytest.mark.parametrize("is_approved", [False, True])
def test_it_is_shown_as_if_stored_today_and_reading_it_changes_nothing(test, is_approved, pages, technician, checker):
    if is_approved:
        test = workflow.approve(workflow.submit(test, by=technician), by=checker, comment="Checked.")
    browser = pages(checker)
    expected = all_that_is_shown(test, browser)
    stored = store_as_version_1(test).readings
    assert all_that_is_shown(test, browser) == expected
    assert LabTest.objects.values_list("schema_version", "readings").get(pk=test.pk) == (1, stored)
    assert list(Series.objects.values_list("digest", flat=True)) == ["old"]


@pytest.mark.parametrize("sends_readings", [False, True])
def test_what_the_api_gives_can_be_sent_back(test, sends_readings, api, technician):
    store_as_version_1(test)
    client, route = api(technician), f"/api/v1/tests/{test.pk}/"
    readings = client.get(route).json()["readings"] | {"height_mm": 100}
    changed = client.patch(route, {"readings": readings} if sends_readings else {"remarks": "Fissured."}).json()
    # At 10 % strain the load is 125 N on a specimen 100 mm high, or 100 N on one of 80, over 1,000 / 0.9 mm².
    assert changed["results"]["unconfined_strength_kpa"] == pytest.approx(112.5 if sends_readings else 90)
    stored = LabTest.objects.get(pk=test.pk)
    assert (stored.schema_version, stored.errors, stored.readings["water_content_pct"]) == (2, [], 25)
    assert (stored.sources, stored.adjustments) == (test.sources, test.adjustments)
    assert client.get(f"{route}readings/").json()["readings"] == ROWS


def test_a_worksheet_previews_and_saves_it(test, pages, technician):
    store_as_version_1(test)
    browser = pages(technician)
    cells = browser.get(f"/tests/{test.pk}/live/").json()["cells"] | {"height_mm": "100"}
    for route, version in (("preview", 1), ("live", 2)):
        answer = browser.post(f"/tests/{test.pk}/{route}/", {"cells": cells}, "application/json")
        assert answer.json()["errors"] == []
        assert LabTest.objects.get(pk=test.pk).schema_version == version
    assert LabTest.objects.get(pk=test.pk).results["unconfined_strength_kpa"] == pytest.approx(112.5)


def test_an_approved_one_is_flagged_as_it_stands_and_upgraded_when_reopened(test, source, technician, checker):
    old = store_as_version_1(workflow.approve(workflow.submit(test, by=technician), by=checker, comment="Checked."))
    wetter = {"tins": [{"tin_g": 20, "tin_wet_g": 46, "tin_dry_g": 40}]}
    sheets.update_test(workflow.reopen(source, by=checker, reason="Slip"), by=technician, readings=wetter)
    flagged = LabTest.objects.get(pk=test.pk)
    assert ([one["field"] for one in flagged.source_changes], flagged.readings) == (["water_content_pct"], old.readings)
    reopened = workflow.reopen(flagged, by=checker, reason="Its source changed.")
    assert (reopened.schema_version, reopened.readings["water_content_pct"], reopened.errors) == (2, 30, [])


def test_a_series_that_is_not_stored_yet_cannot_be_borrowed(test, api, technician, sample, monkeypatch):
    monkeypatch.setattr("labtests.queries.series._recent", {})
    store_as_version_1(test)
    client = api(technician)
    assert client.get(f"/api/v1/tests/{test.pk}/charts/").json()["results"]
    readings = client.get(f"/api/v1/tests/{test.pk}/").json()["readings"]
    refusal = client.post("/api/v1/tests/", {"sample": sample.pk, "method": KEY, "readings": readings})
    assert (refusal.status_code, "Send its rows instead" in refusal.text) == (400, True)


def test_a_saved_mapping_follows_its_readings(sample, technician):
    test, data = sheets.create_test(by=technician, sample=sample, method=KEY), b"A,B,C,D\n0.5,0.125,80,7\n"
    answers = {"column.1": "displacement_mm", "unit.1": "mm", "column.2": "load_n", "unit.2": "kN"}
    answers |= {"column.3": "../height_mm", "unit.3": "mm", "column.4": ""}
    load_grid(test, by=technician, grid="readings", name="log.csv", data=data, answers=answers)

    ColumnMapping.objects.update(schema_version=1, grid="logged", answers=answers | {"column.2": "load_kn"})
    plan = plan_grid(test, "readings", data, questions := Questions())
    assert plan.readings == {"height_mm": 80, "readings": [{"displacement_mm": 0.5, "load_n": 125}]}
    assert not questions.open


@pytest.mark.parametrize(
    ("path", "moved"),
    [
        ("logged.1.load_kn", "readings.1.load_n"),
        ("logged.1", "readings.1"),
        ("logged", "readings"),
        ("range", "range"),
        ("specimen.water_ratio", "water_content_pct"),
        ("specimen.colour", None),
        ("height_mm", None),
    ],
)
def test_where_a_cell_goes(method, path, moved):
    logged = [{"load_kn": 1}, {"load_kn": 1}]
    readings = {"logged": logged, "range": [None, 2], "specimen": {"water_ratio": 0.25, "colour": "grey"}}
    assert moved_to(method, 1, readings, path) == moved
