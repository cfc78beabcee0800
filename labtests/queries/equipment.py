"""Reading the register of equipment: what it gives to a sheet's cells, and its columns in a download."""

from datetime import date
from functools import partial
from typing import Any

from django.utils import timezone

from core.downloads import Columns
from labtests.declaration.paths import look_up
from labtests.declaration.readings import Reading, reading_at
from labtests.declaration.walking import beside, declared, find_cells, with_value
from labtests.models import Calibration, Equipment, LabTest
from labtests.models.equipment import number_key
from labtests.models.equipment_properties import PROPERTIES, with_volume
from labtests.queries.cells import write_cell


def _names_equipment(reading: Reading) -> str:
    return reading.equipment


def named_items(test: LabTest, readings: Any) -> list[tuple[str, Reading, Equipment]]:
    """Each cell that holds the number of a registered item."""
    cells = [
        (path, reading, number_key(number))
        for path, reading in find_cells(test.declaration.reading_fields, readings, _names_equipment)
        if isinstance(number := look_up(readings, path), str) and number_key(number).isprintable()
    ]
    if not cells:
        return []
    items = Equipment.objects.filter(key__in={key for *_, key in cells}).prefetch_related("calibrations")
    known = {(item.kind, item.key): item for item in items}
    return [(path, one, known[one.equipment, key]) for path, one, key in cells if (one.equipment, key) in known]


def filled_values(reading: Reading, calibration: Calibration) -> dict[str, float]:
    values = with_volume(calibration.values)
    return {name: values[measured] for name, measured in reading.fills.items() if measured in values}


def filled(test: LabTest, readings: Any, day: date | None) -> Any:
    """The readings with what the register knows put in each field that was left out."""
    for path, reading, item in named_items(test, readings):
        given = look_up(readings, path.rpartition(".")[0])
        for name, value in filled_values(reading, item.calibration_on(day or timezone.localdate())).items():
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
                name: write_cell(reading_beside(test, column, name), value, test.units)
                for name, value in filled_values(reading, item.calibration_on(day)).items()
            }
            for item in items
            if item.kind == reading.equipment
        }
        for column, reading in columns.items()
    }


def reading_beside(test: LabTest, path: str, name: str) -> Reading:
    target = reading_at(test.declaration.reading_fields, beside(path, name))
    assert target
    return target


def equipment_columns(kind: str) -> Columns:
    """With the calibrated values of that kind, or without one, of every kind."""
    measured = {name: one for key, known in PROPERTIES.items() if kind in ("", key) for name, one in known.items()}
    return {
        "Kind": "get_kind_display",
        "Number": "number",
        "Description": "description",
        **{
            f"{one.label} ({one.unit().symbol})".removesuffix(" ()"): partial(_value, name)
            for name, one in measured.items()
        },
        "Calibrated": "latest_calibration.calibrated_on",
        "Valid until": "latest_calibration.due_on",
        "Certificate": "latest_calibration.certificate",
        "Out of service from": "retired_on",
    }


def _value(name: str, item: Equipment) -> object:
    return item.latest_calibration.values.get(name)
