import json

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.errors import Invalid
from labtests.methods import all_methods
from labtests.models import Calculation, LabTest
from labtests.queries.overview.strata import stratum_at
from labtests.services import layers, sheets, workflow
from projects import services


@pytest.fixture
def strata(borehole):
    """Fill to 2 m over clay to 6 m, with water at 2 m."""
    services.update(borehole, by=None, water_level_m=2, ground_level_m=50)
    borehole.refresh_from_db()
    logged = {"Fill": (0, 2), "Clay": (2, 6)}
    return [
        services.create_stratum(by=None, borehole=borehole, name=n, top_m=t, base_m=b) for n, (t, b) in logged.items()
    ]


@pytest.fixture
def density(approved_test, borehole):
    def make(top_m, g_cm3, borehole=borehole):
        sample = services.create_sample(by=None, borehole=borehole, top_m=top_m)
        return approved_test(
            "bulk-density", {"mass_g": 100 * g_cm3, "volume_cm3": 100, "water_content_pct": 25}, sample
        )

    return make


@pytest.fixture
def stresses(project):
    return sheets.create_calculation(by=None, project=project, method="effective-stress", readings={"depth_m": 6})


def weights(calculation):
    calculation.refresh_from_db()
    return [row.get("unit_weight_kn_m3") for row in calculation.readings["layers"]]


def test_each_layer_takes_the_approved_test_nearest_its_middle(
    strata, density, stresses, borehole, api, technician, checker
):
    in_fill, _, in_clay = density(1, 1.8), density(2, 1.7), density(4.5, 2)
    workflow.reopen(density(4, 1.5), by=checker, reason="Slip")
    answer = api(technician).post(f"/api/v1/calculations/{stresses.pk}/fill/", {"borehole": borehole.pk}, "json").data
    assert answer["results"]["effective_stress_kpa"] == pytest.approx(9.81 * (2 * 1.8 + 4 * (2 - 1)))
    assert [link["test"] for link in answer["sources"].values()] == [in_fill.pk, in_clay.pk]


def test_a_test_of_the_same_unit_elsewhere_can_be_chosen(
    strata, density, stresses, project, borehole, pages, technician
):
    other = services.create_borehole(by=None, project=project, name="BH2")
    services.create_stratum(by=None, borehole=other, name="Clay", top_m=0, base_m=9)
    in_fill, elsewhere = density(1, 1.8), density(8, 2, other)
    assert weights(layers.fill(stresses, by=None, borehole=borehole)) == [17.658, None]
    chosen = {f"stratum-{strata[0].pk}": "", f"stratum-{strata[1].pk}": elsewhere.pk}
    pages(technician).post(f"/calculations/{stresses.pk}/fill/?borehole={borehole.pk}", chosen)
    assert weights(stresses) == [None, 19.62]
    with pytest.raises(ValidationError, match="cannot be used in Clay"):
        layers.fill(stresses, by=None, borehole=borehole, tests={str(strata[1].pk): [in_fill.pk]})


def test_a_gap_keeps_deeper_layers_at_their_depth_and_an_overlap_is_refused(strata, stresses, borehole):
    services.create_stratum(by=None, borehole=borehole, description="Dense sand", top_m=7)
    rows = layers.fill(stresses, by=None, borehole=borehole, down_to_m=10).readings["layers"]
    assert [tuple(row.values()) for row in rows] == [("Fill", 2), ("Clay", 4), ("Not logged", 1), ("Dense sand", 3)]
    services.create_stratum(by=None, borehole=borehole, top_m=5, base_m=6.5)
    with pytest.raises(ValidationError, match="overlap at 5"):
        layers.fill(stresses, by=None, borehole=borehole)


def test_a_slope_is_filled_in_levels(strata, project, borehole):
    slope = sheets.create_calculation(by=None, project=project, method="slope")
    assert [row["base_m"] for row in layers.fill(slope, by=None, borehole=borehole).readings["layers"]] == [48, 44]
    with pytest.raises(ValidationError, match="no ground level"):
        layers.fill(slope, by=None, borehole=services.update(borehole, by=None, ground_level_m=None))


