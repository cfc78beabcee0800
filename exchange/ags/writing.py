"""From tables to the text of a valid AGS 4.1.1 file, with the DICT, ABBR, UNIT and TYPE groups that they call for."""

import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain

from exchange.ags import dictionary, formats
from exchange.ags.definitions import parent_of
from exchange.ags.dictionary import DUPLICATE, FILE_GROUPS, IDENTIFIERS, Column
from exchange.ags.tables import Key, Row, Table, Tables

EDITION = "4.1.1"
CONCATENATOR = "+"

_LOOK_ALIKES = str.maketrans(
    dict.fromkeys("‘’‚′", "'")
    | dict.fromkeys("“”„″", '"')
    | dict.fromkeys("‐‑‒–—−•", "-")
    | {"Ł": "L", "ł": "l", "Đ": "D", "đ": "d", "ı": "i", "Œ": "OE", "œ": "oe", "€": "EUR", "≤": "<=", "≥": ">="}
    | {"μ": "µ", "φ": "phi", "σ": "sigma", "τ": "tau", "ρ": "rho", "ε": "epsilon", "⁄": "/", "\ufffd": "?"}
)
_BREAKS = re.compile(r"\s*[\x00-\x1f\x7f-\x9f\u2028\u2029]+\s*")
_UNITS = {
    "%": "per cent",
    "m": "metres",
    "mm": "millimetres",
    "kg": "kilograms",
    "kPa": "kilopascals",
    "MPa": "megapascals",
    "Mg/m3": "megagrams per cubic metre",
    "m2/MN": "square metres per meganewton",
    "m2/yr": "square metres per year",
    "m/s": "metres per second",
    "deg": "degrees of angle",
    "DegC": "degrees Celsius",
    "yyyy-mm-dd": "year, month and day",
}
_DICT_CODES = {
    ("DICT_TYPE", "GROUP"): "Defines a group",
    ("DICT_TYPE", "HEADING"): "Defines a heading",
    ("DICT_STAT", "KEY"): "Part of the key",
    ("DICT_STAT", "OTHER"): "Not part of the key",
}
_UNDESCRIBED = "Not described by its source"


@dataclass
class _Settled:
    """A group as it will stand in the file."""

    table: Table
    columns: dict[str, Column]
    # What each column of abbreviations, types or units holds.
    codes: dict[str, set[str]]


def write(tables: Tables, codes: Mapping[tuple[str, str], str]) -> bytes:
    """`tables` has PROJ and TRAN. `codes` explain abbreviations, by heading and code, that its ABBR does not."""
    data = [table for table in tables.parents_first() if table.rows and table.name not in ("PROJ", *FILE_GROUPS)]
    for table in (tables["PROJ"], tables["TRAN"], *data):
        _make_plain(table)
        if not _is_standard(table.name):
            _complete_keys(table, tables)
        _tell_duplicates_apart(table, tables)
    settled: dict[str, _Settled] = {}
    for table in (tables["PROJ"], tables["TRAN"], *data):
        settled[table.name] = _settle(table, settled.get(table.parent))
    front, body = [*settled.values()][:2], [*settled.values()][2:]
    front.append(_settle(_table("DICT", _definitions(front + body))))
    front.append(_settle(_table("ABBR", _abbreviations(front + body, tables, codes))))
    if not front[-1].table.rows:  # a column of codes calls for an ABBR group, which may not be empty
        for group in body:
            group.columns = {h: replace(c, type="X") if c.type == "PA" else c for h, c in group.columns.items()}
    front.append(_settle(_table("UNIT", _units(front + body, tables))))
    types = sorted({"X", *_in_use(front + body, "type", "PT")})
    front.append(_settle(_table("TYPE", [Row({"TYPE_TYPE": t, "TYPE_DESC": formats.describe(t)}) for t in types])))
    file = io.BytesIO()
    for group in front + body:
        if group.table.rows:
            file.write(b"\r\n" if file.tell() else b"")
            file.writelines(map(str.encode, _lines(group)))
    return file.getvalue()


