"""The plasticity chart, and the indices that follow from the Atterberg limits. Limits and water contents are in %."""

from analysis.errors import Indeterminate, require_not_negative, require_positive
from analysis.rounding import denoise


def a_line_pct(liquid_limit_pct: float) -> float:
    """The plasticity index on Casagrande's A-line, 0.73 (LL − 20). Clays plot on or above it, and silts below.

    This is the sloping line alone: the floor that ASTM D2487 adds at an index of 4 is a rule of that classification.
    """
    require_not_negative(liquid_limit_pct=liquid_limit_pct)
    return denoise(0.73 * (liquid_limit_pct - 20))


def u_line_pct(liquid_limit_pct: float) -> float:
    """The plasticity index on the U-line, 0.9 (LL − 8), above which natural soils are rarely found (ASTM D2487)."""
    require_not_negative(liquid_limit_pct=liquid_limit_pct)
    return denoise(0.9 * (liquid_limit_pct - 8))


def liquidity_index(water_content_pct: float, liquid_limit_pct: float, plastic_limit_pct: float) -> float:
    """(w − PL) / (LL − PL): 0 at the plastic limit and 1 at the liquid limit."""
    require_not_negative(
        water_content_pct=water_content_pct, liquid_limit_pct=liquid_limit_pct, plastic_limit_pct=plastic_limit_pct
    )
    if denoise(liquid_limit_pct) <= denoise(plastic_limit_pct):
        raise Indeterminate("A soil with no plastic range has no liquidity index.")
    return (water_content_pct - plastic_limit_pct) / (liquid_limit_pct - plastic_limit_pct)


def activity(plasticity_index_pct: float, clay_pct: float) -> float:
    """Skempton's (1953) activity. `clay_pct` is the share finer than 2 µm of the soil on which the limits were found."""
    require_not_negative(plasticity_index_pct=plasticity_index_pct, clay_pct=clay_pct)
    if clay_pct == 0:
        raise Indeterminate("A soil with no clay fraction has no activity.")
    return plasticity_index_pct / clay_pct


def modified_plasticity_index_pct(plasticity_index_pct: float, passing_425um_pct: float) -> float:
    """The plasticity index of the whole soil, PI × P425 / 100, from that of the part that was tested."""
    require_not_negative(plasticity_index_pct=plasticity_index_pct, passing_425um_pct=passing_425um_pct)
    return plasticity_index_pct * passing_425um_pct / 100


def toughness_index(plasticity_index_pct: float, flow_index_pct: float) -> float:
    """Casagrande's PI / IF, where the flow index is the fall in water content over a log cycle of blows."""
    require_not_negative(plasticity_index_pct=plasticity_index_pct)
    require_positive(flow_index_pct=flow_index_pct)
    return plasticity_index_pct / flow_index_pct
