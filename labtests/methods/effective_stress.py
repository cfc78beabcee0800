"""Total stress, pore pressure and effective stress in layered ground."""

import math
from collections.abc import Iterator
from dataclasses import replace

from analysis.effective_stress import Ground, SoilLayer, Stresses, safety_against_quick
from analysis.standards import Standard
from analysis.water import WATER_UNIT_WEIGHT_KN_M3
from labtests.charts import Chart, Curve, Layer, Points
from labtests.declaration import (
    Example,
    Method,
    Notes,
    ReadingError,
    Readings,
    Results,
    grid,
    near,
    number,
    places,
    result,
    table,
)
from labtests.methods.shared.ground import (
    MOST_LAYERS,
    WeighedLayer,
    depth_axis,
    layer_rules,
    permeability_reading,
    soil_layer,
    started_layers,
    stress_axis,
    water_line,
    water_table_reading,
)

SEEPAGE = "Vertical seepage"


class StressLayer(WeighedLayer):
    k_m_s: float | None = permeability_reading(extra=SEEPAGE)


class EffectiveStressReadings(Readings):
    layers: list[StressLayer] = grid("Layers", row="Layer", start_rows=2, max_rows=MOST_LAYERS)
    water_table_m: float | None = water_table_reading(section="Water and load")
    capillary_rise_m: float | None = number("Capillary rise", symbol="h~c~", usual=(0, 20))
    surcharge_kpa: float | None = number("Surcharge", symbol="q", customary="psf", help="Wide, and fully drained.")
    base_piezometric_depth_m: float | None = number(
        "Piezometric depth at the base",
        signed=True,
        extra=SEEPAGE,
        help="Depth to the water in a standpipe at the base of the last layer; negative if it stands above the ground.",
    )
    upward_gradient: float | None = number(
        "Or upward gradient",
        symbol="i",
        signed=True,
        usual=(-5, 5),
        extra=SEEPAGE,
        help="The mean over the soil below the water table; negative for downward flow.",
    )
    depth_m: float | None = number("Depth", symbol="z", section="Stresses wanted at")


class ProfilePoint(Results):
    depth_m: float | None = result("Depth", places(2), symbol="z")
    total_stress_kpa: float | None = result("Total", places(1), symbol="σ~v~", customary="psf")
    pore_pressure_kpa: float | None = result("Pore pressure", places(1), symbol="u", customary="psf")
    effective_stress_kpa: float | None = result("Effective", places(1), symbol="σ′~v~", customary="psf")


class EffectiveStressResults(Results):
    total_stress_kpa: float | None = result("Total stress", places(1), symbol="σ~v~", headline=True, customary="psf")
    pore_pressure_kpa: float | None = result("Pore pressure", places(1), symbol="u", headline=True, customary="psf")
    effective_stress_kpa: float | None = result(
        "Effective stress", places(1), symbol="σ′~v~", headline=True, customary="psf"
    )
    upward_gradient: float | None = result("Mean upward gradient", places(3), symbol="i")
    critical_gradient: float | None = result("Mean gradient when quick", places(3), symbol="i~c~")
    factor_of_safety: float | None = result("Safety against the quick condition", places(2), symbol="F")
    critical_depth_m: float | None = result("Depth nearest to quick", places(2))
    quick: bool | None = result("Quick condition")
    profile: list[ProfilePoint] = table("Stress profile")


def calculate(readings: EffectiveStressReadings, notes: Notes) -> EffectiveStressResults:
    results = EffectiveStressResults()
    ground = _ground(readings, notes)
    notes.missing(readings, "", "depth_m")
    if ground is None:
        return results
    profile = ground.profile()
    results.profile = [
        ProfilePoint(
            depth_m=point.depth_m,
            total_stress_kpa=point.total_kpa,
            pore_pressure_kpa=point.pore_kpa,
            effective_stress_kpa=point.effective_kpa,
        )
        for point in profile
    ]
    if readings.depth_m is not None:
        with notes.at("depth_m"):
            point = ground.stresses(readings.depth_m)
            results.total_stress_kpa, results.pore_pressure_kpa = point.total_kpa, point.pore_kpa
            results.effective_stress_kpa = point.effective_kpa
            _show_working(ground, point, notes)
    if ground.excess_head_m:
        _seepage(ground, results, notes)
    floating = [point for point in profile if point.effective_kpa <= 0 < point.depth_m]
    if floating:
        notes.warn(
            "quick-condition",
            "layers",
            f"At {notes.show(floating[0].depth_m, 'm')} the water carries the whole weight of the ground, which will boil"
            " or heave. Soil cannot hold a negative effective stress.",
        )
    if ground.excess_head_m:
        results.quick = bool(floating)
    return results


