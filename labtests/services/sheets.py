"""Making tests and calculations, and taking their readings."""

import zlib
from datetime import date
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from accounts import clock
from accounts.access import require
from accounts.models import Role, StandardFamily, User
from core import records
from core.errors import Stale, WrongState
from labtests.declaration.evaluation import Evaluation, evaluate
from labtests.declaration.notes import Problem
from labtests.declaration.paths import look_up
from labtests.declaration.readings import describe
from labtests.declaration.screening import row_has_entry
from labtests.declaration.sizes import drop_long_rows
from labtests.methods import methods_of_kind
from labtests.models import Calculation, LabTest, Series, Sheet, State
from labtests.models.equipment import Kind
from labtests.models.missing_method import refuse_to_calculate
from labtests.models.series import fold
from labtests.queries import series
from labtests.queries.approvals import identity_changes
from labtests.queries.equipment import filled
from labtests.services import equipment_use, source_links
from projects.models import Project, Sample

S = TypeVar("S", bound=Sheet)

# Who does a test and by when may change after it is submitted. Nothing else may.
_PLANNING = {"assignee", "due_on"}
_RECALCULATED_FOR = {"readings", "standard", "tested_on", "balance", "oven"}
_CALCULATED = ("results", "reported", "warnings", "errors", "working")
_FLAGGABLE = (State.SUBMITTED, State.APPROVED)


@transaction.atomic
def create_test(
    *,
    by: User | None,
    sample: Sample,
    method: str,
    standard: str = "",
    readings: Any = None,
    assignee: User | None = None,
    due_on: date | None = None,
    **details: Any,
) -> LabTest:
    """Without readings, the test is scheduled."""
    require(by, Role.TECHNICIAN)
    test = LabTest(sample=sample, **_of_method(method, "test"), standard=standard or sample.project.standard)
    changes = {"readings": {} if readings is None else readings, "assignee": assignee, "due_on": due_on, **details}
    return _change_test(test, changes, by)


@transaction.atomic
def update_test(
    test: LabTest,
    *,
    by: User | None,
    version: int | None = None,
    edited_in: str = "",
    fill: bool = True,
    just_read: bool = False,
    **changes: Any,
) -> LabTest:
    """`readings` replace the earlier ones whole. With a `version`, a test that has changed since is left alone.

    Fields left out beside the number of a piece of equipment come from the register, unless `fill` is off. `take_from`
    maps readings to the tests that are to give them: see `source_links.choose`.
    """
    require(by, Role.TECHNICIAN)
    return _change_test(lock_at_version(test, version, edited_in, just_read=just_read), changes, by, fill=fill)


def _change_test(test: LabTest, changes: dict[str, Any], by: User | None, *, fill: bool = True) -> LabTest:
    if (
        (assignee := changes.get("assignee"))
        and assignee != test.assignee
        and not (assignee.is_staff and assignee.is_active)
    ):
        raise ValidationError({"assignee": f"{assignee} is not on the laboratory's staff."})
    if not test.is_editable and _differing(test.current, changes) - _PLANNING:
        require_method(test)
        if test.superseded_by_id:
            raise WrongState(f"This test was superseded by test {test.superseded_by_id}, so it cannot be changed.")
        raise WrongState(f"This test is {test.state}, so it cannot be changed. {_WAY_BACK[test.state]}")
    for name in (Kind.BALANCE.value, Kind.OVEN.value):
        if (item := changes.get(name)) and item.kind != name:
            raise ValidationError({name: f"{item} is not one of the laboratory's {name}s."})
    if not test.is_editable:
        changes = {name: changes[name] for name in _PLANNING & set(changes)}
    elif fill and "readings" in changes:
        changes["readings"] = filled(test, changes["readings"], changes.get("tested_on", test.tested_on))
    changed = _apply(test, changes, by)
    if not changed:
        return test
    worked_on = changed - _PLANNING and row_has_entry(test.declaration.reading_fields, test.readings)
    if worked_on:
        test.state = State.IN_PROGRESS
        test.tested_on = test.tested_on or clock.today()
    save_sheet(test, by=by)
    if worked_on and by:
        test.contributors.add(by)
        if "readings" in changed:
            test.testers.add(by)
    return test


_WAY_BACK: dict[str, str] = {
    State.SUBMITTED: "A checker can return it.",
    State.APPROVED: "A checker can reopen it as a new revision.",
    State.CANCELLED: "A checker can reopen it.",
    State.EXTERNAL: "Import a corrected file instead.",
}


@transaction.atomic
def create_calculation(
    *, by: User | None, project: Project, method: str, standard: str = "", readings: Any = None, **details: Any
) -> Calculation:
    require(by, Role.TECHNICIAN)
    calculation = Calculation(
        project=project, **_of_method(method, "calculation"), standard=standard or project.standard
    )
    _apply(calculation, {"readings": {} if readings is None else readings, **details}, by)
    return save_sheet(calculation, by=by)


