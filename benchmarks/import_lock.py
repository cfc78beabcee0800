"""How long an import of 25,000 tests keeps other writers out of SQLite, beside an earlier release."""

import os
import sqlite3
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path

import psutil

from benchmarks.measuring import Peak, written
from tests.ags_files import constructed_ags
from tests.processes.installations import ROOT, Installation, Process

EARLIER = os.environ.get("BENCH_EARLIER_RELEASE")


def measure(installation: Installation) -> Iterator[str]:
    checkouts = {"this release": ROOT} | ({"the earlier release": Path(EARLIER)} if EARLIER else {})
    if not EARLIER:
        yield "To compare with an earlier release, name a checkout of it in BENCH_EARLIER_RELEASE."
    folders = [installation.folder / release for release in checkouts]

    def start(arguments: str) -> list[Process]:
        """The releases run at the same time, each on a database of its own, so a busy spell slows them alike."""
        return [
            installation.start(f"cd '{checkout}' && SOILLAB_DATA_DIR='{data}' exec python -B -m config.cli {arguments}")
            for checkout, data in zip(checkouts.values(), folders, strict=True)
        ]

    for command in start("migrate"):
        _finish(command)
    file, first = installation.folder / "site.ags", constructed_ags(boreholes=250, samples_each=100)
    files = {"25,000 new tests": first, "One result in 15 revised": first.replace(b'"34"\r', b'"35"\r')}
    for name, content in files.items():
        file.write_bytes(content)
        with ThreadPoolExecutor() as threads:
            figures = threads.map(_watch, start(f"import_ags '{file}' --project P"), folders)
            for release, figure in zip(checkouts, figures, strict=True):
                yield f"{name}, {release}: {figure}"


def _watch(command: Process, data: Path) -> str:
    """Try for the lock every 50 ms, and add up the time, and the command's processor time, while it cannot be had."""
    start = before = time.perf_counter()
    locked_s = locked_work_s = work_s = 0.0
    time.sleep(1)  # until the shell has become Python
    process, peak = psutil.Process(command.pid), Peak(command.pid)
    with closing(sqlite3.connect(data / "soillab.sqlite3", timeout=0)) as database, suppress(psutil.NoSuchProcess):
        while command.is_alive:
            now, worked_s = time.perf_counter(), sum(process.cpu_times()[:2])
            try:
                database.executescript("BEGIN IMMEDIATE; ROLLBACK")
            except sqlite3.OperationalError:
                locked_s += now - before
                locked_work_s += worked_s - work_s
            before, work_s = now, worked_s
            peak.look()
            time.sleep(0.05)
    _finish(command)
    return (
        f"locked for {written(locked_s)} of {written(before - start)};"
        f" in processor time, {written(locked_work_s)} of {written(work_s)}; {peak.largest_python_mb:.0f} MB"
    )


def _finish(command: Process) -> None:
    if command.status():
        raise RuntimeError(command.said)
