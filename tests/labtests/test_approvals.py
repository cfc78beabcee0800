"""What an approval seals, what flags it, and what a checker can then do. tests/guards/test_delivery.py has the ways out."""

import hashlib
import io
import json
import tomllib
from datetime import date
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command
from django.db.models import QuerySet

from accounts.services import create_user
from core.errors import Invalid, Stale, WrongState
from core.final import HistoryIsFinal
from core.version import VERSION
from labtests.declaration.results import Result
from labtests.models import Approval, LabTest, Series
from labtests.queries import display
from labtests.services import equipment, review, sheets, workflow
from projects import services
from reports.documents.certificate import certificate_pdf
from reports.services import create_report
from tests.conftest import PASSWORD, TINS
from tests.exchange.ags.files import SAMPLE, group, take_in
from tests.labtests.test_sizes import logged
from tests.reports.conftest import text_of

DENSITY = {"mass_g": 1987, "volume_cm3": 1000}


def now(test):
    return LabTest.objects.get(pk=test.pk)


def verify():
    call_command("verify", stdout=io.StringIO(), stderr=(faults := io.StringIO()))
    return faults.getvalue()


def faults_found():
    with pytest.raises(CommandError, match="not as stored or sealed"):
        call_command("verify", stderr=(faults := io.StringIO()))
    return faults.getvalue()


def test_the_version_is_the_packages():
    assert tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]["version"] == VERSION


def test_each_revision_has_one_sealed_approval(approved_test, technician, checker, api):
    test = workflow.reopen(approved_test(), by=checker, reason="A slip.")
    sheets.update_test(test, by=technician, readings={"tins": [{"tin_g": 20, "tin_wet_g": 45, "tin_dry_g": 40}]})
    workflow.approve(workflow.submit(test, by=technician), by=checker)
    approvals = api(technician).get(f"/api/v1/approvals/?test={test.pk}").json()["results"]
    assert [one["seal"] for one in approvals] == [hashlib.sha256(one["text"].encode()).hexdigest() for one in approvals]
    first, second = (json.loads(one["text"]) for one in approvals)
    assert [one["sheet"]["reported"]["water_content_pct"] for one in (first, second)] == ["30.4", "25.0"]
    assert (first["revision"], first["approved_by"], first["tested_by"]) == (1, "checker", ["technician"])
    assert (first["identity"]["top_m"], first["identity"]["reference"], first["made_afterwards"]) == (1.5, "007", False)
    assert verify() == ""


def test_an_approval_is_written_once(approved_test):
    approval = approved_test().approval
    for change in (
        approval.save,
        approval.delete,
        Approval.objects.all().delete,
        lambda: Approval.objects.update(text=""),
    ):
        with pytest.raises(HistoryIsFinal):
            change()


def test_numbers_that_a_database_rewrites_are_not_taken_for_changes(sample, technician, checker):
    test = workflow.submit(
        sheets.create_test(by=technician, sample=sample, method="water-content", readings=TINS), by=technician
    )
    LabTest.objects.filter(pk=test.pk).update(results=test.results | {"odd": [1e23, 100.0, -0.0, 1e-300]})
    workflow.approve(test, by=checker)
    assert verify() == ""


@pytest.mark.parametrize(
    ("tamper", "told"),
    [
        (lambda: LabTest.objects.update(reported={"water_content_pct": "3"}), "differs from its approval in: reported"),
        (lambda: QuerySet(Approval).update(text="{}"), "revision 1 does not match its seal"),
        (lambda: LabTest.objects.update(revision=2), "revision 2 has no approval"),
        (lambda: QuerySet(services.Sample).update(top_m=14.5), "depth was 1.50 m, and is now 14.50 m"),
        (lambda: Series.objects.update(compressed_json=b"x"), "does not match its hash"),
    ],
)
def test_verify_names_what_differs(approved_test, tamper, told):
    approved_test("unconfined-compression", logged(1001))
    tamper()
    assert told in faults_found()


def test_verify_names_a_stored_file_that_is_damaged(
    approved_test, project, checker, django_capture_on_commit_callbacks
):
    approved_test()
    with django_capture_on_commit_callbacks(execute=True):
        report = create_report(by=checker, project=project)
    assert verify() == ""
    Path(report.volumes.get().file.path).write_bytes(b"%PDF")
    assert report.volumes.get().file.name in faults_found()


def test_a_kept_note_goes_when_its_change_is_put_back(approved_test, sample, checker):
    test = approved_test()
    services.update(sample, by=None, top_m=1.55)
    assert review.keep(now(test), by=checker, reason="The same stratum.").approval_notes
    services.update(sample, by=None, top_m=1.5)
    assert (now(test).approval_notes, now(test).flagged) == ([], False)


def test_an_import_that_corrects_an_identity_flags_its_results(approved_test, sample):
    test = approved_test()
    take_in(group("SAMP", SAMPLE | {"SAMP_DESC": "Stiff clay"}), code=sample.project.code)
    assert not now(test).flagged
    take_in(group("SAMP", SAMPLE | {"SAMP_BASE": "2.25"}), code=sample.project.code)
    assert now(test).is_under_review
    assert "is now 2.25 m" in now(test).source_changes[0]["message"]


