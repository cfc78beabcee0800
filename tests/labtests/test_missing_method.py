"""Sheets whose method is no longer installed can be read, printed and exported, but not changed."""

import io

import pytest
from django.db.models import QuerySet
from openpyxl import load_workbook

from labtests.declaration.paths import leaves
from labtests.methods import all_methods, methods_of_kind
from labtests.models import Approval, LabTest
from labtests.models.approvals import seal_of
from labtests.queries import display
from labtests.queries.cells import to_cells
from labtests.services import sheets
from reports.documents.certificate import calculation_pdf
from reports.documents.cover import Edition
from reports.documents.report import volumes
from tests.labtests.test_sizes import logged
from tests.reports.conftest import pages_of, text_of


def without_its_method(sheet):
    type(sheet).objects.filter(pk=sheet.pk).update(method="wet-and-dry")
    for approval in Approval.objects.filter(test=sheet) if isinstance(sheet, LabTest) else ():
        text = approval.text.replace(f'"method":"{sheet.method}"', '"method":"wet-and-dry"')
        QuerySet(Approval).filter(pk=approval.pk).update(text=text, seal=seal_of(text))
    return type(sheet).objects.get(pk=sheet.pk)


@pytest.fixture
def gone(draft, technician):
    return without_its_method(sheets.update_test(draft, by=technician, assignee=technician))


def test_it_is_listed_and_shown_read_only(gone, pages, technician):
    browser = pages(technician)
    for address in (
        "/",
        "/tests/",
        "/tests/?format=csv",
        f"/samples/{gone.sample_id}/",
        f"/projects/{gone.project.pk}/",
    ):
        assert "Wet and dry" in browser.get(address).text, address
    page = browser.get(f"/tests/{gone.pk}/").text
    assert all(text in page for text in ("no longer installed", "Tin wet", 'value="50"', "Water content", "30.4"))
    assert not any(text in page for text in ("data-editable", "Submit for checking", "/methods/wet-and-dry/"))


def test_only_planning_and_cancelling_change_it(gone, api, pages, technician, checker):
    client, route = api(technician), f"/api/v1/tests/{gone.pk}/"
    assert client.get(route).json()["readings"] == gone.readings
    saved = pages(technician).post(f"/tests/{gone.pk}/live/", {"cells": {"tins.0.tin_g": "1"}}, "application/json")
    for refusal in (client.patch(route, {"readings": {}}), client.post(f"{route}submit/"), saved):
        assert (refusal.status_code, "no longer installed" in refusal.text) == (409, True)
    assert client.patch(route, {"due_on": "2030-01-31"}).status_code == 200
    assert api(checker).post(f"{route}cancel/", {"reason": "Not offered any more."}).json()["readings"] == gone.readings


def test_an_approved_one_is_still_delivered_and_what_it_gave_still_stands(
    approved_test, sample, project, pages, technician, customer
):
    source = approved_test()
    take = {"water_content_pct": {"test": source.pk}}
    dependant = sheets.create_test(by=technician, sample=sample, method="bulk-density", take_from=take)
    link = dependant.sources["water_content_pct"] | {"method": "wet-and-dry"}
    LabTest.objects.filter(pk=dependant.pk).update(sources={"water_content_pct": link})
    source = without_its_method(source)
    assert "Wet and dry" in pages(technician).get(f"/tests/{dependant.pk}/").text
    for user in (technician, customer):
        site = [f"/projects/{project.pk}/{tab}/" for tab in ("results", "plots", "ags/export", "exchange/workbook")]
        for address in ("/", f"/tests/{source.pk}/", sample.borehole.get_absolute_url(), *site):
            assert (response := pages(user).get(address)).status_code == 200, address
        assert 30.4 in [cell.value for cell in load_workbook(io.BytesIO(response.content))["Wet and dry"][2]]
    [pdf] = volumes(project, LabTest.objects.released(), Edition())
    assert all(text in text_of(pdf.content) for text in ("Wet and dry", "43", "no longer installed"))
    assert "30.4" in next(page for page in pages_of(pdf.content) if "A blank means not tested" in page)


def test_a_calculation_is_shown_and_left_alone(project, technician, pages, api):
    example = all_methods()["effective-stress"].examples[0]
    gone = without_its_method(
        sheets.create_calculation(by=technician, project=project, method="effective-stress", readings=example.readings)
    )
    for address in (gone.get_absolute_url(), f"/projects/{project.pk}/calculations/"):
        assert "Wet and dry" in pages(technician).get(address).text
    assert api(technician).patch(f"/api/v1/calculations/{gone.pk}/", {"readings": {}}).status_code == 409
    assert "Wet and dry" in text_of(calculation_pdf(gone).content)


def test_a_series_can_still_be_read(sample, technician, api, pages):
    readings = logged(1200)
    made = sheets.create_test(by=technician, sample=sample, method="unconfined-compression", readings=readings)
    pk = without_its_method(made).pk
    assert api(technician).get(f"/api/v1/tests/{pk}/readings/").json() == readings
    assert "Displacement" in pages(technician).get(f"/tests/{pk}/rows/?grid=readings").text


@pytest.mark.parametrize("key", all_methods())
def test_every_reading_and_result_of_any_method_is_shown(key, project, sample, technician, pages):
    example = all_methods()[key].examples[0]
    given = {"by": technician, "method": key, "standard": example.standard, "readings": example.readings}
    is_test = key in methods_of_kind("test")
    made = (
        sheets.create_test(sample=sample, **given) if is_test else sheets.create_calculation(project=project, **given)
    )
    gone = without_its_method(made)
    cells = to_cells(gone.declaration.reading_fields, gone.readings, "si")
    assert cells.keys() == {
        path for path, value in leaves(example.readings) if value not in (None, "") and value is not False
    }
    shown = {line.name: line.value for line in display.result_lines(gone)}
    assert shown == {line.name: line.value for line in display.result_lines(made) if line.value}
    assert pages(technician).get(gone.get_absolute_url()).status_code == 200
