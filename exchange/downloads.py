"""The files that both the pages and the API send."""

import io
import re

from django.http import FileResponse, Http404, HttpResponse

from accounts.models import User
from core.tables.writing import XLSX, download
from exchange.ags.exporting import Selection
from exchange.services.ags import export_project
from exchange.spreadsheets.project_workbook import write_project
from exchange.spreadsheets.template_writing import write_template
from labtests.methods import all_methods
from labtests.models import Calculation, LabTest
from labtests.queries import series
from labtests.queries.cells import prefilled
from labtests.queries.loading.plan import starting_readings
from projects.models import Project


def ags_file(project: Project, selection: Selection, user: User) -> FileResponse:
    content = io.BytesIO(export_project(project, by=user, selection=selection))
    name = re.sub(r"[^\w.-]+", "-", project.code) + ("-preliminary" if selection.preliminary else "")
    return FileResponse(content, as_attachment=True, filename=f"{name}.ags", content_type="text/plain; charset=utf-8")


def workbook_of_project(project: Project, user: User) -> HttpResponse:
    return download(write_project(project, user=user), f"{project.code}.xlsx", XLSX)


def blank_workbook(key: str, standard: str, units: str) -> HttpResponse:
    if (method := all_methods().get(key)) is None:
        raise Http404
    return download(
        write_template(method, prefilled(method.reading_fields, standard, units), units), f"{key}.xlsx", XLSX
    )


def workbook_of_sheet(sheet: LabTest | Calculation) -> HttpResponse:
    method = sheet.declaration
    content = write_template(method, series.expand(sheet, starting_readings(sheet)), sheet.units)
    return download(content, f"{sheet.project.code} {sheet.method} {sheet.pk}.xlsx", XLSX)