def test_a_certificate_takes_its_values_from_the_approval_or_is_refused(approved_test):
    test = approved_test()
    LabTest.objects.update(reported={"water_content_pct": "77.7"})
    printed = text_of(certificate_pdf(now(test)).content)
    assert ("30.4" in printed, "77.7" in printed, test.approval.seal[:12] in printed) == (True, False, True)
    QuerySet(Approval).update(text=test.approval.text.replace("30.4", "77.7"))
    with pytest.raises(WrongState, match="does not match its seal"):
        certificate_pdf(now(test))


@pytest.mark.parametrize(("units", "printed"), [("us", "124"), ("kgf", "1.99")])
def test_approved_numbers_are_not_rounded_again_in_other_units(approved_test, project, units, printed, monkeypatch):
    test = approved_test("bulk-density", DENSITY)  # 1.987 g/cm³ is 124.04 pcf
    services.update(project, by=None, units=units)
    monkeypatch.setattr(Result, "write", lambda *_: "rounded anew")
    lines = {line.name: line.value for line in display.result_lines(now(test))}
    assert (lines["bulk_density_g_cm3"], "rounded anew" in lines.values()) == (printed, False)


def test_accepting_an_identity_makes_a_new_revision_of_the_same_results(approved_test, sample, checker, api):
    source = approved_test()
    density = approved_test("bulk-density", DENSITY, take_from={"water_content_pct": {"test": source.pk}})
    services.update(sample, by=None, top_m=14.5)
    chosen = [{"id": test.pk, "version": now(test).version} for test in (density, source)]
    answer = api(checker).post("/api/v1/tests/review/", {"tests": chosen, "decision": "accept", "reason": "As logged."})
    assert [(one["revision"], one["flagged"], one["state"]) for one in answer.json()["results"]] == [
        (2, False, "approved")
    ] * 2
    assert [one.content["identity"]["top_m"] for one in density.approvals.order_by("revision")] == [1.5, 14.5]
    assert (now(density).results, now(density).source_changes, verify()) == (density.results, [], "")
    printed = text_of(certificate_pdf(now(density)).content)
    assert all(
        text in printed for text in ("Depth 14.50 m", "revision 2", "was 1.50 m, and is now 14.50 m. As logged.")
    )


def test_a_decision_is_made_for_all_or_none(approved_test, sample, checker):
    tin = equipment.register(by=None, kind="tin", number="T1", values={"mass_g": 20})
    plain, tared = approved_test(), approved_test(readings={"tins": [TINS["tins"][0] | {"tin": "T1"}]})
    services.update(sample, by=None, top_m=14.5)
    equipment.correct_calibration(tin.latest_calibration, by=None, values={"mass_g": 21})
    for chosen, told in (
        ([(plain, None), (tared, None)], "More than its sample's"),
        ([(plain, plain.version)], "changed this"),
    ):
        with pytest.raises(Invalid, match=told):
            review.decide(chosen, by=checker, decision="accept", reason="As logged.")
    assert (now(plain).revision, now(plain).flagged) == (1, True)
    review.decide([(plain, None), (tared, None)], by=checker, decision="reopen", reason="To be redone.")
    assert {(test.state, test.revision, test.flagged) for test in LabTest.objects.all()} == {("in-progress", 2, False)}


def test_whoever_worked_on_a_test_cannot_accept_it(sample, checker, manager):
    test = sheets.create_test(by=checker, sample=sample, method="water-content", readings=TINS)
    workflow.approve(workflow.submit(test, by=checker), by=manager)
    services.update(sample, by=None, top_m=2)
    with pytest.raises(Invalid, match="someone else must approve"):
        review.decide([(test, None)], by=checker, decision="accept", reason="As logged.")


def test_a_flag_goes_with_its_cause_and_a_kept_one_comes_back_only_for_a_new_one(approved_test, sample, checker):
    test = approved_test()

    def flagged_after(**changes):
        services.update(sample, by=None, **changes)
        return now(test).flagged

    assert [flagged_after(top_m=2), flagged_after(top_m=1.5), flagged_after(top_m=2)] == [True, False, True]
    review.keep(test, by=checker, reason="The same stratum.")
    assert [flagged_after(description="Clay"), flagged_after(type="B"), flagged_after(type="U")] == [False, True, False]
    assert flagged_after(top_m=3)


def test_a_checker_cannot_approve_under_an_identity_that_they_have_not_seen(draft, sample, technician, checker):
    seen = workflow.submit(draft, by=technician)
    services.update(sample, by=technician, top_m=14.5)
    with pytest.raises(Stale):
        workflow.approve(seen, by=checker, version=seen.version)
    assert workflow.approve(seen, by=checker).approval.content["identity"]["top_m"] == 14.5