@transaction.atomic
def update_calculation(
    calculation: Calculation, *, by: User | None, version: int | None = None, edited_in: str = "", **changes: Any
) -> Calculation:
    require(by, Role.TECHNICIAN)
    require_method(calculation)
    calculation = lock_at_version(calculation, version, edited_in)
    return save_sheet(calculation, by=by) if _apply(calculation, changes, by) else calculation


@transaction.atomic
def delete_calculation(calculation: Calculation, *, by: User | None, version: int | None = None) -> None:
    require(by, Role.TECHNICIAN)
    records.delete(lock_at_version(calculation, version), by=by)


def _of_method(key: str, kind: str) -> dict[str, Any]:
    known = methods_of_kind(kind)
    if key not in known:
        raise ValidationError({"method": f"“{key}” is not a {kind}. The {kind}s are {', '.join(known)}."})
    return {"method": key, "schema_version": known[key].schema_version}


def lock_at_version(sheet: S, version: int | None = None, edited_in: str = "", *, just_read: bool = False) -> S:
    """The sheet as it is now, locked until the transaction ends, provided that the caller has seen this version.

    A worksheet sends `edited_in` as "page:count". If a save's answer was lost on the way, the page holds an old version,
    but the only change that it has missed is its own. A sheet that was `just_read`, whole, is read again only if it
    has changed since.
    """
    if just_read and records.locked_value(sheet, "version") == sheet.version:
        current = sheet
    else:
        current = records.locked(sheet, "sample__borehole__project" if isinstance(sheet, LabTest) else "project")
    current.indexed = _to_index(current)
    (page, _, count), (last_page, _, last_count) = edited_in.partition(":"), current.edited_in.partition(":")
    follows_own_save = bool(page) and page == last_page and int(count) > int(last_count)
    if version not in (None, current.version) and not follows_own_save:
        latest = current.history.select_related("history_user").first()  # type: ignore[attr-defined]
        raise Stale(
            f"{latest.history_user if latest and latest.history_user else 'Someone'} changed this after you opened it."
        )
    current.edited_in = edited_in
    if current.is_editable:
        _upgrade(current)
    return current


def require_method(sheet: Sheet) -> None:
    if not sheet.has_method:
        refuse_to_calculate()


def _upgrade(sheet: Sheet) -> None:
    """Whatever is about to change a sheet's readings does this first, so that it deals with one schema only."""
    vars(sheet).update(vars(sheet.current))


def save_sheet(sheet: S, *, by: User | None, reason: str = "") -> S:
    """Save a changed sheet, and pass the change on to whatever took values from it."""
    is_new = sheet.pk is None
    sheet.version += 1
    vars(sheet).pop("approval", None)
    sheet.updated_at = timezone.now()
    if isinstance(sheet, LabTest) and (sheet.superseded_by_id or sheet.state not in _FLAGGABLE):
        sheet.source_changes, sheet.flagged = [], False
    for digest, text in sheet.unsaved_series.items():
        if not Series.objects.filter(digest=digest).exists():
            Series.objects.bulk_create([Series(digest, zlib.compress(text))], ignore_conflicts=True)
    sheet.unsaved_series = {}
    related = [field.name for field in sheet._meta.fields if field.is_relation]
    records.save(sheet, by=by, reason=reason, trusted=[*related, *_CALCULATED])
    indexed = (set(), set()) if is_new else sheet.indexed
    sources, items = sheet.indexed = _to_index(sheet)
    if indexed is None or sources != indexed[0]:
        sheet.source_tests.set(LabTest.objects.filter(pk__in=sources).values_list("pk", flat=True))
    if isinstance(sheet, LabTest) and (indexed is None or items != indexed[1]):
        sheet.items_used.set(items)
    if isinstance(sheet, LabTest) and not is_new:
        update_dependants(sheet, by=by)
    return sheet


def _to_index(sheet: Sheet) -> tuple[set[int], set[int]]:
    return source_links.test_ids(sheet), {item["equipment"] for item in getattr(sheet, "equipment", [])}


def update_dependants(source: LabTest, *, by: User | None) -> None:
    """Recalculate the drafts and calculations that draw on a test, and flag what is submitted or approved."""
    # Most tests have no dependant, and this is the cheapest way to learn that.
    by_tests = LabTest.source_tests.through.objects.filter(to_labtest=source.pk)
    if not (by_tests.exists() or Calculation.source_tests.through.objects.filter(labtest=source.pk).exists()):
        return
    tests = LabTest.objects.live().filter(source_tests=source).only("id").order_by("id")
    dependants: list[Sheet] = [*tests, *Calculation.objects.filter(source_tests=source).only("id").order_by("id")]
    for sheet in map(lock_at_version, dependants):
        if sheet.is_editable:
            before = (sheet.readings, sheet.sources, sheet.warnings)
            recalculate(sheet, by=by)
            if before != (sheet.readings, sheet.sources, sheet.warnings):
                save_sheet(sheet, by=by, reason=f"Recalculated, because test {source.pk} changed.")
        elif isinstance(sheet, LabTest):
            update_flag(sheet, by=by)


