"""Export, import and report of a project of 200 tests, and of one of 2,000."""

import statistics
from collections.abc import Iterator
from pathlib import Path

from benchmarks.ags_import import import_file
from benchmarks.constructed import approved_project, person
from benchmarks.measuring import grows, seconds
from benchmarks.report import CERTIFICATES, pages_of
from exchange.ags.exporting import Selection
from exchange.services.ags import export_project
from exchange.spreadsheets.project_workbook import write_project
from projects.models import Project
from tests.processes.installations import Installation


def measure(installation: Installation) -> Iterator[str]:
    folder = installation.folder
    jobs = {
        "AGS export": lambda project, _: _file(folder, project).write_bytes(_exported(project)),
        "AGS import": lambda project, turn: import_file(_file(folder, project), f"{project.code}-{turn}"),
        "Excel export": lambda project, _: write_project(project, user=person("checker")),
        "Report": lambda project, _: pages_of(project),
    }
    warm_up, usual, large = (approved_project(tests) for tests in (20, CERTIFICATES, 10 * CERTIFICATES))
    for name, job in jobs.items():
        job(warm_up, 0)
        turns = range(1 if name == "Report" else 3)
        times = zip(*([seconds(job, project, turn) for project in (usual, large)] for turn in turns), strict=True)
        yield grows(name, *map(statistics.median, times))


def _exported(project: Project) -> bytes:
    return export_project(project, by=None, selection=Selection())


def _file(folder: Path, project: Project) -> Path:
    return folder / f"{project.code}.ags"
