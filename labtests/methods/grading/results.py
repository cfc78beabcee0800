"""What a grading gives."""

from pydantic import BaseModel

from labtests.declaration import ByStandard, Quantity, Results, drawing, figures, places, result, rows

PERCENTAGE = ByStandard(astm=places(1), bs=places(0), is_=places(1))
D_VALUES = (10, 15, 20, 30, 40, 50, 60, 70, 80, 85, 90)


class JoinedCurve(BaseModel):
    """From the coarsest size to the finest."""

    size_mm: list[float]
    passing_pct: list[float]


class SieveResults(Results):
    retained_pct: float | None = result("Retained", places(1))
    passing_pct: float | None = result("Passing", PERCENTAGE)


class SettlingResults(Results):
    size_mm: float | None = result("Size", figures(3), symbol="D", customary="mm")
    passing_pct: float | None = result("Passing", PERCENTAGE)


class HydrometerResults(Results):
    corrected_reading: float | None = result("Corrected", places(1), symbol="R~c~")
    depth_mm: float | None = result("Depth", places(1), symbol="L", customary="mm")
    size_mm: float | None = result("Size", figures(3), symbol="D", customary="mm")
    passing_pct: float | None = result("Passing", PERCENTAGE)


class LimitResults(Results):
    passing_pct: float | None = result("Passing", PERCENTAGE)
    verdict: str | None = result("Verdict")


def _d_value(percentage: int, quantity: Quantity | None = None) -> float | None:
    declared: float | None = result(
        f"Size at {percentage} % passing", figures(3), symbol=f"D~{percentage}~", customary="mm", quantity=quantity
    )
    return declared


class GradingResults(Results):
    cobbles_pct: float | None = result("Cobbles", PERCENTAGE, quantity=Quantity.COBBLES)
    gravel_pct: float | None = result("Gravel", PERCENTAGE, headline=True, quantity=Quantity.GRAVEL)
    sand_pct: float | None = result("Sand", PERCENTAGE, headline=True, quantity=Quantity.SAND)
    fines_pct: float | None = result("Fines", PERCENTAGE, headline=True, quantity=Quantity.FINES)
    silt_pct: float | None = result("Silt", PERCENTAGE)
    clay_pct: float | None = result("Clay", PERCENTAGE, quantity=Quantity.CLAY)
    coarse_gravel_pct: float | None = result("Coarse gravel", PERCENTAGE)
    medium_gravel_pct: float | None = result("Medium gravel", PERCENTAGE)
    fine_gravel_pct: float | None = result("Fine gravel", PERCENTAGE)
    coarse_sand_pct: float | None = result("Coarse sand", PERCENTAGE)
    medium_sand_pct: float | None = result("Medium sand", PERCENTAGE)
    fine_sand_pct: float | None = result("Fine sand", PERCENTAGE)
    coarse_silt_pct: float | None = result("Coarse silt", PERCENTAGE)
    medium_silt_pct: float | None = result("Medium silt", PERCENTAGE)
    fine_silt_pct: float | None = result("Fine silt", PERCENTAGE)
    passing_425um_pct: float | None = result("Passing 425 µm", PERCENTAGE, quantity=Quantity.PASSING_425UM)
    d10_mm: float | None = _d_value(10, Quantity.D10)
    d15_mm: float | None = _d_value(15, Quantity.D15)
    d20_mm: float | None = _d_value(20)
    d30_mm: float | None = _d_value(30)
    d40_mm: float | None = _d_value(40)
    d50_mm: float | None = _d_value(50)
    d60_mm: float | None = _d_value(60, Quantity.D60)
    d70_mm: float | None = _d_value(70)
    d80_mm: float | None = _d_value(80)
    d85_mm: float | None = _d_value(85, Quantity.D85)
    d90_mm: float | None = _d_value(90)
    uniformity_coefficient: float | None = result(
        "Uniformity coefficient", figures(3), symbol="C~u~", headline=True, quantity=Quantity.UNIFORMITY_COEFFICIENT
    )
    curvature_coefficient: float | None = result(
        "Coefficient of curvature", places(2), symbol="C~c~", quantity=Quantity.CURVATURE_COEFFICIENT
    )
    dry_mass_g: float | None = result("Dry mass, from the air-dry mass", places(1), symbol="M")
    mass_loss_pct: float | None = result("Lost in sieving", places(1))
    specification_verdict: str | None = result("Against the specification")
    sieves: list[SieveResults] = rows("sieves")
    hydrometer: list[HydrometerResults] = rows("hydrometer.readings")
    pipette: list[SettlingResults] = rows("pipette.readings")
    specification: list[LimitResults] = rows("specification")
    curve: JoinedCurve | None = drawing(
        "The sieves and the sedimentation as one curve", quantity=Quantity.GRADING_CURVE
    )
