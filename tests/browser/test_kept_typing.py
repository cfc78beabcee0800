"""Rows and ticks that are not sent yet outlast whatever happens to their page."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from labtests.models import Equipment, LabTest
from labtests.pages.work import lists, schedule
from labtests.services import sheets
from projects import services
from projects.models import Sample
from tests.browser.conftest import paste, sign_in

BLOCK_STORAGE = """for (const name of ["localStorage", "sessionStorage"])
    Object.defineProperty(window, name, { get() { throw new DOMException("Blocked", "SecurityError"); } });"""


@pytest.fixture
def visit(browse, technician):
    def open_page(path, storage=True):
        page = browse(technician, path)
        page.on("dialog", lambda dialog: dialog.accept())
        if not storage:
            page.context.add_init_script(BLOCK_STORAGE)
        page.goto(path)
        return page

    return open_page


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    with page.expect_navigation():
        page.get_by_role("link", name=name).click()


@pytest.mark.parametrize("storage", [True, False])
def test_a_delivery_outlasts_a_reload_other_units_and_an_expired_sign_in(visit, technician, project, borehole, storage):
    path = f"/projects/{project.pk}/receive/"
    page = visit(path, storage)
    paste(page, "samples.0.borehole_name", [["BH1", depth] for depth in range(1, 11)])
    page.get_by_label("Received on").fill("2026-03-04")
    services.update(project, by=None, units="us")
    page.reload()
    expect(page.get_by_label("Row 10, Top (m)")).to_have_value("10")
    expect(page.get_by_text("This grid stays in m")).to_be_visible()

    Session.objects.all().delete()
    press(page, "Register samples")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in in another tab").click()
    sign_in(opened.value, technician)
    press(page, "Register samples")
    expect(page.get_by_text("Registered 10 samples")).to_be_visible()
    assert {(one.top_m, str(one.received_on)) for one in Sample.objects.all()} == {
        (depth, "2026-03-04") for depth in range(1, 11)
    }
    page.wait_for_load_state()
    page.goto(path)
    expect(page.get_by_label("Row 1, Top (ft)")).to_have_value("")


def test_a_delivery_is_undone_kept_when_refused_and_discarded(visit, project, borehole):
    path = f"/projects/{project.pk}/receive/"
    page = visit(path)
    top = page.get_by_label("Row 1, Top (m)")
    paste(page, "samples.0.borehole_name", [["BH1", "1o"]])
    paste(page, "samples.0.borehole_name", [["BH1", 7], ["BH1", 8]])
    press(page, "Undo")
    expect(top).to_have_value("1o")
    press(page, "Register samples")
    expect(page.get_by_text("“1o” is not a number.")).to_be_visible()
    page.goto("/")
    page.goto(path)
    expect(top).to_have_value("1o")
    follow(page, "Discard them")
    expect(top).to_have_value("")


@pytest.mark.parametrize("storage", [True, False])
def test_a_tray_is_undone_and_outlasts_a_reload_and_an_expired_sign_in(visit, technician, storage):
    page = visit("/equipment/new/tin/", storage)
    page.keyboard.type("T1\n" + "20\n" * 14)
    page.reload()
    last = page.locator('[name="mass_g"]').nth(13)
    last.fill("99")
    page.keyboard.press("Control+z")
    expect(last).to_have_value("20")

    Session.objects.all().delete()
    press(page, "Save")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in in another tab").click()
    sign_in(opened.value, technician)
    press(page, "Save")
    expect(page.get_by_text("Saved 14 items.")).to_be_visible()
    assert Equipment.objects.filter(number="T14").exists()
    page.wait_for_load_state()
    page.goto("/equipment/new/tin/")
    expect(page.locator('[name="number"]').first).to_have_value("")


def test_the_schedule_keeps_its_ticks_from_page_to_page(visit, project, sample, monkeypatch):
    monkeypatch.setattr(schedule, "_SAMPLES_ON_A_PAGE", 1)
    deep = services.create_sample(by=None, borehole=sample.borehole, top_m=9, reference="deep")
    page = visit(f"/projects/{project.pk}/schedule/")
    press(page, "Water content")
    page.get_by_label("Due").fill("2031-05-06")
    follow(page, "Next")
    page.get_by_label(f"Water content on {deep}").check()
    page.get_by_label("Search samples").fill("deep")
    page.wait_for_url("**?q=deep")
    page.get_by_label("Search samples").fill("")
    expect(page.get_by_label(f"Water content on {sample}")).to_be_checked()
    follow(page, "Next")
    page.reload()
    expect(page.get_by_text("2 ticked, 1 not shown here")).to_be_visible()
    press(page, "Schedule tests")
    expect(page.get_by_text("Scheduled 2 tests.")).to_be_visible()
    expect(page.get_by_text("0 ticked")).to_be_visible()
    assert [str(test.due_on) for test in LabTest.objects.all()] == ["2031-05-06"] * 2


def test_the_list_of_tests_keeps_its_ticks_through_a_filter_and_a_refusal(visit, draft, sample, monkeypatch):
    monkeypatch.setattr(lists, "_ROWS_ON_A_PAGE", 1)
    later = sheets.create_test(by=None, sample=sample, method="atterberg")
    page = visit("/tests/", storage=False)
    page.get_by_label(str(later)).check()
    follow(page, "Earlier")
    press(page, "Untick all")
    page.get_by_label(str(draft)).check()
    with page.expect_navigation():
        page.locator("#filter-method").select_option("atterberg")
    expect(page.get_by_label(str(later))).not_to_be_checked()
    press(page, "Assign")
    expect(page.get_by_text("Choose a person, a date or both.")).to_be_visible()
    expect(page.get_by_text("1 ticked, 1 not shown here")).to_be_visible()
    page.get_by_label("Due").fill("2031-05-06")
    press(page, "Assign")
    expect(page.get_by_text("Assigned 1 test.")).to_be_visible()
    assert LabTest.objects.exclude(due_on=None).get() == draft
