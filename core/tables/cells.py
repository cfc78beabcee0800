"""Rows of text, which is what every kind of file comes down to, and the limits on them."""

import re
import unicodedata
from typing import NamedTuple

from core.tables.questions import Unreadable

MAX_FILE_BYTES = 25 * 2**20
MAX_UNPACKED_BYTES = 100 * 2**20
MAX_ROWS = 300_000
MAX_COLUMNS = 200
MAX_CELLS = 3_000_000
MAX_CELL_LENGTH = 10_000

_PLAINER = str.maketrans("\xa0\u202f\u2009\u3000０１２３４５６７８９．－", "    0123456789.-")
_NO_VALUE = {"", "-", "--", "---", "–", "—", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "\\n"}
_INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u200b\u200e\u200f\u2060\ufeff\ud800-\udfff]")
_VALUE = re.compile(
    r"[+−(-]?[.,]?\d[\d.,:/'’ \xa0\u202f-]*(?:e[+-]?\d+|t[\d:.+z-]+| ?%| ?[ap]m| [a-zµ°/²³]{1,6}|\))?", re.I
)


class Exact(str):
    """A number that a workbook held as a number, so that its point is certainly a decimal point."""


class Row(NamedTuple):
    """`line` counts from 1, as an editor or a spreadsheet shows it. `cells` stops at the last one that is filled."""

    line: int
    cells: list[str]

    def at(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


def is_missing(cell: str) -> bool:
    return len(cell) < 5 and cell.lower() in _NO_VALUE


def is_value(cell: str) -> bool:
    """True for what looks like a number, a date or a time, and so not like a heading."""
    return len(cell) < 50 and _VALUE.fullmatch(cell) is not None


def visible(text: str) -> str:
    return _INVISIBLE.sub("", text)


def tidied(text: str) -> str:
    """With one spelling of each space, digit and accented letter."""
    return (
        text
        if text.isascii() and text.isprintable()
        else unicodedata.normalize("NFC", visible(text)).translate(_PLAINER)
    )


class Collector:
    """Gathers the rows that hold anything, within the limits."""

    def __init__(self) -> None:
        self._rows = self._cells = 0

    def add(self, rows: list[Row], line: int, cells: list[str]) -> None:
        while cells and not cells[-1]:
            cells.pop()
        if not cells:
            return
        self._rows += 1
        self._cells += len(cells)
        if len(cells) > MAX_COLUMNS:
            raise Unreadable(f"Line {line} has {len(cells):,} columns. The limit is {MAX_COLUMNS}.")
        if max(map(len, cells)) > MAX_CELL_LENGTH:
            raise Unreadable(f"Line {line} has a cell of more than {MAX_CELL_LENGTH:,} characters.")
        if self._rows > MAX_ROWS or self._cells > MAX_CELLS:
            raise Unreadable(f"The file has more than {MAX_ROWS:,} rows or {MAX_CELLS:,} cells. Split it, or thin it.")
        rows.append(Row(line, cells))
