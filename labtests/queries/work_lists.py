"""The tests and people of the work lists."""

from collections.abc import Sequence

from django.db.models import F, QuerySet
from django.db.models.expressions import OrderBy

from accounts.models import Laboratory, Role, User
from labtests.models import LabTest, State
from labtests.models.sheets import LabTests

SOONEST_FIRST = (F("due_on").asc(nulls_last=True), F("id").asc())
OLDEST_FIRST = (F("id").asc(),)
NEWEST_FIRST = (F("id").desc(),)


def first_tests(tests: LabTests, order: Sequence[OrderBy], count: int, states: Sequence[str] = ()) -> LabTests:
    """The first `count` of the tests, ready for a list, at a cost that does not depend on how many there are.

    An index holds each state's tests in order, but asking for several states at once would sort them all. So where the
    tests are of a few `states`, the first of each are found on their own, and only those are sorted.
    """
    parts = [tests.filter(state=state) for state in states] or [tests]
    ids = [pk for part in parts for pk in part.order_by(*order).values_list("id", flat=True)[:count]]
    return LabTest.objects.filter(pk__in=ids).for_lists().order_by(*order)[:count]


def waiting_for(user: User) -> LabTests:
    """The submitted tests that this checker may approve."""
    tests = LabTest.objects.in_state(State.SUBMITTED).order_by("id")
    return tests if Laboratory.current().allow_self_approval else tests.exclude(contributors=user)


def active_staff() -> QuerySet[User]:
    return User.objects.filter(is_active=True).exclude(role=Role.CLIENT)


def former_staff() -> list[User]:
    """Whoever could hold a test that they can no longer work on."""
    return list(User.objects.exclude(pk__in=active_staff()).only("id"))
