"""Telling groups apart on a plot. A group looks the same on every plot of a site."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from analysis.fitting import Numbers
from labtests import symbols
from labtests.charts import Curve, Layer, Points
from labtests.charts.data import Tone
from labtests.queries.overview.site import Finding, Position, Site

COLOURINGS = {"stratum": "Stratum", "borehole": "Borehole", "test": "Test"}
# As many as the palette can tell apart. The rest share grey.
MOST_GROUPS = 9
OTHERS = "Others"


@dataclass(frozen=True)
class Dot:
    x: float
    y: float
    group: str
    name: str
    link: str
    is_provisional: bool = False


class Colouring:
    def __init__(self, site: Site, by: str = "stratum") -> None:
        self.by = by
        counts = Counter(map(self._name, site.findings))
        counts.update(self._position_name(position, "SPT") for _, position in site.spt_values)
        largest = {name for name, _ in counts.most_common(MOST_GROUPS)}
        order = {"stratum": site.stratum_names, "borehole": [one.name for one in site.boreholes]}.get(
            by, sorted(counts)
        )
        self._tones = {name: tone for tone, name in enumerate(name for name in order if name in largest)}

    def _position_name(self, position: Position, test: str) -> str:
        return {"stratum": position.stratum, "borehole": position.borehole.name}.get(self.by, test)

    def _name(self, finding: Finding) -> str:
        return self._position_name(finding.position, finding.test.declaration.title)

    def group_at(self, position: Position, test: str) -> str:
        """Blank for one of the others."""
        name = self._position_name(position, test)
        return name if name in self._tones else ""

    def group(self, finding: Finding) -> str:
        return self.group_at(finding.position, finding.test.declaration.title)

    def tone(self, group: str) -> Tone:
        return self._tones.get(group, "guide")

    def rank(self, group: str) -> int:
        return self._tones.get(group, MOST_GROUPS)

    def label(self, group: str) -> str:
        return symbols.literal(group if len(group) <= 45 else f"{group[:44]}…") or OTHERS

    def dot(self, finding: Finding, x: float, y: float, detail: str = "") -> Dot:
        name = f"{finding.name}, {detail}" if detail else finding.name
        return Dot(x, y, self.group(finding), name, finding.link, finding.is_provisional)

    def points(self, dots: Iterable[Dot]) -> Iterator[Layer]:
        """A layer for each group, and a hollow one for its provisional results."""
        grouped = defaultdict(list)
        for dot in dots:
            grouped[dot.group, dot.is_provisional].append(dot)
        for group, is_provisional in sorted(grouped, key=lambda key: (self.rank(key[0]), key[1])):
            alike = grouped[group, is_provisional]
            yield Points(
                [dot.x for dot in alike],
                [dot.y for dot in alike],
                self.label(group),
                tone=self.tone(group),
                hollow=is_provisional,
                names=[dot.name for dot in alike],
                links=[dot.link for dot in alike],
            )

    def curves(self, traces: Iterable[tuple[Finding, Numbers, Numbers]]) -> Iterator[Layer]:
        """A line for each test, finer where there are many. A provisional one is grey and dotted."""
        ordered = sorted(traces, key=lambda trace: (trace[0].is_provisional, self.rank(self.group(trace[0]))))
        width = 1.5 if len(ordered) <= 20 else 0.8
        for finding, x, y in ordered:
            group, name, link = self.group(finding), finding.name, finding.link
            if finding.is_provisional:
                yield Curve(
                    x,
                    y,
                    finding.test.caveat.capitalize(),
                    tone="guide",
                    dash="dotted",
                    width=width,
                    name=name,
                    link=link,
                )
            else:
                yield Curve(x, y, self.label(group), tone=self.tone(group), width=width, name=name, link=link)