def test_a_value_keeps_its_test_when_its_layer_moves(strata, density, stresses, borehole):
    tests = [density(1, 2), density(4, 2)]
    readings = layers.fill(stresses, by=None, borehole=borehole).readings
    moved = sheets.update_calculation(stresses, by=None, readings={**readings, "layers": [{}, *readings["layers"]]})
    linked = {path: link["test"] for path, link in moved.sources.items()}
    assert linked == {"layers.1.unit_weight_kn_m3": tests[0].pk, "layers.2.unit_weight_kn_m3": tests[1].pk}


def test_a_removed_layer_hands_its_test_to_no_other(strata, density, stresses, borehole):
    _, in_clay = density(1, 2), density(4, 2)
    readings = layers.fill(stresses, by=None, borehole=borehole).readings
    cut = sheets.update_calculation(stresses, by=None, readings={**readings, "layers": readings["layers"][1:]})
    assert {path: link["test"] for path, link in cut.sources.items()} == {"layers.0.unit_weight_kn_m3": in_clay.pk}


def test_a_calculation_follows_only_approved_changes(strata, density, stresses, borehole, technician, checker):
    test = density(1, 1.8)
    layers.fill(stresses, by=None, borehole=borehole)
    test = workflow.reopen(test, by=checker, reason="Slip")
    test = sheets.update_test(test, by=technician, readings={**test.readings, "mass_g": 200})
    assert (weights(stresses)[0], stresses.has_withdrawn_source) == (17.658, True)
    workflow.approve(workflow.submit(test, by=technician), by=checker, comment="Checked.")
    assert (weights(stresses)[0], stresses.has_withdrawn_source) == (19.62, False)


def test_cv_is_taken_from_the_increment_that_is_chosen(project, approved_test):
    test = approved_test("oedometer", all_methods()["oedometer"].examples[0].readings)
    settlement = sheets.create_calculation(by=None, project=project, method="settlement")
    with pytest.raises(Invalid, match="Say which `result`"):
        sheets.update_calculation(settlement, by=None, take_from={"cv_m2_yr": {"test": test.pk}})
    choice = {"cv_m2_yr": {"test": test.pk, "result": "increments.5.cv_root_m2_yr"}}
    assert sheets.update_calculation(settlement, by=None, take_from=choice).readings["cv_m2_yr"] == pytest.approx(
        1.2, abs=0.06
    )


def test_a_scratch_sheet_is_saved_in_stored_units(project, pages, technician, customer):
    def save(user, code):
        body = json.dumps({"cells": {"depth_m": "10"}, "details": {"project": code, "title": "Trial"}})
        return pages(user).post("/calculators/effective-stress/save/?units=us", body, "application/json")

    assert save(customer, project.code).status_code == 403
    assert save(technician, "none").json()["message"] == "No project has that code."
    address = save(technician, project.code).json()["address"]
    saved = project.calculations.get()
    assert (saved.get_absolute_url(), saved.title, saved.readings) == (address, "Trial", {"depth_m": 3.048})


def test_the_tab_makes_and_deletes_calculations(project, pages, technician, customer):
    client, tab = pages(technician), f"/projects/{project.pk}/calculations/"
    address = client.post(tab, {"method": "hazen"}).url
    assert address in client.get(tab).text
    assert pages(customer).get(tab).status_code == 403
    client.post(f"{address}delete/")
    assert not Calculation.objects.exists()


def test_queries_do_not_grow_with_tests_or_calculations(
    strata, density, stresses, project, borehole, pages, technician
):
    client, page = pages(technician), stresses.get_absolute_url()
    addresses = [
        page,
        f"{page}fill/",
        f"{page}sources/?field=layers.0.unit_weight_kn_m3",
        f"/projects/{project.pk}/calculations/",
    ]

    def count():
        layers.fill(stresses, by=None, borehole=borehole)
        with CaptureQueriesContext(connection) as queries:
            assert [client.get(address).status_code for address in addresses] == [200] * 4
        return len(queries)

    density(1, 1.8)
    count()
    few = count()
    for depth in (1.2, 3, 4):
        density(depth, 1.9)
        sheets.create_calculation(by=None, project=project, method="hazen")
    assert count() == few


