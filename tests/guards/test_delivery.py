"""Each thing that an approval rests on is changed, and every way out is looked at, as staff and as the client.

Every readable route of `routes.txt` is tried. One that shows the result, and has no entry in `WAYS_OUT`, fails.
"""

import csv
import re
from datetime import date

import pytest
from django.utils import timezone

from accounts import services as people
from labtests.models import LabTest
from labtests.services import equipment, review, sheets, workflow
from projects import services as projects
from reports import services as reports
from tests.guards.reading import kind_of, texts_in
from tests.guards.table import ROUTES
from tests.guards.world import World, jobs_run, undone_afterwards

# 1,987 g in 1,000 cm³ at a water content of 25 % is 1.5896 g/cm³ dry. Nothing else in the world has these figures.
RESULT = re.compile(r"(?<![\d.])1\.(59|5896\d*)(?![\d.])")
MARKED, LEFT_OUT, AS_ISSUED, OF_THE_PAST = "marked", "left out", "as issued", "of the past"

# For each way out, what it does with a result that is under review: for staff, and for the client if that differs.
WAYS_OUT = {
    "/": MARKED,
    "/tests/": MARKED,
    "/tests/?format=csv": MARKED,
    "/tests/flagged/": MARKED,
    "/tests/flagged/?format=csv": MARKED,
    "/tests/{approved}/": MARKED,
    "/tests/{approved}/live/": MARKED,
    "/samples/{sample}/": MARKED,
    "/boreholes/{borehole}/": MARKED,
    "/equipment/{item}/?format=csv": MARKED,
    "/projects/{project}/results/": MARKED,
    "/projects/{project}/results/?format=csv": MARKED,
    "/projects/{project}/results/?show=statistics": MARKED,
    "/projects/{project}/exchange/workbook/": (MARKED, LEFT_OUT),
    "/projects/{project}/ags/export/": LEFT_OUT,
    "/projects/{project}/ags/export/?preliminary=on": MARKED,
    "/certificates/{certificate}/pdf/": MARKED,
    "/reports/{report}/": MARKED,
    "/reports/{report}/pdf/": AS_ISSUED,
    "/reports/{draft_report}/": LEFT_OUT,
    "/reports/{draft_report}/pdf/": LEFT_OUT,
    "/history/test/{approved}/": OF_THE_PAST,
    "/api/v1/tests/": MARKED,
    "/api/v1/tests/?format=csv": MARKED,
    "/api/v1/tests/{approved}/": MARKED,
    "/api/v1/projects/{project}/results/": MARKED,
    "/api/v1/projects/{project}/results/?format=csv": MARKED,
    "/api/v1/projects/{project}/statistics/": MARKED,
    "/api/v1/projects/{project}/workbook/": (MARKED, LEFT_OUT),
    "/api/v1/projects/{project}/ags/": LEFT_OUT,
    "/api/v1/boreholes/{borehole}/log/log-1/svg/": MARKED,
    "/api/v1/certificates/{certificate}/pdf/": MARKED,
    "/api/v1/reports/{report}/pdf/": AS_ISSUED,
    "/api/v1/reports/{draft_report}/pdf/": LEFT_OUT,
    "/api/v1/history/test/{approved}/": OF_THE_PAST,
    "/api/v1/approvals/": OF_THE_PAST,
    "/api/v1/approvals/?format=csv": OF_THE_PAST,
    "/api/v1/approvals/{approval}/": OF_THE_PAST,
}
CHANGING = [way for way, entry in WAYS_OUT.items() if entry not in (AS_ISSUED, OF_THE_PAST)]


def reopen_source(world):
    workflow.reopen(world.site.source, by=world.cast.checker, reason="A slip.")


def correct_source(world):
    reopen_source(world)
    wetter = {"tins": [{"tin_g": 20, "tin_wet_g": 46, "tin_dry_g": 40}]}
    world.approve(sheets.update_test(world.site.source, by=world.cast.technician, readings=wetter))


