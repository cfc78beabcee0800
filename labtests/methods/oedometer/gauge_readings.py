"""From what was read, in whatever form, to each increment's net settlement."""

from dataclasses import dataclass, field

from labtests.declaration import Notes, ReadingError
from labtests.declaration.paths import join
from labtests.methods.oedometer.readings import Increment, OedometerReadings, TimeReading
from labtests.methods.shared.gauges import Gauges

# Two readings of one position of the loading cap that differ by more than this are worth a look.
SAME_POSITION_MM = 0.05


@dataclass
class Stage:
    """An increment that was applied. Its settlements are net of the apparatus's deflection."""

    index: int
    increment: Increment
    settlement_mm: float | None = None
    # The cell that the settlement at the end comes from.
    end_field: str = ""
    time_min: list[float] = field(default_factory=list)
    settlements_mm: list[float] = field(default_factory=list)

    @property
    def at(self) -> str:
        return join("increments", self.index)


def read_stages(readings: OedometerReadings, notes: Notes) -> list[Stage]:
    """The increments up to the last one that has a reading. A planned load before that was applied, read or not."""
    increments = readings.increments
    started = {
        index
        for index, increment in enumerate(increments)
        if not increment.is_blank or notes.is_refused(join("increments", index))
    }
    stages = [
        Stage(index, increment)
        for index, increment in enumerate(increments[: max(started, default=-1) + 1])
        if increment.stress_kpa is not None or index in started
    ]
    reader = _Reader(readings, stages, notes)
    for stage in stages:
        reader.read(stage)
    return stages


def _cell(row: Increment | TimeReading) -> str:
    """The name of the column in which the row gives a position, if it gives one."""
    if row.settlement_mm is not None:
        return "settlement_mm"
    return "gauge_mm" if row.gauge_mm is not None else "gauge_div" if row.gauge_div is not None else ""


