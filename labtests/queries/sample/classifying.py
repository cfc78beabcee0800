"""From a sample's grading and limits to readings for the classification method."""

from typing import Any

from analysis.standards import ASTM, STANDARDS
from core.numbers import parse_number
from labtests.queries.sample.stored import ByMethod, number_at

_LIMITS = ("liquid_limit_pct", "plastic_limit_pct", "oven_dried_liquid_limit_pct")
_FROM_GRADING = (
    "cobbles_pct",
    "gravel_pct",
    "sand_pct",
    "fines_pct",
    "clay_pct",
    "passing_425um_pct",
    "uniformity_coefficient",
    "curvature_coefficient",
)
# The method that each reading of a classification comes from.
LENDERS = dict.fromkeys(("curve", *_FROM_GRADING), "grading") | dict.fromkeys((*_LIMITS, "non_plastic"), "atterberg")


def classification_readings(
    results_by_method: ByMethod, reported_by_method: ByMethod | None = None, *, grading_standard: str = ""
) -> dict[str, Any]:
    """Readings for `classification`. They are empty if the sample has neither a grading nor limits.

    The reported limits are used where they are given, since the two tests' standards may round a tie differently. A
    grading with no curve lends its fractions only if `grading_standard` parts them where the classification sheet does.
    """
    return _grading(results_by_method, grading_standard) | _limits(results_by_method, reported_by_method or {})


def _grading(results_by_method: ByMethod, standard_key: str) -> dict[str, Any]:
    if curve := results_by_method.get("grading", {}).get("curve"):
        points = zip(curve["size_mm"], curve["passing_pct"], strict=True)
        return {"curve": [{"size_mm": size, "passing_pct": passing} for size, passing in points]}
    standard = STANDARDS.get(standard_key)
    if standard is None or (standard.sand_mm, standard.fines_mm) != (ASTM.sand_mm, ASTM.fines_mm):
        return {}
    found = {name: number_at(results_by_method, f"grading.{name}") for name in _FROM_GRADING}
    return {name: value for name, value in found.items() if value is not None}


def _limits(results_by_method: ByMethod, reported_by_method: ByMethod) -> dict[str, Any]:
    reported = reported_by_method.get("atterberg", {})
    readings: dict[str, Any] = {}
    for name in _LIMITS:
        # A limit of zero is a file's way of leaving it blank.
        if value := parse_number(reported.get(name) or "") or number_at(results_by_method, f"atterberg.{name}"):
            readings[name] = value
    if results_by_method.get("atterberg", {}).get("non_plastic") or reported.get("plasticity_index_pct") == "NP":
        readings["non_plastic"] = True
        readings.pop("plastic_limit_pct", None)
    return readings
