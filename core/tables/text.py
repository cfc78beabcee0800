"""Text files: their encoding, and what separates their cells."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from core.tables.cells import MAX_CELL_LENGTH, MAX_ROWS, Collector, Row, is_value, tidied, visible
from core.tables.questions import Questions, Unreadable

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1256": "Arabic",
    "cp850": "DOS",
    "mac_roman": "Macintosh",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
}
# The signs of units, where they stand in a unit, and a space among digits. No other code page would put letters there.
_WESTERN_SIGNS = re.compile(rb"\xb0(?=[CF)\]])|(?<=m)[\xb2\xb3](?![a-z])|(?<![a-z])\xb5(?=m\b)|(?<=\d)[\xa0\xb0]")
_SEPARATORS = "\t;|,"
_SPACES = " "
_SPACED_NUMBERS = re.compile(r"(?:[\d:/.-]+ +)*[+-]?\d+,\d+(?:[eE][+-]?\d+)?(?: +[+-]?\d+(?:,\d+)?(?:[eE][+-]?\d+)?)*")
_SAMPLE_LINES = 300


def decode(data: bytes, questions: Questions) -> str:
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None) or _unmarked(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise Unreadable(f"The file starts as {encoding.upper()} text, but is damaged or cut short.") from None
        _require_text(data.decode("latin-1"))
        text = data.decode(_code_page(data, questions), "replace")
    text = text.rstrip("\0\x1a")  # a logger's padding, and the end-of-file mark of DOS
    _require_text(text)
    return tidied(re.sub("\r+\n|[\r\x85\u2028]", "\n", text))


def _unmarked(data: bytes) -> str | None:
    """UTF-16 without its mark shows as a zero in every other byte."""
    start = data[:400].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > min(even, odd) * 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _require_text(text: str) -> None:
    if len(re.findall("[\x00-\x08\x0e-\x19]", text[:4000].rstrip("\0"))) > len(text[:4000]) // 100:
        raise Unreadable("This is not a table. Load a CSV, text or XLSX file.")


def _code_page(data: bytes, questions: Questions) -> str:
    doubtful = re.search(rb"[\x80-\xff]", _WESTERN_SIGNS.sub(b"?", data))
    if not doubtful:
        return "cp1252"
    line = len(data[: doubtful.start() + 1].splitlines())
    readings: dict[str, str] = {}
    for name in _CODE_PAGES:
        with suppress(UnicodeDecodeError):
            text = data.decode(name)
            first = re.search(r"[^\x00-\x7f]", text)
            around = text[max(0, first.start() - 15) : first.start() + 20] if first else ""
            readings[name] = f"{' '.join(visible(around).split())} ({_CODE_PAGES[name]})"
    if not data.decode("utf-8", "ignore").isascii():
        readings["utf-8"] = "None: it is UTF-8, with a damaged letter"
    question = f"The file does not say how its letters are stored (see line {line}). Which of these reads correctly?"
    return questions.ask("encoding", question, readings)


def split(text: str, questions: Questions) -> list[Row]:
    if text.count("\n") > 4 * MAX_ROWS:
        raise Unreadable(f"The file has more than {MAX_ROWS:,} rows. Split it, or thin it.")
    if declared := re.match(r'"?sep=([^"\n])"?[,;\t]*(?=\n)', text, re.IGNORECASE):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _separator(text, questions)
    questions.separator = separator
    rows: list[Row] = []
    collector = Collector()
    for line, cells in _spaced(text) if separator == _SPACES else _separated(text, separator):
        collector.add(rows, line, cells)
    return rows


def _separator(text: str, questions: Questions) -> str:
    """The one that most evenly cuts the lines into values. Spaces count only where nothing else does."""
    lines = [line[:MAX_CELL_LENGTH] for line in islice(filter(str.strip, io.StringIO(text)), _SAMPLE_LINES)]
    scores = {}
    for separator in _SEPARATORS:
        with suppress(csv.Error):
            scores[separator] = _score(list(csv.reader(lines, delimiter=separator, skipinitialspace=True)))
    best = max(scores, key=lambda one: sum(scores[one]), default="\t")
    paired = [line.strip() for line in lines if "," in line]
    spaced = [line for line in paired if " " in line and _SPACED_NUMBERS.fullmatch(line)]
    only_decimals = best == "," and 2 * len(spaced) > len(paired)
    if only_decimals or not any(scores.get(best, ())):
        return _SPACES if all(_score([_WORD.findall(line) for line in lines])) else "\t"
    if best == "," and all(re.fullmatch(r"[+-]?\d+,\d+", line) for line in paired):
        options = {"comma": "Two columns", "none": "One column, with a decimal comma"}
        return "," if questions.ask("separator", f"What is “{paired[-1][:30]}”?", options) == "comma" else "\t"
    return best


def _score(rows: list[list[str]]) -> tuple[float, float]:
    """The share of rows that are cut to the usual width, and the share of the pieces that are values."""
    cut = [row for row in rows if len(row) > 1]
    if len(cut) < 2 <= len(rows) or len(cut) * 5 < len(rows) or not cut:
        return 0, 0
    cells = [cell.strip() for row in cut for cell in row if cell.strip()]
    values = sum(is_value(cell) for cell in cells)
    return Counter(map(len, cut)).most_common(1)[0][1] / len(rows), values / max(len(cells), 1)


def _separated(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line, last = 1, text.count("\n")
    try:
        for cells in reader:
            if reader.line_num > line and _swallows_rows(cells, separator, reader.line_num >= last):
                raise csv.Error
            yield line, [_plain(cell.strip()) for cell in cells]
            line = reader.line_num + 1
    except csv.Error:
        raise Unreadable(f"Line {line} opens a quotation mark that is not closed, or is far too long.") from None


def _swallows_rows(cells: list[str], separator: str, is_last: bool) -> bool:
    """A quoted cell may hold line breaks, but one that holds whole rows comes from a stray quotation mark."""
    inner = [line for cell in cells for line in cell.split("\n")[1:]]
    rows = [line for line in inner if separator in line and any(map(is_value, line.split(separator)))]
    return len(rows) > 0 or (is_last and cells[-1].endswith("\n"))


def _plain(cell: str) -> str:
    """Without the marks that keep a spreadsheet from taking text for a number or a formula."""
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if cell.startswith(("'=", "'+", "'-", "'@")) else cell


_WORD = re.compile(
    r'"[^"]*"|\d{1,4}[-/.]\d\d?[-/.]\d{1,4} \d\d?:[\d:.,]+(?: [AP]M)?|\S+(?: [AP]M\b| [(\[][^)\]]{1,20}[)\]])?'
)


def _spaced(text: str) -> Iterator[tuple[int, list[str]]]:
    """Spaces cannot show an empty cell, so a short line is read only if the columns are lined up."""
    lines = [(number, line.expandtabs().rstrip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if max((len(line) for _, line in lines), default=0) > MAX_CELL_LENGTH:
        raise Unreadable(f"The file has a line of more than {MAX_CELL_LENGTH:,} characters, and is not a table.")
    sample = [words for _, line in lines[:_SAMPLE_LINES] if _has_values(words := _WORD.findall(line))]
    width = Counter(map(len, sample)).most_common(1)[0][0] if sample else 0
    spans: list[tuple[int, int]] = []
    for number, line in lines:
        words = _WORD.findall(line)
        if len(words) == width and _has_values(words):
            spans = [word.span() for word in _WORD.finditer(line)] if len(words) > 1 else spans
        elif not _has_values(words):
            bare = line.lstrip("#% ")
            ways = (words, _WORD.findall(bare), re.split(r" {2,}", bare), bare.split())
            words = next((way for way in ways if len(way) == width), [line.strip()])
        elif spans:
            words = _lined_up(number, line, spans)
        else:
            words = (
                [line.strip()] if not all(map(is_value, words)) else _lined_up(number, line, _first_spans(lines, width))
            )
        yield number, [word.strip('"') for word in words]


def _has_values(words: list[str]) -> bool:
    return not words[0].startswith("#") and 3 * sum(map(is_value, words)) > len(words)


def _first_spans(lines: list[tuple[int, str]], width: int) -> list[tuple[int, int]]:
    found = (list(_WORD.finditer(line)) for _, line in lines[:_SAMPLE_LINES])
    return next([word.span() for word in words] for words in found if len(words) == width)


def _lined_up(number: int, line: str, spans: list[tuple[int, int]]) -> list[str]:
    cells = [""] * len(spans)
    for word in _WORD.finditer(line):
        under = [i for i, (start, end) in enumerate(spans) if start == word.start() or end == word.end()]
        if len(under) != 1 or cells[under[0]] or "  " not in line:
            raise Unreadable(
                f"Line {number} does not have the {len(spans)} values of the other lines, and spaces do not show which "
                "is which. Correct that line, or save the file as CSV."
            )
        cells[under[0]] = word[0]
    return cells
