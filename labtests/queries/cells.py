"""Between stored readings and the text in a worksheet's cells, each cell named by its dotted path."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from analysis.standards import STANDARDS
from core.errors import Invalid
from core.numbers import two_meanings
from labtests.declaration.paths import join
from labtests.declaration.precision import ByStandard
from labtests.declaration.readings import Reading, reading_at
from labtests.declaration.walking import column_of
from labtests.models import Sheet
from labtests.models.series import is_reference
from labtests.queries.doubts import doubted, meanings
from labtests.units import with_unit

TICKED = "on"


def write_cell(reading: Reading, value: Any, units: str) -> str:
    if value is None or value is False:
        return ""
    if value is True:
        return TICKED
    return reading.unit(units).write(value) if isinstance(value, int | float) and abs(value) < 1e300 else str(value)


def to_cells(fields: Mapping[str, Reading], readings: Any, units: str) -> dict[str, str]:
    """The text of each cell that holds something. A series is one cell, under its grid's path."""
    return {path: text for path, _, text in _walk(fields, readings, units, "") if text}


def _walk(fields: Mapping[str, Reading], part: Any, units: str, at: str) -> Iterator[tuple[str, Any, str]]:
    # In the declared order, since PostgreSQL does not keep the order in which they were stored.
    for name in [name for name in fields if name in part] if part else ():
        reading, path, value = fields[name], f"{at}.{name}" if at else name, part[name]
        if reading.kind == "group":
            yield from _walk(reading.children, value, units, path)
        elif is_reference(value):
            yield path, value, f"{value['series']}:{value['rows']}"
        elif reading.kind == "grid":
            for index, row in enumerate(value or []):
                yield from _walk(reading.children, row, units, f"{path}.{index}")
        elif reading.kind == "pair":
            yield from ((join(path, i), end, write_cell(reading, end, units)) for i, end in enumerate(value or []))
        else:
            yield path, value, write_cell(reading, value, units)


def from_typed(
    fields: Mapping[str, Reading], cells: Mapping[str, str], units: str, stored: Any, certain: Collection[str] | None
) -> dict[str, Any]:
    """As `from_cells`, but a number that may mean two things stays text until a person says which.

    `certain` are the paths of the cells that Soillab wrote. If the page does not say, they are those that are stored.
    """
    unclear = {path: (column_of(path), text.strip()) for path, text in cells.items() if two_meanings(text)}
    if certain is None:
        shown = {(column_of(path), text) for path, text in to_cells(fields, stored, units).items()} if unclear else ()
        certain = {path for path, cell in unclear.items() if cell in shown}
    return from_cells(fields, cells, units, stored, doubted(fields, cells, units, certain))


def questions(fields: Mapping[str, Reading], readings: Any, units: str) -> dict[str, list[dict[str, str]]]:
    """The meanings of each cell that waits for someone to choose one, by its path."""
    texts = {path: value for path, value, _ in _walk(fields, readings, units, "") if isinstance(value, str)}
    return {
        path: offered
        for path, text in texts.items()
        if (reading := reading_at(fields, path)) and (offered := meanings(reading, text, units))
    }


def from_cells(
    fields: Mapping[str, Reading], cells: Mapping[str, str], units: str, stored: Any, as_text: Collection[str] = ()
) -> dict[str, Any]:
    """Readings from what was typed. Text that is no number is kept as it is, for the draft to show with its error.

    A cell that still shows a `stored` value keeps that value, so converting for display never changes one.
    """
    untouched = {(column_of(path), text): value for path, value, text in _walk(fields, stored, units, "")}
    readings: dict[str, Any] = {}
    last_row, row = "", readings
    for path, typed in cells.items():
        reading, text = reading_at(fields, path), typed.strip()
        if reading is None or reading.kind == "group":
            raise Invalid([{"field": path, "message": "This sheet has no such cell. Reload the page."}])
        if not text:
            continue
        value = untouched.get((column_of(path), text))
        # A question once asked stays open: a change of units or of neighbours is no answer to it.
        if path in as_text or (isinstance(value, str) and meanings(reading, text, units)):
            value = text
        elif value is None or isinstance(value, str):
            value = _read(reading, text, units)
        this_row, _, name = path.rpartition(".")
        if this_row == last_row and name == reading.name and reading.kind == "number":
            row[name] = value  # a row's cells come together, so it need not be looked for again
        else:
            last_row, row = this_row, _place(fields, readings, path, value)
    return readings


def _read(reading: Reading, text: str, units: str) -> Any:
    if reading.kind == "flag":
        return True
    if reading.kind == "grid":
        digest, _, rows = text.partition(":")
        return {"series": digest, "rows": int(rows) if rows.isdecimal() and len(rows) < 10 else 0}
    number = reading.unit(units).read(text) if reading.kind in ("number", "pair") else None
    return text if number is None else number


def _place(fields: Mapping[str, Reading], part: dict[str, Any], path: str, value: Any) -> dict[str, Any]:
    """Put the value at its path, and return the row or part that it went into."""
    name, _, rest = path.partition(".")
    index, _, beyond = rest.partition(".")
    reading = fields.get(name)
    count = int(index) + 1 if index.isdecimal() and len(index) < 8 else 0
    if reading and not rest and reading.kind != "pair":
        part[name] = value
    elif reading and reading.kind == "group":
        return _place(reading.children, part.setdefault(name, {}), rest, value)
    elif reading and reading.kind == "pair" and rest in ("0", "1"):
        part.setdefault(name, [None, None])[count - 1] = value
    elif reading and 0 < count <= reading.max_rows and isinstance(rows := part.setdefault(name, []), list):
        while len(rows) < count:
            rows.append({})
        return _place(reading.children, rows[count - 1], beyond, value)
    else:
        limit = f" {reading.label} takes at most {reading.max_rows:,} rows." if reading and reading.max_rows else ""
        raise Invalid([{"field": path, "message": f"This sheet has no such cell.{limit}"}])
    return part


def first_preset(reading: Reading, standard: str, units: str) -> str:
    """The name of the rows, or the choice, with which a reading starts. Empty if it starts blank."""
    usual = reading.prefill[STANDARDS[standard]] if isinstance(reading.prefill, ByStandard) else reading.prefill
    return reading.prefill_in.get(units, usual)


def prefilled(fields: Mapping[str, Reading], standard: str, units: str) -> dict[str, Any]:
    """The rows and choices that a new sheet starts with."""
    start: dict[str, Any] = {}
    for name, reading in fields.items():
        if reading.prefill and not reading.extra and not reading.when:
            preset = first_preset(reading, standard, units)
            start[name] = preset if reading.kind == "choice" else [dict(row) for row in reading.presets[preset]]
    return start


def value_in_words(sheet: Sheet, path: str, value: Any) -> str:
    """A value for the cell at `path`, in the sheet's units."""
    reading = reading_at(sheet.declaration.reading_fields, path)
    if value is None or reading is None:
        return "nothing"
    if isinstance(value, list):
        return f"{len(value)} points"
    if isinstance(value, bool | str):
        return "yes" if value is True else str(value)
    return with_unit(reading.unit(sheet.units).write(value), reading.unit(sheet.units))
