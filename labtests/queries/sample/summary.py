"""What a sample's tests say together: its classification, and the checks across them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from accounts.models import User
from analysis.standards import STANDARDS
from labtests.charts import Chart
from labtests.declaration import Quantity
from labtests.declaration.evaluation import Refused, charts_of, evaluate
from labtests.declaration.notes import SheetWarning, Step
from labtests.methods.classification import METHOD as CLASSIFICATION
from labtests.methods.classification.calculation import OWN_SYSTEM, SYSTEMS
from labtests.methods.classification.from_tests import FROM_TESTS
from labtests.models import LabTest
from labtests.queries import display
from labtests.queries.current_results import best_first, caveat_of, current_tests, is_impossible
from labtests.queries.sample.cross_checks import cross_checks
from projects.models import Sample

# The results that follow each system's symbol.
_WORDS = {
    "uscs_symbol": ("uscs_name",),
    "aashto_group": ("aashto_group_index",),
    "bs_symbol": ("bs_name",),
    "iso_symbol": ("iso_name", "iso_grading"),
}


@dataclass(frozen=True)
class SystemLine:
    system: str
    is_own: bool
    symbol: str
    words: str
    needs: str
    path: list[Step]


@dataclass(frozen=True)
class Classification:
    """`sheet` is a classification test that is stored nowhere, filled in from the `sources`."""

    sheet: LabTest
    sources: list[LabTest]

    @property
    def caveat(self) -> str:
        return caveat_of(self.sources)

    @property
    def refusals(self) -> list[str]:
        """Why the sources cannot be classified, as when another laboratory's curve rises towards the fine end."""
        return [error["message"] for error in self.sheet.errors]

    @property
    def own_symbol(self) -> str | None:
        """The class under the project's standard, or None while that is undecided."""
        return self.sheet.reported.get(OWN_SYSTEM[STANDARDS[self.sheet.standard]]) or None

    @property
    def lines(self) -> list[SystemLine]:
        """One for each system, the project's own first."""
        reported, own = self.sheet.reported, OWN_SYSTEM[STANDARDS[self.sheet.standard]]
        needs = {row["system"]: row["needs"] for row in reported.get("undecided", [])}

        def line(name: str) -> SystemLine:
            others = _WORDS.get(name, ())
            words = "; ".join(reported[other] for other in others if reported.get(other))
            path = [step for step in self.sheet.working if step["result"] in (name, *others)]
            words = f"Group index {words}" if words and name == "aashto_group" else words
            return SystemLine(
                SYSTEMS[name], name == own, reported.get(name) or "", words, needs.get(SYSTEMS[name], ""), path
            )

        return [line(name) for name in sorted(SYSTEMS, key=lambda name: name != own)]

    @property
    def fractions(self) -> list[display.Table]:
        return [table for table in display.tables(self.sheet) if table.title.startswith("Fractions")]

    @property
    def charts(self) -> list[Chart]:
        """Without a plasticity chart on which the soil has no place."""
        sheet = self.sheet
        drawn = charts_of(sheet.declaration, sheet.standard, {}, sheet.results)
        return [chart for chart in drawn if chart.key != "plasticity" or sheet.results.get("plasticity_index_pct")]


def classify(sample: Sample, tests: Sequence[LabTest]) -> Classification | None:
    """From the sample's current tests, or None if none of them has anything to classify by."""
    ranked, sources, values = best_first(tests), [], dict[Quantity, Any]()
    for quantity in (Quantity.FINES, Quantity.LIQUID_LIMIT):
        for test in [test for test in ranked if quantity in test.declaration.quantities][:1]:
            values |= FROM_TESTS.values(test.declaration, test.standard, test.results, test.reported)
            sources.append(test)
    readings = {name: values[quantity] for name, quantity in FROM_TESTS.quantities.items() if quantity in values}
    # Peat is known only by eye, so its limits must not turn it into a silt.
    by_eye = next((test for test in ranked if test.method == CLASSIFICATION.key), None)
    if by_eye and by_eye.results.get("uscs_symbol") == "PT":
        readings["peat"] = True
        sources.append(by_eye)
    if not sources:
        return None
    sheet = LabTest(sample=sample, method=CLASSIFICATION.key, standard=sample.project.standard)
    try:
        outcome = evaluate(sheet.declaration, sheet.standard, readings, sheet.units)
    except Refused as refusal:
        sheet.errors = list(refusal.errors)
    else:
        sheet.results, sheet.reported, sheet.working = outcome.results, outcome.reported, outcome.working
        sheet.errors, sheet.designation = outcome.errors, outcome.designation
    return Classification(sheet, sources)


@dataclass(frozen=True)
class Check:
    """A warning across tests, and the tests without which it would not arise."""

    code: str
    field: str
    message: str
    tests: list[LabTest]

    @property
    def caveat(self) -> str:
        return caveat_of(self.tests)


def checks(tests: Sequence[LabTest]) -> list[Check]:
    """The checks take one test of each method, so each repeated test takes its turn among the best of the others."""
    best = {test.method: test for test in reversed(best_first(tests))}
    found: dict[str, Check] = {}
    repeats = [test for test in tests if not is_impossible(test) and best[test.method] is not test]
    for chosen in [best, *(best | {test.method: test} for test in repeats)]:
        for warning in _warnings(chosen):
            behind = [test for method, test in chosen.items() if warning not in _warnings(chosen, without=method)]
            found.setdefault(warning["message"], Check(**warning, tests=behind))
    return list(found.values())


def _warnings(chosen: Mapping[str, LabTest], without: str = "") -> list[SheetWarning]:
    return cross_checks({method: test.results for method, test in chosen.items() if method != without})


def checks_on_each(tests: Sequence[LabTest], user: User) -> dict[int, list[Check]]:
    """By id, the checks that each test has a part in. A retest is checked in the place of the test that it repeats."""
    on_sample = defaultdict(list)
    for one in (
        LabTest.objects.visible_to(user)
        .filter(sample__in={test.sample_id for test in tests})
        .for_lists()
        .order_by("id")
    ):
        on_sample[one.sample_id].append(one)
    found = {}
    for test in tests:
        others = [one for one in current_tests(on_sample[test.sample_id]) if one.pk not in (test.pk, test.retest_of_id)]
        found[test.pk] = [check for check in checks([*others, *current_tests([test])]) if test in check.tests]
    return found
