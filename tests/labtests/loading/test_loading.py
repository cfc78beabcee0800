import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core.errors import Invalid, Stale, WrongState
from core.tables.questions import Questions
from labtests.methods import all_methods
from labtests.models import ColumnMapping, SourceFile
from labtests.queries import series
from labtests.queries.loading.plan import plan_grid
from labtests.queries.loading.targets import grid_at, targets_of
from labtests.services import sheets
from labtests.services.loading import load_grid
from projects import services
from tests.conftest import TINS

WEIGHINGS = "Can no,Tare (g),Can + wet soil (g),Can + dry soil (g)\n007,10,40,35\n"


@pytest.fixture
def new(sample, technician):
    return lambda method, **details: sheets.create_test(by=technician, sample=sample, method=method, **details)


def load(sheet, grid, text, answers=None):
    load_grid(sheet, by=None, grid=grid, name="log.csv", data=text.encode(), answers=answers or {})
    sheet.refresh_from_db()
    return sheet.readings


def upload(text, answers=None, **fields):
    return {"file": SimpleUploadedFile("log.csv", text.encode()), "answers": json.dumps(answers or {}), **fields}


def test_a_file_fills_a_grid_and_the_result_follows(new):
    test = new("water-content")
    assert load(test, "tins", WEIGHINGS) == {"tins": [{"tin": "007", "tin_g": 10, "tin_wet_g": 40, "tin_dry_g": 35}]}
    assert test.results["water_content_pct"] == pytest.approx(20)


def test_a_nested_grid_is_reached_and_the_rest_is_kept(new):
    test = new("triaxial", readings={"specimens": [{"height_mm": 76}]})
    readings = load(test, "specimens.2.readings", "Axial load (kN);Displacement (in);Cell pressure (bar)\n0,5;0,1;2\n")
    third = {"readings": [{"load_n": 500, "displacement_mm": 2.54}], "cell_pressure_kpa": 200}
    assert readings == {"specimens": [{"height_mm": 76}, {}, third]}


def test_rows_that_a_new_sheet_shows_are_not_lost(new):
    readings = load(new("oedometer"), "increments.1.readings", "Time (s),Settlement (µm)\n0,0\n30,120\n")
    assert readings["increments"][0] == {"stress_kpa": 12.5}
    assert readings["increments"][1]["readings"][1] == {"time_min": 0.5, "settlement_mm": 0.12}


def test_a_saved_calculation_takes_a_file_in_its_project_s_units(project, technician):
    services.update(project, by=None, units="us")
    project.refresh_from_db()
    layers = sheets.create_calculation(by=technician, project=project, method="layered-permeability")
    readings = load(layers, "layers", "Layer,Thickness,Permeability (cm/s)\nSand,10,2e-3\nSilt,5,1e-5\n")
    assert readings["layers"][0] == {"name": "Sand", "thickness_m": 3.048, "k_m_s": 2e-5}
    sheets.delete_calculation(layers, by=technician)
    assert not SourceFile.objects.exists()


def test_sieves_may_go_by_their_names(new):
    sieves = load(new("grading"), "sieves", "Sieve,Retained (g)\n3/4 in,0\nNo. 4,12\n#200,30\n0.063,4\n")["sieves"]
    assert [sieve["size_mm"] for sieve in sieves] == [19, 4.75, 0.075, 0.063]


def test_bare_sieve_numbers_are_not_taken_for_millimetres(new):
    test, text = new("grading"), "Sieve no.,Retained (g)\n4,12\n200,30\n"
    with pytest.raises(Invalid, match="a number in a series, or a size"):
        load(test, "sieves", text)
    assert [one["size_mm"] for one in load(test, "sieves", text, {"unit.1": "No."})["sieves"]] == [4.75, 0.075]


def test_every_grid_knows_its_own_headings(new):
    def grids(fields, at=""):
        for name, reading in fields.items():
            yield from [at + name] * (reading.kind == "grid")
            yield from grids(reading.children, f"{at}{name}.{'0.' * (reading.kind == 'grid')}")

    sheet = new("vane")
    for key, method in all_methods().items():
        sheet.method = key
        for path in grids(method.reading_fields):
            targets = [one for one in targets_of(*grid_at(method.reading_fields, path), "si") if not one.single]
            headings = "\t".join(one.label for one in targets)
            row = "\t".join(next(iter(one.options), "2") for one in targets)
            plan = plan_grid(sheet, path, f"{headings}\n{row}\n".encode(), Questions({"header_line": "1"}))
            assert [pick.target and pick.target.key for pick in plan.picks] == [one.key for one in targets], (key, path)


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        ("replace", [{"tin_dry_g": 44}]),
        ("append", [TINS["tins"][0], {"tin_dry_g": 44}]),
        ("fill", [{"tin_g": 20, "tin_wet_g": 50, "tin_dry_g": 44}]),
    ],
)
def test_readings_already_there_are_never_overwritten_unasked(draft, mode, expected):
    with pytest.raises(Invalid, match="has 1 row already"):
        load(draft, "tins", "Tin + dry soil\n44\n")
    assert load(draft, "tins", "Tin + dry soil\n44\n", {"mode": mode})["tins"] == expected


