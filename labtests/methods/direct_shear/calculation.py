"""From each specimen's readings to its failure point, and from those to the envelopes."""

from dataclasses import dataclass

import numpy as np

from analysis.errors import Indeterminate
from analysis.fitting import Array
from analysis.stress_strain import CurvePoint, failure_point, shear_box_area_mm2
from labtests.declaration import ByStandard, Notes
from labtests.declaration.paths import join
from labtests.methods.direct_shear.readings import PEAK, RESIDUAL, DirectShearReadings, ShearSpecimen
from labtests.methods.direct_shear.results import DirectShearResults, ShearReadingResults, ShearSpecimenResults
from labtests.methods.shared import loading
from labtests.methods.shared.envelopes import EnvelopeKind
from labtests.methods.shared.exclusion import note_exclusion
from labtests.methods.shared.loading import Series
from labtests.methods.shared.specimen_state import find_initial_state

# Where a curve has no peak, failure is at this displacement, as a share of the box.
DISPLACEMENT_LIMIT_PCT = ByStandard(astm=10, bs=20, is_=20)


@dataclass(frozen=True)
class ShearCurve:
    displacement: Array
    shear: Array
    settlement: Array
    area: Array
    # What the area correction multiplies each stress by.
    growth: Array


def calculate(readings: DirectShearReadings, notes: Notes) -> DirectShearResults:
    results = DirectShearResults(specimens=[ShearSpecimenResults() for _ in readings.specimens])
    fitted = {}
    for index, (specimen, row) in enumerate(zip(readings.specimens, results.specimens, strict=True)):
        if not specimen.is_blank:
            at = f"specimens.{index}"
            _calculate_specimen(readings, specimen, row, at, notes)
            if not row.excluded:
                fitted[at] = row
    if not fitted:
        notes.warn("incomplete", "specimens", "There is no specimen to fit an envelope to yet.")
        return results

    def fit(kind: EnvelopeKind, points: list[tuple[float | None, float | None]]) -> None:
        whole = [(normal, shear) for normal, shear in points if normal is not None and shear is not None]
        if len(whole) == len(points):
            kind.fit(readings, results, whole, notes)

    fit(PEAK, [(row.failure_normal_kpa, row.peak_shear_kpa) for row in fitted.values()])
    residuals = {at: row for at, row in fitted.items() if row.residual_shear_kpa is not None}
    if residuals:
        for at in [at for at in fitted if at not in residuals]:
            message = f"{notes.place(at)} has no residual strength, so the residual envelope is fitted without it."
            notes.warn("incomplete", join(at, "residual_shear_kpa"), message)
        fit(RESIDUAL, [(row.residual_normal_kpa, row.residual_shear_kpa) for row in residuals.values()])
    return results


def _calculate_specimen(
    readings: DirectShearReadings, specimen: ShearSpecimen, row: ShearSpecimenResults, at: str, notes: Notes
) -> None:
    row.excluded = note_exclusion(specimen.exclusion_reason, at, "fit", notes) or None
    volume = _area(readings, np.zeros(1))[0] * (specimen.height_mm or np.nan) / 1000
    find_initial_state(row, specimen, loading.known(volume), readings.specific_gravity, at, notes)
    notes.missing(specimen, at, "normal_stress_kpa")
    if specimen.residual_shear_kpa is not None:
        row.residual_normal_kpa, row.residual_shear_kpa = specimen.normal_stress_kpa, specimen.residual_shear_kpa

    series = Series(specimen.readings, join(at, "readings"), readings.gauges, notes)
    if not series:
        notes.missing(specimen, at, "peak_shear_kpa")
        loading.warn_if_nothing_to_adjust(specimen, at, notes)
        row.failure_normal_kpa, row.peak_shear_kpa = specimen.normal_stress_kpa, specimen.peak_shear_kpa
        row.peak_displacement_mm = specimen.peak_displacement_mm
        if readings.area_correction:
            message = f"{notes.place(at)} has no readings to correct, so its stresses are used as typed."
            notes.warn("not-used", "area_correction", message)
    elif curve := _read_curve(readings, series, row, notes):
        with notes.at(series.at):
            _find_peak(readings, specimen, curve, row, at, notes)
            if readings.residual_from_readings:
                _find_residual(specimen, curve, row, at, notes)

    if row.peak_shear_kpa and row.residual_shear_kpa and row.residual_shear_kpa > row.peak_shear_kpa:
        message = f"{notes.place(at)} is stronger at residual than at its peak."
        notes.warn("wrong-trend", join(at, "residual_shear_kpa"), message)


def _area(readings: DirectShearReadings, displacement: Array) -> Array:
    if readings.width_mm is None:
        return np.full(len(displacement), np.nan)
    return shear_box_area_mm2(readings.width_mm, displacement, round_box=readings.shape == "round")


