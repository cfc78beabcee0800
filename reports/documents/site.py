"""The site at a glance: its plan, plots, statistics and logs, from the tests of a report and no others."""

import dataclasses
from collections.abc import Iterator, Sequence

from core.errors import Invalid
from labtests.charts import Chart, Curve, Layer, Points
from labtests.charts.svg import render
from labtests.models import LabTest
from labtests.queries.overview.log import borehole_log
from labtests.queries.overview.plots import plots_of
from labtests.queries.overview.site import MOST_RECORDS, Site, ground_of, site_with
from labtests.queries.overview.statistics import Statistic, statistics_of
from labtests.queries.overview.summary import columns_of
from projects.models import Project
from reports.documents.blocks import Block, Section, clean, figure, figures, paragraph, styled, typed
from reports.documents.letterhead import Letterhead
from reports.documents.tables import Column, Table, lay_out

# Fewer tests than this are all seen at a glance in the summary.
FEWEST_TESTS = 5
# A section is never parted between volumes, so the logs come as several.
_SHEETS_IN_A_SECTION = 30
# What the letterhead, the footer and a title take from a page's height, beyond the side margins.
_HEAD_AND_FOOT = 125
_AS_SUPPLIED = "Coordinates, levels, strata, water and SPT values are as supplied to the laboratory."


def site_sections(project: Project, tests: Sequence[LabTest], paper: Letterhead) -> list[Section]:
    """Of the boreholes that the tests come from."""
    if len(tests) < FEWEST_TESTS:
        return []
    try:
        site = site_with(ground_of(project), tests, boreholes={test.sample.borehole_id for test in tests})
    except Invalid:
        return [Section("Plots", [paragraph(f"These boreholes have over {MOST_RECORDS:,} samples: too many to plot.")])]
    sections = [*_plots(site, paper), *_statistics(site, paper), *_logs(site, paper)]
    return [dataclasses.replace(section, running=section.running or section.title) for section in sections]


def _drawing(chart: Chart, units: str, width: float) -> Block:
    """Scaled as a whole, since its lettering was placed for its own width."""
    svg = render(chart, units=units)
    return {"kind": "picture", "title": styled(clean(chart.title)), "svg": svg, "width": width}


def _unnamed(chart: Chart) -> Chart:
    """Nobody can point at a mark on paper, and thousands of names would take most of Typst's memory."""

    def bare(layer: Layer) -> Layer:
        if isinstance(layer, Points):
            return dataclasses.replace(layer, names=(), links=())
        return dataclasses.replace(layer, name="", link="") if isinstance(layer, Curve) else layer

    return dataclasses.replace(chart, layers=[*map(bare, chart.layers)])


def _plots(site: Site, paper: Letterhead) -> Iterator[Section]:
    plots, units = plots_of(site), site.project.units
    notes = [_AS_SUPPLIED, *plots.omissions]
    if any(finding.is_provisional for finding in site.findings):
        notes.append("Hollow marks are not yet approved.")
    blocks = [_drawing(plots.plan, units, paper.width)] if plots.plan else []
    profiles, overlays = ([*map(_unnamed, charts)] for charts in (plots.profiles, plots.overlays))
    blocks += figures(profiles, units, paper.width, tallest=250)
    # These two hold most of the samples, and need the room.
    crowded = [chart for chart in overlays if chart.key in ("plasticity", "grading")]
    blocks += [figure(chart, units, paper.width, tallest=240) for chart in crowded]
    blocks += figures([chart for chart in overlays if chart not in crowded], units, paper.width)
    if blocks:
        title = "Site plan and plots" if plots.plan else "Plots"
        yield Section(title, [paragraph(" ".join(notes), style="quiet"), *blocks])


def _statistics(site: Site, paper: Letterhead) -> Iterator[Section]:
    by_stratum = statistics_of(site, columns_of(site))
    if any(line.count > 1 for lines in by_stratum.values() for line in lines):
        note = "Each test counts once. The deviation is the standard deviation of a sample (n − 1)."
        tables = [block for name, lines in by_stratum.items() for block in lay_out([_table(name, lines)], paper.width)]
        yield Section("Statistics by stratum", [paragraph(note, style="quiet"), *tables])


def _table(stratum: str, lines: Sequence[Statistic]) -> Table:
    tests = [line.test for line in lines]
    once = [test if test != above else "" for above, test in zip(["", *tests], tests, strict=False)]
    columns = [
        Column("Test", once, numeric=False),
        Column("Result", [f"{line.label} {line.symbol}".strip() for line in lines], numeric=False),
        Column("Unit", [line.unit for line in lines], numeric=False),
        Column("Count", [str(line.count) for line in lines]),
        *(
            Column(heading, [line.printed[index] or "–" for line in lines], aligned=False)
            for index, heading in enumerate(("Mean", "Least", "Greatest", "Deviation"))
        ),
        Column("Notes", [typed(line.note) for line in lines], numeric=False),
    ]
    return Table(typed(stratum), [column for column in columns if any(column.cells)], keys=2)


def _logs(site: Site, paper: Letterhead) -> Iterator[Section]:
    """Of the boreholes whose strata are known. They show only the samples that the report has results for."""
    tested = {finding.test.sample_id for finding in site.findings}
    site = dataclasses.replace(
        site, samples=[(sample, position) for sample, position in site.samples if sample.pk in tested]
    )
    sheets = []
    for borehole in site.boreholes:
        for chart in borehole_log(site, borehole) if borehole.pk in site.strata else []:
            # The water's legend stands below the frame.
            width = min(paper.width, (paper.landscape_width - _HEAD_AND_FOOT) / (chart.aspect + 0.06))
            sheets.append(_drawing(chart, site.project.units, width))
    for start in range(0, len(sheets), _SHEETS_IN_A_SECTION):
        blocks = sheets[start : start + _SHEETS_IN_A_SECTION]
        yield Section("" if start else "Borehole logs", blocks, running=f"Borehole logs. {_AS_SUPPLIED}")
