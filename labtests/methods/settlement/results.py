"""What a settlement calculation gives."""

from pydantic import BaseModel

from labtests.declaration import Results, drawing, figures, places, result, rows, table


class LayerResults(Results):
    effective_stress_kpa: float | None = result("Effective stress, middle", places(1), symbol="σ′~0~", customary="psf")
    stress_increase_kpa: float | None = result("Stress increase, middle", places(1), symbol="Δσ", customary="psf")
    immediate_settlement_mm: float | None = result("Immediate", places(1), symbol="s~i~")
    primary_settlement_mm: float | None = result("Primary", places(1), symbol="s~c~")
    secondary_settlement_mm: float | None = result("Secondary", places(1), symbol="s~s~")


class SliceResults(Results):
    layer: int | None = result("Layer")
    depth_m: float | None = result("Middle", places(2), symbol="z")
    thickness_m: float | None = result("Thickness", places(2), symbol="H")
    effective_stress_kpa: float | None = result("Effective stress", places(1), symbol="σ′~0~", customary="psf")
    preconsolidation_kpa: float | None = result("Preconsolidation", places(1), symbol="σ′~p~", customary="psf")
    stress_increase_kpa: float | None = result("Stress increase", places(1), symbol="Δσ", customary="psf")
    primary_settlement_mm: float | None = result("Primary", places(1), symbol="s~c~")


class TimeResults(Results):
    degree_of_consolidation_pct: float | None = result("Consolidation", places(0), symbol="U")
    time_yr: float | None = result("Time", figures(3), symbol="t")
    primary_settlement_mm: float | None = result("Primary", places(1), symbol="s~c~")


class TimeCurve(BaseModel):
    times_yr: list[float]
    settlements_mm: list[float]
    without_drains_mm: list[float]


class Isochrone(BaseModel):
    """In one body of clay."""

    time_yr: float
    depths_m: list[float]
    excess_pct: list[float]


class SettlementResults(Results):
    immediate_settlement_mm: float | None = result("Immediate settlement", places(1), symbol="s~i~")
    primary_settlement_mm: float | None = result("Primary settlement", places(1), symbol="s~c~", headline=True)
    secondary_settlement_mm: float | None = result("Secondary settlement by time t", places(1), symbol="s~s~")
    total_settlement_mm: float | None = result("Total settlement", places(1), symbol="s", headline=True)
    drainage_path_m: float | None = result("Longest drainage path", places(2), symbol="H~dr~")
    drain_factor: float | None = result("Drain factor", places(2), symbol="μ")
    t50_yr: float | None = result("Time to 50 %", figures(3), symbol="t~50~")
    t90_yr: float | None = result("Time to 90 %", figures(3), symbol="t~90~", headline=True)
    degree_of_consolidation_pct: float | None = result("Consolidation at time t", places(1), symbol="U")
    settlement_at_time_mm: float | None = result("Settlement at time t", places(1), symbol="s~t~")
    layers: list[LayerResults] = rows("layers", coupled=True)
    slices: list[SliceResults] = table("Slices")
    progress: list[TimeResults] = table("Progress of consolidation")
    time_curve: TimeCurve | None = drawing("Settlement against time")
    isochrones: list[Isochrone] | None = drawing("Isochrones")