def _ground(readings: EffectiveStressReadings, notes: Notes) -> Ground | None:
    """The ground down to the first unfinished layer. Seepage depends on every layer, so it waits for them all."""
    started = started_layers(readings.layers, notes)
    soils: dict[int, SoilLayer] = {}
    for position, (index, layer) in enumerate(started.items()):
        soil = soil_layer(layer, f"layers.{index}", notes)
        if soil is None:
            weight = [] if layer.moist_weight_kn_m3 or layer.saturated_unit_weight_kn_m3 else ["unit_weight_kn_m3"]
            notes.missing(layer, f"layers.{index}", "thickness_m", *weight)
        elif len(soils) == position:
            soils[index] = soil
    level, gradient = readings.base_piezometric_depth_m, readings.upward_gradient
    if level is not None and gradient is not None:
        raise ReadingError("upward_gradient", "Give the piezometric depth or the gradient, not both.")
    seeping = level is not None or bool(gradient)
    if readings.water_table_m is None and (seeping or readings.capillary_rise_m):
        notes.missing(readings, "", "water_table_m")
        return None
    if not soils or (seeping and len(soils) < len(started)):
        return None
    if readings.water_table_m is None:
        notes.warn("assumed", "water_table_m", "No water table is given, so the ground is taken to hold no free water.")
    water_table = math.inf if readings.water_table_m is None else readings.water_table_m
    ground = Ground(list(soils.values()), water_table, readings.capillary_rise_m or 0, readings.surcharge_kpa or 0)
    for index, top, base in zip(soils, ground.boundaries_m, ground.boundaries_m[1:], strict=False):
        if top < ground.saturated_from_m < base and started[index].moist_weight_kn_m3 is None:
            at = f"layers.{index}"
            notes.warn("assumed", at, f"{notes.place(at)} is given its saturated weight above the water too.")
    return _with_seepage(ground, started, readings, notes) if seeping else ground


def _with_seepage(
    ground: Ground, layers: dict[int, StressLayer], readings: EffectiveStressReadings, notes: Notes
) -> Ground | None:
    level = readings.base_piezometric_depth_m
    field = "upward_gradient" if level is None else "base_piezometric_depth_m"
    if not ground.seepage_length_m:
        raise ReadingError(field, "Seepage needs soil below the water table.")
    bases = zip(layers.items(), ground.boundaries_m[1:], strict=True)
    wet = {index: layer for (index, layer), base in bases if base > ground.water_table_m}
    unknown = [index for index, layer in wet.items() if layer.k_m_s is None]
    if 0 < len(unknown) < len(wet):
        for index in unknown:
            notes.missing(wet[index], f"layers.{index}", "k_m_s")
        return None
    if len(unknown) > 1:
        notes.warn(
            "assumed",
            f"layers.{unknown[0]}.k_m_s",
            "No permeabilities are given, so head is lost evenly through the layers. A tight layer would take most of it.",
        )
    soils = [replace(soil, k_m_s=row.k_m_s or 1) for soil, row in zip(ground.layers, layers.values(), strict=True)]
    head = (readings.upward_gradient or 0) * ground.seepage_length_m if level is None else ground.water_table_m - level
    ground = replace(ground, layers=soils, excess_head_m=head)
    if any(point.pore_kpa < -1e-9 and point.depth_m > ground.water_table_m for point in ground.profile()):
        notes.warn("outside-range", field, "This flow puts the soil in suction below the water table, so it may drain.")
    return ground


def _show_working(ground: Ground, point: Stresses, notes: Notes) -> None:
    water = {"γ~w~": WATER_UNIT_WEIGHT_KN_M3}
    numbers = {"q": ground.surcharge_kpa, "h~w~": ground.standing_water_m, **water}
    terms = ["{q}"] * bool(ground.surcharge_kpa) + ["{γ~w~} × {h~w~}"] * bool(ground.standing_water_m)
    for count, (weight, thickness) in enumerate(ground.overburden(point.depth_m), 1):
        numbers |= {f"γ~{count}~": weight, f"h~{count}~": thickness}
        terms.append(f"{{γ~{count}~}} × {{h~{count}~}}")
    total = f"σ~v~ = {' + '.join(terms) or '{q}'}"
    notes.formula("total_stress_kpa", total, numbers, point.total_kpa, text="The weight of all that lies above")
    if point.depth_m < ground.saturated_from_m:
        notes.explain("pore_pressure_kpa", "The depth is above the saturated soil, so the pore pressure is zero.")
    else:
        heads = {"z": point.depth_m, "z~w~": ground.water_table_m, "Δh": ground.excess_head_at(point.depth_m)}
        formula = "u = {γ~w~} × ({z} − {z~w~}" + (" + {Δh})" if heads["Δh"] else ")")
        text = "Δh is the head that seepage adds at this depth" if heads["Δh"] else ""
        notes.formula("pore_pressure_kpa", formula, water | heads, point.pore_kpa, text=text)
    stresses = {"σ~v~": point.total_kpa, "u": point.pore_kpa}
    notes.formula("effective_stress_kpa", "σ′~v~ = {σ~v~} − {u}", stresses, point.effective_kpa)


