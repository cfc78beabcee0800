"""A load says what it would take off the sheet, and can be undone."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core.errors import Stale, WrongState
from labtests.methods import all_methods
from labtests.models import SourceFile
from labtests.queries.loading.losses import losses
from labtests.services import equipment, sheets, workflow
from labtests.services.loading import load_grid, undo_load
from projects import services
from tests.conftest import TINS
from tests.labtests.loading.test_loading import WEIGHINGS, upload

INCREMENTS = "Stress (kPa),Settlement (mm)\n50,0.25\n"
REPLACE = {"mode": "replace"}


def times(count):
    return [{"time_min": minute, "settlement_mm": minute / 10_000} for minute in range(count)]


@pytest.fixture
def oedometer(sample, technician):
    """The second increment's readings are long enough to be stored as a series."""
    increments = [
        {"stress_kpa": 50, "settlement_mm": 0.2, "readings": times(3)},
        {"stress_kpa": 100, "settlement_mm": 0.4, "readings": times(1200)},
    ]
    readings = {"height_mm": 20, "increments": increments}
    return sheets.create_test(by=technician, sample=sample, method="oedometer", readings=readings)


LOST = [
    "Increments: 1 row is removed; “Settlement” is overwritten in 1 row.",
    "Increment 1, time readings: 3 rows are removed.",
    "Increment 2, time readings: 1,200 rows are removed.",
]


def load(sheet, text=INCREMENTS, grid="increments", answers=REPLACE):
    sheet.refresh_from_db()
    source = load_grid(sheet, by=None, grid=grid, name="log.csv", data=text.encode(), answers=answers)
    sheet.refresh_from_db()
    return source


def test_the_page_says_what_would_go_and_asks(pages, technician, oedometer):
    preview = pages(technician).post(f"/tests/{oedometer.pk}/load/", upload(INCREMENTS, REPLACE, grid="increments"))
    assert [loss for loss in LOST if loss not in preview.text] == []
    assert "data-agree" in preview.text


def test_the_api_loads_unasked_says_what_went_and_undoes_it(api, technician, oedometer):
    client, before = api(technician), (oedometer.readings, oedometer.results)

    def post(route):
        body = upload(INCREMENTS, REPLACE, test=oedometer.pk, grid="increments")
        return client.post(f"/api/v1/source-files/{route}", body, format="multipart").json()

    assert post("preview/")["removes"] == LOST
    loaded = post("")
    oedometer.refresh_from_db()
    assert (loaded["removed"], oedometer.readings["increments"]) == (LOST, [{"stress_kpa": 50, "settlement_mm": 0.25}])
    assert [client.post(f"/api/v1/source-files/{loaded['id']}/undo/").status_code for _ in "12"] == [204, 409]
    oedometer.refresh_from_db()
    assert (oedometer.readings, oedometer.results) == before


def test_adding_rows_or_filling_a_sheet_that_is_only_set_out_loses_nothing(oedometer, sample):
    assert load(oedometer, answers={"mode": "append"}).removed == []
    longer = load(oedometer, "Time (min),Settlement (mm)\n1300,0.4\n", "increments.1.readings", {"mode": "append"})
    assert longer.removed == []
    loads = next(iter(oedometer.declaration.reading_fields["increments"].presets.values()))
    set_out = sheets.create_test(by=None, sample=sample, method="oedometer", readings={"increments": list(loads)})
    assert load(set_out).removed == []


def test_a_reading_beside_the_grid_is_named(sample):
    test = sheets.create_test(by=None, sample=sample, method="triaxial", readings={"specimens": [{"height_mm": 76}]})
    source = load(test, "Axial load (N),Height (mm)\n5,80\n", "specimens.0.readings", {"column.2": "../height_mm"})
    assert source.removed == ["Specimens: “Height” is overwritten in 1 row."]


