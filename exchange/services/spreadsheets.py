from collections.abc import Mapping

from django.db import transaction

from accounts.access import require
from accounts.models import Role, User
from core import records
from core.errors import Invalid
from core.tables.questions import Questions
from exchange.batches import Batch
from exchange.spreadsheets.site_plan import CHANGED, NEW, Register, SitePlan, plan_site
from exchange.spreadsheets.template_reading import read_template
from labtests.declaration.paths import leaves
from labtests.models import Calculation, LabTest, SourceFile
from labtests.queries.loading.losses import lost_by_loading
from labtests.services.loading import save_loaded_readings
from projects.models import Borehole, Project, Sample


def import_site(project: Project, *, by: User | None, data: bytes, answers: Mapping[str, str]) -> SitePlan:
    """Add and change the boreholes or samples that a file lists. An empty cell leaves what is recorded."""
    require(by, Role.TECHNICIAN)
    plan = _settled_plan(project, data, answers)
    with transaction.atomic():
        project = records.locked(project)
        if Register(project, with_samples=plan.is_of_samples, held=True).fingerprint != plan.fingerprint:
            plan = _settled_plan(project, data, answers, held=True)
        _write(plan, by)
    return plan


def _settled_plan(project: Project, data: bytes, answers: Mapping[str, str], *, held: bool = False) -> SitePlan:
    questions = Questions(answers)
    plan = plan_site(project, data, questions, held=held)
    questions.require_settled()
    if plan.obstacle:
        raise Invalid([{"field": "answers", "message": plan.obstacle}])
    return plan


def _write(plan: SitePlan, by: User | None) -> None:
    boreholes, samples = Batch("boreholes", Borehole, new=list(plan.new_boreholes)), Batch("samples", Sample)
    for line in plan.lines:
        batch = samples if isinstance(line.record, Sample) else boreholes
        if line.outcome == NEW:
            batch.new.append(line.record)
        elif line.outcome == CHANGED:
            batch.change(line.record, line.changes)
    for batch in (boreholes, samples):
        batch.write(by, "Imported from a spreadsheet.")


def load_workbook(
    sheet: LabTest | Calculation, *, by: User | None, name: str, data: bytes, version: int | None = None
) -> SourceFile:
    """Replace all of a sheet's readings with those of a filled-in workbook."""
    require(by, Role.TECHNICIAN)
    readings = read_template(sheet.declaration, data)
    if next(leaves(readings), None) is None:
        raise Invalid([{"field": "file", "message": "Nothing is filled in on this workbook."}])
    source = SourceFile(name=name, place="The whole sheet", rows=0)
    source.removed = lost_by_loading(sheet, readings)
    return save_loaded_readings(sheet, by=by, readings=readings, source=source, data=data, version=version)
