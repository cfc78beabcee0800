"""What is typed is read as it was meant: in the units on the page, and never on a guess."""

import pytest

from core.errors import Invalid
from labtests.methods import all_methods
from labtests.queries.cells import from_typed
from labtests.services import equipment, sheets, workflow
from labtests.units import unit_of
from projects import services


@pytest.fixture
def send(pages, technician):
    def post(sheet, route="live", **body):
        return pages(technician).post(f"{sheet.get_absolute_url()}{route}/", body, content_type="application/json")

    return post


def stored(sheet):
    sheet.refresh_from_db()
    return sheet.readings


@pytest.fixture
def specimen(technician, sample):
    """Opened in SI, after which its project changed to US units."""
    test = sheets.create_test(
        by=technician, sample=sample, method="bulk-density", readings={"diameter_mm": 50.8}, specimen_depth_m=3.048
    )
    services.update(sample.project, by=None, units="us")
    return test


@pytest.mark.parametrize("says", [{"units": "si"}, {}], ids=["named", "a page of 0.1.0"])
def test_cells_and_details_are_read_and_answered_in_the_units_of_the_page(send, specimen, says):
    cells = {"diameter_mm": "50.8", "height_mm": "100"}
    details = {"details-standard": "astm", "details-specimen_depth_m": "3.048"}
    assert send(specimen, "preview", cells=cells, **says).json()["units"] == "si"
    state = send(specimen, cells=cells, details=details, **says).json()
    assert (stored(specimen), specimen.specimen_depth_m) == ({"diameter_mm": 50.8, "height_mm": 100}, 3.048)
    assert (state["cells"], state["details"]["details-specimen_depth_m"]) == (cells, "3.048")
    assert state["new_units_name"].startswith("US")
    specimen.project.refresh_from_db()
    assert specimen.project.units == "us"


def test_a_page_of_0_1_0_is_never_taken_to_be_in_units_that_the_project_has_not_had(send, technician, sample):
    test = sheets.create_test(by=technician, sample=sample, method="bulk-density", readings={"diameter_mm": 50.8})
    send(test, cells={"diameter_mm": "2"})
    assert stored(test) == {"diameter_mm": 2}


def test_unknown_units_are_refused(send, draft):
    assert send(draft, cells={}, units="cubits").status_code == 400


def test_the_register_fills_cells_in_the_units_of_the_page(pages, technician, sample):
    equipment.register(by=None, kind="ring", number="R1", values={"height_mm": 25.4, "diameter_mm": 63.5})
    test = sheets.create_test(by=technician, sample=sample, method="oedometer")
    services.update(sample.project, by=None, units="us")
    registers = [pages(technician).get(f"/tests/{test.pk}/equipment/{query}").json() for query in ("", "?units=si")]
    assert [register["ring"]["r1"]["height_mm"] for register in registers] == ["1", "25.4"]


def test_a_form_is_read_in_the_units_that_it_showed(pages, technician, project, borehole):
    browser, address = pages(technician), f"/projects/{project.pk}/samples/new/"
    assert 'name="units" value="si"' in browser.get(address).text
    services.update(project, by=None, units="us")
    typed = {"borehole": borehole.pk, "top_m": "10", "units": "si"}
    refused = browser.post(address, typed | {"base_m": "deep"}).text
    assert "Top (m)" in refused
    assert 'name="units" value="si"' in refused
    browser.post(address, typed)
    browser.post(address, {"borehole": borehole.pk, "top_m": "10"})
    assert sorted(borehole.samples.values_list("top_m", flat=True)) == [3.048, 10]


def sieving(*masses):
    sizes = ("19", "4.75", "0.425", "0.075")
    return {
        f"sieves.{row}.{name}": text
        for row, pair in enumerate(zip(sizes, masses, strict=False))
        for name, text in zip(("size_mm", "retained_g"), pair, strict=True)
    }