def test_a_tare_that_the_register_gives_back_is_not_lost(sample):
    equipment.register(by=None, kind="tin", number="T1", values={"mass_g": 20})
    test = sheets.create_test(by=None, sample=sample, method="water-content", readings={"tins": [{"tin": "T1"}]})
    assert test.readings == {"tins": [{"tin": "T1", "tin_g": 20}]}
    assert load(test, "Can no,Can + wet soil (g)\nT1,40\n", "tins").removed == []


@pytest.mark.parametrize("key", all_methods())
def test_every_method_s_readings_can_be_named_when_lost(key, draft):
    draft.method, readings = key, all_methods()[key].examples[0].readings
    assert losses(draft, readings, {})
    assert losses(draft, readings, readings) == []


def test_a_workbook_says_what_would_go_and_is_undone(api, pages, technician, project, sample, oedometer):
    services.update(project, by=None, units="us")
    client, before = api(technician), oedometer.readings
    other = sheets.create_test(by=None, sample=sample, method="oedometer", readings={"diameter_mm": 75})

    def workbook(test):
        return {"file": SimpleUploadedFile("a.xlsx", client.get(f"/api/v1/tests/{test.pk}/workbook/").content)}

    route = f"/api/v1/tests/{oedometer.pk}/workbook/"
    assert client.post(f"{route}preview/", workbook(oedometer), format="multipart").json() == {"removes": []}
    services.update(project, by=None, units="si")
    told = client.post(f"{route}preview/", workbook(other), format="multipart").json()["removes"]
    assert told[0].endswith(": 20 mm is removed.")
    assert told[-2:] == LOST[1:]
    assert LOST[2] in pages(technician).post(f"/tests/{oedometer.pk}/workbook/load/", workbook(other)).text
    assert client.post(route, workbook(other), format="multipart").json()["removed"] == told
    assert undo_load(SourceFile.objects.get(), by=technician).readings == before


def test_undoing_keeps_what_was_typed_elsewhere_and_asks_about_the_rest(oedometer, checker):
    increments, source = oedometer.readings["increments"], load(oedometer)
    typed = {"height_mm": 19, "increments": [*oedometer.readings["increments"], {"stress_kpa": 200}]}
    sheets.update_test(oedometer, by=None, readings=typed)
    with pytest.raises(WrongState, match="Increments: 1 row is removed"):
        undo_load(source, by=checker)
    with pytest.raises(Stale):
        undo_load(source, by=checker, version=oedometer.version, discard_later=True)
    undone = undo_load(source, by=checker, discard_later=True)
    assert undone.readings == {"height_mm": 19, "increments": increments}
    assert checker in undone.contributors.all()


def test_loads_are_undone_from_the_latest_back(draft):
    first = load(draft, WEIGHINGS, "tins")
    second = load(draft, WEIGHINGS, "tins", {"mode": "append"})
    load(draft, WEIGHINGS, "tins", {"mode": "fill"})  # changes nothing
    with pytest.raises(WrongState, match="latest load"):
        undo_load(first, by=None)
    assert len(undo_load(second, by=None).readings["tins"]) == 1
    assert undo_load(first, by=None).readings == TINS


def test_a_submitted_test_s_load_stays(draft, technician):
    source = load(draft, WEIGHINGS, "tins")
    workflow.submit(draft, by=technician)
    with pytest.raises(WrongState, match="cannot be changed"):
        undo_load(source, by=technician)


def test_undoing_brings_back_the_test_that_gave_a_value(project, approved_test):
    density = approved_test("bulk-density", {"mass_g": 200, "volume_cm3": 100, "water_content_pct": 25})
    path = "layers.0.unit_weight_kn_m3"
    stresses = sheets.create_calculation(
        by=None,
        project=project,
        method="effective-stress",
        readings={"layers": [{"thickness_m": 2}]},
        take_from={path: {"test": density.pk}},
    )
    source = load(stresses, "Thickness (m)\n5\n", "layers")
    assert stresses.sources == {}
    undone = undo_load(source, by=None)
    assert undone.readings == {"layers": [{"thickness_m": 2, "unit_weight_kn_m3": 19.62}]}
    assert undone.sources[path]["test"] == density.pk