def test_a_corrected_tare_stops_a_submitted_test(sample, technician, checker):
    tin = equipment.register(by=None, kind="tin", number="T1", values={"mass_g": 20}, calibrated_on=date(2020, 1, 1))
    readings = {"tins": [{"tin": "T1", "tin_wet_g": 50, "tin_dry_g": 43}]}
    test = workflow.submit(
        sheets.create_test(by=technician, sample=sample, method="water-content", readings=readings), by=technician
    )
    first = tin.latest_calibration
    equipment.calibrate(tin, by=None, values={"mass_g": 20.01}, calibrated_on=date(2021, 1, 1))  # only weighed again
    assert not now(test).flagged
    equipment.correct_calibration(first, by=None, values={"mass_g": 22}, calibrated_on=date(2022, 1, 1))
    assert now(test).flagged
    with pytest.raises(WrongState, match="registered with Mass 20 g, and now has Mass 22 g"):
        workflow.approve(test, by=checker)


def test_the_form_says_how_many_results_it_touches_and_asks_why(approved_test, sample, technician, pages, api):
    tests, browser, address = [approved_test(), approved_test()], pages(technician), f"/samples/{sample.pk}/edit/"
    assert "2 results rest on this" in browser.get(address).text
    form = {"borehole": sample.borehole_id, "top_m": "1.5", "type": "U", "reference": "007"}
    form |= {f"initial-{name}": value for name, value in form.items()}
    assert browser.post(address, form | {"description": "Clay"}).status_code == 302
    refused = browser.post(address, form | {"top_m": "14.5"})
    assert all(text in refused.text for text in ("puts 2 results under review", 'value="14.5"'))
    assert (now(tests[0]).sample.top_m, now(tests[0]).flagged) == (1.5, False)
    assert browser.post(address, form | {"top_m": "14.5", "reason": "Misread label"}).status_code == 302
    assert all("Reason given: Misread label" in test.history.first().history_change_reason for test in tests)
    assert api(technician).patch(f"/api/v1/samples/{sample.pk}/", {"top_m": 3}).json()["top_m"] == 3
    api(technician).patch(f"/api/v1/samples/{sample.pk}/", {"top_m": 4, "reason": "From the log"})
    assert sample.history.first().history_change_reason == "From the log"


def test_the_calibrations_form_asks_too(approved_test, manager, pages):
    calibration = equipment.register(by=None, kind="tin", number="T1", values={"mass_g": 20}).latest_calibration
    test = approved_test(readings={"tins": [TINS["tins"][0] | {"tin": "T1"}]})
    browser, address = pages(manager), f"/calibrations/{calibration.pk}/edit/"
    assert "1 result rests on this" in browser.get(address).text
    form = {"calibrated_on": calibration.calibrated_on, "mass_g": "21"}
    assert "puts 1 result under review" in browser.post(address, form).text
    browser.post(address, form | {"reason": "Misread"})
    assert now(test).flagged
    history = browser.get(f"/history/equipment/{calibration.equipment_id}/").text
    assert all(text in history for text in ("corrected", "Misread", "Mass (g)"))


def test_tested_by_names_who_entered_readings(draft, checker, manager):
    clerk = create_user(by=None, username="clerk", role="technician", password=PASSWORD)
    sheets.update_test(draft, by=clerk, remarks="Fissured.")
    test = workflow.approve(workflow.submit(draft, by=manager), by=checker)
    assert "Tested by technician Approved by checker" in text_of(certificate_pdf(now(test)).content)


def test_undoing_a_cancellation_leaves_the_revisions_reason(approved_test, checker):
    test = workflow.reopen(approved_test(), by=checker, reason="The tare was wrong.")
    test = workflow.reopen(
        workflow.cancel(test, by=checker, reason="A slip."), by=checker, reason="Cancelled in error."
    )
    assert (test.revision, test.reopen_reason) == (2, "The tare was wrong.")


def test_the_queue_shows_checks_and_retests_and_keeps_its_filters(draft, sample, technician, checker, pages):
    dry = {**DENSITY, "water_content_pct": 10}
    density = sheets.create_test(by=technician, sample=sample, method="bulk-density", readings=dry)
    later = sheets.create_test(by=technician, sample=sample, method="water-content", readings=TINS)
    first, density, later = (workflow.submit(test, by=technician) for test in (draft, density, later))
    retest = workflow.retest(first, by=checker, reason="Doubtful.")
    browser = pages(checker)

    def rows(query=""):
        return {row.test: row for row in browser.get(f"/check/{query}").context["rows"]}

    assert [check.code for check in rows()[density].checks][:1] == ["water-contents-disagree"]
    assert [row.retest for row in rows().values()] == [retest.pk, None, None]
    assert list(rows("?method=water-content")) == [first, later]
    assert list(rows(f"?project={services.create_project(by=None, code='Other', name='Other').pk}")) == []
    sent = {"version": now(first).version, "in_queue": "method=water-content"}
    assert browser.post(f"/tests/{first.pk}/approve/", sent, follow=True).context["test"] == later
