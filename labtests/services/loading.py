"""Loading readings from a file, keeping the file, and undoing the load."""

import hashlib
from collections.abc import Mapping
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction

from accounts.access import require
from accounts.models import Role, User
from core import records
from core.errors import Invalid, WrongState
from core.tables.questions import Questions
from core.tables.table import Table
from labtests.declaration.method import AnyMethod
from labtests.declaration.walking import column_of
from labtests.models import Calculation, ColumnMapping, LabTest, SourceFile
from labtests.queries.loading.losses import lost_by_loading
from labtests.queries.loading.plan import plan_grid
from labtests.queries.loading.undoing import plan_undo, undo_reason, within
from labtests.services import sheets

# What holds for every file of an instrument. Which rows to take, or when a test began, does not.
_SAVED_ANSWERS = {"column", "unit", "adjust", "decimal_mark", "date_order", "clock", "clock_parts"}


def load_grid(
    sheet: LabTest | Calculation,
    *,
    by: User | None,
    grid: str,
    name: str,
    data: bytes,
    answers: Mapping[str, str],
    version: int | None = None,
) -> SourceFile:
    """Fill the grid at the path `grid`. While the file leaves a question open, nothing is changed."""
    require(by, Role.TECHNICIAN)
    questions = Questions(answers)
    plan = plan_grid(sheet, grid, data, questions)
    questions.require_settled()
    if plan.obstacle:
        raise Invalid([{"field": "answers", "message": plan.obstacle}])
    how = questions.answers | {key: one.answer for key, one in questions.asked.items() if one.answer}
    removed = lost_by_loading(sheet, plan.readings)
    with transaction.atomic():
        _save_mapping(sheet.declaration, grid, plan.table, questions)
        source = SourceFile(name=name, grid=grid, place=plan.place, rows=len(plan.records), answers=how)
        source.removed = removed
        return save_loaded_readings(sheet, by=by, readings=plan.readings, source=source, data=data, version=version)


@transaction.atomic
def save_loaded_readings(
    sheet: LabTest | Calculation,
    *,
    by: User | None,
    readings: Any,
    source: SourceFile,
    data: bytes,
    version: int | None,
) -> SourceFile:
    """Reading a file takes time and holds no lock, so a sheet that has changed meanwhile is left alone."""
    seen = sheet.version if version is None else version
    if isinstance(sheet, LabTest):
        source.test = sheets.update_test(sheet, by=by, version=seen, readings=readings)
    else:
        source.calculation = sheets.update_calculation(sheet, by=by, version=seen, readings=readings)
    if source.sheet.version != seen:
        source.loaded_at = source.sheet.updated_at
    source.name, source.loaded_by = "".join(filter(str.isprintable, source.name))[-255:] or "file", by
    source.sha256, source.size_bytes = hashlib.sha256(data).hexdigest(), len(data)
    path = f"sources/{source.sha256[:2]}/{source.sha256}"
    is_stored = default_storage.exists(path) and default_storage.size(path) == len(data)
    source.content.name = path if is_stored else default_storage.save(path, ContentFile(data))
    return records.save(source, by=by)


@transaction.atomic
def undo_load(
    source: SourceFile, *, by: User | None, version: int | None = None, discard_later: bool = False
) -> LabTest | Calculation:
    """Put back the readings that the load changed, with the tests that gave them and who adjusted them."""
    require(by, Role.TECHNICIAN)
    sheet: LabTest | Calculation = sheets.lock_at_version(source.sheet, version)
    undoing = plan_undo(sheet, source)
    if undoing.later_losses and not discard_later:
        raise WrongState(f"Undoing it would also take away what was entered since. {' '.join(undoing.later_losses)}")
    for field in ("readings", "sources", "adjustments"):
        now, earlier = getattr(sheet, field), getattr(undoing.earlier, field)
        others = {path: now[path] for path in now if path.partition(".")[0] not in undoing.names}
        setattr(sheet, field, others | within(undoing.names, earlier))
    sheets.recalculate(sheet, by=by)
    sheets.save_sheet(sheet, by=by, reason=undo_reason(source))
    if isinstance(sheet, LabTest) and by:
        sheet.contributors.add(by)
    return sheet


def _save_mapping(method: AnyMethod, grid: str, table: Table, questions: Questions) -> None:
    name = questions.answers.get("instrument", "").strip()
    if name or table.header_line is not None:
        answers = {key: one.answer for key, one in questions.asked.items() if key.partition(".")[0] in _SAVED_ANSWERS}
        ColumnMapping.objects.update_or_create(
            method=method.key,
            grid=column_of(grid),
            layout=table.layout,
            instrument=name,
            defaults={"answers": answers, "schema_version": method.schema_version},
        )
