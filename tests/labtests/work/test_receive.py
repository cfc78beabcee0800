"""Registering many samples at once."""

import json
from datetime import date

import pytest
from django.core.exceptions import ValidationError

from labtests.pages.work.receive import TypedDateField
from projects import services
from projects.models import Borehole, Sample


def send(client, project, rows, **more):
    cells = {f"samples.{i}.{name}": text for i, row in enumerate(rows) for name, text in row.items()}
    return client.post(f"/projects/{project.pk}/receive/", {"cells": json.dumps(cells), **more})


def test_a_delivery_is_registered_in_the_projects_units(pages, technician, project, borehole):
    services.update(project, by=None, units="us")
    rows = [{"borehole_name": "BH1", "top_m": "10", "reference": "007"}, {}, {"borehole_name": "TP2", "top_m": "2,5"}]
    answer = send(pages(technician), project, rows, add_boreholes="on", received_on="2026-03-04")
    first, second = Sample.objects.order_by("id")
    assert answer.url == f"/projects/{project.pk}/schedule/?since={first.pk}"
    assert (first.top_m, first.reference, first.received_on) == (3.048, "007", date(2026, 3, 4))
    assert (second.borehole.name, second.top_m) == ("TP2", 0.762)
    assert second.history.get().history_user == technician


def test_every_fault_shows_at_its_cell_and_nothing_is_kept_but_the_typing(pages, technician, project, sample):
    rows = [
        {"borehole_name": "BH1", "top_m": "1", "description": "Soft <grey> clay"},
        {},
        {"borehole_name": "BH1", "top_m": "4o.2"},
        {"borehole_name": "bh-01", "top_m": "2"},
        {"borehole_name": "BH1", "top_m": "1.0"},
        {"borehole_name": "BH1", "top_m": "3", "base_m": "2"},
        {"borehole_name": "BH1", "top_m": "1.5", "type": "U", "reference": "007"},
        {"top_m": "9", "reference": "a\0b"},
        {"borehole_name": "BH1", "type": "x" * 101},
    ]
    answer = send(pages(technician), project, rows)
    expected = {
        "samples.2.top_m": "not a number",
        "samples.3.borehole_name": "Did you mean “BH1”?",
        "samples.4.top_m": "repeats row 1",
        "samples.5.top_m": "base cannot be above",
        "samples.6.top_m": "already has a sample",
        "samples.7.borehole_name": "Name the borehole",
        "samples.7.reference": "Null characters",
        "samples.8.type": "at most 100",
    }
    assert answer.context["errors"].keys() == expected.keys()
    for cell, words in expected.items():
        assert words in answer.text.partition(f'id="{cell}-error">')[2].partition("</p>")[0]
    assert 'value="Soft &lt;grey&gt; clay"' in answer.text
    assert Sample.objects.count() == 1


def test_an_unreadable_row_undoes_the_sound_ones_and_their_boreholes(pages, technician, project):
    rows = [{"borehole_name": "BH9", "top_m": "1"}, {"borehole_name": "BH9", "top_m": "x"}]
    send(pages(technician), project, rows, add_boreholes="on")
    assert not Borehole.objects.exists()


@pytest.mark.parametrize(
    ("cells", "words"),
    [("{}", "between 1 and 500"), ("[", "unexpected"), ('{"samples.500.top_m": "1"}', "at most 500")],
)
def test_an_empty_or_overlong_grid_is_refused(pages, technician, project, cells, words):
    assert words in pages(technician).post(f"/projects/{project.pk}/receive/", {"cells": cells}).text


@pytest.mark.parametrize("typed", ["2026-03-14", "14/03/2026", "3/14/2026", "14.03.2026", "14 Mar 2026", "14-Mar-26"])
def test_dates_as_spreadsheets_give_them(typed):
    assert TypedDateField().clean(typed) == date(2026, 3, 14)


@pytest.mark.parametrize(("typed", "words"), [("03/04/2026", "2026-03-04 or 2026-04-03"), ("31/31/2026", "not a date")])
def test_a_doubtful_date_is_not_guessed(typed, words):
    with pytest.raises(ValidationError, match=words):
        TypedDateField().clean(typed)


def test_the_api_registers_all_or_none(api, technician, customer, project, borehole):
    rows = [{"borehole_name": "BH1", "top_m": 1, "reference": " 007"}, {"borehole_name": "BH2", "top_m": 1}]
    body = {"project": project.pk, "samples": rows}
    assert api(customer).post("/api/v1/samples/register/", body).status_code == 403
    refused = api(technician).post("/api/v1/samples/register/", body)
    assert [error["field"] for error in refused.json()["errors"]] == ["samples.1.borehole_name"]
    assert not Sample.objects.exists()
    made = api(technician).post("/api/v1/samples/register/", {**body, "add_boreholes": True})
    assert (made.status_code, [one["reference"] for one in made.json()["results"]]) == (201, [" 007", ""])


def test_depths_are_read_in_the_units_that_the_grid_was_typed_in(pages, technician, project, borehole):
    services.update(project, by=None, units="us")
    client, rows = pages(technician), [{"borehole_name": "BH1", "top_m": "10"}]
    assert "Top (m)" in send(client, project, [*rows, {"top_m": "1"}], units="si").text
    assert "Nothing was registered" in send(client, project, rows, units="cubits").text
    send(client, project, rows, units="si")
    assert Sample.objects.get().top_m == 10


def test_a_borehole_is_not_added_beside_one_of_nearly_its_name(pages, technician, project, borehole):
    answer = send(pages(technician), project, [{"borehole_name": "bh 1", "top_m": "1"}], add_boreholes="on")
    assert "Did you mean “BH1”?" in answer.context["errors"]["samples.0.borehole_name"]
    assert project.boreholes.count() == 1
