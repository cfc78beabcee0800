"""Drawing a chart as a matplotlib figure, for notebooks and papers."""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle
from matplotlib.transforms import Bbox, TransformedBbox

from analysis.fitting import Array, Numbers
from labtests import symbols
from labtests.charts import pens
from labtests.charts.data import Area, Band, Chart, Curve, Dash, Label, Layer, Marker, Points, Rule, Tone
from labtests.charts.figure_text import POINTS_PER_PIXEL as PT
from labtests.charts.figure_text import text_properties
from labtests.charts.layout import BAND_HEIGHT, LEGEND_LINE, Layout
from labtests.charts.pens import colour
from labtests.charts.scales import Scale, straighten
from labtests.units import KGF, SI, US

# Matplotlib's name for each, and its size in pixels.
_MARKERS: dict[Marker, tuple[str, float]] = {
    "circle": ("o", 6.8),
    "square": ("s", 6.2),
    "triangle": ("^", 7.5),
    "diamond": ("D", 6.2),
    "down": ("v", 7.5),
    "cross": ("x", 7.2),
    "plus": ("+", 9),
    "tick": ("|", 8),
}
_ALIGNMENTS = {"start": "left", "middle": "center", "end": "right"}
# From back to front. Within each, layers keep their order.
_LINES, _JOINS, _FRAME, _MARKS = 1, 2, 3, 4


def to_figure(chart: Chart, *, units: str = SI) -> Figure:
    """The chart as it is printed, on one `Axes` whose coordinates are in the `units` shown: "si", "us" or "kgf"."""
    if units not in (SI, US, KGF):
        raise ValueError(f"The units must be {SI!r}, {US!r} or {KGF!r}, not {units!r}.")
    with np.errstate(all="ignore"):
        return _Drawing(chart, units).draw()


class _Drawing(Layout):
    def __init__(self, chart: Chart, units: str) -> None:
        super().__init__(chart, units, chart.width)
        self.entries = self.legend_entries()
        self.columns = self._legend_columns()
        height = self.legend_top + LEGEND_LINE * math.ceil(len(self.entries) / self.columns) + 2
        self.figure = Figure(figsize=(self.width / 96, height / 96), facecolor="white")
        self.figure.set_layout_engine("none")
        self.figure.set_label(symbols.plain(chart.title))
        self.across, self.down = self.right - self.left, self.bottom - self.top
        self.axes = self.figure.add_axes(
            (self.left / self.width, 1 - self.bottom / height, self.across / self.width, self.down / height)
        )

    def draw(self) -> Figure:
        self._frame()
        for layer in self.chart.layers:
            self._draw(layer)
        if self.entries:
            self._legend()
        return self.figure

    def _frame(self) -> None:
        axes = self.axes
        for scale, set_scale in ((self.x, axes.set_xscale), (self.y, axes.set_yscale)):
            if scale.axis.scale == "sqrt":
                # Matplotlib also asks about places beyond the frame, which may be below zero.
                set_scale("function", functions=(lambda v: np.sign(v) * np.sqrt(np.abs(v)), lambda v: v * np.abs(v)))
            else:
                set_scale(scale.axis.scale)
        if self.chart.diagram:
            axes.set_axis_off()
        else:
            _mark(axes.xaxis, self.x, self.x_ticks())
            _mark(axes.yaxis, self.y, self.y_ticks())
            axes.set_axisbelow(True)
            axes.spines[:].set(color=colour("guide"), linewidth=PT, zorder=_FRAME)
        axes.set_xlim(self.x.value_at(self.left), self.x.value_at(self.right))
        axes.set_ylim(self.y.value_at(self.bottom), self.y.value_at(self.top))
        if self.chart.equal_scale:
            axes.set_aspect("equal")

    def _draw(self, layer: Layer) -> None:
        """A handle is not printed."""
        match layer:
            case Points():
                self._points(layer)
            case Curve():
                stroke = _stroke(layer.tone, layer.dash, layer.width)
                self.axes.add_line(Line2D(*self._shown(layer), zorder=_LINES, label=_name(layer), **stroke))
            case Area() if len(layer.x):
                self.axes.fill(*self._shown(layer), zorder=_LINES, label=_name(layer), **_fill(layer))
            case Label():
                self._label(layer, self.x.pixel(layer.x), self.y.pixel(layer.y))
            case Rule():
                self._rule(layer)
            case Band():
                self._band(layer)

    def _shown(self, layer: Points | Curve | Area) -> tuple[Array, Array]:
        return _in_unit(self.x, layer.x), _in_unit(self.y, layer.y)

    def _points(self, points: Points) -> None:
        x, y = self._shown(points)
        if points.joined:
            self.axes.add_line(Line2D(x, y, zorder=_JOINS, **_stroke(points.tone, None, 1.2)))
        inside = np.fromiter(map(self.inside, self.x.pixels(points.x), self.y.pixels(points.y)), dtype=bool)
        marks = Line2D(x[inside], y[inside], linestyle="none", zorder=_MARKS, label=_name(points), **_marker(points))
        self.axes.add_line(marks)
        # A point on the frame is drawn whole.
        marks.set_clip_box(TransformedBbox(Bbox.unit().padded(6 / self.across, 6 / self.down), self.axes.transAxes))

    def _label(self, label: Label, x: float, y: float) -> None:
        if not label.text or not self.inside(x, y):
            return
        text_x, text_y = self.place_label(label, x, y)
        # Matplotlib hides the label of a point that is even a pixel outside.
        x, y = min(max(x, self.left), self.right), min(max(y, self.top), self.bottom)
        self.axes.annotate(
            xy=(self.x.value_at(x), self.y.value_at(y)),
            xytext=((text_x - x) * PT, (y - text_y) * PT),
            textcoords="offset points",
            ha=_ALIGNMENTS[label.anchor],
            zorder=_MARKS,
            **text_properties(label.text, label.size, label.tone),
        )

    def _rule(self, rule: Rule) -> None:
        x, y, label = self.place_rule(rule)
        if not self.inside(x, y):
            return
        stroke = _stroke(rule.tone, rule.dash, 1)
        if rule.x is None:
            self.axes.axhline(self.y.unit.shown(rule.y or 0), zorder=_MARKS, **stroke)
        else:
            self.axes.axvline(self.x.unit.shown(rule.x), zorder=_MARKS, **stroke)
        self._label(label, x, y)

    def _band(self, band: Band) -> None:
        if not (place := self.place_band(band)):
            return
        start, end, top, text = place
        low, high, middle = map(self.x.value_at, (start, end, (start + end) / 2))
        # Across in data, and up in heights of the frame.
        above = {"transform": self.axes.get_xaxis_transform(), "clip_on": False, "zorder": _MARKS}
        base, height = (self.bottom - top - BAND_HEIGHT) / self.down, BAND_HEIGHT / self.down
        box = Rectangle((low, base), high - low, height, facecolor=pens.BAND_FILL, edgecolor=colour("guide"))
        box.set(linewidth=0.7 * PT, **above)
        self.axes.add_artist(box)
        self.axes.text(middle, base + 4.5 / self.down, "", ha="center").set(**above, **text_properties(text, 11))

    def _legend_columns(self) -> int:
        """As many as fit."""
        widths = [40 + pens.text_width(text) for text, _ in self.entries]
        for count in range(len(widths), 1, -1):
            if sum(max(widths[column::count]) for column in range(count)) - 14 <= self.width - self.left:
                return count
        return 1

    def _legend(self) -> None:
        # It reads along the rows, but matplotlib fills one column after another.
        entries = [entry for column in range(self.columns) for entry in self.entries[column :: self.columns]]
        legend = self.axes.legend(
            [_key(layer) for _, layer in entries],
            [""] * len(entries),
            ncols=self.columns,
            loc="upper left",
            bbox_to_anchor=(0, (self.bottom - self.legend_top - 2) / self.down),
            frameon=False,
            fontsize=12 * PT,
            # These are in font sizes.
            borderpad=0,
            borderaxespad=0,
            handlelength=22 / 12,
            handletextpad=4 / 12,
            columnspacing=14 / 12,
            labelspacing=4 / 12,
        )
        for words, (text, _) in zip(legend.get_texts(), entries, strict=True):
            words.set(**text_properties(text))