class _Reader:
    def __init__(self, readings: OedometerReadings, stages: list[Stage], notes: Notes) -> None:
        self.readings, self.notes = readings, notes
        self.gauges = Gauges(dial_factor_mm_div=readings.dial_factor_mm_div)
        self.sign = {"rises": 1, "falls": -1}[readings.gauge_direction]
        self.zero_mm = self._zero(stages[0]) if stages else None
        self.corrects = any(
            stage.increment.deflection_mm is not None or notes.is_refused(join(stage.at, "deflection_mm"))
            for stage in stages
        )
        self.previous_mm: float | None = 0.0

    def _gauge(self, row: OedometerReadings | Increment | TimeReading, at: str, name: str = "gauge") -> float | None:
        if getattr(row, f"{name}_div") is not None and self.readings.dial_factor_mm_div is None:
            self.notes.missing(self.readings, "", "dial_factor_mm_div")
            return None
        return self.gauges.displacement(row, at, self.notes, name)

    def _zero(self, first: Stage) -> float | None:
        """The gauge before any load: as typed, or else the first increment's at time zero or at zero stress."""
        typed = self._gauge(self.readings, "", "initial_gauge")
        if typed is not None:
            return typed
        timed = first.increment.readings
        if timed and timed[0].time_min == 0 and _cell(timed[0]):
            return self._gauge(timed[0], join(first.at, "readings", 0))
        return self._gauge(first.increment, first.at) if first.increment.stress_kpa == 0 else None

    def _settlement(self, row: Increment | TimeReading, at: str) -> float | None:
        if row.gauge_mm is None and row.gauge_div is None:
            return row.settlement_mm
        if row.settlement_mm is not None:
            message = f"{self.notes.place(at)} has both a settlement and a gauge reading. Clear one or the other."
            raise ReadingError(join(at, "settlement_mm"), message)
        gauge = self._gauge(row, at)
        if gauge is None:
            return None
        if self.zero_mm is None:
            self.notes.missing(self.readings, "", "initial_gauge_mm" if row.gauge_div is None else "initial_gauge_div")
            return None
        return self.sign * (gauge - self.zero_mm)

    def read(self, stage: Stage) -> None:
        increment, notes = stage.increment, self.notes
        notes.missing(increment, stage.at, "stress_kpa")
        series = self._series(stage)
        end = self._end(stage, series)
        if series:
            self._check_start(stage, series)
        self.previous_mm = end

        deflection = increment.deflection_mm
        if deflection is None and self.corrects and increment.stress_kpa != 0 and (series or end is not None):
            notes.missing(increment, stage.at, "deflection_mm")
            return
        stage.settlement_mm = None if end is None else end - (deflection or 0)
        # The reading at time zero is taken before the apparatus deflects, so it has no place on a corrected curve.
        kept = [(time, settlement) for time, settlement in series if time or not self.corrects]
        stage.time_min = [time for time, _ in kept]
        stage.settlements_mm = [settlement - (deflection or 0) for _, settlement in kept]

    def _series(self, stage: Stage) -> list[tuple[float, float]]:
        series: list[tuple[float, float]] = []
        notes, height, grid = self.notes, self.readings.height_mm, join(stage.at, "readings")
        for index, row in enumerate(stage.increment.readings):
            at = f"{grid}.{index}"
            settlement = self._settlement(row, at)
            if settlement is None:
                continue
            if height is not None and settlement >= height:
                message = f"a settlement of {notes.show(settlement, 'mm')} is more than the specimen's height."
                raise ReadingError(join(at, _cell(row)), f"{notes.place(at)}: {message}")
            if row.time_min is None:
                notes.missing(row, at, "time_min")
            elif series and row.time_min < series[-1][0]:
                times = f"{notes.show(row.time_min, 'min')} comes after {notes.show(series[-1][0], 'min')}"
                raise ReadingError(join(at, "time_min"), f"{notes.place(at)}: {times}. Times cannot go back.")
            else:
                series.append((row.time_min, settlement))
        return series

    def _end(self, stage: Stage, series: list[tuple[float, float]]) -> float | None:
        """The settlement at the end of the increment: as typed, or else at the last of its times."""
        increment, notes = stage.increment, self.notes
        if _cell(increment):
            stage.end_field = join(stage.at, _cell(increment))
            end = self._settlement(increment, stage.at)
            if end is not None and series:
                self._check_end(stage, end, series)
            return end
        if notes.is_refused(stage.at):  # the cell in error may be the end, and no other reading may stand in for it
            return None
        for index in reversed(range(len(increment.readings))):
            row, at = increment.readings[index], join(stage.at, "readings", index)
            if _cell(row):
                stage.end_field = join(at, _cell(row))
                return self._settlement(row, at)
            if row.time_min is not None:
                break
        if increment.void_ratio is None:
            advice = (
                "Enter its last time reading, or its final settlement."
                if series
                else "Enter its settlement, or delete the row if that load was not applied."
            )
            notes.warn(
                "incomplete", join(stage.at, "settlement_mm"), f"{notes.place(stage.at)} is unfinished. {advice}"
            )
        return None

    def _check_start(self, stage: Stage, series: list[tuple[float, float]]) -> None:
        """The readings must carry on from the increment before. After time zero they may be ahead of it, not behind."""
        (first_min, first_mm), last_mm = series[0], series[-1][1]
        if self.previous_mm is None or abs(first_mm - self.previous_mm) <= SAME_POSITION_MM:
            return
        if first_min > 0 and (first_mm - self.previous_mm) * (last_mm - first_mm) >= 0:
            return
        notes, grid = self.notes, join(stage.at, "readings")
        message = (
            f"{notes.place(stage.at)} starts at a settlement of {notes.show(first_mm + 0.0, 'mm')}, but the specimen "
            f"stood at {notes.show(self.previous_mm, 'mm')}. Settlement counts from the start of the test."
        )
        if first_mm == 0:
            # Every reading of the increment is then wrong, not only this one.
            raise ReadingError(grid, message)
        notes.warn("mismatch", grid, message)

    def _check_end(self, stage: Stage, end_mm: float, series: list[tuple[float, float]]) -> None:
        """The end may lie beyond the last time reading, but not short of it."""
        first_mm, last_mm = series[0][1], series[-1][1]
        if abs(end_mm - last_mm) > SAME_POSITION_MM and (end_mm - last_mm) * (last_mm - first_mm) < 0:
            show = self.notes.show
            message = f"ends at {show(end_mm, 'mm')}, but its time readings had reached {show(last_mm, 'mm')}."
            self.notes.warn("mismatch", stage.end_field, f"{self.notes.place(stage.at)} {message}")
