"""Drawing a chart as SVG.

Matplotlib chooses the ticks, but the marks are written directly: that takes about a millisecond, shares nothing between
threads, and lets a point be a link or a handle.
"""

import math
import re
import zlib

import numpy as np

from analysis.fitting import Numbers
from labtests import symbols
from labtests.charts import pens
from labtests.charts.data import Area, Band, Chart, Curve, Handle, Label, Layer, Points, Rule
from labtests.charts.layout import BAND_HEIGHT, LEGEND_LINE, Layout
from labtests.charts.layout import MOST_LEGEND_ENTRIES as MOST_LEGEND_ENTRIES  # it was released from here
from labtests.charts.pens import colour, lettering, safe, text_width
from labtests.charts.scales import Scale
from labtests.units import SI

_NO_PLACE = re.compile(r"L[^L]*nan[^L]*")


def render(chart: Chart, *, units: str = SI, width: int | None = None, handles: bool = False) -> str:
    """The chart as an SVG element, at its own width or another, with its draggable `handles` if asked."""
    with np.errstate(all="ignore"):
        return _Drawing(chart, units, width or chart.width, handles).svg()


class _Drawing(Layout):
    def __init__(self, chart: Chart, units: str, width: int, handles: bool) -> None:
        super().__init__(chart, units, width)
        self.layers = [layer for layer in chart.layers if handles or not isinstance(layer, Handle)]

    def svg(self) -> str:
        legend, height = self._legend()
        box = f'x="{self.left:.1f}" y="{self.top:.1f}" width="{self.right - self.left:.1f}"'
        box += f' height="{self.bottom - self.top:.1f}"'
        # Charts on one page share their ids, so equal ids must mean equal frames.
        clip = f"frame{zlib.crc32(box.encode()):x}"
        lines = "".join(self._draw(layer) for layer in self.layers if isinstance(layer, Curve | Area))
        marks = "".join(self._draw(layer) for layer in self.layers if not isinstance(layer, Curve | Area))
        joins = "".join(self._join(layer) for layer in self.layers if isinstance(layer, Points) and layer.joined)
        frame = "" if self.chart.diagram else f'<rect {box} fill="none" stroke="{colour("guide")}"/>'
        grid = "" if self.chart.diagram else self._axes()
        role = "group" if "<a " in lines + marks or "data-handle" in marks else "img"
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width} {height:.0f}" class="chart"'
            f' role="{role}" aria-label="{safe(symbols.plain(self.chart.title))}"'
            f' data-x="{_mapping(self.x)}" data-y="{_mapping(self.y)}"'
            f' font-family="{pens.FONT_FAMILY}" fill="{colour("ink")}">'
            f'<clipPath id="{clip}"><rect {box}/></clipPath>{grid}<g clip-path="url(#{clip})">{lines}{joins}</g>'
            f"{frame}{marks}{legend}</svg>"
        )

    def _axes(self) -> str:
        lines = {True: "", False: ""}
        texts = []
        for x, text in self.x_ticks():
            lines[bool(text)] += f"M{x:.1f} {self.top:.1f}V{self.bottom:.1f}"
            if text:
                centre = min(x, self.width - text_width(text) / 2 - 1)
                texts.append(lettering(centre, self.bottom + 16, text, anchor="middle"))
        for y, text in self.y_ticks():
            lines[bool(text)] += f"M{self.left:.1f} {y:.1f}H{self.right:.1f}"
            if text:
                texts.append(lettering(self.left - 6, y + 4, text, anchor="end"))
        middle = (self.top + self.bottom) / 2
        texts += [
            lettering((self.left + self.right) / 2, self.bottom + 35, self.x.title, size=13, anchor="middle"),
            lettering(14, middle, self.y.title, size=13, anchor="middle", more=f'transform="rotate(-90 14 {middle})"'),
        ]
        grid = "".join(
            f'<path d="{lines[named]}" fill="none" stroke="{shade}" stroke-width="0.7"/>'
            for named, shade in ((False, pens.FINE_GRID), (True, pens.GRID))
            if lines[named]
        )
        return grid + "".join(texts)

    def _draw(self, layer: Layer) -> str:
        match layer:
            case Points():
                return self._points(layer)
            case Curve():
                line = f'<path d="{self._path(layer.x, layer.y)}" {pens.stroke(layer.tone, layer.dash, layer.width)}/>'
                return _named(line, layer.name, layer.link)
            case Area():
                return _named(f'<path d="{self._path(layer.x, layer.y) or "M0 0"}z" {_fill(layer)}/>', layer.name, "")
            case Label():
                return self._label(layer, self.x.pixel(layer.x), self.y.pixel(layer.y))
            case Rule():
                return self._rule(layer)
            case Band():
                return self._band(layer)
            case Handle():
                return self._handle(layer)

    def _path(self, x: Numbers, y: Numbers) -> str:
        """The pen is lifted at a point that has no place."""
        pixels = np.column_stack([self.x.pixels(x), self.y.pixels(y)]).ravel().tolist()
        steps = "L%.1f %.1f" * len(x) % tuple(pixels)
        strokes = _NO_PLACE.split(steps) if "nan" in steps else [steps]
        return "".join(f"M{stroke[1:]}" for stroke in strokes if stroke)

    def _join(self, points: Points) -> str:
        return f'<path d="{self._path(points.x, points.y)}" {pens.stroke(points.tone, None, 1.2)}/>'

    def _points(self, points: Points) -> str:
        every = zip(self.x.pixels(points.x).tolist(), self.y.pixels(points.y).tolist(), strict=True)
        places = {index: place for index, place in enumerate(every) if self.inside(*place)}
        look = (points.tone, points.marker, points.hollow)
        if not points.names:
            return pens.markers(list(places.values()), *look) if places else ""
        return "".join(
            _named(pens.markers([place], *look), points.names[index], points.links[index] if points.links else "")
            for index, place in places.items()
        )

    def _label(self, label: Label, x: float, y: float) -> str:
        if not self.inside(x, y):
            return ""
        x, y = self.place_label(label, x, y)
        return lettering(x, y, label.text, size=label.size, anchor=label.anchor, more=f'fill="{colour(label.tone)}"')

    def _rule(self, rule: Rule) -> str:
        x, y, label = self.place_rule(rule)
        if not self.inside(x, y):
            return ""
        across = f"H{self.left:.1f}" if rule.x is None else f"V{self.bottom:.1f}"
        words = self._label(label, x, y) if rule.text else ""
        return f'<path d="M{x:.1f} {y:.1f}{across}" {pens.stroke(rule.tone, rule.dash, 1)}/>{words}'

    def _band(self, band: Band) -> str:
        if not (place := self.place_band(band)):
            return ""
        start, end, top, text = place
        box = (
            f'<rect x="{start:.1f}" y="{top:.1f}" width="{end - start:.1f}" height="{BAND_HEIGHT}"'
            f' fill="{pens.BAND_FILL}" stroke="{colour("guide")}" stroke-width="0.7"/>'
        )
        return box + lettering((start + end) / 2, top + 12.5, text, size=11, anchor="middle")

    def _handle(self, handle: Handle) -> str:
        x, y = self.x.pixel(handle.x), self.y.pixel(handle.y)
        if not math.isfinite(x + y):
            return ""
        x, y = min(max(x, self.left), self.right), min(max(y, self.top), self.bottom)
        name = safe(symbols.plain(handle.name))
        return (
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="9" class="handle" data-handle="{name}"'
            f' data-x-field="{safe(handle.x_field)}" data-y-field="{safe(handle.y_field)}"'
            f' fill="{colour("accent")}" fill-opacity="0.15" stroke="{colour("accent")}"><title>{name}</title></circle>'
        )

    def _legend(self) -> tuple[str, float]:
        """The legend, and the height at which it ends."""
        pieces, x, y = [], self.left, self.legend_top + 8
        for text, entry in self.legend_entries():
            width = 28 + text_width(text)
            if x + width > self.width and x > self.left:
                x, y = self.left, y + LEGEND_LINE
            pieces += [_key(entry, x, y) if entry else "", lettering(x + 26, y + 4, text)]
            x += width + 14
        return "".join(pieces), y + 11 if pieces else self.legend_top