def _mark(axis: Axis, scale: Scale, ticks: list[tuple[float, str]]) -> None:
    """Give an axis its title, grid and figures."""
    named = {scale.value_at(pixel): text_properties(text) for pixel, text in ticks if text}
    axis.set_tick_params(which="both", length=0, pad=6 * PT)
    axis.set_ticks([scale.value_at(pixel) for pixel, text in ticks if not text], minor=True)
    axis.set_minor_formatter("")
    axis.set_ticks(list(named), [properties["text"] for properties in named.values()])
    for label, properties in zip(axis.get_ticklabels(), named.values(), strict=True):
        label.set(**properties)
    axis.grid(True, which="major", color=pens.GRID, linewidth=0.7 * PT)
    axis.grid(True, which="minor", color=pens.FINE_GRID, linewidth=0.7 * PT)
    axis.labelpad = 7 * PT
    axis.label.set(**text_properties(scale.title, 13))


def _in_unit(scale: Scale, stored: Numbers) -> Array:
    """NaN, which breaks a line, where the axis has no place for a value."""
    shown = np.asarray(stored, dtype=float) * scale.unit.factor
    return np.where(np.isfinite(straighten(scale.axis, shown)), shown, np.nan)


def _name(layer: Points | Curve | Area) -> str:
    return symbols.plain(layer.label)


def _stroke(tone: Tone, dash: Dash | None, width: float) -> dict[str, Any]:
    # Matplotlib measures dashes in line widths.
    dashes = [float(length) / (width or 1) for length in pens.dash_pattern(tone, dash).split()]
    style = (0, dashes) if dashes else "solid"
    # Snapping to whole pixels would move a line at the very edge out of the frame.
    return {"color": colour(tone), "linewidth": width * PT, "linestyle": style, "solid_capstyle": "butt", "snap": False}


def _marker(points: Points) -> dict[str, Any]:
    marker, size = _MARKERS[pens.marker_of(points.tone, points.marker)]
    return {
        "marker": marker,
        "markersize": size * PT,
        "markerfacecolor": "white" if points.hollow else colour(points.tone),
        "markeredgecolor": colour(points.tone),
        "markeredgewidth": 1.2 * PT,
        "snap": False,
    }


def _fill(area: Area) -> dict[str, Any]:
    edge = colour("ink") if area.outline else "none"
    return {"facecolor": to_rgba(colour(area.tone), area.opacity), "edgecolor": edge, "linewidth": 0.9 * PT}


def _key(layer: Points | Curve | Area | None) -> Artist:
    match layer:
        case Points():
            join = _stroke(layer.tone, None, 1.2) if layer.joined else {"linestyle": "none"}
            return Line2D([], [], **(join | _marker(layer)))
        case Curve():
            return Line2D([], [], **_stroke(layer.tone, layer.dash, layer.width))
        case Area():
            return Patch(**_fill(layer))
    return Patch(visible=False)
