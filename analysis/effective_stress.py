"""Vertical stress in level, layered ground. Depths are below the surface."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from analysis.errors import ImpossibleValue, Indeterminate, require_not_negative, require_positive
from analysis.rounding import denoise
from analysis.water import WATER_UNIT_WEIGHT_KN_M3


@dataclass(frozen=True)
class SoilLayer:
    """`k_m_s` shares out the head lost in seepage, so only its ratio to the other layers' matters."""

    thickness_m: float
    unit_weight_kn_m3: float
    saturated_unit_weight_kn_m3: float
    k_m_s: float = 1.0

    def __post_init__(self) -> None:
        require_positive(**vars(self))


@dataclass(frozen=True)
class Stresses:
    depth_m: float
    total_kpa: float
    # Without seepage. It is negative in the capillary fringe.
    hydrostatic_kpa: float
    seepage_kpa: float

    @property
    def pore_kpa(self) -> float:
        return self.hydrostatic_kpa + self.seepage_kpa

    @property
    def effective_kpa(self) -> float:
        return denoise(denoise(self.total_kpa) - denoise(self.pore_kpa))


@dataclass(frozen=True)
class Ground:
    """Layers from the surface down.

    `water_table_m` is negative for water standing on the ground, and infinite for none. `excess_head_m` is how far the
    piezometric level at the base stands above the water table: positive drives water upward.
    """

    layers: Sequence[SoilLayer]
    water_table_m: float = math.inf
    capillary_rise_m: float = 0
    surcharge_kpa: float = 0
    excess_head_m: float = 0

    def __post_init__(self) -> None:
        require_not_negative(capillary_rise_m=self.capillary_rise_m, surcharge_kpa=self.surcharge_kpa)
        if self.excess_head_m and not self.seepage_length_m:
            raise ImpossibleValue("Seepage needs soil below the water table.")

    @cached_property
    def boundaries_m(self) -> list[float]:
        """The surface, then the base of each layer."""
        return [denoise(depth) for depth in accumulate((layer.thickness_m for layer in self.layers), initial=0.0)]

    @property
    def base_m(self) -> float:
        return self.boundaries_m[-1]

    @property
    def saturated_from_m(self) -> float:
        return max(0.0, denoise(self.water_table_m - self.capillary_rise_m))

    @property
    def standing_water_m(self) -> float:
        return max(0.0, -self.water_table_m)

    @property
    def seepage_length_m(self) -> float:
        return max(0.0, self.base_m - max(0.0, self.water_table_m))

    def _between(self, top_m: float, base_m: float) -> list[tuple[SoilLayer, float]]:
        """Each layer that lies between two depths, with how much of it does."""
        spans = zip(self.layers, self.boundaries_m, self.boundaries_m[1:], strict=False)
        parts = [(layer, min(base, base_m) - max(top, top_m)) for layer, top, base in spans]
        return [(layer, thickness) for layer, thickness in parts if thickness > 0]

    def overburden(self, depth_m: float) -> list[tuple[float, float]]:
        """The unit weight and thickness of each band of soil above a depth."""
        moist = self._between(0, min(depth_m, self.saturated_from_m))
        saturated = self._between(self.saturated_from_m, depth_m)
        return [(layer.unit_weight_kn_m3, thickness) for layer, thickness in moist] + [
            (layer.saturated_unit_weight_kn_m3, thickness) for layer, thickness in saturated
        ]

    def excess_head_at(self, depth_m: float) -> float:
        """The same flow crosses every layer, so each loses head in proportion to its thickness over its permeability."""
        if not self.excess_head_m:
            return 0.0
        above, whole = (
            sum(thickness / layer.k_m_s for layer, thickness in self._between(self.water_table_m, base))
            for base in (depth_m, self.base_m)
        )
        return self.excess_head_m * above / whole

    def stresses(self, depth_m: float) -> Stresses:
        """The stresses at a depth. At the top of the capillary fringe they are those just inside it."""
        require_not_negative(depth_m=depth_m)
        if denoise(depth_m) > self.base_m:
            raise Indeterminate("The depth is below the last layer. Add the layers down to it.")
        soil = sum(weight * thickness for weight, thickness in self.overburden(depth_m))
        head = depth_m - self.water_table_m if depth_m >= self.saturated_from_m else 0.0
        return Stresses(
            depth_m,
            self.surcharge_kpa + WATER_UNIT_WEIGHT_KN_M3 * self.standing_water_m + soil,
            WATER_UNIT_WEIGHT_KN_M3 * head,
            WATER_UNIT_WEIGHT_KN_M3 * self.excess_head_at(depth_m),
        )

    def profile(self) -> list[Stresses]:
        """The stresses wherever they change slope. The top of the fringe comes twice, for suction starts there at once."""
        water = [depth for depth in (self.saturated_from_m, self.water_table_m) if 0 < depth <= self.base_m]
        points = []
        for depth in sorted({*self.boundaries_m, *water}):
            here = self.stresses(depth)
            if 0 < depth == self.saturated_from_m and self.capillary_rise_m:
                points.append(Stresses(depth, here.total_kpa, 0, 0))
            points.append(here)
        return points

    def nearest_to_quick(self) -> Stresses | None:
        """Where upward seepage takes the largest share of the effective stress, or None if nothing flows upward."""
        lifted = [point for point in self.profile() if point.seepage_kpa > 0]
        return min(lifted, key=safety_against_quick, default=None)


def safety_against_quick(point: Stresses) -> float:
    """The factor by which the seepage pressure could grow before the effective stress at a point vanished."""
    require_positive(seepage_kpa=point.seepage_kpa)
    return (point.total_kpa - point.hydrostatic_kpa) / point.seepage_kpa


def critical_gradient(saturated_unit_weight_kn_m3: float) -> float:
    """Terzaghi's ic = γ′ / γw: the upward gradient at which the effective stress vanishes."""
    require_positive(saturated_unit_weight_kn_m3=saturated_unit_weight_kn_m3)
    if saturated_unit_weight_kn_m3 <= WATER_UNIT_WEIGHT_KN_M3:
        raise ImpossibleValue("Saturated soil must be heavier than water.")
    return saturated_unit_weight_kn_m3 / WATER_UNIT_WEIGHT_KN_M3 - 1
