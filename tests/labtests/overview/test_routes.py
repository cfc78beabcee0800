import csv

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from labtests.queries.overview import site as site_module
from projects import services

PAGES = [
    "/projects/{project}/results/?ordering=class",
    "/projects/{project}/results/?show=statistics",
    "/projects/{project}/plots/",
    "/boreholes/{borehole}/",
    "/samples/{sample}/",
]
API = [
    "/api/v1/projects/{project}/results/",
    "/api/v1/projects/{project}/statistics/",
    "/api/v1/projects/{project}/plots/water-content/svg/",
    "/api/v1/boreholes/{borehole}/log/log-1/svg/",
    "/api/v1/samples/{sample}/summary/",
]


@pytest.fixture
def get(api, pages, sample_at):
    sample = sample_at(1)
    ids = {"project": sample.project.pk, "borehole": sample.borehole_id, "sample": sample.pk}
    return lambda user, route: (api if route.startswith("/api") else pages)(user).get(route.format(**ids))


def test_unapproved_work_changes_nothing_that_a_client_gets(get, external, unapproved, customer, technician, outsider):
    def seen_by(user):
        answers = [get(user, route) for route in PAGES + API]
        assert {answer.status_code for answer in answers} == {200}
        return [answer.text.split("<main")[-1] for answer in answers]

    external(1, "water-content", water_content_pct=31.2)
    clients, staffs = seen_by(customer), seen_by(technician)
    unapproved(1, "atterberg", liquid_limit_pct=87, plastic_limit_pct=33)
    assert seen_by(customer) == clients
    assert all(now != before for now, before in zip(seen_by(technician), staffs, strict=True))
    assert {get(outsider, route).status_code for route in PAGES + API} == {404}


def test_queries_do_not_grow_with_the_site(get, external, sample_at, spt, project, technician):
    def grow(name):
        borehole = services.create_borehole(by=None, project=project, name=name)
        services.create_stratum(by=None, borehole=borehole, top_m=0, name=name)
        for sample in (sample_at(1), sample_at(1 + len(name)), sample_at(1, borehole)):
            external(None, "atterberg", sample=sample, liquid_limit_pct=42, plastic_limit_pct=20)
            external(None, "water-content", sample=sample, water_content_pct=30)
        spt(len(name), 10)
        with CaptureQueriesContext(connection) as queries:
            assert {get(technician, route).status_code for route in PAGES + API} == {200}
        return len(queries)

    assert grow("A") == grow("BB")


def test_results_are_filtered_ordered_and_paged(get, external, unapproved, technician):
    wet = external(1, "water-content", water_content_pct=40, reported={"water_content_pct": "40"})
    external(5, "water-content", water_content_pct=15)
    unapproved(6, "water-content", tins=[{"water_content_pct": 50}])
    route = "/api/v1/projects/{project}/results/?ordering=-water-content.water_content_pct"

    page = get(technician, f"{route}&released=true&page_size=1").json()
    assert page["results"][0]["headlines"] == [
        {
            "key": "water-content.water_content_pct",
            "test": wet.pk,
            "provisional": False,
            "under_review": False,
            "value": 40,
            "reported": "40",
        }
    ]
    assert "offset=1" in page["next"]
    assert [row["level_m"] for row in get(technician, f"{route}&stratum=Till").json()["results"]] == [4, 5]
    till = get(technician, "/api/v1/projects/{project}/statistics/?stratum=Till").json()["results"][0]["statistics"][0]
    assert (till["count"], till["provisional"], till["mean"]) == (2, 1, 32.5)


@pytest.mark.parametrize("query", ["stratum=Chalk", "borehole=x", "borehole=999999", "ordering=colour", "strata=Till"])
def test_a_wrong_parameter_is_refused(get, technician, query):
    answer = get(technician, f"/api/v1/projects/{{project}}/results/?{query}")
    assert (answer.status_code, answer.json()["errors"][0]["field"].split(".")[0]) == (400, query.split("=")[0])


def test_a_page_says_what_is_wrong_with_its_filters(get, technician):
    assert "has no stratum “Chalk”" in get(technician, "/projects/{project}/plots/?stratum=Chalk").text


def test_too_large_a_site_is_refused_in_words(get, sample_at, technician, monkeypatch):
    sample_at(2)
    monkeypatch.setattr(site_module, "MOST_RECORDS", 1)
    assert "Choose some of the boreholes" in get(technician, PAGES[0]).text
    assert "too many samples" in get(technician, "/boreholes/{borehole}/").text
    assert get(technician, API[0]).status_code == 400


def test_a_plot_comes_as_a_picture(get, technician):
    assert get(technician, "/api/v1/projects/{project}/plots/").json()["results"] == [
        {"key": "plan", "title": "Site plan"}
    ]
    assert get(technician, "/api/v1/projects/{project}/plots/plan/png/").content.startswith(b"\x89PNG")
    assert get(technician, "/api/v1/projects/{project}/plots/grading/png/").status_code == 404


def test_the_statistics_download_in_the_projects_units(get, external, project, technician):
    external(1, "bulk-density", bulk_density_g_cm3=1.9)
    external(2, "bulk-density", bulk_density_g_cm3=2.1)
    services.update(project, by=None, units="us")
    answer = get(technician, "/projects/{project}/results/?show=statistics&format=csv")
    [line] = csv.DictReader(answer.content.decode("utf-8-sig").splitlines())
    assert (line["Stratum"], line["Unit"], float(line["Mean"])) == ("Alluvium", "pcf", pytest.approx(124.856, abs=1e-3))
