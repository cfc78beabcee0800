"""The one declaration from which a method's worksheet, API, certificate and reference page come."""

import copy
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Generic, Literal, TypeVar

from analysis.standards import Standard
from labtests.charts import Chart
from labtests.declaration.notes import Notes
from labtests.declaration.paths import look_up, matching, number_at
from labtests.declaration.precision import ByStandard
from labtests.declaration.quantities import Quantity
from labtests.declaration.readings import Reading, Readings, readings_of
from labtests.declaration.results import Result, Results, results_of, tagged

R = TypeVar("R", bound=Readings)
S = TypeVar("S", bound=Results)

TEST_FAMILIES = ("Index", "Earthworks", "Consolidation", "Strength", "Permeability")
CALCULATION_FAMILIES = ("Phase and stress", "Settlement", "Seepage", "Slopes", "Estimates")


@dataclass(frozen=True)
class Near:
    value: float
    within: float


def near(value: float, within: float) -> Near:
    return Near(value, within)


@dataclass(frozen=True)
class Example:
    """Readings with answers that come from a source or separate arithmetic, as `origin` says.

    The tests run every example, and the manual and the validation page print them. The first is the worked example.
    """

    title: str
    origin: str
    standard: str
    readings: Mapping[str, Any]
    expected: Mapping[str, Near | str | bool | None]


Stored = Mapping[str, Any]
# The x and y of a test's points, from its stored readings and results, and whether it is still provisional.
Trace = Callable[[Stored, Stored, bool], tuple[Sequence[float], Sequence[float]]]


@dataclass(frozen=True)
class FromTests:
    """For a method that only sums up a sample's other tests, and takes whatever they have to give."""

    # The quantity that each reading is.
    quantities: Mapping[str, Quantity]
    # What one test gives, from its method, standard, results and reported values.
    values: Callable[["AnyMethod", str, Stored, Stored], Mapping[Quantity, Any]]


@dataclass(frozen=True, eq=False)
class Method(Generic[R, S]):
    key: str
    title: str
    family: str
    summary: str
    designation: ByStandard[str] | str
    readings: type[R]
    results: type[S]
    calculate: Callable[[R, Notes], S]
    examples: Sequence[Example]
    # Draws from the stored results, any of which may be None, and calculates nothing that is reported.
    charts: Callable[[R, S, Standard], Iterable[Chart]] | None = None
    # What the method takes for granted and where it stops, a sentence each.
    assumptions: Sequence[str] = ()
    kind: Literal["test", "calculation"] = "test"
    # Each takes stored readings one schema version forward; the first starts from version 1. It gets the rows of any
    # series in full, and a draft's blanks and mistyped cells too.
    upgrades: Sequence[Callable[[dict[str, Any]], dict[str, Any]]] = field(default=())
    # What a test adds to the plots of a whole site.
    traces: Mapping[Quantity, Trace] = field(default_factory=dict)
    from_tests: FromTests | None = None

    @property
    def schema_version(self) -> int:
        return len(self.upgrades) + 1

    @property
    def reading_fields(self) -> Mapping[str, Reading]:
        return readings_of(self.readings)

    @property
    def result_fields(self) -> Mapping[str, Result]:
        return results_of(self.results)

    @property
    def headlines(self) -> list[Result]:
        return [declared for declared in self.result_fields.values() if declared.headline]

    @cached_property
    def quantities(self) -> Mapping[Quantity, str]:
        """The path of each quantity that it gives. A * stands for the number of a row."""
        return dict(tagged(self.result_fields))

    def paths_of(self, results: Stored, *quantities: Quantity) -> list[str]:
        """Where these quantities stand in a test's results, whether or not they were found."""
        return [
            path for one in quantities if one in self.quantities for path in matching(results, self.quantities[one])
        ]

    def value_of(self, results: Stored, quantity: Quantity) -> Any:
        """From a test's results or its reported values. None if the test as a whole has none."""
        return look_up(results, self.quantities[quantity]) if quantity in self.quantities else None

    def number_of(self, results: Stored, quantity: Quantity) -> float | None:
        return number_at(results, self.quantities[quantity]) if quantity in self.quantities else None

    def designation_for(self, standard: Standard) -> str:
        return self.designation if isinstance(self.designation, str) else self.designation[standard]

    def upgrade(self, readings: dict[str, Any], from_version: int) -> dict[str, Any]:
        readings = copy.deepcopy(readings)  # a step may change what it is given
        for step in self.upgrades[from_version - 1 :]:
            readings = step(readings)
        return readings


AnyMethod = Method[Any, Any]
