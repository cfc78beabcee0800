"""A bulk density of 2 g/cm³ takes its water content from another test: at 25 % it is 1.6 g/cm³ dry, at 20 % 1.667."""

import pytest

from core.errors import Invalid, WrongState
from labtests.declaration.results import result_at
from labtests.declaration.walking import declared
from labtests.methods import all_methods, results_for
from labtests.models import LabTest
from labtests.queries import provenance
from labtests.services import sheets, workflow
from projects.services import create_sample

W = "water_content_pct"
DENSITY = {"mass_g": 200, "volume_cm3": 100}


def tins(water_content):
    return {"tins": [{"tin_g": 20, "tin_wet_g": 120 + water_content, "tin_dry_g": 120}]}


def fresh(test):
    return LabTest.objects.get(pk=test.pk)


@pytest.fixture
def source(approved_test):
    return approved_test(readings=tins(25))


@pytest.fixture
def dependant(source, sample, technician):
    taken = {W: {"test": source.pk}}
    return sheets.create_test(by=technician, sample=sample, method="bulk-density", readings=DENSITY, take_from=taken)


@pytest.fixture
def approve(technician, checker):
    return lambda test: workflow.approve(workflow.submit(test, by=technician), by=checker, comment="Checked.")


@pytest.fixture
def rework(source, technician, checker):
    def change(readings):
        return sheets.update_test(workflow.reopen(source, by=checker, reason="Slip"), by=technician, readings=readings)

    return change


def test_every_declared_source_is_a_result_in_the_same_unit():
    for method in all_methods().values():
        for _, reading in declared(method.reading_fields, lambda one: one.source):
            assert results_for(reading.source), reading.name
            for key, result in results_for(reading.source).items():
                assert result_at(all_methods()[key].result_fields, result.replace("*", "0")).unit() == reading.unit()


def test_a_value_is_measured_until_it_is_typed_over(dependant, source, technician):
    assert dependant.results["dry_density_g_cm3"] == pytest.approx(1.6)
    test = sheets.update_test(dependant, by=technician, readings={**dependant.readings, "specific_gravity": 2.7})
    marks = [(line.value, line.mark) for line in provenance.source_lines(test)]
    assert marks == [("25 %", f"measured, test {source.pk}"), ("2.7", "assumed")]
    test = sheets.update_test(test, by=technician, readings={**DENSITY, W: 24})
    assert provenance.source_lines(test) == []  # a specimen's own water content is a reading like any other
    assert not source.dependent_labtests.exists()


def test_a_draft_follows_its_source_even_through_an_error(dependant, rework, technician):
    source = rework({"tins": [{"tin_g": "2o"}]})
    assert fresh(dependant).results["dry_density_g_cm3"] is None
    sheets.update_test(dependant, by=technician, readings={**DENSITY, "specific_gravity": 2.7})
    sheets.update_test(source, by=technician, readings=tins(20))
    assert fresh(dependant).results["dry_density_g_cm3"] == pytest.approx(2 / 1.2)


def test_a_draft_moves_to_a_retest_and_loses_a_cancelled_value(dependant, source, approve, technician, checker):
    retest = workflow.retest(source, by=checker, reason="Doubt")
    retest = approve(sheets.update_test(retest, by=technician, readings=tins(20)))
    assert (fresh(dependant).readings[W], fresh(dependant).sources[W]["test"]) == (20, retest.pk)
    workflow.cancel(retest, by=checker, reason="Wrong sample")
    assert (fresh(dependant).readings, fresh(dependant).sources) == (DENSITY, {})


@pytest.mark.parametrize("step", ["reopened", "cancelled", "superseded"])
def test_an_approved_test_is_flagged_and_never_changed(dependant, source, approve, technician, checker, step):
    approved = approve(dependant)
    service = {"reopened": workflow.reopen, "cancelled": workflow.cancel, "superseded": workflow.retest}[step]
    if (outcome := service(source, by=checker, reason="Slip")).is_editable:
        outcome = sheets.update_test(outcome, by=technician, readings=tins(20))
    if step == "superseded":
        approve(outcome)
    test = fresh(dependant)
    assert test.flagged
    assert f"was {step}" in test.source_changes[0]["message"]
    assert (test.state, test.readings, test.results) == ("approved", approved.readings, approved.results)


def test_a_flag_goes_if_the_source_is_approved_again_unchanged(dependant, rework, approve):
    approve(dependant)
    approve(rework(tins(25)))
    assert not fresh(dependant).flagged


def test_a_flagged_test_is_reopened_to_take_the_change(dependant, rework, approve, checker):
    approve(dependant)
    approve(rework(tins(20)))
    assert "now gives 20 %, where this test used 25 %" in fresh(dependant).source_changes[0]["message"]
    test = workflow.reopen(dependant, by=checker, reason="New water content")
    assert (test.flagged, test.readings[W]) == (False, 20)


def test_a_checker_may_keep_it_until_the_next_change(dependant, rework, approve, checker, technician, api, pages):
    approve(dependant)
    source = approve(rework(tins(25.1)))
    assert "now gives" in pages(technician).get("/tests/flagged/").text
    address = f"/api/v1/tests/{dependant.pk}/keep/"
    assert api(technician).post(address, {"reason": "Slight"}, "json").status_code == 403
    assert api(checker).post(address, {"reason": "Slight"}, "json").data["flagged"] is False
    workflow.cancel(source, by=checker, reason="Wrong sample")
    assert [test["id"] for test in api(checker).get("/api/v1/tests/?flagged=true").data["results"]] == [dependant.pk]


