import hashlib
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from core import jobs
from core.errors import WrongState
from labtests.services import sheets, workflow
from projects import services as projects
from reports import services, views
from reports.documents import letterhead
from reports.entries import chosen_for
from reports.models import Certificate, Report
from reports.typesetting import CannotTypeset
from tests.reports.conftest import pages_of, text_of

WETTER = {"tins": [{"tin_g": 20, "tin_wet_g": 50, "tin_dry_g": 40}]}  # 10 g of water in 20 g of soil: 50 %


def pdf_of(report):
    with report.volumes.get().file.open() as file:
        return file.read()


def redo(test, technician, checker):
    test = sheets.update_test(test, by=technician, readings=WETTER)
    return workflow.approve(workflow.submit(test, by=technician), by=checker)


def test_a_flagged_test_is_not_issued_until_a_checker_has_looked(api, project, checker, approved_test, jobs_run):
    test = approved_test()
    type(test).objects.update(flagged=True)
    with jobs_run():
        report = api(checker).post("/api/v1/reports/", {"project": project.pk}).json()
    refused = api(checker).post(f"/api/v1/reports/{report['id']}/issue/")
    assert (refused.status_code, "under review" in refused.json()["detail"]) == (409, True)
    assert (report["tests"], [one["test"] for one in report["left_out"]]) == ([], [test.pk])


def test_from_draft_to_issue_through_the_api(
    api, project, sample, technician, checker, customer, approved_test, jobs_run
):
    approved, unchecked = (
        approved_test(),
        sheets.create_test(by=technician, sample=sample, method="water-content", readings=WETTER),
    )
    sheets.create_test(by=technician, sample=sample, method="atterberg")
    staff, client = api(checker), api(customer)
    with jobs_run():
        made = api(technician).post("/api/v1/reports/", {"project": project.pk})
        address = f"/api/v1/reports/{made.data['id']}/"
        assert (made.status_code, made.data["status"], made.data["tests"]) == (
            202,
            "queued",
            [approved.pk, unchecked.pk],
        )
        assert staff.get(f"{address}pdf/").status_code == 409
    draft = pages_of(staff.get(f"{address}pdf/", HTTP_ACCEPT="application/pdf"))
    assert all("DRAFT" in page.replace(" ", "") for page in draft)
    assert "50.0" in draft[1]
    assert client.get(address).status_code == client.get(f"{address}pdf/").status_code == 404
    assert api(technician).post(f"{address}issue/").status_code == 403

    with jobs_run():
        assert staff.post(f"{address}issue/").status_code == 202
        assert client.get("/api/v1/reports/").data["results"] == []
    issued = client.get(address).data
    content = b"".join(client.get(f"{address}pdf/").streaming_content)
    assert (issued["stage"], issued["reference"], issued["tests"]) == ("issued", "R-00001, revision 1", [approved.pk])
    assert issued["sha256"] == hashlib.sha256(content).hexdigest()
    assert b"pdfaid:part" in content
    pages = pages_of(content)
    assert all(f"Page {number} of 3" in page and "R-00001" in page for number, page in enumerate(pages, 1))
    assert "Authorised by checker" in pages[0]
    assert not any("50.0" in page or "DRAFT" in page.replace(" ", "") for page in pages)
    for refused in (staff.post(f"{address}issue/"), staff.patch(address, {"title": "New"}), staff.delete(address)):
        assert refused.status_code == 409


def test_an_amendment_names_the_old_report_and_what_changed(issue, approved_test, technician, checker, client):
    test, withdrawn = approved_test(), approved_test()
    first = issue()
    before = pdf_of(first)
    redo(workflow.reopen(test, by=checker, reason="Misread."), technician, checker)
    workflow.cancel(withdrawn, by=checker, reason="Wrong sample.")
    amendment = services.amend(first, by=checker, reason="A mass was misread.")
    assert "is under review" in client.get(f"/verify/{first.token}/").text

    cover = pages_of(pdf_of(issue(amendment)))[0]
    for expected in ("R-00001, revision 2", "replaces R-00001, revision 1", "A mass was misread.", "Withdrawn"):
        assert expected in cover
    assert "Was w 30.4 %; now w 50.0 %" in cover
    assert pdf_of(first) == before
    page = client.get(f"/verify/{first.token}/").text
    assert "is superseded" in page
    assert not any(secret in page for secret in ("30.4 ", "Łódź", "P-007"))
    assert client.get("/verify/guess/").status_code == 404
    with pytest.raises(WrongState, match="superseded by revision 2"):
        services.amend(first, by=checker, reason="Again.")


