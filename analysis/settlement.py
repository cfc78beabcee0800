"""Settlement of level layers under a load: immediate, by primary consolidation, and by creep afterwards."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from analysis import terzaghi
from analysis.errors import ImpossibleValue, Indeterminate, require_not_negative, require_positive
from analysis.rounding import denoise


def settlement_from_mv(thickness_m: float, mv_m2_mn: float, stress_increase_kpa: float) -> float:
    """Primary settlement in mm from the coefficient of volume compressibility."""
    require_not_negative(thickness_m=thickness_m, mv_m2_mn=mv_m2_mn, stress_increase_kpa=stress_increase_kpa)
    return mv_m2_mn * stress_increase_kpa * thickness_m


def settlement_from_indices(
    thickness_m: float,
    void_ratio: float,
    effective_stress_kpa: float,
    stress_increase_kpa: float,
    compression_index: float | None,
    recompression_index: float | None = None,
    preconsolidation_kpa: float | None = None,
) -> float:
    """Primary settlement in mm: along Cr up to the preconsolidation pressure, and along Cc beyond it.

    Clay with no preconsolidation pressure above its effective stress is normally consolidated. An index that the
    stresses never reach may be None.
    """
    require_positive(thickness_m=thickness_m, void_ratio=void_ratio, effective_stress_kpa=effective_stress_kpa)
    require_not_negative(stress_increase_kpa=stress_increase_kpa, preconsolidation_kpa=preconsolidation_kpa or 0)
    final = effective_stress_kpa + stress_increase_kpa
    knee = min(max(preconsolidation_kpa or 0, effective_stress_kpa), final)
    change = 0.0
    for name, index, ratio in (
        ("recompression", recompression_index, knee / effective_stress_kpa),
        ("compression", compression_index, final / knee),
    ):
        if denoise(ratio) > 1:
            if index is None:
                raise Indeterminate(f"These stresses need the {name} index.")
            require_not_negative(index=index)
            change += index * math.log10(ratio)
    return 1000 * thickness_m * change / (1 + void_ratio)


def secondary_settlement(
    thickness_m: float, void_ratio: float, secondary_index: float, end_of_primary_yr: float, time_yr: float
) -> float:
    """Creep in mm by `time_yr`, from Cα as Δe per log cycle. Thickness and void ratio are both those before loading."""
    require_positive(thickness_m=thickness_m, void_ratio=void_ratio, end_of_primary_yr=end_of_primary_yr)
    require_not_negative(secondary_index=secondary_index, time_yr=time_yr)
    return 1000 * thickness_m * secondary_index / (1 + void_ratio) * math.log10(max(1, time_yr / end_of_primary_yr))


# Each influence depth I, in m, gives the elastic compression q·I/E of the soil from a flexible load down to `depth_m`,
# under its centre. A layer's share is the difference between its base and its top (Steinbrenner).


def immediate_settlement(pressure_kpa: float, influence_depth_m: float, modulus_mpa: float) -> float:
    """Elastic settlement in mm of a layer. `influence_depth_m` is that at its base less that at its top."""
    require_not_negative(pressure_kpa=pressure_kpa)
    require_positive(modulus_mpa=modulus_mpa)
    return pressure_kpa * influence_depth_m / modulus_mpa


def influence_depth_rectangle(width_m: float, length_m: float, depth_m: float, poisson_ratio: float) -> float:
    """The elastic influence depth in m under a rectangle's centre, as four corners."""
    require_positive(width_m=width_m, length_m=length_m)
    _check_elastic(depth_m, poisson_ratio)
    b, a, z = width_m / 2, length_m / 2, depth_m
    diagonal, reach = math.hypot(a, b), math.hypot(a, b, z)
    first = a * (math.asinh(b / a) - math.asinh(b / math.hypot(a, z)))
    first += b * (math.log((a + diagonal) / b) - math.asinh(a / math.hypot(b, z)))
    second = z / 2 * math.atan2(a * b, z * reach)
    return 4 / math.pi * (1 + poisson_ratio) * ((1 - poisson_ratio) * first + (1 - 2 * poisson_ratio) * second)


