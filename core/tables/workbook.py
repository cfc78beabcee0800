"""XLSX workbooks, as rows of text."""

import io
import re
import warnings
import zipfile
from datetime import datetime, time, timedelta
from typing import Any

import openpyxl

from core.tables.cells import MAX_CELLS, MAX_UNPACKED_BYTES, Collector, Exact, Row, tidied, visible
from core.tables.questions import Unreadable

_LAST_EXCEL_ROW = 1_048_576
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


def read_workbook(data: bytes) -> dict[str, list[Row]]:
    """Hidden sheets are left out."""
    try:
        _inspect(data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions that are not read anyway
            return _sheets(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False))
    except Unreadable:
        raise
    except Exception as error:  # a damaged archive or XML raises nearly anything, from deep within the libraries
        raise Unreadable("This is not an XLSX workbook, or it is damaged. Save it again as XLSX or CSV.") from error


def _inspect(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # Unpacking never gives more than a member's stated size.
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise Unreadable(
                f"The workbook unpacks to more than {MAX_UNPACKED_BYTES // 2**20} MB. Save the sheet as CSV."
            )
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and (found := _UNCALCULATED.search(archive.read(name))):
                raise Unreadable(
                    f"Cell {found[1].decode()} has a formula that was never calculated. Open the workbook in a "
                    "spreadsheet program and save it again."
                )


def _sheets(book: Any) -> dict[str, list[Row]]:
    sheets: dict[str, list[Row]] = {}
    collector, visited = Collector(), 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # some programs state them wrongly
        rows = sheets[visible(sheet.title)] = []
        for line, cells in enumerate(sheet.iter_rows(), 1):
            visited += len(cells) or 1
            if line > _LAST_EXCEL_ROW or visited > 3 * MAX_CELLS:
                raise Unreadable("The workbook has too many cells, counting empty ones. Save the sheet as CSV.")
            collector.add(rows, line, ["" if cell.value is None else _text(cell) for cell in cells])
    return sheets


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        shown = re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
        if "%" in shown:
            return Exact(f"{value * 100:.15g}%")
        if re.fullmatch("0{2,30}", shown) and value == int(value):
            return Exact(f"{int(value):0{len(shown)}d}")
        return Exact(f"{value:.15g}")
    if isinstance(value, datetime):
        has_clock = value.time() != time() or "h" in cell.number_format.lower()
        return value.isoformat(" ") if has_clock else value.date().isoformat()
    if isinstance(value, time) and not value.second and "s" not in cell.number_format.lower():
        return value.isoformat("minutes")  # whoever typed 1:30 may have meant minutes and seconds
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return tidied(str(value)).strip()