def move_sample(world):
    other = projects.create_borehole(by=None, project=world.site.project, name="Another")
    projects.update(world.site.sample, by=world.cast.technician, borehole=other)
    world.site.borehole = other


def edit(record, **changes):
    return lambda world: projects.update(getattr(world.site, record), by=world.cast.technician, **changes)


def correct(**changes):
    return lambda world: equipment.correct_calibration(world.site.calibration, by=world.cast.manager, **changes)


GROUND = {
    "project": edit("project", code="Renamed"),
    "borehole's name": edit("borehole", name="Renamed"),
    "borehole": move_sample,
    "top": edit("sample", top_m=1.25),
    "base": edit("sample", base_m=1.75),
    "reference": edit("sample", reference="Renamed"),
    "type": edit("sample", type="B"),
    "id": edit("sample", identifier="Renamed"),
    "source reopened": reopen_source,
    "source corrected": correct_source,
    "source cancelled": lambda world: workflow.cancel(world.site.source, by=world.cast.checker, reason="Spoilt."),
    "source's tin": lambda world: equipment.correct_calibration(world.site.tare, by=None, values={"mass_g": 20.01}),
    "source's tin, dated back": lambda world: equipment.calibrate(
        world.site.tare.equipment, by=None, values={"mass_g": 21}
    ),
    "calibration's end": correct(due_on=date(2001, 1, 1)),
    "out of service": lambda world: equipment.update_item(world.site.item, by=None, retired_on=timezone.localdate()),
}


@pytest.fixture(scope="module")
def built_world(django_db_setup, django_db_blocker):
    """The usual world, but its approved test is a density that uses a balance, and a water content that used a tin."""
    with django_db_blocker.unblock(), undone_afterwards():
        world = World().sign_everyone_in()
        site, by = world.site, world.cast.technician
        equipment.correct_calibration(site.calibration, by=None, calibrated_on=date(2000, 1, 1))
        site.tare = equipment.register(by=by, kind="tin", number="T1", values={"mass_g": 20}).latest_calibration
        tins = {"tins": [{"tin": "T1", "tin_wet_g": 45, "tin_dry_g": 40}]}
        site.source = world.approve(
            sheets.create_test(by=by, sample=site.sample, method="water-content", readings=tins)
        )
        density = sheets.create_test(
            by=by,
            sample=site.sample,
            method="bulk-density",
            readings={"mass_g": 1987, "volume_cm3": 1000},
            take_from={"water_content_pct": {"test": site.source.pk}},
            balance=site.item,
        )
        site.approved = world.approve(density)
        site.approval = site.approved.approval
        with jobs_run():
            draft = reports.create_report(by=by, project=site.project, tests=[site.approved.pk])
            site.report = reports.issue(draft, by=world.cast.checker, base_url="https://lab.example")
        site.report.refresh_from_db()
        yield world


@pytest.fixture
def world(built_world, db):
    before = dict(vars(built_world.site))
    yield built_world
    vars(built_world.site).update(before)


def make_documents(world):
    with jobs_run():
        world.site.draft_report = reports.create_report(
            by=world.cast.checker, project=world.site.project, tests=[world.site.approved.pk]
        )
        world.site.certificate = reports.request_certificate(
            LabTest.objects.get(pk=world.site.approved.pk), by=world.cast.client
        )


_TEXTS = {}


def read(world, who, way):
    response = world.ask(who, "GET", world.address(way))
    assert response.status_code < 500, way
    if response.status_code != 200:
        return ""
    if kind_of(response) == "html":
        response.body = response.body.replace(b"><", b"> <")  # or the numbers of two cells would run together
    if response.body not in _TEXTS:  # one PDF goes out in four ways, and is slow to read
        _TEXTS[response.body] = " ".join(texts_in(response))
    return _TEXTS[response.body] + " under review" * is_marked_for_programs(response)


