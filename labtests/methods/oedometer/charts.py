"""The compression curve with its constructions, and the charts that follow from it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Literal

import numpy as np

from analysis.compression_curve import Branch, IndexLine
from analysis.fitting import Line
from analysis.preconsolidation import Becker, PachecoSilva
from analysis.standards import Standard
from labtests.charts import Axis, Chart, Curve, Handle, Label, Layer, Points, Rule
from labtests.charts.data import Marker
from labtests.methods.oedometer.construction_lines import line_on_log_axis, range_handles
from labtests.methods.oedometer.readings import OedometerReadings
from labtests.methods.oedometer.results import OedometerResults, StressCurve, WorkCurve
from labtests.methods.oedometer.time_charts import time_charts

_STRESS = "Vertical effective stress σ′~v~"
_LOG_STRESS = Axis(_STRESS, "kpa", scale="log", customary="psf")


def charts(readings: OedometerReadings, results: OedometerResults, standard: Standard) -> Iterator[Chart]:
    yield _compression(readings, results)
    if results.pacheco_silva and results.envelope and results.virgin_line:
        yield _pacheco_silva(results, results.pacheco_silva, results.envelope, results.virgin_line)
    if results.work:
        yield _work(readings, results.becker, results.work)
    yield from _coefficients(readings, results)
    for index, (increment, row) in enumerate(zip(readings.increments, results.increments, strict=False)):
        yield from time_charts(index, increment, row)


def _typed_curve(readings: OedometerReadings) -> StressCurve:
    points = [(one.stress_kpa, one.void_ratio) for one in readings.increments if one.stress_kpa and one.void_ratio]
    return StressCurve(stress_kpa=[point[0] for point in points], void_ratio=[point[1] for point in points])


def _measured(curve: StressCurve, envelope: StressCurve | None) -> list[Layer]:
    """The path, drawn through first loadings as the very curve that the constructions read."""
    if envelope is None or len(envelope.stress_kpa) < 2:
        return [Points(curve.stress_kpa, curve.void_ratio, "End of increment", joined=True)]
    branch = Branch(np.array(envelope.stress_kpa), np.array(envelope.void_ratio))
    first_loadings = set(zip(envelope.stress_kpa, envelope.void_ratio, strict=True))
    points = list(zip(curve.stress_kpa, curve.void_ratio, strict=True))
    stresses, voids = [points[0][0]], [points[0][1]]
    for start, end in pairwise(points):
        if {start, end} <= first_loadings:
            between = np.geomspace(start[0], end[0], 9)[1:-1]
            stresses += between.tolist()
            voids += branch.smooth(np.log10(between)).tolist()
        stresses.append(end[0])
        voids.append(end[1])
    others = [point for point in points if point not in first_loadings]
    return [
        Curve(stresses, voids, tone="ink", width=1.2),
        Points(envelope.stress_kpa, envelope.void_ratio, "First loading"),
        Points([point[0] for point in others], [point[1] for point in others], "Unloading and reloading", hollow=True),
    ]


def _virgin_line(virgin: IndexLine, curve: StressCurve, results: OedometerResults) -> Curve:
    """From the level of the greatest void ratio to a little past the greatest stress."""
    top = max(*curve.void_ratio, results.initial_void_ratio or 0)
    start = 10 ** float(np.clip(virgin.line.x_at(top), *np.log10([min(curve.stress_kpa), max(curve.stress_kpa)])))
    return line_on_log_axis(virgin.line, (start / 1.1, 1.3 * max(curve.stress_kpa)), "Virgin line")


def _pressure_mark(pressure_kpa: float, height: float, *, clear_of: float, side: int = 1) -> list[Layer]:
    """Its name stands above the height `clear_of`, to the right (`side` 1) or the left (−1)."""
    anchor: Literal["start", "end"] = "start" if side > 0 else "end"
    return [
        Rule(x=pressure_kpa, tone="accent", dash="dotted"),
        Points([pressure_kpa], [height], tone="accent", marker="diamond"),
        Label(pressure_kpa, clear_of, "σ′~p~", tone="accent", anchor=anchor, dx=6 * side, dy=-14, size=13),
    ]


def _void_ratio_axis(results: OedometerResults) -> Axis:
    return Axis("Void ratio e", include=[results.initial_void_ratio] if results.initial_void_ratio else [])


def _compression(readings: OedometerReadings, results: OedometerResults) -> Chart:
    curve, envelope, virgin = results.curve or _typed_curve(readings), results.envelope, results.virgin_line
    layers = _measured(curve, envelope)
    if results.initial_void_ratio:
        layers.append(Rule(y=results.initial_void_ratio, text="e~0~", dash="dotted"))
    if readings.in_situ_stress_kpa:
        layers.append(Rule(x=readings.in_situ_stress_kpa, text="σ′~v0~"))
    if virgin:
        layers.append(_virgin_line(virgin, curve, results))
    if fitted := results.swelling_line:
        layers.append(line_on_log_axis(fitted.line, fitted.range_kpa, "Swelling line", tone="guide", dash="dashed"))
    if fitted := results.recompression_line:
        layers.append(
            line_on_log_axis(fitted.line, fitted.range_kpa, "Recompression line", tone="guide", dash="dotted")
        )
    if found := results.casagrande:
        point, pressure = found.point_kpa, found.preconsolidation_kpa
        reach = max(4 * point, 2 * pressure)
        layers += [
            line_on_log_axis(Line(0, found.point_void_ratio), (point, reach), "Horizontal and tangent", width=0.8),
            line_on_log_axis(found.tangent, (point / 2, reach), "Horizontal and tangent", width=0.8),
            line_on_log_axis(found.bisector, (min(point, pressure), reach), "Bisector", dash="dashed", width=1.2),
            *_pressure_mark(pressure, found.bisector.at(math.log10(pressure)), clear_of=found.point_void_ratio),
        ]
    elif results.preconsolidation_casagrande_kpa:
        layers.append(Rule(x=results.preconsolidation_casagrande_kpa, text="σ′~p~", tone="accent"))
    if envelope and len(envelope.stress_kpa) > 1:
        layers += _compression_handles(readings, results, envelope)
    title = "Compression curve, with Casagrande's construction" if results.casagrande else "Compression curve"
    x = _LOG_STRESS if curve.stress_kpa else replace(_LOG_STRESS, include=(10, 1000))
    return Chart("compression", title, x, _void_ratio_axis(results), layers, aspect=0.68)


def _compression_handles(readings: OedometerReadings, results: OedometerResults, envelope: StressCurve) -> list[Handle]:
    virgin, found = results.virgin_line, results.casagrande
    point = found.point_kpa if found else readings.casagrande_point_kpa

    def on_curve(stress_kpa: float) -> float:
        return float(np.interp(np.log10(stress_kpa), np.log10(envelope.stress_kpa), envelope.void_ratio))

    def clear_of_point(stress_kpa: float) -> float:
        """The virgin line often starts at Casagrande's point, and one handle must not hide another."""
        crowded = point is not None and point / 1.25 < stress_kpa < point * 1.25
        return on_curve(stress_kpa) - (0.08 * float(np.ptp(envelope.void_ratio)) if crowded else 0)

    span = virgin.range_kpa if virgin else None
    handles = range_handles("virgin line", "virgin_line_kpa", readings.virgin_line_kpa, span, clear_of_point)
    if point:
        height = found.point_void_ratio if found else on_curve(point)
        handles.append(Handle(point, height, "Point of greatest curvature", x_field="casagrande_point_kpa"))
    return handles


