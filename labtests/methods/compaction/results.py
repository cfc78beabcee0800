"""What a compaction test gives."""

from pydantic import BaseModel

from labtests.declaration import ByStandard, Quantity, Results, drawing, figures, nearest, places, result, rows, stepped
from labtests.methods.compaction.readings import PEAK
from labtests.methods.shared.moulds import DENSITY_PRECISION

OPTIMUM_PRECISION = ByStandard(
    astm=places(1), bs=figures(2), is_=stepped({5: nearest("0.2"), 10: nearest("0.5")}, places(0))
)


class PointResults(Results):
    bulk_density_g_cm3: float | None = result("Bulk density", places(3), symbol="ρ")
    water_content_pct: float | None = result("Water content", places(1), symbol="w")
    dry_density_g_cm3: float | None = result("Dry density", places(3), symbol="ρ~d~")
    air_voids_pct: float | None = result("Air voids", places(1), symbol="V~a~")


class FittedCurve(BaseModel):
    water_content_pct: list[float]
    dry_density_g_cm3: list[float]


class CompactionResults(Results):
    max_dry_density_g_cm3: float | None = result(
        "Maximum dry density",
        DENSITY_PRECISION,
        symbol="ρ~d,max~",
        headline=True,
        constructions=[PEAK],
        quantity=Quantity.MAX_DRY_DENSITY,
    )
    optimum_water_content_pct: float | None = result(
        "Optimum water content",
        OPTIMUM_PRECISION,
        symbol="w~opt~",
        headline=True,
        constructions=[PEAK],
        quantity=Quantity.OPTIMUM_WATER_CONTENT,
    )
    corrected_max_dry_density_g_cm3: float | None = result(
        "Maximum dry density with oversize", DENSITY_PRECISION, symbol="ρ~d,corr~"
    )
    corrected_optimum_water_content_pct: float | None = result(
        "Optimum water content with oversize", OPTIMUM_PRECISION, symbol="w~corr~"
    )
    saturation_pct: float | None = result("Saturation at the optimum", places(0), symbol="S~r~")
    air_voids_pct: float | None = result("Air voids at the optimum", places(1), symbol="V~a~")
    required_dry_density_g_cm3: float | None = result("Dry density at the required compaction", DENSITY_PRECISION)
    lowest_water_content_pct: float | None = result("Lowest water content that reaches it", places(1))
    highest_water_content_pct: float | None = result("Highest water content that reaches it", places(1))
    energy_kj_m3: float | None = result("Compactive energy", figures(3), symbol="E")
    procedure: str | None = result("Compacted by")
    points: list[PointResults] = rows("points")
    curve: FittedCurve | None = drawing("Fitted curve")
