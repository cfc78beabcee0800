"""Keeping on a test a record of each item that it used, and judging the calibrations."""

import math
from collections.abc import Iterator
from datetime import date
from typing import TypedDict

from django.utils import timezone
from django.utils.formats import date_format

from labtests.declaration.notes import Problem, SheetWarning
from labtests.declaration.paths import look_up
from labtests.declaration.readings import describe
from labtests.declaration.walking import beside
from labtests.models import Calibration, Equipment, LabTest
from labtests.models.equipment_properties import in_words
from labtests.queries.equipment import filled_values, named_items, reading_beside
from labtests.units import with_unit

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


def record(test: LabTest) -> None:
    """Note on the test each item that it uses, and add the warnings that they call for."""
    day = test.tested_on or timezone.localdate()
    named = named_items(test, test.readings)
    first_places = {item: path for path, _, item in reversed(named)}
    used = {item: first_places[item] for *_, item in named}
    used |= {item: name for name in ("balance", "oven") if (item := getattr(test, name))}
    test.equipment = []
    for item, path in used.items():
        calibration = item.calibration_on(day)
        fault = _fault(item, calibration, day)
        test.equipment.append(_as_used(item, calibration, in_calibration=not fault))
        if fault:
            test.warnings.append(SheetWarning(code="calibration-lapsed", field=path, message=f"{item} {fault}."))
    for path, reading, item in named:
        test.warnings.extend(_differences(test, path, item, filled_values(reading, item.calibration_on(day))))


def changes(test: LabTest) -> Iterator[Problem]:
    """What the register now says otherwise of the items that a submitted or approved test used."""
    items = Equipment.objects.prefetch_related("calibrations").in_bulk([used["equipment"] for used in test.equipment])
    day = test.tested_on or timezone.localdate()
    for used in test.equipment:
        item = items[used["equipment"]]
        calibration, field = item.calibration_on(day), f"equipment.{item.pk}"
        # Another calibration of about the same values is only the item weighed again.
        within = 0 if calibration.pk == used["calibration"] else SAME_WITHIN
        then, now = used["values"], calibration.values
        if then.keys() != now.keys() or not all(math.isclose(then[name], now[name], rel_tol=within) for name in now):
            was, new = in_words(item.kind, then), in_words(item.kind, now)
            yield Problem(field=field, message=f"{item} was registered with {was}, and now has {new} for that day.")
        if used["in_calibration"] and (fault := _fault(item, calibration, day)):
            yield Problem(field=field, message=f"{item} {fault}.")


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


def _differences(test: LabTest, path: str, item: Equipment, registered: dict[str, float]) -> Iterator[SheetWarning]:
    in_error = {error["field"] for error in test.errors}
    for name, expected in registered.items():
        at = beside(path, name)
        used = look_up(test.readings, at)
        if (
            isinstance(used, int | float)
            and at not in in_error
            and not math.isclose(used, expected, rel_tol=SAME_WITHIN)
        ):
            unit = reading_beside(test, path, name).unit(test.units)
            here, there = (with_unit(unit.write(value), unit) for value in (used, expected))
            place = describe(test.declaration.reading_fields, at)
            message = f"{place}: {here} is used, but {item.get_kind_display().lower()} no. {item.number} is registered"
            yield SheetWarning(code="differs-from-register", field=at, message=f"{message} with {there}.")
