"""From AGS 3's groups and headings to AGS 4's. What has no counterpart keeps its name, as a group of the file's own."""

import re
from collections.abc import Iterable
from dataclasses import replace

from exchange.ags import dictionary, units
from exchange.ags.dictionary import SPECIMEN_KEYS, Column
from exchange.ags.tables import Row, Table, Tables

_GROUPS = {"HOLE": "LOCA", "GRAD": "GRAT", "TRIX": "TRIT"}
_HEADINGS = {
    "CBRT_BOT": "CBRT_BASE",
    "CDIA_CDEP": "CDIA_DPTH",
    "CDIA_HOLE": "CDIA_DIAM",
    "CONG_DIA": "CONG_SDIA",
    "CORE_BOT": "CORE_BASE",
    "DREM_DPTH": "DREM_TOP",
    "DREM_BDEP": "DREM_BASE",
    "FLSH_FROM": "FLSH_TOP",
    "FLSH_TO": "FLSH_BASE",
    "FRAC_TOP": "FRAC_FROM",
    "FRAC_BASE": "FRAC_TO",
    "HDIA_HDEP": "HDIA_DPTH",
    "HDIA_HOLE": "HDIA_DIAM",
    "PIPE_BOT": "PIPE_BASE",
    "PTIM_DEP": "PTIM_DPTH",
    "PTST_DIA": "PTST_DIAM",
    "SAMP_DATE": "SAMP_DTIM",
    "SAMP_DIA": "SAMP_SDIA",
    # AGS 3 users gave these names other meanings than AGS 4 does: a laboratory's number, and a length.
    "SAMP_ID": "SAMP_ID3",
    "SAMP_RECV": "SAMP_RECL",
    "TRIX_MC": "TRIT_IMC",
}
# AGS 3 has all the index tests in one group.
_INDEX_TESTS = {
    "LNMC": {"CLSS_NMC": "LNMC_MC"},
    "LLPL": {"CLSS_LL": "LLPL_LL", "CLSS_PL": "LLPL_PL", "CLSS_PI": "LLPL_PI", "CLSS_425": "LLPL_425"},
    "LDEN": {"CLSS_BDEN": "LDEN_BDEN", "CLSS_DDEN": "LDEN_DDEN"},
    "LPDN": {"CLSS_PD": "LPDN_PDEN"},
    "LSLT": {"CLSS_SLIM": "LSLT_SLIM"},
    "LLIN": {"CLSS_LS": "LLIN_LS"},
    "LVAN": {"CLSS_VNPK": "LVAN_VNPK", "CLSS_VNRM": "LVAN_VNRM"},
}
_DATE = re.compile(r"(\d\d?)/(\d\d?)/(\d{4})")


def group_for(old: str) -> str:
    return _GROUPS.get(old, old)


def convert(tables: Tables) -> None:
    _convert_definitions(tables.rows("DICT"))
    for table in list(tables.values()):
        name = group_for(table.name)
        del tables[table.name]
        _move(table, table.rows, tables, name, {old: _heading(old, table) for old in table.columns})
    if index := tables.get("CLSS"):
        _part_index_tests(index, tables)
    _part_triaxial_tests(tables)
    for points, general in (("GRAT", "GRAG"), ("DPRB", "DPRG")):
        if points in tables and general not in tables:
            _add_general_rows(tables[points], general, tables)
    for table in tables.values():
        _convert_dates(table)
    if progress := tables.get("PTIM"):
        _join_dates_and_times(progress)


def _heading(old: str, table: Table | None = None) -> str:
    prefix, _, ending = old.partition("_")
    new = _HEADINGS.get(old) or f"{group_for(prefix)}_{ending}"
    return old if table and new in table.columns else new


