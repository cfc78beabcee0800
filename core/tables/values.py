"""Numbers and dates, read in the way that the rest of their file shows to be meant."""

import re
from collections.abc import Iterable
from datetime import date
from functools import cached_property

from core.numbers import parse_number
from core.tables import units
from core.tables.cells import Exact, is_missing
from core.tables.questions import Questions
from core.tables.table import Column, Table

_PLAIN = re.compile(r"-?(?:0|[1-9]\d{0,14})(?:\.(?:\d{1,2}|\d{4,20}))?|-?0\.\d{3}", re.ASCII)
_EITHER_WAY = re.compile(r"[+−-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_THOUSANDS = re.compile(r"[+−-]?[1-9]\d{0,2}(?:([.,])\d{3})(?:\1\d{3})+", re.ASCII)
_DECIMALS = re.compile(r"[+−-]?(?:\d*|\d{1,3}(?:[ \xa0\u202f'’.,]\d{3})+)([.,])\d+(?:[eE][+-]?\d+)?", re.ASCII)
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\d\s.,:][^\s]{0,10})")
_MARK_NAMES = {".": "point", ",": "comma"}
_SAMPLE_ROWS = 2000

_MONTHS = "january february march april may june july august september october november december"
_YEAR_FIRST = re.compile(r"(\d{4})([-/.]?)(\d\d?)\2(\d\d?)", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)", re.ASCII)
_NAMED_MONTH = re.compile(
    r"(?:(\d\d?)(?:st|nd|rd|th)?[-/. ]+([a-z]{3,9})|([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?)[-/., ]+(\d{4}|\d\d)",
    re.ASCII | re.IGNORECASE,
)
CLOCK = re.compile(
    r"(?:(?P<date>.{6,30}?),?[ T_]+)??(?P<first>\d{1,5}):(?P<second>[0-5]\d)(?::(?P<third>[0-5]\d))?(?P<part>[.,]\d{1,9})?"
    r" ?(?P<half>[ap]\.?m\.?)? ?(?P<zone>Z|UTC|[+-]\d\d:?\d\d)?",
    re.ASCII | re.IGNORECASE,
)


def split_unit(cell: str) -> tuple[str, str]:
    """ "12.5 kPa" as its number and its unit."""
    if cell and not cell[-1].isdecimal() and (found := _WITH_UNIT.fullmatch(cell[:60])) and units.is_unit(found[2]):
        return type(cell)(found[1]), found[2]
    return cell, ""


def _parsed(cell: str) -> float | None:
    """Some loggers write exponents with three digits."""
    return parse_number(re.sub(r"(?<=[eE][+-])0(?=\d\d$)", "", cell))


def is_number(cell: str) -> bool:
    bare = split_unit(cell)[0]
    return len(bare) < 60 and (_parsed(bare) is not None or _THOUSANDS.fullmatch(bare) is not None)


def date_part(cell: str) -> str:
    found = CLOCK.fullmatch(cell[:80])
    return (found["date"] or "") if found else cell[:80]


def is_date(cell: str) -> bool:
    separated = (found := _YEAR_FIRST.fullmatch(cell)) and found[2]
    return bool(separated or _YEAR_LAST.fullmatch(cell) or _NAMED_MONTH.fullmatch(cell))


def _marks_in(cells: Iterable[str]) -> set[str]:
    """The decimal marks of the numbers that can be read only one way."""
    marks = set()
    for cell in cells:
        bare = split_unit(cell)[0]
        if isinstance(cell, Exact) or len(bare) > 60 or _EITHER_WAY.fullmatch(bare):
            continue
        if found := _THOUSANDS.fullmatch(bare):
            marks.add("." if found[1] == "," else ",")
        elif (found := _DECIMALS.fullmatch(bare)) and _parsed(bare) is not None:
            marks.add(found[1])
    return marks


