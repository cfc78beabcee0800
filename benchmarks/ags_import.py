"""A real AGS file imported into the database, beside python-ags4 only checking it."""

import logging
import os
from collections.abc import Iterator
from pathlib import Path

from python_ags4 import AGS4

from benchmarks.measuring import faster, side_by_side
from exchange.services.ags import import_at_once
from labtests.models import LabTest
from tests.processes.installations import ROOT, Installation

FILE = Path(os.environ.get("BENCH_AGS_FILE") or ROOT.parent / "shared" / "ags" / "largest.ags")


def import_file(path: Path, code: str) -> None:
    with path.open("rb") as file:
        import_at_once(code=code, name=path.name, file=file)


def _check(_: int) -> None:
    if failure := AGS4.check_file(FILE).get("Validator Process Error"):
        raise RuntimeError(f"python-ags4 did not finish: {failure}")


def measure(installation: Installation) -> Iterator[str]:
    if not FILE.is_file():
        yield f"Not measured, since there is no {FILE}. Name any AGS4 file in BENCH_AGS_FILE."
        return
    logging.getLogger("python_ags4").setLevel(logging.ERROR)
    ours, peer = side_by_side(range(4), lambda number: import_file(FILE, f"AGS-{number}"), _check, warm_up=1)
    tests = LabTest.objects.filter(sample__borehole__project__code="AGS-0").count()
    yield faster(f"{FILE.name} ({FILE.stat().st_size / 1e6:.1f} MB, {tests:,} tests)", ours, peer)
