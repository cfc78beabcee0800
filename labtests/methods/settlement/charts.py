"""Settlement against time, the stresses that cause it, and the isochrones."""

from collections.abc import Iterator
from itertools import groupby

from analysis.standards import Standard
from labtests.charts import Area, Axis, Chart, Curve, Layer, Points, Rule
from labtests.methods.settlement.readings import SettlementReadings
from labtests.methods.settlement.results import Isochrone, SettlementResults, TimeCurve
from labtests.methods.shared.ground import depth_axis, layer_rules, stress_axis, water_line


def charts(readings: SettlementReadings, results: SettlementResults, standard: Standard) -> Iterator[Chart]:
    if results.time_curve:
        yield _time_curve(results.time_curve, readings, results)
    yield _stresses(readings, results)
    if results.isochrones:
        yield _isochrones(results.isochrones, readings)


def _time_curve(curve: TimeCurve, readings: SettlementReadings, results: SettlementResults) -> Chart:
    drained = bool(curve.without_drains_mm)
    layers: list[Layer] = [Curve(curve.times_yr, curve.settlements_mm, "With drains" if drained else "", width=2)]
    if drained:
        layers.append(Curve(curve.times_yr, curve.without_drains_mm, "Without drains", tone="guide", dash="dashed"))
    for time, text in ((results.t50_yr, "t~50~"), (results.t90_yr, "t~90~")):
        if time is not None:
            layers.append(Rule(x=time, text=text, dash="dotted"))
    if readings.time_yr and results.settlement_at_time_mm is not None:
        layers.append(Points([readings.time_yr], [results.settlement_at_time_mm], "At time t", marker="diamond"))
    settlement_axis = Axis("Settlement s", "mm", reverse=True, low=0)
    return Chart("time", "Settlement against time", Axis("Time t", "yr", scale="log"), settlement_axis, layers)


def _stresses(readings: SettlementReadings, results: SettlementResults) -> Chart:
    layers: list[Layer] = layer_rules(readings.layers)
    for _, grouped in groupby(results.slices, lambda part: part.layer):
        # Each slice is a step, so that the chart shows the very stresses that were used.
        steps = [(part, side) for part in grouped for side in (-0.5, 0.5)]
        depths = [(part.depth_m or 0) + side * (part.thickness_m or 0) for part, side in steps]
        before = [part.effective_stress_kpa or 0 for part, _ in steps]
        after = [(part.effective_stress_kpa or 0) + (part.stress_increase_kpa or 0) for part, _ in steps]
        layers.append(Area([*before, *reversed(after)], [*depths, *reversed(depths)], "Increase Δσ", tone="accent"))
        if all(before):
            layers += [Curve(before, depths, "Before σ′~0~", tone="ink"), Curve(after, depths, "After σ′~0~ + Δσ")]
        past = [part.preconsolidation_kpa or 0 for part, _ in steps]
        if all(past):
            layers.append(Curve(past, depths, "Preconsolidation σ′~p~", tone="ink", dash="dashed"))
    stress = stress_axis(
        "Effective stress", [x for layer in layers if isinstance(layer, Area | Curve) for x in layer.x]
    )
    layers += water_line(readings.water_table_m)
    return Chart("stresses", "Stresses in the clay", stress, depth_axis(readings.layers), layers)


def _isochrones(isochrones: list[Isochrone], readings: SettlementReadings) -> Chart:
    times = sorted({isochrone.time_yr for isochrone in isochrones})
    layers: list[Layer] = [
        Curve(one.excess_pct, one.depths_m, f"{one.time_yr:.3g} yr", tone=times.index(one.time_yr))
        for one in isochrones
    ]
    between = "" if readings.drains.is_blank else ", averaged between the drains"
    excess = Axis("Excess pore pressure u/u~0~", "pct", low=0, high=100)
    depth = depth_axis(readings.layers)
    return Chart("isochrones", f"Isochrones{between}", excess, depth, [*layer_rules(readings.layers), *layers])
