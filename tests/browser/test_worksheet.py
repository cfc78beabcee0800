import pytest
from playwright.sync_api import expect

from labtests.services import sheets
from tests.browser.conftest import paste, sign_in, wait_until_saved


def cell(page, path):
    return page.locator(f'[name="{path}"]')


def result(page, name):
    return page.locator(f'[data-result="{name}"] .value')


def stored(test):
    test.refresh_from_db()
    return test.readings


@pytest.fixture
def page(browse, technician, draft):
    return browse(technician, draft.get_absolute_url())


def test_typing_like_a_spreadsheet(page, draft):
    cell(page, "tins.0.tin_g").focus()
    page.keyboard.press("ArrowDown")
    for text, key in (("21", "Tab"), ("47,0", "Tab"), ("41", "Enter")):
        page.keyboard.type(text)
        page.keyboard.press(key)
    expect(cell(page, "tins.2.tin_g")).to_be_focused()
    expect(result(page, "water_content_pct")).to_have_text("30.2")
    expect(page.locator('[data-row="tins.1"] .derived').first).to_have_text("30.0")
    expect(cell(page, "tins.2.tin_g")).to_be_focused()

    page.keyboard.press("ArrowUp")
    page.keyboard.press("ArrowRight")
    page.keyboard.type("4o.2")
    expect(cell(page, "tins.1.tin_wet_g")).to_have_attribute("aria-invalid", "true")
    expect(cell(page, "tins.1.tin_wet_g")).to_have_accessible_description(
        "Tin 2, tin + wet soil: “4o.2” is not a number."
    )
    expect(result(page, "water_content_pct")).to_have_text("–")
    wait_until_saved(page)
    page.reload()
    expect(cell(page, "tins.1.tin_wet_g")).to_have_value("4o.2")

    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Remove tin 1").click()
    wait_until_saved(page)
    assert stored(draft) == {"tins": [{"tin_g": 21, "tin_wet_g": "4o.2", "tin_dry_g": 41}]}


def test_a_pasted_block_adds_rows_and_tells_thousands_from_decimals(page, draft):
    paste(page, "tins.1.tin_g", [["200.5", "1,500", "1,200.5"], [20, 50, 44], [20, 50, 45]])
    wait_until_saved(page)
    assert [tin["tin_wet_g"] for tin in stored(draft)["tins"]] == [50, 1500, 50, 50]
    paste(page, "tins.0.tin_g", [["1,103", "8,497", "6,258"], ["1,09", "9,3", "6,75"]])
    wait_until_saved(page)
    assert stored(draft)["tins"][0] == {"tin_g": 1.103, "tin_wet_g": 8.497, "tin_dry_g": 6.258}


def test_a_failed_save_survives_closing_the_page(page, draft):
    page.route("**/live/", lambda route: route.abort())
    cell(page, "tins.0.tin_dry_g").fill("44")
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    again = page.context.new_page()
    page.close()
    again.goto(draft.get_absolute_url())
    wait_until_saved(again)
    assert stored(draft)["tins"][0]["tin_dry_g"] == 44


def test_taking_back_a_change_whose_answer_was_lost_is_saved_too(page, draft):
    page.route("**/live/", lambda route: (route.fetch(), route.abort()), times=1)
    cell(page, "tins.0.tin_dry_g").fill("44")
    expect(page.get_by_role("alert")).to_contain_text("cannot be reached")
    cell(page, "tins.0.tin_dry_g").fill("43")
    wait_until_saved(page)
    assert stored(draft)["tins"][0]["tin_dry_g"] == 43


def test_typing_that_begins_before_the_scripts_arrive_is_saved(page, draft):
    held = []
    page.route("**/saving.js", lambda route: held.append(route))
    with page.expect_request("**/saving.js"):
        page.reload(wait_until="commit")
    cell(page, "tins.0.tin_dry_g").fill("44")
    held[0].continue_()
    wait_until_saved(page)
    assert stored(draft)["tins"][0]["tin_dry_g"] == 44


def test_an_expired_sign_in_loses_nothing(page, technician, draft):
    page.context.clear_cookies(name="sessionid")
    cell(page, "tins.0.tin_dry_g").fill("44")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in again").click()
    sign_in(opened.value, technician)
    wait_until_saved(page)
    assert stored(draft)["tins"][0]["tin_dry_g"] == 44


def test_two_people_cannot_overwrite_each_other_unawares(page, checker, draft):
    sheets.update_test(draft, by=checker, readings={"tins": [{"tin_g": 19, "tin_wet_g": 50, "tin_dry_g": 43}]})
    cell(page, "tins.0.tin_dry_g").fill("44")
    expect(page.get_by_role("alert")).to_contain_text("checker changed this")
    expect(page.get_by_role("alert")).to_contain_text("saved as “19”, typed here as “20”")
    assert stored(draft)["tins"][0]["tin_dry_g"] == 43
    page.get_by_role("button", name="Add my changes to theirs").click()
    wait_until_saved(page)
    assert stored(draft) == {"tins": [{"tin_g": 19, "tin_wet_g": 50, "tin_dry_g": 44}]}


def test_a_new_sheet_comes_prefilled_and_fits_a_tablet(browse, technician, sample):
    test = sheets.create_test(by=technician, sample=sample, method="grading")
    page = browse(technician, test.get_absolute_url(), viewport={"width": 768, "height": 1024}, has_touch=True)
    assert "0.075" in [one.input_value() for one in page.locator('[name$=".size_mm"]:visible').all()]
    expect(cell(page, "sieves.0.retained_g")).to_have_attribute("inputmode", "decimal")
    assert page.locator("[data-cell]:visible:not([aria-label])").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 768
    test.refresh_from_db()
    assert test.state == "scheduled"
