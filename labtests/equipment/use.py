"""A test's use of equipment: filling its cells, keeping a record of each item, and judging the calibrations."""

import math
from collections.abc import Iterator
from datetime import date
from typing import Any, TypedDict

from django.utils import timezone
from django.utils.formats import date_format

from labtests.declaration.notes import Caution
from labtests.declaration.paths import look_up
from labtests.declaration.readings import Reading, describe, reading_at
from labtests.declaration.walking import beside, declared, places, with_value
from labtests.equipment.properties import with_volume
from labtests.models import Calibration, Equipment, LabTest
from labtests.models.equipment import number_key
from labtests.units import with_unit
from labtests.worksheet.cells import write_cell

# A tin weighed again at the bench may differ from its tare by this share. Beyond it, the number is probably wrong.
SAME_WITHIN = 0.002


class ItemUsed(TypedDict):
    """An item and its calibration as they stood for a test. Later changes to the register do not reach it."""

    equipment: int
    kind: str
    number: str
    description: str
    calibration: int
    calibrated_on: str
    due_on: str | None
    certificate: str
    values: dict[str, float]
    in_calibration: bool


def _names_equipment(reading: Reading) -> str:
    return reading.equipment


def _named(test: LabTest, readings: Any) -> list[tuple[str, Reading, Equipment]]:
    """Each cell that holds the number of a registered item."""
    cells = [
        (path, reading, number_key(number))
        for path, reading in places(test.declaration.reading_fields, readings, _names_equipment)
        if isinstance(number := look_up(readings, path), str) and number_key(number).isprintable()
    ]
    if not cells:
        return []
    items = Equipment.objects.filter(key__in={key for *_, key in cells}).prefetch_related("calibrations")
    known = {(item.kind, item.key): item for item in items}
    return [(path, one, known[one.equipment, key]) for path, one, key in cells if (one.equipment, key) in known]


def _fills(reading: Reading, calibration: Calibration) -> dict[str, float]:
    values = with_volume(calibration.values)
    return {name: values[measured] for name, measured in reading.fills.items() if measured in values}


def filled(test: LabTest, readings: Any, day: date | None) -> Any:
    """The readings with what the register knows put in each field that was left out."""
    for path, reading, item in _named(test, readings):
        given = look_up(readings, path.rpartition(".")[0])
        for name, value in _fills(reading, item.calibration_on(day or timezone.localdate())).items():
            if name not in given:
                readings = with_value(readings, beside(path, name), value)
    return readings


def cell_texts(test: LabTest, day: date) -> dict[str, dict[str, dict[str, str]]]:
    """For the worksheet: by the column that takes a number, and then by that number, the texts of the cells beside it."""
    fields = test.declaration.reading_fields
    columns = dict(declared(fields, _names_equipment))
    kinds = {reading.equipment for reading in columns.values()}
    items = Equipment.objects.filter(kind__in=kinds).prefetch_related("calibrations")
    return {
        column: {
            item.key: {
                name: write_cell(_target(test, column, name), value, test.units)
                for name, value in _fills(reading, item.calibration_on(day)).items()
            }
            for item in items
            if item.kind == reading.equipment
        }
        for column, reading in columns.items()
    }


def _target(test: LabTest, path: str, name: str) -> Reading:
    target = reading_at(test.declaration.reading_fields, beside(path, name))
    assert target
    return target


def record(test: LabTest) -> None:
    """Note on the test each item that it uses, and add the warnings that they call for."""
    day = test.tested_on or timezone.localdate()
    named = _named(test, test.readings)
    first_places = {item: path for path, _, item in reversed(named)}
    used = {item: first_places[item] for *_, item in named}
    used |= {item: name for name in ("balance", "oven") if (item := getattr(test, name))}
    test.equipment = []
    for item, path in used.items():
        calibration = item.calibration_on(day)
        fault = _fault(item, calibration, day)
        test.equipment.append(_as_used(item, calibration, in_calibration=not fault))
        if fault:
            test.warnings.append(Caution(code="calibration-lapsed", field=path, message=f"{item} {fault}."))
    for path, reading, item in named:
        test.warnings.extend(_differences(test, path, item, _fills(reading, item.calibration_on(day))))


def _fault(item: Equipment, calibration: Calibration, day: date) -> str:
    on_the_day = f"on the day of the test, {date_format(day)}"
    if item.retired_on and item.retired_on <= day:
        return f"was out of service {on_the_day}"
    if day < calibration.calibrated_on:
        return f"had no calibration {on_the_day}: its first is dated {date_format(calibration.calibrated_on)}"
    if calibration.due_on and calibration.due_on < day:
        return f"was out of calibration {on_the_day}: it was valid until {date_format(calibration.due_on)}"
    return ""


def _as_used(item: Equipment, calibration: Calibration, *, in_calibration: bool) -> ItemUsed:
    return ItemUsed(
        equipment=item.pk,
        kind=item.kind,
        number=item.number,
        description=item.description,
        calibration=calibration.pk,
        calibrated_on=calibration.calibrated_on.isoformat(),
        due_on=calibration.due_on.isoformat() if calibration.due_on else None,
        certificate=calibration.certificate,
        values=calibration.values,
        in_calibration=in_calibration,
    )


def _differences(test: LabTest, path: str, item: Equipment, registered: dict[str, float]) -> Iterator[Caution]:
    in_error = {error["field"] for error in test.errors}
    for name, expected in registered.items():
        at = beside(path, name)
        used = look_up(test.readings, at)
        if (
            isinstance(used, int | float)
            and at not in in_error
            and not math.isclose(used, expected, rel_tol=SAME_WITHIN)
        ):
            unit = _target(test, path, name).unit(test.units)
            here, there = (with_unit(unit.write(value), unit) for value in (used, expected))
            place = describe(test.declaration.reading_fields, at)
            message = f"{place}: {here} is used, but {item.get_kind_display().lower()} no. {item.number} is registered"
            yield Caution(code="differs-from-register", field=at, message=f"{message} with {there}.")
