"""Pages and API lists on PostgreSQL with 10,000 tests, and with 1,000,000."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass
from random import Random

from django.db import connection

from benchmarks import archive
from benchmarks.browsing import Browser
from benchmarks.constructed import person
from benchmarks.measuring import grows, side_by_side
from labtests.models import LabTest
from projects.models import Project, Sample
from tests.processes.installations import Installation, scratch_database

SMALL, LARGE = 10_000, 1_000_000
ROUNDS = 43


@dataclass(frozen=True)
class Laboratory:
    browsers: dict[str, Browser]
    projects: int
    samples: int
    tests: int


def _any(count: int, chance: float) -> int:
    """One of the copies, which make up all but the first twentieth of the smaller database."""
    return int(count * (0.06 + 0.94 * chance)) + 1


# Who asks, and for what. Each round has a number from 0 to 1, and so asks about another part of the archive.
PAGES: dict[str, tuple[str, Callable[[Laboratory, float], str]]] = {
    "A technician's work queue": ("technician", lambda lab, chance: "/"),
    "A manager's work queue": ("manager", lambda lab, chance: "/"),
    "The checker's queue": ("checker", lambda lab, chance: "/check/"),
    "A project's page": ("technician", lambda lab, chance: f"/projects/{_any(lab.projects, chance)}/"),
    "Sample search, for one ID": ("technician", lambda lab, chance: f"/samples/?q=L{_any(lab.samples, chance):07}"),
    "Sample search, for a project and a hole": (
        "technician",
        lambda lab, chance: f"/samples/?q=J{25000 + _any(lab.projects, chance)}+CP",
    ),
    "Sample search, for a common word": ("technician", lambda lab, chance: "/samples/?q=clay"),
    "Sample search, for what is not there": ("technician", lambda lab, chance: f"/samples/?q=peat{chance:.3f}"),
    "The list of tests": ("technician", lambda lab, chance: "/tests/"),
    "First API page of tests": ("technician", lambda lab, chance: "/api/v1/tests/"),
    "Last API page of tests": ("technician", lambda lab, chance: f"/api/v1/tests/?after={lab.tests - 100}"),
    "API search for one sample": (
        "technician",
        lambda lab, chance: f"/api/v1/samples/?search=L{_any(lab.samples, chance):07}",
    ),
}


def measure(installation: Installation) -> Iterator[str]:
    archive.make_pattern()
    pattern = connection.settings_dict["NAME"]
    connection.close()
    with scratch_database(template=pattern) as url:
        (folder := installation.folder / "small").mkdir()
        with closing(Installation(folder, DATABASE_URL=url, SOILLAB_DATA_DIR=str(installation.data))) as other:
            small = _laboratory(other, url.rpartition("/")[2], SMALL)
            large = _laboratory(installation, pattern, LARGE)
            yield f"{large.tests:,} tests on {large.samples:,} samples in {large.projects:,} projects, {_size()}"
            for name, (role, address) in PAGES.items():
                chances = [Random(number).random() for number in range(ROUNDS)]
                times = side_by_side(chances, *(_asking(lab, role, address) for lab in (small, large)))
                yield grows(name, *times)


def _laboratory(installation: Installation, database: str, tests: int) -> Laboratory:
    connection.close()
    connection.settings_dict["NAME"] = database
    archive.grow_to(tests)
    _, port = installation.serve()
    browsers = {role: Browser(port, person(role)) for role in ("technician", "checker", "manager")}
    return Laboratory(browsers, Project.objects.count(), Sample.objects.count(), LabTest.objects.count())


def _asking(lab: Laboratory, role: str, address: Callable[[Laboratory, float], str]) -> Callable[[float], bytes]:
    return lambda chance: lab.browsers[role].fetch(address(lab, chance))


def _size() -> str:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_size_pretty(pg_database_size(current_database()))")
        return cursor.fetchone()[0]
