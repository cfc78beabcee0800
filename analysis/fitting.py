"""Straight lines: the tool behind most graphical constructions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from analysis.errors import Indeterminate

Array = NDArray[np.float64]
Numbers = Sequence[float] | Array


@dataclass(frozen=True)
class Line:
    slope: float
    intercept: float

    @classmethod
    def through(cls, x: float, y: float, slope: float) -> "Line":
        return cls(slope, y - slope * x)

    def at(self, x: float) -> float:
        return float(self.intercept + self.slope * x)

    def x_at(self, y: float) -> float:
        if self.slope == 0:
            raise Indeterminate("The line is level, so it never reaches that value.")
        return float((y - self.intercept) / self.slope)

    def crossing(self, other: "Line") -> float:
        """The x at which the two lines meet."""
        if abs(self.slope - other.slope) <= 1e-12 * max(abs(self.slope), abs(other.slope)):
            raise Indeterminate("The two lines are parallel, so they never meet.")
        return float((other.intercept - self.intercept) / (self.slope - other.slope))


def fit_line(x: Numbers, y: Numbers) -> Line:
    """Least squares of y on x."""
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if len(xs) < 2 or np.ptp(xs) <= 1e-12 * np.abs(xs).max():
        raise Indeterminate("A line needs at least two different points.")
    x_mean, y_mean = float(xs.mean()), float(ys.mean())
    spread = xs - x_mean
    return Line.through(x_mean, y_mean, float(spread @ (ys - y_mean) / (spread @ spread)))


def fit_line_through_origin(x: Numbers, y: Numbers) -> Line:
    """Least squares of y on x with no intercept."""
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    if not xs.any():
        raise Indeterminate("A line through the origin needs a point away from it.")
    return Line(float(xs @ ys / (xs @ xs)), 0.0)
