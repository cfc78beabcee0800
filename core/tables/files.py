"""From a file's bytes to its rows. What kind of file it is comes from its content, never from its name."""

from typing import IO

from core.tables.cells import MAX_FILE_BYTES, Row
from core.tables.questions import Questions, Unreadable
from core.tables.text import decode, split
from core.tables.workbook import read_workbook

_SAVE_AGAIN = "Save it as XLSX or CSV, and load that."
_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": f"This is an old Excel file (XLS), or one with a password. {_SAVE_AGAIN}",
    b"%PDF": "This is a PDF, not a table. Load a CSV, text or XLSX file.",
    b"\x1f\x8b": "This file is compressed. Unpack it first.",
}


def contents(file: IO[bytes]) -> bytes:
    """Enough of an upload to read it, or to know that it is too large."""
    return file.read(MAX_FILE_BYTES + 1)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def read_sheets(data: bytes, questions: Questions) -> dict[str, list[Row]]:
    """The rows of each sheet that has any. A text file is one sheet without a name."""
    if len(data) > MAX_FILE_BYTES:
        raise Unreadable(f"The file is larger than {MAX_FILE_BYTES // 2**20} MB. Split it, or thin it.")
    for start, complaint in _OTHER_KINDS.items():
        if data.startswith(start):
            raise Unreadable(complaint)
    if is_workbook(data):
        sheets = read_workbook(data)
    else:
        text = decode(data, questions)
        if text.lstrip()[:9].lower().startswith(("<?xml", "<html", "<!doctype", "<table", '{"', "[{", "{\n")):
            raise Unreadable(f"This is a web page, XML or JSON, not a table. {_SAVE_AGAIN}")
        sheets = {"": split(text, questions)}
    if not any(sheets.values()):
        raise Unreadable("The file is empty.")
    return {name: rows for name, rows in sheets.items() if rows}


def read_rows(data: bytes, questions: Questions) -> list[Row]:
    sheets = read_sheets(data, questions)
    if len(sheets) == 1 and ("" in sheets or "sheet" not in questions.answers):
        return next(iter(sheets.values()))
    options = {name: f"{name} ({len(rows):,} lines)" for name, rows in sheets.items()}
    return sheets[questions.ask("sheet", "Which sheet of the workbook?", options)]
