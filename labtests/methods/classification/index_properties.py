"""Checking what was entered, and putting it in the form that the systems take."""

from dataclasses import dataclass
from itertools import pairwise

from analysis.classification.aashto import whole
from analysis.classification.soil import Limits, Sizes, coefficients
from analysis.grading import GradingCurve
from analysis.plasticity import u_line_pct
from analysis.standards import ASTM, BS, IS
from labtests.declaration import Notes, ReadingError
from labtests.methods.classification.readings import ClassificationReadings

# Percentages that were each rounded to a whole number can disagree by this much.
_ROUNDING_PCT = 1.5
_FRACTIONS = ("gravel_pct", "sand_pct", "fines_pct")
_PASSING = ("passing_2mm_pct", "passing_425um_pct", "fines_pct", "passing_50um_pct", "clay_pct")
_SHAPE = ("uniformity_coefficient", "curvature_coefficient", "d10_mm", "d30_mm", "d60_mm")


@dataclass(frozen=True)
class Grading:
    """A soil's sizes as each system reads them."""

    american: Sizes
    indian: Sizes
    # The percentages finer than 2, 0.05 and 0.002 mm.
    for_texture: tuple[float | None, float | None, float | None]
    # The curve without what ISO 14688 calls cobbles.
    european: GradingCurve | None = None


def limits_of(readings: ClassificationReadings, notes: Notes) -> Limits:
    """The limits as they are reported: in whole numbers."""
    liquid, plastic, dried = (
        None if value is None else whole(value, notes.standard.ties)
        for value in (readings.liquid_limit_pct, readings.plastic_limit_pct, readings.oven_dried_liquid_limit_pct)
    )
    if liquid is not None and plastic is not None and liquid > plastic:
        if readings.non_plastic:
            message = f"Limits of {liquid:g} and {plastic:g} are those of a plastic soil. Clear them, or Non-plastic."
            raise ReadingError("non_plastic", message)
        if liquid - plastic > u_line_pct(liquid):
            message = "These limits plot above the U-line, where natural soils are rare. Check them."
            notes.warn("outside-range", "plastic_limit_pct", message)
    if dried is not None:
        notes.missing(readings, "", "liquid_limit_pct")
    return Limits(liquid, plastic, readings.non_plastic, dried)


def grading_of(readings: ClassificationReadings, notes: Notes) -> Grading:
    if all(point.is_blank for point in readings.curve):
        sizes = _typed_sizes(readings, notes)
        return Grading(sizes, sizes, (readings.passing_2mm_pct, readings.passing_50um_pct, readings.clay_pct))
    for name in (*_FRACTIONS, "cobbles_pct", *_PASSING, *_SHAPE):
        if getattr(readings, name) is not None:
            raise ReadingError(name, f"{notes.place(name)}: the grading curve gives this. Clear one or the other.")
    curve = _curve(readings, notes)
    return Grading(
        Sizes.from_curve(curve, ASTM.gravel_mm),
        Sizes.from_curve(curve, IS.gravel_mm),
        (curve.passing_pct(2), curve.passing_pct(0.05), curve.passing_pct(0.002)),
        curve.finer_than(BS.gravel_mm) if curve.passing_pct(BS.gravel_mm) else curve,
    )


def _curve(readings: ClassificationReadings, notes: Notes) -> GradingCurve:
    """An empty curve while a point is unfinished."""
    points, is_finished = [], True
    for index, point in enumerate(readings.curve):
        if point.size_mm is not None and point.passing_pct is not None:
            points.append((point.size_mm, point.passing_pct, index))
        elif not point.is_blank:
            notes.missing(point, f"curve.{index}", "size_mm", "passing_pct")
            is_finished = False
    # Trying neighbours two at a time finds the row that is at fault.
    for finer, coarser in pairwise(sorted(points)):
        with notes.at(f"curve.{finer[2]}"):
            GradingCurve([finer[:2], coarser[:2]])
    return GradingCurve((size, passing) for size, passing, _ in points if is_finished)


def _typed_sizes(readings: ClassificationReadings, notes: Notes) -> Sizes:
    soil_pct = 100 - (readings.cobbles_pct or 0)
    shares: dict[str, float | None] = {name: getattr(readings, name) for name in (*_FRACTIONS, *_PASSING)}
    given = [name for name in _FRACTIONS if shares[name] is not None]
    total = sum(shares[name] or 0 for name in given) + 100 - soil_pct
    if total > 100 + _ROUNDING_PCT or (len(given) == 3 and total < 100 - _ROUNDING_PCT):
        hint = " If the rest is cobbles, enter them." if total < 100 else ""
        raise ReadingError(given[-1], f"The fractions come to {total:g} %, not 100 %.{hint}")
    if len(given) == 2:
        shares |= {name: max(round(100 - total, 10), 0) for name in _FRACTIONS if name not in given}
    _check_descending(shares, soil_pct, notes)
    if soil_pct == 0:
        return Sizes(cobbles_pct=100)
    of_soil = {name: None if value is None else min(100 * value / soil_pct, 100) for name, value in shares.items()}
    cu, cc = _typed_coefficients(readings, notes)
    return Sizes(
        **{name: of_soil[name] for name in (*_FRACTIONS, "passing_2mm_pct", "passing_425um_pct")},
        uniformity_coefficient=cu,
        curvature_coefficient=cc,
        cobbles_pct=readings.cobbles_pct,
    )


def _check_descending(shares: dict[str, float | None], soil_pct: float, notes: Notes) -> None:
    coarser, ceiling, above = "", soil_pct - (shares["gravel_pct"] or 0), "the sand and fines together"
    for name in _PASSING:
        if (value := shares[name]) is None:
            continue
        if value > ceiling + _ROUNDING_PCT:
            # The fines have passed the check on the fractions' sum, so the other figure is the likelier slip.
            at = coarser if name == "fines_pct" and coarser else name
            raise ReadingError(at, f"{notes.place(name)}: {value:g} % cannot be more than {above} ({ceiling:g} %).")
        coarser, ceiling, above = name, value, f"“{notes.place(name)}”"


def _typed_coefficients(readings: ClassificationReadings, notes: Notes) -> tuple[float | None, float | None]:
    sizes = [(name, getattr(readings, name)) for name in _SHAPE[2:] if getattr(readings, name) is not None]
    for (finer, smaller), (coarser, larger) in pairwise(sizes):
        if smaller > larger:
            raise ReadingError(coarser, f"{coarser[:3].upper()} cannot be smaller than {finer[:3].upper()}.")
    found = []
    for name, derived in zip(_SHAPE, coefficients(readings.d10_mm, readings.d30_mm, readings.d60_mm), strict=False):
        typed = getattr(readings, name)
        # D-values rounded to two figures can move a coefficient by a tenth or so.
        if typed is not None and derived is not None and abs(typed - derived) > 0.15 * derived:
            message = f"{notes.place(name)}: the D-values give {derived:.3g}, not {typed:g}. Clear one or the other."
            raise ReadingError(name, message)
        found.append(derived if typed is None else typed)
    return found[0], found[1]
