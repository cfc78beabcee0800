"""Three ways through the whole product, as its users take them."""

import re

import pytest
from playwright.sync_api import expect

from labtests.models import LabTest
from labtests.services import sheets
from tests.browser.conftest import paste, wait_until_saved
from tests.reports.conftest import text_of

# Published readings, as a number to type or a block to paste at each cell. Empty cells are tins' numbers.
REAL_READINGS = {
    # evanmascitti/soiltestr
    "atterberg": {
        "liquid_limit_points.0.blows": [
            [32, "", 1.103, 8.497, 6.258],
            [21, "", 1.094, 9.297, 6.754],
            [16, "", 1.096, 9.946, 7.184],
            [20, "", 1.091, 8.738, 6.375],
        ],
        "plastic_limit_tins.0.tin_g": [[1.098, 2.868, 2.628], [1.083, 3.488, 3.166], [1.093, 2.598, 2.402]],
    },
    # ppizarror/clasificacion-suelos-gruesos
    "grading": {
        "dry_mass_g": 2777,
        "sieves.0.size_mm": [
            [25.4, 294],
            [4.75, 225],
            [2, 750],
            [0.85, 405],
            [0.425, 165],
            [0.25, 189],
            [0.15, 174],
            [0.075, 336],
        ],
        "pan_g": 239,
    },
    # evanmascitti/soiltestr
    "compaction": {
        "mould_g": 1484.5,
        "mould_volume_cm3": 937.4,
        "specific_gravity": 2.71,
        "points.0.mould_soil_g": [
            [3325.0, 3439.926, 3541.0, 3583.5, 3534.5],
            ["", "", "", "", ""],
            [1.282, 1.54, 1.0, 0.282, 1.288],
            [31.61, 21.557, 39.793, 41.866, 49.359],
            [29.712, 20.04, 36.261, 37.619, 43.626],
        ],
    },
    # cran/soilphysics
    "oedometer": {
        "initial_void_ratio": 0.85,
        "increments.0.stress_kpa": [
            [1.0, "", 0.846],
            [12.5, "", 0.829],
            [25.0, "", 0.82],
            [50.0, "", 0.802],
            [100.0, "", 0.767],
            [200.0, "", 0.717],
            [400.0, "", 0.66],
            [800.0, "", 0.595],
            [1600.0, "", 0.532],
        ],
    },
    # maxgav13/GMisc
    "direct-shear": {
        "specimens.0.normal_stress_kpa": [[80, 237, 395]],
        "specimens.0.peak_shear_kpa": [[127, 345, 475]],
    },
}
# The same readings, recomputed independently of Soillab: each value and its tolerance.
EXPECTED = {
    "atterberg": {"liquid_limit_pct": (44.193, 0.02), "plastic_limit_pct": (15.373, 0.01)},
    "grading": {"d60_mm": (2.4003, 0.007), "gravel_pct": (18.689, 0.02), "fines_pct": (8.606, 0.02)},
    "compaction": {"max_dry_density_g_cm3": (2.0115, 0.004), "optimum_water_content_pct": (11.146, 0.3)},
    "oedometer": {"compression_index": (0.21, 0.008), "preconsolidation_casagrande_kpa": (104, 31)},
    "direct-shear": {"cohesion_kpa": (53.541, 0.05), "friction_angle_deg": (47.842, 0.02)},
}


def press(page, name):
    button = page.get_by_role("button", name=name, exact=True).locator("visible=true").last
    button.wait_for()
    page.wait_for_load_state()  # some buttons do nothing until their script has arrived
    button.click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def fill(page, **by_label):
    for label, text in by_label.items():
        page.get_by_label(re.compile(f"^{label}")).locator("visible=true").first.fill(text)


def downloaded_text(page, control):
    with page.expect_download(timeout=60_000) as download:
        control.click()
    return text_of(download.value.path().read_bytes())


def test_real_readings_go_in_and_a_report_comes_out(browse, api, technician):
    page = browse(technician, "/projects/")
    follow(page, "New project")
    fill(page, Code="Q-1", Name="Quay wall")
    press(page, "Save")
    follow(page, "New sample")
    fill(page, Name="BH1")
    press(page, "Save")
    follow(page, "New sample")
    fill(page, Top="2,5", Reference="007")
    press(page, "Save")

    for method, blocks in REAL_READINGS.items():
        page.get_by_label("Test to start").select_option(method)
        press(page, "Start test")
        if method == "oedometer":
            press(page, "Void ratios typed in")
        for cell, rows in blocks.items():
            if isinstance(rows, list):
                paste(page, cell, rows)
            else:
                page.locator(f'[name="{cell}"]').fill(str(rows))
        wait_until_saved(page)
        expect(page.locator(".outcome svg").first).to_be_visible()
        test = LabTest.objects.get(method=method)
        assert test.errors == []
        given = {"standard": "astm", "readings": test.readings}
        through_api = api(technician).post(f"/api/v1/methods/{method}/calculate/", given).json()["results"]
        for name, (value, tolerance) in EXPECTED[method].items():
            assert test.results[name] == through_api[name] == pytest.approx(value, abs=tolerance), name
        follow(page, "BH1 · 2.50 m · 007")

    assert len(LabTest.objects.get(method="grading").readings["sieves"]) == 8  # the prefilled stack made way
    follow(page, "Q-1")
    follow(page, "Reports")
    follow(page, "New report")
    press(page, "Make the draft")
    report = downloaded_text(page, page.get_by_role("link", name="Download"))
    for words in ("Quay wall", "007", "44 %", "29 %", "2.40 mm", "2.01", "11.1 %", "47.8"):
        assert words in report
    assert LabTest.objects.get(method="oedometer").reported["compression_index"] in report


