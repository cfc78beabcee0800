"""Each specimen or stage in turn, then the strength that they show together."""

from dataclasses import dataclass

import numpy as np

from analysis.shear_strength import skempton_a
from analysis.stress_strain import Cylinder
from labtests.declaration import ByStandard, Notes
from labtests.declaration.paths import join
from labtests.methods.shared.compression import AxialCurve, needs_size, read_axial_curve
from labtests.methods.shared.exclusion import note_exclusion
from labtests.methods.shared.loading import Series, warn_if_nothing_to_adjust
from labtests.methods.triaxial.preparation import check_pressures, find_saturation, size_before_shear
from labtests.methods.triaxial.readings import EFFECTIVE, TOTAL, TriaxialReadings
from labtests.methods.triaxial.results import TriaxialResults, TriaxialSpecimenResults
from labtests.methods.triaxial.shearing import Failure, Shearing, typed_failure, warn_if_nothing_to_correct

DESIGNATIONS = {
    "UU": ByStandard(astm="ASTM D2850", bs="BS EN ISO 17892-8", is_="IS 2720 (Part 11)"),
    "CU": ByStandard(astm="ASTM D4767", bs="BS EN ISO 17892-9", is_="IS 2720 (Part 12)"),
    "CD": ByStandard(astm="ASTM D7181", bs="BS EN ISO 17892-9", is_="IS 2720 (Part 12), with drained shearing"),
}


@dataclass(frozen=True)
class StageEnd:
    """What a stage leaves to the next: the size from which strain will count, and the strain so far."""

    size: Cylinder | None = None
    gauge_strain_pct: float = 0
    earlier_strain_pct: float = 0


def calculate(readings: TriaxialReadings, notes: Notes) -> TriaxialResults:
    notes.designation = DESIGNATIONS[readings.test_type][notes.standard]
    results = TriaxialResults(specimens=[TriaxialSpecimenResults() for _ in readings.specimens])
    started = [index for index, specimen in enumerate(readings.specimens) if not specimen.is_blank]
    stage_end: StageEnd | None = StageEnd()
    for index in started:
        if readings.multistage and any(notes.is_refused(f"specimens.{earlier}") for earlier in range(index)):
            stage_end = None
        is_last = not readings.multistage or index == started[-1]
        stage_end = _calculate_specimen(readings, index, results.specimens[index], stage_end, notes, is_last=is_last)
    fitted = [results.specimens[index] for index in started if not results.specimens[index].excluded]
    if fitted:
        _find_strength(readings, results, fitted, notes)
    else:
        notes.warn("incomplete", "specimens", "There is no specimen to take a strength from yet.")
    return results


def _calculate_specimen(
    readings: TriaxialReadings,
    index: int,
    row: TriaxialSpecimenResults,
    before: StageEnd | None,
    notes: Notes,
    *,
    is_last: bool,
) -> StageEnd | None:
    """`before`, and what is returned, are None once the end of a stage is not known."""
    specimen, at = readings.specimens[index], f"specimens.{index}"
    row.excluded = note_exclusion(specimen.exclusion_reason, at, "fit", notes) or None
    check_pressures(specimen, at, notes)
    find_saturation(specimen, row, at, notes)
    if before is None:
        notes.warn("incomplete", at, f"{notes.place(at)} waits for the last reading of the stage before it.")
        return None
    size = size_before_shear(readings, specimen, row, before.size, at, notes)
    series = Series(specimen.readings, join(at, "readings"), readings.gauges, notes)
    if not series:
        notes.missing(specimen, at, "deviator_kpa")
        if failure := typed_failure(readings.test_type, specimen):
            warn_if_nothing_to_adjust(specimen, at, notes)
            warn_if_nothing_to_correct(readings, at, notes)
            row.failure_strain_pct = specimen.failure_strain_pct
            _record(failure, readings.test_type, row, at, notes)
        return StageEnd()

    curve = read_axial_curve(series, "deviator_kpa", size, drained=readings.test_type == "CD")
    if size is None and needs_size(series):
        notes.missing(specimen, at, "diameter_mm", "height_mm")
        return StageEnd()
    _check_continuity(readings, curve, before, at, notes)
    with notes.at(series.at):
        shearing = Shearing(readings, specimen, series, curve, before.earlier_strain_pct, at, notes)
        if failure := shearing.work(
            row, is_last=is_last, from_rest=not before.gauge_strain_pct or readings.gauges_rezeroed
        ):
            _record(failure, readings.test_type, row, at, notes)
    return StageEnd() if is_last else _stage_end(readings, curve, before)


