"""How a result is printed. Rounding happens once, here, and never feeds back into `results`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from analysis.rounding import denoise, round_to_figures, round_to_step
from analysis.standards import Standard

T = TypeVar("T")

# Takes the stored value, the standard, and the factor into the unit shown.
Precision = Callable[[float, Standard, float], str]


@dataclass(frozen=True)
class ByStandard(Generic[T]):
    """One value for each family of standards: `DESIGNATIONS[notes.standard]`."""

    astm: T
    bs: T
    is_: T

    def __getitem__(self, standard: Standard) -> T:
        return {"astm": self.astm, "bs": self.bs, "is": self.is_}[standard.key]


def nearest(step: str) -> Precision:
    """To a multiple of `step`. In another unit, to the power of ten closest to that step."""

    def write(value: float, standard: Standard, factor: float) -> str:
        shown_step = step if factor == 1 else f"1e{min(0, round(math.log10(float(step) * factor)))}"
        return f"{round_to_step(value * factor, shown_step, standard.ties):f}"

    return write


def places(decimals: int) -> Precision:
    exactly, scale = nearest(f"1e-{decimals}"), 10**decimals

    def write(value: float, standard: Standard, factor: float) -> str:
        steps = abs(value) * scale
        # Far from a tie every rule agrees, and Python's own is several times quicker than decimal arithmetic.
        if factor == 1 and steps < 1e6 and abs(steps % 1 - 0.5) > 0.001:
            return f"{value:z.{decimals}f}"
        return exactly(value, standard, factor)

    return write


def figures(count: int) -> Precision:
    """To significant figures, with an exponent only where the zeros would be hard to count."""

    def write(value: float, standard: Standard, factor: float) -> str:
        rounded = round_to_figures(value * factor, count, standard.ties)
        return f"{rounded:f}" if not rounded or 1e-4 <= abs(rounded) < 1e7 else f"{float(rounded):.{count - 1}e}"

    return write


def scientific(count: int) -> Precision:
    """To significant figures, always with an exponent: 2.8e-04."""

    def write(value: float, standard: Standard, factor: float) -> str:
        rounded = round_to_figures(value * factor, count, standard.ties)
        return f"{float(rounded):.{count - 1}e}" if rounded else "0"

    return write


def stepped(below: dict[float, Precision], otherwise: Precision) -> Precision:
    """A precision that depends on the size of the value: `stepped({100: places(1)}, places(0))`."""

    def write(value: float, standard: Standard, factor: float) -> str:
        for limit in sorted(below):
            printed = below[limit](value, standard, factor)
            # 99.96 is printed as 100, like any other value that reaches the limit, and not as 100.0.
            if denoise(abs(value)) < limit and abs(float(printed)) < denoise(limit * factor):
                return printed
        return otherwise(value, standard, factor)

    return write
