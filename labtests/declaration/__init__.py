"""The vocabulary in which a method file declares its readings, results and calculation, and the way to run one."""

from labtests.declaration.evaluation import Refused, calculate, charts_of
from labtests.declaration.method import Example, Method, near
from labtests.declaration.notes import Notes, ReadingError
from labtests.declaration.precision import ByStandard, figures, nearest, places, scientific, stepped
from labtests.declaration.quantities import Quantity
from labtests.declaration.readings import MAX_ROWS, Readings, Source, choice, flag, grid, group, number, pair, text
from labtests.declaration.results import Results, drawing, result, rows, table

__all__ = [
    "MAX_ROWS",
    "ByStandard",
    "Example",
    "Method",
    "Notes",
    "Quantity",
    "ReadingError",
    "Readings",
    "Refused",
    "Results",
    "Source",
    "calculate",
    "charts_of",
    "choice",
    "drawing",
    "figures",
    "flag",
    "grid",
    "group",
    "near",
    "nearest",
    "number",
    "pair",
    "places",
    "result",
    "rows",
    "scientific",
    "stepped",
    "table",
    "text",
]
