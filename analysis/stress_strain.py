"""Loading curves: the area that carries the load, what the apparatus adds, and where a specimen fails.

Curves are arrays in the order of reading. Strains are in % and positive in compression.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analysis.errors import ImpossibleValue, Indeterminate, require_not_negative, require_positive
from analysis.fitting import Array, Numbers
from analysis.volume import circle_area_mm2, cylinder_volume_cm3

# A maximum is a peak only if the curve goes on past it by this share of its length, or falls by this share of its height.
PEAK_MARGIN = 0.02
DRAINS_FULLY_LOADED_PCT = 2


@dataclass(frozen=True)
class CurvePoint:
    """A place on a curve: `share` of the way from the reading at `index` to the next."""

    index: int
    share: float = 0.0
    basis: Literal["peak", "limit", "end", "chosen"] = "chosen"

    def of(self, series: Array) -> float:
        """The value there of any series that was read along with the curve."""
        here = float(series[self.index])
        return here + self.share * (float(series[self.index + 1]) - here) if self.share else here


def point_at(x: Array, value: float) -> CurvePoint:
    """Where `x` first reaches `value`. It is never extrapolated."""
    slack = 1e-9 * abs(value)
    reached = np.flatnonzero(x >= value - slack)
    if not len(reached) or x[0] > value + slack:
        raise Indeterminate("The readings do not span that point.")
    index = int(reached[0])
    if x[index] <= value + slack:
        return CurvePoint(index)
    return CurvePoint(index - 1, float((value - x[index - 1]) / (x[index] - x[index - 1])))


def failure_point(x: Array, y: Array, limit: float | None = None) -> CurvePoint:
    """The first maximum of `y` up to `limit` of `x`, with `y` interpolated at the limit.

    Its `basis` is "peak", "limit", or "end" if the readings stop while `y` is still rising.
    """
    if len(x) != len(y) or not len(x) or not np.isfinite(x + y).all():
        raise ImpossibleValue("A curve needs both of its values at every reading.")
    if limit is not None and x.max() >= limit * (1 - 1e-9):
        if x[0] > limit:
            raise Indeterminate("The first reading is already past the limit at which failure is taken.")
        last = point_at(x, limit)
        top = _first_maximum(y[: last.index + 1])
        if last.of(y) > y[top] or (top == last.index and not last.share):
            return CurvePoint(last.index, last.share, "limit")
        return CurvePoint(top, basis="peak")
    top = _first_maximum(y)
    goes_on = x[top:].max() - x[top] > PEAK_MARGIN * np.ptp(x)
    # A fall that comes with no further travel is the specimen being unloaded.
    falls = (y[top:][x[top:] > x[top]] < y[top] - PEAK_MARGIN * abs(y[top])).any()
    return CurvePoint(top, basis="peak" if goes_on or falls else "end")


def _first_maximum(y: Array) -> int:
    top = y.max()
    return int((y >= top - 1e-12 * abs(top)).argmax())


def strain_at_half_strength_pct(strain_pct: Array, stress_kpa: Array, strength_kpa: float) -> float:
    """ε50, which gives the secant modulus E50. The curve is taken to start from the origin."""
    require_positive(strength_kpa=strength_kpa)
    strain = point_at(np.append(0.0, stress_kpa), strength_kpa / 2).of(np.append(0.0, strain_pct))
    if strain <= 0:
        raise Indeterminate("Half of the strength is reached before any strain, so there is no modulus.")
    return strain


def secant_modulus_mpa(strength_kpa: float, half_strength_strain_pct: float) -> float:
    """E50: half of the strength, over the strain at which it is reached."""
    require_positive(strength_kpa=strength_kpa, half_strength_strain_pct=half_strength_strain_pct)
    return strength_kpa / 20 / half_strength_strain_pct


def shear_box_area_mm2(width_mm: float, displacement_mm: Numbers, *, round_box: bool = False) -> Array:
    """The area over which the two halves of a square or round shear box still overlap."""
    require_positive(width_mm=width_mm)
    share = np.abs(np.asarray(displacement_mm, dtype=float)) / width_mm
    if (share >= 1).any():
        raise ImpossibleValue("The displacement is as large as the box, so its halves no longer touch.")
    overlap = (np.arccos(share) - share * np.sqrt(1 - share**2)) / 2 if round_box else 1 - share
    return np.asarray(width_mm**2 * overlap)


def cylinder_area_mm2(start_area_mm2: float, strain_pct: Array, volumetric_strain_pct: Array | float = 0) -> Array:
    """A = A0 (1 − εv) / (1 − ε), for a specimen that stays a right cylinder."""
    require_positive(start_area_mm2=start_area_mm2)
    if (np.fmax(strain_pct, volumetric_strain_pct) >= 100).any():
        raise ImpossibleValue("A specimen cannot lose all of its height or volume.")
    return start_area_mm2 * (100 - volumetric_strain_pct) / (100 - strain_pct)


def membrane_stress_kpa(modulus_kpa: float, thickness_mm: float, diameter_mm: float, strain_pct: Array) -> Array:
    """4 E t ε / D, the stress that a rubber membrane carries."""
    require_positive(modulus_kpa=modulus_kpa, thickness_mm=thickness_mm, diameter_mm=diameter_mm)
    return 4 * modulus_kpa * thickness_mm / diameter_mm * strain_pct / 100


def side_drain_stress_kpa(load_kn_m: float, coverage_pct: float, diameter_mm: float, strain_pct: Array) -> Array:
    """The stress that filter strips carry: load per length × covered perimeter / area, reached in full at 2 % strain."""
    require_not_negative(load_kn_m=load_kn_m, coverage_pct=coverage_pct)
    require_positive(diameter_mm=diameter_mm)
    return 40 * load_kn_m * coverage_pct / diameter_mm * np.clip(strain_pct / DRAINS_FULLY_LOADED_PCT, 0, 1)


@dataclass(frozen=True)
class Cylinder:
    """The size of a compression specimen."""

    diameter_mm: float
    height_mm: float

    def __post_init__(self) -> None:
        require_positive(diameter_mm=self.diameter_mm, height_mm=self.height_mm)

    @property
    def area_mm2(self) -> float:
        return circle_area_mm2(self.diameter_mm)

    @property
    def volume_cm3(self) -> float:
        return cylinder_volume_cm3(self.diameter_mm, self.height_mm)

    def compressed(self, volume_change_cm3: float | None, settlement_mm: float | None) -> "Cylinder":
        """The size after losing this volume and height. If only one is known, the strain is taken as isotropic, εv = 3 ε."""
        if volume_change_cm3 is None:
            volume_change_cm3 = 3 * self.volume_cm3 * (settlement_mm or 0) / self.height_mm
        if settlement_mm is None:
            settlement_mm = self.height_mm * volume_change_cm3 / self.volume_cm3 / 3
        height, volume = self.height_mm - settlement_mm, self.volume_cm3 - volume_change_cm3
        if height <= 0 or volume <= 0:
            raise ImpossibleValue("A specimen cannot lose all of its height or volume.")
        return Cylinder(math.sqrt(4000 * volume / height / math.pi), height)
