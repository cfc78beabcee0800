"""Which tests speak for a sample."""

from collections.abc import Iterable

from accounts.models import User
from labtests.models import LabTest, State
from projects.models import Sample


def is_provisional(test: LabTest) -> bool:
    return test.state not in (State.APPROVED, State.EXTERNAL)


def is_impossible(test: LabTest) -> bool:
    """Another laboratory's result is kept as it was reported, even with a value that no soil can have."""
    return any(warning["code"] == "impossible" for warning in test.warnings)


def has_results(test: LabTest) -> bool:
    if not is_provisional(test):
        return True
    return any(test.reported.get(headline.name) for headline in test.declaration.headlines)


def current_tests(tests: Iterable[LabTest]) -> list[LabTest]:
    """The live tests that have results. A retest does not count beside the released test that it has yet to replace."""
    live = [test for test in tests if test.state != State.CANCELLED and not test.superseded_by_id and has_results(test)]
    released = {test.pk for test in live if not is_provisional(test)}
    return [test for test in live if not (is_provisional(test) and test.retest_of_id in released)]


def current_tests_of(sample: Sample, user: User) -> list[LabTest]:
    """Those of one sample that this user may see."""
    return current_tests(LabTest.objects.visible_to(user).filter(sample=sample).for_lists().order_by("id"))


def best_by_method(tests: Iterable[LabTest]) -> dict[str, LabTest]:
    """Of several tests by one method, a released one comes before a provisional one, and then the latest."""
    possible = (test for test in tests if not is_impossible(test))
    return {test.method: test for test in sorted(possible, key=lambda test: (not is_provisional(test), test.pk))}
