"""One end of the specimen: from its loads to its bearing ratio."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from analysis.cbr import OriginCorrection, PenetrationCurve, bearing_ratio_pct, penetration_curve
from labtests.charts.data import thin
from labtests.declaration import Notes, ReadingError
from labtests.methods.cbr.readings import CbrReadings, Penetration
from labtests.methods.cbr.results import DrawnCurve, PenetrationResults
from labtests.methods.cbr.standards import RULES, Reference

# A transducer's reading may step back by this much without the plunger having done so.
JITTER_MM = 0.05
# The load is queried where it falls by this share of the greatest.
LOAD_DROP = 0.05


@dataclass
class End:
    """The top or the bottom. `prefix` starts the names of its readings and results."""

    name: str
    prefix: str
    rows: list[PenetrationResults] = field(default_factory=list)
    drawn: DrawnCurve | None = None
    shift_mm: float | None = None
    shallow_pct: float | None = None
    deep_pct: float | None = None
    cbr_pct: float | None = None
    governing_mm: float | None = None

    @property
    def grid(self) -> str:
        return f"{self.prefix}readings"


def reduce_penetration(end: End, readings: CbrReadings, notes: Notes) -> None:
    """Fill in as much of `end` as its readings allow."""
    rules = RULES[notes.standard]
    points, finished = _points(end, getattr(readings, end.grid), readings, notes)
    with notes.at(end.grid):
        curve = penetration_curve([depth for _, depth, _ in points], [load for _, _, load in points])
        _check_order(points, curve, end, notes)
        kept = thin(curve.load_n, 200)
        end.drawn = DrawnCurve(penetration_mm=curve.penetration_mm[kept].tolist(), load_n=curve.load_n[kept].tolist())
        if not finished:
            return
        correction = _correction(end, curve, getattr(readings, f"{end.prefix}origin_shift_mm"), notes)
        if correction.slope_n_mm:
            reach = correction.touches_mm + 1 - correction.shift_mm
            end.drawn.tangent_to = [correction.shift_mm + reach, correction.slope_n_mm * reach]
        if curve.largest_drop(rules.deep.penetration_mm + correction.shift_mm) > LOAD_DROP:
            message = f"The load on the {end.name} falls as the plunger goes in. Check the readings."
            notes.warn("wrong-trend", end.grid, message)
        end.shift_mm = correction.shift_mm
        end.shallow_pct = _ratio(curve, correction, rules.shallow, f"{end.prefix}cbr_shallow_pct", notes)
        end.deep_pct = _ratio(curve, correction, rules.deep, f"{end.prefix}cbr_deep_pct", notes)
    _choose_governing_ratio(end, readings.confirmed_by_retest, notes)


def _points(
    end: End, entries: Sequence[Penetration], readings: CbrReadings, notes: Notes
) -> tuple[list[tuple[int, float, float]], bool]:
    """Index, penetration and load of each whole reading, and whether every reading that was started is whole."""
    if any(row.load_div is not None or row.penetration_div is not None for row in entries):
        end.rows = [PenetrationResults() for _ in entries]
    points, finished = [], True
    for index, row in enumerate(entries):
        if row.is_blank:
            continue
        at = f"{end.grid}.{index}"
        depth, load = readings.gauges.displacement(row, at, notes, "penetration"), readings.gauges.load(row, at, notes)
        if end.rows:
            end.rows[index] = PenetrationResults(penetration_mm=depth, load_n=load)
        if depth is not None and load is not None:
            points.append((index, depth, load))
            continue
        finished = False
        in_divisions = {"penetration_mm": row.penetration_div, "load_n": row.load_div}
        notes.missing(row, at, *(name for name, divisions in in_divisions.items() if divisions is None))
    _check_gaps(entries, points, end, notes)
    return points, finished


def _check_gaps(entries: Sequence[Penetration], points: list[tuple[int, float, float]], end: End, notes: Notes) -> None:
    """Say where the curve is drawn across a penetration that is listed but has no load."""
    deepest = max((depth for _, depth, _ in points), default=0)
    gaps = [index for index, row in enumerate(entries) if row.is_blank and 0 < (row.penetration_mm or 0) < deepest]
    if gaps:
        at, others = f"{end.grid}.{gaps[0]}", len(gaps) - 1
        said = (
            f"and {others} more have no load, so the curve bridges them"
            if others
            else "has no load, so the curve bridges it"
        )
        notes.warn("incomplete", f"{at}.load_n", f"{notes.place(at)} {said}.")


def _check_order(points: list[tuple[int, float, float]], curve: PenetrationCurve, end: End, notes: Notes) -> None:
    """Rows may come in any order if they sort into one rising curve, which a slip or the unloading does not."""
    if curve.largest_drop() <= LOAD_DROP:
        return
    for (_, before, _), (index, depth, _) in pairwise(points):
        if depth < before - JITTER_MM:
            at, back = f"{end.grid}.{index}", f"from {notes.show(before, 'mm')} to {notes.show(depth, 'mm')}"
            message = f"{notes.place(at)} goes back {back}. Correct it, or remove the readings taken while unloading."
            raise ReadingError(at, message)


def _correction(end: End, curve: PenetrationCurve, chosen_mm: float | None, notes: Notes) -> OriginCorrection:
    name, correction = f"{end.prefix}origin_shift_mm", OriginCorrection()
    if chosen_mm is not None:
        notes.explain(name, f"The origin was put at {chosen_mm:g} mm by eye.")
        return OriginCorrection(chosen_mm)
    with notes.at(end.grid):
        correction = curve.origin_correction(RULES[notes.standard].deep.penetration_mm)
    if correction.shift_mm:
        tangent = f"Its steepest tangent, {correction.slope_n_mm:.0f} N/mm from {correction.touches_mm:.2f} mm,"
        notes.explain(name, f"The curve starts concave. {tangent} meets zero load at {correction.shift_mm:.2f} mm.")
        if correction.touches_mm > RULES[notes.standard].shallow.penetration_mm:
            moved = notes.show(round(correction.shift_mm, 2), "mm")
            message = f"The {end.name} curve is steepest late, so its origin moves by {moved}."
            notes.warn("uncertain", name, f"{message} Check the tangent on the chart.")
    else:
        notes.explain(name, "No tangent to a concave start was found, so the origin stays where it is.")
    return correction


def _ratio(
    curve: PenetrationCurve, correction: OriginCorrection, reference: Reference, name: str, notes: Notes
) -> float:
    load = curve.load_at(reference.penetration_mm, correction)
    ratio = bearing_ratio_pct(load, reference.load_n)
    where = f"Load read at {reference.penetration_mm + correction.shift_mm:.2f} mm"
    notes.formula(
        name, "CBR = 100 × {P} / {P~standard~}", {"P": load, "P~standard~": reference.load_n}, ratio, text=where
    )
    return ratio


def _choose_governing_ratio(end: End, confirmed: bool, notes: Notes) -> None:
    rules, shallow, deep = RULES[notes.standard], end.shallow_pct, end.deep_pct
    if shallow is None or (deep is None and (confirmed or not rules.deep_needs_retest)):
        return
    end.cbr_pct, end.governing_mm = shallow, rules.shallow.penetration_mm
    why = "The ratio at the smaller penetration governs"
    if deep is not None and deep > shallow:
        if confirmed or not rules.deep_needs_retest:
            end.cbr_pct, end.governing_mm = deep, rules.deep.penetration_mm
            why = "The deeper ratio is the higher" + (", as a retest confirmed" if rules.deep_needs_retest else "")
        elif notes.rounded("cbr_pct", deep) > notes.rounded("cbr_pct", shallow):
            message = (
                f"On the {end.name}, the deeper ratio ({deep:.1f} %) is above the shallower ({shallow:.1f} %). Test"
                " again. The deeper one is reported once you record that a retest confirmed it."
            )
            notes.warn("retest", "confirmed_by_retest", message)
    notes.explain(f"cbr_{end.name}_pct", f"{why}: {end.cbr_pct:.2f} % at {end.governing_mm:g} mm.")
