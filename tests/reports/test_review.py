"""Drafts that go stale, results that are left out, and what an amendment and the public page say."""

import pytest

from labtests.services import review, workflow
from projects import services as projects
from reports import services
from reports.models import Report
from reports.templatetags.reports import reports_to_amend
from tests.reports.conftest import text_of


@pytest.fixture
def drafted(project, checker, jobs_run):
    def draft(**options):
        with jobs_run():
            report = services.create_report(by=checker, project=project, **options)
        return Report.objects.get(pk=report.pk)

    return draft


def printed(report):
    return text_of(report.volumes.get().file.read())


@pytest.mark.parametrize("change", ["test", "description", "laboratory"])
def test_pages_issue_only_the_draft_that_was_shown(
    change, approved_test, sample, drafted, technician, checker, manager, pages, api, jobs_run, no_typesetting
):
    test, browser = approved_test(), pages(checker)
    report = drafted()
    address, shown = report.get_absolute_url(), {"shown": report.made_from}
    assert "out of date" not in browser.get(address).text
    if change == "test":
        workflow.approve(
            workflow.submit(workflow.reopen(test, by=checker, reason="A slip."), by=technician), by=checker
        )
    elif change == "description":
        projects.update(sample, by=None, description="Clay")
    else:
        api(manager).patch("/api/v1/laboratory/", {"name": "Renamed"})
    page = browser.get(address).text
    assert ("out of date" in page, "Download PDF" in page, "/issue/" in page) == (True, False, False)
    for _ in range(2):  # the second time the draft is fresh, but is not the one that was shown
        with jobs_run():
            assert "Nothing was issued" in browser.post(f"{address}issue/", shown, follow=True).text
    report.refresh_from_db()
    assert (report.stage, report.number, "out of date" in browser.get(address).text) == ("draft", None, False)
    with jobs_run():
        browser.post(f"{address}issue/", {"shown": report.made_from})
    assert Report.objects.get().is_issued


def test_the_api_issues_a_stale_draft_with_a_remark_unless_told_which_was_read(
    approved_test, sample, drafted, checker, api, no_typesetting
):
    approved_test()
    report, client = drafted(), api(checker)
    route = f"/api/v1/reports/{report.pk}/"
    projects.update(sample, by=None, description="Clay")
    assert client.get(route).json()["stale"] is True
    assert client.post(f"{route}issue/", {"made_from": report.made_from}).status_code == 412
    issued = client.post(f"{route}issue/").json()
    assert (issued["stage"], "had changed since its draft" in issued["remark"]) == ("issuing", True)


def test_what_is_under_review_is_left_out_by_name_and_comes_back_in_an_amendment(
    approved_test, borehole, sample, drafted, issue, checker, jobs_run, client
):
    moved, sound = approved_test(), approved_test(sample=projects.create_sample(by=None, borehole=borehole, top_m=3))
    report = drafted()
    projects.update(sample, by=None, top_m=14.5)
    issue(report)
    assert [entry.test_id for entry in report.entries.all()] == [sound.pk]
    assert f"something that they rest on has changed. Test Test {moved.pk}:" in printed(report)
    assert "is current" in client.get(f"/verify/{report.token}/").text
    assert reports_to_amend(checker) == []
    review.accept(moved, by=checker, reason="As logged.")
    assert reports_to_amend(checker) == [report]
    amendment = issue(services.amend(report, by=checker, reason="One more result."))
    assert (amendment.left_out, amendment.entries.count(), reports_to_amend(checker)) == ([], 2, [])


def test_a_reopened_test_is_withdrawn_in_the_draft_too_and_is_not_forgotten(
    approved_test, issue, checker, technician, jobs_run
):
    reopened, _ = approved_test(), approved_test()
    report = issue()
    workflow.reopen(reopened, by=checker, reason="A slip.")
    with jobs_run():
        amendment = services.amend(report, by=checker, reason="One is being done again.")
    assert f"Withdrawn Test {reopened.pk}:" in printed(amendment)
    amendment = issue(amendment)
    assert [one["test"] for one in amendment.left_out] == [reopened.pk]
    workflow.approve(workflow.submit(reopened, by=technician), by=checker)
    assert reports_to_amend(checker) == [amendment]
    assert issue(services.amend(amendment, by=checker, reason="It is done.")).entries.count() == 2


def test_an_amendment_lists_a_change_of_identity(approved_test, sample, issue, checker):
    test = approved_test()
    report = issue()
    projects.update(sample, by=None, top_m=14.5)
    review.accept(test, by=checker, reason="As logged.")
    assert list(Report.objects.to_amend()) == [report]
    cover = printed(issue(services.amend(report, by=checker, reason="The depth."))).partition("Contents")[0]
    assert ("was 1.50 m, and is now 14.50 m" in cover, "No result has changed" in cover) == (True, False)
    assert not Report.objects.to_amend()


def test_an_amendment_names_a_test_that_was_kept(approved_test, sample, issue, checker, customer, pages, project):
    test, report = approved_test(), issue()
    projects.update(sample, by=None, top_m=1.55)
    assert "1 result is under review" in pages(customer).get(f"/projects/{project.pk}/exchange/").text
    review.keep(test, by=checker, reason="The same stratum.")
    cover = printed(issue(services.amend(report, by=checker, reason="For the record."))).partition("Contents")[0]
    assert "It stands as approved. The sample’s depth was 1.50 m" in cover


def test_a_report_that_withdraws_everything_says_so_publicly(approved_test, issue, checker, client, no_typesetting):
    test = approved_test()
    first = issue()
    workflow.cancel(test, by=checker, reason="The wrong sample.")
    last = issue(services.amend(first, by=checker, reason="Withdrawn."))
    for report in (first, last):
        page = client.get(f"/verify/{report.token}/").text
        assert ("withdrawn" in page, "is current" in page) == (True, False)


def test_only_a_checker_changes_an_amendments_reason(approved_test, issue, checker, technician, api, no_typesetting):
    approved_test()
    route = f"/api/v1/reports/{services.amend(issue(), by=checker, reason='The depth.').pk}/"
    assert api(technician).patch(route, {"reason": "No reason."}).status_code == 403
    assert api(technician).patch(route, {"title": "Stage 2", "reason": "The depth."}).status_code == 200
    assert api(checker).patch(route, {"reason": "The depth and type."}).json()["reason"] == "The depth and type."
