"""The liquid limit from a grid of points: by a fitted line, or by the one-point method."""

from collections.abc import Sequence
from dataclasses import dataclass

from analysis.liquid_limit import flow_curve
from analysis.rounding import denoise
from labtests.declaration import Notes
from labtests.declaration.paths import join
from labtests.methods.atterberg.readings import LiquidLimitPoint
from labtests.methods.atterberg.results import FittedLine, PointResults
from labtests.methods.atterberg.standards import APPARATUS, procedure_for
from labtests.methods.shared.repeats import mean_of_all, spread
from labtests.methods.shared.tins import weigh_tins

TWO_DROPS_AGREE_WITHIN_MM = 0.5
THREE_DROPS_AGREE_WITHIN_MM = 1.0
ONE_POINT_LIMITS_AGREE_WITHIN = 1.0


@dataclass(frozen=True)
class _Point:
    at: str
    reading: float
    water_content_pct: float
    factor: float | None


class LiquidLimit:
    """Works out the grid named `grid`, with its working under `result`. What it cannot find stays None."""

    def __init__(
        self, points: Sequence[LiquidLimitPoint], apparatus: str, notes: Notes, *, grid: str, result: str
    ) -> None:
        self._notes, self._grid, self._result = notes, grid, result
        self._apparatus, self._procedure = APPARATUS[apparatus], procedure_for(apparatus, notes.standard)
        self.value_pct: float | None = None
        self.flow_index_pct: float | None = None
        self.method: str | None = None
        self.line: FittedLine | None = None

        tins, started = weigh_tins(points, grid, notes, towards=result)
        self.started = bool(started)
        self.rows = [PointResults(water_content_pct=tin.water_content_pct) for tin in tins]
        finished = [
            found
            for index, (point, row) in enumerate(zip(points, self.rows, strict=True))
            if not point.is_blank and (found := self._read(point, row, join(grid, index)))
        ]
        if not finished or len(finished) < len(started):
            self._check_range(finished, self._procedure.valid)
        elif spread([point.reading for point in finished]) <= self._apparatus.repeats_within:
            self._by_one_point(finished)
        else:
            self._by_line(finished)

    def _read(self, point: LiquidLimitPoint, row: PointResults, at: str) -> _Point | None:
        if len(point.drops_mm) > 1:
            row.mean_penetration_mm = point.reading
            self._check_drops(point.drops_mm, at)
        if point.reading is None:
            self._notes.missing(point, at, self._apparatus.field)
        elif row.water_content_pct is not None:
            return _Point(at, point.reading, row.water_content_pct, point.one_point_factor)
        return None

    def _check_drops(self, drops_mm: Sequence[float], at: str) -> None:
        apart = spread(drops_mm)
        if apart > THREE_DROPS_AGREE_WITHIN_MM:
            remedy = "Remix the soil and repeat the point."
        elif apart > TWO_DROPS_AGREE_WITHIN_MM and len(drops_mm) == 2:
            remedy = "Take a third drop."
        else:
            return
        message = f"{self._notes.place(at)}: the drops differ by {apart:g} mm. {remedy}"
        self._notes.warn("repeatability", join(at, "second_penetration_mm"), message)

    def _check_range(self, points: Sequence[_Point], valid: tuple[float, float]) -> None:
        (low, high), unit = valid, self._apparatus.unit
        for point in points:
            if not low <= denoise(point.reading) <= high:
                message = (
                    f"{point.reading:.4g} {unit} is outside the {low:g} to {high:g} {unit} that the method allows."
                )
                field = join(point.at, self._apparatus.field)
                self._notes.warn("outside-range", field, f"{self._notes.place(point.at)}: {message}")

    def _by_one_point(self, points: Sequence[_Point]) -> None:
        self._check_range(points, self._procedure.valid_for_one_point)
        limits = [self._one_point_limit(point) for point in points]
        if spread(limits) > ONE_POINT_LIMITS_AGREE_WITHIN:
            message = (
                f"The one-point liquid limits differ by {spread(limits):.2f}, which is more than 1. Repeat the test."
            )
            self._notes.warn("repeatability", self._grid, message)
        self.value_pct = mean_of_all(self._notes, self._result, "LL", limits)
        if self.value_pct is not None:
            self.method = f"{self._apparatus.name}, one-point"

    def _one_point_limit(self, point: _Point) -> float | None:
        formula, place = self._procedure.one_point, self._notes.place(point.at)
        if point.factor is not None:
            factor, written = point.factor, "{w} × {k}"
        elif formula:
            factor, written = formula.factor(point.reading), formula.written
        elif denoise(point.reading) == self._apparatus.read_at:
            factor, written = 1, "{w}"
        else:
            message = f"{place} needs its one-point factor from the standard's table, or more points to fix a line."
            self._notes.warn("incomplete", join(point.at, "one_point_factor"), message)
            return None
        limit = factor * point.water_content_pct
        numbers = {"w": point.water_content_pct, "k": factor, self._apparatus.symbol: point.reading}
        self._notes.formula(self._result, f"LL = {written}", numbers, limit, text=f"{place}, one-point method")
        return limit

    def _by_line(self, points: Sequence[_Point]) -> None:
        notes, apparatus = self._notes, self._apparatus
        readings, water_contents = [point.reading for point in points], [point.water_content_pct for point in points]
        self._check_range(points, self._procedure.valid)
        self._check_coverage(sorted(readings))
        for point in points:
            if point.factor is not None:
                message = f"{notes.place(point.at)}: the one-point factor is not used, because the points fix a line."
                notes.warn("not-used", join(point.at, "one_point_factor"), message)
        with notes.at(self._grid):
            curve = flow_curve(readings, water_contents, read_at=apparatus.read_at, logarithmic=apparatus.logarithmic)
            self.value_pct, self.method = curve.liquid_limit_pct, f"{apparatus.name}, {len(points)} points"
            ends = [min(*readings, apparatus.read_at), max(*readings, apparatus.read_at)]
            self.line = FittedLine(readings=ends, water_contents_pct=[curve.water_content_pct(end) for end in ends])
            along = f"log({apparatus.read_at:g})" if apparatus.logarithmic else f"{apparatus.read_at:g}"
            axis = f"log({apparatus.symbol})" if apparatus.logarithmic else apparatus.symbol
            notes.formula(
                self._result,
                f"LL = {{a}} + {{b}} × {along}",
                {"a": curve.line.intercept, "b": curve.line.slope},
                curve.liquid_limit_pct,
                text=f"Least-squares line w = a + b × {axis} through {len(points)} points",
            )
            self._check_trend(round(curve.line.slope, 9))

    def _check_trend(self, slope: float) -> None:
        if self._apparatus.rises and slope <= 0:
            message = "The cone should sink further into wetter soil, but here it does not. Check the points."
            self._notes.warn("wrong-trend", self._grid, message)
        elif not self._apparatus.rises and slope >= 0:
            message = "Wetter soil should close the groove in fewer blows, but here it does not. Check the points."
            self._notes.warn("wrong-trend", self._grid, message)
        elif not self._apparatus.rises:
            self.flow_index_pct = -slope

    def _check_coverage(self, rising: Sequence[float]) -> None:
        notes, target, unit = self._notes, self._apparatus.read_at, self._apparatus.unit
        fewest, bands = self._procedure.fewest_points, self._procedure.bands
        if len(rising) < fewest:
            notes.warn(
                "incomplete", self._grid, f"The line rests on {len(rising)} points. The method asks for {fewest}."
            )
        if not denoise(rising[0]) <= target <= denoise(rising[-1]):
            side = "below" if rising[-1] < target else "above"
            message = f"Every point is {side} {target:g} {unit}, so the liquid limit is read beyond them."
            if side == "below" and not self._apparatus.rises:
                message += " If no drier mix takes 25 blows, the soil is non-plastic."
            notes.warn("outside-range", self._grid, message)
        elif len(rising) >= fewest and not _one_in_each(rising, bands):
            wanted = ", ".join(f"{low:g} to {high:g}" for low, high in bands)
            notes.warn(
                "outside-range", self._grid, f"The method asks for a point of its own in each of {wanted} {unit}."
            )


def _one_in_each(rising: Sequence[float], bands: Sequence[tuple[float, float]]) -> bool:
    # The bands share one iterator, so that no reading serves twice.
    unused = iter(rising)
    return all(any(low <= reading <= high for reading in unused) for low, high in bands)
