"""Planning many tests at once."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.access import require
from accounts.models import Role, User
from labtests.models import LabTest, State
from labtests.services.locking import lock_together
from labtests.services.sheets import create_test, update_test
from projects.models import Sample

MOST_TESTS_AT_ONCE = 1000


@transaction.atomic
def schedule_tests(
    wanted: Sequence[tuple[Sample, str]], *, by: User | None, assignee: User | None = None, due_on: date | None = None
) -> list[LabTest]:
    """Schedule each method on its sample, unless the sample already has that test, so that asking twice does no harm.

    A cancelled, superseded or external test does not count.
    """
    require(by, Role.TECHNICIAN)
    _require_some(wanted)
    samples = Sample.objects.filter(pk__in={sample.pk for sample, _ in wanted}).order_by("id")
    held = list(samples.select_for_update(no_key=True).values_list("id", flat=True))
    existing = LabTest.objects.filter(sample__in=held).live().exclude(state=State.EXTERNAL)
    taken = set(existing.values_list("sample", "method"))
    return [
        create_test(by=by, sample=sample, method=method, assignee=assignee, due_on=due_on)
        for sample, method in dict.fromkeys(wanted)
        if (sample.pk, method) not in taken
    ]


@transaction.atomic
def plan_tests(tests: Sequence[LabTest], *, by: User | None, **plan: Any) -> None:
    """Give them all this `assignee`, this `due_on`, or both."""
    require(by, Role.TECHNICIAN)
    _require_some(tests)
    lock_together(tests)
    for test in sorted(tests, key=lambda one: one.pk):
        update_test(test, by=by, **plan)


def _require_some(tests: Sequence[object]) -> None:
    if not 0 < len(tests) <= MOST_TESTS_AT_ONCE:
        raise ValidationError({"tests": f"Choose at least one test, and at most {MOST_TESTS_AT_ONCE:,}."})
