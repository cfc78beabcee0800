"""The memory of one embedded server and its helpers, through every heavy thing that can be asked of a large project."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.browsing import Browser, Worksheet
from benchmarks.constructed import approved_project, new_project, new_sample, person
from benchmarks.extremes import HEAVIEST, largest_ags
from benchmarks.long_series import logged_triaxial
from benchmarks.measuring import holds, seconds, watching, written
from labtests.declaration.sizes import LONGEST_INLINE_GRID, MOST_LOGGED_ROWS
from labtests.methods import all_methods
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


def measure(installation: Installation) -> Iterator[str]:
    # The middle one is about as large as a web process still takes on itself.
    projects = [approved_project(tests) for tests in (200, 1000, TESTS)]
    typed, readings = [], logged_triaxial(3 * LONGEST_INLINE_GRID)
    borehole = new_sample().borehole
    for top_m in range(2, 102):
        sample = create_sample(by=None, borehole=borehole, top_m=top_m)
        typed.append(create_test(by=person("technician"), sample=sample, method="triaxial", readings=readings))
    server, port = installation.serve()
    browser = Browser(port, person("technician"))

    def look_at(project: int) -> None:
        for page in PAGES:
            browser.fetch(page.format(project))

    def use_every_method() -> None:
        for method in all_methods().values():
            for example in method.examples:
                asked = {"standard": example.standard, "readings": example.readings}
                browser.ask(f"/api/v1/methods/{method.key}/calculate/", asked)

    def send_a_long_series(rows: int) -> None:
        series = logged_triaxial(rows)
        test = browser.ask("/api/v1/tests/", {"sample": new_sample().pk, "method": "triaxial", "readings": series})
        browser.fetch(f"/tests/{test['id']}/")
        browser.fetch(f"/api/v1/tests/{test['id']}/readings/")
        browser.wait_for(browser.start("certificates", test=test["id"]))

    def work_on_a_typed_sheet() -> None:
        sheet = Worksheet(browser, typed[0])
        browser.fetch(f"/tests/{typed[0].pk}/")
        for number in range(5):
            sheet.save(sheet.state["cells"] | {"specimens.0.diameter_mm": f"50.{number}1"})
        browser.fetch(f"/api/v1/history/test/{typed[0].pk}/?every_save=true")
        for page in ("/tests/?project={}", "/api/v1/tests/?project={}", "/projects/{}/results/"):
            browser.fetch(page.format(typed[0].project.pk))

    def calculate_at_once() -> None:
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(lambda one: browser.ask(f"/api/v1/methods/{one[0]}/calculate/", one[1]), 4 * HEAVIEST))

    def take_the_largest_file() -> None:
        project, content = new_project().pk, largest_ags()
        for _ in range(2):
            browser.import_ags(project, content)
        browser.fetch(f"/projects/{project}/ags/export/")
        browser.fetch(f"/projects/{project}/ags/second-opinion/")
        for group in browser.ask(f"/api/v1/ags-groups/?project={project}")["results"]:
            browser.fetch(f"/api/v1/ags-groups/{group['id']}/")
            browser.fetch(f"/ags-groups/{group['id']}/?q=nothing")

    small, large = projects[0].pk, projects[-1].pk
    steps: dict[str, Callable[[], object]] = {
        "Every method's examples": use_every_method,
        "Results, plots, lists and exports of each project": lambda: [look_at(one.pk) for one in projects],
        "A workbook of 1,000 tests": lambda: browser.fetch(f"/projects/{projects[1].pk}/exchange/workbook/"),
        "100,000 logger rows sent, opened, fetched and certified": lambda: send_a_long_series(100_000),
        f"The same with {MOST_LOGGED_ROWS:,}": lambda: send_a_long_series(MOST_LOGGED_ROWS),
        "A sheet of 3,000 typed rows opened and saved, its history, and lists of 100 such": work_on_a_typed_sheet,
        "The largest flow nets and slopes, four at once": calculate_at_once,
        f"An AGS file of {TESTS:,} tests, imported": lambda: browser.import_ags(
            new_project().pk, browser.fetch(f"/projects/{large}/ags/export/")
        ),
        "An AGS file of 50 MB imported twice, exported, checked and searched": take_the_largest_file,
        "A report of 200 tests": lambda: browser.wait_for(browser.start("reports", project=small)),
        f"A report of {TESTS:,} tests": lambda: browser.wait_for(browser.start("reports", project=large)),
    }
    web_mb = helper_mb = 0.0
    for name, step in steps.items():
        with watching(server.pid) as [peak]:
            took = written(seconds(step))
        yield f"{name}, {took}: web {peak.largest_python_mb:.0f} MB, helper or Typst {peak.largest_child_mb:.0f} MB"
        web_mb, helper_mb = max(web_mb, peak.largest_python_mb), max(helper_mb, peak.largest_child_mb)
    yield holds("The web process", web_mb, under=250)
    yield holds("The largest helper, with its Typst", helper_mb, under=800)
