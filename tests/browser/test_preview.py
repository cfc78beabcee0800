from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from labtests.methods import all_methods
from labtests.services import sheets
from tests.browser.conftest import wait_until_saved


def dry_mass(page):
    return page.locator('[name="tins.0.tin_dry_g"]')


def water_content(page):
    return page.locator('[data-result="water_content_pct"] .value')


def hold_saves(page):
    held = []
    page.route("**/live/", lambda route: held.append(route))
    return held


def stop_clock(page):
    """The page's timers then fire only in `page.clock.run_for`."""
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)


@contextmanager
def expect_answer_shown(page):
    """A response arrives before the page acts on it. This listener is added last, so it runs after the page's own."""
    page.evaluate("""() => {
        const mark = () => document.body.toggleAttribute("data-answer-shown", true);
        document.body.removeAttribute("data-answer-shown");
        document.querySelector("form[data-preview]").addEventListener("sheet:state", mark, { once: true });
    }""")
    yield
    expect(page.locator("body[data-answer-shown]")).to_be_attached()


@pytest.fixture
def page(browse, technician, draft):
    """Its one tin weighs 20 g empty, 50 g wet and 43 g dry."""
    return browse(technician, draft.get_absolute_url())


def test_results_and_chart_follow_the_typing_without_waiting_for_the_save(page, draft):
    hold_saves(page)
    dry_mass(page).fill("44")
    expect(water_content(page)).to_have_text("25.0")
    expect(page.locator(".outcome figure")).to_contain_text("2425")  # its scale has moved from around 30 %
    expect(page.locator("[data-saving]")).to_have_text("Saving…")
    dry_mass(page).fill("55")
    expect(dry_mass(page)).to_have_attribute("aria-invalid", "true")
    draft.refresh_from_db()
    assert draft.readings["tins"][0]["tin_dry_g"] == 43


def test_a_late_save_does_not_put_older_results_over_newer_ones(page):
    held = hold_saves(page)
    with page.expect_request("**/live/"):
        dry_mass(page).fill("44")
    dry_mass(page).fill("45")
    expect(water_content(page)).to_have_text("20.0")
    with page.expect_request("**/live/"):  # the second save starts only once the first one's answer is shown
        held[0].continue_()
    assert water_content(page).inner_text() == "20.0"


def test_a_change_taken_back_before_it_is_saved_leaves_no_trace(page, draft):
    page.clock.install()
    page.reload()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    dry_mass(page).fill("44")
    page.clock.run_for(10)
    expect(water_content(page)).to_have_text("25.0")
    dry_mass(page).fill("43")
    expect(water_content(page)).to_have_text("30.4")
    page.clock.resume()
    wait_until_saved(page)
    assert draft.history.count() == 1


def test_a_chart_that_a_preview_left_out_is_marked_until_the_save_redraws_it(browse, technician, sample):
    readings = all_methods()["atterberg"].examples[0].readings
    test = sheets.create_test(by=technician, sample=sample, method="atterberg", readings=readings)
    page = browse(technician, test.get_absolute_url(), viewport={"width": 1400, "height": 600})
    held = hold_saves(page)
    with page.expect_request("**/live/"):
        page.locator('[name$=".0.tin_g"]:visible').first.fill("15")
    expect(page.locator(".outdated")).to_have_count(1)
    expect(page.locator(".outcome figure").last).to_contain_class("outdated")
    held[0].continue_()
    expect(page.locator(".outdated")).to_have_count(0)


def test_a_sheet_is_saved_even_if_previews_fail(page):
    page.route("**/preview/", lambda route: route.abort())
    dry_mass(page).fill("44")
    wait_until_saved(page)
    expect(water_content(page)).to_have_text("25.0")


def test_a_late_answer_about_a_row_does_not_bring_back_a_withdrawn_preview(browse, technician, sample):
    increments = [{"stress_kpa": 100, "void_ratio": 0.9}, {"stress_kpa": 200, "void_ratio": 0.85}]
    readings = {"initial_void_ratio": 1, "increments": increments}
    test = sheets.create_test(by=technician, sample=sample, method="oedometer", standard="astm", readings=readings)
    page = browse(technician, test.get_absolute_url())
    working = page.locator("[data-row-figures] .row-working").first
    expect(working).to_be_attached()  # the page has had its own first answer, about the first row
    stress = page.locator('[name="increments.1.stress_kpa"]')
    mv = page.locator('[data-row="increments.1"] [data-column=":mv_m2_mn"]')
    held = []
    page.route("**/live/?row=*", lambda route: held.append(route))
    stop_clock(page)
    with page.expect_request("**/live/?row=*"):
        stress.focus()
    with page.expect_response("**/preview/"):
        stress.fill("150")
        page.clock.run_for(10)
    expect(mv).to_have_text("0.526")  # 0.05 / 1.9 in 0.05 MPa
    stress.fill("200")
    expect(mv).to_have_text("0.263")
    with expect_answer_shown(page):
        held[0].continue_()
    assert mv.inner_text() == "0.263"
    assert "0.500" in working.text_content()  # av is 0.05 in 0.1 MPa


def test_a_correction_typed_during_a_save_is_saved_before_the_page_is_left(page, draft):
    held = []
    page.route("**/live/", lambda route: held.append(route), times=1)
    with page.expect_request("**/live/"):
        dry_mass(page).fill("44")
    dry_mass(page).fill("43")
    expect(water_content(page)).to_have_text("30.4")
    page.get_by_role("link", name="Projects").click()
    held[0].continue_()
    page.wait_for_url("**/projects/")
    assert [entry.readings["tins"][0]["tin_dry_g"] for entry in draft.history.all()] == [43, 44, 43]


def test_a_sheet_in_conflict_never_says_that_it_is_saved(page, checker, draft):
    sheets.update_test(draft, by=checker, readings={"tins": [{"tin_g": 20, "tin_wet_g": 50, "tin_dry_g": 40}]})
    held = hold_saves(page)
    stop_clock(page)
    with page.expect_request("**/live/"):
        dry_mass(page).fill("44")
        page.clock.run_for(1000)
    dry_mass(page).fill("43")
    held[0].continue_()
    expect(page.get_by_role("alert")).to_contain_text("checker changed this")
    page.clock.run_for(3000)  # past the longest wait before the second change would be saved
    assert page.locator("[data-saving]").inner_text() == "Not saved"