def _key(layer: Points | Curve | Area, x: float, y: float) -> str:
    line = f'd="M{x:.1f} {y:.1f}h22"'
    if isinstance(layer, Curve):
        return f"<path {line} {pens.stroke(layer.tone, layer.dash, layer.width)}/>"
    if isinstance(layer, Area):
        return f'<rect x="{x + 3:.1f}" y="{y - 5:.1f}" width="16" height="10" {_fill(layer)}/>'
    join = f"<path {line} {pens.stroke(layer.tone, None, 1.2)}/>" if layer.joined else ""
    return join + pens.markers([(x + 11, y)], layer.tone, layer.marker, layer.hollow)


def _fill(area: Area) -> str:
    outline = f' stroke="{colour("ink")}" stroke-width="0.9"' if area.outline else ""
    return f'fill="{colour(area.tone)}" fill-opacity="{area.opacity:g}"{outline}'


def _named(element: str, name: str, link: str) -> str:
    if not name:
        return element
    titled = f"<title>{safe(name)}</title>{element}"
    return f'<a href="{safe(link)}">{titled}</a>' if link else f"<g>{titled}</g>"


def _mapping(scale: Scale) -> str:
    """What a script needs to turn a pixel back into a value."""
    return f"{scale.axis.scale} {scale.low!r} {scale.high!r} {scale.start_px:.1f} {scale.end_px:.1f}"
