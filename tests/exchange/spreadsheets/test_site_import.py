from copy import copy
from dataclasses import replace
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core.errors import WrongState
from core.tables.questions import Questions
from exchange.services.spreadsheets import import_site
from exchange.spreadsheets.project_workbook import write_project
from exchange.spreadsheets.site_plan import plan_site
from projects import services
from projects.models import Borehole, Sample

SAMPLES = b"""Samples received
Hole ID;Depth from (m);Depth to (m);Sample ref;Type;Description;Date received
bh 1;1,50;1,95;007;U;Firm CLAY;25/03/2024
BH2;0,5;;010;B;;01/04/2024
BH2;0,50;;010;B;Again;
BH2;3;2;11;B;;
BH3;deep;;12;B;;
;4;;13;B;;
BH2;-1;;14;B;;
"""


def run(project, data, **answers):
    return import_site(project, by=None, data=data, answers=answers)


def test_the_preview_tells_of_every_line_and_changes_nothing(project, sample, django_assert_num_queries):
    with django_assert_num_queries(2):
        plan = plan_site(project, SAMPLES, Questions())
    assert [(line.line, line.outcome, line.detail) for line in plan.lines[1:]] == [
        (4, "new", ""),
        (5, "set-aside", "Line 4 is about the same sample."),
        (6, "set-aside", "The base cannot be above the top."),
        (7, "set-aside", "Top: “deep” is not a number."),
        (8, "set-aside", "It names no borehole."),
        (9, "set-aside", "Top: Ensure this value is greater than or equal to 0."),
    ]
    assert plan.lines[0].detail.startswith("“bh 1” is taken for BH1. Base: blank → 1.95 m")
    assert [borehole.name for borehole in plan.new_boreholes] == ["BH2"]
    assert Sample.objects.get().base_m is None


def test_importing_twice_changes_nothing(project, sample):
    assert run(project, SAMPLES).counts == {"new": 1, "changed": 1, "unchanged": 0, "set-aside": 5}
    added = Sample.objects.get(borehole__name="BH2")
    assert (added.top_m, added.reference, added.received_on) == (0.5, "010", date(2024, 4, 1))
    entries = Sample.history.count()
    assert run(project, SAMPLES).counts == {"new": 0, "changed": 0, "unchanged": 2, "set-aside": 5}
    assert Sample.history.count() == entries


def test_a_clash_half_way_leaves_nothing_imported(project, sample, monkeypatch):
    def plan_then_clash(*arguments, **options):
        plan = plan_site(*arguments, **options)
        plan.lines.append(replace(plan.lines[1], record=copy(plan.lines[1].record)))
        return plan

    monkeypatch.setattr("exchange.services.spreadsheets.plan_site", plan_then_clash)
    with pytest.raises(WrongState):
        run(project, SAMPLES)
    assert (Borehole.objects.count(), Sample.objects.get().base_m) == (1, None)


def test_a_long_list_is_written_in_few_queries_and_signed(project, technician, django_assert_max_num_queries):
    data = "Borehole,Top\n" + "".join(f"BH{depth % 5},{depth}\n" for depth in range(50))
    with django_assert_max_num_queries(15):
        import_site(project, by=technician, data=data.encode(), answers={"records": "samples"})
    assert Sample.history.filter(history_user=technician).count() == Sample.objects.count() == 50


def test_boreholes_are_told_from_samples_and_a_blank_leaves_what_is_there(project, borehole):
    services.update(borehole, by=None, type="CP")
    run(project, b"Borehole,Type,Ground level (ft),Final depth (ft)\nBH1,,100,50\nTP1,TP,-10,\n")
    found = Borehole.objects.values_list("name", "type", "ground_level_m", "depth_m")
    assert list(found) == [("BH1", "CP", 30.48, 15.24), ("TP1", "TP", -3.048, None)]


def test_a_line_that_fits_two_samples_is_set_aside(project, sample):
    services.create_sample(by=None, borehole=sample.borehole, top_m=1.5, type="D")
    [line] = run(project, b"Borehole,Top,Description\nBH1,1.5,CLAY\n").lines
    assert line.detail.startswith("It could be any of 2 samples")


@pytest.mark.parametrize("units", ["si", "us"])
def test_a_project_s_own_downloads_come_back_unchanged(project, sample, technician, pages, units):
    project = services.update(project, by=None, units=units)
    services.update(sample, by=None, description="=firm, CLAY", received_on=date(2024, 3, 1), identifier="-1")
    listed, book = (
        pages(technician).get(f"/projects/{project.pk}/?format=csv").content,
        write_project(project, user=technician),
    )
    for data, answers in ((listed, {}), (book, {"sheet": "Samples"}), (book, {"sheet": "Boreholes"})):
        assert run(project, data, **answers).counts == {"new": 0, "changed": 0, "unchanged": 1, "set-aside": 0}


def test_the_api_previews_and_imports_for_staff_only(api, technician, customer, project):
    def post(user, route):
        body = {"project": project.pk, "file": SimpleUploadedFile("samples.csv", SAMPLES)}
        return api(user).post(f"/api/v1/spreadsheets/{route}/", body, format="multipart")

    assert post(customer, "preview").status_code == post(customer, "import").status_code == 403
    assert post(technician, "preview").json()["new_boreholes"] == ["bh 1", "BH2"]
    assert not Sample.objects.exists()
    assert post(technician, "import").json()["counts"]["new"] == Sample.objects.count() == 2
