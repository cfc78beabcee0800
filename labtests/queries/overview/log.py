"""The borehole log: strata, water, samples and results beside one depth scale, on as many sheets as its text needs.

It is a diagram whose coordinates are pixels from the top left.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Generic, Literal, TypeVar

from labtests import symbols
from labtests.charts import Area, Axis, Chart, Curve, Label, Layer, Points
from labtests.charts.data import Tone
from labtests.charts.pens import text_width
from labtests.queries import display
from labtests.queries.overview.hatching import hatching
from labtests.queries.overview.site import Finding, Site
from labtests.queries.overview.strata import principal_soil
from labtests.units import unit_of
from projects.lengths import write_length
from projects.models import Borehole, Stratum

R = TypeVar("R")

_WIDTH = 860
MOST_SHEETS = 20
# The left edge of each column, and the right edge of the last.
_SCALE, _LEVEL, _LEGEND, _DEPTH, _WORDS, _SPT, _SAMPLE, _RESULTS, _EDGE = 0, 34, 80, 116, 158, 440, 476, 572, 828
_HEAD, _BODY, _SIZE, _LINE = 34, 900, 11, 13
_MOST_LINES = 8
_SPANS = {"m": (20, 10, 5, 2.5, 1), "ft": (60, 30, 15, 10, 5)}


@dataclass(frozen=True)
class _Entry(Generic[R]):
    """A record's lines of text, which belong at a depth, and move down if those above are in their way."""

    depth_m: float
    lines: list[tuple[str, Tone]]
    record: R


def borehole_log(site: Site, borehole: Borehole) -> list[Chart]:
    """Its sheets, from the top down. There are none if nothing in it has a depth."""
    return _Log(site, borehole).sheets()


def _wrapped(pieces: Sequence[str], width: float, between: str = " ") -> list[str]:
    lines: list[str] = []
    for piece in pieces:
        if lines and text_width(lines[-1] + between + piece, _SIZE) <= width:
            lines[-1] += between + piece
        elif len(lines) == _MOST_LINES:
            return [*lines[:-1], _cut(f"{lines[-1]} …", width)]
        else:
            lines.append(_cut(piece, width))
    return lines


def _cut(text: str, width: float) -> str:
    text = text[:200]
    while text_width(text, _SIZE) > width:
        text = f"{text[:-2]}…"
    return text


def _said(findings: Sequence[Finding]) -> list[tuple[str, Tone]]:
    """A sample's headline results: the sound ones, and then in grey those with a caveat."""
    said: list[tuple[str, Tone]] = []
    for caveat in ("", "under review", "provisional"):
        pieces = [
            f"{line.symbol or line.label} {line.value}{'' if line.unit in ('', '°') else ' '}{line.unit}"
            for finding in findings
            if finding.test.caveat == caveat and not finding.test.declaration.from_tests
            for line in display.result_lines(finding.test, headlines_only=True)
            if line.value is not None
        ]
        if caveat and pieces:
            pieces[0] = f"{caveat.capitalize()}: {pieces[0]}"
        tone: Tone = "guide" if caveat else "ink"
        said += [(line, tone) for line in _wrapped(pieces, _EDGE - _RESULTS - 12, ", ")]
    return said


class _Log:
    def __init__(self, site: Site, borehole: Borehole) -> None:
        self.borehole, self.units = borehole, site.project.units
        self.unit = unit_of("m", self.units)
        self.strata = site.strata.get(borehole.pk, [])
        findings = defaultdict(list)
        for finding in site.findings:
            if finding.position.borehole.pk == borehole.pk and not finding.is_impossible:
                findings[finding.test.sample_id].append(finding)
        samples = [sample for sample, _ in site.samples if sample.borehole_id == borehole.pk]
        self.samples = [
            _Entry(sample.top_m, _said(findings[sample.pk]) or [("", "ink")], sample)
            for sample in samples
            if sample.top_m is not None
        ]
        self.descriptions = [_Entry(stratum.top_m, self._description(stratum), stratum) for stratum in self.strata]
        self.blows = [
            _Entry(one.top_m, [("R" if one.n_value is None else str(one.n_value), "ink")], one)
            for one, _ in site.spt_values
            if one.borehole_id == borehole.pk
        ]
        entries: list[_Entry[Any]] = [*self.descriptions, *self.samples, *self.blows]
        depths = [entry.depth_m for entry in entries]
        bases = [record.base_m or 0 for record in self.strata] + [record.base_m or 0 for record in samples]
        self.depth_m = max([*depths, *bases, borehole.depth_m or 0, 0.1]) if depths else 0

    @property
    def position(self) -> str:
        hole = self.borehole
        lengths = {"Easting": hole.easting_m, "Northing": hole.northing_m, "Ground level": hole.ground_level_m}
        known = {name: write_length(value, self.units) for name, value in lengths.items() if value is not None}
        return " · ".join(f"{name} {text} {self.unit.symbol}" for name, text in known.items())

    def _description(self, stratum: Stratum) -> list[tuple[str, Tone]]:
        width = _SPT - _WORDS - 12
        name = _wrapped(symbols.literal(stratum.name).split(), width)[:1]
        words = _wrapped(symbols.literal(stratum.description).split(), width)
        lines: list[tuple[str, Tone]] = [(line, "accent") for line in name]
        return lines + [(line, "ink") for line in words] or [("", "ink")]

    def sheets(self) -> list[Chart]:
        """At the smallest scale at which every sheet holds its text, and a short hole fills at least a third of one."""
        if not self.depth_m:
            return []
        spans = [self.unit.stored(span) for span in _SPANS[self.unit.symbol]]
        spans = [span for span in spans if span * MOST_SHEETS >= self.depth_m] or [self.depth_m / MOST_SHEETS]
        for span in [span for span in spans if span <= max(3 * self.depth_m, 5)] or spans:
            count = math.ceil(round(self.depth_m / span, 9))
            sheets = [_Sheet(self, index * span, span, is_last=index == count - 1) for index in range(count)]
            if all(sheet.fits for sheet in sheets):
                break
        title = f"Log of {symbols.literal(self.borehole.name)}"
        return [
            sheet.chart(f"log-{number}", f"{title}, sheet {number} of {count}" if count > 1 else title)
            for number, sheet in enumerate(sheets, 1)
        ]


