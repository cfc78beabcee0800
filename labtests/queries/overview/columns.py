"""The summary of results and the statistics as the columns of a download."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from core.downloads import Columns
from labtests import symbols
from labtests.queries.columns import reported_value, result_heading
from labtests.queries.overview.statistics import Statistic
from labtests.queries.overview.summary import Column, Row
from projects.columns import lengths, sample_identity


def summary_columns(columns: Sequence[Column], units: str) -> Columns:
    return {
        **sample_identity(units, "sample."),
        **lengths(units, {"Level": "position.level_m"}),
        "Stratum": "position.stratum",
        "Class": "classification.own_symbol",
        "Impossible value": lambda row: any(finding.is_impossible for finding in row.findings),
        "Provisional": lambda row: any(finding.test.is_provisional for finding in row.findings),
        **{f"{one.method.title}: {result_heading(one.result, units)}": partial(_value, one) for one in columns},
        "Status": _under_review,
    }


def _under_review(row: Row) -> str:
    titles = [finding.test.declaration.title for finding in row.findings if finding.test.is_under_review]
    return f"Under review: {', '.join(titles)}" if titles else ""


def _value(column: Column, row: Row) -> float | str | None:
    """The values of a sample that was tested twice share a cell, as text."""
    values = [reported_value(finding.test, column.result) for finding, _ in row.cell(column)]
    return values[0] if len(values) == 1 else "; ".join(map(str, values))


def statistics_lines(
    by_stratum: Mapping[str, Sequence[Statistic]], columns: Sequence[Column], units: str
) -> Iterator[list[Any]]:
    """Headings, and then each statistic unrounded."""
    factors = {column.key: column.result.unit(units).factor for column in columns}
    yield ["Stratum", "Test", "Result", "Unit", "Count", "Mean", "Least", "Greatest", "Deviation", "Notes"]
    for stratum, lines in by_stratum.items():
        for line in lines:
            stored = (line.mean, line.minimum, line.maximum, line.standard_deviation)
            shown = [None if value is None else value * factors.get(line.key, 1) for value in stored]
            yield [stratum, line.test, symbols.plain(line.label), line.unit, line.count, *shown, line.note]