def plain(text: str, *, is_identifier: bool = False) -> str:
    """Text on one line, in the letters that AGS allows. An identifier's other letters are numbered, so they come back."""
    if text.isascii() and text.isprintable():
        return text
    text = _BREAKS.sub(" ", text)
    if not is_identifier:
        text = "".join(
            letter
            if letter <= "ÿ"
            else "".join(p for p in unicodedata.normalize("NFKD", letter) if not unicodedata.combining(p))
            for letter in text
        ).translate(_LOOK_ALIKES)
    return text.encode("latin-1", "xmlcharrefreplace").decode("latin-1")


def _make_plain(table: Table) -> None:
    for row in table.rows:
        row.pop("FILE_FSET", None)
        joined = "".join(row.values())
        if not (joined.isascii() and joined.isprintable()):
            row.update({heading: plain(value, is_identifier=heading in IDENTIFIERS) for heading, value in row.items()})


def _is_standard(name: str) -> bool:
    return name in dictionary.groups() and dictionary.groups()[name].is_standard


def _complete_keys(table: Table, tables: Tables) -> None:
    """A group that the file defines needs a parent, and keys that tell its rows apart."""
    if not table.parent:
        table.parent = "PROJ"
        for row in table.rows:
            row["PROJ_ID"] = tables.last("PROJ")["PROJ_ID"]
    keys: Key = tuple(dict.fromkeys([*parent_of(table, tables).keys, *table.keys]))
    if not table.keys:
        for heading in table.columns:
            if len({row.key(keys) for row in table.rows}) == len(table.rows):
                break
            if heading not in keys and any(heading in row for row in table.rows):
                keys += (heading,)
    table.keys = keys


def _tell_duplicates_apart(table: Table, tables: Tables) -> None:
    """Rows that came with one key are numbered under a further key, since changing theirs would be inventing data."""
    table.keys += tuple(heading for heading in parent_of(table, tables).keys if heading not in table.keys)
    heading, turns = f"{table.name}{DUPLICATE}", Counter[Key]()
    for row in table.rows:
        key = row.key(table.keys)
        turns[key] += 1
        if turns[key] > 1:
            row[heading] = str(turns[key])
    if len(turns) < len(table.rows):
        table.keys += (heading,)
        table.columns[heading] = Column("", "X", "Numbers the further rows that came with the same keys")


def _table(name: str, rows: list[Row]) -> Table:
    table = replace(Table.named(name), rows=rows)
    _make_plain(table)
    return table


def _settle(table: Table, parent: _Settled | None = None) -> _Settled:
    used = dict.fromkeys(chain.from_iterable(table.rows))
    known = dictionary.groups()[table.name].columns if table.name in dictionary.groups() else {}
    columns, codes = {}, {}
    for heading in dict.fromkeys([*known, *table.keys, *table.columns, *used]):
        found = {value for row in table.rows if (value := row.get(heading))} if heading in used else set()
        if not found and heading not in table.keys:
            continue
        given, standard = table.columns.get(heading, Column()), dictionary.column(table.name, heading) or Column()
        unit = plain(table.unit(heading)).replace(",", " ").replace('"', "in")
        data_type, unit = formats.fitting(found, given.type or standard.type, unit)
        is_repeated = heading.startswith(table.name) and len(found) < sum(heading in row for row in table.rows)
        if (data_type == "ID" and is_repeated) or (data_type == "PT" and table.name != "DICT"):
            data_type = "X"
        if parent and heading in parent.table.keys:  # checkers want a key declared just as its parent declares it
            data_type, unit = parent.columns[heading].type, parent.columns[heading].unit
        columns[heading] = Column(unit, data_type, given.description)
        if data_type in ("PA", "PT", "PU"):
            codes[heading] = found
    return _Settled(table, columns, codes)


