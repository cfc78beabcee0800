"""Pieces that the oedometer's charts share."""

import math
from collections.abc import Callable

from analysis.constructions import Override, Span
from analysis.fitting import Line
from labtests.charts import Curve, Handle
from labtests.charts.data import Dash, Tone


def line_on_log_axis(
    line: Line, span: Span, label: str, *, tone: Tone = "accent", dash: Dash = "solid", width: float = 1.5
) -> Curve:
    heights = [line.at(math.log10(end)) for end in span]
    return Curve(span, heights, label, tone=tone, dash=dash, width=width, sets_limits=False)


def range_handles(
    line: str, field: str, typed: Override, used: Span | None, height: Callable[[float], float]
) -> list[Handle]:
    """A handle at each end of a range. A typed end keeps its handle when the construction fails, to be dragged back."""
    ends = list(typed or (None, None))
    if used:
        # `used` is in rising order, so an end that was dragged past the other has changed places with it.
        automatic = [end for end in used if end not in ends] or list(used)
        ends = [automatic.pop(0) if end is None else end for end in ends]
    return [
        Handle(end, height(end), f"{name} of the {line}", x_field=f"{field}.{index}")
        for index, (name, end) in enumerate(zip(("Start", "End"), ends, strict=True))
        if end is not None
    ]
