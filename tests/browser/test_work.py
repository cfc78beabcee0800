"""Receiving, scheduling and checking, as they are done at the keyboard."""

from playwright.sync_api import expect

from labtests.models import LabTest
from labtests.services import sheets, workflow
from projects.services import create_sample
from tests.browser.conftest import paste
from tests.conftest import TINS


def test_pasted_samples_are_corrected_registered_and_scheduled(browse, technician, project, borehole):
    page = browse(technician, f"/projects/{project.pk}/receive/")
    rows = [["BH1", depth, "", "B", f"{depth:03}"] for depth in range(1, 13)]
    rows[11][:2] = ["", "1o"]
    paste(page, "samples.0.borehole_name", rows)
    page.get_by_role("button", name="Register samples").click()
    expect(page.get_by_label("Row 12, Borehole")).to_be_focused()
    expect(page.get_by_text("“1o” is not a number.")).to_be_visible()
    page.keyboard.press("Control+d")
    page.keyboard.press("Tab")
    page.keyboard.type("12")
    expect(page.locator("[aria-invalid]")).to_have_count(0)
    page.get_by_role("button", name="Register samples").click()

    page.wait_for_url("**/schedule/*")  # and for its scripts
    page.get_by_role("button", name="Water content").click()
    page.get_by_label("Water content on BH1 · 1.00 m · B 001").focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Space")
    expect(page.get_by_text("13 ticked")).to_be_visible()
    page.get_by_role("button", name="Schedule tests").click()
    expect(page.get_by_text("0 of 13 tests approved")).to_be_visible()
    assert LabTest.objects.get(method="atterberg").sample.reference == "001"


def test_searching_the_schedule_keeps_what_was_ticked(browse, technician, project, sample):
    page = browse(technician, f"/projects/{project.pk}/schedule/")
    page.get_by_label(f"Water content on {sample}").check()
    page.get_by_label("Due").fill("2031-05-06")
    page.get_by_label("Search samples").fill("nothing like it")
    expect(page.get_by_text("No sample matches")).to_be_visible()
    page.get_by_label("Search samples").fill("")
    expect(page.get_by_label(f"Water content on {sample}")).to_be_checked()

    create_sample(by=technician, borehole=sample.borehole, top_m=9, reference="deep")
    page.get_by_label("Search samples").fill("deep")
    expect(page.get_by_text("1 ticked, 1 not shown here")).to_be_visible()
    page.get_by_role("button", name="Schedule tests").click()
    expect(page.get_by_text("Scheduled 1 test.")).to_be_visible()
    assert str(sample.tests.get().due_on) == "2031-05-06"


def test_submitting_waits_for_the_last_keystroke(browse, technician, draft):
    page = browse(technician, draft.get_absolute_url())
    page.locator('[name="tins.0.tin_dry_g"]').fill("45")
    page.get_by_role("button", name="Submit for checking").click()
    expect(page.get_by_text("Submitted by technician")).to_be_visible()
    assert LabTest.objects.get().reported["water_content_pct"] == "20.0"  # 5 g of water in 25 g of soil


def test_the_queue_is_worked_by_keyboard(browse, technician, checker, sample):
    made = [sheets.create_test(by=technician, sample=sample, method="water-content", readings=TINS) for _ in range(4)]
    tests = [workflow.submit(test, by=technician) for test in made]
    page = browse(checker, "/check/")

    def press(*keys, then):
        with page.expect_navigation(url=f"**/check/{then}"):
            for key in keys:
                page.keyboard.press(key)

    press("j", "Enter", then=f"{tests[0].pk}/")
    expect(page.locator(".working").first).to_be_visible()
    press("a", "Enter", then=f"{tests[1].pk}/")
    press("r", *"jar", "Enter", then=f"{tests[2].pk}/")
    press("q", then="")
    press(*"jxjxa", "Enter", then="")
    expect(page.get_by_text("Approved 2 tests.")).to_be_visible()
    assert list(LabTest.objects.order_by("id").values_list("state", "return_reason")) == [
        ("approved", ""),
        ("in-progress", "jar"),
        ("approved", ""),
        ("approved", ""),
    ]
