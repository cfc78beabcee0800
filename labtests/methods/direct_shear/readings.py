"""The direct shear sheet."""

from labtests.declaration import Readings, choice, flag, grid, group, number
from labtests.declaration.readings import MAX_ROWS
from labtests.methods.shared.envelopes import EnvelopeAdjustment, EnvelopeKind, exclusion_reason
from labtests.methods.shared.gauges import DIVISIONS, Gauges
from labtests.methods.shared.loading import FAILURE_POINT, STRESS_CURVES
from labtests.methods.shared.specimen_state import (
    INITIAL_STATE,
    specific_gravity,
    specimen_mass,
    specimen_water_content,
)

PEAK = EnvelopeKind("Peak envelope", "peak_envelope")
RESIDUAL = EnvelopeKind("Residual envelope", "residual_envelope", "residual_", "~r~")
RESIDUAL_POINT = "Residual point"
TO_RESIDUAL = {"residual_from_readings": [True]}


class ShearReading(Readings):
    displacement_mm: float | None = number("Displacement", symbol="δ", signed=True)
    displacement_div: float | None = number("Displacement dial", signed=True, extra=DIVISIONS)
    load_n: float | None = number("Shear load", symbol="F", signed=True)
    load_div: float | None = number("Proving ring", signed=True, extra=DIVISIONS)
    shear_kpa: float | None = number("Shear stress", symbol="τ", signed=True, extra=STRESS_CURVES)
    settlement_mm: float | None = number("Settlement", signed=True, help="Positive down; dilation is negative.")
    settlement_div: float | None = number("Settlement dial", signed=True, extra=DIVISIONS)


class ShearSpecimen(Readings):
    normal_stress_kpa: float | None = number("Normal stress", symbol="σ", usual=(1, 5000))
    peak_shear_kpa: float | None = number(
        "Peak shear stress", symbol="τ~f~", positive=True, usual=(1, 5000), help="Leave it blank to use the readings."
    )
    peak_displacement_mm: float | None = number("Displacement at peak", extra="Displacement at peak typed in")
    residual_shear_kpa: float | None = number("Residual shear stress", symbol="τ~r~", usual=(0.5, 5000))
    height_mm: float | None = number("Height", symbol="H~0~", positive=True, usual=(10, 300), extra=INITIAL_STATE)
    mass_g: float | None = specimen_mass()
    water_content_pct: float | None = specimen_water_content()
    exclusion_reason: str | None = exclusion_reason()
    adjusted_displacement_mm: float | None = number("Failure at displacement", positive=True, adjusts=FAILURE_POINT)
    adjusted_residual_displacement_mm: float | None = number(
        "Residual at displacement", positive=True, adjusts=RESIDUAL_POINT, when=TO_RESIDUAL
    )
    readings: list[ShearReading] = grid("Shearing", row="Reading", start_rows=6, max_rows=MAX_ROWS)


class DirectShearReadings(Readings):
    shape: str = choice("Box", {"square": "Square", "round": "Round"}, default="square", section="Apparatus")
    width_mm: float | None = number("Side or diameter", symbol="B", positive=True, usual=(40, 500))
    rate_mm_min: float | None = number("Rate of displacement", positive=True, usual=(0.0001, 5))
    specific_gravity: float | None = specific_gravity()
    area_correction: bool = flag("Correct the area", help="Both stresses act on the area still in contact.")
    residual_from_readings: bool = flag("Sheared to residual", help="The end of each curve is its residual strength.")
    through_origin: bool = flag("No cohesion", help="Fit the envelopes through the origin.")
    gauges: Gauges = group("Gauges", Gauges, extra=DIVISIONS)
    specimens: list[ShearSpecimen] = grid("Specimens", row="Specimen", start_rows=3, max_rows=30, transposed=True)
    peak_envelope: EnvelopeAdjustment = group(PEAK.name, EnvelopeAdjustment, adjusts=PEAK.name)
    residual_envelope: EnvelopeAdjustment = group(RESIDUAL.name, EnvelopeAdjustment, adjusts=RESIDUAL.name)
