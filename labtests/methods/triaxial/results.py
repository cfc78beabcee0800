"""What a triaxial test gives."""

from labtests.declaration import Quantity, Results, drawing, figures, places, result, rows
from labtests.methods.shared.loading import FAILURE_POINT, STRENGTH_PRECISION, Drawn
from labtests.methods.shared.specimen_state import InitialState
from labtests.methods.triaxial.readings import CONSOLIDATED, EFFECTIVE, TOTAL


class TriaxialReadingResults(Results):
    strain_pct: float | None = result("Strain", places(2), symbol="ε")
    deviator_kpa: float | None = result("Deviator stress", places(1), symbol="q")


class SaturationStepResults(Results):
    skempton_b: float | None = result("Coefficient", places(2), symbol="B")


_ON_FAILURE = (FAILURE_POINT,)
_ON_TOTAL, _ON_EFFECTIVE = (FAILURE_POINT, TOTAL.name), (FAILURE_POINT, EFFECTIVE.name)


class TriaxialSpecimenResults(InitialState):
    skempton_b: float | None = result("Saturation coefficient", places(2), symbol="B")
    shear_diameter_mm: float | None = result("Diameter before shear", places(1), symbol="D~c~")
    shear_height_mm: float | None = result("Height before shear", places(1), symbol="H~c~")
    consolidation_pressure_kpa: float | None = result("Consolidation pressure", STRENGTH_PRECISION, symbol="σ′~c~")
    failure_strain_pct: float | None = result("Strain at failure", places(1), symbol="ε~f~", constructions=_ON_FAILURE)
    membrane_correction_kpa: float | None = result("Membrane correction", places(1))
    drain_correction_kpa: float | None = result("Side-drain correction", places(1))
    deviator_kpa: float | None = result(
        "Deviator at failure", STRENGTH_PRECISION, symbol="q~f~", constructions=_ON_FAILURE
    )
    pore_pressure_kpa: float | None = result("Pore pressure at failure", STRENGTH_PRECISION, symbol="u~f~")
    volumetric_strain_pct: float | None = result("Volumetric strain at failure", places(2), symbol="ε~v~")
    undrained_strength_kpa: float | None = result("Undrained strength", STRENGTH_PRECISION, symbol="c~u~")
    s_kpa: float | None = result("Centre, total", STRENGTH_PRECISION, symbol="s")
    effective_s_kpa: float | None = result("Centre, effective", STRENGTH_PRECISION, symbol="s′")
    t_kpa: float | None = result("Radius", STRENGTH_PRECISION, symbol="t")
    skempton_a: float | None = result("Pore-pressure coefficient", places(2), symbol="A~f~")
    secant_modulus_mpa: float | None = result("Secant modulus", figures(2), symbol="E~50~")
    excluded: bool | None = result("Left out of the fit")
    saturation: list[SaturationStepResults] = rows("saturation")
    readings: list[TriaxialReadingResults] = rows("readings")
    curve: Drawn | None = drawing("Stresses and volume against strain")


class TriaxialResults(Results):
    undrained_strength_kpa: float | None = result(
        "Undrained strength",
        STRENGTH_PRECISION,
        symbol="c~u~",
        headline=True,
        constructions=_ON_FAILURE,
        when={"test_type": ["UU"]},
        quantity=Quantity.UNDRAINED_STRENGTH,
    )
    effective_cohesion_kpa: float | None = result(
        "Effective cohesion",
        places(1),
        symbol="c′",
        headline=True,
        constructions=_ON_EFFECTIVE,
        when=CONSOLIDATED,
        quantity=Quantity.EFFECTIVE_COHESION,
    )
    effective_friction_angle_deg: float | None = result(
        "Effective friction angle",
        places(1),
        symbol="φ′",
        headline=True,
        constructions=_ON_EFFECTIVE,
        when=CONSOLIDATED,
        quantity=Quantity.EFFECTIVE_FRICTION_ANGLE,
    )
    cohesion_kpa: float | None = result("Cohesion, total stress", places(1), symbol="c", constructions=_ON_TOTAL)
    friction_angle_deg: float | None = result(
        "Friction angle, total stress", places(1), symbol="φ", constructions=_ON_TOTAL
    )
    specimens: list[TriaxialSpecimenResults] = rows("specimens")
