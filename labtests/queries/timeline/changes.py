"""What differs between two rows of a record's history, in the words and units of its pages."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.utils import formats, timezone
from django.utils.text import capfirst

from labtests import symbols
from labtests.declaration.paths import join, leaves
from labtests.declaration.readings import Reading, describe, lower_first, reading_at
from labtests.models import Calculation, LabTest, Sheet
from labtests.queries import display, provenance
from labtests.queries.cells import to_cells
from labtests.units import stem_of, unit_of
from projects.lengths import FeetField, length_unit
from projects.models import Borehole, Project, Sample

_BOOKKEEPING = {"id", "version", "created_at", "updated_at", "password_changed_at", "last_disabled_at"}
# The entry's heading, its reason, or the sheet's readings and results tell of these.
_TOLD_OTHERWISE = {
    "method", "designation", "readings", "schema_version", "results", "reported", "warnings", "adjustments", "state",
    "revision", "submitted_by", "submitted_at", "approved_by", "approved_at", "approval_comment", "self_approved",
    "return_reason", "reopen_reason", "cancel_reason", "superseded_by", "sample", "project",
    "sources", "source_changes", "equipment", "approval_notes", "earlier_changes", "reported_in",
}  # fmt: skip


@dataclass(frozen=True)
class Change:
    """`field` is its dotted path in the API. The rest are for reading; a blank value is empty text."""

    field: str
    label: str
    old: str
    new: str


def as_record(row: Any) -> Any:
    """The record as it then was. Unlike `row.instance`, this asks nothing of the database."""
    return row.instance_type(**{field.attname: getattr(row, field.attname) for field in row.tracked_fields})


class Comparer:
    """Compares any two of these rows, having fetched at once the names of all that they refer to."""

    def __init__(self, model: Any, rows: Sequence[Any], project: Project | None) -> None:
        self._project = project or Project()
        hidden = _BOOKKEEPING | (_TOLD_OTHERWISE if issubclass(model, Sheet) else set())
        self._fields = [field for field in model.history.model.tracked_fields if field.name not in hidden]
        self._names = {field.name: _names(field, rows) for field in self._fields if field.is_relation}
        self._members = {field: _members(model, field, rows) for field in model.history.model._history_m2m_fields}

    def record(self, row: Any) -> Any:
        record = as_record(row)
        if isinstance(record, LabTest):
            record.sample = Sample(borehole=Borehole(project=self._project))
        elif isinstance(record, Calculation):
            record.project = self._project
        return record

    def changes(self, old_row: Any, new_row: Any) -> list[Change]:
        old, new = (dict(self._values(row)) if row else {} for row in (old_row, new_row))
        fields = sorted({**new, **old}, key=lambda field: field[0].startswith("reported."))
        return [
            Change(*field, old.get(field, ""), new.get(field, ""))
            for field in fields
            if old.get(field, "") != new.get(field, "")
        ]

    def _values(self, row: Any) -> Iterator[tuple[tuple[str, str], str]]:
        """Everything in the row that is worth showing, by its path and label."""
        for field in self._fields:
            for path, value in sorted(leaves(getattr(row, field.attname))):  # one, unless the field holds JSON
                label = _label_from_name(path) if path else capfirst(field.verbose_name)
                yield (join(field.name, path), label), self._write(field, value)
        for field, members in self._members.items():
            yield (field.name, capfirst(field.verbose_name)), ", ".join(sorted(members[row.history_id]))
        if issubclass(row.instance_type, Sheet):
            yield from _sheet_values(self.record(row).current)

    def _write(self, field: Any, value: Any) -> str:
        if value in (None, ""):
            return ""
        if field.is_relation:
            return self._names[field.name].get(value, f"{field.related_model._meta.verbose_name} {value}")
        if field.choices:
            return str(dict(field.flatchoices).get(value, value))
        if isinstance(value, bool):
            return "Yes" if value else "No"
        if isinstance(value, float) and field.name.endswith("_m"):
            units = self._project.units
            return f"{FeetField().prepare_value(value) if units == 'us' else f'{value:.15g}'} {length_unit(units)}"
        if isinstance(value, datetime):
            return formats.date_format(timezone.localtime(value), "DATETIME_FORMAT")
        if isinstance(value, date):
            return formats.date_format(value)
        return f"{value:.15g}" if isinstance(value, float) else str(value)


def _label_from_name(name: str) -> str:
    """From `mass_g`, "Mass (g)"."""
    words, unit = capfirst(stem_of(name).replace("_", " ")), unit_of(name).symbol
    return f"{words} ({unit})" if unit else str(words)


def _names(field: Any, rows: Sequence[Any]) -> dict[int, str]:
    if field.related_model is LabTest:
        return {}  # known by its number
    ids = {getattr(row, field.attname) for row in rows}
    records = field.related_model._default_manager.filter(pk__in=ids - {None}).select_related()
    return {record.pk: str(record) for record in records}


def _members(model: Any, field: Any, rows: Sequence[Any]) -> dict[int, list[str]]:
    """For a many-to-many field, the names that it held in each row."""
    member, found = field.m2m_reverse_field_name(), defaultdict(list)
    for link in getattr(model.history.model, field.name).filter(history__in=rows).select_related(member):
        found[link.history_id].append(str(getattr(link, member)))
    return found


def _sheet_values(sheet: Sheet) -> Iterator[tuple[tuple[str, str], str]]:
    fields = sheet.declaration.reading_fields
    for path, text in to_cells(fields, sheet.current_readings, sheet.units).items():
        reading = reading_at(fields, path)
        assert reading
        yield (f"readings.{path}", describe(fields, path)), _write_reading(reading, text, sheet.units)
    for path, link in sorted(sheet.sources.items()):
        yield (f"sources.{path}", f"{describe(fields, path)}, taken from"), f"Test {link['test']}"
    for item in provenance.equipment_lines(sheet):
        yield (f"equipment.{item.id}", item.name), f"Calibrated {formats.date_format(item.calibrated_on)}"
    for line in display.result_lines(sheet, headlines_only=True):
        value = f"{symbols.plain(line.value)} {line.unit}".strip() if line.value else ""
        yield (f"reported.{line.name}", f"Result: {lower_first(symbols.plain(line.label))}"), value


def _write_reading(reading: Reading, text: str, units: str) -> str:
    if reading.kind == "grid":
        digest, _, rows = text.partition(":")
        return f"{int(rows):,} rows from a logger (series {digest[:8]})"
    if reading.kind == "flag":
        return "Ticked"
    return f"{symbols.plain(reading.options[text]) if text in reading.options else text} {reading.unit(units).symbol}".strip()
