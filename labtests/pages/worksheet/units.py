"""A page keeps the units that it was drawn in, even if its project's are changed while it is open."""

from collections.abc import Mapping
from typing import Any

from labtests.models import Calculation, LabTest, Sheet
from labtests.queries.cells import to_cells
from projects.models import Project


def _project_of(sheet: Sheet) -> Project:
    assert isinstance(sheet, LabTest | Calculation)
    return sheet.project


def show_in(sheet: Sheet, units: str | None) -> dict[str, Any]:
    """Make this copy of the sheet read in the page's units, and return what the page is to know of them.

    Call it after saving, since the stored warnings are worded in the project's own units.
    """
    present = sheet.units
    if units in Project.Units.values:
        _project_of(sheet).units = units
    return {"units": sheet.units, "units_name": Project.Units(sheet.units).label} | (
        {"new_units_name": Project.Units(present).label} if sheet.units != present else {}
    )


def units_of_unmarked(sheet: Sheet, cells: Mapping[str, str]) -> str:
    """A page of 0.1.0 does not name its units. They are the project's, unless its cells are those of earlier ones."""

    def agreement(units: str) -> int:
        return len(cells.items() & to_cells(sheet.declaration.reading_fields, sheet.current_readings, units).items())

    scores = {units: agreement(units) for units in Project.Units.values}
    better = [units for units in scores if scores[units] > scores[sheet.units]]
    if not better:
        return sheet.units
    earlier = _project_of(sheet).history.filter(units__in=better).values_list("units", flat=True)
    return str(max(earlier, key=scores.__getitem__, default=sheet.units))
