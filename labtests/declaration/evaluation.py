"""Running a method: raw readings in, everything that is stored about them out."""

import math
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import numpy as np

from analysis.errors import ImpossibleValue, Indeterminate
from analysis.standards import STANDARDS, Standard
from core.errors import Invalid
from labtests.charts import Chart
from labtests.declaration.logged import unpack
from labtests.declaration.method import AnyMethod
from labtests.declaration.notes import Notes, Problem, ReadingError, SheetWarning, Step
from labtests.declaration.paths import is_within, join, leaves, look_up, put
from labtests.declaration.readings import Readings
from labtests.declaration.results import Result, report
from labtests.declaration.screening import Screening
from labtests.declaration.sizes import count_rows
from labtests.units import SI

# A logger file with a wrong column has a fault in every row; the first few say all there is to say.
MOST_ERRORS = 50
MOST_WARNINGS_OF_A_KIND = 20
MOST_RETRIES = 12

OUT_OF_SCALE = "These readings give a number too large or too small to be real. Check their units."


class Refused(Invalid):
    """The readings were not taken."""

    def __init__(self, errors: list[Problem]) -> None:
        super().__init__(errors[:MOST_ERRORS])


@dataclass(frozen=True)
class Evaluation:
    results: dict[str, Any]
    reported: dict[str, Any]
    warnings: list[SheetWarning]
    errors: list[Problem]
    working: list[Step]
    designation: str
    # The constructions that the readings override, by the path of the overriding field.
    adjusted: dict[str, str]
    # The readings as the method takes them. `charts_of` accepts these, and need not then screen them again.
    screened: Readings = field(compare=False, repr=False)


def calculate(method: AnyMethod, standard: str, readings: Any, units: str = SI) -> Evaluation:
    """Evaluate strictly: any error refuses the readings."""
    if standard not in STANDARDS:
        raise Refused([Problem(field="standard", message=f"The standard must be one of {', '.join(STANDARDS)}.")])
    evaluation = evaluate(method, standard, readings, units)
    if evaluation.errors:
        raise Refused(evaluation.errors)
    return evaluation


def evaluate(method: AnyMethod, standard: str, readings: Any, units: str = SI) -> Evaluation:
    """Evaluate a draft. Sound rows get their derived values, but nothing is computed around an error."""
    screening = Screening(method.reading_fields, readings, units)
    if screening.faults:
        raise Refused(screening.faults)
    if excess := count_rows(method.reading_fields, readings).excess:
        raise Refused([Problem(field="", message=excess)])
    screened = screening.as_model(method.readings)
    results, notes, errors = _run(method, STANDARDS[standard], screening, screened, units)
    warnings = screening.warnings + notes.warnings
    if errors:
        _withhold(method.result_fields, results, "", [error["field"] for error in errors])
        warnings = [warning for warning in screening.warnings if warning["field"] not in {e["field"] for e in errors}]
    reported = report(method.result_fields, results, notes.standard)
    for path, printed in {} if errors else notes.printed.items():
        put(reported, path, printed)
    working = [] if errors else notes.working
    warnings, errors = _thin(warnings), errors[:MOST_ERRORS]
    return Evaluation(results, reported, warnings, errors, working, notes.designation, screening.adjusted, screened)


def charts_of(
    method: AnyMethod, standard: str, readings: Any, results: Mapping[str, Any], keys: Collection[str] | None = None
) -> list[Chart]:
    """The charts of stored readings and results, or only those with these `keys`. Cells in error are left out."""
    if method.charts is None or (keys is not None and not keys):
        return []
    if not isinstance(readings, Readings):
        readings = Screening(method.reading_fields, readings).as_model(method.readings)
    known = {name: value for name, value in results.items() if name in method.result_fields}
    with np.errstate(all="ignore"):
        charts = method.charts(readings, method.results.model_validate(known), STANDARDS[standard])
        # A method makes its charts one by one, so those after the last that is wanted cost nothing.
        return list(charts if keys is None else islice((chart for chart in charts if chart.key in keys), len(keys)))