@pytest.mark.usefixtures("no_typesetting")
class TestWorkflow:
    @pytest.mark.parametrize("step", ["reopen", "cancel", "retest", "reapprove"])
    def test_staff_see_that_a_report_needs_amending(
        self, step, issue, approved_test, technician, checker, customer, pages, api
    ):
        test, report = approved_test(), issue()
        assert not report.needs_amending
        changed = getattr(workflow, step.replace("reapprove", "reopen"))(test, by=checker, reason="Doubtful.")
        if step in ("retest", "reapprove"):
            changed = redo(changed, technician, checker)
        assert "needs amending" in pages(technician).get(report.get_absolute_url()).text
        assert api(technician).get("/api/v1/reports/").data["results"][0]["needs_amending"] is True
        clients_page = pages(customer).get(report.get_absolute_url()).text
        assert "amending" not in clients_page
        assert "w 30.4 %" in clients_page
        amendment = services.amend(report, by=checker, reason="Corrected.")
        assert sorted(chosen_for(amendment)) == ([] if step == "cancel" else [changed.pk])
        assert not issue(amendment).needs_amending
        assert not Report.objects.get(pk=report.pk).needs_amending

    def test_only_one_of_two_amendments_is_issued(self, issue, approved_test, checker):
        approved_test()
        report = issue()
        one, other = (services.amend(report, by=checker, reason="Corrected.") for _ in range(2))
        services.issue(one, by=checker, base_url="")
        with pytest.raises(WrongState, match="Another amendment"):
            issue(other)

    def test_nothing_approved_is_nothing_to_issue(self, issue, draft):
        with pytest.raises(WrongState, match="nothing to issue"):
            issue()

    def test_chosen_tests_must_be_the_projects_own(self, project, checker, approved_test):
        test, _ = approved_test(), approved_test()
        assert services.create_report(by=checker, project=project, tests=[test.pk]).entries.get().test == test
        with pytest.raises(ValidationError, match=f"Test {test.pk} is not in this project"):
            services.create_report(
                by=checker, project=projects.create_project(by=None, code="X", name="X"), tests=[test.pk]
            )

    def test_a_test_reopened_during_the_issue_stops_it(self, project, approved_test, checker, jobs_run, api):
        kept, reopened = approved_test(), approved_test()
        report = services.create_report(by=checker, project=project)
        with jobs_run():
            services.issue(report, by=checker, base_url="")
            workflow.reopen(reopened, by=checker, reason="Doubtful.")
        report.refresh_from_db()
        assert (report.is_issued, report.volumes.count()) == (False, 0)
        assert "changed while" in report.job.error
        with jobs_run():
            assert api(checker).post(f"/api/v1/reports/{report.pk}/retry/").status_code == 202
        report.refresh_from_db()
        assert (report.is_issued, report.number, report.entries.get().test) == (True, 1, kept)

    def test_a_test_flagged_during_the_issue_stops_it(self, project, approved_test, checker, jobs_run):
        test = approved_test()
        report = services.create_report(by=checker, project=project)
        with jobs_run():
            services.issue(report, by=checker, base_url="")
            type(test).objects.update(flagged=True)
        report.refresh_from_db()
        assert (report.is_issued, "changed while the PDF was being made" in report.job.error) == (False, True)

    def test_a_failed_draft_says_why_and_can_be_tried_again(
        self, project, draft, technician, pages, jobs_run, monkeypatch
    ):
        def fail(*arguments, **options):
            raise CannotTypeset("Install a font.")

        with monkeypatch.context() as patch, jobs_run():
            patch.setattr(letterhead, "typeset", fail)
            report = services.create_report(by=technician, project=project)
        assert "Install a font." in pages(technician).get(report.get_absolute_url()).text
        with jobs_run():
            pages(technician).post(f"/reports/{report.pk}/retry/")
        name = report.volumes.get().file.name
        with jobs_run():
            services.delete_report(report, by=technician)
        assert not default_storage.exists(name)

    def test_a_draft_that_finishes_late_does_not_touch_the_issue(
        self, project, approved_test, checker, issue, jobs_run
    ):
        approved_test()
        with jobs_run():
            report = issue(services.create_report(by=checker, project=project))
        assert b"'draft': False" in pdf_of(report)

    def test_an_altered_file_is_not_served(self, issue, approved_test, api, checker):
        approved_test()
        report = issue()
        with report.volumes.get().file.open("ab") as file:
            file.write(b"altered")
        assert "SHA-256" in api(checker).get(f"/api/v1/reports/{report.pk}/pdf/").data["detail"]

    def test_an_outsider_finds_nothing(self, issue, approved_test, outsider, api, pages, project):
        test, report = approved_test(), issue()
        for address in (f"/reports/{report.pk}/", f"/reports/{report.pk}/pdf/", f"/projects/{project.pk}/reports/"):
            assert pages(outsider).get(address).status_code == 404
        assert pages(outsider).post(f"/tests/{test.pk}/certificate/").status_code == 404
        assert api(outsider).get(f"/api/v1/reports/?test={test.pk}").data["results"] == []

    def test_a_client_gets_a_certificate_only_while_its_test_is_approved(
        self, approved_test, draft, customer, checker, technician, api, jobs_run
    ):
        test, client = approved_test(), api(customer)
        assert client.post("/api/v1/certificates/", {"test": draft.pk}).status_code == 400
        with jobs_run():
            address = f"/api/v1/certificates/{client.post('/api/v1/certificates/', {'test': test.pk}).data['id']}/pdf/"
        assert b"30.4" in b"".join(client.get(address).streaming_content)
        assert Certificate.objects.get().job.queue == jobs.SHORT
        reopened = workflow.reopen(test, by=checker, reason="Doubtful.")
        assert client.get(address).status_code == 404
        redo(reopened, technician, checker)
        assert client.get(address).status_code == 404

    def test_old_certificates_are_cleared_away(self, draft, technician, jobs_run):
        with jobs_run():
            services.request_certificate(draft, by=technician)
        name = Certificate.objects.get().file.name
        Certificate.objects.update(created_at=timezone.now() - timedelta(days=2))
        with jobs_run():
            services.request_certificate(draft, by=technician)
        assert (Certificate.objects.count(), default_storage.exists(name)) == (1, False)

    def test_a_refused_form_keeps_what_was_typed(self, project, draft, technician, pages):
        page = pages(technician).post(f"/projects/{project.pk}/reports/new/", {"title": "Phase 1", "tests": ""}).text
        assert "Choose at least one test." in page
        assert 'value="Phase 1"' in page

    def test_queries_do_not_grow_with_rows(self, project, issue, approved_test, checker, pages, api):
        browser, script = pages(checker), api(checker)

        def queries():
            approved_test()
            draft = services.create_report(by=checker, project=project)
            report = issue()
            with CaptureQueriesContext(connection) as made:
                for address in (f"/projects/{project.pk}/reports/", f"/projects/{project.pk}/reports/new/"):
                    browser.get(address)
                for address in (draft.get_absolute_url(), report.get_absolute_url(), f"/reports/{report.pk}/amend/"):
                    browser.get(address)
                script.get("/api/v1/reports/")
            return len(made)

        queries()
        assert queries() == queries()


