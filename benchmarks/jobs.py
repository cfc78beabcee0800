"""The jobs, and the scratch installation that each is measured on."""

import importlib
import os
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

import django
import psutil

from config.cli import migrate_if_needed
from tests.processes.installations import Installation, Production, scratch_database

# Each is a module here, whose `measure` is given a new installation of this kind, and yields its figures.
JOBS = {
    "report": "embedded",
    "live_update": "embedded",
    "ags_import": "embedded",
    "import_lock": "embedded",
    "oedometer": "embedded",
    "million": "postgresql",
    "tenfold": "embedded",
    "long_series": "embedded",
    "long_report": "embedded",
    "memory": "embedded",
    "load": "production",
}


def adopt(installation: Installation) -> None:
    """Make this process one of the installation's, so that it can reach no other data."""
    del installation.variables["SOILLAB_JOB_LOST_SECONDS"]
    os.environ.clear()
    os.environ.update(installation.variables, DJANGO_SETTINGS_MODULE="config.settings")
    django.setup()
    migrate_if_needed()


def run(job: str) -> None:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="soillab-bench-")))
        url = "" if JOBS[job] == "embedded" else stack.enter_context(scratch_database())
        new = (
            Production(folder, url)
            if JOBS[job] == "production"
            else Installation(folder, DATABASE_URL=url, REDIS_URL="")
        )
        adopt(stack.enter_context(closing(new)))
        module = importlib.import_module(f"benchmarks.{job}")
        print(f"\n{job}: {module.__doc__.splitlines()[0]} (load {psutil.getloadavg()[0]:.1f})", flush=True)
        for figure in module.measure(new):
            print(f"  {figure}", flush=True)
        print(f"  (load at the end {psutil.getloadavg()[0]:.1f})", flush=True)
