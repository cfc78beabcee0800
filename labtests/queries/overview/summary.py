"""Every sample with its results, a column for each headline result that any of them has."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from labtests.declaration import Quantity
from labtests.declaration.method import AnyMethod
from labtests.declaration.results import Result
from labtests.methods import methods_of_kind
from labtests.queries import display
from labtests.queries.overview.site import Finding, Position, Site, natural
from labtests.queries.sample.summary import Classification, classify
from projects.models import Sample

# No headline in its own test, but looked for in a summary.
_ALSO = {Quantity.CLAY}


@dataclass(frozen=True)
class Column:
    method: AnyMethod
    result: Result
    unit: str

    @property
    def key(self) -> str:
        return f"{self.method.key}.{self.result.name}"

    @property
    def heading(self) -> str:
        return self.result.symbol or self.result.label

    def text(self, finding: Finding) -> str:
        return display.printed(finding.test, self.result) or ""


@dataclass(frozen=True, eq=False)
class Row:
    sample: Sample
    position: Position
    findings: list[Finding]

    @cached_property
    def classification(self) -> Classification | None:
        return classify(self.sample, [finding.test for finding in self.findings])

    def cell(self, column: Column) -> list[tuple[Finding, str]]:
        """A value from each of the sample's tests that gives one."""
        own = (finding for finding in self.findings if finding.test.method == column.method.key)
        return [(finding, text) for finding in own if (text := column.text(finding))]


def columns_of(site: Site, family: str = "") -> list[Column]:
    columns = []
    for method in methods_of_kind("test").values():
        findings = [one for one in site.findings if one.test.method == method.key and family in ("", method.family)]
        for result in method.result_fields.values():
            column = Column(method, result, result.unit(site.project.units).symbol)
            if (result.headline or result.quantity in _ALSO) and any(map(column.text, findings)):
                columns.append(column)
    # Words after numbers: a classification test mostly repeats the class that every sample is given.
    return sorted(columns, key=lambda column: bool(column.method.from_tests))


def rows_of(site: Site, search: str = "") -> list[Row]:
    """In order of borehole and depth. With `search`, those whose names or description hold each of its words."""
    findings = defaultdict(list)
    for finding in site.findings:
        findings[finding.test.sample_id].append(finding)
    words = search.casefold().split()[:10]

    def matches(sample: Sample, position: Position) -> bool:
        text = " ".join(
            [position.borehole.name, sample.short_name, sample.identifier, sample.description, position.stratum]
        )
        return all(word in text.casefold() for word in words)

    return [
        Row(sample, position, findings[sample.pk]) for sample, position in site.samples if matches(sample, position)
    ]


_OWN_ORDERS: dict[str, Callable[[Row], Any]] = {
    "sample": lambda row: natural(row.position.borehole.name),
    "top_m": lambda row: row.position.depth_m,
    "level_m": lambda row: row.position.level_m,
    "stratum": lambda row: row.position.stratum,
    "class": lambda row: row.classification and row.classification.own_symbol,
}


def orders(columns: Sequence[Column]) -> list[str]:
    return [*_OWN_ORDERS, *(column.key for column in columns)]


def sort(rows: Sequence[Row], columns: Sequence[Column], order: str) -> list[Row]:
    """By one of the `orders`, falling if it starts with "-". Words such as NP follow the numbers, and blanks come last.

    Any other order leaves the rows as they are, but for putting the samples without results last.
    """
    name, falling = order.removeprefix("-"), order.startswith("-")
    column = next((column for column in columns if column.key == name), None)

    def value(row: Row) -> Any:
        if column is None:
            return _OWN_ORDERS[name](row) if name in _OWN_ORDERS else not row.findings
        cell = row.cell(column)
        numbers = [number for finding, _ in cell if (number := finding.number(column.result.name)) is not None]
        return (max if falling else min)(numbers) if numbers else cell[0][1] if cell else None

    valued = [(value(row), row) for row in rows]
    ordered: list[Row] = []
    for is_word in (False, True):
        alike = [(key, row) for key, row in valued if key is not None and isinstance(key, str) == is_word]
        ordered += [row for _, row in sorted(alike, key=lambda pair: pair[0], reverse=falling)]
    return ordered + [row for key, row in valued if key is None]
