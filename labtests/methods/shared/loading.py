"""Loading curves, typed or logged: from a grid's rows to arrays, and from arrays to a chart."""

import math
from collections.abc import Sequence
from operator import attrgetter
from typing import Any, TypeVar

import numpy as np

from analysis.fitting import Array
from analysis.stress_strain import CurvePoint, point_at
from labtests.charts import Curve, Layer, Points, thin
from labtests.declaration import ByStandard, Notes, ReadingError, Readings, Results, figures, places, stepped
from labtests.declaration.logged import LoggedRows
from labtests.declaration.paths import join
from labtests.declaration.readings import readings_of
from labtests.methods.shared.gauges import Gauges

S = TypeVar("S", bound=Results)

FAILURE_POINT = "Failure point"
STRESS_CURVES = "Curves given as stress"

_KPA = stepped({10: places(1)}, places(0))
STRENGTH_PRECISION = ByStandard(astm=figures(3), bs=_KPA, is_=figures(3))

# A longer series comes from a logger, and its rows are not shown one by one.
MOST_DERIVED_ROWS = 1000
MOST_MARKED_POINTS = 40
# A transducer may wander by this share of its range; more is a slip.
NOISE = 0.05

# Series that were read together, thinned for drawing. A value that was not read is None.
Drawn = dict[str, list[float | None]]


class Series:
    """The rows of a grid that hold anything, as columns with NaN for each blank."""

    def __init__(self, rows: Sequence[Readings], at: str, gauges: Gauges, notes: Notes) -> None:
        self.at, self._rows, self._gauges, self._notes = at, rows, gauges, notes
        given = rows.columns.values if isinstance(rows, LoggedRows) else _columns_in_use(rows)
        cells = np.array(list(given.values()), dtype=float).reshape(len(given), len(rows))
        self._index = np.flatnonzero(~np.isnan(cells).all(axis=0))
        self._columns: dict[str, Array] = dict(zip(given, cells[:, self._index], strict=True))

    def __len__(self) -> int:
        return len(self._index)

    def __getitem__(self, name: str) -> Array:
        return self._columns[name] if name in self._columns else np.full(len(self), np.nan)

    def has(self, *names: str) -> bool:
        return any(name in self._columns for name in names)

    def row(self, position: int) -> str:
        return join(self.at, int(self._index[position]))

    def cell(self, position: int, *names: str) -> str:
        """The path of whichever of these cells was filled in."""
        return join(self.row(position), next((name for name in names if not np.isnan(self[name][position])), names[0]))

    def load(self) -> Array:
        return self._with_divisions("load", "n", self._gauges.load, self._gauges.ring_factor_n_div)

    def displacement(self, name: str = "displacement") -> Array:
        return self._with_divisions(name, "mm", self._gauges.displacement, self._gauges.dial_factor_mm_div)

    def _with_divisions(self, name: str, unit: str, convert: Any, factor: float | None) -> Array:
        direct, divisions = self[f"{name}_{unit}"], self[f"{name}_div"]
        if not self.has(f"{name}_div"):
            return direct
        divided = ~np.isnan(divisions)
        # Converting a row on its own gives the error for a double entry, or the warning for a missing factor.
        for position in (*np.flatnonzero(divided & ~np.isnan(direct))[:1], *np.flatnonzero(divided)[:1]):
            convert(self._rows[self._index[position]], self.row(position), self._notes, name)
        return np.where(divided, divisions * (factor or np.nan), direct)

    def refuse(self, wrong: Any, complaint: str, *names: str) -> None:
        """Raise an error at the first row that is `wrong`."""
        if wrong.any():
            cell = self.cell(int(wrong.argmax()), *names)
            raise ReadingError(cell, f"{self._notes.place(cell)}: {complaint}")

    def refuse_negative(self, values: Array, *names: str) -> None:
        if self.has(*names):
            wrong = values < -NOISE * np.fmax.reduce(values, initial=0)
            self.refuse(wrong, "cannot be negative. Readings count up from zero at the start of shear.", *names)

    def whole_rows(self, x: Array, y: Array, wanted: str, *, from_rest: bool = True) -> int:
        """How many rows make the curve, or 0 if it has a gap, which might hide the peak.

        Rows at the end with only `x` were written ahead of the test. A curve `from_rest` should start at zero.
        """
        whole = ~np.isnan(x + y)
        count = len(self) if whole.all() else int(whole.argmin())
        if count < len(self):
            self._notes.warn(
                "incomplete", self.row(count), f"{self._notes.place(self.row(count))} still needs {wanted}."
            )
            if self._read_from(count):
                return 0
        if count == 1:
            self._notes.warn("incomplete", self.at, f"{self._notes.place(self.at)}: a curve needs a second reading.")
        if count < 2:
            return 0
        self._check_order(x[:count])
        if from_rest:
            self._check_zeros(x[:count], y[:count])
        return count

    def _read_from(self, start: int) -> bool:
        read = (column for name, column in self._columns.items() if not name.startswith(("displacement", "strain")))
        return any(not np.isnan(column[start:]).all() for column in read)

    def _check_order(self, x: Array) -> None:
        backwards = np.flatnonzero(np.maximum.accumulate(x) - x > NOISE * np.ptp(x) / 5)
        if len(backwards):
            row = self.row(backwards[0])
            message = f"{self._notes.place(row)} shows less movement than a reading before it. Check their order."
            self._notes.warn("wrong-trend", row, message)

    def _check_zeros(self, x: Array, y: Array) -> None:
        loaded_early = x[0] == 0 and y[0] > NOISE * y.max()
        moved_early = y[0] <= NOISE * y.max() / 5 and x[0] > NOISE * np.ptp(x)
        if loaded_early or moved_early:
            fault = "a load before any movement" if loaded_early else "movement before any load"
            message = f"{self._notes.place(self.row(0))} shows {fault}. Was the gauge set to zero?"
            self._notes.warn("not-zeroed", self.row(0), message)

    def derived_rows(self, model: type[S], **columns: Array) -> list[S]:
        if len(self._rows) > MOST_DERIVED_ROWS:
            return []
        derived: list[dict[str, float | None]] = [{} for _ in range(len(self._rows))]
        for name, column in columns.items():
            for index, value in zip(self._index.tolist(), column.tolist(), strict=True):
                derived[index][name] = known(value)
        return list(map(model.model_validate, derived))


