"""Declaring results. Each is None until the readings determine it."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, Field

from analysis.standards import Standard
from labtests import symbols
from labtests.declaration.paths import join
from labtests.declaration.precision import ByStandard, Precision
from labtests.declaration.quantities import Quantity
from labtests.units import SI, Unit, unit_of


@dataclass(frozen=True, eq=False)
class Result:
    """All that is declared about one field of a `Results` class."""

    kind: Literal["value", "rows", "table", "drawing"]
    label: str
    name: str = ""
    precision: Precision | ByStandard[Precision] | None = None
    symbol: str = ""
    headline: bool = False
    customary: str = ""
    constructions: Sequence[str] = ()
    when: Mapping[str, Sequence[str | bool]] = field(default_factory=dict)
    apart: bool = False
    of: str = ""
    coupled: bool = False
    children: Mapping[str, "Result"] = field(default_factory=dict)
    quantity: Quantity | None = None

    @property
    def is_number(self) -> bool:
        return self.precision is not None

    def unit(self, system: str = SI) -> Unit:
        return unit_of(self.name if self.precision else "", system, self.customary)

    def write(self, value: float | str | bool | None, standard: Standard, system: str = SI) -> str | None:
        """The value as printed."""
        if value is None or isinstance(value, str):
            return value
        if isinstance(value, bool):
            return "Yes" if value else "No"
        if self.precision is None:
            return f"{value:g}"
        if self.customary == "sieve":
            return self.unit(system).write(value)
        precision = self.precision[standard] if isinstance(self.precision, ByStandard) else self.precision
        return precision(value, standard, 1 if system == SI else self.unit(system).factor)


def _annotate_schema(schema: dict[str, Any], model: type["Results"]) -> None:
    for name, declared in results_of(model).items():
        extras = {
            "x-symbol": symbols.plain(declared.symbol),
            "x-unit": declared.unit().symbol,
            "x-headline": declared.headline,
        }
        schema["properties"][name].update({key: value for key, value in extras.items() if value})


class Results(BaseModel):
    """The results of a test, or of one row. A calculation starts with none and fills in what it can."""

    model_config = ConfigDict(extra="forbid", json_schema_extra=_annotate_schema)


@cache
def results_of(model: type[Results]) -> Mapping[str, Result]:
    found = {}
    for name, info in model.model_fields.items():
        declared = next(item for item in info.metadata if isinstance(item, Result))
        children = results_of(get_args(info.annotation)[0]) if declared.kind in ("rows", "table") else {}
        found[name] = dataclasses.replace(declared, name=name, children=children)
    return found


def _declare(declared: Result, **default: Any) -> Any:
    info = Field(title=symbols.plain(declared.label), **default)
    info.metadata.append(declared)
    return info


def result(
    label: str,
    precision: Precision | ByStandard[Precision] | None = None,
    *,
    symbol: str = "",
    headline: bool = False,
    customary: str = "",
    constructions: Sequence[str] = (),
    when: Mapping[str, Sequence[str | bool]] | None = None,
    apart: bool = False,
    quantity: Quantity | None = None,
) -> Any:
    """A number with its precision, or a text or yes/no without one.

    A `headline` result stands in lists and summaries. One that rests on `constructions` is marked automatic or adjusted.
    A headline that is not found yet keeps its place only `when` these choices of the sheet hold. A row's result that is
    `apart` shows under the worksheet's grid, for the chosen row, so that the grid stays narrow. Its `quantity` brings it
    to the plots, checks and offers that use one.
    """
    declared = Result("value", label, "", precision, symbol, headline, customary, constructions, when or {}, apart)
    return _declare(dataclasses.replace(declared, quantity=quantity), default=None)


def rows(of: str, *, coupled: bool = False) -> Any:
    """A `list` with one entry for every row, blank or not, of the grid `of`. They show as further columns of that grid.

    `of` is a path from the readings that these results belong to: "tins", "hydrometer.readings". Rows are `coupled`
    if the values of one depend on the readings of others, so that an error in any withholds them all. Those of a
    logger's series, of over 1,000 rows, are not stored, so its chart needs a `drawing`.
    """
    return _declare(Result("rows", "Derived values, row by row", of=of, coupled=coupled), default_factory=list)


def table(label: str) -> Any:
    """A `list` of rows that follows no grid, shown as a table of its own."""
    return _declare(Result("table", label), default_factory=list)


def drawing(label: str, *, quantity: Quantity | None = None) -> Any:
    """Data, or None, that only the charts read, such as a fitted curve. It is stored so that a chart never recalculates."""
    return _declare(Result("drawing", label, quantity=quantity), default=None)


def result_at(fields: Mapping[str, Result], path: str) -> Result | None:
    declared = None
    for key in path.split("."):
        if not key.isdecimal():
            if key not in fields:
                return None
            declared = fields[key]
            fields = declared.children
    return declared


def tagged(fields: Mapping[str, Result], at: str = "") -> Iterator[tuple[Quantity, str]]:
    """Each quantity among the results, with its path, in which * stands for the number of a row."""
    for name, declared in fields.items():
        if declared.quantity:
            yield declared.quantity, join(at, name)
        yield from tagged(declared.children, join(at, name, "*"))


def report(fields: Mapping[str, Result], values: Mapping[str, Any], standard: Standard) -> dict[str, Any]:
    """The results as printed, in the same shape."""
    printed: dict[str, Any] = {}
    for name, declared in fields.items():
        if declared.kind == "value":
            printed[name] = declared.write(values.get(name), standard)
        elif declared.kind != "drawing":
            printed[name] = [report(declared.children, row, standard) for row in values.get(name) or []]
    return printed


def report_in(
    system: str, fields: Mapping[str, Result], values: Mapping[str, Any], standard: Standard
) -> dict[str, str]:
    """By path, each number that this system of units prints in another unit than it is stored in."""
    printed: dict[str, str] = {}
    for name, declared in fields.items():
        value = values.get(name)
        if declared.kind in ("rows", "table"):
            for index, row in enumerate(value or []):
                inner = report_in(system, declared.children, row, standard)
                printed |= {join(name, index, path): text for path, text in inner.items()}
        elif isinstance(value, int | float) and declared.unit(system) != declared.unit():
            printed[name] = declared.write(value, standard, system) or ""
    return printed
