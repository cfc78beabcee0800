"""What happens to a specimen before it is sheared: setting up, saturation and consolidation."""

from analysis.rounding import denoise
from analysis.shear_strength import skempton_b
from analysis.stress_strain import Cylinder
from labtests.declaration import Notes, ReadingError
from labtests.declaration.paths import join
from labtests.methods.shared.compression import measured_size
from labtests.methods.shared.specimen_state import find_initial_state
from labtests.methods.triaxial.readings import TriaxialReadings, TriaxialSpecimen
from labtests.methods.triaxial.results import SaturationStepResults, TriaxialSpecimenResults

SATURATED_B = 0.95
HIGHEST_B = 1.05


def check_pressures(specimen: TriaxialSpecimen, at: str, notes: Notes) -> None:
    notes.missing(specimen, at, "cell_pressure_kpa")
    for name in ("back_pressure_kpa", "pore_pressure_kpa"):
        cell, pressure, field = specimen.cell_pressure_kpa, getattr(specimen, name), join(at, name)
        if cell is not None and pressure is not None and pressure > cell:
            message = f"{notes.place(field)} is above the cell pressure of {notes.show(cell, 'kpa')}."
            raise ReadingError(field, f"{message} Enter both as on the gauges, back pressure included.")


def find_saturation(specimen: TriaxialSpecimen, row: TriaxialSpecimenResults, at: str, notes: Notes) -> None:
    """B at each step. The last step speaks for the specimen."""
    row.saturation = [SaturationStepResults() for _ in specimen.saturation]
    last = ""
    for index, (step, derived) in enumerate(zip(specimen.saturation, row.saturation, strict=True)):
        if step.is_blank:
            continue
        last = join(at, "saturation", index)
        notes.missing(step, last, "cell_increase_kpa", "pore_increase_kpa")
        if step.cell_increase_kpa is not None and step.pore_increase_kpa is not None:
            derived.skempton_b = skempton_b(step.pore_increase_kpa, step.cell_increase_kpa)
            if denoise(derived.skempton_b) > HIGHEST_B:
                message = f"{notes.place(last)}: the pore pressure rose by more than the cell pressure."
                notes.warn("outside-range", join(last, "pore_increase_kpa"), message)
        row.skempton_b = derived.skempton_b
    if row.skempton_b is not None and denoise(row.skempton_b) < SATURATED_B:
        message = f"{notes.place(at)} may not be saturated: B is {row.skempton_b:.3g}, below {SATURATED_B}."
        notes.warn("not-saturated", last, message)


def size_before_shear(
    readings: TriaxialReadings,
    specimen: TriaxialSpecimen,
    row: TriaxialSpecimenResults,
    inherited: Cylinder | None,
    at: str,
    notes: Notes,
) -> Cylinder | None:
    """The size from which strain counts. A later stage with no dimensions of its own has `inherited` ones."""
    size = measured_size(specimen.diameter_mm, specimen.height_mm, at, notes)
    find_initial_state(row, specimen, size.volume_cm3 if size else None, readings.specific_gravity, at, notes)
    volume_change, settlement = specimen.consolidation_volume_change_cm3, specimen.consolidation_settlement_mm
    carried = inherited is not None and specimen.diameter_mm is None and specimen.height_mm is None
    if carried:
        size = inherited
    if carried and not readings.gauges_rezeroed:
        if settlement is not None:
            field = join(at, "consolidation_settlement_mm")
            notes.warn("not-used", field, f"{notes.place(field)} is not used: the gauge that runs on has measured it.")
        volume_change, settlement = volume_change or 0, 0
    consolidated = volume_change is not None or settlement is not None
    if size and consolidated:
        too_short = volume_change is None or (settlement or 0) >= size.height_mm
        with notes.at(join(at, "consolidation_settlement_mm" if too_short else "consolidation_volume_change_cm3")):
            size = size.compressed(volume_change, settlement)
    if size and (carried or consolidated):
        row.shear_diameter_mm, row.shear_height_mm = size.diameter_mm, size.height_mm
    return size
