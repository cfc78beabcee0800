import io
import zipfile
from datetime import date, datetime, timedelta

import pytest

from core.errors import Invalid
from core.tables import cells
from core.tables import workbook as xlsx
from tests.core.tables.helpers import asked, column, read, saved, workbook

CLEAN = "Time (min),Load (kN)\n0,0\n0.5,0.125\n1,1.25\n"
ROWS = [{"time": 0, "load": 0}, {"time": 0.5, "load": 125}, {"time": 1, "load": 1250}]
SAME = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows lines": CLEAN.replace("\n", "\r\n"),
    "old Macintosh lines": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "declared separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "quoted decimal commas": 'Time (min),Load (kN)\n0,0\n"0,5","0,125"\n1,"1,25"\n',
    "spaces": "Time (min) Load (kN)\n0 0\n0.5 0.125\n1 1.25\n",
    "spaces and decimal commas": "Time (min)   Load (kN)\n  0   0\n  0,5   0,125\n  1   1,25\n",
    "commented header": "# frame 2, cell 7\n# time_min load_kN\n0 0\n0.5 0.125\n1 1.25\n",
    "spaces after commas": CLEAN.replace(",", ", "),
    "title": "Frame 2\nOperator:,Technician\nHeight,76\n\n" + CLEAN,
    "title wider than the table": "Project,Embankment,Client,Council\n" + CLEAN,
    "units row": "Time,Load\nmin,kN\n0,0\n0.5,0.125\n1,1.25\n",
    "rows under the units": "Time,Load\n[min],[kN]\nSmp,Avg\n0,0\n0.5,0.125\n1,1.25\n",
    "units in the cells": "Time,Load\n0 s,0 kN\n30 s,125 N\n1 min,1.25 kN\n",
    "empty rows and columns": ",,,\n,Time (min),Load (kN),\n,0,0,\n,,,\n,0.5,0.125,\n\n,1,1.25,\n",
    "rule and total": "Time (min),Load (kN)\n-----,-----\n0,0\n0.5,0.125\n1,1.25\nTotal,1.375\nEnd of the test\n\x1a",
    "wide digits and spaces": CLEAN.replace("1.25", "１．２５").replace(" ", "\xa0"),
    "exponents": "Time (min),Load (kN)\n0.0E+000,0\n5.0E-001,1.25e-1\n1,+1.25\n",
}


@pytest.mark.parametrize("data", SAME.values(), ids=SAME)
def test_a_file_reads_the_same_however_it_was_saved(data):
    rows, questions = read(data)
    assert (rows, questions.open) == (ROWS, [])


def test_lines_that_are_not_read_are_named():
    assert read("Frame 2\nCell 7\n" + CLEAN + "Mean,0.46\n")[1].notes == [
        "Lines 1–2, 7: outside the table, so not read."
    ]


def test_without_a_header_nothing_is_proposed_and_no_row_is_lost():
    data = "0,0,72\n0.1,0.25,79\n0.2,0.34,86\n"
    assert read(data)[0] == [{}, {}, {}]
    assert column(data, "load", column_3="load") == [72, 79, 86]


def test_the_header_and_the_lines_can_be_given():
    assert column("Load,1\n5,6\n7,8\n9,10\n", "load", header_line="1", first_line="3", last_line="3") == [7]


@pytest.mark.parametrize(
    ("data", "question", "answer", "key", "expected"),
    [
        ("Name;Load\na;1,250\nb;3,325\n", "decimal_mark", "comma", "load", [1.25, 3.325]),
        ("Name;Load\na;1,250\nb;3,325\n", "decimal_mark", "point", "load", [1250, 3325]),
        ("Time;Load\n0,5;1.250\n1,5;980\n", "decimal_mark", "comma", "load", [1250, 980]),
        ("Load\n0,5\n1,25\n", "separator", "none", "load", [0.5, 1.25]),
        ("Name,Load\nŁódź,1\n".encode("cp1250"), "encoding", "cp1250", "name", ["Łódź"]),
        ("Name,Received\na,01/02/2024\n", "date_order", "month-first", "day", [date(2024, 1, 2)]),
        ("Name,Share\na,0.25\nb,0.5\n", "unit.2", "fraction", "share", [25, 50]),
        ("Name,Load (ch 2)\na,2\nb,3\n", "unit.2", "kgf", "load", [19.6133, 29.41995]),
        ("Time,Load\n45352.25,1\n45352.5,2\n", "unit.1", "days", "time", [65307240, 65307600]),
        ("Name,Time mm/min\na,1\nb,2\n", "unit.2", "h", "time", [60, 120]),
        ("Time,Load\n09:00:00,1\n09:00:30,2\n", "clock", "time-of-day", "time", [0, 0.5]),
        ("Time,Load\n00:00:15,1\n00:00:30,2\n", "clock", "elapsed", "time", [0.25, 0.5]),
        ("Time,Load\n0:00,1\n1:30,2\n", "clock_parts", "minutes", "time", [0, 1.5]),
        ("Time,Load\n0:00,1\n1:30,2\n", "clock_parts", "hours", "time", [0, 90]),
        ("Time,Load\n5:00:00 PM,1\n9:00:00 AM,2\n", "clock_back", "next-day", "time", [0, 960]),
        ("Time,Load\n0,1\n1,2\nTime,Load\n0,3\n1,4\n", "table", "2", "load", [3, 4]),
        ("Time,Load\n0,1\n1,2\nTime,Load\n2,3\n3,4\n", "table", "all", "load", [1, 2, 3, 4]),
    ],
)
def test_what_is_ambiguous_is_asked(data, question, answer, key, expected):
    assert asked(data) == [question]
    assert column(data, key, **{question.replace(".", "_"): answer}) == expected