def _run(
    method: AnyMethod, standard: Standard, screening: Screening, readings: Readings, units: str
) -> tuple[dict[str, Any], Notes, list[Problem]]:
    """Calculate, blanking each reading that is refused and trying again, so that one bad row does not hide the others."""
    errors = list(screening.errors)
    for _ in range(MOST_RETRIES):
        notes = Notes(method.reading_fields, method.result_fields, standard, method.designation_for(standard), units)
        notes.refused = [error["field"] for error in errors]
        try:
            return _attempt(method, readings, notes), notes, errors
        except ReadingError as error:
            # Blanking a cell can make its row look wrong in a new way, which is not the technician's fault.
            if not any(is_within(earlier["field"], error.field) for earlier in errors):
                errors.append(Problem(field=error.field, message=error.message))
            unpack(screening.sound)
            if not _blank(screening.sound, error.field):
                break
            readings = screening.as_model(method.readings)
    return method.results().model_dump(), notes, errors


def _attempt(method: AnyMethod, readings: Readings, notes: Notes) -> dict[str, Any]:
    try:
        with np.errstate(all="ignore"):
            results: dict[str, Any] = method.calculate(readings, notes).model_dump(mode="python", warnings=False)
    except Indeterminate as error:
        notes.warn(error.code, "", str(error))
        results = method.results().model_dump()
    except ImpossibleValue as error:
        raise ReadingError("", str(error)) from error
    except ArithmeticError as error:
        raise ReadingError("", OUT_OF_SCALE) from error
    plain: dict[str, Any] = _as_json(results)
    return plain


def _as_json(value: Any) -> Any:
    if value is None or (type(value) is float and math.isfinite(value)):  # nearly all of them
        return value
    if isinstance(value, dict):
        return {key: _as_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        return [_as_json(item) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        raise ReadingError("", OUT_OF_SCALE)
    return value


def _blank(sound: dict[str, Any], path: str) -> bool:
    """Take a cell or a row out of the readings. False if there was nothing to take."""
    value = look_up(sound, path)
    if not path or all(leaf is None for _, leaf in leaves(value)):
        return False
    parent_path, _, key = path.rpartition(".")
    parent = look_up(sound, parent_path)
    if isinstance(parent, list):
        parent[int(key)] = {} if isinstance(value, dict) else None
    else:
        del parent[key]
    return True


def _withhold(fields: Mapping[str, Result], results: dict[str, Any], at: str, bad_paths: list[str]) -> None:
    """Clear the results of the part at `at`, which holds an error. Of its rows, keep those that the error cannot reach."""
    grids = [join(at, declared.of) for declared in fields.values() if declared.kind == "rows"]
    # A bad cell outside every row, such as the mould's mass, may enter them all, and a default must not stand in for it.
    shared_cell_is_bad = any(
        is_within(path, at) and not any(is_within(path, grid) for grid in grids) for path in bad_paths
    )
    for name, declared in fields.items():
        if declared.kind != "rows":
            results[name] = [] if declared.kind == "table" else None
            continue
        reaches_every_row = shared_cell_is_bad or (
            declared.coupled and any(is_within(path, join(at, declared.of)) for path in bad_paths)
        )
        for index, row in enumerate(results[name]):
            row_path = join(at, declared.of, index)
            if reaches_every_row:
                _withhold(declared.children, row, row_path, [row_path])
            elif any(is_within(path, row_path) for path in bad_paths):
                _withhold(declared.children, row, row_path, bad_paths)


def _thin(warnings: list[SheetWarning]) -> list[SheetWarning]:
    seen: Counter[tuple[str, str]] = Counter()
    kept = []
    for warning in warnings:
        kind = (warning["code"], "".join(char for char in warning["field"] if not char.isdigit()))
        seen[kind] += 1
        if seen[kind] <= MOST_WARNINGS_OF_A_KIND:
            kept.append(warning)
    return kept
