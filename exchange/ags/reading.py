"""From the bytes of an AGS 3 or AGS 4 file to tables, whatever has happened to the file on its way."""

import codecs
import csv
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field

from core import room
from core.errors import Invalid
from exchange.ags import dictionary, edition3
from exchange.ags.definitions import apply_definitions, group_name, heading_names
from exchange.ags.dictionary import Column
from exchange.ags.log import Log
from exchange.ags.tables import Row, Table, Tables

MOST_BYTES = 50 * 2**20

_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufeff]")
_GROUP_4 = re.compile(r"""^[ \t]*"?GROUP"? *([,;\t]) *"?\w""", re.MULTILINE | re.IGNORECASE)
_GROUP_3 = re.compile(r"""^[ \t]*"?\*\*\??[A-Z]\w{2,7}"?[,; \t"]*$""", re.MULTILINE)
_DESCRIPTOR = re.compile(r"""\s*"?(GROUP|HEADING|UNIT|TYPE|DATA)"? *[,;\t]""", re.IGNORECASE)
# A separator that has lost one of its quotes, or whose comma was typed as a point.
_DAMAGED_SEPARATOR = re.compile(r'"\s*[,.]\s*"|",|,"')
_CHARACTER_NUMBER = re.compile(r"&#(\d{3,6});")
_IDENTIFIERS = {"HOLE_ID", *dictionary.IDENTIFIERS}


class NotAgs(Invalid):
    """Says in one sentence why a file cannot be read at all."""

    def __init__(self, reason: str) -> None:
        super().__init__([{"field": "file", "message": reason}])


@dataclass
class Document:
    edition: str
    tables: Tables


@dataclass
class _Block:
    """One appearance of a group, as fields that have not been given their headings yet."""

    name: str
    line: int
    headings: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    types: list[str] = field(default_factory=list)
    rows: list[tuple[int, list[str]]] = field(default_factory=list)


def recognise(content: bytes) -> tuple[str, str]:
    """The file's text, and what stands between its values if it is AGS 4."""
    text = _decode(content)
    found = _GROUP_4.search(text)
    # The rows of an AGS 3 dictionary also start with GROUP, so it is the first group of either kind that counts.
    if _GROUP_3.search(text, 0, found.start() if found else len(text)):
        return text, ""
    if not found:
        raise NotAgs("This is not an AGS file: no line starts a group with “GROUP” (AGS 4) or “**” (AGS 3).")
    return text, found[1]


def read(content: bytes, log: Log) -> Document:
    room.reserve(len(content) / 1000 * 40)
    text, delimiter = recognise(content)
    lines = text.split("\n")
    blocks = list(_blocks_4(lines, delimiter, log) if delimiter else _blocks_3(lines, log))
    tables = Tables()
    for block in blocks:
        _add(block, tables, log, is_edition_3=not delimiter)
    if not any(table.rows for table in tables.values()):
        raise NotAgs("This file names an AGS group, but holds no row of data that can be read.")
    if delimiter:
        edition = tables.last("TRAN").get("TRAN_AGS", "4")
    else:
        edition = tables.last("PROJ").get("PROJ_AGS", "3")
        edition3.convert(tables)
    apply_definitions(tables)
    return Document(edition[:20], tables)


def _decode(content: bytes) -> str:
    if len(content) > MOST_BYTES:
        raise NotAgs(f"This file is larger than {MOST_BYTES >> 20} MB, so import it in parts.")
    if not content.strip():
        raise NotAgs("This file is empty.")
    if content.startswith((b"PK\x03\x04", b"\x1f\x8b")):
        raise NotAgs("This is a compressed archive or a workbook, not an AGS file.")
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "")
    if not encoding and content[:400].count(0) > len(content[:400]) / 3:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    try:
        text = content.decode(encoding or "utf-8", "replace" if encoding else "strict")
    except UnicodeDecodeError:
        text = content.replace(codecs.BOM_UTF8, b"").decode("cp1252", "replace")
    text = _CONTROLS.sub(lambda found: " " * found[0].isspace(), text.removeprefix("ï»¿"))
    return re.sub(r"\r+\n|\r", "\n", text)


