"""The peak memory of the embedded server, and of its job process with Typst, for heavy work of stated sizes."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks.browsing import Browser, Worksheet
from benchmarks.constructed import approved_project, new_project, new_sample, person
from benchmarks.extremes import HEAVIEST, cone_soundings
from benchmarks.long_series import logged_triaxial
from benchmarks.measuring import watching
from labtests.declaration.sizes import LONGEST_INLINE_GRID, MOST_LOGGED_ROWS
from labtests.methods import all_methods
from labtests.models import LabTest
from labtests.services.sheets import create_test
from projects.services import create_sample
from tests.processes.installations import Installation

TESTS = int(os.environ.get("BENCH_TESTS", "5000"))
PAGES = [
    "/projects/{}/results/",
    "/projects/{}/results/?format=csv",
    "/projects/{}/plots/",
    "/api/v1/projects/{}/plots/grading/png/",
    "/projects/{}/reports/new/",
    "/api/v1/tests/?project={}&page_size=1000",
    "/api/v1/tests/?project={}&format=csv",
    "/projects/{}/ags/export/",
    "/api/v1/schema/",
    "/validation/",
]
EXPORT = "/api/v1/projects/{}/ags/"

# It may give a note of how large the work turned out to be.
Work = Callable[[Browser], str | None]


def measure(installation: Installation) -> Iterator[str]:
    for name, work in _works():
        # Python keeps much of the memory that it has used, so each has a new server.
        server, port = installation.serve()
        with watching(server.pid) as [peak]:
            note = work(Browser(port, person("technician")))
        server.kill()
        yield (
            f"{name}{f' ({note})' if note else ''}: web {peak.largest_python_mb:.0f} MB,"
            f" job process with its Typst {peak.largest_child_mb:.0f} MB, Typst alone {peak.typst_mb:.0f} MB,"
            f" all at once {peak.together_mb:.0f} MB"
        )


def _works() -> Iterator[tuple[str, Work]]:
    yield "Every method's examples", _use_every_method
    for tests in (200, 1000, TESTS):
        project = approved_project(tests).pk
        yield f"A report of {tests:,} tests", partial(_report, project)
        if tests > 200:
            yield f"Results, plots, lists and exports of {tests:,} tests", partial(_look_at, project)
            yield f"A workbook of {tests:,} tests", partial(_download, f"/projects/{project}/exchange/workbook/")
            yield f"An AGS export and import of {tests:,} tests", partial(_copy_by_ags, project)

    for boreholes, rows_each in ((50, 3750), (200, 3750), (1, 150_000), (1, 600_000)):
        project, size = new_project().pk, f"{boreholes} × {rows_each:,} rows"
        yield f"An AGS import of {size}", partial(_import, project, cone_soundings(boreholes, rows_each))
        yield "  Its export", partial(_download, EXPORT.format(project))
        yield "  Its second opinion, and its groups fetched and searched", partial(_look_at_ags, project)
    yield "  The same file imported again", partial(_import, project, cone_soundings(1, 600_000))
    yield "  Another such borehole imported", partial(_import, project, cone_soundings(1, 600_000, first=2))
    yield "  The export of both", partial(_download, EXPORT.format(project))

    for rows in (100_000, MOST_LOGGED_ROWS):
        yield f"{rows:,} logger rows sent, opened, fetched and certified", partial(_send_a_long_series, rows)
    yield (
        "A sheet of 3,000 typed rows opened and saved, its history, and lists of 100 such",
        partial(_work_on_a_typed_sheet, _long_typed_sheets(100)[0]),
    )
    yield "The largest flow nets and slopes, four at once", _calculate_at_once


def _use_every_method(browser: Browser) -> None:
    for method in all_methods().values():
        for example in method.examples:
            asked = {"standard": example.standard, "readings": example.readings}
            browser.ask(f"/api/v1/methods/{method.key}/calculate/", asked)


def _report(project: int, browser: Browser) -> str:
    pages = [volume["pages"] for volume in browser.wait_for(browser.start("reports", project=project))["volumes"]]
    return f"{' + '.join(map(str, pages))} pages"


def _look_at(project: int, browser: Browser) -> None:
    for page in PAGES:
        browser.fetch(page.format(project))


def _download(address: str, browser: Browser) -> str:
    return _size(browser.fetch(address))


def _import(project: int, content: bytes, browser: Browser) -> str:
    browser.import_ags(project, content)
    return _size(content)


def _copy_by_ags(project: int, browser: Browser) -> str:
    return _import(new_project().pk, browser.fetch(EXPORT.format(project)), browser)


def _look_at_ags(project: int, browser: Browser) -> None:
    browser.fetch(f"/projects/{project}/ags/second-opinion/")
    for group in browser.ask(f"/api/v1/ags-groups/?project={project}")["results"]:
        browser.fetch(f"/api/v1/ags-groups/{group['id']}/")
        browser.fetch(f"/ags-groups/{group['id']}/?q=nothing")


def _send_a_long_series(rows: int, browser: Browser) -> None:
    series = logged_triaxial(rows)
    test = browser.ask("/api/v1/tests/", {"sample": new_sample().pk, "method": "triaxial", "readings": series})
    browser.fetch(f"/tests/{test['id']}/")
    browser.fetch(f"/api/v1/tests/{test['id']}/readings/")
    browser.wait_for(browser.start("certificates", test=test["id"]))


def _long_typed_sheets(count: int) -> list[LabTest]:
    borehole, readings = new_sample().borehole, logged_triaxial(3 * LONGEST_INLINE_GRID)
    samples = [create_sample(by=None, borehole=borehole, top_m=2 + number) for number in range(count)]
    return [create_test(by=person("technician"), sample=one, method="triaxial", readings=readings) for one in samples]


def _work_on_a_typed_sheet(test: LabTest, browser: Browser) -> None:
    sheet = Worksheet(browser, test)
    browser.fetch(f"/tests/{test.pk}/")
    for number in range(5):
        sheet.save(sheet.state["cells"] | {"specimens.0.diameter_mm": f"50.{number}1"})
    browser.fetch(f"/api/v1/history/test/{test.pk}/?every_save=true")
    for page in ("/tests/?project={}", "/api/v1/tests/?project={}", "/projects/{}/results/"):
        browser.fetch(page.format(test.project.pk))


def _calculate_at_once(browser: Browser) -> None:
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda one: browser.ask(f"/api/v1/methods/{one[0]}/calculate/", one[1]), 4 * HEAVIEST))


def _size(content: bytes) -> str:
    return f"{len(content) / 2**20:.1f} MB"
