"""The one order in which several tests are locked: samples, then tests, each by ascending id.

On PostgreSQL, two transactions that took the same rows in different orders would each wait for the other.
"""

from collections.abc import Iterable

from core import records
from labtests.models import LabTest
from projects.models import Sample


def lock_together(tests: Iterable[LabTest]) -> None:
    """Hold these tests, those that a change to them is passed on to, and all their samples, to the transaction's end."""
    ids: set[int] = set()
    found = {test.pk for test in tests}
    while found:
        ids |= found
        links = LabTest.source_tests.through.objects.filter(to_labtest__in=found)
        found = set(links.values_list("from_labtest", flat=True)) - ids
    wanted = LabTest.objects.filter(pk__in=ids)
    records.hold(Sample.objects.filter(pk__in=wanted.values("sample")))
    records.hold(wanted)
