from typing import Any

from django import forms
from django.http import QueryDict

from core.errors import Invalid
from core.forms import NumberField, RecordForm
from core.numbers import parse_number, stands_out
from labtests.declaration.readings import Reading
from labtests.models import Calibration, Equipment
from labtests.models.equipment import Kind
from labtests.models.equipment_properties import PROPERTIES

_BLANK_ROWS: dict[str, int] = {Kind.TIN: 12, Kind.BOTTLE: 6}


def _heading(declared: Reading) -> str:
    unit = declared.unit().symbol
    return f"{declared.label} ({unit})" if unit else declared.label


class ItemForm(RecordForm):
    class Meta:
        model = Equipment
        fields = ["number", "description", "retired_on"]


class DatesForm(RecordForm):
    class Meta:
        model = Calibration
        fields = ["calibrated_on", "due_on", "certificate"]


class TrayForm(DatesForm):
    recalibrate = forms.BooleanField(
        required=False, label="Some of these are registered already: record this as their new calibration"
    )


class CalibrationForm(DatesForm):
    """With a field for each property of its kind of equipment."""

    def __init__(self, *args: Any, kind: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._properties = PROPERTIES[kind]
        for name, declared in self._properties.items():
            initial = self.instance.values.get(name)
            self.fields[name] = NumberField(label=_heading(declared), required=False, initial=initial)

    @property
    def calibration(self) -> dict[str, Any]:
        details = {name: self.cleaned_data[name] for name in DatesForm.Meta.fields}
        return {**details, "values": {name: self.cleaned_data[name] for name in self._properties}}


class Tray:
    """The grid in which several items are entered. Each column is one name, repeated, in the form's data."""

    def __init__(self, kind: str, data: QueryDict) -> None:
        self._properties = PROPERTIES[kind]
        self.columns = {"number": "Number"} | {name: _heading(one) for name, one in self._properties.items()}
        if kind != Kind.TIN:
            self.columns["description"] = "Description"
        lines = zip(*(data.getlist(name) for name in self.columns), strict=False)
        typed = [dict(zip(self.columns, line, strict=True)) for line in lines]
        self._typed = [row for row in typed if any(text.strip() for text in row.values())]
        self._blank_rows = max(1, _BLANK_ROWS.get(kind, 3) - len(self._typed))
        self._errors: dict[str, str] = {}

    @property
    def items(self) -> list[dict[str, Any]]:
        columns = {name: [row[name] for row in self._typed] for name in self._properties}
        return [
            {
                "number": row["number"],
                "description": row.get("description", "").strip(),
                "values": {name: _number(row[name].strip(), columns[name]) for name in self._properties},
            }
            for row in self._typed
        ]

    def add_errors(self, refusal: Invalid) -> None:
        self._errors = {str(one["field"]).replace(".values", ""): str(one["message"]) for one in refusal.errors}

    @property
    def rows(self) -> list[list[dict[str, Any]]]:
        return [
            [
                {
                    "name": name,
                    "label": label,
                    "text": row.get(name, ""),
                    "is_number": name in self._properties,
                    "error": self._errors.get(f"items.{index}.{name}", ""),
                }
                for name, label in self.columns.items()
            ]
            for index, row in enumerate([*self._typed, *[{}] * self._blank_rows])
        ]


def _number(text: str, column: list[str]) -> float | str:
    """What is no number, or could be two, stays text, for the service to refuse in its place."""
    number = parse_number(text)
    return text if number is None or stands_out(text, column) else number