def test_a_client_learns_nothing_of_a_flag(dependant, rework, approve, customer, api, pages):
    approve(dependant)
    rework(tins(20))
    assert api(customer).get(f"/api/v1/tests/{dependant.pk}/").data["source_changes"] == []
    assert api(customer).get("/api/v1/tests/?flagged=true").status_code == 403
    assert api(customer).get(f"/api/v1/tests/{dependant.pk}/offers/").status_code == 403
    assert "reopened" not in pages(customer).get(dependant.get_absolute_url()).text


def test_a_flagged_submission_must_be_returned(dependant, rework, approve, technician, checker):
    workflow.submit(dependant, by=technician)
    approve(rework(tins(20)))
    assert fresh(dependant).readings[W] == 25
    with pytest.raises(WrongState, match="now gives 20 %"):
        workflow.approve(dependant, by=checker, comment="Checked.")
    test = workflow.send_back(dependant, by=checker, reason="Flagged")
    assert (test.flagged, test.readings[W]) == (False, 20)


def test_sources_are_approved_first(sample, technician, checker):
    test = sheets.create_test(by=technician, sample=sample, method="bulk-density", readings=DENSITY)
    source = sheets.create_test(by=technician, sample=sample, method="water-content", readings=tins(25))
    sheets.update_test(test, by=technician, take_from={W: {"test": source.pk}})
    both = [workflow.submit(one, by=technician) for one in (test, source)]
    with pytest.raises(WrongState, match="Approve that one first"):
        workflow.approve(test, by=checker, comment="Checked.")
    assert len(workflow.approve_several([(one, None, "Checked.") for one in both], by=checker)) == 2


def test_no_test_may_come_to_depend_on_itself(sample, technician, draft):
    test = sheets.create_test(by=technician, sample=sample, method="bulk-density", readings=DENSITY)
    between = sheets.create_test(by=technician, sample=sample, method="vane")
    # No two methods draw on each other, so the chain back is constructed.
    for one, upstream in ((draft, between), (between, test)):
        LabTest.objects.filter(pk=one.pk).update(sources={"reading": {"test": upstream.pk}})
    with pytest.raises(Invalid, match="itself takes values from this test"):
        sheets.update_test(test, by=technician, take_from={W: {"test": draft.pk}})


def test_the_api_offers_only_the_samples_own_results(source, approved_test, borehole, sample, api, technician):
    other = approved_test(sample=create_sample(by=None, borehole=borehole, top_m=9))
    client = api(technician)
    test = client.post(
        "/api/v1/tests/", {"sample": sample.pk, "method": "bulk-density", "readings": DENSITY}, "json"
    ).data
    address = f"/api/v1/tests/{test['id']}/"
    assert [(one["field"], one["test"], one["value"]) for one in client.get(f"{address}offers/").data["results"]] == [
        (W, source.pk, 25)
    ]
    for refused in ({W: {"test": other.pk}}, {"mass_g": {"test": source.pk}}, {W: {}}, {W: 1}):
        assert client.patch(address, {"take_from": refused}, "json").status_code == 400
    assert (
        client.patch(address, {"take_from": {W: {"test": source.pk}}}, "json").data["sources"][W]["test"] == source.pk
    )
    answer = client.patch(address, {"take_from": {W: None}}, "json").data
    assert (answer["sources"], answer["readings"][W]) == ({}, 25)


def test_a_field_density_takes_both_values_from_any_compaction_test(approved_test, borehole, technician, pages):
    example = all_methods()["compaction"].examples[0]
    compaction = approved_test("compaction", example.readings, standard=example.standard)
    test = sheets.create_test(
        by=None, sample=create_sample(by=None, borehole=borehole, top_m=9), method="field-density"
    )
    client, address = pages(technician), f"/tests/{test.pk}/sources/"
    offer = f"max_dry_density_g_cm3 {compaction.pk}"
    assert offer in client.get(address, {"field": "max_dry_density_g_cm3"}).text
    client.post(address, {"offer": offer})
    for name in ("max_dry_density_g_cm3", "optimum_water_content_pct"):
        assert fresh(test).readings[name] == pytest.approx(compaction.results[name], rel=1e-5)


def test_a_classification_is_filled_from_the_sample_and_follows_it(sample, technician, pages):
    def create(method, readings=None):
        return sheets.create_test(by=technician, sample=sample, method=method, readings=readings)

    limits = create("atterberg", {"liquid_limit_pct": 40, "plastic_limit_pct": 20})
    passing = [{"size_mm": size, "passing_pct": share} for size, share in ((4.75, 100), (0.425, 80), (0.075, 40))]
    grading, test, client = create("grading", {"sieves": passing}), create("classification"), pages(technician)
    for offer in (f"curve {grading.pk}", f"liquid_limit_pct {limits.pk}"):
        assert offer in client.get(test.get_absolute_url()).text
        client.post(f"/tests/{test.pk}/sources/", {"offer": offer})
    assert fresh(test).results["uscs_symbol"] == "SC"  # 60 % sand, with fines above the A-line
    sheets.update_test(limits, by=technician, readings={"non_plastic": True})
    assert fresh(test).results["uscs_symbol"] == "SM"
