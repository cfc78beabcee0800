"""Numbers that reach a sheet without being typed into it."""

import math

import pytest
from playwright.sync_api import expect

from labtests.methods import all_methods
from labtests.services import equipment, sheets
from projects import services
from tests.browser.conftest import paste, wait_until_saved


def cell(page, name):
    return page.locator(f'[name="{name}"]')


def test_a_tray_of_tins_is_registered_and_their_numbers_fill_a_worksheet(browse, technician, sample):
    page = browse(technician, "/equipment/new/tin/")
    cell(page, "number").first.focus()
    page.keyboard.type("T09\n20\n21,5\n22\n")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("row", name="Tin T10")).to_contain_text("Mass 21.5 g")
    balance = equipment.register(by=None, kind="balance", number="B1")

    test = sheets.create_test(by=technician, sample=sample, method="water-content")
    page.goto(test.get_absolute_url())
    for number, mass in (("t09", "20"), ("T10", "21.5"), ("T100", "")):
        cell(page, "tins.0.tin").fill(number)
        expect(cell(page, "tins.0.tin_g")).to_have_value(mass)
    paste(page, "tins.0.tin", [["T09", "", 50, 45], ["T10", 21.51, 50, 45]])
    paste(page, "tins.1.tin", [["T10"], ["T11"], ["T99"]])
    page.get_by_label("Balance").select_option("Balance B1")
    page.locator('[data-row="tins.0"] [data-insert-row]').click()
    wait_until_saved(page)
    expect(page.get_by_role("link", name="Balance B1")).to_be_visible()
    test.refresh_from_db()
    assert [row.get("tin_g") for row in test.readings["tins"]] == [None, 20, 21.51, 22, None]
    assert test.balance == balance


def test_an_offered_value_is_measured_until_it_is_typed_over(browse, technician, sample, draft):
    test = sheets.create_test(by=technician, sample=sample, method="bulk-density")
    page = browse(technician, test.get_absolute_url())
    cell(page, "mass_g").fill("200")
    page.get_by_role("button", name="Use 30.4348 %").click()
    expect(page.locator(".measured")).to_have_text(f"Measured: test {draft.pk}")
    expect(cell(page, "mass_g")).to_have_value("200")
    cell(page, "water_content_pct").fill("30")
    expect(page.locator(".measured")).to_have_count(0)
    cell(page, "specific_gravity").fill("2.7")
    expect(page.locator(".assumed")).to_have_text("Assumed")


def test_a_scratch_sheet_changes_units_and_is_saved(browse, technician, project):
    page = browse(technician, "/calculators/")
    page.locator('[href="/calculators/effective-stress/"]').click()
    cell(page, "depth_m").fill("3.048")
    page.get_by_label("Units").select_option("us")
    expect(cell(page, "depth_m")).to_have_value("10")
    page.get_by_role("button", name="Save in a project").click()
    page.get_by_label("Project code").fill(project.code)
    page.keyboard.press("Enter")
    expect(cell(page, "depth_m")).to_have_value("3.048")
    assert project.calculations.get().readings == {"depth_m": 3.048}


def test_from_an_approved_oedometer_test_to_a_settlement(browse, checker, project, borehole, approved_test):
    services.update(borehole, by=None, water_level_m=0)
    services.create_stratum(by=None, borehole=borehole, name="Soft clay", top_m=0, base_m=3)
    test = approved_test("oedometer", all_methods()["oedometer"].examples[0].readings)
    page = browse(checker, test.get_absolute_url())
    page.get_by_role("link", name=project.code, exact=True).click()
    page.get_by_role("link", name="Calculations").click()
    page.get_by_label("Kind of calculation").select_option("settlement")
    page.get_by_role("button", name="New calculation").click()
    page.get_by_role("link", name="Fill from a borehole").click()
    page.get_by_role("button", name="Fill the layers").click()
    expect(page.get_by_role("row", name="Layer 1, compression index").last).to_contain_text(f"Measured: test {test.pk}")
    page.get_by_role("button", name="Stresses typed in").click()
    cell(page, "slices").fill("1")
    cell(page, "pressure_kpa").fill("200")
    page.get_by_role("link", name="Take from a test…").click()
    page.get_by_role("row", name="Increment 6, 400 kPa").get_by_role("button", name="Use").click()
    expect(page.locator('[data-result="t90_yr"] .value')).not_to_have_text("–")

    # By arithmetic, at the middle of the clay, from the values that the example was constructed with.
    before, past = 1.5 * 9.81 * (1.804 - 1), test.results["preconsolidation_casagrande_kpa"]
    by_hand_mm = 3000 / 2.1 * (0.06 * math.log10(past / before) + 0.399 * math.log10((before + 200) / past))
    shown = page.locator('[data-result="primary_settlement_mm"] .value').inner_text()
    assert float(shown) == pytest.approx(by_hand_mm, rel=0.01)
