"""The permeability of ground in bulk: of a stack of layers, and of an aquifer from steady pumping."""

import math
from dataclasses import dataclass

import numpy as np

from analysis.errors import ImpossibleValue, Indeterminate, require_not_negative, require_positive
from analysis.fitting import Array, Line, Numbers, fit_line

# Beyond this the fitted cone is all but flat, and where it ends means nothing.
_FARTHEST_INFLUENCE_M = 1e5


def permeability_along_layers(thickness_m: Numbers, k_m_s: Numbers) -> float:
    """Equivalent k in m/s for flow parallel to the layers: the mean weighted by thickness."""
    _check_layers(thickness_m, k_m_s)
    return float(np.average(k_m_s, weights=thickness_m))


def permeability_across_layers(thickness_m: Numbers, k_m_s: Numbers) -> float:
    """Equivalent k in m/s for flow through one layer after another: the harmonic mean weighted by thickness."""
    _check_layers(thickness_m, k_m_s)
    return float(1 / np.average(1 / np.asarray(k_m_s), weights=thickness_m))


def equivalent_permeability(k_horizontal_m_s: float, k_vertical_m_s: float) -> float:
    """k′ = √(kh kv) in m/s: that of the isotropic soil into which an anisotropic section is transformed."""
    require_positive(k_horizontal_m_s=k_horizontal_m_s, k_vertical_m_s=k_vertical_m_s)
    return math.sqrt(k_horizontal_m_s * k_vertical_m_s)


def _check_layers(thickness_m: Numbers, k_m_s: Numbers) -> None:
    if not len(thickness_m):
        raise Indeterminate("There are no layers.")
    for thickness, k in zip(thickness_m, k_m_s, strict=True):
        require_positive(thickness_m=thickness, k_m_s=k)


@dataclass(frozen=True)
class DrawdownCone:
    """`line` is drawdown against ln(radius). Unconfined, it is s − s²/2H, which makes Dupuit's formula Thiem's."""

    line: Line
    discharge_m3_s: float
    thickness_m: float
    confined: bool

    @property
    def transmissivity_m2_s(self) -> float:
        return self.discharge_m3_s / (2 * math.pi * -self.line.slope)

    @property
    def k_m_s(self) -> float:
        return self.transmissivity_m2_s / self.thickness_m

    @property
    def radius_of_influence_m(self) -> float | None:
        log_radius = self.line.x_at(0)
        return math.exp(log_radius) if log_radius < math.log(_FARTHEST_INFLUENCE_M) else None

    def drawdown_m(self, radius_m: Numbers) -> Array:
        straight = self.line.intercept + self.line.slope * np.log(radius_m)
        if self.confined:
            return np.asarray(straight)
        return np.asarray(self.thickness_m * (1 - np.sqrt(np.maximum(0, 1 - 2 * straight / self.thickness_m))))


def steady_pumping(
    radius_m: Numbers, drawdown_m: Numbers, discharge_m3_s: float, thickness_m: float, *, confined: bool
) -> DrawdownCone:
    """Fit the cone round a fully penetrating well to its observation wells (Thiem; Dupuit if unconfined).

    `thickness_m` is the aquifer's, or if it is unconfined, its saturated thickness before pumping.
    """
    require_positive(discharge_m3_s=discharge_m3_s, thickness_m=thickness_m)
    for radius, drawdown in zip(radius_m, drawdown_m, strict=True):
        require_positive(radius_m=radius)
        require_not_negative(drawdown_m=drawdown)
        if not confined and drawdown >= thickness_m:
            raise ImpossibleValue("The drawdown reaches the base of the aquifer.")
    if len(set(radius_m)) < 2:
        raise Indeterminate("Two observation wells at different distances are needed.")
    drawdowns = np.asarray(drawdown_m, dtype=float)
    line = fit_line(np.log(radius_m), drawdowns if confined else drawdowns - drawdowns**2 / (2 * thickness_m))
    if line.slope >= -1e-12 * drawdowns.max():
        raise Indeterminate("The drawdown does not fall with distance. Are the wells swapped?", code="wrong-trend")
    return DrawdownCone(line, discharge_m3_s, thickness_m, confined)
