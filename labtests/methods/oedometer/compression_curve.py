"""What the whole curve gives: its indices, the preconsolidation pressures, sample quality and swelling pressure."""

from analysis import preconsolidation
from analysis.compression_curve import Branch, IndexLine, LoadPath, branch_line, swelling_pressure_kpa, virgin_line
from analysis.constructions import Unsupported
from analysis.errors import Indeterminate
from analysis.oedometer import sample_quality_lunne
from labtests.declaration import Notes, ReadingError
from labtests.methods.oedometer.readings import OedometerReadings
from labtests.methods.oedometer.results import LoopResults, OedometerResults, StressCurve, WorkCurve

# A last step this many times as steep as any before it may not have reached the virgin line, or shows no sign of one.
STILL_STEEPENING, STILL_ON_THE_KNEE = 1.15, 2


def interpret(readings: OedometerReadings, path: LoadPath, results: OedometerResults, notes: Notes) -> None:
    envelope = path.envelope
    results.envelope = StressCurve(stress_kpa=envelope.stress_kpa.tolist(), void_ratio=envelope.void_ratio.tolist())
    _loops(readings, path, results, notes)
    with notes.at("virgin_line_kpa" if readings.virgin_line_kpa else "increments"):
        virgin = virgin_line(envelope, readings.virgin_line_kpa)
        results.virgin_line, results.compression_index = virgin, virgin.index
        notes.explain("compression_index", _fit_in_words(virgin, "first loadings"))
        _check_virgin_line_is_reached(readings, envelope, notes)
        preconsolidation.require_knee(envelope, virgin)
        _preconsolidation(readings, envelope, virgin, results, notes)
    if readings.in_situ_stress_kpa:
        _overconsolidation(readings.in_situ_stress_kpa, results, notes)
        _sample_quality(readings.in_situ_stress_kpa, envelope, results, notes)
    if results.swelling_pressure_kpa is None and results.initial_void_ratio:
        with notes.at("increments"):
            results.swelling_pressure_kpa = swelling_pressure_kpa(envelope, results.initial_void_ratio)
        if results.swelling_pressure_kpa:
            text = "The stress at which loading brought the swollen specimen back to e~0~, interpolated against log stress."
            notes.explain("swelling_pressure_kpa", text)


def _fit_in_words(fitted: IndexLine, points: str) -> str:
    low, high = fitted.range_kpa
    return (
        f"Least squares of e on log σ′~v~ through the {fitted.points} {points} from {low:.5g} to {high:.5g} kPa: "
        f"e = {fitted.line.intercept:.4f} − {abs(fitted.index):.4f} log σ′~v~."
    )


def _check_virgin_line_is_reached(readings: OedometerReadings, envelope: Branch, notes: Notes) -> None:
    steepness = envelope.spaced.steepness
    if len(steepness) < 2 or steepness[-1] <= STILL_STEEPENING * steepness[:-1].max():
        return
    message = (
        "The curve is still steepening at the highest load, so the virgin line may not have been reached. "
        "The compression index and any preconsolidation pressure may be too low."
    )
    notes.warn("uncertain", "increments", message)
    if steepness[-1] > STILL_ON_THE_KNEE * steepness[:-1].max() and not readings.virgin_line_kpa:
        raise Unsupported(
            "Only the last loading is steep, which is too little to fix a preconsolidation pressure. "
            "Load further, or choose the virgin line yourself."
        )


def _loops(readings: OedometerReadings, path: LoadPath, results: OedometerResults, notes: Notes) -> None:
    def fitted(branch: Branch, name: str) -> IndexLine | None:
        try:
            return branch_line(branch)
        except Indeterminate as reason:
            notes.warn(reason.code, "increments", f"{name} gives no index. {reason}")
            return None

    lines = []
    for number, loop in enumerate(path.loops, 1):
        swelling = fitted(loop.unloading, f"Unloading {number}")
        recompression = fitted(loop.reloading, f"Reloading {number}") if loop.is_reloaded else None
        lines.append((swelling, recompression))
        if len(path.loops) > 1:
            results.loops.append(
                LoopResults(
                    from_kpa=loop.unloading.stress_kpa[-1],
                    to_kpa=loop.lowest_kpa,
                    swelling_index=swelling.index if swelling else None,
                    recompression_index=recompression.index if recompression else None,
                )
            )
    chosen = int(readings.loop_number or 1)
    if chosen > len(lines):
        if readings.loop_number:
            raise ReadingError("loop_number", f"There is no unloading {chosen}: the test has {len(lines) or 'none'}.")
        return
    swelling, recompression = lines[chosen - 1]
    if swelling:
        results.swelling_line, results.swelling_index = swelling, swelling.index
        notes.explain("swelling_index", _fit_in_words(swelling, f"points of unloading {chosen}"))
    if recompression:
        results.recompression_line, results.recompression_index = recompression, recompression.index
        notes.explain("recompression_index", _fit_in_words(recompression, f"points of reloading {chosen}"))