def update_flag(test: LabTest, *, by: User | None, reason: str | None = None) -> bool:
    """Hold a locked test against all that it rests on, and flag it or clear it. True if there is something new to flag."""
    if test.superseded_by_id or test.state not in _FLAGGABLE:
        return False
    changes = [Problem(field=f"sample.{name}", message=message) for name, message in identity_changes(test)]
    changes += [*source_links.flags(test), *equipment_use.changes(test)]
    if changes == test.source_changes:
        return False
    # A note goes with the changes that it was about, or it would be printed when it is no longer true.
    gone = {change["message"] for change in test.source_changes if change not in changes}
    test.approval_notes = [note for note in test.approval_notes if not gone.issuperset(note["changes"])]
    unsettled = [change["message"] for change in changes if change["message"] not in test.kept_changes]
    is_news = any(change not in test.source_changes for change in changes if change["message"] in unsettled)
    test.source_changes, test.flagged = changes, bool(unsettled)
    told = f"Flagged. {' '.join(unsettled)}" if unsettled else "What it rests on agrees with it again."
    save_sheet(test, by=by, reason=f"{told} Reason given: {reason}" if reason else told)
    return is_news


def _differing(sheet: Sheet, changes: dict[str, Any]) -> set[str]:
    return {
        name for name, value in changes.items() if (value if name == "take_from" else getattr(sheet, name) != value)
    }


def _apply(sheet: Sheet, changes: dict[str, Any], by: User | None) -> set[str]:
    """Set the changes, recalculate if they call for it, and name the fields that differ."""
    before, sources_before = sheet.readings, sheet.sources
    choices = changes.pop("take_from", None)
    changed = records.assign(sheet, changes)
    if "readings" in changed:
        sheet.sources = source_links.surviving(sheet, before)
    if choices:
        source_links.choose(sheet, choices)
    if sheet.pk is None or choices or changed & _RECALCULATED_FOR:
        recalculate(sheet, by=by, before=before)
        changed.discard("readings")  # a long series may have been sent again in full
        if sheet.pk is None or (sheet.readings, sheet.sources) != (before, sources_before):
            changed.add("readings")
    return changed


def preview(sheet: Sheet, readings: dict[str, Any], *, by: User | None) -> Evaluation:
    """Make this copy of the sheet what saving these readings would make it. Nothing is locked or written."""
    if not sheet.is_editable:
        raise WrongState("This test cannot be changed.")
    _upgrade(sheet)
    before, sheet.readings = sheet.readings, readings
    sheet.sources = source_links.surviving(sheet, before)
    return _calculate(sheet, by, before)


def recalculate(sheet: Sheet, *, by: User | None, before: Any = None) -> None:
    """Bring everything that follows from the readings up to date, without saving. `before` are the earlier readings."""
    _upgrade(sheet)
    # First, since a series is calculated as columns, in a fraction of the time and memory that its rows take.
    sheet.readings, folded = fold(sheet.declaration.reading_fields, sheet.readings)
    sheet.unsaved_series = {**sheet.unsaved_series, **folded}
    _calculate(sheet, by, before)


def _calculate(sheet: Sheet, by: User | None, before: Any) -> Evaluation:
    if sheet.standard not in StandardFamily.values:
        raise ValidationError({"standard": f"The standard must be one of {', '.join(StandardFamily.values)}."})
    source_warnings = source_links.follow(sheet)
    method, readings = sheet.declaration, sheet.readings
    outcome = evaluate(method, sheet.standard, series.for_calculation(sheet, readings), sheet.units)
    drop_long_rows(method.result_fields, outcome.results)
    drop_long_rows(method.result_fields, outcome.reported)
    sheet.results, sheet.reported, sheet.working = outcome.results, outcome.reported, outcome.working
    sheet.warnings = outcome.warnings + source_warnings
    sheet.errors, sheet.designation = outcome.errors, outcome.designation
    if isinstance(sheet, LabTest):
        equipment_use.record(sheet)
    now = {"by": str(by or ""), "at": timezone.now().isoformat(timespec="seconds")}
    sheet.adjustments = {
        path: sheet.adjustments[path]
        if path in sheet.adjustments and (before is None or look_up(before, path) == look_up(readings, path))
        else {"construction": construction, "place": describe(method.reading_fields, path), **now}
        for path, construction in outcome.adjusted.items()
    }
    return outcome
