import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from exchange.ags.document import Document
from exchange.ags.log import Log
from exchange.ags.merging import merge
from exchange.ags.reading import NotAgs
from exchange.ags.tables import Tables
from tests.exchange.ags.files import EDITION_3, group, site

DESCRIPTION = 'Firm "blue" CLAY, dipping 20° – café'
CLEAN = site(group("GEOL", {"LOCA_ID": "BH1", "GEOL_TOP": "0.00", "GEOL_DESC": DESCRIPTION, "GEOL_LEG": "201"}))


def read(content, log=None):
    document = Document(content, log or Log())
    return document.tables(document.by_place(Tables()).values())


def rows(content):
    return {name: table.rows for name, table in read(content).items()}


def through_a_spreadsheet(delimiter):
    saved = io.StringIO()
    csv.writer(saved, delimiter=delimiter).writerows(
        [*row, *[""] * (9 - len(row))] for row in csv.reader(io.StringIO(CLEAN))
    )
    return saved.getvalue().encode()


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *(CLEAN.replace("\r\n", end).encode() for end in ("\n", "\r", "\r\r\n", " \r\n", ",\r\n")),
        *map(through_a_spreadsheet, ",;\t"),
        CLEAN.replace('""blue""', '"blue"').encode(),
        CLEAN.replace('","', '", "').encode(),
        CLEAN.rstrip().encode() + b"\x1a",
    ],
    ids=range(17),
)
def test_a_file_reads_the_same_however_it_was_saved(content):
    assert rows(content) == rows(CLEAN.encode())
    assert rows(content)["GEOL"][0]["GEOL_DESC"] == DESCRIPTION


def test_a_value_may_run_over_lines():
    strata = rows(CLEAN.replace("Firm ", "Firm\r\n\r\n").encode())["GEOL"]
    assert [(row.line, row["GEOL_DESC"][:7], row["GEOL_LEG"]) for row in strata] == [(23, 'Firm\n\n"', "201")]


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        ('"DATA","BH1","1.00","Sand","401","more"', "more values"),
        ('"DATA","BH1","1.00","Sa', "do not pair up"),
        ("Please see the covering letter", "does not start with"),
    ],
)
def test_a_line_that_cannot_be_read_is_set_aside_by_its_number(bad, reason):
    log = Log()
    tables = read((CLEAN + bad + '\r\n"DATA","BH1","2.00","Gravel","501"').encode(), log)
    [entry] = log.entries()
    assert (entry["kind"], entry["group"], entry["lines"]) == ("set-aside", "GEOL", "25")
    assert reason in entry["reason"]
    assert [row["GEOL_TOP"] for row in tables.rows("GEOL")] == ["0.00", "2.00"]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "is empty"),
        (b"borehole,depth\nBH1,2\n", "not an AGS file"),
        (b"%PDF-1.7\n\x00\xff\x81", "not an AGS file"),
        (b"PK\x03\x04", "archive or a workbook"),
        (b'"GROUP","PROJ"\n', "no row of data"),
    ],
)
def test_what_is_not_ags_gets_one_sentence(content, reason):
    with pytest.raises(NotAgs, match=reason) as refusal:
        read(content)
    assert str(refusal.value).count(". ") == 0


def test_a_repeated_heading_loses_no_value():
    text = '"GROUP","LOCA"\n"HEADING","LOCA_ID","LOCA_GL","LOCA_GL"\n"DATA","A","1","2"'
    assert rows(text.encode())["LOCA"] == [{"LOCA_ID": "A", "LOCA_GL": "1", "LOCA_GL1": "2"}]


def test_edition_3_becomes_edition_4():
    tables = merge(Tables(), read(EDITION_3.encode()), Log())
    assert Document(EDITION_3.encode(), Log()).edition == "3.1"
    assert tables.rows("LOCA")[0] == {
        "LOCA_ID": "BH1",
        "LOCA_TYPE": "CP",
        "LOCA_GL": "12.30",
        "LOCA_STAR": "2011-04-03",
        "LOCA_FDEP": "8.00",
    }
    assert tables["LOCA"].columns["LOCA_GL"].unit == "m"
    assert tables.last("GEOL")["GEOL_DESC"] == "Firm brown sandy CLAY"
    assert (tables.last("LNMC")["LNMC_MC"], tables.last("LLPL")["LLPL_PL"]) == ("21", "19")
    assert "LDEN" not in tables
    assert tables.last("CLSS")["CLSS_BDEN"] == "0.00"
    assert tables.last("TRET").key(["SAMP_REF", "TRET_CELL", "TRET_PWPF"]) == ("7", "400", "300")
    assert len(tables.rows("SAMP")) == 1  # 1.5 and 1.500 are one depth
    assert (tables["NOTE"].parent, tables["NOTE"].description) == ("LOCA", "Notes from the field")


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(
    st.sampled_from([CLEAN, EDITION_3]),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), st.text('",\n*<?_A1 ', max_size=3)), max_size=6),
)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(text, cuts):
    for share, length, filling in cuts:
        at = int(share * len(text))
        text = text[:at] + filling + text[at + length :]
    assert any(table.rows for table in merge(Tables(), read(text.encode()), Log()).values())
