"""Bringing what a sheet stores by the paths of its readings to its method's present schema."""

from typing import Any

from labtests.declaration.method import AnyMethod
from labtests.declaration.paths import look_up
from labtests.declaration.upgrading import moved_to
from labtests.declaration.walking import with_value
from labtests.models.series import fold, with_rows


def upgraded_fields(method: AnyMethod, sheet: Any) -> dict[str, Any]:
    """The sheet's fields that differ in that schema. Nothing is written."""
    version = sheet.schema_version
    upgraded = method.upgrade(with_rows(sheet.readings), version) if sheet.readings else {}
    readings, series = fold(method.reading_fields, upgraded)
    outline = with_rows(sheet.readings, most=1)

    def moved(path: str, if_blank: float | None = None) -> str | None:
        filled = with_value(outline, path, if_blank) if if_blank and look_up(outline, path) is None else outline
        return moved_to(method, version, filled, path)

    def moved_notes(notes: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [note | {"field": moved(note["field"]) or note["field"]} for note in notes]

    return {
        "schema_version": method.schema_version,
        "readings": readings,
        "unsaved_series": series,
        # A link may still be waiting for its value, and an upgrade may have changed the unit of one that is not.
        "sources": {
            new: link | {"value": look_up(readings, new)}
            for path, link in sheet.sources.items()
            if (new := moved(path, if_blank=1.0))
        },
        "adjustments": {moved(path) or path: adjustment for path, adjustment in sheet.adjustments.items()},
        "warnings": moved_notes(sheet.warnings),
        "errors": moved_notes(sheet.errors),
    }
