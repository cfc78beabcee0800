from datetime import date

import pytest
from django.core.exceptions import ValidationError

from labtests.declaration.readings import reading_at
from labtests.declaration.walking import beside, declared
from labtests.methods import all_methods
from labtests.models.equipment_properties import PROPERTIES
from labtests.queries import provenance
from labtests.services import equipment, sheets
from labtests.units import stored_unit_of

IN_2020 = date(2020, 6, 1)


def weighed(**row):
    return {"tins": [{"tin": "t 12", "tin_wet_g": 50, "tin_dry_g": 45, **row}]}


def codes(test):
    return [warning["code"] for warning in test.warnings]


@pytest.fixture
def make(sample, technician):
    def create(readings, method="water-content", **details):
        return sheets.create_test(by=technician, sample=sample, method=method, readings=readings, **details)

    return create


def test_every_declared_fill_is_a_property_in_the_same_unit():
    for method in all_methods().values():
        for path, reading in declared(method.reading_fields, lambda one: one.equipment):
            for name, measured in reading.fills.items():
                assert measured in PROPERTIES[reading.equipment]
                assert reading_at(method.reading_fields, beside(path, name)).kind == "number"
                assert stored_unit_of(name) == stored_unit_of(measured)


@pytest.mark.parametrize(
    ("day", "tare", "lapsed"),
    [
        (date(2019, 12, 31), 20, True),
        (date(2020, 1, 1), 20, False),
        (date(2020, 12, 31), 20, False),
        (date(2021, 1, 1), 20, True),
        (date(2021, 2, 1), 21, False),
        (None, 21, False),
    ],
)
def test_a_day_is_judged_by_the_calibration_then_in_force(tin, make, day, tare, lapsed):
    test = make(weighed(), tested_on=day)
    assert test.results["water_content_pct"] == pytest.approx(100 * 5 / (45 - tare))
    assert ("calibration-lapsed" in codes(test)) is lapsed
    assert [line.in_calibration for line in provenance.equipment_lines(test)] == [not lapsed]


def test_a_given_mass_stays_and_is_queried_if_it_is_not_the_tins(tin, make):
    assert "differs-from-register" not in codes(make(weighed(tin_g=20.02), tested_on=IN_2020))
    test = make(weighed(tin_g=25), tested_on=IN_2020)
    assert test.results["water_content_pct"] == pytest.approx(25)
    assert "differs-from-register" in codes(test)


@pytest.mark.parametrize("row", [{"tin_g": None}, {"tin": "T13"}, {"tin": 12}])
def test_nothing_is_filled_for_a_null_or_an_unknown_number(tin, make, row):
    assert make(weighed(**row)).results["water_content_pct"] is None


def test_a_new_date_keeps_the_mass_but_says_that_it_differs(tin, make, technician):
    test = sheets.update_test(make(weighed()), by=technician, tested_on=IN_2020)
    assert test.readings["tins"][0]["tin_g"] == 21
    assert "differs-from-register" in codes(test)


def test_an_approved_test_keeps_its_record(tin, approved_test, manager):
    test = approved_test(readings=weighed(), tested_on=IN_2020)
    equipment.correct_calibration(tin.calibrations.last(), by=manager, values={"mass_g": 19})
    equipment.update_item(tin, by=manager, retired_on=date(2020, 2, 1))
    test.refresh_from_db()
    [line] = provenance.equipment_lines(test)
    assert (line.name, line.values, line.due_on) == ("Tin T12", "Mass 20 g", date(2020, 12, 31))
    assert (line.in_calibration, test.results["water_content_pct"]) == (True, pytest.approx(20))


def test_a_ring_has_the_volume_of_its_dimensions(make):
    equipment.register(by=None, kind="ring", number="1", values={"mass_g": 60, "diameter_mm": 50, "height_mm": 20})
    test = make({"ring": "1", "ring_soil_g": 138.54}, "bulk-density")  # 78.54 g in π × 2.5² × 2 = 39.27 cm³
    assert test.results["bulk_density_g_cm3"] == pytest.approx(2, abs=1e-4)


def test_balances_and_ovens_are_chosen_on_the_test(tin, draft, technician, api, manager):
    balance = equipment.register(by=None, kind="balance", number="B1", calibrated_on=IN_2020, due_on=IN_2020)
    oven = equipment.register(by=None, kind="oven", number="O1", calibrated_on=IN_2020)
    equipment.update_item(oven, by=manager, retired_on=IN_2020)
    answer = api(technician).patch(f"/api/v1/tests/{draft.pk}/", {"balance": balance.pk, "oven": oven.pk}, "json").data
    assert [one["field"] for one in answer["warnings"] if one["code"] == "calibration-lapsed"] == ["balance", "oven"]
    assert [test["id"] for test in api(technician).get(f"/api/v1/tests/?equipment={oven.pk}").data["results"]] == [
        draft.pk
    ]
    with pytest.raises(ValidationError, match="not one of the laboratory's balances"):
        sheets.update_test(draft, by=technician, balance=tin)


@pytest.mark.parametrize("readings", [[], {"tins": 3}, {"tins": ["T12"]}, {"tins": [{"tin": "T12\0"}]}])
def test_readings_of_the_wrong_shape_are_still_refused_clearly(tin, sample, api, technician, readings):
    body = {"sample": sample.pk, "method": "water-content", "readings": readings}
    assert api(technician).post("/api/v1/tests/", body, "json").status_code == 400
