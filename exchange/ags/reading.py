"""From the bytes of an AGS 3 or AGS 4 file to its groups and rows, whatever has happened to the file on its way."""

import codecs
import csv
import io
import re
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from core.errors import Invalid
from exchange.ags.definitions import group_name
from exchange.ags.log import Log

MOST_BYTES = 50 * 2**20
MOST_LINES = 2_000_000

_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_ODD_SPACES = b"\x0b\x0c\x1c\x1d\x1e\x1f"
_CONTROLS = bytes([*range(0x09), *range(0x0E, 0x1C), 0x7F])
# No control character is left in the text, so one can stand between a row's values.
_BETWEEN = "\x1f"
_GROUP_4 = re.compile(rb"""^[ \t]*"?GROUP"? *([,;\t]) *"?\w""", re.MULTILINE | re.IGNORECASE)
_GROUP_3 = re.compile(rb"""^[ \t]*"?\*\*\??[A-Z]\w{2,7}"?[,; \t"]*$""", re.MULTILINE)
_DESCRIPTOR = re.compile(r"""\s*"?(GROUP|HEADING|UNIT|TYPE|DATA)"? *[,;\t]""", re.IGNORECASE)
# A separator that has lost one of its quotes, or whose comma was typed as a point.
_DAMAGED_SEPARATOR = re.compile(r'"\s*[,.]\s*"|",|,"')


class NotAgs(Invalid):
    """Says in one sentence why a file cannot be read at all."""

    def __init__(self, reason: str) -> None:
        super().__init__([{"field": "file", "message": reason}])


@dataclass(eq=False)
class Block:
    """One appearance of a group. Each row is packed into one text, which takes a fraction of a `Row`'s memory."""

    name: str
    line: int
    headings: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)
    types: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    lines: "array[int]" = field(default_factory=lambda: array("L"))

    def fields(self, index: int) -> list[str]:
        return self.rows[index].split(_BETWEEN)


def recognise(content: bytes) -> tuple[bytes, str]:
    """The file's text in UTF-8, and what stands between its values if it is AGS 4."""
    text = _cleaned(_as_utf8(content))
    found = _GROUP_4.search(text)
    # The rows of an AGS 3 dictionary also start with GROUP, so it is the first group of either kind that counts.
    if _GROUP_3.search(text, 0, found.start() if found else len(text)):
        return text, ""
    if not found:
        raise NotAgs("This is not an AGS file: no line starts a group with “GROUP” (AGS 4) or “**” (AGS 3).")
    return text, found[1].decode()


def blocks_of(content: bytes, log: Log) -> tuple[list[Block], bool]:
    """The blocks that have rows, and whether they are of AGS 3."""
    text, delimiter = recognise(content)
    lines = (line.decode().removesuffix("\n") for line in io.BytesIO(text))
    blocks = []
    for block in _blocks_4(lines, delimiter, log) if delimiter else _blocks_3(lines, log):
        _set_aside_empty_rows(block, log)
        if block.rows:
            blocks.append(block)
    return blocks, not delimiter


def _as_utf8(content: bytes) -> bytes:
    """Not as a `str`, which a single rare letter can make four times the size."""
    if len(content) > MOST_BYTES:
        raise NotAgs(f"This file is larger than {MOST_BYTES >> 20} MB, so import it in parts.")
    if not content.strip():
        raise NotAgs("This file is empty.")
    if content.startswith((b"PK\x03\x04", b"\x1f\x8b")):
        raise NotAgs("This is a compressed archive or a workbook, not an AGS file.")
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "")
    if not encoding and content[:400].count(0) > len(content[:400]) / 3:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    if encoding:
        return content.decode(encoding, "replace").encode()
    try:
        content.decode()
    except UnicodeDecodeError:
        return content.replace(codecs.BOM_UTF8, b"").decode("cp1252", "replace").encode()
    return content


def _cleaned(text: bytes) -> bytes:
    text = text.removeprefix("ï»¿".encode()).replace(codecs.BOM_UTF8, b"")
    text = text.translate(bytes.maketrans(_ODD_SPACES, b" " * len(_ODD_SPACES)), _CONTROLS)
    if max(text.count(b"\n"), text.count(b"\r") - text.count(b"\r\r\n")) > MOST_LINES:
        raise NotAgs(f"This file has more than {MOST_LINES:,} lines, so import it in parts.")
    if b"\r\r" in text:
        text = re.sub(rb"(?<!\r)\r+\n", b"\n", text)
    return text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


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


