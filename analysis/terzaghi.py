"""One-dimensional consolidation from a uniform excess pore pressure (Terzaghi), and radial flow to vertical drains."""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import erfc

from analysis.errors import ImpossibleValue, require_not_negative, require_positive
from analysis.fitting import Array, Numbers

# The series needs ever more terms as time goes to zero. Before this time factor the far boundary has not been felt, and
# the half-space solution is exact to the last digit; after it, these terms are.
_EARLY_TIME_FACTOR = 0.005
_ROOTS = np.pi * (np.arange(40) + 0.5)

# The diameter of the circle with the same area as one drain's cell, over the spacing.
DRAIN_CELL_RATIOS = {"triangular": math.sqrt(2 * math.sqrt(3) / math.pi), "square": math.sqrt(4 / math.pi)}


def average_degree(time_factor: float) -> float:
    """The average degree of consolidation U, from 0 to 1, at the time factor Tv = cv·t / Hdr²."""
    require_not_negative(time_factor=time_factor)
    if time_factor < _EARLY_TIME_FACTOR:
        return math.sqrt(4 * time_factor / math.pi)
    return float(1 - np.sum(2 / _ROOTS**2 * np.exp(-(_ROOTS**2) * time_factor)))


def time_factor_for(degree: float) -> float:
    """The time factor at which the average degree of consolidation reaches `degree`: 0.197 for 0.5, 0.848 for 0.9."""
    if not 0 <= degree < 1:
        raise ImpossibleValue(f"A degree of consolidation of {degree:g} is never reached.")
    return float(brentq(lambda root: average_degree(root**2) - degree, 0, 5, xtol=1e-14) ** 2)


def excess_pressure_ratio(depth_ratio: Numbers, time_factor: float) -> Array:
    """An isochrone: u/u₀ at z/Hdr, which is 0 at a drained face, 1 at a sealed one and 2 at a second drained face."""
    require_positive(time_factor=time_factor)
    depth = np.asarray(depth_ratio, dtype=float)
    if not np.all((depth >= 0) & (depth <= 2)):
        raise ImpossibleValue("The depth ratio must lie between 0 and 2.")
    if time_factor < _EARLY_TIME_FACTOR:
        return np.asarray(1 - erfc(np.minimum(depth, 2 - depth) / (2 * math.sqrt(time_factor))))
    return np.asarray(np.sin(np.outer(depth, _ROOTS)) @ (2 / _ROOTS * np.exp(-(_ROOTS**2) * time_factor)))


def drain_factor(spacing_ratio: float, smear_ratio: float = 1, permeability_ratio: float = 1) -> float:
    """Hansbo's μ in full, for equal strain and no well resistance. Without smear it is Barron's F(n).

    `spacing_ratio` n and `smear_ratio` s are the diameters of the cell and of the smeared zone over the drain's;
    `permeability_ratio` κ is the soil's horizontal permeability over the smeared zone's.
    """
    require_positive(spacing_ratio=spacing_ratio, permeability_ratio=permeability_ratio)
    n, s, kappa = spacing_ratio, smear_ratio, permeability_ratio
    if n < 1.01:
        raise ImpossibleValue("The drains are so close that they leave no soil between them.")
    if not 1 <= s <= n:
        raise ImpossibleValue("The smeared zone must lie between the drain and the edge of the soil that it drains.")

    def resistance(inner: float, outer: float) -> float:
        return n**2 * math.log(outer / inner) - (outer**2 - inner**2) + (outer**4 - inner**4) / (4 * n**2)

    return (kappa * resistance(1, s) + resistance(s, n)) / (n**2 - 1)


def radial_degree(time_factor: float, factor: float) -> float:
    """The average degree of consolidation by radial flow alone, at Th = ch·t / De², with the drain's `factor` μ."""
    require_not_negative(time_factor=time_factor)
    require_positive(factor=factor)
    return -math.expm1(-8 * time_factor / factor)


def combined_degree(vertical: float, radial: float) -> float:
    """Vertical and radial flow together (Carrillo)."""
    return 1 - (1 - vertical) * (1 - radial)


def equivalent_thickness(thickness_m: float, cv_m2_yr: float) -> float:
    """H/√cv in √yr, which adds across touching layers of clay that have different coefficients of consolidation."""
    require_not_negative(thickness_m=thickness_m)
    require_positive(cv_m2_yr=cv_m2_yr)
    return thickness_m / math.sqrt(cv_m2_yr)