class Values:
    """Reads the cells of one table. Each method gives None for a cell that it cannot read."""

    def __init__(self, table: Table, questions: Questions) -> None:
        self._table, self._questions = table, questions
        self._column_marks: dict[int, set[str]] = {}

    def number(self, cell: str, column: Column, line: int) -> float | None:
        if _PLAIN.fullmatch(cell):
            return float(cell)
        if len(cell) > 60:
            return None
        if not isinstance(cell, Exact):
            either = _EITHER_WAY.fullmatch(cell)
            found = either or _THOUSANDS.fullmatch(cell)
            if found and not (either and self._is_decimal(found[1], cell, column, line)):
                cell = cell.replace(found[1], "")
        return _parsed(cell)

    def _is_decimal(self, mark: str, cell: str, column: Column, line: int) -> bool:
        """Whether the mark of 1,234 or 1.234 is a decimal one. Only its own column can show that it is not."""
        if column.index not in self._column_marks:
            self._column_marks[column.index] = _marks_in({row.at(column.index) for row in self._table.all_rows})
        own = self._column_marks[column.index]
        if len(own) == 1:
            return mark in own
        usual = self._file_marks == {mark} or (mark == "." and self._points_only)
        if usual and not own and "decimal_mark" not in self._questions.answers:
            return True
        if "decimal_mark" not in self._questions.asked:
            other = "." if mark == "," else ","
            options = {
                _MARK_NAMES[mark]: f"About {round(parse_number(cell) or 0)}: the {_MARK_NAMES[mark]} is a decimal mark",
                _MARK_NAMES[other]: f"{cell.replace(mark, '')}: the {_MARK_NAMES[mark]} separates thousands",
            }
            self._questions.ask("decimal_mark", f"What is “{cell}” on line {line}?", options)
        return self._questions.ask("decimal_mark", "", {}) == _MARK_NAMES[mark]

    @property
    def _points_only(self) -> bool:
        """Those who write a decimal comma do not separate cells with one."""
        return self._questions.separator == "," and not self._file_marks

    @cached_property
    def _file_marks(self) -> set[str]:
        return _marks_in({cell for row in self._table.all_rows[:_SAMPLE_ROWS] for cell in row.cells})

    def date(self, cell: str, line: int) -> date | None:
        cell = date_part(cell)
        if found := _YEAR_FIRST.fullmatch(cell):
            if not found[2] and len(cell) != 8:
                return None
            year, month, day = found[1], int(found[3]), int(found[4])
        elif found := _YEAR_LAST.fullmatch(cell):
            year, month, day = found[4], int(found[3]), int(found[1])
            if day != month and (month > 12 or day <= 12) and self._is_month_first(cell, found[2], line):
                day, month = month, day
            elif day > 12 and len(self._date_orders) > 1:
                return None
        elif found := _NAMED_MONTH.fullmatch(cell):
            name = (found[2] or found[3]).lower()
            year, day = found[5], int(found[1] or found[4])
            month = next((number for number, one in enumerate(_MONTHS.split(), 1) if one.startswith(name)), 0)
        else:
            return None
        try:
            return date(int(year) + (0 if len(year) == 4 else 2000 if int(year) < 70 else 1900), month, day)
        except ValueError:
            return None

    def _is_month_first(self, cell: str, separator: str, line: int) -> bool:
        if len(self._date_orders) == 1:
            return self._date_orders == {"month-first"}
        if separator == "." and not self._date_orders:
            return False
        options = {"day-first": "The day comes first", "month-first": "The month comes first"}
        return (
            self._questions.ask("date_order", f"How is the date “{cell}” on line {line} written?", options)
            != "day-first"
        )

    @cached_property
    def _date_orders(self) -> set[str]:
        orders = set()
        for column in self._table.columns:
            first = [
                cell for row in self._table.all_rows[:_SAMPLE_ROWS] if not is_missing(cell := row.at(column.index))
            ]
            if any(_YEAR_LAST.match(cell) for cell in first):
                for start in {row.at(column.index)[:10] for row in self._table.all_rows}:
                    if (found := _YEAR_LAST.match(start)) and (int(found[1]) > 12) != (int(found[3]) > 12):
                        orders.add("day-first" if int(found[1]) > 12 else "month-first")
        return orders
