"""What an open worksheet asks for: a preview at each keystroke, and a save once the typing pauses."""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from django.core.exceptions import ValidationError
from django.http import JsonResponse
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from pydantic import BaseModel, Field
from pydantic import ValidationError as MalformedError

from accounts.access import SignedInRequest, require, staff_only
from accounts.models import Role
from core.errors import Invalid, Stale, WrongState
from labtests.declaration.evaluation import charts_of
from labtests.models import Calculation, LabTest, Sheet
from labtests.pages.worksheet.forms import CalculationDetailsForm, DetailsForm, TestDetailsForm
from labtests.pages.worksheet.state import live_state, preview_state
from labtests.pages.worksheet.units import show_in, units_of_unmarked
from labtests.pages.worksheet.views import scratch_sheet, visible_test
from labtests.queries.cells import from_typed
from labtests.services import sheets
from labtests.units import SI
from projects.models import Project

# Reading the whole of a test, its sample, borehole and project would take a tenth of a preview's time.
_PREVIEWED_WITH = (
    "method", "standard", "readings", "schema_version", "sources", "adjustments", "state", "superseded_by", "tested_on",
    "balance", "oven", "errors", "reported_in", "sample__borehole__project__units",
)  # fmt: skip


class Cells(BaseModel):
    """A page's cells, the `units` that they are in, and the paths of those that are `certain` since Soillab wrote them.

    A page of 0.1.0 says neither.
    """

    cells: dict[str, str]
    units: Project.Units | None = None
    certain: set[str] | None = None

    def units_on(self, sheet: Sheet) -> str:
        return self.units.value if self.units else units_of_unmarked(sheet, self.cells)

    def readings(self, sheet: Sheet, units: str, stored: Any) -> dict[str, Any]:
        return from_typed(sheet.declaration.reading_fields, self.cells, units, stored, self.certain)


class Save(Cells):
    """What the page sends: the whole sheet every time, so that sending it again does no harm."""

    details: dict[str, str] = {}
    version: int | None = None
    edited_in: str = Field("", pattern=r"^([a-z0-9]{1,40}:[0-9]{1,9})?$")
    row: str = ""


class Preview(Cells):
    """`charts` are the keys of those on the screen. The others wait for the save."""

    row: str = ""
    charts: set[str] = set()


def answers_in_json(view: Callable[..., dict[str, Any]]) -> Callable[..., JsonResponse]:
    @wraps(view)
    def answer(request: SignedInRequest, **arguments: Any) -> JsonResponse:
        try:
            return JsonResponse(view(request, **arguments))
        except Stale as error:
            return JsonResponse({"message": str(error)}, status=412)
        except WrongState as error:
            return JsonResponse({"message": str(error)}, status=409)
        except ValidationError as error:
            return JsonResponse({"message": " ".join(error.messages)}, status=400)
        except Invalid as error:
            return JsonResponse({"message": str(error)}, status=400)
        except MalformedError:
            return JsonResponse({"message": "The page sent something unexpected. Reload it."}, status=400)

    return never_cache(answer)


# The page fills in equipment itself, so a cell that it sends empty was emptied on purpose.
_save_test = partial(sheets.update_test, fill=False, just_read=True)


@answers_in_json
def test_live(request: SignedInRequest, pk: int) -> dict[str, Any]:
    """GET tells the page the test's state; POST saves the sheet first."""
    require(request.user, Role.TECHNICIAN if request.method == "POST" else Role.CLIENT)
    test, state = _live(request, visible_test(request, pk), TestDetailsForm, _save_test)
    state["html"]["state"] = render_to_string("labtests/parts/state.html", {"test": test})
    return state


@staff_only
@answers_in_json
def calculation_live(request: SignedInRequest, pk: int) -> dict[str, Any]:
    return _live(request, get_object_or_404(Calculation, pk=pk), CalculationDetailsForm, sheets.update_calculation)[1]


def _live(
    request: SignedInRequest, sheet: LabTest | Calculation, form_class: type[DetailsForm], update: Callable[..., Any]
) -> tuple[Sheet, dict[str, Any]]:
    row, detail_errors = request.GET.get("row", ""), []
    save = Save.model_validate_json(request.body) if request.method == "POST" else None
    units = save.units_on(sheet) if save else request.GET.get("units")
    form = form_class(save.details if save else None, instance=sheet, project=sheet.project, units=units)
    if save:
        readings = save.readings(sheet, form.units, sheet.current_readings)
        changes = {"readings": readings, **(form.sound_changes if save.details else {})}
        sheet = update(sheet, by=request.user, version=save.version, edited_in=save.edited_in, **changes)
        row = save.row
        for name, messages in form.errors.items() if save.details else ():
            detail_errors.append({"field": form.add_prefix(name), "message": f"{messages[0]} It was not saved."})
    state = show_in(sheet, units)
    state |= live_state(
        sheet, row=row, editable=sheet.is_editable and request.user.is_staff, for_staff=request.user.is_staff
    )
    state["details"] = form.texts_of(sheet)
    state["errors"] = state["errors"] + detail_errors
    return sheet, state


@require_POST
@answers_in_json
def scratch_live(request: SignedInRequest, key: str) -> dict[str, Any]:
    sheet, save = scratch_sheet(request, key), Save.model_validate_json(request.body)
    sheets.preview(sheet, save.readings(sheet, sheet.units, {}), by=request.user)
    return live_state(sheet, row=save.row)


@require_POST
@staff_only
@answers_in_json
def test_preview(request: SignedInRequest, pk: int) -> dict[str, Any]:
    tests = LabTest.objects.select_related("sample__borehole__project").only(*_PREVIEWED_WITH)
    return _preview(request, get_object_or_404(tests, pk=pk))


@require_POST
@staff_only
@answers_in_json
def calculation_preview(request: SignedInRequest, pk: int) -> dict[str, Any]:
    return _preview(request, get_object_or_404(Calculation, pk=pk))


def _preview(request: SignedInRequest, sheet: Sheet) -> dict[str, Any]:
    asked = Preview.model_validate_json(request.body)
    units = show_in(sheet, asked.units_on(sheet))
    # In SI a cell shows fifteen figures of its value, so what is stored matters only if it holds an open question.
    is_plain = sheet.units == SI and not sheet.errors and asked.certain is not None
    readings = asked.readings(sheet, sheet.units, {} if is_plain else sheet.current_readings)
    screened = sheets.preview(sheet, readings, by=request.user).screened
    charts = charts_of(sheet.declaration, sheet.standard, screened, sheet.results, asked.charts)
    return preview_state(sheet, charts, row=asked.row) | units
