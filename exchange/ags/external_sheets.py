"""An external test as Soillab stores it: reported values as its results, and its points as its readings."""

import copy
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from exchange.ags import cells, impossible, units
from exchange.ags.external import ExternalTest, Values
from exchange.ags.layouts import AGS_FRACTIONS, OWN_FRACTIONS
from exchange.ags.log import Log
from exchange.ags.tables import Table
from labtests.declaration.evaluation import evaluate
from labtests.declaration.notes import SheetWarning, Step

# What the charts need from evaluating the points. No other result is ever recomputed.
_DRAWN_FROM_POINTS = {"grading": ("curve",), "compaction": ("curve", "points"), "triaxial": ("specimens",)}


def standard_of(test: ExternalTest) -> str:
    row = test.values.row
    if any(row.key(AGS_FRACTIONS)) and not any(row.key(OWN_FRACTIONS)):
        return "bs"  # whose size boundaries these fractions have
    method = row.get(f"{test.layout.details}_METH", "")
    return "astm" if re.search("ASTM|AASHTO", method) else "is" if re.search(r"\bIS[ :]*2720", method) else "bs"


class ExternalSheet:
    def __init__(self, test: ExternalTest, log: Log) -> None:
        self.test, self.log = test, log
        self.values, self.points = _copied(test.values), [_copied(point) for point in test.points]
        self.working: list[Step] = []
        self.warnings = [
            SheetWarning(code="impossible", field="", message=fault)
            for table, row in test.rows
            for fault in impossible.faults(table, row)
        ][:20]
        if complete := _COMPLETIONS.get(test.layout.method):
            complete(self)

    def take(self, name: str, value: float | None, text: str, why: str) -> None:
        """Fill a headline that the file leaves out, and say on the sheet where it came from."""
        if name not in self.values.reported:
            self.values.results[name], self.values.reported[name] = value, text
            self.working.append(Step(result=name, text=f"The file gives none. {why}", formula="", numbers="", value=""))

    def fields(self, sender: str) -> dict[str, Any]:
        """The fields of its `LabTest`. `sender` stands for the laboratory where the rows name none."""
        layout, row, standard = self.test.layout, self.values.row, standard_of(self.test)
        method = layout.declaration
        readings = dict(self.values.readings)
        results = method.results().model_dump() | self.values.results
        kinds = {name: declared.kind for name, declared in method.result_fields.items()}
        reported: dict[str, Any] = {
            name: None if kind == "value" else [] for name, kind in kinds.items() if kind != "drawing"
        }
        reported |= self.values.reported
        if layout.points and self.points:
            self._add_points(layout.points.grid, standard, readings, results, reported)
        table = self.test.rows[0][0]
        depth = cells.number(table, row, "SPEC_DPTH", "depth_m", self.log)
        status = row.get("TEST_STAT", "")
        remarks = [row.get(f"{layout.details}_REM"), row.get(f"{layout.details}_DEV"), status and f"Status: {status}"]
        return {
            "standard": standard,
            "designation": row.get(f"{layout.details}_METH", "")[:300],
            "schema_version": method.schema_version,
            "readings": readings,
            "results": results,
            "reported": reported,
            "warnings": self.warnings,
            "working": self.working,
            "remarks": "\n".join(filter(None, remarks))[:10_000],
            "specimen": row.get("SPEC_REF", "")[:100],
            "specimen_depth_m": depth if depth is not None and 0 <= depth <= 20_000 else None,
            "external_laboratory": (row.get(layout.laboratory_heading) or sender)[:300],
        }

    def _add_points(
        self, grid: str, standard: str, readings: dict[str, Any], results: dict[str, Any], reported: dict[str, Any]
    ) -> None:
        method = self.test.layout.declaration
        most = method.reading_fields[grid].max_rows
        if len(self.points) > most:
            message = f"Only the first {most} of its {len(self.points)} points are shown. All of them go out again."
            self.log.remark(self.test.layout.group, self.test.line, message)
            self.warnings.append(SheetWarning(code="incomplete", field=grid, message=message))
        points = self.points[:most]
        readings[grid] = [point.readings for point in points]
        results[grid], reported[grid] = [{} for _ in points], [{} for _ in points]
        if method.key in _DRAWN_FROM_POINTS:
            # Only the points: a doubtful particle density beside them must not cost the curve.
            evaluated = evaluate(method, standard, {k: v for k, v in readings.items() if k != "specific_gravity"})
            for name in () if evaluated.errors else _DRAWN_FROM_POINTS[method.key]:
                results[name] = evaluated.results[name]
                if name == grid:
                    reported[name] = evaluated.reported[name]
            if evaluated.errors and method.key == "triaxial":
                results[grid], reported[grid] = [], []  # the charts then draw the failures as typed
        for point, values, texts in zip(points, results[grid], reported[grid], strict=False):
            values.update(point.results)
            texts.update(point.reported)


