"""The patterns of a log's legend column, in pixels."""

import math
from collections.abc import Iterator

import numpy as np

from labtests.charts import Curve, Layer

_Stroke = tuple[tuple[float, float], ...]
_STEP = 9
_RING = tuple((2 * math.cos(turn), 2 * math.sin(turn)) for turn in np.linspace(0, 2 * math.pi, 9).tolist())
_STONE: tuple[_Stroke, ...] = (tuple((1.7 * x, 1.3 * y) for x, y in _RING),)
_ROCK: tuple[_Stroke, ...] = (((-4.5, 3), (4.5, 3)), ((0, 3), (0, -3)))
_PLANT: tuple[_Stroke, ...] = (((-2.5, -1.5), (0, 2), (2.5, -1.5)), ((0, 2), (0, -2.5)))
# The strokes of one motif, about its centre.
_MOTIFS: dict[str, tuple[_Stroke, ...]] = {
    "CLAY": (((-3, 0), (3, 0)),),
    "SILT": (((-2, -2), (2, 2)), ((-2, 2), (2, -2))),
    "SAND": (((-2.5, -2), (-1.5, -2)), ((1.5, 2), (2.5, 2))),
    "GRAVEL": (_RING,),
    "COBBLES": _STONE,
    "BOULDERS": _STONE,
    "PEAT": _PLANT,
    "TOPSOIL": (((-3, 3), (3, -3)),),
    "MADE GROUND": (((-4.5, -4.5), (4.5, 4.5)), ((-4.5, 4.5), (4.5, -4.5))),
}


def hatching(soil: str, left: float, right: float, top: float, bottom: float) -> Iterator[Layer]:
    """The pattern for a principal soil, in a box. Any other word is a rock, and no word leaves the box blank."""
    rows, columns = int((bottom - top) / _STEP), int((right - left) / _STEP)
    if not soil or not rows:
        return
    points = []
    for row in range(rows):
        shift = row % 2 / 2
        for column in range(columns - row % 2):
            x, y = left + _STEP * (column + 0.5 + shift), top + (bottom - top) * (row + 0.5) / rows
            for stroke in _MOTIFS.get(soil, _ROCK):
                points += [*((x + across, y + down) for across, down in stroke), (math.nan, math.nan)]
    yield Curve([x for x, _ in points], [y for _, y in points], tone="guide", width=0.9, sets_limits=False)
