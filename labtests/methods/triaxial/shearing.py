"""From one specimen's shearing readings to its state at failure."""

from dataclasses import dataclass

import numpy as np

from analysis.errors import Indeterminate
from analysis.fitting import Array
from analysis.stress_strain import CurvePoint, failure_point, membrane_stress_kpa, point_at, side_drain_stress_kpa
from labtests.declaration import ByStandard, Notes
from labtests.declaration.paths import join
from labtests.methods.shared import loading
from labtests.methods.shared.compression import AxialCurve, find_secant_modulus
from labtests.methods.shared.loading import NOISE, Series
from labtests.methods.triaxial.readings import TriaxialReadings, TriaxialSpecimen
from labtests.methods.triaxial.results import TriaxialReadingResults, TriaxialSpecimenResults

# A correction is made only if it is more than this share of the deviator stress at failure.
LEAST_CORRECTION = ByStandard(astm=0.05, bs=0.0, is_=0.0)
# The share of the volumetric strain that stretches the membrane, along the specimen and around it.
MEMBRANE_VOLUME_SHARE = ByStandard(astm=0.0, bs=1 / 3, is_=0.0)
# A first pore pressure this far from the back pressure is probably counted from another zero.
PORE_PRESSURE_OFFSET_KPA = 20


@dataclass(frozen=True)
class Failure:
    """Pressures are as on the gauges."""

    deviator_kpa: float
    cell_kpa: float | None
    back_kpa: float
    pore_kpa: float | None
    start_pore_kpa: float

    @property
    def centres_kpa(self) -> tuple[float | None, float | None]:
        """s, net of back pressure, and s′."""
        if self.cell_kpa is None:
            return None, None
        centre = self.cell_kpa + self.deviator_kpa / 2
        return centre - self.back_kpa, None if self.pore_kpa is None else centre - self.pore_kpa


@dataclass(frozen=True)
class Corrections:
    """What each takes off the deviator stress. `confinement` is the part of the membrane's that adds to σ3."""

    membrane: Array
    drains: Array
    confinement: Array


def typed_failure(test_type: str, specimen: TriaxialSpecimen) -> Failure | None:
    if specimen.deviator_kpa is None:
        return None
    back, pore = specimen.back_pressure_kpa or 0, specimen.pore_pressure_kpa
    if test_type == "CD":
        back = (pore or 0) if specimen.back_pressure_kpa is None else back
        pore = back if pore is None else pore
    return Failure(specimen.deviator_kpa, specimen.cell_pressure_kpa, back, pore, back)


