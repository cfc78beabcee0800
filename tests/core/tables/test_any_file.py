"""Whatever the file, the reader gives rows, a question or a refusal. Each test draws the same files on every run."""

from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from core.errors import Invalid
from tests.core.tables.helpers import read, saved, workbook

seeded = settings(derandomize=True, max_examples=150, deadline=None, database=None)
PIECES = [
    *'\n\n\n,,;\t "#%-.:e()', "0", "1", "12", "1,234", "1.234", "9" * 30, "1e99", "09:30", "23:59:59", " PM", "13/13/13",
    "2024-02-30", "01/02/2024 ", "Time", "Load", "Received", "Share", " kN", "Total", "é", "٣", "²", "\0", "sep=",
]  # fmt: skip
CHOICES = st.fixed_dictionaries(
    {},
    optional={
        "column_1": st.sampled_from(["time", "load", "day", "share"]),
        "header_line": st.sampled_from(["0", "1", "2", "x"]),
        "clock": st.sampled_from(["time-of-day", "elapsed"]),
        "clock_start": st.sampled_from(["09:00", "99:00 PM"]),
        "table": st.sampled_from(["all", "2"]),
    },
)
BOOK = saved(workbook(A=[["Time", "Load"], [0, 1], [1, 2]]))


def rows_or_refusal(data, **answers):
    with suppress(Invalid):
        assert read(data, **answers)[0]


@seeded
@given(st.binary(max_size=200))
def test_any_bytes(data):
    rows_or_refusal(data)


@settings(seeded, max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join), CHOICES)
def test_any_text(text, answers):
    rows_or_refusal(text, **answers)


@settings(seeded, max_examples=40)
@given(st.integers(0, len(BOOK) - 1), st.binary(max_size=4))
def test_any_damage_to_a_workbook(at, damage):
    rows_or_refusal(BOOK[:at] + damage + BOOK[at + 4 :])


@seeded
@given(
    st.lists(st.tuples(*[st.decimals(-9999, 9999, places=3).map(float)] * 2), min_size=1, max_size=6),
    st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), (" ", "."), ("   ", ",")]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["", "Frame 2\n", "Logged at 20 °C\n\n"]),
)
def test_numbers_come_back_as_they_were_written(rows, style, encoding, title):
    separator, mark = style
    lines = [separator.join(f"{value:.10g}".replace(".", mark) for value in row) for row in rows]
    data = (title + "\n".join([f"Time{separator}Load", *lines])).encode(encoding)
    found, questions = read(data, decimal_mark="point" if mark == "." else "comma")
    assert questions.open == []
    assert found == [{"time": time, "load": load} for time, load in rows]


def test_long_runs_of_one_character_do_not_stall_a_pattern():
    for piece in ["1", " ", "(", '"', "1,", "1 ", "1:", "-", "a ", "1.111"]:
        rows_or_refusal("Time;Load\n" + f"{piece * 1900}x;1\n" * 5, column_1="time")
        rows_or_refusal(f"{piece * 1900}x\n" * 5)
