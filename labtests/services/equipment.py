"""Keeping the register of equipment. Any member of staff adds to it; only a manager changes what it already says."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from accounts.access import require
from accounts.models import Role, User
from core import records
from core.errors import Invalid, WrongState
from labtests.declaration.paths import join
from labtests.declaration.screening import Screening
from labtests.models import Calibration, Equipment, LabTest
from labtests.models.equipment import number_key
from labtests.models.equipment_properties import PROPERTIES
from labtests.services.review import review_results_using

MOST_AT_ONCE = 100


@transaction.atomic
def register(*, by: User | None, kind: str, number: str, description: str = "", **calibration: Any) -> Equipment:
    """A new item, with its first calibration."""
    require(by, Role.TECHNICIAN)
    item = Equipment(kind=kind, number=number.strip(), key=number_key(number), description=description)
    calibrate(_save_item(item, by), by=by, **calibration)
    return item


@transaction.atomic
def register_several(
    *, by: User | None, kind: str, items: Sequence[Mapping[str, Any]], recalibrate: bool = False, **calibration: Any
) -> list[Equipment]:
    """A tray of items that were calibrated together, all or none. With `recalibrate`, a known number is no error."""
    require(by, Role.TECHNICIAN)
    if not 0 < len(items) <= MOST_AT_ONCE:
        raise ValidationError({"items": f"Give between 1 and {MOST_AT_ONCE} items at a time."})
    _check_dates(calibration.get("calibrated_on") or timezone.localdate(), calibration.get("due_on"))
    keys = [number_key(given["number"]) for given in items]
    known = {item.key: item for item in Equipment.objects.filter(kind=kind, key__in=keys)} if recalibrate else {}
    done: list[Equipment] = []
    errors: list[Mapping[str, object]] = []
    for index, (key, given) in enumerate(zip(keys, items, strict=True)):
        try:
            if key and key in keys[:index]:
                raise ValidationError({"number": f"{given['number']} is here twice."})
            if key in known:
                done.append(calibrate(known[key], by=by, values=given.get("values"), **calibration).equipment)
            else:
                done.append(register(by=by, kind=kind, **given, **calibration))
        except ValidationError as error:
            errors += [
                {"field": join("items", index, name), "message": " ".join(messages)}
                for name, messages in error.message_dict.items()
            ]
        except Invalid as error:
            errors += [{**one, "field": join("items", index, str(one["field"]))} for one in error.errors]
    if errors:
        raise Invalid(errors)
    return done


@transaction.atomic
def update_item(item: Equipment, *, by: User | None, reason: str | None = None, **changes: Any) -> Equipment:
    """Here and below, results that the change touches are flagged. A blank `reason` refuses that; None does not."""
    require(by, Role.MANAGER)
    item = _locked_against_use(item)
    if "number" in changes:
        changes["number"] = changes["number"].strip()
        if number_key(changes["number"]) != item.key and _is_used(item):
            raise ValidationError({"number": "Tests know this item by its number. Retire it, and register a new one."})
        item.key = number_key(changes["number"])
    if changed := records.assign(item, changes):
        _save_item(item, by, reason)
    if "retired_on" in changed:
        review_results_using(item, by=by, reason=reason)
    return item


@transaction.atomic
def delete_item(item: Equipment, *, by: User | None) -> None:
    """For an item registered by mistake."""
    require(by, Role.MANAGER)
    item = _locked_against_use(item)
    if _is_used(item):
        raise WrongState(f"{item} has been used in tests, so it cannot be deleted. Take it out of service instead.")
    for calibration in item.calibrations.all():
        records.delete(calibration, by=by)
    records.delete(item, by=by)


@transaction.atomic
def calibrate(
    equipment: Equipment,
    *,
    by: User | None,
    calibrated_on: date | None = None,
    values: Any = None,
    reason: str | None = None,
    **details: Any,
) -> Calibration:
    """Add a calibration, by default today's. The earlier ones stay, for the tests of their own days."""
    require(by, Role.TECHNICIAN)
    day = calibrated_on or timezone.localdate()
    return _save_calibration(Calibration(equipment=equipment, calibrated_on=day, values=values, **details), by, reason)


@transaction.atomic
def correct_calibration(
    calibration: Calibration, *, by: User | None, reason: str | None = None, **changes: Any
) -> Calibration:
    """For a slip in entering it. Tests keep the values that they used."""
    require(by, Role.MANAGER)
    calibration = records.locked(calibration)
    return _save_calibration(calibration, by, reason) if records.assign(calibration, changes) else calibration


def _locked_against_use(item: Equipment) -> Equipment:
    """Unlike `records.locked`, this also takes turns with the commit of a test that comes to name the item."""
    return Equipment.objects.select_for_update().get(pk=item.pk)


def _is_used(item: Equipment) -> bool:
    return LabTest.objects.filter(items_used=item).exists()


def _save_item(item: Equipment, by: User | None, reason: str | None = None) -> Equipment:
    if not item.key or not item.key.isprintable():
        raise ValidationError({"number": "Give its number, as it is marked on it."})
    if twin := Equipment.objects.filter(kind=item.kind, key=item.key).exclude(pk=item.pk).first():
        raise ValidationError({"number": f"{twin} is already registered."})
    return records.save(item, by=by, reason=reason or "")


def _check_dates(calibrated_on: date, due_on: date | None) -> None:
    if calibrated_on > timezone.localdate():
        raise ValidationError({"calibrated_on": "A calibration cannot be dated in the future."})
    if due_on and due_on < calibrated_on:
        raise ValidationError({"due_on": "A calibration cannot run out before it is made."})


def _save_calibration(calibration: Calibration, by: User | None, reason: str | None) -> Calibration:
    _check_dates(calibration.calibrated_on, calibration.due_on)
    properties = PROPERTIES[calibration.equipment.kind]
    if calibration.values and not properties:
        raise ValidationError({"values": "This kind of equipment has dates, but no values."})
    screening = Screening(properties, calibration.values)
    if problems := screening.faults + screening.errors:
        raise Invalid([{**problem, "field": join("values", problem["field"])} for problem in problems])
    if properties and not screening.sound:
        name, first = next(iter(properties.items()))
        wanted = f"its {first.label.lower()}" if len(properties) == 1 else "at least one of its values"
        raise Invalid([{"field": join("values", name), "message": f"Give {wanted}."}])
    calibration.values = screening.sound
    records.save(calibration, by=by, reason=reason or "")
    review_results_using(calibration.equipment, by=by, reason=reason)
    return calibration
