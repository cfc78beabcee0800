"""What a plan comes to: no more than is needed to write it, so that it can be put aside until the lock is taken."""

from dataclasses import dataclass

from django.db.models import Q

from accounts.models import User
from exchange.ags.log import Log
from exchange.ags.site import BOREHOLES
from exchange.ags.store import ORDERS, TESTS, Revision
from exchange.batches import Batch
from labtests.models import LabTest
from labtests.services.sheets import update_dependants
from projects.models import Project


@dataclass
class Changes:
    places: list[str]
    # That of the `Basis` from which they were planned.
    fingerprint: bytes
    # By the kind of their links.
    batches: dict[str, Batch]
    rows: Revision
    log: Log

    def write(self, project: Project, *, by: User | None, reason: str) -> None:
        for borehole in self.batches[BOREHOLES.group].new:
            borehole.project = project  # which a command makes only after planning
        for batch in self.batches.values():
            batch.write(by, reason)
        self.rows.write(project)
        if changed := self.batches[TESTS].changed + self.batches[ORDERS].changed:
            drawn_on = LabTest.objects.in_project(project).filter(
                Q(dependent_labtests__isnull=False) | Q(dependent_calculations__isnull=False)
            )
            sources = set(drawn_on.values_list("pk", flat=True))
            for test in changed:
                if test.pk in sources:
                    update_dependants(test, by=by)