def _preconsolidation(
    readings: OedometerReadings, envelope: Branch, virgin: IndexLine, results: OedometerResults, notes: Notes
) -> None:
    with notes.at("casagrande_point_kpa" if readings.casagrande_point_kpa else "increments"):
        bisected = preconsolidation.preconsolidation_casagrande(envelope, virgin, readings.casagrande_point_kpa)
        results.casagrande, results.preconsolidation_casagrande_kpa = bisected, bisected.preconsolidation_kpa
        notes.explain(
            "preconsolidation_casagrande_kpa",
            f"At {bisected.point_kpa:.4g} kPa and e = {bisected.point_void_ratio:.4f} the tangent falls "
            f"{-bisected.tangent.slope:.4f} per log cycle, and its bisector with the horizontal "
            f"{-bisected.bisector.slope:.4f}. That meets the virgin line at {bisected.preconsolidation_kpa:.4g} kPa.",
        )
    initial = results.initial_void_ratio
    if initial is None:
        return
    with notes.at("increments"):
        stepped = preconsolidation.preconsolidation_pacheco_silva(envelope, virgin, initial)
        results.pacheco_silva, results.preconsolidation_pacheco_silva_kpa = stepped, stepped.preconsolidation_kpa
        notes.explain(
            "preconsolidation_pacheco_silva_kpa",
            f"The virgin line reaches e = {stepped.start_void_ratio:.4f} at {stepped.drop_kpa:.4g} kPa. There the curve "
            f"has e = {stepped.end_void_ratio:.4f}, which the line reaches at {stepped.preconsolidation_kpa:.4g} kPa.",
        )
    work = preconsolidation.work_kj_m3(envelope, initial)
    results.work = WorkCurve(stress_kpa=envelope.stress_kpa.tolist(), work_kj_m3=work)
    first, second = readings.becker_first_line_kpa, readings.becker_second_line_kpa
    with notes.at("becker_first_line_kpa" if first else "becker_second_line_kpa" if second else "increments"):
        worked = preconsolidation.preconsolidation_becker(
            envelope, virgin, initial, readings.in_situ_stress_kpa, first, second
        )
        results.becker, results.preconsolidation_becker_kpa = worked, worked.preconsolidation_kpa
        ranges = (
            f"from {low:.5g} to {high:.5g} kPa" for low, high in (worked.first_range_kpa, worked.second_range_kpa)
        )
        notes.explain(
            "preconsolidation_becker_kpa",
            f"Lines of work against stress, fitted {' and '.join(ranges)}, meet at {worked.preconsolidation_kpa:.4g} kPa.",
        )


def _overconsolidation(in_situ_kpa: float, results: OedometerResults, notes: Notes) -> None:
    for method in ("casagrande", "pacheco_silva", "becker"):
        if pressure := getattr(results, f"preconsolidation_{method}_kpa"):
            setattr(results, f"ocr_{method}", pressure / in_situ_kpa)
            numbers = {"σ′~p~": pressure, "σ′~v0~": in_situ_kpa}
            notes.formula(f"ocr_{method}", "OCR = {σ′~p~} / {σ′~v0~}", numbers, pressure / in_situ_kpa)


def _sample_quality(in_situ_kpa: float, envelope: Branch, results: OedometerResults, notes: Notes) -> None:
    initial = results.initial_void_ratio
    if initial is None:
        return
    if not envelope.covers(in_situ_kpa):
        notes.explain("sample_quality", "There is no class: the first loadings do not span the in-situ stress.")
        return
    in_situ = envelope.void_ratio_at(in_situ_kpa)
    change = results.void_ratio_change = (initial - in_situ) / initial
    formula = "Δe/e~0~ = ({e~0~} − {e~v0~}) / {e~0~}"
    notes.formula("void_ratio_change", formula, {"e~0~": initial, "e~v0~": in_situ}, change)
    if results.ocr_casagrande is None:
        notes.explain("sample_quality", "There is no class without Casagrande's overconsolidation ratio.")
        return
    try:
        results.sample_quality = sample_quality_lunne(change, results.ocr_casagrande)
        text = f"Lunne's class for Δe/e~0~ = {change:.3f} at Casagrande's OCR of {results.ocr_casagrande:.2f}."
    except Indeterminate as reason:
        text = str(reason)
    notes.explain("sample_quality", text)
