from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from labtests.models import Equipment
from labtests.services import equipment, sheets

TRAY = "/equipment/new/tin/"


def tray(numbers, masses, **more):
    return {"calibrated_on": "2022-01-01", "number": numbers, "mass_g": masses, **more}


def test_a_tray_is_registered_at_once(pages, technician):
    assert pages(technician).post(TRAY, tray(["007", "", "A2"], ["20,5", "", "21.25"])).status_code == 302
    tares = {item.number: item.latest_calibration.values["mass_g"] for item in Equipment.objects.all()}
    assert tares == {"007": 20.5, "A2": 21.25}


def test_a_faulty_tray_saves_nothing_and_keeps_what_was_typed(pages, technician, tin):
    page = pages(technician).post(TRAY, tray(["1", "2", "1", "t12", "5", ""], ["20", "2o.1", "20", "20", "", "9"]))
    for words in (
        "“2o.1” is not a number",
        "1 is here twice",
        "T12 is already registered",
        "Give its mass",
        "its number",
    ):
        assert words in page.text
    assert 'value="2o.1"' in page.text
    assert Equipment.objects.count() == 1


def test_a_tray_can_be_weighed_again(pages, technician, tin):
    pages(technician).post(TRAY, tray(["T12"], ["22"], recalibrate="on"))
    assert [one.values["mass_g"] for one in tin.calibrations.all()] == [22, 21, 20]


def test_the_list_shows_what_is_due(pages, api, technician, manager, tin):
    today = timezone.localdate()
    for number, days in {"Lapsed": -1, "Soon": 30, "Later": 31, "Retired": -1}.items():
        dates = {"calibrated_on": date(2020, 1, 1), "due_on": today + timedelta(days)}
        item = equipment.register(by=None, kind="oven", number=number, **dates)
    equipment.update_item(item, by=manager, retired_on=today)
    assert [item.number for item in pages(technician).get("/equipment/").context["page"].rows] == ["Lapsed", "Soon"]
    assert [item["number"] for item in api(technician).get(f"/api/v1/equipment/?due_by={today}").data["results"]] == [
        "Lapsed"
    ]


def test_the_api_registers_and_calibrates(api, technician):
    client = api(technician)
    item = client.post("/api/v1/equipment/", {"kind": "tin", "number": "1", "values": {"mass_g": 20}}, "json").data
    client.post("/api/v1/calibrations/", {"equipment": item["id"], "values": {"mass_g": 20.1}}, "json")
    assert client.get(f"/api/v1/equipment/{item['id']}/").data["latest_calibration"]["values"] == {"mass_g": 20.1}
    batch = {
        "kind": "tin",
        "items": [{"number": "2", "values": {"mass_g": 20}}, {"number": "3", "values": {"mass": 1}}],
    }
    assert client.post("/api/v1/equipment/register/", batch, "json").data["errors"][0]["field"] == "items.1.values.mass"
    del batch["items"][1]
    assert [one["number"] for one in client.post("/api/v1/equipment/register/", batch, "json").data["results"]] == ["2"]


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({"values": {"mass_g": -1}}, "values.mass_g"),
        ({"values": [1]}, "values"),
        ({"calibrated_on": "2999-01-01"}, "calibrated_on"),
        ({"due_on": "2001-01-01"}, "due_on"),
        ({"kind": "oven"}, "values"),
    ],
)
def test_an_impossible_calibration_is_refused(api, technician, given, field):
    body = {"kind": "tin", "number": "1", "values": {"mass_g": 20}, **given}
    assert api(technician).post("/api/v1/equipment/", body, "json").data["errors"][0]["field"] == field
    assert not Equipment.objects.exists()


def test_only_a_manager_changes_the_register_and_never_under_a_test(api, customer, checker, manager, tin, draft):
    address = f"/api/v1/equipment/{tin.pk}/"
    assert api(customer).get(address).status_code == 403
    assert api(checker).patch(address, {"number": "T1"}, "json").status_code == 403
    assert (
        api(checker).patch(f"/api/v1/calibrations/{tin.calibrations.first().pk}/", {"due_on": None}, "json").status_code
        == 403
    )
    sheets.update_test(draft, by=None, readings={"tins": [{"tin": "T12"}]})
    assert api(manager).patch(address, {"number": "T1"}, "json").status_code == 400
    assert api(manager).delete(address).status_code == 409
    sheets.update_test(draft, by=None, readings={})
    assert api(manager).delete(address).status_code == 204


def test_an_items_pages_record_and_correct_calibrations(pages, manager, tin):
    client = pages(manager)
    client.post(tin.get_absolute_url(), {"calibrated_on": "2022-01-01", "mass_g": "23"})
    correction = f"/calibrations/{tin.calibrations.first().pk}/edit/"
    assert 'value="23"' in client.get(correction).text
    client.post(correction, {"calibrated_on": "2022-01-01", "mass_g": "22"})
    assert [one.values["mass_g"] for one in tin.calibrations.all()] == [22, 21, 20]


def test_queries_do_not_grow_with_the_register(pages, api, technician, tin, draft):
    page, client = pages(technician), api(technician)

    def count():
        with CaptureQueriesContext(connection) as queries:
            for address in ("/equipment/?kind=tin", f"/tests/{draft.pk}/equipment/"):
                assert page.get(address).status_code == 200
            client.get("/api/v1/equipment/")
        return len(queries)

    count()
    few = count()
    equipment.register_several(by=None, kind="tin", items=[{"number": n, "values": {"mass_g": 20}} for n in "ABCDE"])
    assert count() == few


@pytest.mark.parametrize(("others", "stored"), [(["320", "85"], []), (["1.31", "1,27"], [1.25, 1.31, 1.27])])
def test_a_tray_refuses_a_mass_that_could_be_thousands_among_larger_ones(pages, technician, others, stored):
    typed = {"number": ["Z1", "Z2", "Z3"], "mass_g": ["1,250", *others], "calibrated_on": "2026-01-05"}
    answer = pages(technician).post(TRAY, typed)
    assert [item.latest_calibration.values["mass_g"] for item in Equipment.objects.order_by("number")] == stored
    assert stored or "could be 1250 or 1.25" in answer.text
