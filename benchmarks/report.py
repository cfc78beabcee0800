"""A report of 200 mixed certificates, from the database to PDF, beside the same content by matplotlib and WeasyPrint."""

import statistics
import time
from collections.abc import Iterator

from benchmarks import plain_report
from benchmarks.constructed import approved_project
from benchmarks.measuring import faster, written
from projects.models import Project
from reports import entries
from reports.documents.cover import Edition
from reports.documents.report import volumes
from tests.processes.installations import Installation

CERTIFICATES = 200


def pages_of(project: Project) -> int:
    return sum(pdf.pages for pdf in volumes(project, entries.reportable(project), Edition()))


def _timed(project: Project) -> tuple[float, int]:
    start = time.perf_counter()
    pages = pages_of(project)
    return time.perf_counter() - start, pages


def measure(installation: Installation) -> Iterator[str]:
    warm_up, *projects = approved_project(20), *(approved_project(CERTIFICATES) for _ in range(3))
    pages_of(warm_up)
    runs = [_timed(projects[0])]
    with plain_report.in_place_of_soillabs():
        pages_of(warm_up)
        peer_s, peer_pages = _timed(projects[0])
    runs += map(_timed, projects[1:])
    ours_s, pages = statistics.median_low(runs)
    yield f"Soillab: {pages} pages in {written(ours_s)}, {pages / ours_s:.1f} a second"
    yield f"matplotlib and WeasyPrint: {peer_pages} pages in {written(peer_s)}, {peer_pages / peer_s:.2f} a second"
    yield faster("A page", ours_s / pages, peer_s / peer_pages)