def _pacheco_silva(results: OedometerResults, found: PachecoSilva, envelope: StressCurve, virgin: IndexLine) -> Chart:
    stresses = [envelope.stress_kpa[0], found.drop_kpa, found.drop_kpa, found.preconsolidation_kpa]
    voids = [found.start_void_ratio, found.start_void_ratio, found.end_void_ratio, found.end_void_ratio]
    layers = [
        *_measured(envelope, envelope),
        _virgin_line(virgin, envelope, results),
        Curve(stresses, voids, "Construction", dash="dashed", width=1.2),
        *_pressure_mark(found.preconsolidation_kpa, found.end_void_ratio, clear_of=found.end_void_ratio),
    ]
    return Chart("pacheco-silva", "Pacheco Silva's construction", _LOG_STRESS, _void_ratio_axis(results), layers)


def _work(readings: OedometerReadings, found: Becker | None, work: WorkCurve) -> Chart:
    stress = np.array(work.stress_kpa)
    shown = len(stress)
    if found:
        # On a linear axis the last loads would squeeze the yield into a corner, so only two of the second line's show.
        reach = max(found.preconsolidation_kpa, found.second_range_kpa[0] / 1.002, found.first_range_kpa[1])
        shown = int(np.searchsorted(stress, reach)) + 2

    def on_curve(stress_kpa: float) -> float:
        return float(np.interp(stress_kpa, stress, work.work_kj_m3))

    layers: list[Layer] = [Points(stress[:shown], work.work_kj_m3[:shown], "First loading")]
    first_span = second_span = None
    if found:
        first_span, second_span, pressure = found.first_range_kpa, found.second_range_kpa, found.preconsolidation_kpa
        early, late = [0, 1.8 * pressure], [0.7 * pressure, stress[-1]]
        at_yield = found.first_line.at(pressure)
        layers += [
            Curve(early, [found.first_line.at(x) for x in early], "First line", dash="dashed", sets_limits=False),
            Curve(late, [found.second_line.at(x) for x in late], "Second line", sets_limits=False),
            *_pressure_mark(pressure, at_yield, clear_of=max(at_yield, on_curve(pressure)), side=-1),
        ]
    first, second = readings.becker_first_line_kpa, readings.becker_second_line_kpa
    layers += range_handles("first line", "becker_first_line_kpa", first, first_span, on_curve)
    layers += range_handles("second line", "becker_second_line_kpa", second, second_span, on_curve)
    title = "Becker's work method" + (", near the yield" if shown < len(stress) else "")
    x = Axis(_STRESS, "kpa", low=0, customary="psf")
    return Chart("work", title, x, Axis("Work per unit volume W", "kj_m3"), layers)


def _coefficients(readings: OedometerReadings, results: OedometerResults) -> Iterator[Chart]:
    """cv against the stress at the end of each increment, as the compression curve has it."""
    series: dict[tuple[str, Marker, bool], list[tuple[float, float]]] = {}
    for increment, row in zip(readings.increments, results.increments, strict=False):
        swelling = row.time_curve is not None and row.time_curve.settlement_mm[-1] < row.time_curve.settlement_mm[0]
        for name, cv, hollow in (("Log time", row.cv_log_m2_yr, True), ("Root time", row.cv_root_m2_yr, False)):
            if increment.stress_kpa and cv:
                marker: Marker = "triangle" if swelling else "circle"
                key = (f"{name}, swelling" if swelling else name, marker, hollow)
                series.setdefault(key, []).append((increment.stress_kpa, cv))
    if len({point[0] for points in series.values() for point in points}) > 1:
        layers = [
            Points([point[0] for point in points], [point[1] for point in points], label, marker=marker, hollow=hollow)
            for (label, marker, hollow), points in series.items()
        ]
        x = replace(_LOG_STRESS, include=results.curve.stress_kpa if results.curve else ())
        yield Chart("cv", "Coefficient of consolidation", x, Axis("c~v~", "m2_yr", low=0), layers, aspect=0.36)
