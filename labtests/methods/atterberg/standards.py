"""What each apparatus is, and what each standard asks of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from analysis.liquid_limit import (
    BLOWS_AT_LIQUID_LIMIT,
    one_point_factor_is_cone,
    one_point_factor_is_cup,
    one_point_factor_power,
)
from analysis.standards import Standard
from labtests.declaration import ByStandard
from labtests.methods.atterberg.readings import CONE_60G, CONE_80G, CUP


@dataclass(frozen=True)
class Apparatus:
    name: str
    field: str
    unit: str
    symbol: str
    read_at: float
    logarithmic: bool
    # Whether wetter soil gives a larger reading.
    rises: bool
    # Points whose readings lie this close together are repeats of one point, and fix no line.
    repeats_within: float


APPARATUS = {
    CUP: Apparatus("Casagrande cup", "blows", "blows", "N", BLOWS_AT_LIQUID_LIMIT, True, False, 2),
    CONE_80G: Apparatus("80 g cone", "penetration_mm", "mm", "d", 20, False, True, 1),
    CONE_60G: Apparatus("60 g cone", "penetration_mm", "mm", "d", 10, True, True, 0.5),
}


@dataclass(frozen=True)
class OnePointFormula:
    factor: Callable[[float], float]
    written: str


@dataclass(frozen=True)
class Procedure:
    fewest_points: int
    valid: tuple[float, float]
    valid_for_one_point: tuple[float, float]
    # Without a formula, the technician enters the factor from the standard's table.
    one_point: OnePointFormula | None = None
    # Ranges that each need a point of their own, in rising order.
    bands: Sequence[tuple[float, float]] = ()


@dataclass(frozen=True)
class Rules:
    procedures: Mapping[str, Procedure]
    # Where the plastic limit is not below the liquid limit: non-plastic, or else an index of zero.
    no_range_is_non_plastic: bool = True
    plastic_limits_agree_within: float | None = None
    # Whether the natural water content and the clay fraction are restated for the soil that passes 425 µm.
    indices_of_fraction_tested: bool = False


def _power_law(exponent: float) -> OnePointFormula:
    return OnePointFormula(partial(one_point_factor_power, exponent=exponent), f"{{w}} × ({{N}} / 25)^{exponent}^")


_IS_CUP = OnePointFormula(one_point_factor_is_cup, "{w} / (1.3215 − 0.23 × log({N}))")
_IS_CONE = OnePointFormula(one_point_factor_is_cone, "{w} / (0.65 + 0.0175 × {d})")

RULES = ByStandard(
    astm=Rules({CUP: Procedure(3, (15, 35), (20, 30), _power_law(0.121), bands=[(15, 25), (20, 30), (25, 35)])}),
    bs=Rules(
        {
            CUP: Procedure(4, (15, 40), (15, 40), _power_law(0.092)),
            CONE_80G: Procedure(4, (15, 25), (15, 25)),
            CONE_60G: Procedure(4, (7, 15), (7, 15)),
        },
        plastic_limits_agree_within=0.5,
        indices_of_fraction_tested=True,
    ),
    is_=Rules(
        {CUP: Procedure(4, (15, 35), (15, 35), _IS_CUP), CONE_80G: Procedure(4, (14, 28), (16, 26), _IS_CONE)},
        no_range_is_non_plastic=False,
    ),
)


def procedure_for(apparatus: str, standard: Standard) -> Procedure:
    """The standard's own procedure, or that of ISO 17892-12 for a cone that the standard does not have."""
    return RULES[standard].procedures.get(apparatus) or RULES.bs.procedures[apparatus]
