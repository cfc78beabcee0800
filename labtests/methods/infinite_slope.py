"""The infinite slope."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from analysis.rounding import denoise
from analysis.slopes.infinite import SlipPlane, infinite_slope, parallel_seepage_pressure_kpa
from analysis.standards import Standard
from analysis.water import WATER_UNIT_WEIGHT_KN_M3
from labtests.charts import Area, Axis, Chart, Curve, Label, Layer, Points, Rule
from labtests.declaration import (
    Example,
    Method,
    Notes,
    ReadingError,
    Readings,
    Results,
    drawing,
    near,
    number,
    places,
    result,
)
from labtests.methods.shared import slope_soil

NEEDED = ("slope_deg", "depth_m", "unit_weight_kn_m3", "cohesion_kpa", "friction_angle_deg")


class InfiniteSlopeReadings(Readings):
    slope_deg: float | None = number(
        "Slope angle", symbol="β", positive=True, possible=(0, 89), usual=(1, 60), section="Slope"
    )
    depth_m: float | None = number("Depth to slip plane", symbol="z", positive=True, help="Measured vertically.")
    water_height_m: float | None = number(
        "Water height above slip plane", symbol="h~w~", help="Measured vertically. Leave blank for a dry slope."
    )
    pore_pressure_ratio: float | None = slope_soil.pore_pressure_ratio()
    unit_weight_kn_m3: float | None = slope_soil.unit_weight(section="Soil")
    saturated_unit_weight_kn_m3: float | None = slope_soil.saturated_unit_weight()
    cohesion_kpa: float | None = slope_soil.cohesion()
    friction_angle_deg: float | None = slope_soil.friction_angle()


class InfiniteSlopeResults(Results):
    factor_of_safety: float | None = result("Factor of safety", places(2), symbol="F", headline=True)
    normal_stress_kpa: float | None = result("Normal stress", places(1), symbol="σ", customary="psf")
    pore_pressure_kpa: float | None = result("Pore pressure", places(1), symbol="u", customary="psf")
    shear_stress_kpa: float | None = result("Shear stress", places(1), symbol="τ", customary="psf")
    strength_kpa: float | None = result("Shear strength", places(1), symbol="τ~f~", customary="psf")
    factors_as_water_rises: list[float] | None = drawing(
        "F at even steps of water height, from the plane to the surface"
    )


@dataclass(frozen=True)
class _Column:
    """The soil that stands on the slip plane."""

    slope: float
    depth: float
    unit_weight: float
    cohesion: float
    friction: float
    saturated: float
    water_height: float
    ratio: float

    @property
    def overburden(self) -> float:
        return self.unit_weight * (self.depth - self.water_height) + self.saturated * self.water_height

    @property
    def pore_pressure(self) -> float:
        return self.ratio * self.overburden + parallel_seepage_pressure_kpa(self.slope, self.water_height)

    @property
    def plane(self) -> SlipPlane:
        return infinite_slope(self.slope, self.overburden, self.cohesion, self.friction, self.pore_pressure)


def calculate(readings: InfiniteSlopeReadings, notes: Notes) -> InfiniteSlopeResults:
    water_height, ratio = readings.water_height_m or 0, readings.pore_pressure_ratio or 0
    if water_height and ratio:
        raise ReadingError("pore_pressure_ratio", "Give a water height or a pore pressure ratio, not both.")
    if readings.depth_m is not None and water_height > readings.depth_m:
        raise ReadingError(
            "water_height_m",
            f"The water ({notes.show(water_height, 'm')} above the slip plane) stands higher than the ground "
            f"({notes.show(readings.depth_m, 'm')}). For artesian pressure, use a pore pressure ratio.",
        )
    notes.missing(readings, "", *NEEDED)
    slope, depth, unit_weight, cohesion, friction = given = [getattr(readings, name) for name in NEEDED]
    if None in given:
        return InfiniteSlopeResults()
    saturated = readings.saturated_unit_weight_kn_m3 or unit_weight
    column = _Column(slope, depth, unit_weight, cohesion, friction, saturated, water_height, ratio)
    plane = column.plane
    _show_working(column, notes)
    if column.pore_pressure > plane.normal_stress_kpa:
        notes.warn(
            "quick-condition",
            "",
            "The pore pressure exceeds the normal stress on the plane, so no friction is counted.",
        )
    slope_soil.warn_if_unstable(denoise(plane.factor_of_safety), notes)
    rising = [replace(column, water_height=float(height), ratio=0) for height in np.linspace(0, depth, 11)]
    return InfiniteSlopeResults(
        factor_of_safety=plane.factor_of_safety,
        normal_stress_kpa=plane.normal_stress_kpa,
        pore_pressure_kpa=column.pore_pressure,
        shear_stress_kpa=plane.shear_stress_kpa,
        strength_kpa=plane.strength_kpa,
        factors_as_water_rises=None if ratio else [one.plane.factor_of_safety for one in rising],
    )


def _show_working(column: _Column, notes: Notes) -> None:
    plane = column.plane
    values = {
        "β": column.slope,
        "z": column.depth,
        "γ": column.unit_weight,
        "γ~sat~": column.saturated,
        "γ~w~": WATER_UNIT_WEIGHT_KN_M3,
        "h~w~": column.water_height,
        "r~u~": column.ratio,
        "c′": column.cohesion,
        "φ′": column.friction,
        "σ~v~": column.overburden,
        "σ": plane.normal_stress_kpa,
        "u": column.pore_pressure,
        "τ": plane.shear_stress_kpa,
        "τ~f~": plane.strength_kpa,
        "F": plane.factor_of_safety,
    }
    uniform = column.saturated == column.unit_weight
    friction = " + ({σ} − {u}) × tan({φ′})" if values["σ"] > values["u"] else ""
    for towards, symbol, formula in (
        ("normal_stress_kpa", "σ~v~", "{γ} × {z}" if uniform else "{γ} × ({z} − {h~w~}) + {γ~sat~} × {h~w~}"),
        ("normal_stress_kpa", "σ", "{σ~v~} × cos({β})²"),
        ("pore_pressure_kpa", "u", "{r~u~} × {σ~v~}" if column.ratio else "{γ~w~} × {h~w~} × cos({β})²"),
        ("shear_stress_kpa", "τ", "{σ~v~} × sin({β}) × cos({β})"),
        ("strength_kpa", "τ~f~", "{c′}" + friction),
        ("factor_of_safety", "F", "{τ~f~} / {τ}"),
    ):
        notes.formula(towards, f"{symbol} = {formula}", values, values[symbol])


def charts(readings: InfiniteSlopeReadings, results: InfiniteSlopeResults, standard: Standard) -> Iterator[Chart]:
    axes = Axis("Distance", "m"), Axis("Level", "m")
    yield Chart("section", "Section", *axes, list(_section(readings, results)), equal_scale=True, aspect=0.45)
    if results.factors_as_water_rises and results.factor_of_safety is not None and readings.depth_m:
        heights = np.linspace(0, readings.depth_m, len(results.factors_as_water_rises))
        layers: list[Layer] = [
            Curve(heights, results.factors_as_water_rises),
            Rule(y=1, text="F = 1", tone="alert"),
            Points([readings.water_height_m or 0], [results.factor_of_safety], "As given"),
        ]
        axes = Axis("Water height above slip plane h~w~", "m"), Axis("Factor of safety F", include=[1])
        yield Chart("water", "Factor of safety as the water rises", *axes, layers, aspect=0.4)


def _section(readings: InfiniteSlopeReadings, results: InfiniteSlopeResults) -> Iterator[Layer]:
    if readings.slope_deg is None or readings.depth_m is None:
        return
    depth, slope = readings.depth_m, math.radians(readings.slope_deg)
    x, plane = np.array([0, 5 * depth * math.cos(slope)]), np.array([5 * depth * math.sin(slope), 0])
    yield Area([*x, *x[::-1]], [*plane, *(plane[::-1] + depth)], tone="accent", opacity=0.12)
    yield Curve(x, plane + depth, "Ground", tone="ink")
    if readings.water_height_m:
        yield Curve(x, plane + readings.water_height_m, "Water table", tone="water", dash="dashed", width=2)
    yield Curve(x, plane, "Slip plane", width=2.4)
    if results.factor_of_safety is not None:
        yield Label(x.mean(), plane.mean(), f"F = {results.factor_of_safety:.2f}", anchor="end", dx=-8, dy=14, size=14)


METHOD = Method(
    key="infinite-slope",
    title="Infinite slope",
    family="Slopes",
    kind="calculation",
    summary="The factor of safety of a long slope against a shallow slide on a plane parallel to its surface.",
    designation="Infinite slope, by limit equilibrium",
    readings=InfiniteSlopeReadings,
    results=InfiniteSlopeResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "The slide is so long and wide beside its depth that its ends and sides give no support.",
        "Strength on the plane follows Mohr–Coulomb, and the factor applies to cohesion and friction alike.",
        "Water seeps parallel to the slope. With no water height or pore pressure ratio the slope is dry, without suction.",
        "Only the plane at the given depth is checked. In a soil with cohesion, a deeper plane is less safe.",
    ],
    examples=[
        Example(
            title="Weathered clay, partly under the water table",
            origin="Constructed. By arithmetic: σv = 18 × 1 + 20 × 2 = 58 kPa, σ = 51.215, u = 17.325 and τ = 18.641 kPa, "
            "so F = (5 + 33.890 × 0.48773) / 18.641 = 1.155.",
            standard="bs",
            readings={
                "slope_deg": 20,
                "depth_m": 3,
                "water_height_m": 2,
                "unit_weight_kn_m3": 18,
                "saturated_unit_weight_kn_m3": 20,
                "cohesion_kpa": 5,
                "friction_angle_deg": 26,
            },
            expected={"factor_of_safety": near(1.155, 0.001), "pore_pressure_kpa": near(17.325, 0.001)},
        ),
        Example(
            title="Sand with a pore pressure ratio",
            origin="Constructed. By arithmetic: F = (1 − 0.25 / cos² 30°) × tan 45° / tan 30° = (2/3) × √3 = 1.1547.",
            standard="astm",
            readings={
                "slope_deg": 30,
                "depth_m": 2,
                "pore_pressure_ratio": 0.25,
                "unit_weight_kn_m3": 20,
                "cohesion_kpa": 0,
                "friction_angle_deg": 45,
            },
            expected={"factor_of_safety": near(1.1547, 0.0001)},
        ),
    ],
)