def _check_continuity(readings: TriaxialReadings, curve: AxialCurve, before: StageEnd, at: str, notes: Notes) -> None:
    """A stage that starts nearer to zero than to where the last one ended had its gauges reset."""
    if before.gauge_strain_pct > 0 and not np.isnan(curve.strain[0]):
        looks_reset = curve.strain[0] < before.gauge_strain_pct / 2
        if looks_reset != readings.gauges_rezeroed:
            start = "starts again from zero" if looks_reset else "carries on from the stage before"
            message = f"{notes.place(at)} {start}. Check whether the gauges were set to zero for each stage."
            notes.warn("wrong-trend", "gauges_rezeroed", message)


def _stage_end(readings: TriaxialReadings, curve: AxialCurve, before: StageEnd) -> StageEnd | None:
    if readings.gauges_rezeroed and np.isnan(curve.strain[-1]):
        return None
    read = np.flatnonzero(~np.isnan(curve.strain + curve.stress))
    if not len(read):
        return StageEnd()
    strain, volumetric = float(curve.strain[read[-1]]), float(curve.volumetric_strain[read[-1]])
    size = curve.size
    if not readings.gauges_rezeroed:
        return StageEnd(size, strain)
    if size is None or np.isnan(volumetric):
        return StageEnd(None, strain, before.earlier_strain_pct + strain)
    sheared = size.compressed(size.volume_cm3 * volumetric / 100, size.height_mm * strain / 100)
    return StageEnd(sheared, strain, before.earlier_strain_pct + strain)


def _record(failure: Failure, test_type: str, row: TriaxialSpecimenResults, at: str, notes: Notes) -> None:
    deviator, cell, pore, place = failure.deviator_kpa, failure.cell_kpa, failure.pore_kpa, notes.place(at)
    row.deviator_kpa, row.t_kpa, row.pore_pressure_kpa = deviator, deviator / 2, pore
    row.s_kpa, row.effective_s_kpa = failure.centres_kpa
    if test_type != "CD":
        row.undrained_strength_kpa = deviator / 2
        towards = "undrained_strength_kpa" if test_type == "UU" else join(at, "undrained_strength_kpa")
        notes.formula(towards, "c~u~ = {q~f~} / 2", {"q~f~": deviator}, deviator / 2, text=place)
    if test_type == "UU":
        return
    if cell is not None:
        row.consolidation_pressure_kpa = cell - failure.back_kpa
    if pore is None:
        message = f"{place} still needs its pore pressure at failure, for the effective stresses."
        notes.warn("incomplete", join(at, "pore_pressure_kpa"), message)
        return
    numbers = {"σ~3~": cell or 0, "u~f~": pore, "u~0~": failure.start_pore_kpa, "q~f~": deviator}
    if row.effective_s_kpa is not None:
        notes.formula(join(at, "effective_s_kpa"), "s′ = {σ~3~} − {u~f~} + {q~f~} / 2", numbers, row.effective_s_kpa)
    if test_type == "CU":
        row.skempton_a = skempton_a(pore - failure.start_pore_kpa, deviator)
        notes.formula(join(at, "skempton_a"), "A~f~ = ({u~f~} − {u~0~}) / {q~f~}", numbers, row.skempton_a)


def _find_strength(
    readings: TriaxialReadings, results: TriaxialResults, fitted: list[TriaxialSpecimenResults], notes: Notes
) -> None:
    """Nothing is fitted until every specimen that counts has failed."""
    radii = [row.t_kpa for row in fitted if row.t_kpa is not None]
    if len(radii) < len(fitted):
        return
    total = [(row.s_kpa, t) for row, t in zip(fitted, radii, strict=True) if row.s_kpa is not None]
    effective = [
        (row.effective_s_kpa, t) for row, t in zip(fitted, radii, strict=True) if row.effective_s_kpa is not None
    ]
    if readings.test_type == "UU":
        results.undrained_strength_kpa = notes.mean("undrained_strength_kpa", "c~u~", radii)
        # One cell pressure makes a whole UU test, so the lack of an envelope is no fault.
        pressures = {round(s - t, 6) for s, t in total}
        wanted = len(pressures) > 1 or readings.through_origin or not readings.total_envelope.is_blank
        if wanted and len(total) == len(fitted):
            TOTAL.fit(readings, results, total, notes, may_be_level=True)
        return
    if len(effective) == len(fitted):
        EFFECTIVE.fit(readings, results, effective, notes)
    if readings.test_type == "CU" and len(total) == len(fitted):
        TOTAL.fit(readings, results, total, notes)