def influence_depth_strip(width_m: float, depth_m: float, poisson_ratio: float) -> float:
    """The elastic influence depth in m under a strip's centre line."""
    require_positive(width_m=width_m)
    _check_elastic(depth_m, poisson_ratio)
    first = width_m * math.log1p((2 * depth_m / width_m) ** 2)
    second = 2 * depth_m * math.atan2(width_m, 2 * depth_m)
    return (1 + poisson_ratio) / math.pi * ((1 - poisson_ratio) * first + (1 - 2 * poisson_ratio) * second)


def influence_depth_circle(diameter_m: float, depth_m: float, poisson_ratio: float) -> float:
    """The elastic influence depth in m under a circle's centre."""
    require_positive(diameter_m=diameter_m)
    _check_elastic(depth_m, poisson_ratio)
    radius = diameter_m / 2
    reach = math.hypot(radius, depth_m)
    return (1 + poisson_ratio) * (radius - radius**2 / reach + (1 - 2 * poisson_ratio) * (radius + depth_m - reach))


def influence_depth_wide(depth_m: float, poisson_ratio: float) -> float:
    """The elastic influence depth in m under a load without edges, where the soil cannot spread."""
    _check_elastic(depth_m, poisson_ratio)
    return depth_m * (1 + poisson_ratio) * (1 - 2 * poisson_ratio) / (1 - poisson_ratio)


def _check_elastic(depth_m: float, poisson_ratio: float) -> None:
    require_not_negative(depth_m=depth_m)
    if not 0 <= poisson_ratio <= 0.5:
        raise ImpossibleValue("Poisson's ratio must lie between 0 and 0.5.")


def graded_slices(top_m: float, base_m: float, scale_m: float) -> list[float]:
    """The edges of slices between two depths below a load: thin near it, where stress changes fastest, thicker below.

    Each is about a seventh as thick as its depth plus `scale_m`.
    """
    require_not_negative(top_m=top_m)
    require_positive(thickness_m=base_m - top_m, scale_m=scale_m)
    count = min(40, max(1, math.ceil(math.log((base_m + scale_m) / (top_m + scale_m)) / 0.14)))
    inner = np.geomspace(top_m + scale_m, base_m + scale_m, count + 1)[1:-1] - scale_m
    return [top_m, *inner.tolist(), base_m]


@dataclass(frozen=True)
class Drains:
    """Vertical drains through all the clay. `factor` is `terzaghi.drain_factor`."""

    ch_m2_yr: float
    cell_diameter_m: float
    factor: float

    def degree(self, time_yr: float) -> float:
        return terzaghi.radial_degree(self.ch_m2_yr * time_yr / self.cell_diameter_m**2, self.factor)


@dataclass(frozen=True)
class Consolidation:
    """Bodies of clay that drain apart, each with its Hdr²/cv and a weight in proportion to its final settlement."""

    time_scales_yr: Sequence[float]
    weights: Sequence[float]
    drains: Drains | None = None

    def __post_init__(self) -> None:
        require_positive(time_scale_yr=min(self.time_scales_yr, default=0), weight=sum(self.weights))

    def vertical_degree(self, time_yr: float) -> float:
        degrees = (terzaghi.average_degree(time_yr / scale) for scale in self.time_scales_yr)
        return sum(degree * weight for degree, weight in zip(degrees, self.weights, strict=True)) / sum(self.weights)

    def degree(self, time_yr: float) -> float:
        """The share of the primary settlement, from 0 to 1, that has taken place."""
        return terzaghi.combined_degree(
            self.vertical_degree(time_yr), self.drains.degree(time_yr) if self.drains else 0
        )

    def time_to(self, degree: float) -> float:
        """The years until that share has taken place."""
        require_positive(degree=degree)
        latest = math.log(2 * terzaghi.time_factor_for(degree) * max(self.time_scales_yr))
        return math.exp(brentq(lambda log_time: self.degree(math.exp(log_time)) - degree, latest - 300, latest))
