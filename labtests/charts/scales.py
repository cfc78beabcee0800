"""From values to pixels: an axis's limits and ticks."""

import math
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np
from matplotlib.ticker import MaxNLocator

from analysis.fitting import Array, Numbers
from labtests import symbols
from labtests.charts.data import Axis
from labtests.units import Unit

_ROUND_STEPS = [1, 2, 5, 10]


@dataclass(frozen=True)
class Scale:
    """Limits are in the unit shown, on the straightened axis: logarithms or square roots where the axis is one."""

    axis: Axis
    unit: Unit
    low: float
    high: float
    start_px: float = 0
    end_px: float = 1

    @property
    def title(self) -> str:
        return f"{self.axis.label} ({self.unit.symbol})" if self.unit.symbol else self.axis.label

    def placed(self, start_px: float, end_px: float) -> "Scale":
        start_px, end_px = (end_px, start_px) if self.axis.reverse else (start_px, end_px)
        return replace(self, start_px=start_px, end_px=end_px)

    def widened(self, span: float) -> "Scale":
        """Grown to `span`, away from a limit that the axis fixes."""
        spare = span - (self.high - self.low)
        below = 0 if self.axis.low is not None else spare if self.axis.high is not None else spare / 2
        return replace(self, low=self.low - below, high=self.high + spare - below)

    def pixels(self, stored: Numbers) -> Array:
        """NaN where the axis has no place for a value, as a log axis has none for zero."""
        straight = straighten(self.axis, np.asarray(stored, dtype=float) * self.unit.factor)
        share = np.minimum(np.maximum((straight - self.low) / (self.high - self.low), -1e3), 1e3)
        return self.start_px + share * (self.end_px - self.start_px)

    def pixel(self, stored: float) -> float:
        return float(self.pixels([stored])[0])

    def value_at(self, pixel: float) -> float:
        """In the unit shown."""
        straight = self.low + (pixel - self.start_px) / (self.end_px - self.start_px) * (self.high - self.low)
        if self.axis.scale == "linear":
            return straight
        return 10**straight if self.axis.scale == "log" else straight * abs(straight)

    def ticks(self, spacing_px: float) -> list[tuple[float, str]]:
        """Pixel and text of each grid line. The fine lines have no text."""
        span, length_px = self.high - self.low, self.end_px - self.start_px
        most = max(2, int(abs(length_px) / spacing_px))
        marks = self._log_marks(most) if self.axis.scale == "log" else self._even_marks(most)
        shares = [((at - self.low) / span, text) for at, text in marks]
        return [(self.start_px + share * length_px, text) for share, text in shares if -1e-9 <= share <= 1 + 1e-9]

    def _even_marks(self, most: int) -> list[tuple[float, str]]:
        values = _round_values(self.low, self.high, most, self.axis.whole)
        step = values[1] - values[0]
        if self.axis.scale == "sqrt":
            return [(value, _plain(value**2)) for value in values]
        if not 1e-5 <= step < 1e7:
            return [(value, _plain(0 if abs(value) < step / 2 else value)) for value in values]
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        return [(value, f"{value:z.{decimals}f}".replace("-", "−")) for value in values]

    def _log_marks(self, most: int) -> list[tuple[float, str]]:
        decades = self.high - self.low
        every = math.ceil(decades / most / 1.3)
        named = (1, 2, 3, 4, 5, 6, 8) if decades <= 1.05 else (1, 2, 5) if decades * 3 <= most else (1,)
        return [
            (power + math.log10(digit), _plain(digit * 10.0**power) if digit in named and power % every == 0 else "")
            for power in range(math.floor(self.low), min(math.ceil(self.high), 300) + 1)
            for digit in (range(1, 10) if decades <= 9 else (1,))
        ]


@cache
def _locator(most: int, whole: bool) -> MaxNLocator:
    """Threads can share it, since finding ticks for given limits changes nothing in it."""
    return MaxNLocator(most, steps=_ROUND_STEPS, integer=whole, min_n_ticks=1 if whole else 2)


@lru_cache(maxsize=1024)  # limits are round, so they seldom move as readings are typed
def _round_values(low: float, high: float, most: int, whole: bool) -> tuple[float, ...]:
    return tuple(map(float, _locator(most, whole).tick_values(low, high)))


def straighten(axis: Axis, shown: Array) -> Array:
    if axis.scale == "linear":
        return shown
    with np.errstate(all="ignore"):
        return np.log10(np.where(shown > 0, shown, np.nan)) if axis.scale == "log" else np.sqrt(shown)


def fit_scale(axis: Axis, unit: Unit, stored: Array, *, rounded: bool = True) -> Scale:
    """Round limits that hold the values."""

    def straight(values: Numbers) -> Array:
        result = straighten(axis, np.asarray(values, dtype=float) * unit.factor)
        return result[np.abs(result) < 1e100]

    fixed_low, fixed_high = (straight([] if limit is None else [limit]) for limit in (axis.low, axis.high))
    values = np.concatenate([straight(stored), straight(axis.include), fixed_low, fixed_high])
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    low = float(fixed_low[0]) if len(fixed_low) else low
    high = float(fixed_high[0]) if len(fixed_high) else high
    margin = 0.04 * (high - low) if high - low > 1e-9 * max(abs(low), abs(high), 1e-20) else 0.05 * abs(high) or 1
    # A margin must not carry an axis of positive values below zero.
    wide_low = max(low - margin, 0) if low >= 0 and axis.scale != "log" else low - margin
    wide_high = high + margin
    if axis.scale == "log":
        wide_low, wide_high = _round_log(low - margin / 4, up=False), _round_log(high + margin / 4, up=True)
    elif rounded and not (len(fixed_low) and len(fixed_high)):
        ticks = _locator(10, False).tick_values(wide_low, wide_high)
        wide_low, wide_high = float(ticks[0]), float(ticks[-1])
    low, high = low if len(fixed_low) else wide_low, high if len(fixed_high) else wide_high
    return Scale(axis, unit, low, high if high > low else low + max(1, abs(low)))


def _round_log(exponent: float, *, up: bool) -> float:
    power = math.floor(exponent)
    marks = [power + math.log10(digit) for digit in _ROUND_STEPS]
    return min(mark for mark in marks if mark >= exponent) if up else max(mark for mark in marks if mark <= exponent)


def _plain(value: float) -> str:
    return symbols.powers_of_ten(f"{value:.6g}").removeprefix("1 × ").replace("-", "−")
