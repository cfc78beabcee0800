"""The grid in which a delivery of samples is typed or pasted."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from pydantic import TypeAdapter
from pydantic import ValidationError as MalformedError

from accounts.access import SignedInRequest, staff_only
from core.errors import Invalid
from core.forms import DateInput, NumberField
from projects.lengths import length_field, length_unit
from projects.models import Project, Sample
from projects.receiving import MOST_SAMPLES_AT_ONCE, register_samples
from projects.views import visible_project

_FIRST_ROWS = 8
_CELL = re.compile(r"samples\.([0-9]{1,4})\.(\w+)")


class TypedDateField(forms.DateField):
    """A date as a spreadsheet gives it, unless its day and month could be read either way round."""

    input_formats = ("%Y-%m-%d", "%Y/%m/%d", "%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%d-%b-%y", "%d.%m.%Y", "%b %d, %Y")
    default_error_messages = {"invalid": "This is not a date. Write it as 2026-03-04 or 4 Mar 2026."}

    def to_python(self, value: Any) -> date | None:
        numbers = re.fullmatch(r"(\d\d?)[/-](\d\d?)[/-](\d{4})", value or "")
        if not numbers:
            return super().to_python(value)
        first, second, year = map(int, numbers.groups())
        readings = set()
        for month, day in ((first, second), (second, first)):
            with suppress(ValueError):
                readings.add(date(year, month, day))
        if len(readings) == 2:
            raise ValidationError("This could be {} or {}. Write it one of those ways.".format(*sorted(readings)))
        return readings.pop() if readings else super().to_python(value)


class RowForm(forms.Form):
    borehole_name = forms.CharField(label="Borehole", error_messages={"required": "Name the borehole."})
    top_m = NumberField(label="Top", required=False)
    base_m = NumberField(label="Base", required=False)
    type = forms.CharField(required=False)
    reference = forms.CharField(required=False)
    identifier = forms.CharField(label="Sample ID", required=False)
    description = forms.CharField(required=False)
    sampled_on = TypedDateField(label="Sampled", required=False)
    condition = forms.CharField(label="Condition on receipt", required=False)

    def __init__(self, *args: Any, units: str) -> None:
        super().__init__(*args)
        for name in ("top_m", "base_m"):
            self.fields[name] = length_field(self.fields[name].label, units, required=False)


class DeliveryForm(forms.Form):
    received_on = forms.DateField(required=False, widget=DateInput(format="%Y-%m-%d"), initial=timezone.localdate)
    add_boreholes = forms.BooleanField(required=False, label="Add boreholes that the project does not have yet")
    # Those of the grid's headings. The project's may have changed since the page was opened.
    units = forms.ChoiceField(choices=Project.Units.choices, required=False, widget=forms.HiddenInput)
    # As JSON, since a long grid has more cells than a form may have fields.
    cells = forms.CharField(widget=forms.HiddenInput, required=False)

    def clean_cells(self) -> dict[int, dict[str, str]]:
        """The text of each row that holds any."""
        try:
            cells = TypeAdapter(dict[str, str]).validate_json(self.cleaned_data["cells"] or "{}")
        except MalformedError:
            raise ValidationError("The page sent something unexpected. Reload it.") from None
        rows: dict[int, dict[str, str]] = {}
        for path, text in cells.items():
            place = _CELL.fullmatch(path)
            if not place or int(place[1]) >= MOST_SAMPLES_AT_ONCE:
                raise ValidationError(f"The grid has no such cell. It takes at most {MOST_SAMPLES_AT_ONCE} samples.")
            rows.setdefault(int(place[1]), {})[place[2]] = text
        return dict(sorted(rows.items()))


@dataclass(frozen=True)
class GridRow:
    path: str
    number: str
    # Each cell's column, text and error.
    cells: list[tuple[forms.BoundField, str, str]]


@staff_only
def receive_samples(request: SignedInRequest, pk: int) -> HttpResponse:
    project = visible_project(request, pk)
    form = DeliveryForm(request.POST or None, initial={"add_boreholes": not project.boreholes.exists()})
    units = project.units_of_page(request.POST.get("units") or request.GET.get("units"))
    errors: dict[str, str] = {}
    if form.is_valid():
        form.cleaned_data["units"] = units
        try:
            samples = _register(request, project, **form.cleaned_data)
        except Invalid as refusal:
            errors = {_cell_of(str(error["field"])): str(error["message"]) for error in refusal.errors}
        else:
            messages.success(
                request, f"Registered {len(samples)} sample{'s' * (len(samples) > 1)}. Now choose the tests."
            )
            return redirect(f"{reverse('schedule', args=[pk])}?since={samples[0].pk}")
    typed = getattr(form, "cleaned_data", {}).get("cells", {})
    columns = list(RowForm(units=units))

    def row(index: int | str, number: int | str) -> GridRow:
        path, texts = f"samples.{index}", typed.get(index, {})
        cells = [(column, texts.get(column.name, ""), errors.get(f"{path}.{column.name}", "")) for column in columns]
        return GridRow(path, str(number), cells)

    count = min(max(_FIRST_ROWS, max(typed, default=0) + 2), MOST_SAMPLES_AT_ONCE)
    context = {
        "project": project,
        "form": form,
        "units": units,
        "length_unit": length_unit(units),
        "errors": errors,
        "columns": columns,
        "rows": [row(index, index + 1) for index in range(count)],
        "blank_row": row("[0]", "[0+1]"),
        "max_rows": MOST_SAMPLES_AT_ONCE,
    }
    return render(request, "labtests/work/receive.html", context)


def _cell_of(path: str) -> str:
    """A fault of a whole row is a repeated sample or a base above its top, so it shows at the top."""
    return f"{path}.top_m" if path.count(".") == 1 else path


@transaction.atomic
def _register(
    request: SignedInRequest,
    project: Project,
    cells: dict[int, dict[str, str]],
    received_on: date | None,
    add_boreholes: bool,
    units: str,
) -> list[Sample]:
    """Rows that can be read are tried even when others cannot, so that every fault shows at once."""
    rows, samples = {}, []
    errors: list[Any] = []
    for index, texts in cells.items():
        form = RowForm(texts, units=units)
        errors += [{"field": f"samples.{index}.{name}", "message": faults[0]} for name, faults in form.errors.items()]
        if form.is_valid():
            rows[index] = {**form.cleaned_data, "received_on": received_on}
    if rows or not errors:
        try:
            samples = register_samples(
                by=request.user, project=project, rows=rows, add_boreholes=add_boreholes, refuse_alike=True
            )
        except Invalid as refusal:
            errors += refusal.errors
    if errors:
        raise Invalid(errors)
    return samples
