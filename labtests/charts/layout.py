"""Where the parts of a chart stand, in pixels from the top left. The SVG and the matplotlib figure both follow it."""

from dataclasses import replace

import numpy as np

from analysis.fitting import Array
from labtests.charts.data import Area, Band, Chart, Curve, Label, Points, Rule
from labtests.charts.pens import text_width
from labtests.charts.scales import fit_scale
from labtests.units import unit_of

BAND_HEIGHT = 17
LEGEND_LINE = 18
MOST_LEGEND_ENTRIES = 24


class Layout:
    def __init__(self, chart: Chart, units: str, width: int) -> None:
        self.chart, self.width = chart, width
        x, y = (
            fit_scale(axis, unit_of(axis.unit, units, axis.customary), _extent(chart, name), rounded=not chart.diagram)
            for name, axis in (("x", chart.x), ("y", chart.y))
        )
        tiers = max((layer.tier + 1 for layer in chart.layers if isinstance(layer, Band)), default=0)
        self.top, self.right = 10.0 + BAND_HEIGHT * tiers, width - 16.0
        height = chart.aspect * width
        tick_width = max((text_width(text) for _, text in y.placed(height, 0).ticks(36)), default=0)
        self.left = 16.0 if chart.diagram else 32 + max(tick_width, 20)
        if chart.equal_scale:
            across = self.right - self.left
            needed = across * (y.high - y.low) / (x.high - x.low)
            height = min(max(needed, 0.22 * width), max(height, 0.22 * width))
            per_pixel = max((x.high - x.low) / across, (y.high - y.low) / height)
            x, y = x.widened(per_pixel * across), y.widened(per_pixel * height)
        self.bottom = self.top + height
        self.x, self.y = x.placed(self.left, self.right), y.placed(self.bottom, self.top)
        # The legend stands under the frame, so that it never hides a point.
        self.legend_top = self.bottom + (8 if chart.diagram else 46)

    def x_ticks(self) -> list[tuple[float, str]]:
        widest = max((text_width(text) for _, text in self.x.ticks(56)), default=0)
        return self.x.ticks(max(48, widest + 20))

    def y_ticks(self) -> list[tuple[float, str]]:
        return self.y.ticks(36)

    def inside(self, x: float, y: float) -> bool:
        return self.left - 1 <= x <= self.right + 1 and self.top - 1 <= y <= self.bottom + 1

    def place_label(self, label: Label, x: float, y: float) -> tuple[float, float]:
        """Where the baseline of the label of this pixel is anchored, once it is nudged into the frame."""
        x, y = x + label.dx, y + label.dy + label.size / 3
        width = text_width(label.text, label.size)
        before = width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
        left, right = (0, self.width) if self.chart.diagram else (self.left, self.right)
        x = max(min(x, right - 3 - width + before), left + 3 + before)
        return x, min(max(y, self.top + label.size), self.bottom - 4)

    def place_rule(self, rule: Rule) -> tuple[float, float, Label]:
        """The pixel at its top or right end, and its text as the label of that pixel."""
        label = Label(0, 0, rule.text, tone=rule.tone, size=11)
        if rule.x is not None:
            return self.x.pixel(rule.x), self.top, replace(label, dx=4, dy=14 - label.size / 3)
        return self.right, self.y.pixel(rule.y or 0), replace(label, dy=-4 - label.size / 3)

    def place_band(self, band: Band) -> tuple[float, float, float, str] | None:
        """Its left, right and top, and as much of its text as fits. None if it is out of sight."""
        ends = np.nan_to_num(self.x.pixels([band.low, band.high]), nan=self.x.start_px)
        start, end = sorted(np.clip(ends, self.left, self.right).tolist())
        if end - start < 1:
            return None
        fitting = (text for text in (band.text, band.text[:1]) if text_width(text, 11) <= end - start - 2)
        return start, end, self.top - BAND_HEIGHT * (band.tier + 1), next(fitting, "")

    def legend_entries(self) -> list[tuple[str, Points | Curve | Area | None]]:
        """Each label with the first layer that has it, and then a count of those that there is no room for."""
        entries: dict[str, Points | Curve | Area] = {}
        for layer in self.chart.layers:
            if isinstance(layer, Points | Curve | Area) and layer.label and len(layer.x):
                entries.setdefault(layer.label, layer)
        shown = list(entries.items())[:MOST_LEGEND_ENTRIES]
        hidden = [(f"and {len(entries) - len(shown)} more", None)] if len(entries) > len(shown) else []
        return [*shown, *hidden]


def _extent(chart: Chart, name: str) -> Array:
    """The values that the axis `name` has to hold."""
    held = [
        np.asarray(getattr(layer, name), dtype=float)
        for layer in chart.layers
        if isinstance(layer, Points) or (isinstance(layer, Curve | Area) and layer.sets_limits)
    ]
    return np.concatenate(held) if held else np.array([])