def _convert_definitions(rows: list[Row]) -> None:
    for row in rows:
        for heading in ("DICT_GRP", "DICT_PGRP"):
            group = row.get(heading, "").lstrip("*?")
            row.set([heading], [group_for(group)])
        if "DICT_HDNG" in row:
            row["DICT_HDNG"] = _heading(row["DICT_HDNG"].lstrip("*?"))


def _move(source: Table, rows: Iterable[Row], tables: Tables, name: str, headings: dict[str, str]) -> None:
    """Add these rows to another group, with the values that `headings` gives a new name."""
    moved = Table(name, columns={new: source.columns[old] for old, new in headings.items() if old in source.columns})
    moved.rows = [
        Row([(headings[old], value) for old, value in row.items() if old in headings], row.line) for row in rows
    ]
    if moved.rows or name == group_for(source.name):
        tables.made(name).take_columns(moved)
        tables[name].rows += moved.rows


def _part_index_tests(index: Table, tables: Tables) -> None:
    keys = {heading: heading for heading in SPECIMEN_KEYS}
    placed: set[int] = set()
    for name, headings in _INDEX_TESTS.items():
        # A zero, or a percentage passing by itself, makes no test. It stays in CLSS.
        measured = [old for old in headings if old != "CLSS_425"]
        rows = [row for row in index.rows if any(old in row and units.number(row[old]) != 0 for old in measured)]
        _move(index, rows, tables, name, keys | headings)
        for row in rows:
            placed.add(row.line)
            row.set(headings, [""] * len(headings))
    index.rows = [row for row in index.rows if row.line not in placed or row.keys() - keys]
    index.keys = SPECIMEN_KEYS


def _part_triaxial_tests(tables: Tables) -> None:
    """AGS 4 has groups of their own for tests in effective stress."""
    effective = {
        row.key(SPECIMEN_KEYS)
        for row in tables.rows("TRIG")
        if re.match("C[IAK]?[UD]", row.get("TRIG_TYPE", "").upper())
    }
    effective |= {row.key(SPECIMEN_KEYS) for row in tables.rows("TRIT") if units.number(row.get("TRIT_PWPF", ""))}
    for old, new in (("TRIG", "TREG"), ("TRIT", "TRET")):
        if table := tables.get(old):
            names = {heading: heading.replace(old, new).replace("TRET_SLEN", "TRET_LEN") for heading in table.columns}
            _move(table, [row for row in table.rows if row.key(SPECIMEN_KEYS) in effective], tables, new, names)
            table.rows = [row for row in table.rows if row.key(SPECIMEN_KEYS) not in effective]


def _add_general_rows(points: Table, name: str, tables: Tables) -> None:
    """AGS 4 has a row for each test, where AGS 3 has only its points."""
    keys = Table.named(name).keys
    firsts = {row.key(keys): row for row in reversed(points.rows)}
    _move(points, sorted(firsts.values(), key=lambda row: row.line), tables, name, {key: key for key in keys})


def _join_dates_and_times(progress: Table) -> None:
    for row in progress.rows:
        date, time = (
            _DATE.fullmatch(row.get("PTIM_DATE", "")),
            re.fullmatch(r"(\d\d):?(\d\d)", row.get("PTIM_TIME", "")),
        )
        if date:
            moment = _iso_date(date) + (f"T{time[1]}:{time[2]}" if time else "")
            progress.put(row, "PTIM_DTIM", moment, Column("yyyy-mm-ddThh:mm", "DT"))


def _iso_date(found: re.Match[str]) -> str:
    return f"{found[3]}-{found[2]:0>2}-{found[1]:0>2}"


def _convert_dates(table: Table) -> None:
    for heading, column in table.columns.items():
        known = dictionary.column(table.name, heading)
        if known and known.type == "DT" and column.unit.lower() in ("", "dd/mm/yyyy"):
            table.columns[heading] = replace(column, unit="yyyy-mm-dd")
            for row in table.rows:
                if found := _DATE.fullmatch(row.get(heading, "")):
                    row[heading] = _iso_date(found)