def test_racing_issues_take_different_numbers(transactional_db, project, approved_test, checker, monkeypatch):
    monkeypatch.setattr(jobs, "_send", lambda job: None)
    approved_test()
    drafts = [services.create_report(by=checker, project=project) for _ in range(4)]

    def issue(draft):
        try:
            return services.issue(draft, by=checker, base_url="").number
        except WrongState:
            return 0
        finally:
            connection.close()

    with ThreadPoolExecutor(5) as pool:
        assert sorted(pool.map(issue, [*drafts, drafts[0]])) == [0, 1, 2, 3, 4]


def test_labels_are_for_the_chosen_samples(project, borehole, sample, technician, customer, pages, monkeypatch):
    projects.create_sample(by=None, borehole=borehole, top_m=9, identifier="ARC/2015/9")
    address = f"/projects/{project.pk}/labels/"
    text = text_of(pages(technician).get(address, {"sample": [sample.pk, "x"]}))
    assert text == "BH1 1.50 m U 007 Project P-007"
    assert pages(customer).get(address).status_code == 403
    monkeypatch.setattr(views, "MOST_LABELS", 1)
    assert "Labels 2 to 2" in pages(technician).get(address).text
    assert "ARC/2015/9" in text_of(pages(technician).get(address, {"page": 2}))


def test_labels_come_through_the_api(project, borehole, sample, technician, api, monkeypatch):
    projects.create_sample(by=None, borehole=borehole, top_m=9)
    monkeypatch.setattr("reports.api.MOST_LABELS", 1)
    client, address = api(technician), f"/api/v1/projects/{project.pk}/labels/"
    assert text_of(client.get(address, {"sample": sample.pk})) == "BH1 1.50 m U 007 Project P-007"
    assert client.get(address).json()["errors"][0]["field"] == "sample"