def _copied(values: Values) -> Values:
    return replace(values, **{part: copy.copy(getattr(values, part)) for part in ("readings", "results", "reported")})


def _complete_limits(sheet: ExternalSheet) -> None:
    values = sheet.values
    liquid, plastic = values.number("liquid_limit_pct"), values.number("plastic_limit_pct")
    if any(re.match(r"N\.?P|NON", text.upper()) for text in values.reported.values()):
        values.results["non_plastic"], values.reported["non_plastic"] = True, "Yes"
        values.results["plasticity_index_pct"], values.reported["plasticity_index_pct"] = None, "NP"
        if plastic is None:
            values.readings["non_plastic"], values.reported["plastic_limit_pct"] = True, "NP"
    elif liquid is not None and plastic is not None and liquid >= plastic:
        values.results["non_plastic"], values.reported["non_plastic"] = False, "No"
        index = round(liquid - plastic, 6)
        sheet.take("plasticity_index_pct", index, f"{index:g}", "This is the difference of the reported limits.")
    elif values.number("plasticity_index_pct") == 0 and plastic is None:
        values.drop("plasticity_index_pct")


def _complete_grading(sheet: ExternalSheet) -> None:
    sheet.points.sort(key=lambda point: -point.readings["size_mm"])
    sheet.points = list({tuple(point.readings.values()): point for point in sheet.points}.values())
    if not any(sheet.values.number(name) for name in AGS_FRACTIONS.values()):
        sheet.values.drop(*AGS_FRACTIONS.values(), "clay_pct")


def _complete_particle_density(sheet: ExternalSheet) -> None:
    if text := sheet.values.reported.get("particle_density_g_cm3"):
        value = sheet.values.results["particle_density_g_cm3"]
        sheet.take("specific_gravity", value, text, "This is the particle density, with water at 1 g/cm³.")
        if text.startswith("#"):
            sheet.warnings.append(
                SheetWarning(code="assumed", field="", message="This value was assumed, not measured.")
            )


def _complete_cbr(sheet: ExternalSheet) -> None:
    ends = [name for name in ("cbr_top_pct", "cbr_bottom_pct") if name in sheet.values.reported]
    if ends:
        lower = min(ends, key=lambda name: sheet.values.number(name) or float("inf"))
        why = "This is the lower of the two ends." if len(ends) == 2 else "This is the one end that was tested."
        sheet.take("cbr_pct", sheet.values.results[lower], sheet.values.reported[lower], why)


def _complete_field_density(sheet: ExternalSheet) -> None:
    bulk, water = sheet.values.number("bulk_density_g_cm3"), sheet.values.number("water_content_pct")
    if bulk and water and water > 0:
        dry = bulk / (1 + water / 100)
        sheet.take("dry_density_g_cm3", dry, f"{dry:.2f}", "This follows from the bulk density and the water content.")


def _complete_unconfined(sheet: ExternalSheet) -> None:
    if strength := sheet.values.number("unconfined_strength_kpa"):
        sheet.take("undrained_strength_kpa", strength / 2, f"{strength / 2:g}", "This is half the unconfined strength.")


