"""California bearing ratio: the load-penetration curve and the correction of its origin."""

from dataclasses import dataclass

import numpy as np

from analysis.errors import ImpossibleValue, Indeterminate, require_not_negative, require_positive
from analysis.fitting import Array, Line, Numbers
from analysis.rounding import denoise

# Slopes are measured over this much penetration, so that a logger's noise cannot pass for the steepest part.
TANGENT_SPAN_MM = 0.5
# The start of the curve is over once its slope has fallen back by this share of the greatest. A later surge is a stone.
FALLING_BACK = 0.2
# Slopes within this share of each other belong to one straight line.
STRAIGHT = 0.02


@dataclass(frozen=True)
class OriginCorrection:
    """The tangent that stands in for a concave start, from `shift_mm` on the axis to the curve at `touches_mm`."""

    shift_mm: float = 0
    touches_mm: float = 0
    slope_n_mm: float = 0


@dataclass(frozen=True)
class PenetrationCurve:
    """Make one with `penetration_curve`."""

    penetration_mm: Array
    load_n: Array

    def origin_correction(self, within_mm: float = 5) -> OriginCorrection:
        """Extend the steepest tangent of a concave-up start to zero load. The tangent must begin before `within_mm`."""
        starts, slopes, intercepts = self._tangents()
        if not len(starts) or slopes.max() <= 0:
            return OriginCorrection()
        fallen_back = np.maximum.accumulate(slopes) - slopes > FALLING_BACK * slopes[starts < within_mm].max()
        early = np.logical_and.accumulate((starts < within_mm) & ~fallen_back)
        steepest = int(np.argmax(slopes >= slopes[early].max() * (1 - 1e-9)))
        tangent = Line(float(slopes[steepest]), float(intercepts[steepest]))
        if steepest == 0 or tangent.slope <= 0:
            return OriginCorrection()
        before = max(int(np.searchsorted(starts, starts[steepest] - TANGENT_SPAN_MM + 1e-9)) - 1, 0)
        after = int(np.searchsorted(starts, starts[steepest] + TANGENT_SPAN_MM - 1e-9))
        if after == len(slopes):
            steepening = tangent.slope > slopes[before] * (1 + STRAIGHT)
        elif before and max(slopes[before], slopes[after]) <= slopes[0] * (1 + STRAIGHT):
            return OriginCorrection()  # one step in a straight curve, as a coarse dial makes
        else:
            steepening = not early[after] and slopes[after] > tangent.slope * (1 + STRAIGHT)
        if steepening:
            raise Indeterminate(
                "The curve keeps steepening, so it has no tangent to correct by.", code="no-construction"
            )
        shift = round(tangent.x_at(0), 9)
        return OriginCorrection(shift, float(starts[steepest]), tangent.slope) if shift > 0 else OriginCorrection()

    def load_at(self, penetration_mm: float, correction: OriginCorrection) -> float:
        """The load in N at a penetration from the corrected origin, on straight lines between the readings."""
        require_not_negative(penetration_mm=penetration_mm)
        measured = penetration_mm + correction.shift_mm
        if denoise(measured) > denoise(self.penetration_mm[-1]):
            raise Indeterminate(f"The readings stop short of {measured:.2f} mm.")
        if measured < correction.touches_mm:
            return correction.slope_n_mm * penetration_mm
        return float(np.interp(measured, self.penetration_mm, self.load_n))

    def largest_drop(self, within_mm: float = np.inf) -> float:
        """How far the load falls below an earlier one, as a share of the greatest load."""
        loads = self.load_n[self.penetration_mm <= within_mm]
        return float((np.maximum.accumulate(loads) - loads).max() / loads.max()) if loads.any() else 0

    def _tangents(self) -> tuple[Array, Array, Array]:
        """The start, slope and intercept of the least-squares line through the span that follows each reading."""
        x, y = self.penetration_mm, self.load_n
        last = np.searchsorted(x, x + TANGENT_SPAN_MM - 1e-9)
        first = np.flatnonzero(last < len(x))
        stop = last[first] + 1

        def mean(values: Array) -> Array:
            totals = np.concatenate([[0], np.cumsum(values)])
            means: Array = (totals[stop] - totals[first]) / (stop - first)
            return means

        slopes = (mean(x * y) - mean(x) * mean(y)) / (mean(x * x) - mean(x) ** 2)
        return x[first], slopes, mean(y) - slopes * mean(x)


def penetration_curve(penetration_mm: Numbers, load_n: Numbers) -> PenetrationCurve:
    """Sort the readings, average those at one penetration, and start from no load unless one was read at zero."""
    x, y = np.asarray(penetration_mm, dtype=float), np.asarray(load_n, dtype=float)
    if x.shape != y.shape or not all(np.isfinite(values).all() and (values >= 0).all() for values in (x, y)):
        raise ImpossibleValue("Each penetration needs a load, and neither can be negative.")
    if not x.any():
        raise Indeterminate("No load has been read beyond zero penetration.")
    if x.all():
        x, y = np.append(x, 0), np.append(y, 0)
    distinct, which = np.unique(x, return_inverse=True)
    return PenetrationCurve(distinct, np.bincount(which, y) / np.bincount(which))


def bearing_ratio_pct(load_n: float, standard_load_n: float) -> float:
    """The load as a percentage of that which standard crushed stone takes at the same penetration."""
    require_not_negative(load_n=load_n)
    require_positive(standard_load_n=standard_load_n)
    return 100 * load_n / standard_load_n


def swell_pct(first_dial_mm: float, dial_mm: float, height_mm: float) -> float:
    """The rise of a soaking specimen as a share of its height before soaking (ASTM D1883). Settling is negative."""
    require_positive(height_mm=height_mm)
    if not abs(dial_mm - first_dial_mm) < height_mm:
        raise ImpossibleValue("The dial moves by more than the specimen's height.")
    return 100 * (dial_mm - first_dial_mm) / height_mm