@dataclass
class Shearing:
    """The shearing of one specimen, or one stage of it, that has readings."""

    readings: TriaxialReadings
    specimen: TriaxialSpecimen
    series: Series
    curve: AxialCurve
    # What the membrane and drains have been through in stages whose gauges were since set to zero.
    earlier_strain_pct: float
    at: str
    notes: Notes

    def __post_init__(self) -> None:
        self.cell = np.nan if self.specimen.cell_pressure_kpa is None else self.specimen.cell_pressure_kpa
        self.pore = self.series["pore_pressure_kpa"]
        unloaded = self.curve.stress[0] <= NOISE * np.nanmax(self.curve.stress, initial=0)
        first_pore = loading.known(self.pore[0]) if unloaded else None
        back = self.specimen.back_pressure_kpa
        self.back = (first_pore or 0) if back is None else back
        self.start_pore = self.back if first_pore is None else first_pore
        if self.readings.test_type == "CD":
            self.pore = np.where(np.isnan(self.pore), self.back, self.pore)

    def work(self, row: TriaxialSpecimenResults, *, is_last: bool, from_rest: bool) -> Failure | None:
        """Fill in `row`. Only the last stage is taken past its peak, and only one loaded `from_rest` has a modulus."""
        self._check_start()
        drained = self.readings.test_type == "CD" and self.series.has("load_n", "load_div")
        wanted = "its compression, load and volume change" if drained else "its compression and its load"
        count = self.series.whole_rows(self.curve.strain, self.curve.stress, wanted, from_rest=from_rest)
        nothing = np.zeros(len(self.series))
        corrections = Corrections(nothing, nothing, nothing)
        try:
            if count:
                corrections = self._corrections(self._point(self.curve.stress[:count], nothing))
        finally:  # the curve is drawn even if it has no failure point
            deviator = self._show(row, corrections)[:count]
        if not count:
            if self.readings.membrane_thickness_mm or self.readings.drain_coverage_pct:
                # The corrections wait for the failure point, and a stress without them would pass for one with.
                row.readings = self.series.derived_rows(TriaxialReadingResults, strain_pct=self.curve.strain)
            return None
        point = self._point(deviator, corrections.confinement)
        if is_last:
            loading.warn_if_still_rising(point, self.series.at, self.notes)
        failure = self._failure(point, deviator, corrections)

        row.failure_strain_pct = point.of(self.curve.strain)
        typed_at = join(self.at, "failure_strain_pct")
        loading.check_typed_position(self.specimen.failure_strain_pct, row.failure_strain_pct, typed_at, self.notes)
        row.membrane_correction_kpa = point.of(corrections.membrane) or None
        row.drain_correction_kpa = point.of(corrections.drains) or None
        if self.readings.test_type == "CD":
            row.volumetric_strain_pct = loading.known(point.of(self.curve.volumetric_strain))
        self._explain(point, row, failure)
        if from_rest:
            towards = join(self.at, "secant_modulus_mpa")
            strain = self.curve.strain[:count]
            row.secant_modulus_mpa = find_secant_modulus(strain, deviator, failure.deviator_kpa, towards, self.notes)
        return failure

    def _check_start(self) -> None:
        notes, place, field = self.notes, self.notes.place(self.at), join(self.at, "back_pressure_kpa")
        start = loading.brief(self.start_pore, "kpa", notes)
        if self.specimen.back_pressure_kpa is None and self.back:
            notes.warn(
                "incomplete", field, f"{place} has no back pressure, so its first pore pressure, {start}, is used."
            )
        elif abs(self.start_pore - self.back) > PORE_PRESSURE_OFFSET_KPA:
            message = f"{place} starts at a pore pressure of {start}, far from its back pressure."
            notes.warn("outside-range", field, f"{message} Pore pressures must be as on the gauge, not changes.")

    def _point(self, deviator: Array, confinement: Array) -> CurvePoint:
        count, criterion = len(deviator), self.readings.failure_criterion
        strain = self.curve.strain[:count]
        limit = self.readings.strain_limit_pct or self.notes.standard.strain_limit_pct
        if chosen := loading.chosen_point(strain, self.specimen, self.at, "adjusted_strain_pct", self.notes):
            return chosen
        if criterion == "at-strain":
            if not strain[0] <= limit <= strain.max() * (1 + 1e-9):
                raise Indeterminate(f"{self.notes.place(self.at)} has no readings at {limit:g} % strain.")
            return point_at(strain, limit)
        if criterion == "peak-deviator" or self.readings.test_type == "UU":
            return failure_point(strain, deviator, limit)
        minor = (self.cell + confinement - self.pore)[:count]
        if np.isnan(minor).any():
            wanted = "the cell pressure, and a pore pressure at every reading"
            raise Indeterminate(f"{self.notes.place(self.at)}: the stress ratio needs {wanted}.")
        if (minor <= 0).any():
            self.series.refuse(self.pore >= self.cell, "reaches the cell pressure.", "pore_pressure_kpa")
            raise Indeterminate(f"{self.notes.place(self.at)} has no effective confinement, and so no stress ratio.")
        return failure_point(strain, deviator / minor, limit)

    def _corrections(self, uncorrected: CurvePoint) -> Corrections:
        """Each correction is made to the whole curve or to none of it, so that it cannot put a false peak there."""
        readings, curve, standard = self.readings, self.curve, self.notes.standard
        membrane = drains = confinement = nothing = np.zeros(len(self.series))
        from_load = ~np.isnan(curve.area)
        if curve.size is None or not from_load.any():
            warn_if_nothing_to_correct(readings, self.at, self.notes)
            return Corrections(nothing, nothing, nothing)
        strain, diameter = curve.strain + self.earlier_strain_pct, curve.size.diameter_mm
        if readings.membrane_thickness_mm:
            rubber = (readings.membrane_modulus_kpa, readings.membrane_thickness_mm, diameter)
            stretch = MEMBRANE_VOLUME_SHARE[standard] * curve.volumetric_strain
            confinement = np.where(from_load, membrane_stress_kpa(*rubber, stretch), 0)
            membrane = np.where(from_load, membrane_stress_kpa(*rubber, strain + stretch), 0) + confinement
        if readings.drain_coverage_pct:
            strips = side_drain_stress_kpa(readings.drain_load_kn_m, readings.drain_coverage_pct, diameter, strain)
            drains = np.where(from_load, strips, 0)

        def made(correction: Array, name: str) -> Array:
            size, least = abs(uncorrected.of(correction)), LEAST_CORRECTION[standard]
            if not 0 < size <= least * uncorrected.of(curve.stress):
                return correction
            text = f"The {name} correction, {size:.2g} kPa, is within {100 * least:g} % of the stress and is not made."
            self.notes.explain(join(self.at, "deviator_kpa"), text)
            return nothing

        return Corrections(made(membrane, "membrane"), made(drains, "side-drain"), confinement)

    def _show(self, row: TriaxialSpecimenResults, corrections: Corrections) -> Array:
        """Store the curve with these corrections, and return its deviator stress."""
        curve, kind = self.curve, self.readings.test_type
        deviator = curve.stress - corrections.membrane - corrections.drains
        series = {"strain_pct": curve.strain, "deviator_kpa": deviator}
        row.readings = self.series.derived_rows(TriaxialReadingResults, **series)
        if kind != "UU":
            centre = self.cell + corrections.confinement + deviator / 2
            series |= {"t_kpa": deviator / 2, "effective_s_kpa": centre - self.pore}
        if kind == "CU":
            series["excess_pore_pressure_kpa"] = self.pore - self.start_pore
        if kind == "CD":
            series["volumetric_strain_pct"] = curve.volumetric_strain
        row.curve = loading.drawn(**series)
        return deviator

    def _failure(self, point: CurvePoint, deviator: Array, corrections: Corrections) -> Failure:
        specimen, notes, strength = self.specimen, self.notes, point.of(deviator)
        if strength <= 0:
            raise Indeterminate(f"{notes.place(self.at)} carries no load at failure.")
        loading.check_typed_stress(specimen.deviator_kpa, strength, join(self.at, "deviator_kpa"), notes)
        pore = loading.known(point.of(self.pore))
        if pore is None or not self.series.has("pore_pressure_kpa"):
            pore = pore if specimen.pore_pressure_kpa is None else specimen.pore_pressure_kpa
        else:
            loading.check_typed_stress(specimen.pore_pressure_kpa, pore, join(self.at, "pore_pressure_kpa"), notes)
        cell = loading.known(self.cell + point.of(corrections.confinement))
        if cell is not None and max(pore or 0, self.back) > cell:
            self.series.refuse(self.pore > self.cell, "is above the cell pressure.", "pore_pressure_kpa")
            raise Indeterminate(f"{notes.place(self.at)} has no effective confinement at failure.")
        return Failure(strength, cell, self.back, pore, self.start_pore)

    def _explain(self, point: CurvePoint, row: TriaxialSpecimenResults, failure: Failure) -> None:
        towards = join(self.at, "deviator_kpa")
        by_ratio = self.readings.failure_criterion == "peak-stress-ratio" and self.readings.test_type != "UU"
        place = self.notes.place(self.at) + ", judged by σ′~1~/σ′~3~," * (by_ratio and point.basis != "chosen")
        self.curve.explain(point, "q", towards, place, self.notes)
        if row.membrane_correction_kpa or row.drain_correction_kpa:
            numbers = {
                "q": point.of(self.curve.stress),
                "membrane": row.membrane_correction_kpa or 0,
                "drains": row.drain_correction_kpa or 0,
            }
            self.notes.formula(towards, "q~f~ = {q} − {membrane} − {drains}", numbers, failure.deviator_kpa)


def warn_if_nothing_to_correct(readings: TriaxialReadings, at: str, notes: Notes) -> None:
    if readings.membrane_thickness_mm or readings.drain_coverage_pct:
        message = f"{notes.place(at)} has stresses, not loads, so they are taken as corrected for membrane and drains."
        notes.warn("not-used", at, message)
