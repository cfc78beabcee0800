"""Finding the table among a file's rows: its header, its units, and what is only a title or a remark."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass, field, replace

from openpyxl.utils import get_column_letter

from core.tables import units
from core.tables.cells import MAX_COLUMNS, Collector, Row, is_missing, is_value
from core.tables.files import read_rows
from core.tables.questions import Questions, Unreadable, name_lines

_SAMPLE_ROWS = 500
_MOST_TABLES = 200
_SUMMARY = re.compile(r"((grand |sub)?totals?|sum|mean|average|avg|min(imum)?|max(imum)?|std\.? ?dev)\b:?", re.I)
_RULE = re.compile(r"[-=_*+:|` ]{3,}")


@dataclass(frozen=True)
class Column:
    """`heading` is as written, and `name` is what is left of it without its `unit`."""

    index: int
    heading: str = ""
    name: str = ""
    unit: str = ""

    @property
    def title(self) -> str:
        return self.heading or f"Column {get_column_letter(self.index + 1)}"


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: list[Row]
    # Before any were chosen. How a file writes its numbers and dates is judged from all of them.
    all_rows: list[Row]
    header_line: int | None

    def cells(self, column: Column) -> list[str]:
        return [row.at(column.index) for row in self.rows]

    def only(self, rows: list[Row]) -> "Table":
        return replace(self, rows=rows)

    @property
    def layout(self) -> str:
        """The same for every file with these columns."""
        return hashlib.sha256(repr([(one.index, one.heading, one.unit) for one in self.columns]).encode()).hexdigest()


@dataclass
class _Block:
    labels: list[Row] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)


def read_table(data: bytes, questions: Questions) -> Table:
    rows = [row for row in read_rows(data, questions) if not _is_rule(row)]
    if questions.answers.get("turned") == "yes":
        rows = _turned(rows, questions)
    stated = questions.line("header_line")
    numeric = _value_columns([row for row in rows if row.line > (stated or 0)])
    block = _find_block(rows, numeric, questions) if stated is None else _block_under(rows, stated)
    header, unit_row, body = _read_labels(block, numeric)
    body = _without_remarks(body, numeric)
    if not body:
        raise Unreadable("The file has no rows of values under its header.")
    if header and questions.separator:
        _require_no_overhang(header, body)
    elif questions.separator == ",":
        _doubt_commas(body, questions)
    used = {row.line for row in (header, unit_row, *body) if row}
    if unread := [row.line for row in rows if row.line not in used]:
        questions.note(f"{name_lines(unread)}: outside the table, so not read.")
    filled = {index for row in body for index, cell in enumerate(row.cells) if cell}
    named = {index for index, cell in enumerate(header.cells if header else ()) if cell}
    columns = [_column(index, header, unit_row) for index in sorted(filled | named)]
    table = Table(columns, body, body, header.line if header else None)
    first, last = questions.line("first_line") or 0, questions.line("last_line") or body[-1].line
    if not (chosen := [row for row in body if first <= row.line <= last]):
        raise Unreadable(f"The table runs from line {body[0].line} to line {body[-1].line}. Choose lines within it.")
    return table.only(chosen)


def _turned(rows: list[Row], questions: Questions) -> list[Row]:
    """A paper sheet has a line for each quantity, and a column for each trial."""
    if len(rows) > MAX_COLUMNS:
        raise Unreadable(f"A file that is read across can have at most {MAX_COLUMNS} lines.")
    questions.note("The file is read across, so line 1 below is its column A.")
    turned: list[Row] = []
    collector = Collector()
    for index in range(max((len(row.cells) for row in rows), default=0)):
        collector.add(turned, index + 1, [row.at(index) for row in rows])
    return turned


def _is_rule(row: Row) -> bool:
    return bool(_RULE.fullmatch(row.cells[-1])) and all(not cell or _RULE.fullmatch(cell) for cell in row.cells)


def _value_columns(rows: list[Row]) -> set[int]:
    """The columns that mostly hold numbers, dates or times. The end of a file has no title to mislead."""
    balance: Counter[int] = Counter()
    for row in rows[-_SAMPLE_ROWS:]:
        if any(map(is_value, row.cells)):
            for index, cell in enumerate(row.cells):
                balance[index] += 0 if is_missing(cell) else 1 if is_value(cell) else -1
    return {index for index, count in balance.items() if count > 0}


def _is_labels(row: Row, numeric: set[int]) -> bool:
    """Words stand where the values do."""
    words = 0
    for index in numeric:
        if is_value(cell := row.at(index)):
            return False
        words += cell == "-" or not (is_missing(cell) or cell.endswith("!"))  # as #DIV/0! does
    return words >= min(2, len(numeric)) and not all(map(is_missing, row.cells))


def _is_values(row: Row, numeric: set[int]) -> bool:
    return 2 * sum(is_value(row.at(index)) for index in numeric) > len(numeric)


def _width(row: Row) -> int:
    return sum(map(bool, row.cells))


def _block_under(rows: list[Row], line: int) -> _Block:
    header = [row for row in rows if row.line == line]
    if line and not header:
        raise Unreadable(f"Line {line} is empty, so it cannot be the header. Give 0 if there is none.")
    return _Block(header, [row for row in rows if row.line > line])


def _find_block(rows: list[Row], numeric: set[int], questions: Questions) -> _Block:
    if len(numeric) < 2:
        return _block_of_words(rows, numeric)
    blocks = [_Block()]
    for row in rows:
        if not _is_labels(row, numeric):
            blocks[-1].rows.append(row)
        elif blocks[-1].rows:
            blocks.append(_Block([row]))
        else:
            blocks[-1].labels.append(row)
    blocks = _tables_among(blocks, numeric)
    if not blocks[0].labels:
        blocks[0].rows = _without_title(blocks[0].rows, numeric)
    if len(blocks) == 1:
        return blocks[0]
    options = {
        str(i): f"Lines {one.rows[0].line}–{one.rows[-1].line}" for i, one in enumerate(blocks[:_MOST_TABLES], 1)
    }
    if all([row.cells for row in one.labels] == [row.cells for row in blocks[0].labels] for one in blocks):
        options["all"] = "All of them, one after another"
    chosen = questions.ask("table", f"The file holds {len(blocks)} tables, each under a header. Which one?", options)
    if chosen == "all":
        return _Block(blocks[0].labels, [row for block in blocks for row in block.rows])
    return blocks[int(chosen) - 1]


def _tables_among(blocks: list[_Block], numeric: set[int]) -> list[_Block]:
    """Ahead of the first table, a block without a full row of values is a title. After it, nothing is dropped."""
    blocks = [block for block in blocks if block.rows] or blocks
    full = (i for i, block in enumerate(blocks) if any(_is_values(row, numeric) for row in block.rows))
    tables = blocks[next(full, len(blocks) - 1) :]
    return tables[:1] + [block for block in tables[1:] if any(any(map(is_value, row.cells)) for row in block.rows)]


def _without_title(rows: list[Row], numeric: set[int]) -> list[Row]:
    def is_title(row: Row) -> bool:
        return not _is_values(row, numeric) and not all(is_value(cell) or is_missing(cell) for cell in row.cells)

    return rows[next((i for i, row in enumerate(rows) if not is_title(row)), 0) :]


def _block_of_words(rows: list[Row], numeric: set[int]) -> _Block:
    """Where values are few, the header is the first of the widest rows that has none."""
    wordy = [i for i, row in enumerate(rows[:_SAMPLE_ROWS]) if not any(map(is_value, row.cells))]
    widest = max(map(_width, rows[:_SAMPLE_ROWS]), default=0)
    start = max(wordy, key=lambda i: _width(rows[i]), default=None)
    if start is None or 2 * _width(rows[start]) <= widest:
        return _Block([], _without_title(rows, numeric))
    if numeric and sum(_is_values(row, numeric) and _width(row) >= _width(rows[start]) for row in rows[:start]):
        return _Block([], rows)
    if widest == 1 and numeric:  # a title is as wide as the header
        start = next(i for i, row in enumerate(rows) if _is_values(row, numeric)) - 1
        start -= start > 0 and _is_units(rows[start])
    return _Block([rows[start]], rows[start + 1 :])


def _is_units(row: Row) -> bool:
    filled = [cell for cell in row.cells if not is_missing(cell)]
    known = [cell for cell in filled if units.is_unit(cell) or (cell[0], cell[-1]) in (("(", ")"), ("[", "]"))]
    return bool(known) and 2 * len(known) >= len(filled) and not any(map(is_value, filled))


def _read_labels(block: _Block, numeric: set[int]) -> tuple[Row | None, Row | None, list[Row]]:
    """The header, the row of units, and the rest."""
    if not block.labels:
        return None, None, block.rows
    for above, row in zip(block.labels, block.labels[1:], strict=False):
        if _is_units(row) and _width(above) >= _width(row) - 1:
            return above, row, block.rows
    needed = max(map(_width, block.rows[:_SAMPLE_ROWS]), default=0)
    header = max(reversed(block.labels), key=lambda row: min(_width(row), needed))
    if (
        block.rows
        and _is_units(block.rows[0])
        and (numeric or all(map(units.is_unit, filter(None, block.rows[0].cells))))
    ):
        return header, block.rows[0], block.rows[1:]
    return header, None, block.rows


def _without_remarks(rows: list[Row], numeric: set[int]) -> list[Row]:
    wide = len(rows) > 1 and max(map(_width, rows[:_SAMPLE_ROWS])) > 1

    def is_remark(row: Row) -> bool:
        first = row.cells[0] or next(filter(None, row.cells))
        if first[0].isdigit():
            return False
        if _SUMMARY.fullmatch(first) or first.startswith(("# ", "//")):
            return not (first.startswith("# ") and is_value(first[2:]))
        alone = wide and _width(row) == 1 and not is_value(first)
        return alone and (
            first.startswith("#") or len(first.split()) > 2 or (len(row.cells) - 1 in numeric and " " in first)
        )

    return [row for row in rows if not is_remark(row)]


def _require_no_overhang(header: Row, rows: list[Row]) -> None:
    """An unquoted separator within a cell, such as a decimal comma, would push the rest into the wrong columns."""
    if long := next((row for row in rows if len(row.cells) > len(header.cells)), None):
        raise Unreadable(
            f"Line {long.line} has {len(long.cells)} cells, but the header on line {header.line} has {len(header.cells)}. "
            "Name every column, and put quotation marks round any cell that holds the separator."
        )


def _doubt_commas(rows: list[Row], questions: Questions) -> None:
    """Without a header to count by, uneven lines of whole numbers may be decimal commas."""
    odd = next((row for row in rows if len(row.cells) != len(rows[0].cells)), None)
    if odd and not any("." in cell or "," in cell for row in rows for cell in row.cells):
        question = (
            f"Lines {rows[0].line} and {odd.line} differ in length. If commas are also decimal marks here, save the file "
            "with semicolons instead."
        )
        questions.ask("separator", question, {"comma": "Commas only separate cells"})


def _column(index: int, header: Row | None, unit_row: Row | None) -> Column:
    heading = " ".join(header.at(index).lstrip("#").split())[:200] if header else ""
    name, unit = units.split_heading(heading)
    if unit_row and not is_missing(under := unit_row.at(index).strip("()[] ")):
        unit = under[:30]
    return Column(index, heading, name, unit)