def _definitions(groups: list[_Settled]) -> list[Row]:
    defined: dict[tuple[str, str], Row] = {}
    borrowed: dict[tuple[str, str], Row] = {}
    for group in groups:
        table = group.table
        if not _is_standard(table.name):
            description = table.description or _UNDESCRIBED
            values = {"DICT_TYPE": "GROUP", "DICT_GRP": table.name, "DICT_DESC": description, "DICT_PGRP": table.parent}
            defined[table.name, ""] = Row(values)
        for heading, column in group.columns.items():
            if _is_in_dictionary(table.name, heading):
                continue
            is_borrowed = not heading.startswith((table.name, "SPEC", "TEST"))
            fallback = f"As in {heading[:4]}" if is_borrowed else _UNDESCRIBED
            row = Row({"DICT_TYPE": "HEADING", "DICT_GRP": table.name, "DICT_HDNG": heading, "DICT_DTYP": column.type})
            row |= {"DICT_STAT": "KEY" if heading in table.keys else "OTHER", "DICT_UNIT": column.unit}
            defined[table.name, heading] = Row(row | {"DICT_DESC": column.description or fallback})
            # A heading that is named after another group has to be defined there too.
            if is_borrowed and not _is_in_dictionary(heading[:4], heading):
                borrowed[heading[:4], heading] = Row(
                    defined[table.name, heading] | {"DICT_GRP": heading[:4], "DICT_STAT": "OTHER"}
                )
    return [*defined.values(), *(row for key, row in borrowed.items() if key not in defined)]


def _is_in_dictionary(group: str, heading: str) -> bool:
    return _is_standard(group) and heading in dictionary.groups()[group].columns


def _abbreviations(groups: list[_Settled], tables: Tables, codes: Mapping[tuple[str, str], str]) -> list[Row]:
    given = {
        (row.get("ABBR_HDNG", "").replace("HOLE_", "LOCA_"), plain(row.get("ABBR_CODE", ""))): row["ABBR_DESC"]
        for row in tables.rows("ABBR")
        if "ABBR_DESC" in row
    }
    meanings = _DICT_CODES | dict(codes) | given
    used = {
        (heading, code)
        for group in groups
        for heading, column in group.columns.items()
        if column.type == "PA"
        for value in group.codes[heading]
        for code in value.split(CONCATENATOR)
        if code
    }
    for group in groups:  # a code of spaces alone cannot be listed, so its column goes out as text
        for heading in {heading for heading, code in used if code.isspace()} & set(group.columns):
            group.columns[heading] = replace(group.columns[heading], type="X")
    return [
        Row({"ABBR_HDNG": heading, "ABBR_CODE": code, "ABBR_DESC": meanings.get((heading, code.strip()), code)})
        for heading, code in sorted(used)
        if not code.isspace()
    ]


def _in_use(groups: list[_Settled], aspect: str, listing_type: str) -> set[str]:
    """The units or types that columns have, and those that columns of `listing_type` hold."""
    found = set()
    for group in groups:
        for heading, column in group.columns.items():
            if group.table.rows:
                found |= {getattr(column, aspect), *(group.codes[heading] if column.type == listing_type else ())}
    return found - {""}


def _units(groups: list[_Settled], tables: Tables) -> list[Row]:
    meanings = _UNITS | {
        plain(row.get("UNIT_UNIT", "")): row["UNIT_DESC"] for row in tables.rows("UNIT") if "UNIT_DESC" in row
    }
    return [
        Row({"UNIT_UNIT": unit, "UNIT_DESC": meanings.get(unit, unit)})
        for unit in sorted(_in_use(groups, "unit", "PU"))
    ]


def _lines(group: _Settled) -> Iterator[str]:
    def line(*fields: str) -> str:
        return '"' + "\0".join(fields).replace('"', '""').replace("\0", '","') + '"\r\n'

    yield line("GROUP", group.table.name)
    yield line("HEADING", *group.columns)
    yield line("UNIT", *(column.unit for column in group.columns.values()))
    yield line("TYPE", *(column.type for column in group.columns.values()))
    for row in group.table.rows:
        yield line("DATA", *row.key(group.columns))