@pytest.mark.parametrize(
    ("masses", "first"),
    [
        (("1,250", "320", "85"), "1,250"),
        (("1.250", "320", "85"), "1.250"),
        (("1,250", "8", "5"), "1,250"),
        (("1,250", "320.5", "85"), "1,250"),
        (("1,250", "1,480.5"), "1,250"),
        (("1.250", "1,5", "2,5"), "1.250"),
        (("1,250", "320,5", "85"), 1.25),
        (("1.250", "320.5", "85"), 1.25),
        (("1,103", "8,497", "6,258"), 1.103),
        (("21,503", "20.5", "22"), 21.503),
        (("0,250", "320"), 0.25),
        (("1 250", "320"), 1250),
    ],
)
def test_a_number_is_doubted_only_where_its_neighbours_disagree(masses, first):
    readings = from_typed(all_methods()["grading"].reading_fields, sieving(*masses), "si", {}, set())
    assert readings["sieves"][0]["retained_g"] == first


def test_a_single_reading_is_held_against_others_in_its_unit():
    cells = {"tins.0.tin_g": "200", "tins.0.tin_wet_g": "1,480"}
    assert from_typed(all_methods()["water-content"].reading_fields, cells, "si", {}, set()) == {
        "tins": [{"tin_g": 200, "tin_wet_g": "1,480"}]
    }


@pytest.mark.parametrize(("certain", "first"), [({"sieves.0.retained_g"}, 1.253), (None, 1.253), (set(), "1.253")])
def test_what_soillab_wrote_is_not_doubted_but_what_was_typed_before_its_neighbours_is(certain, first):
    saved = {"sieves": [{"retained_g": 1.253}]}
    readings = from_typed(all_methods()["grading"].reading_fields, sieving("1.253", "320"), "si", saved, certain)
    assert readings["sieves"][0]["retained_g"] == first


def test_an_unanswered_question_stays_open_and_stops_submission(send, technician, sample):
    test = sheets.create_test(by=technician, sample=sample, method="grading")
    state = send(test, cells=sieving("1,250", "320", "85")).json()
    assert state["questions"] == {
        "sieves.0.retained_g": [{"label": "1250 g", "text": "1250"}, {"label": "1.25 g", "text": "1,25"}]
    }
    for route in ("preview", "live"):
        assert send(test, route, cells=sieving("1,250"), units="si", certain=[]).json()["questions"]
    test.refresh_from_db()
    assert test.results["fines_pct"] is None
    with pytest.raises(Invalid, match=r"could be 1250 or 1\.25"):
        workflow.submit(test, by=technician)


def test_a_scratch_sheet_does_not_change_units_around_an_open_question(pages, technician):
    cells = {"layers.0.thickness_m": "1.250", "layers.1.thickness_m": "2,5"}
    refused = pages(technician).post(
        "/calculators/effective-stress/convert/?to=us", {"cells": cells}, content_type="application/json"
    )
    assert "Layer 1, thickness can be read two ways" in refused.json()["message"]


@pytest.mark.parametrize(
    ("typed", "size_mm"),
    [
        *((bare, None) for bare in ("1.5", "0.75", "0.375", ".38", "0,5", "0.25", "4.0", "3/4")),
        *(("1.5 in", 37.5), ('0.75"', 19), ("0.375in", 9.5), ("0.1 in", 2.54), ("0.75 mm", 0.75), ("0.425", 0.425)),
    ],
)
def test_a_us_sieve_that_may_be_in_inches_is_not_taken_as_mm(typed, size_mm):
    assert unit_of("size_mm", "us", "sieve").read(typed) == size_mm


def test_a_doubted_sieve_is_still_asked_about_after_a_change_to_si(send, technician, sample):
    services.update(sample.project, by=None, units="us")
    test, cells = sheets.create_test(by=technician, sample=sample, method="grading"), {"sieves.0.size_mm": "1.5"}
    state = send(test, cells=cells, units="us").json()
    assert "Write it as 1.5 in or 1.5 mm" in state["errors"][0]["message"]
    assert [one["text"] for one in state["questions"]["sieves.0.size_mm"]] == ["1 1/2 in", "1.5 mm"]
    services.update(sample.project, by=None, units="si")
    send(test, cells=cells, units="si")
    assert stored(test) == {"sieves": [{"size_mm": "1.5"}]}