def test_one_sample_is_chosen_from_several(new):
    test, text = new("water-content"), "Sample,Tare\nA,10\n,11\nB,12\n"
    with pytest.raises(Invalid, match="Which belong here"):
        load(test, "tins", text)
    assert load(test, "tins", text, {"rows": "A"})["tins"] == [{"tin_g": 10}, {"tin_g": 11}]


@pytest.mark.parametrize(("answer", "expected"), [("keep", [10, "4o.2", 12]), ("leave-out", [10, 12])])
def test_a_cell_that_cannot_be_read_is_asked_about(new, answer, expected):
    test, text = new("water-content"), "Tin no,Tare\na,10\nb,4o.2\nc,12\n"
    with pytest.raises(Invalid, match="” under “Tare” on line 3"):
        load(test, "tins", text)
    assert [tin["tin_g"] for tin in load(test, "tins", text, {"unreadable": answer})["tins"]] == expected


def test_more_rows_than_a_grid_takes_are_refused(new):
    with pytest.raises(Invalid, match="201 rows, and this grid takes 200"):
        load(new("water-content"), "tins", "Tare\n" + "10\n" * 201)


def test_a_long_series_is_stored_once_and_can_be_paged_through(new, pages, technician):
    test = new("unconfined-compression")
    readings = load(test, "readings", "Compression,Load\n" + "".join(f"{i / 100},{i}\n" for i in range(1200)))
    assert readings["readings"]["rows"] == 1200
    assert series.expand(test, readings)["readings"][-1] == {
        "displacement_mm": 11.99,
        "load_n": 1199,
    }
    assert "11.99" in pages(technician).get(f"/tests/{test.pk}/rows/?grid=readings&from=9999").content.decode()


def test_an_instrument_s_columns_are_remembered(new):
    chosen = {"column.1": "load_n", "unit.1": "kN", "adjust.1": "reverse", "instrument": "Frame 2"}
    load(new("unconfined-compression"), "readings", "ch1,ch2\n-1,5\n", chosen)
    assert load(new("unconfined-compression"), "readings", "ch1,ch2\n-2,5\n")["readings"] == [{"load_n": 2000}]
    moved = load(new("unconfined-compression"), "readings", "ch1,ch2\n-2,5\n", {"column.2": "load_n"})
    assert moved["readings"] == [{"load_n": 5}]
    assert ColumnMapping.objects.get().instrument == "Frame 2"


def test_a_file_without_a_header_is_not_taken_for_a_known_instrument_s(new):
    load(new("unconfined-compression"), "readings", "0.1,5\n", {"column.2": "load_n", "instrument": "Frame 2"})
    test = new("unconfined-compression")
    with pytest.raises(Invalid, match="Which instrument"):
        load(test, "readings", "0.1,6\n")
    assert load(test, "readings", "0.1,6\n", {"instrument": "Frame 2"})["readings"] == [{"load_n": 6}]


def test_a_refused_load_keeps_nothing(approved_test, draft, technician):
    with pytest.raises(WrongState):
        load(approved_test(), "tins", WEIGHINGS, {"mode": "replace"})
    sheets.update_test(draft, by=technician, remarks="Changed meanwhile")
    with pytest.raises(Stale):
        load(draft, "tins", WEIGHINGS, {"mode": "replace"})
    assert not SourceFile.objects.exists()
    assert not ColumnMapping.objects.exists()


def test_the_api_previews_loads_and_gives_the_file_back(api, technician, draft):
    client, where = api(technician), {"test": draft.pk, "grid": "tins"}
    preview = client.post("/api/v1/source-files/preview/", upload(WEIGHINGS, **where), format="multipart").json()
    assert [question["key"] for question in preview["questions"] if question["answer"] is None] == ["mode"]
    assert preview["first_rows"][0]["tin_wet_g"] == 40
    refused = client.post("/api/v1/source-files/", upload(WEIGHINGS, **where), format="multipart")
    assert (refused.status_code, refused.json()["errors"][0]["field"]) == (400, "answers.mode")
    kept = client.post(
        "/api/v1/source-files/", upload(WEIGHINGS, {"mode": "append"}, **where), format="multipart"
    ).json()
    assert (kept["rows"], kept["loaded_by"]) == (1, technician.pk)
    assert client.get(f"/api/v1/source-files/{kept['id']}/file/").getvalue() == WEIGHINGS.encode()


@pytest.mark.parametrize(
    "fields", [{"grid": "tins.0"}, {"grid": "oven"}, {"answers": "[1]"}, {"answers": '{"colum.1": ""}'}]
)
def test_the_api_refuses_what_it_does_not_know(api, technician, draft, fields):
    body = upload(WEIGHINGS, test=draft.pk, grid="tins") | fields
    assert api(technician).post("/api/v1/source-files/preview/", body, format="multipart").status_code == 400


def test_a_client_gets_no_file_and_no_unapproved_rows(api, pages, customer, new):
    test = new("water-content")
    load(test, "tins", WEIGHINGS)
    source = SourceFile.objects.get()
    assert pages(customer).get(f"/source-files/{source.pk}/").status_code == 403
    assert api(customer).get("/api/v1/source-files/").status_code == 403
    assert pages(customer).get(f"/tests/{test.pk}/rows/?grid=tins").status_code == 404
    assert pages(customer).post(f"/tests/{test.pk}/load/", upload(WEIGHINGS, grid="tins")).status_code == 403