def test_from_receipt_to_an_amended_report_through_four_roles(browse, technician, checker, manager, outsider, borehole):
    project = borehole.project.get_absolute_url()
    office = browse(manager, project)
    office.get_by_role("link", name="Share").click()
    press(office, "Share with outsider")
    office.goto(project)
    follow(office, "Receive samples")
    paste(office, "samples.0.borehole_name", [["BH1", "3.5"]])
    press(office, "Register samples")
    office.get_by_role("checkbox", name="Water content").check()
    office.get_by_label("Assign").select_option(label="technician")
    press(office, "Schedule tests")

    bench = browse(technician)
    follow(bench, "Water content")
    paste(bench, "tins.0.tin_g", [[20, 50, 43]])  # 7 / 23
    press(bench, "Submit for checking")

    desk = browse(checker)
    desk.on("dialog", lambda dialog: dialog.accept())
    follow(desk, "Water content")
    press(desk, "Approve…")
    press(desk, "Approve")
    desk.goto(f"{project}reports/")
    follow(desk, "New report")
    press(desk, "Make the draft")
    press(desk, "Issue")
    first_revision = desk.url

    client = browse(outsider, f"{project}reports/")
    issued = downloaded_text(client, client.get_by_role("link", name="PDF"))
    assert "30.4 %" in issued

    desk.get_by_role("link", name="Water content").click()
    desk.get_by_text("More", exact=True).click()
    press(desk, "Reopen…")
    fill(desk, Reason="The dry mass was misread.")
    press(desk, "Reopen")
    test_address = LabTest.objects.get().get_absolute_url()
    assert client.request.get(test_address).status == 404
    bench.goto(test_address)
    bench.locator('[name="tins.0.tin_dry_g"]').fill("44")  # 6 / 24
    press(bench, "Submit for checking")
    expect(bench.locator("[data-editable]")).to_have_count(0)
    desk.goto(test_address)
    press(desk, "Approve…")
    press(desk, "Approve")

    desk.goto(first_revision)
    expect(desk.get_by_text("This report is under review, and needs amending.")).to_be_visible()
    follow(desk, "Amend")
    desk.locator('[name="reason"]').fill("One water content is corrected.")
    press(desk, "Make the draft")
    press(desk, "Issue")

    client.reload()
    amended = downloaded_text(client, client.get_by_role("row", name="revision 2").get_by_role("link", name="PDF"))
    for words in ("25.0 %", "R-00001, revision 1", "One water content is corrected."):
        assert words in amended
    client.goto(first_revision)
    assert downloaded_text(client, client.get_by_role("link", name="Download")) == issued
    stranger = browse(path=client.get_by_role("link", name="The check page").get_attribute("href"))
    expect(stranger.get_by_text("This report is superseded.")).to_be_visible()


def test_a_dragged_construction_reaches_the_certificate_and_can_be_reset(browse, technician, sample):
    rows = REAL_READINGS["oedometer"]["increments.0.stress_kpa"]
    readings = {
        "initial_void_ratio": 0.85,
        "increments": [{"stress_kpa": row[0], "void_ratio": row[2]} for row in rows],
    }
    test = sheets.create_test(by=technician, sample=sample, method="oedometer", readings=readings)
    page = browse(technician, test.get_absolute_url())
    line = page.locator('[data-result="preconsolidation_casagrande_kpa"]')
    automatic = line.locator(".value").inner_text()
    certificate = page.get_by_role("button", name="Certificate")
    assert "adjusted" not in downloaded_text(page, certificate).lower()

    handle = page.locator('[data-handle="Point of greatest curvature"]')
    handle.hover()
    box = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + 60, box["y"], steps=4)
    page.mouse.up()
    expect(line).to_contain_text("adjusted")
    fill(page, **{"Reason for adjusting": "The knee lies further along."})
    wait_until_saved(page)
    adjusted = line.locator(".value").inner_text()
    assert float(adjusted) > float(automatic)
    printed = downloaded_text(page, certificate)
    for words in (f"{adjusted} kPa", "adjusted", "technician", "The knee lies further along."):
        assert words in printed

    press(page, "Reset")
    expect(line.locator(".value")).to_have_text(automatic)
