"""What a sample's grading and limits give to its classification."""

from typing import Any

from analysis.standards import ASTM, STANDARDS
from core.numbers import parse_number
from labtests.declaration import Quantity
from labtests.declaration.method import AnyMethod, FromTests, Stored

_FRACTIONS = {
    "cobbles_pct": Quantity.COBBLES,
    "gravel_pct": Quantity.GRAVEL,
    "sand_pct": Quantity.SAND,
    "fines_pct": Quantity.FINES,
    "clay_pct": Quantity.CLAY,
    "passing_425um_pct": Quantity.PASSING_425UM,
    "uniformity_coefficient": Quantity.UNIFORMITY_COEFFICIENT,
    "curvature_coefficient": Quantity.CURVATURE_COEFFICIENT,
}
_LIMITS = {
    "liquid_limit_pct": Quantity.LIQUID_LIMIT,
    "plastic_limit_pct": Quantity.PLASTIC_LIMIT,
    "oven_dried_liquid_limit_pct": Quantity.OVEN_DRIED_LIQUID_LIMIT,
}


def _values(method: AnyMethod, standard: str, results: Stored, reported: Stored) -> dict[Quantity, Any]:
    return _grading(method, standard, results) | limits_of(method, results, reported)


def _grading(method: AnyMethod, standard: str, results: Stored) -> dict[Quantity, Any]:
    """Without a curve, fractions count only if they were parted where the classification sheet parts them."""
    if curve := method.value_of(results, Quantity.GRADING_CURVE):
        points = zip(curve["size_mm"], curve["passing_pct"], strict=True)
        return {Quantity.GRADING_CURVE: [{"size_mm": size, "passing_pct": passing} for size, passing in points]}
    if (STANDARDS[standard].sand_mm, STANDARDS[standard].fines_mm) != (ASTM.sand_mm, ASTM.fines_mm):
        return {}
    return {one: value for one in _FRACTIONS.values() if (value := method.number_of(results, one)) is not None}


def limits_of(method: AnyMethod, results: Stored, reported: Stored) -> dict[Quantity, Any]:
    """As they were reported, since the standards of the test and of the classification may round a tie differently."""
    limits: dict[Quantity, Any] = {}
    for limit in _LIMITS.values():
        # A limit of zero is a file's way of leaving it blank.
        if value := parse_number(method.value_of(reported, limit) or "") or method.number_of(results, limit):
            limits[limit] = value
    if method.value_of(results, Quantity.NON_PLASTIC) or method.value_of(reported, Quantity.PLASTICITY_INDEX) == "NP":
        limits[Quantity.NON_PLASTIC] = True
        limits.pop(Quantity.PLASTIC_LIMIT, None)
    return limits


FROM_TESTS = FromTests(
    {"curve": Quantity.GRADING_CURVE, **_FRACTIONS, **_LIMITS, "non_plastic": Quantity.NON_PLASTIC}, _values
)