def _read_curve(
    readings: DirectShearReadings, series: Series, row: ShearSpecimenResults, notes: Notes
) -> ShearCurve | None:
    displacement, load, settlement = series.displacement(), series.load(), series.displacement("settlement")
    given = series["shear_kpa"]
    series.refuse(~np.isnan(given + load), "is given as a load too. Clear one or the other.", "shear_kpa")
    series.refuse_negative(displacement, "displacement_mm", "displacement_div")
    series.refuse_negative(load, "load_n", "load_div")
    series.refuse_negative(given, "shear_kpa")
    whole_area = area = _area(readings, np.zeros(len(series)))
    growth = np.ones(len(series))
    if readings.area_correction:
        apart = np.abs(displacement) >= (readings.width_mm or np.inf)
        series.refuse(apart, "is as large as the box itself.", "displacement_mm", "displacement_div")
        area = _area(readings, displacement)
        growth = whole_area / area
    shear = np.where(np.isnan(given), 1000 * load / area, given * growth)
    row.readings = series.derived_rows(ShearReadingResults, shear_kpa=shear)
    row.curve = loading.drawn(displacement_mm=displacement, shear_kpa=shear, settlement_mm=settlement)
    if readings.width_mm is None and (readings.area_correction or series.has("load_n", "load_div")):
        notes.missing(readings, "", "width_mm")
        return None
    count = series.whole_rows(displacement, shear, "its displacement and its load")
    return ShearCurve(*(one[:count] for one in (displacement, shear, settlement, area, growth))) if count else None


def _find_peak(
    readings: DirectShearReadings,
    specimen: ShearSpecimen,
    curve: ShearCurve,
    row: ShearSpecimenResults,
    at: str,
    notes: Notes,
) -> None:
    point = loading.chosen_point(curve.displacement, specimen, at, "adjusted_displacement_mm", notes)
    point, why = (point, "as chosen") if point else _automatic_peak(readings, curve, at, notes)
    shear = point.of(curve.shear)
    if shear <= 0:
        raise Indeterminate(f"{notes.place(at)} carries no load at failure.")
    loading.check_typed_stress(specimen.peak_shear_kpa, shear, join(at, "peak_shear_kpa"), notes)
    row.peak_shear_kpa, row.peak_displacement_mm = shear, point.of(curve.displacement)
    loading.check_typed_position(
        specimen.peak_displacement_mm, row.peak_displacement_mm, join(at, "peak_displacement_mm"), notes
    )
    row.peak_settlement_mm = loading.known(point.of(curve.settlement))
    row.failure_normal_kpa = _normal_stress(specimen, curve, point)

    towards, place = join(at, "peak_shear_kpa"), notes.place(at)
    notes.explain(towards, f"{place} fails at {loading.brief(row.peak_displacement_mm, 'mm', notes)}, {why}.")
    if area := loading.known(point.of(curve.area)):
        notes.formula(towards, "τ~f~ = 1000 × {F} / {A}", {"F": shear * area / 1000, "A": area}, shear, text=place)


def _automatic_peak(readings: DirectShearReadings, curve: ShearCurve, at: str, notes: Notes) -> tuple[CurvePoint, str]:
    point = failure_point(curve.displacement, curve.shear)
    share = DISPLACEMENT_LIMIT_PCT[notes.standard]
    limit = (readings.width_mm or np.inf) * share / 100
    if point.basis == "end":
        point = failure_point(curve.displacement, curve.shear, limit)
    if point.basis == "limit":
        message = f"{notes.place(at)} has no peak, so failure is taken at {share} % of the box's width."
        notes.warn("no-peak", join(at, "readings"), message)
        return point, f"{share} % of the box's width, for want of a peak"
    loading.warn_if_still_rising(point, join(at, "readings"), notes)
    return point, "where the shear stress is greatest"


def _find_residual(
    specimen: ShearSpecimen, curve: ShearCurve, row: ShearSpecimenResults, at: str, notes: Notes
) -> None:
    chosen = loading.chosen_point(curve.displacement, specimen, at, "adjusted_residual_displacement_mm", notes)
    point = chosen or CurvePoint(int(curve.displacement.argmax()))
    row.residual_shear_kpa, row.residual_displacement_mm = max(point.of(curve.shear), 0), point.of(curve.displacement)
    row.residual_normal_kpa = _normal_stress(specimen, curve, point)
    loading.check_typed_stress(
        specimen.residual_shear_kpa, row.residual_shear_kpa, join(at, "residual_shear_kpa"), notes
    )


def _normal_stress(specimen: ShearSpecimen, curve: ShearCurve, point: CurvePoint) -> float | None:
    return None if specimen.normal_stress_kpa is None else specimen.normal_stress_kpa * point.of(curve.growth)