def _complete_oedometer(sheet: ExternalSheet) -> None:
    # A file may give only each increment's starting void ratio, which is where the one before it ended.
    starts = [units.number(point.row.get("CONS_IVR", "")) for point in sheet.points]
    for point, following, end in zip(sheet.points, sheet.points[1:], starts[1:], strict=False):
        given, step = point.number("void_ratio"), units.last_place(following.row.get("CONS_IVR", ""))
        is_finer = given and end and step < point.steps["void_ratio"] and abs(end - given) <= point.steps["void_ratio"]
        if end and (is_finer or not given):
            point.readings["void_ratio"], point.steps = end, point.steps | {"void_ratio": step}
            point.results["void_ratio"], point.reported["void_ratio"] = end, following.row["CONS_IVR"]
    if starts and starts[0]:
        sheet.take("initial_void_ratio", starts[0], sheet.points[0].row["CONS_IVR"], "This is the first increment's.")
    ends = [(point.number("stress_kpa") or 0, point.number("void_ratio") or 0) for point in sheet.points]
    if loaded := [end for end in ends if min(end) > 0]:
        stresses, void_ratios = map(list, zip(*loaded, strict=True))
        sheet.values.results["curve"] = {"stress_kpa": stresses, "void_ratio": void_ratios}


def _drop_blank_envelopes(values: Values) -> None:
    for kind in ("", "residual_", "effective_"):
        pair = (f"{kind}cohesion_kpa", f"{kind}friction_angle_deg")
        if not any(map(values.number, pair)) and 0 in map(values.number, pair):
            values.drop(*pair)


def _complete_triaxial(sheet: ExternalSheet) -> None:
    values, group = sheet.values, sheet.test.layout.group
    _drop_blank_envelopes(values)
    code = values.row.get(f"{group}_TYPE", "").upper()
    is_drained = re.match(r"C[IAK]?D|(?!.*UNDRAINED).*DRAINED", code)
    values.readings["test_type"] = "UU" if group == "TRIG" else "CD" if is_drained else "CU"
    values.readings["multistage"] = bool(re.search(r"^\w{2,4}M\b|MULTI", code))
    if group == "TREG":
        for point in sheet.points:
            _complete_pressures(sheet.test.rows[-1][0], point, sheet.log, is_drained=bool(is_drained))
    elif first := next((point for point in sheet.points if "undrained_strength_kpa" in point.reported), None):
        why = "This is that of the first specimen or stage." if len(sheet.points) > 1 else "This is the specimen's."
        name = "undrained_strength_kpa"
        sheet.take(name, first.number(name), first.reported[name], why)


def _complete_pressures(table: Table, point: Values, log: Log, *, is_drained: bool) -> None:
    """Any two of the cell pressure, the pore pressure before shear and the effective stress give the third."""
    cell, effective = point.number("cell_pressure_kpa"), point.number("consolidation_pressure_kpa")
    back = point.number("back_pressure_kpa") or cells.number(table, point.row, "TRET_BACK", "back_kpa", log)
    if not back and cell and effective:
        back = cell - effective
    if back:
        point.readings["back_pressure_kpa"] = back
    if not cell and effective:
        point.readings["cell_pressure_kpa"] = effective + (back or 0)
    if is_drained and back and point.number("pore_pressure_kpa") == 0:
        point.drop("pore_pressure_kpa")


_COMPLETIONS: dict[str, Callable[[ExternalSheet], None]] = {
    "atterberg": _complete_limits,
    "grading": _complete_grading,
    "specific-gravity": _complete_particle_density,
    "cbr": _complete_cbr,
    "field-density": _complete_field_density,
    "unconfined-compression": _complete_unconfined,
    "oedometer": _complete_oedometer,
    "direct-shear": lambda sheet: _drop_blank_envelopes(sheet.values),
    "triaxial": _complete_triaxial,
}