def _take_row(block: Block | None, line: int, text: str, log: Log, delimiter: str = ",", skip: int = 0) -> None:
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
    block.rows.append(_BETWEEN.join(fields[skip:]))
    block.lines.append(line)


def _is_open(text: str, delimiter: str) -> bool:
    """True if the line ends in the middle of a quoted value."""
    if text.endswith(f'"{delimiter}"'):
        return text.count('"') % 2 == 1
    return not text.rstrip(f"{delimiter} \t").endswith('"') and _split(text, delimiter) is None


def _lines_4(lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, str]]:
    """Each line with its number, and with the lines that a broken value carries it on to."""
    start, parts = 0, [""]
    for number, line in enumerate(lines, 1):
        if not _DESCRIPTOR.match(line) and len(parts) < 1000 and _is_open("\n".join(parts).strip(), delimiter):
            parts.append(line)
            continue
        yield start, "\n".join(parts).strip()
        start, parts = number, [line]
    yield start, "\n".join(parts).strip()


def _blocks_4(lines: Iterable[str], delimiter: str, log: Log) -> Iterator[Block]:
    block = None
    for number, text in _lines_4(lines, delimiter):
        found = _DESCRIPTOR.match(text)
        descriptor = found[1].upper() if found else ""
        if descriptor == "DATA":
            _take_row(block, number, text, log, delimiter, skip=1)
        elif descriptor == "GROUP":
            if block:
                yield block
            block = Block(group_name([*_split_anyhow(text, delimiter), ""][1]), number)
        elif descriptor and block:
            if descriptor == "HEADING" and block.headings:
                yield block
                block = Block(block.name, number)
            fields = [part.strip() for part in _split_anyhow(text, delimiter)[1:]]
            while descriptor == "HEADING" and fields and not fields[-1]:
                fields.pop()
            setattr(block, {"HEADING": "headings", "UNIT": "units", "TYPE": "types"}[descriptor], fields)
        elif text.strip(f'"{delimiter} \t'):
            reason = "It does not start with GROUP, HEADING, UNIT, TYPE or DATA."
            log.outcome(block.name if block else "", number, "set-aside", reason)
    if block:
        yield block


def _lines_3(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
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


def _blocks_3(lines: Iterable[str], log: Log) -> Iterator[Block]:
    block = None
    for number, text in _lines_3(lines):
        start = text.lstrip('"')
        if start.startswith("**") and _GROUP_3.match(text.encode()):
            if block:
                yield block
            block = Block(group_name(start.strip('*",; \t')), number)
        elif block and start.startswith("*") and not block.rows:
            block.headings += [part.strip("*? ") for part in _split_anyhow(text) if part.strip()]
        elif block and start.upper().startswith("<UNITS>"):
            block.units = ["", *(part.strip() for part in _split_anyhow(text)[1:])]
        elif text.strip('", '):
            _take_row(block, number, text, log)
            if block and block.rows and block.fields(-1)[0].strip().upper() == "<CONT>":
                _continue_row(block, log)
    if block:
        yield block


def _continue_row(block: Block, log: Log) -> None:
    line, more = block.lines.pop(), block.rows.pop().split(_BETWEEN)
    if not block.rows or log.is_set_aside(block.name, line - 1):
        log.outcome(block.name, line, "set-aside", "It continues a row that could not be read.")
        return
    fields = block.fields(-1)
    fields[1:] = [start + end for start, end in zip(fields[1:], more[1:], strict=True)]
    block.rows[-1] = _BETWEEN.join(fields)


def _set_aside_empty_rows(block: Block, log: Log) -> None:
    rows, lines = block.rows, block.lines
    block.rows, block.lines = [], array("L")
    for row, line in zip(rows, lines, strict=True):
        if row.replace(_BETWEEN, "").strip():
            block.rows.append(row)
            block.lines.append(line)
        else:
            log.outcome(block.name, line, "set-aside", "It is empty.")
