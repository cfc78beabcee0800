import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core import downloads
from labtests.services import sheets, workflow
from projects import services
from tests.conftest import TINS


def rows_of(response):
    assert response["Content-Type"].startswith("text/csv")
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def test_numbers_are_numbers_and_text_stays_text(pages, technician, project, sample):
    services.update(sample, by=None, description="=SUM(A1)")
    services.update(sample.borehole, by=None, ground_level_m=-2.5)
    samples = pages(technician).get(f"/projects/{project.pk}/?format=csv")
    assert '"BH1",1.5,"","007","U","","\'=SUM(A1)"' in samples.content.decode()
    assert ",-2.5," in pages(technician).get(f"/projects/{project.pk}/boreholes/?format=csv").content.decode()


def test_a_download_is_in_the_units_of_its_project(pages, technician, project, sample):
    services.update(project, by=None, units="us")
    [row] = rows_of(pages(technician).get(f"/projects/{project.pk}/?format=csv"))
    assert float(row["Top (ft)"]) == pytest.approx(1.5 / 0.3048)


def test_the_link_keeps_the_search_and_the_file_has_every_page(pages, technician, borehole):
    for number in range(102):
        services.create_sample(by=None, borehole=borehole, top_m=number, reference="clay" if number else "sand")
    assert 'href="?q=clay&amp;format=csv"' in pages(technician).get("/samples/?q=clay&page=2").content.decode()
    assert len(rows_of(pages(technician).get("/samples/?q=clay&format=csv"))) == 101


PAGES = ["projects/", "samples/", "tests/", "check/", "api/v1/samples/", "api/v1/tests/", "api/v1/projects/{}/results/"]
PAGES += [f"projects/{{}}/{tab}" for tab in ("", "boreholes/", "schedule/", "results/", "calculations/")]


def test_every_list_downloads_in_as_many_queries_however_long(pages, manager, technician, project, approved_test):
    client, counts = pages(manager), {address: [] for address in PAGES}
    client.get("/projects/")
    for number in range(2):
        services.create_project(by=None, code=f"P{number}", name="Another")
        hole = services.create_borehole(by=None, project=project, name=f"TP{number}")
        sample = services.create_sample(by=None, borehole=hole, top_m=number)
        approved_test(sample=sample, assignee=technician)
        workflow.submit(
            sheets.create_test(by=technician, sample=sample, method="water-content", readings=TINS), by=technician
        )
        sheets.create_calculation(by=technician, project=project, method="hazen")
        for address in PAGES:
            with CaptureQueriesContext(connection) as queries:
                assert rows_of(client.get(f"/{address.format(project.pk)}?format=csv")), address
            counts[address].append(len(queries))
    assert {address: pair for address, pair in counts.items() if pair[1] > pair[0]} == {}


def test_the_summary_gives_results_as_numbers(pages, technician, project, approved_test):
    approved_test()
    listed = pages(technician).get(f"/projects/{project.pk}/results/?format=csv")
    assert listed.content.decode().endswith(',"no",30.4,""\r\n')
    assert rows_of(listed)[0]["Water content: Water content (%)"] == "30.4"


def test_a_client_downloads_only_what_they_may_see(api, pages, customer, outsider, draft, approved_test):
    approved = approved_test()
    [row] = rows_of(api(customer).get("/api/v1/tests/?format=csv"))
    assert int(row["id"]) == approved.pk
    assert float(row["results.water_content_pct"]) == pytest.approx(700 / 23)
    assert rows_of(pages(outsider).get("/samples/?format=csv")) == []


def test_too_long_a_list_is_refused_and_never_cut_short(api, pages, technician, sample, monkeypatch):
    monkeypatch.setattr(downloads, "MAX_RECORDS", 0)
    refused = api(technician).get("/api/v1/samples/?format=csv")
    assert (refused.status_code, refused.json()["errors"][0]["field"]) == (400, "format")
    assert "at most 0 records" in pages(technician).get("/samples/?format=csv", follow=True).content.decode()
