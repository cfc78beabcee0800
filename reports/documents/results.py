"""A sheet's results, with its charts."""

from labtests.charts import Area, Band, Chart, Curve, Points
from labtests.models import Calculation, Sheet, State
from labtests.queries import display
from reports.documents import blocks
from reports.documents.blocks import Block, Text, styled
from reports.documents.readings import column_heading
from reports.documents.tables import Column, Table

_CHART_WIDTH = 268


def result_blocks(sheet: Sheet, charts: list[Chart], width: float) -> list[Block]:
    """Charts stand in pairs below the results, and an odd one beside them. One that needs the page's width gets it."""
    lines = display.result_lines(sheet)
    found = [line for line in lines if line.value is not None]
    # A headline that was not found is owned up to, unless the sheet reports others and it may never have been sought.
    shown = found if any(line.headline for line in found) or getattr(sheet, "state", "") == State.EXTERNAL else lines
    entries = [_entry(line) for line in shown]
    wide = [chart for chart in charts[:1] if _is_wide(chart, sheet)]
    narrow = charts[len(wide) :]
    if len(narrow) % 2 and len(entries) < 30:
        room = width - _CHART_WIDTH - blocks.GAP
        first = blocks.figure(narrow.pop(0), sheet.units, _CHART_WIDTH)
        top = blocks.beside([[blocks.values(entries, room, 1)], [first]], [room, _CHART_WIDTH])
    else:
        many_and_short = len(shown) > 12 and all(len(line.label) + len(line.value or "") < 34 for line in shown)
        top = blocks.values(entries, width, 3 if many_and_short else 2)
    return [
        top,
        *(blocks.figure(chart, sheet.units, width, tallest=165) for chart in wide),
        *blocks.figures(narrow, sheet.units, width),
    ]


def drawable_charts(sheet: Sheet) -> list[Chart]:
    return [
        chart
        for chart in display.charts(sheet)
        if any(isinstance(layer, Points | Curve | Area) and len(layer.x) for layer in chart.layers)
    ]


def _is_wide(chart: Chart, sheet: Sheet) -> bool:
    is_ground_section = isinstance(sheet, Calculation) and chart.equal_scale and chart.x.unit == "m"
    return is_ground_section or (chart.x.scale == "log" and any(isinstance(layer, Band) for layer in chart.layers))


def _entry(line: display.ResultLine) -> tuple[Text, Text, str]:
    weight = "bold" if line.headline and line.value else ""
    name = styled(f"{line.label}, {line.symbol}" if line.symbol and line.symbol != line.label else line.label, weight)
    if line.construction:
        name = [(name, ""), (f" ({line.construction})", "bold" if line.construction == "adjusted" else "quiet")]
    return name, styled(line.value or "Not determined", weight), line.unit if line.value else ""


def result_tables(sheet: Sheet) -> list[Table]:
    return [_table(table, sheet.units) for table in display.tables(sheet)]


def _table(table: display.Table, units: str) -> Table:
    columns = [
        Column(column_heading(declared, units), [row[index][0] for row in table.rows], bool(declared.precision))
        for index, (declared, _) in enumerate(table.columns)
    ]
    return Table(table.title, columns)