class _Sheet:
    # How far text may run below the foot of the scale.
    OVERRUN = 8 * _LINE

    def __init__(self, log: _Log, top_m: float, span_m: float, *, is_last: bool) -> None:
        self.log, self.top_m, self.span_m, self.is_last = log, top_m, span_m, is_last
        self.base_m = log.depth_m if is_last else top_m + span_m
        carried = [
            _Entry(top_m, one.lines, one.record)
            for one in log.descriptions
            if one.depth_m < top_m < self._base_of(one.record) - 1e-9
        ]
        self.descriptions = self._stack([*carried, *self._within(log.descriptions)])
        self.samples, self.blows = self._stack(self._within(log.samples)), self._stack(self._within(log.blows))
        stacked: list[tuple[float, _Entry[Any]]] = [*self.descriptions, *self.samples, *self.blows]
        ends = [y + _LINE * len(entry.lines) + 4 for y, entry in stacked]
        limit = _HEAD + _BODY + self.OVERRUN
        self.fits = max(ends, default=0) <= limit
        self.height = min(max([self.y(self.base_m), *ends]), limit)

    def y(self, depth_m: float) -> float:
        return _HEAD + _BODY * (min(max(depth_m, self.top_m), self.base_m) - self.top_m) / self.span_m

    def _base_of(self, stratum: Stratum) -> float:
        below = (one.top_m for one in self.log.strata if one.top_m > stratum.top_m)
        return next(below, self.log.depth_m) if stratum.base_m is None else stratum.base_m

    def _within(self, entries: Sequence[_Entry[R]]) -> list[_Entry[R]]:
        return [one for one in entries if self.top_m <= one.depth_m and (self.is_last or one.depth_m < self.base_m)]

    def _stack(self, entries: Sequence[_Entry[R]]) -> list[tuple[float, _Entry[R]]]:
        stacked, free = [], 0.0
        for entry in entries:
            stacked.append((max(self.y(entry.depth_m), free), entry))
            free = stacked[-1][0] + _LINE * len(entry.lines) + 3
        return stacked

    def chart(self, key: str, title: str) -> Chart:
        layers = [*self._frame(), *self._scale(), *self._strata(), *self._water(), *self._samples()]
        for y, entry in self.blows:
            layers += self._text((_SPT + _SAMPLE) / 2, y, entry, anchor="middle")
        notes = [self.log.position]
        notes += ["R: refusal, with no N value"] if any(entry.lines[0][0] == "R" for _, entry in self.blows) else []
        notes += [] if self.fits else ["Not everything fits on this sheet"]
        layers.append(Label(0, self.height + 10, " · ".join(filter(None, notes)), tone="guide", size=_SIZE))
        height = self.height + 20
        x, y_axis = Axis("", low=0, high=_EDGE), Axis("", low=0, high=height, reverse=True)
        return Chart(key, title, x, y_axis, layers, diagram=True, aspect=height / _WIDTH, width=_WIDTH)

    def _text(
        self, x: float, y: float, entry: _Entry[Any], anchor: Literal["start", "middle"] = "start"
    ) -> Iterator[Layer]:
        for number, (text, tone) in enumerate(entry.lines):
            if text and (middle := y + 8 + _LINE * number) < self.height:
                yield Label(x, middle, text, tone=tone, anchor=anchor, size=_SIZE)

    def _frame(self) -> Iterator[Layer]:
        unit = f"({self.log.unit.symbol})"
        headings = [("Scale", unit), ("Level", unit), ("Soil", ""), ("Depth", unit), ("Description", "")]
        headings += [("SPT", "N"), ("Samples", f"top {unit}"), ("Results", "")]
        edges = (_SCALE + 0.5, _LEVEL, _LEGEND, _DEPTH, _WORDS, _SPT, _SAMPLE, _RESULTS, _EDGE - 0.5)
        yield Area([0, _EDGE, _EDGE, 0], [0, 0, _HEAD, _HEAD], opacity=0.1)
        for (left, right), lines in zip(pairwise(edges), headings, strict=True):
            yield _line([left, right, right, left, left], [0.5, 0.5, self.height, self.height, 0.5])
            for y, text in zip((11, 24), lines, strict=True):
                yield Label((left + right) / 2, y, text, tone="guide", anchor="middle", size=_SIZE)
        yield _line([0, _EDGE], [_HEAD, _HEAD])

    def _scale(self) -> Iterator[Layer]:
        unit = self.log.unit
        span = unit.shown(self.span_m)
        step = next((step for step in (0.1, 0.5, 1, 2, 5, 10, 50) if span / step <= 20.01), 200)
        first, last = (round(unit.shown(depth) / step, 6) for depth in (self.top_m, self.base_m))
        for count in range(math.floor(first) + 1, math.floor(last) + 1):
            y = self.y(unit.stored(count * step))
            yield _line([_LEVEL - 5, _LEVEL], [y, y])
            yield Label(_LEVEL - 7, min(y, self.height - 6), f"{count * step:g}", tone="guide", anchor="end", size=10)

    def _strata(self) -> Iterator[Layer]:
        ground, units, lettered = self.log.borehole.ground_level_m, self.log.units, float(_HEAD)
        for y, entry in self.descriptions:
            stratum = entry.record
            base_m = self._base_of(stratum)
            top, base = self.y(stratum.top_m), self.y(base_m)
            yield from hatching(principal_soil(stratum), _LEGEND, _DEPTH, top, base)
            yield from self._text(_WORDS + 7, y, entry)
            if y < self.height:
                yield _line([_LEVEL, _WORDS, _WORDS + 5, _SPT], [top, top, y, y])
            if base_m > self.base_m + 1e-9 or stratum.base_m is None:
                continue
            yield _line([_LEVEL, _WORDS], [base, base])
            # The figures stand just above their boundary, or a little lower where the stratum is too thin for them.
            lettered = max(base - 7, lettered + 11)
            level = None if ground is None else ground - base_m
            yield Label(_DEPTH + 38, lettered, write_length(base_m, units), anchor="end", size=_SIZE)
            yield Label(_LEGEND - 4, lettered, write_length(level, units).replace("-", "−"), anchor="end", size=_SIZE)

    def _water(self) -> Iterator[Layer]:
        depth = self.log.borehole.water_level_m
        if depth is None or not (self.top_m <= max(depth, 0) <= self.base_m):
            return
        y, side = self.y(depth), "above" if depth < 0 else "below"
        said = f"Water {write_length(abs(depth), self.log.units)} {self.log.unit.symbol} {side} ground level"
        yield Curve([_LEVEL, _WORDS], [y, y], tone="water", dash="dashed", width=1.2)
        yield Points([(_LEGEND + _DEPTH) / 2], [y - 4], said, tone="water", marker="down", names=[said])

    def _samples(self) -> Iterator[Layer]:
        for y, entry in self.samples:
            sample = entry.record
            top = self.y(entry.depth_m)
            base = max(self.y(sample.base_m or 0), top + 2)
            yield Area(
                [_SAMPLE + 2, _SAMPLE + 7, _SAMPLE + 7, _SAMPLE + 2],
                [top, top, base, base],
                tone="accent",
                opacity=0.55,
            )
            if y + 8 >= self.height:
                continue
            yield _line([_SAMPLE + 7, _SAMPLE + 14], [top, y + 8], width=0.5)
            link = sample.get_absolute_url()
            yield Points([_SAMPLE + 17], [y + 8], tone="accent", names=[str(sample)], links=[link])
            name = f"{write_length(sample.top_m, self.log.units)}  {symbols.literal(sample.short_name)}"
            yield Label(_SAMPLE + 24, y + 8, _cut(name, _RESULTS - _SAMPLE - 26), size=_SIZE)
            yield from self._text(_RESULTS + 6, y, entry)


def _line(x: Sequence[float], y: Sequence[float], width: float = 0.7) -> Curve:
    return Curve(x, y, tone="guide", width=width)
