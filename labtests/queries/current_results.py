"""Which tests speak for a sample."""

from collections.abc import Iterable

from accounts.models import User
from labtests.models import LabTest, State
from projects.models import Sample


def is_impossible(test: LabTest) -> bool:
    """Another laboratory's result is kept as it was reported, even with a value that no soil can have."""
    return any(warning["code"] == "impossible" for warning in test.warnings)


def has_results(test: LabTest) -> bool:
    if not test.is_provisional:
        return True
    return any(test.reported.get(headline.name) for headline in test.declaration.headlines)


def current_tests(tests: Iterable[LabTest]) -> list[LabTest]:
    """The live tests that have results. A retest does not count beside the released test that it has yet to replace."""
    live = [test for test in tests if test.state != State.CANCELLED and not test.superseded_by_id and has_results(test)]
    released = {test.pk for test in live if not test.is_provisional}
    return [test for test in live if not (test.is_provisional and test.retest_of_id in released)]


def current_tests_of(sample: Sample, user: User) -> list[LabTest]:
    """Those of one sample that this user may see."""
    return current_tests(LabTest.objects.visible_to(user).filter(sample=sample).for_lists().order_by("id"))


def best_first(tests: Iterable[LabTest]) -> list[LabTest]:
    """Released tests before provisional ones, and then the latest first. Impossible ones are left out."""
    return sorted((test for test in tests if not is_impossible(test)), key=lambda test: (test.is_provisional, -test.pk))


def caveat_of(tests: Iterable[LabTest]) -> str:
    """For what rests on them all. Being under review is the graver."""
    return max((test.caveat for test in tests), default="")