def _columns_in_use(rows: Sequence[Readings]) -> dict[str, list[float | None]]:
    names = readings_of(type(rows[0])) if rows else {}
    columns = {name: list(map(attrgetter(name), rows)) for name in names}
    return {name: column for name, column in columns.items() if column.count(None) < len(rows)}


def known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


def drawn(**series: Array) -> Drawn | None:
    """The series for a chart. The first is the abscissa, and the second the one whose peak must survive thinning."""
    x, y, *_ = series.values()
    whole = np.flatnonzero(np.isfinite(x + y))
    kept = whole[thin(y[whole], 240)]
    found = {name: values[kept].tolist() for name, values in series.items()}
    return {
        name: [None if math.isnan(value) else float(f"{value:.6g}") for value in values]
        for name, values in found.items()
        if any(map(math.isfinite, values))
    } or None


def trace(curve: Drawn | None, x: str, y: str, label: str, tone: int) -> list[Layer]:
    """Readings taken by hand are marked; a logger's are only joined."""
    if not curve or x not in curve or y not in curve:
        return []
    across, up = np.array(curve[x], dtype=float), np.array(curve[y], dtype=float)
    whole = ~np.isnan(across + up)
    if len(across) > MOST_MARKED_POINTS:
        return [Curve(across[whole], up[whole], label, tone=tone)]
    return [Points(across[whole], up[whole], label, tone=tone, hollow=True, joined=True)]


def failure_mark(x: float | None, y: float | None) -> list[Layer]:
    return [] if x is None or y is None else [Points([x], [y], "Failure", marker="diamond")]


def brief(value: float, unit: str, notes: Notes) -> str:
    """A derived value for a sentence."""
    return notes.show(float(f"{value:.4g}"), unit)


def warn_if_still_rising(point: CurvePoint, at: str, notes: Notes) -> None:
    if point.basis == "end":
        message = "the readings stop while the stress is still rising, so the strength may be higher than shown."
        notes.warn("no-peak", at, f"{notes.place(at)}: {message}")


def check_typed_stress(typed: float | None, found: float, at: str, notes: Notes) -> None:
    """A typed failure stress may be the curve's, rounded, but not another."""
    if typed is not None and abs(typed - found) > max(0.5, 0.005 * abs(found)):
        message = f"{notes.place(at)} is {notes.show(typed, at)}, but the readings give {brief(found, at, notes)}."
        raise ReadingError(at, f"{message} Clear one or the other.")


def check_typed_position(typed: float | None, found: float, at: str, notes: Notes) -> None:
    """A typed strain or displacement describes a typed failure. It does not move the failure of a curve."""
    if typed is not None and abs(typed - found) > NOISE * abs(found):
        message = f"{notes.place(at)} is not used: the readings fail at {brief(found, at, notes)}."
        notes.warn("not-used", at, f"{message} To move that, adjust the failure point.")


def warn_if_nothing_to_adjust(specimen: Readings, at: str, notes: Notes) -> None:
    """For a specimen whose failure was typed in."""
    for name, reading in readings_of(type(specimen)).items():
        if reading.adjusts and reading.kind == "number" and getattr(specimen, name) is not None:
            notes.warn("not-used", join(at, name), f"{notes.place(join(at, name))} is not used: there is no curve.")


def chosen_point(x: Array, specimen: Readings, at: str, name: str, notes: Notes) -> CurvePoint | None:
    """The point that the adjustment `name` puts on the curve, if there is one."""
    value, field = getattr(specimen, name), join(at, name)
    if value is None:
        return None
    first, last = float(x[0]), float(x.max())
    # A point dragged to the end of a curve lands a little beyond it.
    slack = NOISE * (last - first)
    if not first - slack <= value <= last + slack:
        span = f"{brief(first, field, notes)} to {brief(last, field, notes)}"
        raise ReadingError(field, f"{notes.place(field)} is off the curve, which runs from {span}.")
    return point_at(x, min(max(value, first), last))
