"""Results against depth or level."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from labtests import symbols
from labtests.charts import Axis, Chart, Curve, Layer, Points, Rule
from labtests.charts.data import Dash
from labtests.declaration import Quantity
from labtests.declaration.results import result_at
from labtests.queries import display
from labtests.queries.overview.colouring import Colouring, Dot
from labtests.queries.overview.site import Finding, Position, Site
from labtests.units import with_unit

VERTICALS = {"depth": "Depth", "level": "Level"}
# One peat would press every clay against the axis.
_WETTEST_ON_A_LINEAR_AXIS_PCT = 200


def described(finding: Finding, *paths: str) -> str:
    """Some results as their test prints them: "LL 62 %, PL 27 %"."""
    test, parts = finding.test, []
    for path in paths:
        declared = result_at(test.declaration.result_fields, path)
        if declared and (text := display.printed(test, declared, path)):
            value = with_unit(text, declared.unit(test.units)) if finding.number(path) is not None else text
            parts.append(symbols.plain(f"{declared.symbol or declared.label} {value}"))
    return ", ".join(parts)


@dataclass(frozen=True)
class Profiles:
    site: Site
    colouring: Colouring
    against: str

    def charts(self) -> Iterator[Chart]:
        yield self._water_content()
        densities = self.colouring.points(self._dots(Quantity.BULK_DENSITY))
        yield self._chart("bulk-density", "Bulk density", Axis("Bulk density ρ", "g_cm3"), densities)
        strengths = self._dots(Quantity.UNDRAINED_STRENGTH)
        strength = Axis("Undrained strength c~u~", "kpa", low=0)
        yield self._chart("undrained-strength", "Undrained strength", strength, self.colouring.points(strengths))
        yield self._chart("spt", "Standard penetration test", Axis("Blow count N, uncorrected", low=0), self._spt())
        stress = Axis("Preconsolidation pressure σ′~p~, Casagrande", "kpa", low=0, customary="psf")
        yield self._chart("preconsolidation", "Preconsolidation and effective stress", stress, self._stress_history())

    def _height(self, position: Position) -> float | None:
        return position.level_m if self.against == "level" else position.depth_m

    def _chart(self, key: str, title: str, x: Axis, layers: Iterable[Layer]) -> Chart:
        """All share one vertical range, so that they can be read side by side."""
        heights = [height for position in self.site.positions() if (height := self._height(position)) is not None]
        ends = [min(heights), max(heights)] if heights else []
        if self.against == "level":
            y = Axis("Level", "m", include=ends)
        else:
            y = Axis("Depth", "m", reverse=True, low=0, include=ends)
        return Chart(key, title, x, y, list(layers), aspect=1.0, width=400)

    def _dots(self, quantity: Quantity) -> Iterator[Dot]:
        for finding in self.site.findings:
            for path in finding.paths_of(quantity):
                value, height = finding.number(path), self._height(finding.position)
                if value is not None and height is not None:
                    yield self.colouring.dot(finding, value, height, described(finding, path))

    def _bar(self, finding: Finding, ends: Sequence[float], height: float, detail: str) -> Curve:
        tone, name = self.colouring.tone(self.colouring.group(finding)), f"{finding.name}, {detail}"
        dash: Dash = "dotted" if finding.is_provisional else "solid"
        return Curve(ends, [height, height], tone=tone, dash=dash, width=1, name=name, link=finding.link)

    def _water_content(self) -> Chart:
        dots = list(self._dots(Quantity.WATER_CONTENT))
        liquid, plastic = list(self._dots(Quantity.LIQUID_LIMIT)), list(self._dots(Quantity.PLASTIC_LIMIT))
        layers: list[Layer] = []
        for finding in self.site.giving(Quantity.LIQUID_LIMIT):
            low, high = finding.number_of(Quantity.PLASTIC_LIMIT), finding.number_of(Quantity.LIQUID_LIMIT)
            if low and high and (height := self._height(finding.position)) is not None:
                detail = described(finding, *finding.paths_of(Quantity.PLASTIC_LIMIT, Quantity.LIQUID_LIMIT))
                layers.append(self._bar(finding, [low, high], height, detail))
        layers += [_ticks([*plastic, *liquid], "Plastic and liquid limits"), *self.colouring.points(dots)]
        values = [dot.x for dot in (*dots, *liquid, *plastic)]
        is_wide = bool(values) and max(values) > _WETTEST_ON_A_LINEAR_AXIS_PCT and min(values) > 0
        x = Axis("Water content w", "pct", scale="log") if is_wide else Axis("Water content w", "pct", low=0)
        return self._chart("water-content", "Water content and limits", x, layers)

    def _spt(self) -> Iterator[Layer]:
        """A test without an N value stands beyond the largest, so that the hardest ground is not left blank."""
        project = self.site.project
        placed = [
            (one, position, height)
            for one, position in self.site.spt_values
            if (height := self._height(position)) is not None
        ]
        beyond = 1.15 * max([50, *(one.n_value or 0 for one, _, _ in placed)])
        dots = []
        for one, position, height in placed:
            said = one.report or "no N value" if one.n_value is None else f"N {one.n_value}"
            name = f"{position.borehole.name} · {project.length_with_unit(one.top_m)}: {said}"
            group, x = self.colouring.group_at(position, "SPT"), beyond if one.n_value is None else one.n_value
            dots.append(Dot(x, height, group, name, position.borehole.get_absolute_url()))
        if any(one.n_value is None for one, _, _ in placed):
            yield Rule(x=beyond, text="Refusal, no N")
        yield from self.colouring.points(dots)

    def _stress_history(self) -> Iterator[Layer]:
        in_situ = []
        for finding in self.site.giving(Quantity.PRECONSOLIDATION_PRESSURE):
            past, height = finding.number_of(Quantity.PRECONSOLIDATION_PRESSURE), self._height(finding.position)
            ratio = finding.number_of(Quantity.OVERCONSOLIDATION_RATIO)
            if past and ratio and height is not None:
                detail = described(finding, *finding.paths_of(Quantity.OVERCONSOLIDATION_RATIO))
                in_situ.append(self.colouring.dot(finding, past / ratio, height, detail))
                yield self._bar(finding, [past / ratio, past], height, detail)
        yield from self.colouring.points(self._dots(Quantity.PRECONSOLIDATION_PRESSURE))
        yield _ticks(in_situ, "In-situ effective stress σ′~v0~")


def _ticks(dots: Sequence[Dot], label: str) -> Points:
    """Grey marks at the ends of the bars."""
    x, y = [dot.x for dot in dots], [dot.y for dot in dots]
    names, links = [dot.name for dot in dots], [dot.link for dot in dots]
    return Points(x, y, label, tone="guide", marker="tick", names=names, links=links)