def _split(text: str, delimiter: str = ",") -> list[str] | None:
    """The fields of a line whose quotes are in order."""
    if text.startswith('"') and text.endswith('"'):
        fields = text[1:-1].split(f'"{delimiter}"')
        if text.count('"') == 2 * len(fields):
            return fields
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True, strict=True), [])
    except csv.Error:
        return None


def _split_anyhow(text: str, delimiter: str = ",") -> list[str]:
    return _split(text, delimiter) or [part.strip('" \t') for part in text.split(delimiter)]


def _fields(text: str, count: int, delimiter: str) -> tuple[list[str] | None, str]:
    """A row's `count` fields, with a remark if they had to be mended; or None, with the reason."""
    fields = _split(text, delimiter)
    if fields is not None and len(fields) >= count and not "".join(fields[count:]).strip():
        return fields[:count], ""
    closed = text.rstrip(f"{delimiter} \t")
    if closed.startswith('"') and closed.endswith('"'):
        parts = re.split(f'" *{delimiter} *"', closed[1:-1])
        if len(parts) == count:
            return [part.replace('""', '"') for part in parts], "A quotation mark inside a value was not doubled."
        parts = _DAMAGED_SEPARATOR.split(closed[1:-1])
        if len(parts) == count and not any('"' in part for part in parts):
            return parts, "Quotation marks or commas between the values were missing, and have been put back."
    if fields is None:
        return None, "Its quotation marks do not pair up, so its values cannot be told apart."
    if len(fields) > count:
        return None, "It has more values than the group has headings."
    return fields + [""] * (count - len(fields)), "It has too few values. The last ones are taken to be blank."


def _take_row(block: _Block | None, line: int, text: str, log: Log, delimiter: str = ",", skip: int = 0) -> None:
    if block is None or not block.headings:
        log.outcome(block.name if block else "", line, "set-aside", "It stands under no group's headings.")
        return
    fields, remark = _fields(text, len(block.headings) + skip, delimiter)
    if fields is None:
        log.outcome(block.name, line, "set-aside", remark)
        return
    if remark:
        log.remark(block.name, line, remark)
    if "\n" in text:
        log.remark(block.name, line, "A value runs over several lines. It goes out again on one.")
    block.rows.append((line, list(map(sys.intern, fields[skip:]))))  # most values come many times


def _is_open(text: str, delimiter: str) -> bool:
    """True if the line ends in the middle of a quoted value."""
    if text.endswith(f'"{delimiter}"'):
        return text.count('"') % 2 == 1
    return not text.rstrip(f"{delimiter} \t").endswith('"') and _split(text, delimiter) is None


def _lines_4(lines: list[str], delimiter: str) -> Iterator[tuple[int, str]]:
    """Each line with its number, and with the lines that a broken value carries it on to."""
    start, parts = 0, [""]
    for number, line in enumerate(lines, 1):
        if not _DESCRIPTOR.match(line) and len(parts) < 1000 and _is_open("\n".join(parts).strip(), delimiter):
            parts.append(line)
            continue
        yield start, "\n".join(parts).strip()
        start, parts = number, [line]
    yield start, "\n".join(parts).strip()


def _blocks_4(lines: list[str], delimiter: str, log: Log) -> Iterator[_Block]:
    block = None
    for number, text in _lines_4(lines, delimiter):
        found = _DESCRIPTOR.match(text)
        descriptor = found[1].upper() if found else ""
        if descriptor == "DATA":
            _take_row(block, number, text, log, delimiter, skip=1)
        elif descriptor == "GROUP":
            block = _Block(group_name([*_split_anyhow(text, delimiter), ""][1]), number)
            yield block
        elif descriptor and block:
            if descriptor == "HEADING" and block.headings:
                block = _Block(block.name, number)
                yield block
            fields = [part.strip() for part in _split_anyhow(text, delimiter)[1:]]
            while descriptor == "HEADING" and fields and not fields[-1]:
                fields.pop()
            setattr(block, {"HEADING": "headings", "UNIT": "units", "TYPE": "types"}[descriptor], fields)
        elif text.strip(f'"{delimiter} \t'):
            reason = "It does not start with GROUP, HEADING, UNIT, TYPE or DATA."
            log.outcome(block.name if block else "", number, "set-aside", reason)


