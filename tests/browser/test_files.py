from playwright.sync_api import expect

from labtests.services import sheets
from projects.models import Sample


def choose(page, text):
    expect(page.get_by_label("File", exact=True)).to_be_visible()
    page.get_by_label("File", exact=True).set_input_files(
        {"name": "log.csv", "mimeType": "text/csv", "buffer": text.encode()}
    )


def test_a_file_fills_a_nested_grid_and_nothing_typed_is_lost(browse, technician, sample):
    test = sheets.create_test(by=technician, sample=sample, method="triaxial")
    page = browse(technician, test.get_absolute_url())
    page.locator('[name="specimens.1.height_mm"]').fill("76")
    page.locator('[data-grid="specimens.1.readings"]').get_by_role("button", name="Load a file").click()
    choose(page, "Compression (mm);ch2\n0;0\n1;1.250\n")
    page.get_by_label("What is “ch2”?").select_option("load_n")
    load = page.get_by_role("button", name="Load", exact=True)
    question = page.get_by_label("What is “1.250” on line 3?")
    expect(question).to_be_visible()
    expect(load).to_be_disabled()
    question.select_option("comma")
    load.click()
    cell = page.locator('[name="specimens.1.readings.1.load_n"]')
    expect(cell).to_have_value("1250")
    expect(cell).to_be_visible()
    expect(page.locator('[name="specimens.1.height_mm"]')).to_have_value("76")
    expect(page.get_by_role("link", name="log.csv")).to_be_visible()


def test_samples_are_imported_after_a_preview(browse, technician, project):
    page = browse(technician, f"/projects/{project.pk}/exchange/samples/")
    choose(page, "Borehole,Top,Reference\nBH1,1.5,007\nBH1,deep,008\n")
    expect(page.get_by_text("“deep” is not a number")).to_be_visible()
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_text("1 new, 0 changed, 0 unchanged, 1 set aside.")).to_be_visible()
    assert Sample.objects.get().reference == "007"


def test_a_load_that_removes_readings_is_agreed_to_and_undone(browse, technician, sample):
    increments = [{"stress_kpa": 50, "readings": [{"time_min": 1, "settlement_mm": 0.125}]}]
    test = sheets.create_test(by=technician, sample=sample, method="oedometer", readings={"increments": increments})
    page = browse(technician, test.get_absolute_url())
    page.locator('[data-grid="increments"] > [data-grid-tools]').get_by_role("button", name="Load a file").click()
    choose(page, "Stress (kPa),Settlement (mm)\n50,0.25\n")
    page.get_by_label("The grid has 1 row already.").select_option("replace")
    expect(page.get_by_text("Increment 1, time readings: 1 row is removed.")).to_be_visible()
    load = page.get_by_role("button", name="Load", exact=True)
    expect(load).to_be_disabled()
    expect(page.get_by_label("Load it all the same")).to_be_in_viewport()
    page.get_by_label("Load it all the same").check()
    load.click()
    page.get_by_role("link", name="Undo this load").click()
    page.get_by_role("button", name="Undo the load").click()
    expect(page.locator('[name="increments.0.readings.0.settlement_mm"]')).to_have_value("0.125")
    expect(page.get_by_text("Undone", exact=True)).to_be_visible()
