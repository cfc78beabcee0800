import pytest

from labtests.methods import all_methods
from labtests.queries.cells import prefilled, to_cells
from labtests.services import sheets
from projects import services

CELLS = {"tins.0.tin_g": "20", "tins.0.tin_wet_g": "50", "tins.0.tin_dry_g": "44,0"}


@pytest.fixture
def save(pages, technician):
    def post(test, user=technician, **body):
        return pages(user).post(f"/tests/{test.pk}/live/", body, content_type="application/json")

    return post


@pytest.mark.parametrize("method", all_methods().values(), ids=all_methods())
def test_every_method_has_a_worksheet_empty_and_filled(pages, technician, sample, method):
    for readings in ({}, method.examples[0].readings):
        if method.kind == "test":
            sheet = sheets.create_test(by=technician, sample=sample, method=method.key, readings=readings)
        else:
            sheet = sheets.create_calculation(
                by=technician, project=sample.project, method=method.key, readings=readings
            )
        page = pages(technician).get(sheet.get_absolute_url()).text
        assert any(f'data-result="{headline.name}"' in page for headline in method.headlines)


def test_a_save_answers_with_derived_values_results_and_chart(save, draft):
    state = save(draft, cells=CELLS, version=draft.version).json()
    assert state["derived"] == {"tins.0:water_content_pct": "25.0"}
    assert "25.0" in state["html"]["results"]
    assert "<svg" in state["html"]["charts"]


def test_a_save_over_a_colleagues_is_refused(save, draft, checker):
    save(draft, user=checker, cells=CELLS, version=draft.version, edited_in="theirs:1")
    refused = save(draft, cells={}, version=draft.version, edited_in="mine:1")
    assert (refused.status_code, refused.json()["message"]) == (412, "checker changed this after you opened it.")


def test_a_save_whose_answer_was_lost_does_not_conflict_with_the_next_but_cannot_overtake_it(save, draft):
    assert save(draft, cells=CELLS, version=draft.version, edited_in="page:1").status_code == 200
    assert (
        save(draft, cells=CELLS | {"tins.0.tin_g": "21"}, version=draft.version, edited_in="page:3").status_code == 200
    )
    assert save(draft, cells=CELLS, version=draft.version, edited_in="page:2").status_code == 412


def test_a_mistyped_detail_does_not_stop_the_readings_being_saved(save, draft):
    state = save(draft, cells=CELLS, details={"details-standard": "bs", "details-specimen_depth_m": "deep"}).json()
    draft.refresh_from_db()
    assert (draft.standard, draft.results["water_content_pct"]) == ("bs", 25)
    assert [error["field"] for error in state["errors"]] == ["details-specimen_depth_m"]


@pytest.mark.parametrize("path", ["colour", "tins.x.tin_g", "tins.999999.tin_g", "tins.0", "tins.0.tin_g.1", ""])
def test_a_cell_that_the_sheet_does_not_have_is_refused(save, draft, path):
    assert save(draft, cells={path: "1"}).status_code == 400


def test_us_units_are_taken_and_shown_but_si_is_stored(save, technician, sample):
    services.update(sample.project, by=None, units="us")
    test = sheets.create_test(by=technician, sample=sample, method="direct-shear")
    peaks = {
        "0.normal_stress_kpa": "10",
        "0.peak_shear_kpa": "7",
        "1.normal_stress_kpa": "20",
        "1.peak_shear_kpa": "12",
    }
    state = save(test, cells={f"specimens.{path}": text for path, text in peaks.items()}).json()
    test.refresh_from_db()
    assert test.results["cohesion_kpa"] == pytest.approx(2 * 6.894757)
    assert "2.00&nbsp;psi" in state["html"]["headlines"]


@pytest.mark.parametrize(
    ("method", "readings", "shown", "left_out"),
    [
        ("triaxial", {}, "undrained_strength_kpa", "effective_cohesion_kpa"),
        ("triaxial", {"test_type": "CU"}, "effective_cohesion_kpa", "undrained_strength_kpa"),
        ("direct-shear", {}, "cohesion_kpa", "residual_cohesion_kpa"),
        ("cbr", {}, "cbr_pct", "swell_pct"),
    ],
)
def test_a_headline_of_another_variant_keeps_no_place(pages, technician, sample, method, readings, shown, left_out):
    test = sheets.create_test(by=technician, sample=sample, method=method, readings=readings)
    page = pages(technician).get(test.get_absolute_url()).text
    assert f'data-result="{shown}"' in page
    assert f'data-result="{left_out}"' not in page


@pytest.mark.parametrize(("units", "loads"), [("us", ["250", "500", "1000"]), ("kgf", ["0.1", "0.2", "0.5"])])
def test_an_oedometer_starts_with_loads_that_are_round_in_its_units(units, loads):
    fields = all_methods()["oedometer"].reading_fields
    assert list(to_cells(fields, prefilled(fields, "astm", units), units).values())[:3] == loads


def test_a_new_sheet_draws_the_chart_of_the_apparatus_that_it_starts_with(pages, technician, sample):
    test = sheets.create_test(by=technician, sample=sample, method="atterberg", standard="bs")
    assert 'data-chart="cone-line"' in pages(technician).get(test.get_absolute_url()).text


def test_a_calculations_table_does_not_stand_between_its_results_and_its_chart(pages, technician):
    method = all_methods()["slope"]
    cells = to_cells(method.reading_fields, method.examples[0].readings, "si")
    answer = pages(technician).post("/calculators/slope/live/", {"cells": cells}, content_type="application/json")
    assert [name for name, html in answer.json()["html"].items() if "<table" in html] == ["tables"]
    assert 'class="number">Width (m)</th>' in answer.json()["html"]["tables"]


def test_an_increments_lesser_results_stand_under_the_grid(pages, technician, sample):
    increments = [{"stress_kpa": 100, "void_ratio": 0.9}, {"stress_kpa": 200, "void_ratio": 0.85}]
    readings = {"initial_void_ratio": 1, "increments": increments}
    test = sheets.create_test(by=technician, sample=sample, method="oedometer", standard="astm", readings=readings)
    assert 'data-column=":av_m2_mn"' not in pages(technician).get(test.get_absolute_url()).text
    under = pages(technician).get(f"/tests/{test.pk}/live/?row=increments.1").json()["row_html"]
    assert '<span class="value">0.500</span>' in under  # 0.05 in 0.1 MPa
