"""What a calculation says besides its results: warnings, errors and its working."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import TypedDict

from analysis.errors import ImpossibleValue, Indeterminate
from analysis.standards import Standard
from labtests import symbols
from labtests.declaration.paths import is_within, join
from labtests.declaration.readings import Reading, Readings, describe, lower_first, reading_at, readings_of
from labtests.declaration.results import Result, result_at
from labtests.units import unit_of, with_unit


class Problem(TypedDict):
    field: str
    message: str


class SheetWarning(TypedDict):
    code: str
    field: str
    message: str


Caution = SheetWarning  # its name in 0.1.0


class Step(TypedDict):
    """One line of the working of a result. A step in words has only `text`."""

    result: str
    text: str
    formula: str
    numbers: str
    value: str


class ReadingError(Exception):
    """A reading that cannot be true. Point `field` at the cell where there is one, so that the rest of its row survives."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field, self.message = field, message


def sentence_list(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _figure(value: float) -> str:
    return symbols.powers_of_ten(f"{value:.6g}").replace("-", "−")


def _factor(value: float) -> str:
    written = _figure(value)
    return f"({written})" if "−" in written or "×" in written else written


@lru_cache(maxsize=1024)
def _parsed(formula: str) -> tuple[str, list[str]]:
    """The formula without its braces, and its right-hand side as text and names by turns."""
    return re.sub(r"[{}]", "", formula), re.split(r"\{([^{}]+)\}", formula.partition(" = ")[2])


class Notes:
    """Handed to a method's `calculate`, which reads the standard from it and writes its remarks to it."""

    def __init__(
        self,
        readings: Mapping[str, Reading],
        results: Mapping[str, Result],
        standard: Standard,
        designation: str,
        units: str,
    ) -> None:
        self._readings, self._results, self._units = readings, results, units
        self.standard = standard
        # A calculation changes this where the readings choose the standard, as heavy compaction does.
        self.designation = designation
        self.warnings: list[SheetWarning] = []
        self.working: list[Step] = []
        self.printed: dict[str, str] = {}
        self.refused: list[str] = []

    def is_refused(self, at: str) -> bool:
        """True if a cell within `at` is blank only because it holds an error, for sheets on which blank has a meaning."""
        return any(is_within(path, at) for path in self.refused)

    def warn(self, code: str, field: str, message: str) -> None:
        warning = SheetWarning(code=code, field=field, message=message)
        if warning not in self.warnings[-200:]:
            self.warnings.append(warning)

    def place(self, field: str) -> str:
        """A path in words: "Tin 2"."""
        return describe(self._readings, field)

    def show(self, value: float, field: str) -> str:
        """A value for a message, in the project's units. `field` is a reading's path, or a unit's ending such as "kpa"."""
        reading = reading_at(self._readings, field)
        unit = reading.unit(self._units) if reading else unit_of(field, self._units)
        shown = unit.write(value) if reading and reading.customary == "sieve" else f"{unit.shown(value):.6g}"
        if unit.symbol == "g" and round(value, 2) == value:
            shown = f"{value:.2f}"
        return with_unit(shown, unit)

    def missing(self, readings: Readings, at: str, *names: str) -> None:
        """Warn `incomplete` for those of `names` that are blank in `readings`, which stand at the path `at`."""
        blank = [name for name in names if getattr(readings, name) is None]
        if blank:
            fields = readings_of(type(readings))
            wanted = sentence_list([lower_first(symbols.plain(fields[name].label)) for name in blank])
            self.warn("incomplete", join(at, blank[0]), f"{self.place(at) or 'The sheet'} still needs: {wanted}.")

    @contextmanager
    def at(self, field: str) -> Iterator[None]:
        """Around calls into `analysis`: an impossible value becomes an error at `field`, no answer a warning there."""
        try:
            yield
        except ImpossibleValue as error:
            raise ReadingError(field, ": ".join(filter(None, [self.place(field), str(error)]))) from error
        except Indeterminate as error:
            self.warn(error.code, field, str(error))

    def formula(
        self, result: str, formula: str, numbers: Mapping[str, float], value: float, *, text: str = "", unit: str = ""
    ) -> None:
        """Record a step towards `result`: `formula("e", "e = {n} / (1 − {n})", {"n": 0.4}, void_ratio)`.

        The test suite works the arithmetic out and compares it with `value`. The step is in the result's unit unless
        `unit` gives another ending ("1" for none).
        """
        in_symbols, pieces = _parsed(formula)
        in_numbers = "".join([_factor(numbers[piece]) if index % 2 else piece for index, piece in enumerate(pieces)])
        in_unit = unit_of(unit or result.rpartition(".")[2])
        self.working.append(
            Step(
                result=result,
                text=text,
                formula=in_symbols,
                numbers=in_numbers,
                value=with_unit(_figure(value), in_unit),
            )
        )

    def mean(self, result: str, symbol: str, values: Sequence[float]) -> float:
        """The mean of repeat determinations, with its working."""
        mean = sum(values) / len(values)
        if len(values) > 1:
            numbers = {f"{symbol}({count})": value for count, value in enumerate(values, 1)}
            total = " + ".join(f"{{{name}}}" for name in numbers)
            self.formula(result, f"{symbol} = ({total}) / {len(values)}", numbers, mean, text="Mean")
        return mean

    def explain(self, result: str, text: str) -> None:
        """Record a step that is not arithmetic, such as a fit or a rule, with this test's numbers in `text`."""
        self.working.append(Step(result=result, text=text, formula="", numbers="", value=""))

    def rounded(self, result: str, value: float) -> float:
        """The value as it will be reported, for the few rules that start from reported values."""
        declared = result_at(self._results, result)
        assert declared, result
        return float(declared.write(value, self.standard) or "")

    def report(self, result: str, printed: str) -> None:
        """Print this in place of the rounded result: "NP"."""
        self.printed[result] = printed
