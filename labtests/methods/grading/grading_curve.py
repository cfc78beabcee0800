"""The grading curve from the sheet's points, with an error or a warning at each point that does not fit it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from analysis.grading import GradingCurve, hold_level, join_sedimentation
from labtests.declaration import Notes, ReadingError

FINEST_SIEVE_MM = 0.063
# Percentage points by which sedimentation may disagree with the sieves, or with itself, through scatter alone.
_SCATTER_PCT = 2
# A fall from the last sieve to the first sedimentation point is a step if it is both this large and this steep.
_STEP_PCT, _STEP_PCT_PER_CYCLE = 10, 150


@dataclass(frozen=True)
class MeasuredPoint:
    size_mm: float
    passing_pct: float
    path: str


def _coarsest_first(points: Sequence[MeasuredPoint]) -> list[MeasuredPoint]:
    return sorted(points, key=lambda point: (-point.size_mm, -point.passing_pct))


def sieve_curve(points: Sequence[MeasuredPoint], notes: Notes) -> GradingCurve:
    """Weighed and typed percentages. Typed ones finer than any sieve came from sedimentation, and may scatter."""
    held = dict(hold_level((point.size_mm, point.passing_pct) for point in points))
    above = None
    for point in _coarsest_first(points):
        if above and point.size_mm == above.size_mm:
            if point.passing_pct != above.passing_pct:
                message = f"{point.size_mm:g} mm is listed with {above.passing_pct:g} % and {point.passing_pct:g} %."
                if point.size_mm > FINEST_SIEVE_MM:
                    raise ReadingError(point.path, message)
                notes.warn("mismatch", point.path, f"{message} The curve takes the first.")
        elif above and point.passing_pct > above.passing_pct:
            message = _rise_message(point, above)
            if point.size_mm >= FINEST_SIEVE_MM:
                raise ReadingError(point.path, f"{message} Is it the percentage retained?")
            notes.warn("wrong-trend", point.path, f"{message} The curve is held level there.")
        above = MeasuredPoint(point.size_mm, held[point.size_mm], point.path)
    return GradingCurve(held.items())


def _rise_message(point: MeasuredPoint, above: MeasuredPoint) -> str:
    return (
        f"More passes {point.size_mm:.3g} mm ({point.passing_pct:.1f} %) "
        f"than {above.size_mm:.3g} mm ({above.passing_pct:.1f} %)."
    )


def joined_curve(sieved: GradingCurve, sedimentation: Sequence[MeasuredPoint], notes: Notes) -> GradingCurve:
    """The sieves, continued by the sedimentation points that are finer than the last. Warns where they disagree."""
    last_sieve = above = MeasuredPoint(*sieved.points[0], path="")
    for point in _coarsest_first(sedimentation):
        if point.size_mm >= above.size_mm:
            by_sieve = sieved.passing_pct(point.size_mm)
            if by_sieve is not None and abs(point.passing_pct - by_sieve) > 2 * _SCATTER_PCT:
                _warn_of_mismatch(point, f"the sieves give {by_sieve:.1f} %", notes)
            continue
        fall = above.passing_pct - point.passing_pct
        step = max(_STEP_PCT, _STEP_PCT_PER_CYCLE * math.log10(above.size_mm / point.size_mm))
        if above is last_sieve and not -_SCATTER_PCT <= fall <= step:
            _warn_of_mismatch(point, f"{above.passing_pct:.1f} % passed the {above.size_mm:g} mm sieve", notes)
        elif fall < -_SCATTER_PCT:
            notes.warn("wrong-trend", point.path, f"{_rise_message(point, above)} The curve is held level there.")
        above = MeasuredPoint(point.size_mm, min(point.passing_pct, above.passing_pct), point.path)
    return join_sedimentation(sieved, [(point.size_mm, point.passing_pct) for point in sedimentation])


def _warn_of_mismatch(point: MeasuredPoint, sieves_say: str, notes: Notes) -> None:
    notes.warn(
        "mismatch",
        point.path,
        f"Sedimentation gives {point.passing_pct:.1f} % finer than {point.size_mm:.3g} mm, but {sieves_say}. "
        "Check the specimen's dry mass, the separation sieve and the blank.",
    )