def _lines_3(lines: list[str]) -> Iterator[tuple[int, str]]:
    """The same for AGS 3, in which a line of units also wraps, after a comma."""
    start, text = 0, ""
    for number, line in enumerate(lines, 1):
        line = line.strip()
        starts_row = line.startswith('"') and not line.startswith('","')
        if text.startswith('"<UNITS>') and text.endswith(",") and re.match(r'"[^"*]{0,12}"', line):
            text += line
        elif not starts_row and len(text) < 100_000 and _is_open(text, ","):
            text += f"\n{line}"
        else:
            yield start, text.strip()
            start, text = number, line
    yield start, text.strip()


def _blocks_3(lines: list[str], log: Log) -> Iterator[_Block]:
    block = None
    for number, text in _lines_3(lines):
        start = text.lstrip('"')
        if start.startswith("**") and _GROUP_3.match(text):
            block = _Block(group_name(start.strip('*",; \t')), number)
            yield block
        elif block and start.startswith("*") and not block.rows:
            block.headings += [part.strip("*? ") for part in _split_anyhow(text) if part.strip()]
        elif block and start.upper().startswith("<UNITS>"):
            block.units = ["", *(part.strip() for part in _split_anyhow(text)[1:])]
        elif text.strip('", '):
            _take_row(block, number, text, log)
            if block and block.rows and block.rows[-1][1][0].strip().upper() == "<CONT>":
                _continue_row(block, log)


def _continue_row(block: _Block, log: Log) -> None:
    line, more = block.rows.pop()
    if not block.rows or log.is_set_aside(block.name, line - 1):
        log.outcome(block.name, line, "set-aside", "It continues a row that could not be read.")
        return
    fields = block.rows[-1][1]
    fields[1:] = [start + end for start, end in zip(fields[1:], more[1:], strict=True)]


def _add(block: _Block, tables: Tables, log: Log, *, is_edition_3: bool) -> None:
    if not block.rows:
        return
    headings = heading_names(block.name, block.headings)
    for given, heading in zip(block.headings, headings, strict=True):
        if given.upper() != heading:
            log.remark(
                block.name, block.line, f"The heading “{given}” is repeated or not allowed. It is kept as {heading}."
            )
    table = Table.named(block.name)
    blank = [""] * len(headings)
    for heading, unit, data_type in zip(headings, block.units + blank, block.types + blank, strict=False):
        table.columns[heading] = Column(unit, data_type.upper())
    # A client's identifiers keep even their spaces.
    exact = [(index, name) for index, name in enumerate(headings) if name in _IDENTIFIERS]
    for line, fields in block.rows:
        row = Row([pair for pair in zip(headings, map(str.strip, fields), strict=True) if pair[1]], line)
        for index, heading in exact:
            if heading in row:
                row[heading] = fields[index] if is_edition_3 or "&#" not in fields[index] else _unescape(fields[index])
        if row:
            table.rows.append(row)
        else:
            log.outcome(block.name, line, "set-aside", "It is empty.")
    if earlier := tables.get(block.name):
        log.remark(block.name, block.line, "The group appears more than once. Its parts have been joined.")
        earlier.take_columns(table)
        earlier.rows += table.rows
    else:
        tables[block.name] = table


def _unescape(text: str) -> str:
    """Undo the numbering by which an export carries an identifier's letters that AGS does not allow."""

    def letter(found: re.Match[str]) -> str:
        return chr(int(found[1])) if int(found[1]) > 255 and chr(int(found[1])).isprintable() else found[0]

    return _CHARACTER_NUMBER.sub(letter, text)
