"""An increment's root-time and log-time charts."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.interpolate import PchipInterpolator

from analysis.fitting import Array
from analysis.time_curves import TAYLOR_RATIO, LogTime, RootTime
from labtests.charts import Axis, Chart, Curve, Handle, Label, Layer, Points, Rule
from labtests.declaration.paths import join
from labtests.methods.oedometer.construction_lines import line_on_log_axis, range_handles
from labtests.methods.oedometer.readings import Increment
from labtests.methods.oedometer.results import IncrementResults, SettlementCurve

# The root-time chart stops at this multiple of t90: the rest of the day would squeeze the construction into a corner.
ROOT_TIME_REACH = 5

_SETTLEMENT = Axis("Settlement", "mm", reverse=True)


def time_charts(index: int, increment: Increment, row: IncrementResults) -> Iterator[Chart]:
    if row.time_curve is None or len(set(row.time_curve.time_min)) < 2:
        return
    at, name = join("increments", index), f"Increment {index + 1}"
    trace = _Trace(row.time_curve, "sqrt")
    reach = min(ROOT_TIME_REACH * row.root_time.t90_min, trace.last_min) if row.root_time else trace.last_min
    reach = max(reach, min(max(end or 0 for end in increment.root_line_min or [0]), trace.last_min))
    layers = trace.layers(reach) + _root_time(at, increment, row.root_time, trace)
    x = Axis("Time t, on a square-root scale", "min", scale="sqrt", low=0)
    yield Chart(f"root-time-{index + 1}", f"{name}: root time", x, _SETTLEMENT, layers, row=at)

    trace = _Trace(row.time_curve, "log")
    layers = trace.layers(trace.last_min) + _log_time(at, increment, row.log_time, trace)
    y = replace(_SETTLEMENT, include=[row.log_time.d0_mm] if row.log_time else [])
    yield Chart(f"log-time-{index + 1}", f"{name}: log time", Axis("Time t", "min", scale="log"), y, layers, row=at)


class _Trace:
    """The readings, and the monotone cubic through them on one scale of time."""

    def __init__(self, curve: SettlementCurve, scale: str) -> None:
        self.time_min, firsts = np.unique(curve.time_min, return_index=True)
        self.settlement_mm = np.array(curve.settlement_mm)[firsts]
        self.last_min = float(self.time_min[-1])
        self._straighten = np.log10 if scale == "log" else np.sqrt
        self._smooth = PchipInterpolator(self._straighten(self.time_min), self.settlement_mm)

    def along(self, time_min: Array) -> Array:
        return np.asarray(self._smooth(self._straighten(np.clip(time_min, self.time_min[0], self.last_min))))

    def at(self, time_min: float) -> float:
        return float(self.along(np.array(time_min)))

    def layers(self, reach_min: float) -> list[Layer]:
        shown = self.time_min <= reach_min
        fine = np.geomspace(self.time_min[0], reach_min, 100)
        return [
            Curve(fine, self.along(fine), tone="ink", width=1.2),
            Points(self.time_min[shown], self.settlement_mm[shown], "Readings"),
        ]


def _time_mark(time_min: float, settlement_mm: float, symbol: str, *, swelling: bool) -> list[Layer]:
    text = f"{symbol} = {float(f'{time_min:.3g}'):g} min"
    return [
        Points([time_min], [settlement_mm], tone="accent", marker="diamond"),
        Label(time_min, settlement_mm, text, tone="accent", dx=10, dy=12 if swelling else -11),
    ]


def _root_time(at: str, increment: Increment, found: RootTime | None, trace: _Trace) -> list[Layer]:
    layers: list[Layer] = []
    if found:
        # Both lines run to the same settlement, a little past the crossing.
        root = 1.15 * found.t90_min**0.5
        heights = [found.d0_mm, found.line.at(root / TAYLOR_RATIO)]
        layers += [
            Curve([0, (root / TAYLOR_RATIO) ** 2], heights, "Early line"),
            Curve([0, root**2], heights, "1.15 × its abscissae", dash="dashed"),
            Rule(y=found.d0_mm, text="d~0~", dash="dotted"),
            Rule(y=found.d90_mm, text="d~90~", dash="dotted"),
            *_time_mark(found.t90_min, found.d90_mm, "t~90~", swelling=found.line.slope < 0),
        ]
    span = found.range_min if found else None
    return [*layers, *range_handles("early line", join(at, "root_line_min"), increment.root_line_min, span, trace.at)]


def _log_time(at: str, increment: Increment, found: LogTime | None, trace: _Trace) -> list[Layer]:
    layers: list[Layer] = []
    zero_min, chord, tail = increment.log_zero_min, None, None
    if found:
        zero_min, chord, tail = found.zero_times_min[-1], found.tangent_min, found.secondary_range_min
        step = [trace.at(4 * zero_min), trace.at(4 * zero_min), found.d0_mm]
        layers += [
            Curve([4 * zero_min, zero_min, zero_min], step, "Times 1 to 4", tone="guide", width=1),
            line_on_log_axis(found.tangent, (chord[0] / 2, 1.6 * found.t100_min), "Tangent"),
            line_on_log_axis(found.secondary, (found.t100_min / 3, trace.last_min), "Secondary line", dash="dashed"),
            Rule(y=found.d0_mm, text="d~0~", dash="dotted"),
            Rule(y=found.d50_mm, text="d~50~", dash="dotted"),
            Rule(y=found.d100_mm, text="d~100~", dash="dotted"),
            *_time_mark(found.t50_min, found.d50_mm, "t~50~", swelling=found.tangent.slope < 0),
        ]
    if zero_min:
        layers.append(
            Handle(zero_min, trace.at(zero_min), "Time for the corrected zero", x_field=join(at, "log_zero_min"))
        )
    layers += range_handles("tangent", join(at, "log_tangent_min"), increment.log_tangent_min, chord, trace.at)
    layers += range_handles(
        "secondary line", join(at, "secondary_line_min"), increment.secondary_line_min, tail, trace.at
    )
    return layers
