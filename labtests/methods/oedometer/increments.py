"""Each increment's void ratio, compressibility and rate of consolidation."""

from collections.abc import Iterator
from contextlib import contextmanager

from analysis import oedometer, time_curves
from analysis.errors import Indeterminate
from analysis.water import MINUTES_PER_YEAR, WATER_UNIT_WEIGHT_KN_M3
from labtests.declaration import Notes, ReadingError
from labtests.declaration.paths import join
from labtests.methods.oedometer.gauge_readings import Stage
from labtests.methods.oedometer.readings import OedometerReadings
from labtests.methods.oedometer.results import IncrementResults, OedometerResults, SettlementCurve
from labtests.methods.oedometer.specimen import SAME_VOLUME

DRAINED_FACES = {"double": 2, "single": 1}


def fill_increments(readings: OedometerReadings, stages: list[Stage], results: OedometerResults, notes: Notes) -> None:
    before = IncrementResults(settlement_mm=0, void_ratio=results.initial_void_ratio)
    stress_before: float | None = 0.0
    for stage in stages:
        row, stress = results.increments[stage.index], stage.increment.stress_kpa
        _end_state(readings, results.initial_void_ratio, stage, row, notes)
        if stress is not None and stress_before is not None and stress != stress_before:
            _compressibility(readings, stage, before, row, stress - stress_before, notes)
        if any(stage.time_min):
            _Rates(readings, results.initial_void_ratio, stage, row, notes).fill()
        before, stress_before = row, stress


def _end_state(
    readings: OedometerReadings, initial: float | None, stage: Stage, row: IncrementResults, notes: Notes
) -> None:
    height, settlement, typed = readings.height_mm, stage.settlement_mm, stage.increment.void_ratio
    row.settlement_mm, row.void_ratio = settlement, typed
    if settlement is None:
        if height and initial and typed:
            row.settlement_mm = oedometer.settlement_at_void_ratio_mm(initial, height, typed)
    elif height is None:
        if initial and not typed:
            notes.missing(readings, "", "height_mm")
    elif settlement >= height:
        message = f"a settlement of {notes.show(settlement, 'mm')} is more than the specimen's height."
        raise ReadingError(stage.end_field, f"{notes.place(stage.at)}: {message}")
    elif initial:
        with notes.at(stage.end_field):
            found = oedometer.void_ratio_after(initial, height, settlement)
        if typed is None:
            row.void_ratio = found
            numbers = {"e~0~": initial, "ΔH": settlement, "H~0~": height}
            formula = "e = {e~0~} − (1 + {e~0~}) × {ΔH} / {H~0~}"
            notes.formula(join(stage.at, "void_ratio"), formula, numbers, found, text=notes.place(stage.at))
        elif abs(typed - found) > SAME_VOLUME * (1 + found):
            message = f"has a void ratio of {typed:g}, which is used, but its settlement gives {found:.3f}."
            notes.warn("mismatch", join(stage.at, "void_ratio"), f"{notes.place(stage.at)} {message}")


def _compressibility(
    readings: OedometerReadings,
    stage: Stage,
    before: IncrementResults,
    row: IncrementResults,
    change_kpa: float,
    notes: Notes,
) -> None:
    if before.void_ratio is not None and row.void_ratio is not None:
        start, end = 1 + before.void_ratio, 1 + row.void_ratio
        formula = "m~v~ = 1000 × {Δe} / ((1 + {e~1~}) × {Δσ′})"
        numbers = {"Δe": start - end, "e~1~": before.void_ratio}
    elif readings.height_mm and before.settlement_mm is not None and row.settlement_mm is not None:
        start, end = readings.height_mm - before.settlement_mm, readings.height_mm - row.settlement_mm
        formula = "m~v~ = 1000 × {ΔH} / ({H~1~} × {Δσ′})"
        numbers = {"ΔH": start - end, "H~1~": start}
    else:
        return
    mv, place = oedometer.volume_compressibility_m2_mn(start, end, change_kpa), notes.place(stage.at)
    if mv < 0:
        trend = "swelled under a greater load" if change_kpa > 0 else "settled under a smaller load"
        gauged = stage.end_field.endswith(("gauge_mm", "gauge_div"))
        hint = " Is the gauge's direction right?" if gauged else ""
        notes.warn(
            "wrong-trend", stage.end_field or join(stage.at, "void_ratio"), f"{place} {trend}, so it has no mv.{hint}"
        )
        return
    row.mv_m2_mn = mv
    notes.formula(join(stage.at, "mv_m2_mn"), formula, {**numbers, "Δσ′": change_kpa}, mv, text=place)
    if before.void_ratio is not None and row.void_ratio is not None:
        row.av_m2_mn = mv * (1 + before.void_ratio)


