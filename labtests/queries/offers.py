"""Which tests can give a value to which cell of a sheet."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet

from labtests.declaration.paths import look_up, matching, number_at
from labtests.declaration.readings import Source
from labtests.declaration.walking import beside, find_cells
from labtests.methods import results_for
from labtests.models import Calculation, LabTest, Sheet

# Of one kind of test, in an answer of the API. Any other can still be chosen by its id.
MOST_OFFERS = 50
_OFFERED_WITH = ("sample", "method", "standard", "state", "superseded_by", "flagged", "results", "reported")


@dataclass(frozen=True)
class Offer:
    """`result` is a path into the test's results."""

    test: LabTest
    result: str
    value: Any


def sourced_cells(sheet: Sheet) -> dict[str, Source]:
    """The cells that can be taken from another test, by path."""
    found = find_cells(sheet.declaration.reading_fields, sheet.current_readings, lambda reading: reading.source)
    cells = {path: reading.source for path, reading in found if reading.source}
    if from_tests := sheet.declaration.from_tests:
        cells |= {name: Source(quantity=quantity) for name, quantity in from_tests.quantities.items()}
    return cells


def chief_method(source: Source) -> str:
    """The first of the methods that will do. Readings that have the same one are taken from one test together."""
    return next(iter(results_for(source)), "")


def is_by_row(source: Source) -> bool:
    """Whether there is a value for each row, as of cv for each increment, so that a person must choose."""
    return any("*" in path for path in results_for(source).values())


def candidates_for(sheet: Sheet, source: Source) -> QuerySet[LabTest]:
    """A test draws on work in any live state. A calculation, which nobody checks, draws only on deliverable results."""
    tests = LabTest.objects.filter(method__in=results_for(source)).select_related("sample__borehole__project")
    if isinstance(sheet, Calculation):
        return tests.deliverable().in_project(sheet.project).defer("working")
    assert isinstance(sheet, LabTest)
    near = Q(sample__borehole__project=sheet.project) if source.anywhere else Q(sample=sheet.sample)
    return tests.live().filter(near).exclude(pk=sheet.pk).defer("working")


def first_candidates(sheet: Sheet, sources: Collection[Source], most: int) -> dict[Source, list[LabTest]]:
    """The earliest candidates for each source. Those on the sheet's own sample take one query between them."""
    far = {source for source in sources if source.anywhere or not isinstance(sheet, LabTest)}
    found = {source: list(candidates_for(sheet, source).order_by("id")[:most]) for source in far}
    if (near := set(sources) - far) and isinstance(sheet, LabTest):
        tests = sheet.sample.tests.filter(method__in={method for source in near for method in results_for(source)})
        beside_it = [test for test in tests.only(*_OFFERED_WITH).order_by("id") if test.is_live and test != sheet]
        found |= {source: [test for test in beside_it if test.method in results_for(source)][:most] for source in near}
    return found


def offers(sheet: Sheet, source: Source, tests: Iterable[LabTest]) -> list[Offer]:
    """What these tests have to give: one value each, or one for each row where the source is a column of results."""
    paths = results_for(source)
    return [
        Offer(test, result, value)
        for test in tests
        if test.method in paths
        for result in matching(test.results, paths[test.method])
        if (value := value_of(sheet, test, result)) is not None
    ]


def value_of(sheet: Sheet, test: LabTest, result: str) -> Any:
    if from_tests := sheet.declaration.from_tests:
        values = from_tests.values(test.declaration, test.standard, test.results, test.reported)
        return next(
            (_to_six_figures(values[one]) for one in values if test.declaration.quantities.get(one) == result), None
        )
    return _to_six_figures(number_at(test.results, result))


def _to_six_figures(value: Any) -> Any:
    """Finer than any result is reported, and short enough to read in a cell."""
    if isinstance(value, list):
        return [{name: _to_six_figures(cell) for name, cell in row.items()} for row in value]
    return float(f"{value:.6g}") if isinstance(value, float) else value


def companions(sheet: Sheet, path: str, test: LabTest) -> list[str]:
    """The cells beside `path` that belong with it, as an optimum does with its density, and that nobody has typed in."""
    cells = sourced_cells(sheet)
    chosen = cells[path]
    return [
        other
        for other, source in cells.items()
        if other == beside(path, other.rpartition(".")[2])
        and (chief_method(source), source.anywhere) == (chief_method(chosen), chosen.anywhere)
        and results_for(source) != results_for(chosen)
        and not (is_by_row(source) or is_by_row(chosen))
        and (other in sheet.current.sources or look_up(sheet.current_readings, other) in (None, []))
        and (sheet.declaration.from_tests or offers(sheet, source, [test]))
    ]


def offers_to(sheet: Sheet) -> list[dict[str, Any]]:
    cells = sourced_cells(sheet)
    offered = {
        one: offers(sheet, one, candidates_for(sheet, one).order_by("-id")[:MOST_OFFERS]) for one in set(cells.values())
    }
    return [
        {"field": path, "test": offer.test.pk, "state": offer.test.state, "result": offer.result, "value": offer.value}
        for path, source in cells.items()
        for offer in offered[source]
    ]
