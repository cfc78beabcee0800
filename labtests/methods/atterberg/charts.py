"""The flow curve or cone line, and the plasticity chart."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from analysis.fitting import Numbers
from analysis.standards import Standard
from labtests.charts import Axis, Chart, Curve, Label, Layer, Points
from labtests.declaration.results import results_of
from labtests.methods.atterberg.readings import CUP, AtterbergReadings, LiquidLimitPoint
from labtests.methods.atterberg.results import AtterbergResults, PointResults
from labtests.methods.atterberg.standards import APPARATUS, procedure_for
from labtests.methods.shared.plasticity_chart import plasticity_chart

# Far enough to carry a construction line to the edge of any frame.
_OFF_CHART = 1e-3


def charts(readings: AtterbergReadings, results: AtterbergResults, standard: Standard) -> Iterator[Chart]:
    has_points = not all(point.is_blank for point in readings.liquid_limit_points + readings.oven_dried_points)
    if has_points or (results.liquid_limit_pct is None and not results.non_plastic):
        yield _liquid_limit_chart(readings, results, standard)
    yield plasticity_chart(standard, _plasticity_point(results, standard))


def _liquid_limit_chart(readings: AtterbergReadings, results: AtterbergResults, standard: Standard) -> Chart:
    apparatus, is_cup = APPARATUS[readings.apparatus], readings.apparatus == CUP

    def placed(bench: Numbers, water_contents: Numbers) -> tuple[Numbers, Numbers]:
        """By convention blows run across the page, and penetration up it."""
        return (bench, water_contents) if is_cup else (water_contents, bench)

    undried = _plotted(readings.liquid_limit_points, results.liquid_limit_points)
    dried = _plotted(readings.oven_dried_points, results.oven_dried_points)
    layers: list[Layer] = [
        Points(*placed(*undried), "Points"),
        Points(*placed(*dried), "Oven-dried", marker="square", hollow=True),
    ]
    if line := results.line:
        layers.append(Curve(*placed(line.readings, line.water_contents_pct), "Fitted line"))
    if line := results.oven_dried_line:
        layers.append(Curve(*placed(line.readings, line.water_contents_pct), tone="guide", dash="dash-dot"))
    if (limit := results.liquid_limit_pct) is not None:
        x, y = placed([apparatus.read_at], [limit])
        corner = placed([_OFF_CHART, apparatus.read_at, apparatus.read_at], [limit, limit, 0])
        text = f"LL = {_reported('liquid_limit_pct', limit, standard):g} %"
        layers += [
            Curve(*corner, tone="accent", dash="dashed", width=1, sets_limits=False),
            Points(
                x,
                y,
                f"Liquid limit, at {apparatus.read_at:g} {apparatus.unit}",
                tone="accent",
                marker="diamond",
                hollow=True,
            ),
            Label(x[0], y[0], text, tone="accent", anchor="start" if is_cup else "end", dx=8 if is_cup else -8, dy=-12),
        ]

    # Without some breadth, a single point or a flat line would be magnified into nonsense.
    plotted = undried[1] + dried[1]
    water = Axis("Water content w", "pct", include=[0.97 * min(plotted), 1.03 * max(plotted)] if plotted else [20, 60])
    if is_cup:
        return Chart("flow-curve", "Flow curve", Axis("Blows N", scale="log", include=[10.5, 48]), water, layers)
    penetration = Axis(
        "Penetration d",
        "mm",
        scale="log" if apparatus.logarithmic else "linear",
        include=procedure_for(readings.apparatus, standard).valid,
        customary="mm",
    )
    return Chart("cone-line", "Cone penetration", water, penetration, layers)


def _plotted(points: Sequence[LiquidLimitPoint], rows: Sequence[PointResults]) -> tuple[list[float], list[float]]:
    bench, water_contents = [], []
    for point, row in zip_longest(points, rows[: len(points)]):
        water_content = (row or point).water_content_pct
        if point.reading is not None and water_content is not None:
            bench.append(point.reading)
            water_contents.append(water_content)
    return bench, water_contents


def _plasticity_point(results: AtterbergResults, standard: Standard) -> list[Layer]:
    """The soil at its reported limits, from which it is classified."""
    if results.non_plastic:
        return [Label(4, 64, "Non-plastic: there is no point to plot", tone="accent")]
    if results.liquid_limit_pct is None or results.plasticity_index_pct is None:
        return []
    liquid = _reported("liquid_limit_pct", results.liquid_limit_pct, standard)
    if results.plastic_limit_pct is None:
        index = _reported("plasticity_index_pct", results.plasticity_index_pct, standard)
    else:
        index = max(0, liquid - _reported("plastic_limit_pct", results.plastic_limit_pct, standard))
    return [Points([liquid], [index], f"This soil: LL {liquid:g}, PI {index:g}", tone="accent", marker="diamond")]


def _reported(name: str, value: float, standard: Standard) -> float:
    return float(results_of(AtterbergResults)[name].write(value, standard) or 0)