class _Rates:
    """The two time constructions of one increment, and what follows from them."""

    def __init__(
        self, readings: OedometerReadings, initial: float | None, stage: Stage, row: IncrementResults, notes: Notes
    ) -> None:
        self.readings, self.initial_void_ratio, self.stage, self.row, self.notes = readings, initial, stage, row, notes
        self.place = notes.place(stage.at)

    def fill(self) -> None:
        curve = time_curves.time_curve(self.stage.time_min, self.stage.settlements_mm)
        self.row.time_curve = SettlementCurve(
            time_min=[float(f"{time:.6g}") for time in curve.time_min],
            settlement_mm=curve.settlement_mm.round(5).tolist(),
        )
        with self._attempt("cv"):
            time_curves.require_curve(curve)
            self.notes.missing(self.readings, "", "height_mm")
            with self._attempt("root-time cv"):
                self._root_time(curve)
            with self._attempt("log-time cv"):
                self._log_time(curve)
        self._permeability()

    @contextmanager
    def _attempt(self, wanted: str) -> Iterator[None]:
        try:
            yield
        except Indeterminate as reason:
            self.notes.warn(reason.code, join(self.stage.at, "readings"), f"{self.place} has no {wanted}. {reason}")

    def _path(self, name: str) -> str:
        return join(self.stage.at, name)

    def _root_time(self, curve: time_curves.TimeCurve) -> None:
        found = time_curves.root_time(curve, self.stage.increment.root_line_min)
        self.row.cv_root_m2_yr = self._cv(
            "cv_root_m2_yr", time_curves.TIME_FACTOR_90, "t~90~", found.t90_min, found.d50_mm
        )
        self.row.root_time, self.row.t90_min = found, found.t90_min
        self.notes.explain(
            self._path("t90_min"),
            f"{self.place}: the line through the readings from {found.range_min[0]:.4g} to {found.range_min[1]:.4g} min "
            f"starts at d~0~ = {found.d0_mm:.3f} mm. The line with 1.15 times its abscissae cuts the curve at "
            f"d~90~ = {found.d90_mm:.3f} mm, t~90~ = {found.t90_min:.4g} min.",
        )

    def _log_time(self, curve: time_curves.TimeCurve) -> None:
        increment, row, height = self.stage.increment, self.row, self.readings.height_mm
        found = time_curves.log_time(
            curve, increment.log_zero_min, increment.log_tangent_min, increment.secondary_line_min
        )
        row.cv_log_m2_yr = self._cv("cv_log_m2_yr", time_curves.TIME_FACTOR_50, "t~50~", found.t50_min, found.d50_mm)
        row.log_time, row.t50_min = found, found.t50_min
        start, end = found.secondary_range_min
        self.notes.explain(
            self._path("t50_min"),
            f"{self.place}: times in the ratio 1 to 4 give d~0~ = {found.d0_mm:.3f} mm. The tangent meets the line through "
            f"the readings from {start:.4g} to {end:.4g} min at d~100~ = {found.d100_mm:.3f} mm. The curve passes "
            f"halfway, {found.d50_mm:.3f} mm, at t~50~ = {found.t50_min:.4g} min.",
        )
        if height:
            row.secondary_compression_strain = found.secondary.slope / height
            if self.initial_void_ratio:
                row.secondary_compression_index = row.secondary_compression_strain * (1 + self.initial_void_ratio)
                self.notes.formula(
                    self._path("secondary_compression_index"),
                    "C~α~ = (1 + {e~0~}) × {δ} / {H~0~}",
                    {"e~0~": self.initial_void_ratio, "δ": found.secondary.slope, "H~0~": height},
                    row.secondary_compression_index,
                    text=f"{self.place}, δ being the secondary line's settlement per log cycle",
                )

    def _cv(self, name: str, time_factor: float, symbol: str, time_min: float, d50_mm: float) -> float | None:
        if self.readings.height_mm is None:
            return None
        path_mm = (self.readings.height_mm - d50_mm) / DRAINED_FACES[self.readings.drainage]
        if path_mm <= 0:
            raise Indeterminate("The construction puts 50 % consolidation below the specimen's base.")
        cv = oedometer.consolidation_coefficient_m2_yr(time_factor, path_mm, time_min)
        formula = f"c~v~ = {time_factor} × ({{H~dr~}} / 1000)² × {MINUTES_PER_YEAR:.0f} / {{{symbol}}}"
        text = f"{self.place}, with the drainage path at 50 % consolidation"
        self.notes.formula(self._path(name), formula, {"H~dr~": path_mm, symbol: time_min}, cv, text=text)
        return cv

    def _permeability(self) -> None:
        row = self.row
        cv, source = (row.cv_root_m2_yr, "root") if row.cv_root_m2_yr else (row.cv_log_m2_yr, "log")
        if cv and row.mv_m2_mn:
            row.k_m_s = oedometer.permeability_from_consolidation_m_s(cv, row.mv_m2_mn)
            formula = f"k = {{c~v~}} × {{m~v~}} × {{γ~w~}} / (1000 × {MINUTES_PER_YEAR * 60:.0f})"
            numbers = {"c~v~": cv, "m~v~": row.mv_m2_mn, "γ~w~": WATER_UNIT_WEIGHT_KN_M3}
            self.notes.formula(self._path("k_m_s"), formula, numbers, row.k_m_s, text=f"{self.place}, by {source} time")
