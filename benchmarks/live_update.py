"""A worksheet's preview with one chart, and its save with all of them, over HTTP, beside matplotlib drawing the same."""

from collections.abc import Iterator
from typing import NamedTuple

from benchmarks import plain_chart
from benchmarks.browsing import Browser, Worksheet
from benchmarks.constructed import new_sample, person, readings_for
from benchmarks.measuring import faster, side_by_side, written
from labtests.charts import Chart
from labtests.declaration.evaluation import charts_of, evaluate
from labtests.services.sheets import create_test
from tests.processes.installations import Installation

SHEETS = ("limits", "compaction", "grading", "cbr", "shearbox", "cu", "oedometer")
ROUNDS = 53


class Edit(NamedTuple):
    cells: dict[str, str]
    charts: list[Chart]


def measure(installation: Installation) -> Iterator[str]:
    _, port = installation.serve()
    browser = Browser(port, person("technician"), keep_alive=True)
    for name in SHEETS:
        yield from _compare(browser, name)


def _compare(browser: Browser, name: str) -> Iterator[str]:
    key, readings = readings_for(name)
    test = create_test(by=person("technician"), sample=new_sample(), method=key, readings=readings)
    sheet, method = Worksheet(browser, test), test.declaration

    def new_edit() -> Edit:
        _, readings = readings_for(name)
        results = evaluate(method, test.standard, readings).results
        charts = charts_of(method, test.standard, readings, results)
        return Edit(sheet.cells_of(readings), [chart for chart in charts if not chart.row])

    # Each request has values of its own, so that neither gains from what the other worked out.
    preview, first, save, every = side_by_side(
        [(new_edit(), new_edit()) for _ in range(ROUNDS)],
        lambda edits: sheet.preview(edits[0].cells, edits[0].charts[0].key),
        lambda edits: plain_chart.draw(edits[0].charts[0]),
        lambda edits: sheet.save(edits[1].cells),
        lambda edits: [plain_chart.draw(chart) for chart in edits[1].charts],
    )
    yield faster(f"{method.title} ({len(sheet.state['cells'])} cells), preview", preview, first)
    count = sheet.state["html"]["charts"].count("<svg")
    yield f"  Its save, with {count} drawn: {written(save)} against {written(every)}, {every / save:.1f}× as fast"
