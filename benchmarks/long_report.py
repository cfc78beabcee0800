"""A worksheet and a certificate on the embedded default, alone and while it makes a report of 1,000 tests."""

import time
from collections.abc import Callable, Iterator

from benchmarks.browsing import Browser, Worksheet
from benchmarks.constructed import approved_project, new_sample, person, readings_for
from benchmarks.measuring import seconds, spread, written
from labtests.services.sheets import create_test
from tests.processes.installations import Installation

TESTS = 1000


def measure(installation: Installation) -> Iterator[str]:
    project, technician = approved_project(TESTS), person("technician")
    _, port = installation.serve()
    browser = Browser(port, technician)
    sheet = Worksheet(browser, create_test(by=technician, sample=new_sample(), method="atterberg"))
    _work(sheet, lambda rounds: rounds < 1)
    yield from _told("Alone", *_work(sheet, lambda rounds: rounds < 10))
    start, report = time.perf_counter(), browser.start("reports", project=project.pk)
    times = _work(sheet, lambda _: browser.ask(report)["status"] in ("queued", "running"))
    volumes = browser.wait_for(report)["volumes"]
    yield from _told("During the report", *times)
    pages = sum(volume["pages"] for volume in volumes)
    yield f"The report: {pages:,} pages in {len(volumes)} volumes, {written(time.perf_counter() - start)}"


def _work(sheet: Worksheet, goes_on: Callable[[int], bool]) -> tuple[list[float], list[float]]:
    """Rounds of five saves, a tenth of a second apart, and a certificate."""
    browser, saves, certificates = sheet.browser, [], []
    while goes_on(len(certificates)):
        for _ in range(5):
            saves.append(seconds(sheet.save, sheet.cells_of(readings_for("limits")[1])))
            time.sleep(0.1)
        certificates.append(seconds(lambda: browser.wait_for(browser.start("certificates", test=sheet.test.pk), 0.05)))
    return saves, certificates


def _told(when: str, saves: list[float], certificates: list[float]) -> Iterator[str]:
    yield f"{when}, {len(saves)} saves: {spread(saves)}"
    yield f"{when}, {len(certificates)} certificates: {spread(certificates)}"
