"""The triaxial sheet."""

from labtests.declaration import Readings, choice, flag, grid, group, number
from labtests.declaration.readings import MAX_ROWS
from labtests.methods.shared.compression import AxialReading, adjusted_strain, strain_limit
from labtests.methods.shared.envelopes import EnvelopeAdjustment, EnvelopeKind, exclusion_reason
from labtests.methods.shared.gauges import DIVISIONS, Gauges
from labtests.methods.shared.loading import STRESS_CURVES
from labtests.methods.shared.specimen_state import specific_gravity, specimen_mass, specimen_water_content

TOTAL = EnvelopeKind("Total-stress envelope", "total_envelope", of_circles=True)
EFFECTIVE = EnvelopeKind("Effective-stress envelope", "effective_envelope", "effective_", "′", of_circles=True)

TEST_TYPES = {
    "UU": "UU: unconsolidated, undrained",
    "CU": "CU: consolidated, undrained",
    "CD": "CD: consolidated, drained",
}
CRITERIA = {
    "peak-deviator": "Peak deviator stress",
    "peak-stress-ratio": "Peak effective stress ratio",
    "at-strain": "At the strain limit",
}
CONSOLIDATED, _UNDRAINED = {"test_type": ["CU", "CD"]}, {"test_type": ["UU", "CU"]}
_STAGES, _CORRECTIONS, _CRITERION = "Saturation and consolidation", "Membrane and drains", "Failure criterion"


class TriaxialReading(AxialReading):
    deviator_kpa: float | None = number("Deviator stress", symbol="q", signed=True, extra=STRESS_CURVES)
    pore_pressure_kpa: float | None = number("Pore pressure", symbol="u", possible=(-101, 1e6), when=CONSOLIDATED)
    volume_change_cm3: float | None = number(
        "Volume change", symbol="ΔV", signed=True, when={"test_type": ["CD"]}, help="Positive in compression."
    )


class SaturationStep(Readings):
    cell_increase_kpa: float | None = number("Rise in cell pressure", symbol="Δσ~3~", positive=True, usual=(10, 500))
    pore_increase_kpa: float | None = number("Rise in pore pressure", symbol="Δu")


class TriaxialSpecimen(Readings):
    diameter_mm: float | None = number("Diameter", symbol="D~0~", positive=True, usual=(30, 310))
    height_mm: float | None = number("Height", symbol="H~0~", positive=True, usual=(60, 700))
    mass_g: float | None = specimen_mass()
    water_content_pct: float | None = specimen_water_content()
    cell_pressure_kpa: float | None = number("Cell pressure", symbol="σ~3~", usual=(0, 5000), help="As on the gauge.")
    back_pressure_kpa: float | None = number("Back pressure", symbol="u~b~", usual=(0, 2000), when=CONSOLIDATED)
    consolidation_volume_change_cm3: float | None = number(
        "Volume lost before shear", symbol="ΔV~c~", signed=True, when=CONSOLIDATED, extra=_STAGES
    )
    consolidation_settlement_mm: float | None = number(
        "Height lost before shear", symbol="ΔH~c~", signed=True, when=CONSOLIDATED, extra=_STAGES
    )
    deviator_kpa: float | None = number(
        "Deviator at failure",
        symbol="q~f~",
        positive=True,
        usual=(2, 10_000),
        help="Leave it blank to use the readings.",
    )
    pore_pressure_kpa: float | None = number(
        "Pore pressure at failure",
        symbol="u~f~",
        possible=(-101, 1e6),
        when=CONSOLIDATED,
        help="As on the gauge, back pressure included.",
    )
    failure_strain_pct: float | None = number("Strain at failure", symbol="ε~f~", possible=(0, 99))
    failure_mode: str | None = choice(
        "Mode of failure", {"brittle": "Brittle", "plastic": "Plastic", "compound": "Compound"}
    )
    exclusion_reason: str | None = exclusion_reason()
    adjusted_strain_pct: float | None = adjusted_strain()
    saturation: list[SaturationStep] = grid("Saturation", row="Step", max_rows=30, when=CONSOLIDATED, extra=_STAGES)
    readings: list[TriaxialReading] = grid("Shearing", row="Reading", start_rows=6, max_rows=MAX_ROWS)


class TriaxialReadings(Readings):
    test_type: str = choice("Type of test", TEST_TYPES, default="UU", section="Test")
    multistage: bool = flag("Multi-stage", help="Each specimen below is a further stage of the first.")
    gauges_rezeroed: bool = flag("Gauges set to zero for each stage", when={"multistage": [True]})
    through_origin: bool = flag("No cohesion", help="Fit the envelopes through the origin.")
    rate_mm_min: float | None = number("Rate of compression", positive=True, usual=(0.0001, 5))
    failure_criterion: str = choice("Failure is", CRITERIA, default="peak-deviator", extra=_CRITERION)
    strain_limit_pct: float | None = strain_limit(extra=_CRITERION, help="Leave it blank for the standard's.")
    specific_gravity: float | None = specific_gravity()
    membrane_thickness_mm: float | None = number(
        "Membrane thickness", symbol="t~m~", positive=True, usual=(0.05, 1.5), extra=_CORRECTIONS
    )
    membrane_modulus_kpa: float = number(
        "Membrane modulus", symbol="E~m~", default=1400, positive=True, usual=(500, 3000), extra=_CORRECTIONS
    )
    drain_coverage_pct: float | None = number(
        "Perimeter under side drains", possible=(0, 100), usual=(0, 50), when=CONSOLIDATED, extra=_CORRECTIONS
    )
    drain_load_kn_m: float = number(
        "Load carried by drains",
        symbol="K~fp~",
        default=0.19,
        usual=(0.05, 0.5),
        when=CONSOLIDATED,
        extra=_CORRECTIONS,
    )
    gauges: Gauges = group("Gauges", Gauges, extra=DIVISIONS)
    specimens: list[TriaxialSpecimen] = grid("Specimens", row="Specimen", start_rows=3, max_rows=30, transposed=True)
    effective_envelope: EnvelopeAdjustment = group(
        EFFECTIVE.name, EnvelopeAdjustment, adjusts=EFFECTIVE.name, when=CONSOLIDATED
    )
    total_envelope: EnvelopeAdjustment = group(TOTAL.name, EnvelopeAdjustment, adjusts=TOTAL.name, when=_UNDRAINED)
