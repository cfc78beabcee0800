"""Numbers as people type and read them."""

import re
from collections.abc import Iterable
from itertools import groupby

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?", re.IGNORECASE | re.ASCII)
_GROUPED = re.compile(
    r"[+-]?\d{1,3}(?:(?P<group>[,. '’])\d{3})(?:(?P=group)\d{3})*(?P<decimals>(?!(?P=group))[.,]\d+)?"
)
_EITHER_WAY = re.compile(r"([+−-]?[1-9]\d{0,2})([.,])(\d{3})", re.ASCII)


def parse_number(typed: str) -> float | None:
    """Read a number as people type it. A lone comma or point is the decimal mark; `1,484.5` and `1 484,5` are grouped."""
    if len(typed) < 100 and _NUMBER.fullmatch(typed):
        return float(typed)
    typed = " ".join(typed.split()).replace("−", "-")
    grouped = _GROUPED.fullmatch(typed)
    if grouped and (grouped["decimals"] or grouped["group"] not in ",."):
        typed = typed.replace(grouped["group"], "")
    typed = typed.replace(",", ".")
    return float(typed) if len(typed) < 100 and _NUMBER.fullmatch(typed) else None


def two_meanings(typed: str) -> tuple[str, str] | None:
    """For a number such as `1,250`, the small and the large meaning, each written so that it has no other."""
    if not (found := _EITHER_WAY.fullmatch(typed.strip())):
        return None
    whole, mark, digits = found.groups()
    return whole + mark + (digits[:2] if digits.endswith("0") else f"{digits}0"), whole + digits


def stands_out(typed: str, column: Iterable[str]) -> bool:
    """Whether it has two meanings, and the smaller is far below the numbers of its column that have only one."""
    clear = [abs(number) for text in column if not two_meanings(text) and (number := parse_number(text))]
    return bool(two_meanings(typed) and clear) and abs(parse_number(typed) or 0) <= max(clear) / 10


def decimal_mark(number: str) -> str:
    """The point or comma that `parse_number` takes as the decimal mark, or nothing for a whole number."""
    return next((char for char in reversed(number) if char in ".,"), "")


def spans(numbers: Iterable[int]) -> list[str]:
    """Whole numbers in order, with each run as its ends: "3–5", "9"."""
    ordered = enumerate(sorted(set(numbers)))
    runs = ([number for _, number in run] for _, run in groupby(ordered, lambda pair: pair[1] - pair[0]))
    return [str(run[0]) if len(run) == 1 else f"{run[0]}–{run[-1]}" for run in runs]
