"""How far a project's testing has come."""

from dataclasses import dataclass

from django.db.models import Count, Q
from django.utils import timezone

from labtests.models import LabTest, State
from labtests.models.sheets import OPEN
from projects.models import Project


@dataclass(frozen=True)
class Progress:
    """Counts of tests that are neither cancelled nor superseded."""

    scheduled: int
    in_progress: int
    submitted: int
    approved: int
    external: int
    late: int

    @property
    def total(self) -> int:
        """Of the laboratory's own work, so without external results."""
        return self.scheduled + self.in_progress + self.submitted + self.approved

    @property
    def stages(self) -> list[tuple[State, int, int]]:
        """From the most advanced: each state that has tests, how many are further on, and how many are in it."""
        stages, ahead = [], 0
        for state in (State.APPROVED, State.SUBMITTED, State.IN_PROGRESS, State.SCHEDULED):
            if count := getattr(self, state.name.lower()):
                stages.append((state, ahead, count))
                ahead += count
        return stages


def progress_of(project: Project) -> Progress:
    counts = {state.name.lower(): Count("id", filter=Q(state=state)) for state in State if state != State.CANCELLED}
    late = Count("id", filter=Q(state__in=OPEN, due_on__lt=timezone.localdate()))
    return Progress(**LabTest.objects.in_project(project).live().aggregate(late=late, **counts))
