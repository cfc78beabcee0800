"""What a reader needs besides the numbers: remarks, warnings, constructions, equipment and working."""

from collections.abc import Iterator
from datetime import datetime
from itertools import groupby

from django.utils import timezone

from labtests.declaration.paths import look_up
from labtests.declaration.readings import reading_at
from labtests.declaration.results import result_at
from labtests.models import LabTest, Sheet, State
from labtests.queries.approvals import note_in_words
from labtests.queries.provenance import equipment_lines, source_lines
from labtests.units import SI, with_unit
from reports.documents import blocks
from reports.documents.blocks import Block, Text, paragraph, styled, typed
from reports.documents.letterhead import Letterhead
from reports.documents.readings import name_of, write_reading

_MOST_STEPS = 400


def notes(sheet: Sheet, paper: Letterhead) -> Iterator[Block]:
    if not sheet.has_method:
        stored = (
            "This shows the readings that were entered and the results that were stored, under their fields' names."
        )
        yield paragraph(stored, lead="The method is no longer installed.")
    if sheet.remarks.strip():
        yield paragraph(typed(sheet.remarks.strip()), lead="Remarks and deviations.")
    yield from _constructions(sheet, paper)
    for error in sheet.errors:
        yield paragraph(typed(error["message"]), lead="Error.")
    for warning in sheet.warnings:
        yield paragraph(
            typed(warning["message"]), lead="Incomplete." if warning["code"] == "incomplete" else "Warning."
        )
    if isinstance(sheet, LabTest) and sheet.approval_comment:
        yield paragraph(typed(sheet.approval_comment), lead="Checker's comment.")
    if isinstance(sheet, LabTest) and sheet.self_approved:
        yield paragraph(
            "The approver also entered or submitted this test, as the laboratory allows.", lead="Self-approved."
        )
    for note in getattr(sheet, "approval_notes", ()):
        yield paragraph(typed(note_in_words(note)), lead="Since approval.")
    yield from _provenance(sheet, paper)
    if isinstance(sheet, LabTest) and sheet.revision > 1:
        yield paragraph(
            f"It replaces revision {sheet.revision - 1}. {typed(sheet.reopen_reason)}", lead="Revised test."
        )


def _constructions(sheet: Sheet, paper: Letterhead) -> Iterator[Block]:
    """Each adjustment, and the constructions behind a grid's columns, which have no room to say "automatic"."""
    fields = sheet.declaration.result_fields
    in_grids = {
        construction: None
        for name, declared in fields.items()
        for column in declared.children.values()
        if column.constructions and any(row.get(column.name) is not None for row in sheet.results.get(name) or [])
        for construction in column.constructions
    }
    if in_grids and getattr(sheet, "state", "") != State.EXTERNAL:
        unless = (
            ", except where marked ^adj^"
            if any(a["construction"] in in_grids for a in sheet.adjustments.values())
            else ""
        )
        yield paragraph(f"{', '.join(in_grids)}: automatic{unless}.", lead="Constructions in the readings' table.")
    for path, adjustment in sheet.current.adjustments.items():
        reading = reading_at(sheet.declaration.reading_fields, path)
        value = write_reading(reading, [look_up(sheet.current_readings, path)], sheet.units)[0] if reading else ""
        set_to = f" set to {with_unit(value, reading.unit(sheet.units))}" if reading and value else " set"
        who = f" by {typed(adjustment['by'])}" if adjustment["by"] else ""
        when = paper.day(datetime.fromisoformat(adjustment["at"]))
        yield paragraph(
            f"{adjustment['place']}{set_to}{who} on {when}.", lead=f"{adjustment['construction']}: adjusted."
        )
    if sheet.adjustments:
        yield paragraph(typed(sheet.adjustment_reason) or "None given yet.", lead="Reason for adjusting.")


def _provenance(sheet: Sheet, paper: Letterhead) -> Iterator[Block]:
    # A value outside a grid carries its mark where it stands.
    in_grids = [line for line in source_lines(sheet) if _is_in_grid(sheet, line.path)]
    if in_grids:
        marks = "; ".join(f"{line.label}, {line.value} ({line.mark})" for line in in_grids)
        yield paragraph(f"{typed(marks)}.", lead="Measured and assumed values.")
    alike: dict[str, list[str]] = {}
    for line in equipment_lines(sheet):
        # An item may also be out of calibration because it was retired, or not yet calibrated. Its warning says so.
        day = getattr(sheet, "tested_on", None) or timezone.localdate()
        has_lapsed = not line.in_calibration and line.due_on is not None and line.due_on < day
        calibration = [
            line.certificate and f"certificate {line.certificate}",
            f"calibration {'lapsed' if has_lapsed else 'due'} {paper.day(line.due_on)}" if line.due_on else "",
        ]
        alike.setdefault(", ".join(filter(None, calibration)), []).append(line.name)
    items = [", ".join(names) + (f" ({details})" if details else "") for details, names in alike.items()]
    if items:
        yield paragraph(f"{typed('; '.join(items))}.", lead="Equipment.")


def _is_in_grid(sheet: Sheet, path: str) -> bool:
    reading = reading_at(sheet.declaration.reading_fields, path)
    return any(key.isdecimal() for key in path.split(".")) or bool(reading and reading.children)


def working(sheet: Sheet, width: float) -> list[Block]:
    rows: list[list[Text]] = []
    for path, steps in groupby(sheet.working[:_MOST_STEPS], lambda step: str(step["result"])):
        declared = result_at(sheet.declaration.result_fields, path)
        row = "".join(f" (row {int(key) + 1})" for key in path.split(".") if key.isdecimal())
        lines: list[tuple[Text, str]] = []
        for step in steps:
            if step["text"]:
                lines += [(styled(step["text"]), "quiet" if step["formula"] else ""), ("\n", "")]
            if step["formula"]:
                arithmetic = styled(f"{step['formula']} = {step['numbers']} = ")
                lines += [(arithmetic, ""), (styled(step["value"]), "bold"), ("\n", "")]
        rows.append([styled(name_of(declared) + row if declared else ""), lines[:-1]])
    content = [blocks.listing(rows, [150, width - 150])] if rows else []
    if len(sheet.working) > _MOST_STEPS:
        content.append(paragraph(f"The first {_MOST_STEPS} of {len(sheet.working)} steps are shown.", style="quiet"))
    if rows and sheet.units != SI:
        content.append(paragraph("The working is in SI units.", style="quiet"))
    return content
