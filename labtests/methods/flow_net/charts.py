"""The drawn net, and the uplift along the base."""

import math
from collections.abc import Iterator

from analysis.standards import Standard
from labtests.charts import Area, Axis, Chart, Curve, Handle, Label, Layer, Rule
from labtests.methods.flow_net.readings import DEFAULT_DROPS, FlowNetReadings
from labtests.methods.flow_net.results import FlowNetResults


def charts(readings: FlowNetReadings, results: FlowNetResults, standard: Standard) -> Iterator[Chart]:
    axes = Axis("Distance", "m"), Axis("Depth", "m", reverse=True)
    yield Chart("net", "Flow net", *axes, list(_net(readings, results)), equal_scale=True)
    if line := results.base_pressure:
        layers: list[Layer] = [
            Area([line.x[0], *line.x, line.x[-1]], [0, *line.y, 0], tone="water"),
            Curve(line.x, line.y),
            Rule(x=results.uplift_position_m or 0, text="Resultant U", tone="ink"),
        ]
        along = Axis("Distance", "m", low=0, high=readings.base_width_m or None)
        pressure = Axis("Water pressure u", "kpa", reverse=True, low=0, customary="psf")
        yield Chart("uplift", "Uplift along the base", along, pressure, layers, aspect=0.32)


def _box(left: float, right: float, top: float, bottom: float) -> tuple[list[float], list[float]]:
    return [left, right, right, left], [top, top, bottom, bottom]


def _net(readings: FlowNetReadings, results: FlowNetResults) -> Iterator[Layer]:
    thickness, width = readings.layer_thickness_m, readings.base_width_m
    if thickness is None:
        return
    piles = {index: (row.x_m or 0, row.depth_m) for index, row in enumerate(readings.sheet_piles) if row.depth_m}
    k_horizontal, k_vertical = readings.k_horizontal_m_s, readings.k_vertical_m_s
    stretch = math.sqrt(k_horizontal / k_vertical) if k_horizontal and k_vertical else 1
    # In a deep layer, or far to the sides, the net has nothing more to show.
    size = max([width, readings.base_depth_m, *(tip for _, tip in piles.values())]) or thickness
    shown = min(thickness, 1.8 * size if width else 4 * size)
    reach = min(1.5 * shown, 1.2 * size if width else math.inf) * min(max(stretch, 0.7), 1.6)
    left, right, far = -reach, width + reach, 100 * (reach + width)
    tailwater = -readings.tailwater_depth_m
    headwater = tailwater - (readings.head_difference_m or 0)
    crest = headwater - 0.06 * shown

    yield Area(*_box(-far, 0, headwater, 0), tone="water", sets_limits=False)
    yield Area(*_box(width, far, tailwater, 0), tone="water", sets_limits=False)
    yield Area(*_box(-far, far, 0, thickness), opacity=0.06, sets_limits=False)
    yield Area(
        *_box(-far, far, thickness, thickness + far),
        "Impervious" if shown == thickness else "",
        opacity=0.45,
        sets_limits=False,
    )
    if results.net:
        for line in results.net.equipotentials:
            yield Curve(line.x, line.y, "Equipotentials", tone="ink", dash="dashed", width=0.8, sets_limits=False)
        for line in results.net.flow_lines:
            yield Curve(line.x, line.y, "Flow lines", width=1.4, sets_limits=False)
    yield Curve([-far, far], [0, 0], tone="ink", width=1, sets_limits=False)
    # An unseen line sets the limits.
    yield Curve([left, math.nan, right], [crest, math.nan, 1.04 * shown], width=0)
    if width:
        x = [0, 0.15 * width, 0.45 * width, width, width, 0]
        y = [crest, crest, -0.06 * shown, -0.06 * shown, readings.base_depth_m, readings.base_depth_m]
        yield Area(x, y, opacity=1, outline=True)
    for index, (distance, tip) in piles.items():
        yield Curve([distance] * 2, [readings.base_depth_m if width else crest, tip], tone="ink", width=3)
        yield Handle(distance, tip, f"Tip of sheet pile {index + 1}", y_field=f"sheet_piles.{index}.depth_m")
    if results.shape_factor is not None:
        drops = readings.head_drops or DEFAULT_DROPS
        yield Label(right, crest, f"N~f~ = {drops * results.shape_factor:.1f}, N~d~ = {drops:g}", anchor="end", size=13)
