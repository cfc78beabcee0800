"""Clock times and stopwatch readings, as seconds elapsed."""

import re

from core.errors import Invalid
from core.tables.cells import is_missing
from core.tables.questions import Questions
from core.tables.table import Column, Table
from core.tables.values import CLOCK, Values, is_date

_DAY = 86_400
# A step back in the time of day is plainly midnight if that makes it a step forward of less than this.
_PLAIN_STEP = 2 * 3600


def is_clock(cell: str) -> bool:
    return ":" in cell and CLOCK.fullmatch(cell[:80]) is not None


def elapsed_seconds(table: Table, column: Column, values: Values, questions: Questions) -> list[float | None]:
    """For each row. A date may stand in the same cell as its time, or in a column of its own."""
    times = [CLOCK.fullmatch(cell[:80]) for cell in table.cells(column)]
    found = [one for one in times if one]
    dates = _dates(table, times)
    is_time_of_day = any(one["date"] or one["half"] for one in found)
    in_minutes = not is_time_of_day and _in_minutes(found, questions)
    seconds = [_seconds(one, in_minutes) if one else None for one in times]
    first = next((one for one in seconds if one is not None), None)
    if first is None or in_minutes or (not is_time_of_day and _is_stopwatch(found, first, questions)):
        return seconds
    if dates:
        days = [values.date(text, row.line) for text, row in zip(dates, table.rows, strict=True)]
        origin = next((day for day, one in zip(days, seconds, strict=True) if day and one is not None), None)
        seconds = [
            one + (day - origin).days * _DAY if day and origin and one is not None else None
            for one, day in zip(seconds, days, strict=True)
        ]
    else:
        seconds = _run_on(table, seconds, questions)
    start = first - _lead(found[0][0], _seconds(found[0], False, local=True) or 0, questions)
    return [None if one is None else round(one - start, 6) for one in seconds]


def _dates(table: Table, times: list[re.Match[str] | None]) -> list[str]:
    """The date of each row. One that is written only when it changes holds for the rows below."""
    written = [(one["date"] or "") if one else "" for one in times]
    if not any(written):
        beside = [column for column in table.columns if is_date(table.rows[0].at(column.index))]
        # A date that never changes may be that of the report, and would hide a midnight.
        written = next((cells for one in beside if len(set(filter(None, cells := table.cells(one)))) > 1), [])
    for index in range(1, len(written)):
        if is_missing(written[index]):
            written[index] = written[index - 1]
    return written


def _in_minutes(found: list[re.Match[str]], questions: Questions) -> bool:
    short = [one for one in found if not one["third"]]
    if not short or any(one["part"] for one in short):
        return bool(short)
    options = {"hours": "Hours and minutes", "minutes": "Minutes and seconds"}
    return questions.ask("clock_parts", f"What is “{short[-1][0]}”?", options) == "minutes"


def _seconds(time: re.Match[str], in_minutes: bool, local: bool = False) -> float | None:
    first, second, part = int(time["first"]), int(time["second"]), float((time["part"] or "0").replace(",", "."))
    if in_minutes and not time["third"]:
        return first * 60 + second + part
    if time["half"]:
        if first > 12:
            return None
        first = first % 12 + 12 * (time["half"][0] in "pP")
    zone = "" if local else time["zone"] or ""
    ahead = int(f"{zone[0]}1") * (int(zone[1:3]) * 3600 + int(zone[-2:]) * 60) if zone[:1] in ("+", "-") else 0
    return first * 3600 + second * 60 + int(time["third"] or 0) + part - ahead


def _is_stopwatch(found: list[re.Match[str]], first: float, questions: Questions) -> bool:
    if any(int(one["first"]) > 24 for one in found):
        return True
    if first == 0:  # either way it counts from zero, but only a clock comes round again
        return any(int(one["first"]) == 24 for one in found)
    options = {"time-of-day": "The time of day", "elapsed": "The time since the start"}
    return questions.ask("clock", f"What is “{found[0][0]}”?", options) == "elapsed"


def _run_on(table: Table, seconds: list[float | None], questions: Questions) -> list[float | None]:
    """Times of day without dates, carried on past midnight."""
    carried: list[float | None] = []
    added, before = 0, None
    for row, one in zip(table.rows, seconds, strict=True):
        if one is not None and before is not None and one < before:
            turn = "next-day"
            if one + _DAY - before > _PLAIN_STEP:
                options = {
                    "next-day": "It is the next day",
                    "12-hour": "It is a 12-hour clock",
                    "same-day": "Keep it so",
                }
                turn = questions.ask("clock_back", f"The time goes back on line {row.line}. Why?", options)
            added += {"next-day": _DAY, "12-hour": _DAY // 2, "same-day": 0}[turn]
        carried.append(None if one is None else one + added)
        before = before if one is None else one
    return carried


def _lead(first_text: str, first: float, questions: Questions) -> float:
    """How long before the first row the timing began."""
    question = f"Time is counted from the first row, {first_text}. If it began earlier, give that time (hh:mm:ss)."
    typed = questions.ask("clock_start", question, {}, "").strip()
    if not typed:
        return 0
    time = CLOCK.fullmatch(typed[:80])
    start = _seconds(time, False, local=True) if time and not time["date"] else None
    if start is None or (first - start) % _DAY > _DAY / 2:
        message = f"The start must be a time of day, such as 09:30:00, in the twelve hours before {first_text}."
        raise Invalid([{"field": "answers.clock_start", "message": message}])
    return (first - start) % _DAY
