"""50 technicians saving every two seconds while reports render: gunicorn, PostgreSQL, Redis and workers, on loopback."""

import re
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle

from benchmarks.browsing import Browser, Worksheet
from benchmarks.constructed import approved_project, new_sample, person, readings_for
from benchmarks.measuring import seconds, spread, watching
from labtests.queries.cells import to_cells
from labtests.services.sheets import create_test
from projects.models import Project
from tests.processes.installations import COMPOSE, Process, Production

TECHNICIANS, EVERY_S, SAVES = 50, 2, 30
SHEETS = ("w", "limits", "w", "grading", "limits", "uu", "compaction", "w", "limits", "oedometer")
PREVIEWS = 3
# As in static/js/worksheet/preview.js.
SLOW_S, REST_PER_S_LATE, LONGEST_REST_S = 0.1, 20, 10
REPORTS, TESTS_IN_A_REPORT = 4, 200


def measure(site: Production) -> Iterator[str]:
    projects = [approved_project(TESTS_IN_A_REPORT) for _ in range(REPORTS)]
    # Linux may share the processor equally among sessions, whatever their niceness, so these stay in one.
    Process.set_apart = {"process_group": 0}
    site.up()
    checker = Browser(site.port, person("checker"))
    sheets = [(_open(site, number, name), name) for number, name in zip(range(TECHNICIANS), cycle(SHEETS))]
    yield f"No reports: {_at_the_bench(sheets)}"
    yield f"No reports, and {PREVIEWS} keystrokes before each save: {_at_the_bench(sheets, previews=PREVIEWS)}"

    _pages_per_second(checker, projects[:1])
    alone = _pages_per_second(checker, projects)
    workers = [site.services["long-worker"], site.start(f"{COMPOSE['long-worker']['command']} --hostname second")]
    workers[1].says(r"\[queues\]")
    _pages_per_second(checker, projects[:2])
    both = _pages_per_second(checker, projects)
    yield f"Reports alone: {alone:.1f} pages a second with one worker, {both:.1f} with two, {both / alone:.2f}×"

    with watching(site.services["web"].pid, *(worker.pid for worker in workers)) as (web, *working):
        # Enough to keep both workers busy for as long as the technicians work, even if they took nothing from them.
        reports = [checker.start("reports", project=project.pk) for project in projects * 6]
        outcome = _at_the_bench(sheets)
    states = [checker.ask(report)["status"] for report in reports]
    if "failed" in states or "queued" not in states:
        raise RuntimeError(f"A report failed, or the workers ran out of them: {states}")
    yield f"While two workers made {states.count('done')} reports: {outcome}"
    yield f"The largest web process: {web.largest_python_mb:.0f} MB"
    yield f"The larger worker, with its pool and Typst: {max(one.together_mb for one in working):.0f} MB"


def _open(site: Production, number: int, name: str) -> Worksheet:
    technician, (method, readings) = person("technician", number), readings_for(name)
    test = create_test(by=technician, sample=new_sample(), method=method, readings=readings)
    return Worksheet(Browser(site.port, technician), test)


def _pages_per_second(browser: Browser, projects: list[Project]) -> float:
    start = time.perf_counter()
    reports = [browser.start("reports", project=project.pk) for project in projects]
    pages = sum(volume["pages"] for report in reports for volume in browser.wait_for(report, 0.5)["volumes"])
    return pages / (time.perf_counter() - start)


def _at_the_bench(sheets: list[tuple[Worksheet, str]], previews: int = 0) -> str:
    """Any error ends the run, and so does a save that the database does not hold."""
    edits = [[sheet.cells_of(readings_for(name)[1]) for _ in range(SAVES)] for sheet, name in sheets]
    start, previewed = time.perf_counter() + 1, []

    def work(number: int) -> list[float]:
        sheet, times, rests_until = sheets[number][0], [], 0.0
        first_chart = re.search(r'data-chart="(.+?)"', sheet.state["html"]["charts"])[1]
        for turn, cells in enumerate(edits[number]):
            due = start + EVERY_S * (turn + number / TECHNICIANS)
            for key in range(previews, 0, -1):  # keystrokes a fifth of a second apart, and then the pause
                time.sleep(max(0, due - 0.3 - 0.2 * key - time.perf_counter()))
                if rests_until < time.perf_counter() < due:
                    previewed.append(took := seconds(sheet.preview, cells, first_chart))
                    rests_until = time.perf_counter() + min(REST_PER_S_LATE * (took - SLOW_S), LONGEST_REST_S)
            time.sleep(max(0, due - time.perf_counter()))
            sheet.save(cells)
            times.append(time.perf_counter() - due)  # from when it was due, so that falling behind shows
        return times

    with ThreadPoolExecutor(TECHNICIANS) as pool:
        times = [one for own in pool.map(work, range(TECHNICIANS)) for one in own]
    for (sheet, _), sent in zip(sheets, edits, strict=True):
        test = sheet.test
        kept = test.history.order_by("-history_id").values_list("readings", flat=True)[:SAVES]
        if [to_cells(test.declaration.reading_fields, readings, test.units) for readings in kept][::-1] != sent:
            raise RuntimeError(f"The history of test {test.pk} does not hold every save that was sent.")
    outcome = f"{len(times):,} saves, no error and none lost, {spread(times)}"
    return outcome + (f"; {len(previewed):,} previews, {spread(previewed)}" if previewed else "")
