"""The soil on the plasticity chart and in the texture triangle."""

import math
from collections.abc import Iterator, Sequence

from analysis.standards import Standard
from labtests.charts import Area, Axis, Chart, Curve, Label, Layer, Points
from labtests.methods.classification.readings import ClassificationReadings
from labtests.methods.classification.results import ClassificationResults
from labtests.methods.shared.plasticity_chart import plasticity_chart

# A place in the triangle, as (sand, clay) in %.
_Mix = tuple[float, float]

# Each class's corners, and where its name stands.
TEXTURES: dict[str, tuple[Sequence[_Mix], _Mix]] = {
    "Sand": (((100, 0), (90, 10), (85, 0)), (92.2, 2.2)),
    "Loamy sand": (((85, 0), (90, 10), (85, 15), (70, 0)), (81.7, 4.2)),
    "Sandy loam": (((70, 0), (85, 15), (80, 20), (52, 20), (52, 7), (43, 7), (50, 0)), (64, 11)),
    "Loam": (((43, 7), (52, 7), (52, 20), (45, 27), (23, 27)), (41, 18)),
    "Silt loam": (((50, 0), (23, 27), (0, 27), (0, 12), (8, 12), (20, 0)), (21, 14)),
    "Silt": (((20, 0), (8, 12), (0, 12), (0, 0)), (7, 5)),
    "Sandy clay loam": (((80, 20), (65, 35), (45, 35), (45, 27), (52, 20)), (60, 27)),
    "Clay loam": (((45, 27), (45, 40), (20, 40), (20, 27)), (32.5, 33.5)),
    "Silty clay loam": (((20, 27), (20, 40), (0, 40), (0, 27)), (10, 33.5)),
    "Sandy clay": (((65, 35), (45, 55), (45, 35)), (51.5, 41)),
    "Silty clay": (((20, 40), (0, 60), (0, 40)), (6.7, 46)),
    "Clay": (((45, 40), (45, 55), (0, 100), (0, 60), (20, 40)), (20, 60)),
}


def charts(readings: ClassificationReadings, results: ClassificationResults, standard: Standard) -> Iterator[Chart]:
    liquid, index = results.liquid_limit_pct, results.plasticity_index_pct
    plotted = [] if liquid is None or index is None else [Points([liquid], [index], "This soil", tone="accent")]
    yield plasticity_chart(standard, plotted)
    if results.usda_sand_pct is not None and results.usda_clay_pct is not None:
        yield _triangle((results.usda_sand_pct, results.usda_clay_pct), results.usda_texture)


def _triangle_point(mix: _Mix) -> tuple[float, float]:
    sand, clay = mix
    return 100 - sand - clay / 2, clay * math.sqrt(3) / 2


def _triangle_points(mixes: Sequence[_Mix]) -> tuple[list[float], list[float]]:
    return [_triangle_point(mix)[0] for mix in mixes], [_triangle_point(mix)[1] for mix in mixes]


def _triangle(soil: _Mix, texture: str | None) -> Chart:
    layers: list[Layer] = list(_scales())
    for name, (corners, middle) in TEXTURES.items():
        layers.append(
            Area(*_triangle_points(corners), tone="accent", opacity=0.2 if name == texture else 0, outline=True)
        )
        lines = name.rsplit(" ", 1)
        for number, line in enumerate(lines):
            down = 11 * (number - (len(lines) - 1) / 2)
            layers.append(Label(*_triangle_point(middle), line, tone="guide", anchor="middle", dy=down, size=10))
    layers.append(Points(*_triangle_points([soil]), "This soil", tone="accent"))
    x, y = Axis("", low=-8, high=108), Axis("", low=-12, high=90)
    return Chart("texture", "USDA texture", x, y, layers, equal_scale=True, diagram=True, aspect=0.8)


def _scales() -> Iterator[Layer]:
    """Each side's figures, with a tick that points along the lines on which that fraction is constant."""
    for share in range(10, 100, 10):
        for edge, tick, figure in (
            ((100 - share, share), (101.5 - share, share), (104.5 - share, share)),
            ((0, 100 - share), (-1.5, 101.5 - share), (-4.5, 103.5 - share)),
            ((share, 0), (share, -1.5), (share, -4)),
        ):
            yield Curve(*_triangle_points([edge, tick]), tone="ink", width=0.9)
            yield Label(*_triangle_point(figure), str(share), anchor="middle", size=10)
    yield Label(*_triangle_point((58, 53)), "Clay (%)", anchor="end")
    yield Label(*_triangle_point((-11, 53)), "Silt (%)")
    yield Label(*_triangle_point((55, -10)), "Sand (%)", anchor="middle")
