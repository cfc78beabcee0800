"""The head of a list of tests, at a cost that does not depend on how long the list is."""

from collections.abc import Sequence

from django.db.models import F
from django.db.models.expressions import OrderBy

from labtests.models import LabTest
from labtests.models.sheets import LabTests

SOONEST_FIRST = (F("due_on").asc(nulls_last=True), F("id").asc())
OLDEST_FIRST = (F("id").asc(),)
NEWEST_FIRST = (F("id").desc(),)


def head(tests: LabTests, order: Sequence[OrderBy], count: int, states: Sequence[str] = ()) -> LabTests:
    """The first `count` of the tests, ready for a list.

    An index holds each state's tests in order, but asking for several states at once would sort them all. So where the
    tests are of a few `states`, the head of each is found on its own, and only those are sorted.
    """
    parts = [tests.filter(state=state) for state in states] or [tests]
    ids = [pk for part in parts for pk in part.order_by(*order).values_list("id", flat=True)[:count]]
    return LabTest.objects.filter(pk__in=ids).for_lists().order_by(*order)[:count]
