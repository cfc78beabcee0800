"""The grading curve, and what is read from it. Sizes are in mm and percentages by dry mass."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from analysis.errors import ImpossibleValue, Indeterminate, require_not_negative, require_positive
from analysis.rounding import denoise

Point = tuple[float, float]


def _denoise_pct(value: float) -> float:
    # A small percentage is the difference of large ones, so its noise is absolute.
    return round(value, 10) + 0.0


@dataclass(frozen=True)
class Fractions:
    """Percentages of the whole, each None where the curve does not reach its boundaries."""

    cobbles_pct: float | None
    gravel_pct: float | None
    sand_pct: float | None
    fines_pct: float | None
    silt_pct: float | None
    clay_pct: float | None


class GradingCurve:
    """Percentage passing against size: straight between points on a logarithmic size axis, and never extrapolated."""

    def __init__(self, points: Iterable[Point]) -> None:
        """`points` are (size in mm, percentage passing), in any order."""
        self.points = sorted((size, _denoise_pct(passing)) for size, passing in points)
        for size, passing in self.points:
            require_positive(size_mm=size)
            if not 0 <= passing <= 100:
                raise ImpossibleValue(f"{passing:g} % cannot pass {size:g} mm.")
        for (fine, less), (coarse, more) in pairwise(self.points):
            if fine == coarse:
                raise ImpossibleValue(f"The size {fine:g} mm is given twice.")
            if less > more:
                raise ImpossibleValue(f"More passes {fine:g} mm ({less:g} %) than {coarse:g} mm ({more:g} %).")

    def passing_pct(self, size_mm: float) -> float | None:
        """The percentage finer than a size. Beyond an end of the curve it is known only if that end is at 0 or 100 %."""
        require_positive(size_mm=size_mm)
        for size, passing in self.points:
            if size == size_mm or (passing == 100 and size < size_mm) or (passing == 0 and size > size_mm):
                return passing
        for (fine, less), (coarse, more) in pairwise(self.points):
            if fine < size_mm < coarse:
                return _denoise_pct(less + (more - less) * math.log(size_mm / fine) / math.log(coarse / fine))
        return None

    def bracket(self, passing_pct: float) -> tuple[Point, Point] | None:
        """The points between which the curve first reaches a percentage: one point twice, if it has just that value."""
        for point in self.points:
            if point[1] == passing_pct:
                return point, point
        return next((pair for pair in pairwise(self.points) if pair[0][1] < passing_pct < pair[1][1]), None)

    def size_mm(self, passing_pct: float) -> float | None:
        """A D-value: `size_mm(10)` is D10. None if the curve does not reach that percentage."""
        bracket = self.bracket(passing_pct)
        if bracket is None:
            return None
        (fine, less), (coarse, more) = bracket
        return fine if less == more else float(fine * (coarse / fine) ** ((passing_pct - less) / (more - less)))

    def fractions(self, *, gravel_mm: float, sand_mm: float, fines_mm: float, clay_mm: float = 0.002) -> Fractions:
        """The fractions whose largest particles have these sizes.

        Where the curve stops short of `gravel_mm`, all that is coarser than sand counts as gravel and the cobbles are None.
        """
        gravel, sand, fines, clay = map(self.passing_pct, (gravel_mm, sand_mm, fines_mm, clay_mm))
        return Fractions(
            cobbles_pct=_between(100, gravel),
            gravel_pct=_between(100 if gravel is None else gravel, sand),
            sand_pct=_between(sand, fines),
            fines_pct=fines,
            silt_pct=_between(fines, clay),
            clay_pct=clay,
        )

    def finer_than(self, size_mm: float) -> "GradingCurve":
        """The curve of the material that passes a size, taken by itself."""
        share = self.passing_pct(size_mm)
        if not share:
            raise Indeterminate(f"The curve shows nothing passing {size_mm:g} mm.")
        finer = [(size, 100 * passing / share) for size, passing in self.points if size < size_mm]
        return GradingCurve([*finer, (size_mm, 100)])


def hold_level(points: Iterable[Point]) -> list[Point]:
    """(size, percentage passing), coarsest first, with no percentage above that of a coarser size.

    Of points that share a size, the one with the highest percentage is kept.
    """
    held: list[Point] = []
    for size, passing in sorted(points, reverse=True):
        require_positive(size_mm=size)
        require_not_negative(passing_pct=passing)
        if not held:
            held.append((size, passing))
        elif size < held[-1][0]:
            held.append((size, min(passing, held[-1][1])))
    return held


def join_sedimentation(sieved: GradingCurve, sedimentation: Iterable[Point]) -> GradingCurve:
    """The sieve curve, continued by hydrometer or pipette points that are percentages of the whole sample.

    Where the two overlap the curve follows the sieves, and it is held level where it would rise towards the fine end.
    """
    if not sieved.points:
        raise Indeterminate("There is no sieve curve to continue.")
    finer = [point for point in sedimentation if point[0] < sieved.points[0][0]]
    return GradingCurve(hold_level([*sieved.points, *finer]))


def _between(coarser: float | None, finer: float | None) -> float | None:
    return None if coarser is None or finer is None else _denoise_pct(coarser - finer)


def uniformity_coefficient(d10_mm: float, d60_mm: float) -> float:
    """Cu = D60 / D10 (ASTM D2487)."""
    require_positive(d10_mm=d10_mm, d60_mm=d60_mm)
    if d10_mm > d60_mm:
        raise ImpossibleValue("D10 cannot be larger than D60.")
    return denoise(d60_mm / d10_mm)


def curvature_coefficient(d10_mm: float, d30_mm: float, d60_mm: float) -> float:
    """Cc = D30² / (D10 × D60) (ASTM D2487)."""
    require_positive(d10_mm=d10_mm, d30_mm=d30_mm, d60_mm=d60_mm)
    if not d10_mm <= d30_mm <= d60_mm:
        raise ImpossibleValue("D30 must lie between D10 and D60.")
    return denoise(d30_mm**2 / (d10_mm * d60_mm))
