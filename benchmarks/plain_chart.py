"""The peer for charts: the same marks, drawn in the ordinary way with matplotlib.

`to_figure` would flatter Soillab: its mathtext and its layout take time that a plain chart does not need.
"""

import io

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from labtests.charts import Area, Axis, Band, Chart, Curve, Label, Layer, Points, Rule
from labtests.charts.pens import colour
from labtests.symbols import plain
from labtests.units import unit_of

# Text stays text, as in Soillab's charts. It is also quicker than matplotlib's default of outlines.
matplotlib.rcParams.update({"svg.fonttype": "none", "text.parse_math": False, "font.size": 8})
_DASHES = {None: "-", "solid": "-", "dashed": "--", "dotted": ":", "dash-dot": "-."}


def draw(chart: Chart, *, units: str = "si", width: int | None = None) -> str:
    """The chart as SVG. The margins are fixed, since fitting them to the labels would draw it twice."""
    inches = (width or chart.width) / 100
    figure = Figure(figsize=(inches, inches * chart.aspect + 0.5))
    axes = figure.add_axes((0.13, 0.18, 0.84, 0.78))
    for layer in chart.layers:
        _add(axes, layer)
    for name, axis in (("x", chart.x), ("y", chart.y)):
        _arrange(axes, name, axis, units)
    if chart.equal_scale:
        axes.set_aspect("equal")
    axes.grid(which="both", linewidth=0.4)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper right")
    figure.savefig(svg := io.StringIO(), format="svg")
    return svg.getvalue()


def _add(axes: Axes, layer: Layer) -> None:
    match layer:
        case Points():
            look = "o-" if layer.joined else "o"
            axes.plot(layer.x, layer.y, look, markersize=3, color=colour(layer.tone), label=plain(layer.label))
        case Curve():
            look = {"color": colour(layer.tone), "linewidth": layer.width, "label": plain(layer.label)}
            limits = axes.dataLim.frozen()
            axes.plot(layer.x, layer.y, _DASHES[layer.dash], **look)
            if not layer.sets_limits:
                axes.dataLim = limits
        case Area():
            axes.fill(layer.x, layer.y, color=colour(layer.tone), alpha=layer.opacity, label=plain(layer.label))
        case Label():
            axes.text(layer.x, layer.y, plain(layer.text), clip_on=True)
        case Rule(x=None):
            axes.axhline(layer.y, linestyle="--", linewidth=0.7)
        case Rule():
            axes.axvline(layer.x, linestyle="--", linewidth=0.7)
        case Band():
            axes.text(layer.low, 0.95 - 0.06 * layer.tier, layer.text, transform=axes.get_xaxis_transform())


def _arrange(axes: Axes, name: str, axis: Axis, units: str) -> None:
    symbol = unit_of(axis.unit, units).symbol
    axes.set(**{f"{name}label": plain(axis.label) + (symbol and f" ({symbol})")})
    if axis.scale == "log":
        axes.set(**{f"{name}scale": "log"})
        getattr(axes, f"{name}axis").set_major_formatter("{x:g}")
        getattr(axes, f"{name}axis").set_minor_formatter("")
    elif axis.scale == "sqrt":
        getattr(axes, f"set_{name}scale")("function", functions=(lambda value: np.sqrt(np.abs(value)), np.square))
    axes.set(**{f"{name}lim": (axis.low, axis.high)})
    if axis.reverse:
        getattr(axes, f"invert_{name}axis")()