def test_an_increment_is_not_followed_into_a_revision(project, approved_test, technician, checker):
    readings = all_methods()["oedometer"].examples[0].readings
    test = approved_test("oedometer", readings)
    choice = {"cv_m2_yr": {"test": test.pk, "result": "increments.5.cv_root_m2_yr"}}
    settlement = sheets.create_calculation(by=None, project=project, method="settlement", take_from=choice)
    test = workflow.reopen(test, by=checker, reason="The first increment was only a seating load")
    test = sheets.update_test(test, by=technician, readings={**readings, "increments": readings["increments"][1:]})
    workflow.approve(workflow.submit(test, by=technician), by=checker, comment="Checked.")
    now = Calculation.objects.get()
    assert (now.readings, now.has_withdrawn_source) == (settlement.readings, True)


def test_a_specimen_far_from_its_sample_stays_in_its_samples_layer(strata, density, stresses, borehole):
    services.create_stratum(by=None, borehole=borehole, name="Sand", top_m=6)
    LabTest.objects.filter(pk=density(3.4, 2).pk).update(specimen_depth_m=340)
    assert weights(layers.fill(stresses, by=None, borehole=borehole)) == [None, 19.62, None]


def test_an_impossible_imported_result_fills_no_layer(strata, density, stresses, borehole):
    density(2.5, 2)
    warning = {"code": "impossible", "field": "", "message": "No soil has this water content."}
    LabTest.objects.filter(pk=density(4, 1.5).pk).update(state="external", warnings=[warning])
    assert weights(layers.fill(stresses, by=None, borehole=borehole)) == [None, 19.62]


def test_a_remark_at_one_depth_holds_no_specimen(strata, borehole):
    remark = services.create_stratum(by=None, borehole=borehole, name="Obstruction", top_m=2, base_m=2)
    assert stratum_at([*strata, remark], 2) == strata[1]


def test_a_calculation_that_has_changed_since_it_was_seen_is_not_deleted(stresses, api, technician):
    client, address = api(technician), f"/api/v1/calculations/{stresses.pk}/"
    seen = client.get(address)["ETag"]
    changed = client.patch(address, {"title": "Quay wall"})["ETag"]
    assert [client.delete(address, headers={"If-Match": tag}).status_code for tag in (seen, changed)] == [412, 204]


@pytest.fixture
def dry_borehole(project):
    dry = services.create_borehole(by=None, project=project, name="BH2")
    services.create_stratum(by=None, borehole=dry, name="Clay", top_m=0, base_m=9)
    return dry


def test_what_an_earlier_fill_made_follows_the_borehole(strata, stresses, borehole, dry_borehole):
    first = layers.fill(stresses, by=None, borehole=borehole)
    assert (first.title[-5:], first.readings["water_table_m"]) == (", BH1", 2)
    sheets.update_calculation(stresses, by=None, readings={**first.readings, "depth_m": 3})
    services.update(borehole, by=None, name="BH1A")
    second = layers.fill(stresses, by=None, borehole=dry_borehole, keep_water_table=True)
    assert (second.title[-5:], second.readings.get("water_table_m")) == (", BH2", None)


@pytest.mark.parametrize("depth_m", [0, 1.5])
def test_a_typed_title_and_water_table_stay(strata, stresses, borehole, dry_borehole, depth_m):
    readings = layers.fill(stresses, by=None, borehole=borehole).readings
    sheets.update_calculation(stresses, by=None, title="Quay, BH1", readings={**readings, "water_table_m": depth_m})
    for _ in range(2):
        filled = layers.fill(stresses, by=None, borehole=dry_borehole)
        assert (filled.title, filled.readings["water_table_m"]) == ("Quay, BH1", depth_m)


def test_the_page_asks_whose_water_table_to_use(strata, stresses, borehole, pages, technician):
    sheets.update_calculation(stresses, by=None, readings={"water_table_m": 1.5})
    client, address = pages(technician), f"/calculations/{stresses.pk}/fill/?borehole={borehole.pk}"
    assert "Keep the water table that was typed, 1.5 m" in client.get(address).text
    for answer, depth_m in (({"keep_water_table": "on"}, 1.5), ({}, 2)):
        client.post(address, answer)
        assert Calculation.objects.get().readings["water_table_m"] == depth_m


def test_down_to_is_read_in_the_units_that_its_page_showed(strata, stresses, borehole, pages, technician):
    services.update(borehole.project, by=None, units="us")
    pages(technician).post(f"/calculations/{stresses.pk}/fill/?borehole={borehole.pk}&down_to_m=3&units=si")
    assert [row["thickness_m"] for row in Calculation.objects.get().readings["layers"]] == [2, 1]
