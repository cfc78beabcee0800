"""What a direct shear test gives."""

from labtests.declaration import Quantity, Results, drawing, places, result, rows
from labtests.methods.direct_shear.readings import PEAK, RESIDUAL, RESIDUAL_POINT, TO_RESIDUAL
from labtests.methods.shared.loading import FAILURE_POINT, STRENGTH_PRECISION, Drawn
from labtests.methods.shared.specimen_state import InitialState


class ShearReadingResults(Results):
    shear_kpa: float | None = result("Shear stress", places(1), symbol="τ")


class ShearSpecimenResults(InitialState):
    bulk_density_g_cm3: float | None = result(
        "Bulk density", places(2), symbol="ρ", quantity=Quantity.PREPARED_BULK_DENSITY
    )
    failure_normal_kpa: float | None = result("Normal stress at failure", STRENGTH_PRECISION, symbol="σ~f~")
    peak_shear_kpa: float | None = result(
        "Peak shear stress", STRENGTH_PRECISION, symbol="τ~f~", constructions=(FAILURE_POINT,)
    )
    peak_displacement_mm: float | None = result("Displacement at peak", places(2))
    peak_settlement_mm: float | None = result("Settlement at peak", places(2))
    residual_normal_kpa: float | None = result("Normal stress at residual", STRENGTH_PRECISION, symbol="σ~r~")
    residual_shear_kpa: float | None = result(
        "Residual shear stress", STRENGTH_PRECISION, symbol="τ~r~", constructions=(RESIDUAL_POINT,)
    )
    residual_displacement_mm: float | None = result("Displacement at residual", places(2))
    excluded: bool | None = result("Left out of the fit")
    readings: list[ShearReadingResults] = rows("readings")
    curve: Drawn | None = drawing("Shear stress and settlement against displacement")


_ON_PEAK, _ON_RESIDUAL = (FAILURE_POINT, PEAK.name), (RESIDUAL_POINT, RESIDUAL.name)


class DirectShearResults(Results):
    cohesion_kpa: float | None = result(
        "Cohesion", places(1), symbol="c", headline=True, constructions=_ON_PEAK, quantity=Quantity.EFFECTIVE_COHESION
    )
    friction_angle_deg: float | None = result(
        "Friction angle",
        places(1),
        symbol="φ",
        headline=True,
        constructions=_ON_PEAK,
        quantity=Quantity.EFFECTIVE_FRICTION_ANGLE,
    )
    residual_cohesion_kpa: float | None = result(
        "Residual cohesion", places(1), symbol="c~r~", headline=True, constructions=_ON_RESIDUAL, when=TO_RESIDUAL
    )
    residual_friction_angle_deg: float | None = result(
        "Residual friction angle",
        places(1),
        symbol="φ~r~",
        headline=True,
        constructions=_ON_RESIDUAL,
        when=TO_RESIDUAL,
    )
    specimens: list[ShearSpecimenResults] = rows("specimens")