def _seepage(ground: Ground, results: EffectiveStressResults, notes: Notes) -> None:
    gradient = results.upward_gradient = ground.excess_head_m / ground.seepage_length_m
    notes.formula(
        "upward_gradient", "i = {Δh} / {L}", {"Δh": ground.excess_head_m, "L": ground.seepage_length_m}, gradient
    )
    point = ground.nearest_to_quick()
    if point is None:
        return
    safety = results.factor_of_safety = safety_against_quick(point)
    results.critical_depth_m, results.critical_gradient = point.depth_m, safety * gradient
    notes.formula(
        "factor_of_safety",
        "F = ({σ~v~} − {u~0~}) / {Δu}",
        {"σ~v~": point.total_kpa, "u~0~": point.hydrostatic_kpa, "Δu": point.seepage_kpa},
        safety,
        text=f"At {point.depth_m:g} m, where it is least: effective stress in still water, over seepage pressure",
    )
    notes.formula("critical_gradient", "i~c~ = {F} × {i}", {"F": safety, "i": gradient}, safety * gradient)


def charts(readings: EffectiveStressReadings, results: EffectiveStressResults, standard: Standard) -> Iterator[Chart]:
    depths = [point.depth_m or 0 for point in results.profile]
    total = [point.total_stress_kpa or 0 for point in results.profile]
    pore = [point.pore_pressure_kpa or 0 for point in results.profile]
    effective = [point.effective_stress_kpa or 0 for point in results.profile]
    layers: list[Layer] = [
        *layer_rules(readings.layers),
        Curve(total, depths, "Total σ~v~", tone="ink", dash="dashed"),
        Curve(pore, depths, "Pore pressure u", tone="water", dash="dash-dot"),
        Curve(effective, depths, "Effective σ′~v~", width=2.2),
    ]
    layers += water_line(readings.water_table_m)
    found = [results.total_stress_kpa, results.pore_pressure_kpa, results.effective_stress_kpa]
    if readings.depth_m is not None and None not in found:
        layers.append(Points([value or 0 for value in found], [readings.depth_m] * 3, "Depth wanted", hollow=True))
    stress = stress_axis("Stress", total)
    yield Chart("profile", "Stresses against depth", stress, depth_axis(readings.layers), layers, aspect=0.7)


METHOD = Method(
    key="effective-stress",
    title="Effective stress",
    family="Phase and stress",
    kind="calculation",
    summary="Total stress, pore pressure and effective stress down a layered profile, and its safety against going quick.",
    designation="Terzaghi's principle of effective stress",
    readings=EffectiveStressReadings,
    results=EffectiveStressResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "The ground and its layers are level, and water weighs 9.81 kN/m³.",
        "A layer with only one unit weight has it both above and below the water.",
        "The capillary fringe is saturated and in hydrostatic suction. Above it the pore pressure is zero.",
        "The surcharge is wide, and the ground has finished consolidating under it.",
        "Seepage is steady and vertical, between the water table and the base of the last layer.",
        "The factor of safety is on the excess head, with no help from friction or cohesion.",
    ],
    examples=[
        Example(
            title="Sand over clay, with a capillary fringe and a surcharge",
            origin="Constructed. By arithmetic: σ = 20 + 17 × 2 + 20 × 3 + 18.5 × 4 = 188 kPa and u = 9.81 × 6 = 58.86 kPa.",
            standard="bs",
            readings={
                "layers": [
                    {"name": "Fine sand", "thickness_m": 5, "unit_weight_kn_m3": 17, "saturated_unit_weight_kn_m3": 20},
                    {"name": "Firm clay", "thickness_m": 6, "unit_weight_kn_m3": 18.5},
                ],
                "water_table_m": 3,
                "capillary_rise_m": 1,
                "surcharge_kpa": 20,
                "depth_m": 9,
            },
            expected={
                "total_stress_kpa": near(188, 0.001),
                "pore_pressure_kpa": near(58.86, 0.001),
                "effective_stress_kpa": near(129.14, 0.001),
            },
        ),
        Example(
            title="Artesian water under a flooded excavation",
            origin="Constructed. By arithmetic: the silt loses 2.5 × 3/3.2 = 2.344 m of head, and the buoyant weight above its"
            " base is 10.19 × 2 + 9.19 × 3 = 47.95 kPa, so F = 47.95 / (9.81 × 2.5) = 1.955.",
            standard="bs",
            readings={
                "layers": [
                    {"name": "Sand", "thickness_m": 2, "saturated_unit_weight_kn_m3": 20, "k_m_s": 1e-5},
                    {"name": "Silt", "thickness_m": 3, "saturated_unit_weight_kn_m3": 19, "k_m_s": 1e-6},
                ],
                "water_table_m": -1,
                "base_piezometric_depth_m": -3.5,
                "depth_m": 2,
            },
            expected={
                "pore_pressure_kpa": near(9.81 * (3 + 2.5 - 2.34375), 0.001),
                "factor_of_safety": near(1.955, 0.001),
                "quick": False,
            },
        ),
    ],
)
