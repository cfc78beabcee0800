"""Loading readings from a file, and keeping the file."""

import hashlib
from collections.abc import Mapping
from typing import Any

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction

from accounts.access import require
from accounts.models import Role, User
from core import records
from core.errors import Invalid
from core.tables.questions import Questions
from core.tables.table import Table
from labtests.declaration.method import AnyMethod
from labtests.declaration.walking import column_of
from labtests.models import Calculation, ColumnMapping, LabTest, SourceFile
from labtests.queries.loading.plan import plan_grid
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
    with transaction.atomic():
        _save_mapping(sheet.declaration, grid, plan.table, questions)
        source = SourceFile(name=name, grid=grid, place=plan.place, rows=len(plan.records), answers=how)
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
    source.name, source.loaded_by = "".join(filter(str.isprintable, source.name))[-255:] or "file", by
    source.sha256, source.size_bytes = hashlib.sha256(data).hexdigest(), len(data)
    path = f"sources/{source.sha256[:2]}/{source.sha256}"
    is_stored = default_storage.exists(path) and default_storage.size(path) == len(data)
    source.content.name = path if is_stored else default_storage.save(path, ContentFile(data))
    return records.save(source, by=by)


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
