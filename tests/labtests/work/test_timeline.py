from datetime import timedelta
from unittest import mock

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from labtests.queries.timeline import entries
from labtests.queries.timeline.entries import Timeline, kinds
from labtests.services import equipment, sheets, workflow
from projects import services


def weigh(test, by, dry):
    return sheets.update_test(test, by=by, readings={"tins": [{"tin_g": 20, "tin_wet_g": 50, "tin_dry_g": dry}]})


def read(kind, record, user, **options):
    return Timeline(kind, record.pk, user).page(**options)[0]


def changes(entry):
    return [(change.label, change.old, change.new) for change in entry.changes]


def test_a_burst_of_autosaves_is_one_entry_that_can_be_opened(draft, technician):
    for dry in ("4o", 4, 45):
        weigh(draft, technician, dry)
    burst, created = read("test", draft, technician)
    assert (burst.saves, burst.by, created.action) == (3, technician, "Created")
    # 7 g of water in 23 g of soil, then 5 g in 25 g.
    assert changes(burst) == [("Tin 1, tin + dry soil", "43 g", "45 g"), ("Result: water content", "30.4 %", "20.0 %")]
    every = read("test", draft, technician, every_save=True)
    assert [entry.changes[0].new for entry in every[:3]] == ["45 g", "4 g", "4o g"]


def test_another_person_or_a_long_pause_ends_a_burst(draft, technician, checker):
    weigh(draft, technician, 44)
    weigh(draft, checker, 45)
    with mock.patch("django.utils.timezone.now", return_value=timezone.now() + timedelta(minutes=11)):
        weigh(draft, checker, 46)
    assert [entry.saves for entry in read("test", draft, technician)] == [1, 1, 1, 1]


def test_each_step_has_its_reason_and_each_approval_its_results(pages, api, approved_test, technician, checker):
    test = workflow.reopen(approved_test(), by=checker, reason="Wrong <tin>")
    workflow.send_back(workflow.submit(test, by=technician), by=checker, reason="Still wrong")
    workflow.approve(workflow.submit(weigh(test, technician, 45), by=technician), by=checker, comment="Good")
    found = api(technician).get(f"/api/v1/history/test/{test.pk}/").json()["results"]
    assert [(entry["action"], entry["reason"]) for entry in reversed(found)] == [
        ("Created", ""), ("Submitted", ""), ("Approved", "Checked."), ("Reopened as revision 2", "Wrong <tin>"),
        ("Submitted", ""), ("Returned", "Still wrong"), ("Changed", ""), ("Submitted", ""), ("Approved", "Good"),
    ]  # fmt: skip
    assert {one["revision"]: one["results"][0]["value"] for one in found if one["results"]} == {1: "30.4", 2: "20.0"}
    page = pages(technician).get(f"/history/test/{test.pk}/").text
    assert "Revision 1, as approved" in page
    assert "Wrong &lt;tin&gt;" in page


def test_site_records_read_in_the_projects_units_and_by_name(project, sample, customer, technician):
    services.update(project, by=technician, units="us")
    other = services.create_borehole(by=None, project=project, name="TP2")
    services.update(sample, by=technician, top_m=3.048, borehole=other, type="")
    assert changes(read("sample", sample, technician)[0]) == [
        ("Borehole", "BH1", "TP2"),
        ("Top", "4.921 ft", "10 ft"),
        ("Type", "U", ""),
    ]
    assert changes(read("project", project, technician)[1]) == [("Shared with", "", "client")]


def test_a_deleted_record_keeps_its_timeline(pages, project, borehole, sample, technician):
    calculation = sheets.create_calculation(by=technician, project=project, method="phase")
    stratum = services.create_stratum(by=technician, borehole=borehole, top_m=0)
    gone = {"sample": sample.pk, "borehole": borehole.pk, "stratum": stratum.pk, "calculation": calculation.pk}
    gone["spt-value"] = borehole.spt_values.create(top_m=1, n_value=12).pk
    services.delete(sample, by=technician)
    services.delete(borehole, by=technician)
    sheets.delete_calculation(calculation, by=technician)
    shown = [pages(technician).get(f"/history/{kind}/{pk}/").text for kind, pk in gone.items()]
    assert all("<b>Deleted</b> by technician" in page for page in shown)
    assert all(f"/history/{kind}/{gone[kind]}/" in shown[1] for kind in ("sample", "stratum", "spt-value"))
    assert f"/history/borehole/{gone['borehole']}/" in pages(technician).get(f"/history/project/{project.pk}/").text


@pytest.mark.parametrize("most_read", [2, 5000])
def test_pages_of_a_long_timeline_lose_no_save(api, draft, technician, checker, monkeypatch, most_read):
    monkeypatch.setattr(entries, "ENTRIES_ON_A_PAGE", 2)
    monkeypatch.setattr(entries, "_MOST_SAVES_READ", most_read)
    for dry in range(31, 40):
        weigh(draft, checker if dry % 4 else technician, dry)
    client, address, found = api(technician), f"/api/v1/history/test/{draft.pk}/", []
    while address:
        page = client.get(address).json()
        address, found = page["next"], found + page["results"]
    assert sum(entry["saves"] for entry in found) == 10
    steps = [entry["changes"][0] for entry in found[:-1]]
    assert [step["old"] for step in steps] == [*(step["new"] for step in steps[1:]), "43 g"]


def test_queries_do_not_grow_with_entries(draft, technician, checker):
    def queries():
        for person in (checker, technician):
            sheets.update_test(draft, by=person, assignee=person)
        with CaptureQueriesContext(connection) as seen:
            read("test", draft, technician)
        return len(seen)

    assert queries() == queries()


def test_who_may_read_history(pages, api, approved_test, technician, manager, customer):
    test = approved_test()
    assert {"test", "calculation", "sample", "borehole", "stratum", "project", "user", "laboratory"} <= set(kinds())
    for user, address, status in [
        (customer, f"/history/test/{test.pk}/", 403),
        (technician, f"/history/user/{manager.pk}/", 403),
        (manager, f"/history/user/{technician.pk}/", 200),
        (manager, "/history/test/999999/", 404),
        (manager, "/history/nothing/1/", 404),
    ]:
        assert (pages(user).get(address).status_code, api(user).get(f"/api/v1{address}").status_code) == (
            status,
            status,
        )


def test_every_kind_in_an_address_keeps_a_history(pages, manager):
    client = pages(manager)
    assert {client.get(f"/history/{kind}/999999/").status_code for kind in kinds()} == {404}


def test_a_calibration_reads_value_by_value_and_outlives_its_item(pages, manager):
    item = equipment.register(by=manager, kind="tin", number="T1", values={"mass_g": 20.5})
    calibration, address = item.latest_calibration, f"/history/equipment/{item.pk}/"
    assert ("Mass (g)", "", "20.5") in changes(read("calibration", calibration, manager)[0])
    equipment.delete_item(item, by=manager)
    assert f"/history/calibration/{calibration.pk}/" in pages(manager).get(address).text
    assert "Deleted" in pages(manager).get(f"/history/calibration/{calibration.pk}/").text