def is_marked_for_programs(response):
    if kind_of(response) == "csv":
        return any(
            row.get("under_review", "").lower() in ("true", "yes") for row in csv.DictReader(response.text.splitlines())
        )
    return bool(re.search(rb'"under_review": ?(true|[1-9])', response.body))


def faults_in(world, ways):
    for way in ways:
        entry = WAYS_OUT.get(way)
        for who, expected in zip(
            ("checker", "client"), entry if isinstance(entry, tuple) else (entry, entry), strict=True
        ):
            text = read(world, who, way)
            shows, says = bool(RESULT.search(text)), "under review" in text.lower()
            if shows and expected is None:
                yield f"{way} shows the result to the {who}, and has no entry in WAYS_OUT"
            elif shows and (expected == LEFT_OUT or (expected == MARKED and not says)):
                yield f"{way} gives the result to the {who} as sound"
            elif text and not shows and expected == LEFT_OUT and not says:
                yield f"{way} does not tell the {who} what it left out"
            elif who == "checker" and not shows and expected not in (None, LEFT_OUT):
                yield f"{way} no longer shows the result"


def test_every_way_out_has_its_entry(world):
    GROUND["top"](world)
    make_documents(world)
    readable = [
        route.address
        for route in ROUTES
        if "GET" in route.audiences and not re.search("schema|validation", route.address)
    ]
    downloads = [
        f"{address}?format=csv"
        for address in readable
        if "?" not in address and not re.search("pdf|png|workbook|/ags/|/methods/", address)
    ]
    # Most routes take no format, and answer as they do without one.
    downloads = [
        way for way in downloads if "csv" in world.ask("checker", "GET", world.address(way)).get("Content-Type", "")
    ]
    faults = list(faults_in(world, dict.fromkeys([*readable, *downloads, *WAYS_OUT])))
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("change", GROUND)
def test_a_result_whose_ground_has_moved_is_never_given_as_sound(world, change):
    GROUND[change](world)
    make_documents(world)
    assert list(faults_in(world, CHANGING)) == []
    assert "under review" in read(world, "nobody", "/verify/{report_secret}/")
    assert "is current" not in read(world, "nobody", "/verify/{report_secret}/")
    assert "Reports to amend" in read(world, "checker", "/")
    for who in ("checker", "client"):
        assert world.ask(who, "GET", world.address("/api/v1/reports/{report}/")).json()["needs_amending"] is True


def assert_all_is_sound(world):
    make_documents(world)
    for way in (way for way in CHANGING if "flagged" not in way and way != "/"):
        text = read(world, "checker", way)
        assert RESULT.search(text), way
        assert "under review" not in text.lower(), way
    assert "is current" in read(world, "nobody", "/verify/{report_secret}/")


def test_names_and_descriptions_flag_nothing_and_print_as_sealed(world):
    edit("sample", description="Retyped", condition="Retyped")(world)
    edit("project", name="Retyped", client="Retyped", location="Retyped", client_contact="Retyped")(world)
    correct(certificate="Retyped")(world)
    for person in (world.cast.checker, world.cast.technician):
        people.update_user(person, by=None, name="Retyped")
    assert_all_is_sound(world)
    assert "Retyped" not in read(world, "client", "/certificates/{certificate}/pdf/")


def test_a_kept_result_is_delivered_again_as_sealed_and_with_its_note(world):
    GROUND["top"](world)
    flagged = [(test, None) for test in LabTest.objects.filter(flagged=True)]
    review.decide(flagged, by=world.cast.checker, decision="keep", reason="It is the same stratum.")
    assert_all_is_sound(world)
    for way in ("/certificates/{certificate}/pdf/", "/projects/{project}/ags/export/", "/tests/{approved}/"):
        assert "It is the same stratum." in read(world, "client", way), way
    assert "Depth 1.00–2.00 m" in read(world, "client", "/certificates/{certificate}/pdf/")
