"""What a sheet's numbers rest on, as people read it: its equipment, and values that are measured or assumed."""

from dataclasses import dataclass
from datetime import date

from labtests.declaration.paths import look_up
from labtests.declaration.readings import describe, lower_first
from labtests.methods import all_methods
from labtests.models import Sheet, State
from labtests.models.equipment import Kind
from labtests.models.equipment_properties import in_words
from labtests.models.missing_method import title_of
from labtests.queries.cells import value_in_words
from labtests.queries.offers import sourced_cells


@dataclass(frozen=True)
class EquipmentLine:
    id: int
    name: str
    description: str
    values: str
    calibrated_on: date
    due_on: date | None
    certificate: str
    in_calibration: bool


@dataclass(frozen=True)
class SourceLine:
    """A reading that could come from another test. If it did, `test` is that one's id and `origin` describes it."""

    path: str
    label: str
    value: str
    test: int | None
    origin: str

    @property
    def mark(self) -> str:
        return f"measured, test {self.test}" if self.test else "assumed"


def equipment_lines(sheet: Sheet) -> list[EquipmentLine]:
    """From the test's own record, so they never change once it is submitted. This makes no query."""
    return [
        EquipmentLine(
            id=item["equipment"],
            name=f"{Kind(item['kind']).label} {item['number']}",
            description=item["description"],
            values=in_words(item["kind"], item["values"]),
            calibrated_on=date.fromisoformat(item["calibrated_on"]),
            due_on=item["due_on"] and date.fromisoformat(item["due_on"]),
            certificate=item["certificate"],
            in_calibration=item["in_calibration"],
        )
        for item in getattr(sheet, "equipment", [])
    ]


def source_lines(sheet: Sheet) -> list[SourceLine]:
    """Each such reading that has a value. Another laboratory's results have none. This makes no query."""
    lines, sheet = [], sheet.current
    for path, source in () if getattr(sheet, "state", "") == State.EXTERNAL else sourced_cells(sheet).items():
        value, link = look_up(sheet.current_readings, path), sheet.sources.get(path)
        if source.or_own and not link:
            continue
        if value in (None, "", []) or value is False or any(error["field"] == path for error in sheet.errors):
            continue
        origin = ""
        if link:
            method = all_methods().get(link["method"])
            row = describe(method.reading_fields, link["result"].rpartition(".")[0]) if method else ""
            title = method.title if method else title_of(link["method"])
            origin = ", ".join(filter(None, [title, row and lower_first(row), link["sample"]]))
        label = describe(sheet.declaration.reading_fields, path).replace(", Or ", ", ")
        lines.append(SourceLine(path, label, value_in_words(sheet, path, value), link and link["test"], origin))
    return lines