@pytest.mark.parametrize(
    ("data", "key", "expected"),
    [
        ("Name;Load\na;1.250\nb;1.484,5\n", "load", [1250, 1484.5]),
        ('Name,Load\na,"1,250"\nb,980.5\n', "load", [1250, 980.5]),
        ("Name,Load\na,9.606\nb,NA\nc,-\n", "load", [9.606, None, None]),
        ("Name,Received\na,01/02/2024\nb,25/02/2024\n", "day", [date(2024, 2, 1), date(2024, 2, 25)]),
        ('Name,Received\na,1-Feb-24\nb,"March 3, 2024"\n', "day", [date(2024, 2, 1), date(2024, 3, 3)]),
        ("Name,Heat (°F)\na,68\n".encode("cp1252"), "heat", [20]),
        ("Name,Load\n007,1\n'=A1,2\n", "name", ["007", "=A1"]),
        ("Time,Load\n2024-03-01 23:59:00,1\n2024-03-03 00:00:30,2\n", "time", [0, 1441.5]),
        ("Time,Load\n2024-03-31T00:59:00+00:00,1\n2024-03-31T02:01:00+01:00,2\n", "time", [0, 2]),
        ("Date,Time,Load\n2024-03-01,9:00:00 AM,1\n,1:00:00 PM,2\n2024-03-02,1:30:00 PM,3\n", "time", [0, 240, 1710]),
        ("Time,Load\n11:59:00 PM,1\n12:01:00 AM,2\n", "time", [0, 2]),
        ("Time,Load\n00:01:00,1\n48:00:00,2\n", "time", [1, 2880]),
        ("Time   Load   Heat\n   0      5     20\n   1            21\n   2      7     22\n", "load", [5, None, 7]),
    ],
)
def test_what_the_file_itself_settles_is_not_asked(data, key, expected):
    assert column(data, key) == expected


def test_a_bench_sheet_can_be_read_across():
    assert read("Time (min),0,0.5,1\nLoad (kN),0,0.125,1.25\n", turned="yes")[0] == ROWS


def test_decimal_commas_among_commas_are_doubted_without_a_header():
    assert asked("0,0,72\n0,1,0,25,79\n") == ["separator"]


def test_a_row_of_a_spreadsheet_s_errors_is_no_header():
    assert column("Time,Load\n#DIV/0!,#DIV/0!\n1,2\n2,3\n", "load") == ["#DIV/0!", 2, 3]


def test_timing_may_have_begun_before_the_first_row():
    assert column("Time,Load\n9:00:30 AM,1\n9:02:00 AM,2\n", "time", clock_start="09:00:00") == [0.5, 2]


def test_a_column_can_be_zeroed_and_reversed():
    assert column("Name,Load\na,-10.1\nb,-12.3\n", "load", adjust_2="zero-reverse") == [0, 2.2]


def test_a_column_in_a_unit_of_another_kind_is_not_proposed():
    assert read("Name,Load (mV)\na,2\n")[0] == [{"name": "a"}]


def test_of_two_columns_alike_neither_is_proposed():
    assert read("Name,Load,Load\na,2,3\n")[0] == [{"name": "a"}]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "is empty"),
        ("Time,Load\n", "no rows"),
        (b"%PDF-1.7", "is a PDF"),
        (b"\xd0\xcf\x11\xe0", "old Excel"),
        (b"PK\x03\x04 and no more", "damaged"),
        (bytes(range(256)) * 4, "not a table"),
        ("Time,Load\n0,1\n0,5,2\n1,3\n", "Line 3 has 3 cells"),
        ('Time,Load\n0,"1\n1,2\n2,3\n', "Line 2 opens a quotation mark"),
        ("Time Load Heat\n0 5 20\n1 21\n2 7 22\n", "Line 3 does not have the 3 values"),
        (",".join("1" * 201), "201 columns"),
    ],
)
def test_a_refusal_names_its_cause(data, message):
    with pytest.raises(Invalid, match=message):
        read(data)


def test_there_is_a_limit_on_rows(monkeypatch):
    monkeypatch.setattr(cells, "MAX_ROWS", 3)
    with pytest.raises(Invalid, match="more than 3 rows"):
        read(CLEAN)


def test_a_workbook_that_unpacks_too_large_is_not_opened(monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_UNPACKED_BYTES", 2**20)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (2**20 + 1))
    with pytest.raises(Invalid, match="unpacks to more than 1 MB"):
        read(content.getvalue())


def test_a_workbook_is_read_as_it_shows():
    start = datetime(2024, 3, 1)
    book = workbook(
        A=[["Name", "Share", "Load", "Time"], [7, 0.25, 1.234, start], [8, 0.5, 2, start + timedelta(hours=1)]]
    )
    book["A"]["A2"].number_format = "000"
    book["A"]["B2"].number_format = book["A"]["B3"].number_format = "0%"
    rows, questions = read(saved(book))
    assert questions.open == []
    assert rows == [
        {"name": "007", "share": 25, "load": 1.234, "time": 0},
        {"name": "8", "share": 50, "load": 2, "time": 60},
    ]


def test_the_sheet_is_asked_for():
    data = saved(workbook(One=[["Load"], [1]], Empty=[], Two=[["Load"], [2]]))
    assert list(read(data)[1].open[0].options) == ["One", "Two"]
    assert column(data, "load", sheet="Two") == [2]


def test_a_formula_that_was_never_calculated_is_not_taken_for_a_blank():
    with pytest.raises(Invalid, match="Cell A3 has a formula"):
        read(saved(workbook(A=[["Load"], [1], ["=A2*2"]])))
