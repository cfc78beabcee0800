"""The grading calculation: sieving and sedimentation, joined as one curve from which the results are read."""

from collections.abc import Sequence
from dataclasses import asdict
from itertools import pairwise

from analysis.grading import GradingCurve, curvature_coefficient, uniformity_coefficient
from labtests.declaration import ByStandard, Notes, ReadingError
from labtests.declaration.notes import sentence_list
from labtests.methods.grading.grading_curve import FINEST_SIEVE_MM, MeasuredPoint, joined_curve, sieve_curve
from labtests.methods.grading.readings import GradingReadings, HydrometerReading, Limit, PipetteSample
from labtests.methods.grading.results import (
    D_VALUES,
    GradingResults,
    HydrometerResults,
    JoinedCurve,
    LimitResults,
    SettlingResults,
    SieveResults,
)
from labtests.methods.grading.sedimentation import hydrometer_rows, pipette_rows
from labtests.methods.grading.sieving import Sieving
from labtests.methods.shared.grading_chart import size_classes

DESIGNATION = ByStandard(astm="ASTM D6913", bs="BS EN ISO 17892-4", is_="IS 2720 (Part 4)")
_WITH_HYDROMETER = ByStandard(astm="ASTM D6913 and D7928", bs=DESIGNATION.bs, is_=DESIGNATION.is_)


def calculate(readings: GradingReadings, notes: Notes) -> GradingResults:
    results = GradingResults(
        sieves=[SieveResults() for _ in readings.sieves],
        specification=[LimitResults() for _ in readings.specification],
    )
    curve = _curve(readings, results, notes)
    if curve:
        sizes, percentages = zip(*reversed(curve.points), strict=True)
        results.curve = JoinedCurve(size_mm=list(sizes), passing_pct=list(percentages))
        _read_fractions(curve, results, notes)
        _read_grades(curve, results, notes)
        _read_sizes(curve, results, notes)
    _compare(readings.specification, curve, results, notes)
    return results


def _curve(readings: GradingReadings, results: GradingResults, notes: Notes) -> GradingCurve | None:
    """Fill in the rows, and join them if the sieving is finished."""
    is_finished = Sieving(readings, results, notes).is_finished
    measured = [
        MeasuredPoint(
            sieve.size_mm, row.passing_pct, f"sieves.{index}.{'retained_g' if sieve.retained_g else 'passing_pct'}"
        )
        for index, (sieve, row) in enumerate(zip(readings.sieves, results.sieves, strict=True))
        if sieve.size_mm is not None and row.passing_pct is not None
    ]
    so_far = sieve_curve(measured, notes)
    sieved = so_far if is_finished and not notes.is_refused("sieves") else None
    results.hydrometer = hydrometer_rows(readings.hydrometer, sieved, notes)
    results.pipette = pipette_rows(readings.pipette, sieved, notes)
    if not readings.hydrometer.is_blank:
        notes.designation = _WITH_HYDROMETER[notes.standard]
    if sieved is None:
        return None
    if not sieved.points:
        notes.warn("incomplete", "sieves", "No sieve has been weighed yet.")
        return None
    sedimentation = [
        *_sedimentation_points("hydrometer", readings.hydrometer.readings, results.hydrometer),
        *_sedimentation_points("pipette", readings.pipette.readings, results.pipette),
    ]
    return joined_curve(sieved, sedimentation, notes)


def _sedimentation_points(
    at: str,
    rows: Sequence[HydrometerReading | PipetteSample],
    derived: Sequence[HydrometerResults | SettlingResults],
) -> list[MeasuredPoint]:
    """The points of one suspension, or none while a row is unfinished: the curve would take a short cut past it."""
    points = []
    for index, (row, found) in enumerate(zip(rows, derived, strict=True)):
        if found.size_mm is not None and found.passing_pct is not None:
            points.append(MeasuredPoint(found.size_mm, found.passing_pct, f"{at}.readings.{index}"))
        elif not row.is_blank:
            return []
    return points


def _read_fractions(curve: GradingCurve, results: GradingResults, notes: Notes) -> None:
    standard = notes.standard
    edges = {"gravel": standard.gravel_mm, "sand": standard.sand_mm, "fines": standard.fines_mm}
    edges["clay"] = standard.clay_mm
    fractions = curve.fractions(**{f"{name}_mm": size for name, size in edges.items()})
    for name, value in asdict(fractions).items():
        setattr(results, name, value)
    results.passing_425um_pct = curve.passing_pct(0.425)

    for name, coarse, fine in (("gravel", "gravel", "sand"), ("sand", "sand", "fines"), ("silt", "fines", "clay")):
        if (value := getattr(fractions, f"{name}_pct")) is not None:
            upper, lower = f"P~{edges[coarse]:g}~", f"P~{edges[fine]:g}~"
            finer = curve.passing_pct(edges[fine]) or 0
            formula = f"{name.capitalize()} = {{{upper}}} − {{{lower}}}"
            notes.formula(f"{name}_pct", formula, {upper: finer + value, lower: finer}, value)
    for name in ("fines", "clay"):
        if (value := getattr(fractions, f"{name}_pct")) is not None:
            notes.explain(f"{name}_pct", f"The curve passes {edges[name]:g} mm at {value:.4g} %.")

    for size in edges.values():
        _warn_of_wide_gap(size, curve, notes)
    top_mm, top_pct = curve.points[-1]
    if fractions.gravel_pct is None or fractions.fines_pct is None:
        unreached = [f"{edges[name]:g} mm" for name in ("sand", "fines") if curve.passing_pct(edges[name]) is None]
        message = f"The curve does not reach {sentence_list(unreached)}, so not every fraction is known."
        notes.warn("incomplete", "sieves", message)
    elif fractions.cobbles_pct is None:
        notes.warn(
            "assumed",
            "sieves",
            f"{100 - top_pct:.3g} % stayed on the coarsest sieve ({notes.show(top_mm, 'sieves.size_mm')}) and is "
            "counted as gravel. To close the curve, enter 0 for a sieve that everything passed.",
        )


def _read_grades(curve: GradingCurve, results: GradingResults, notes: Notes) -> None:
    """Coarse, medium and fine, where the standard divides a fraction and the curve spans the part."""
    for fraction, grades in size_classes(notes.standard).items():
        for grade, span_mm in grades.items():
            finer, coarser = map(curve.passing_pct, span_mm)
            if grade and finer is not None and coarser is not None:
                setattr(results, f"{grade}_{fraction}_pct".lower(), round(coarser - finer, 10))


def _warn_of_wide_gap(boundary_mm: float, curve: GradingCurve, notes: Notes) -> None:
    """A straight line is a poor guess at a curve that falls far over more than a log cycle."""
    for (fine, less), (coarse, more) in pairwise(curve.points):
        if fine < boundary_mm < coarse and coarse > 10 * fine and more - less > 10:
            message = (
                f"The percentage passing {boundary_mm:g} mm is interpolated between {coarse:.3g} and {fine:.3g} mm"
            )
            notes.warn("uncertain", "sieves", f"{message}, so the fractions on either side of it are rough.")


def _read_sizes(curve: GradingCurve, results: GradingResults, notes: Notes) -> None:
    for percentage in D_VALUES:
        name, symbol = f"d{percentage}_mm", f"D~{percentage}~"
        size, bracket = curve.size_mm(percentage), curve.bracket(percentage)
        setattr(results, name, size)
        if size is None or bracket is None:
            notes.explain(name, f"{symbol} is not extrapolated. {_wanted_for(percentage, curve)}")
        elif bracket[0] == bracket[1]:
            notes.explain(name, f"Exactly {percentage} % passes {size:.4g} mm.")
        else:
            numbers = dict(zip(("d~1~", "P~1~", "d~2~", "P~2~"), (*bracket[0], *bracket[1]), strict=True))
            exponent = f"{percentage} − {{P~1~}}) / ({{P~2~}} − {{P~1~}})"
            formula = symbol + " = {d~1~} × exp(ln({d~2~} / {d~1~}) × (" + exponent + ")"
            notes.formula(name, formula, numbers, size)

    d10, d30, d60 = results.d10_mm, results.d30_mm, results.d60_mm
    if d10 is None or d30 is None or d60 is None:
        wanted = _wanted_for(10 if d10 is None else 60, curve)
        notes.explain("uniformity_coefficient", f"C~u~ and C~c~ need D~10~ and D~60~. {wanted}")
        return
    numbers = {"D~10~": d10, "D~30~": d30, "D~60~": d60}
    cu = results.uniformity_coefficient = uniformity_coefficient(d10, d60)
    cc = results.curvature_coefficient = curvature_coefficient(d10, d30, d60)
    notes.formula("uniformity_coefficient", "C~u~ = {D~60~} / {D~10~}", numbers, cu)
    notes.formula("curvature_coefficient", "C~c~ = {D~30~}² / ({D~10~} × {D~60~})", numbers, cc)


def _wanted_for(percentage: float, curve: GradingCurve) -> str:
    """What would carry the curve to a percentage that it does not reach."""
    (finest_mm, least), (coarsest_mm, most) = curve.points[0], curve.points[-1]
    if percentage > most:
        return f"Only {most:.3g} % passes {coarsest_mm:g} mm: it takes a coarser sieve."
    if finest_mm > 0.075:
        remedy = "a finer sieve"
    else:
        remedy = "a hydrometer or pipette test" if finest_mm >= FINEST_SIEVE_MM else "a later sedimentation reading"
    return f"{least:.3g} % still passes {finest_mm:.3g} mm: it takes {remedy}."


def _compare(limits: Sequence[Limit], curve: GradingCurve | None, results: GradingResults, notes: Notes) -> None:
    """Judge the percentages as they are reported, so that the verdict agrees with the figures beside it."""
    verdicts = []
    for index, (limit, row) in enumerate(zip(limits, results.specification, strict=True)):
        at, least, most = f"specification.{index}", limit.min_passing_pct, limit.max_passing_pct
        if limit.is_blank:
            continue
        if least is not None and most is not None and least > most:
            message = f"{notes.place(at)} asks for at least {least:g} % but at most {most:g} %. Are they swapped?"
            raise ReadingError(f"{at}.max_passing_pct", message)
        if limit.size_mm is None or (least is None and most is None):
            notes.missing(limit, at, "size_mm" if limit.size_mm is None else "min_passing_pct")
        elif curve:
            size = notes.show(limit.size_mm, f"{at}.size_mm")
            row.passing_pct = curve.passing_pct(limit.size_mm)
            if row.passing_pct is None:
                notes.warn(
                    "incomplete", at, f"The specification has a limit at {size}, which the curve does not reach."
                )
            else:
                passing = notes.rounded(f"{at}.passing_pct", row.passing_pct)
                least, most = least or 0, 100 if most is None else most
                row.verdict = "Pass" if least <= passing <= most else "Fail"
                if row.verdict == "Fail":
                    message = f"{passing:g} % passes {size}, where the specification asks for {least:g} to {most:g} %."
                    notes.warn("outside-specification", at, message)
        verdicts.append(row.verdict)
    if "Fail" in verdicts or (verdicts and None not in verdicts):
        results.specification_verdict = "Fail" if "Fail" in verdicts else "Pass"
        notes.explain(
            "specification_verdict",
            f"{verdicts.count('Pass')} of {len(verdicts)} limits are met by the percentages as reported, "
            "with no allowance for uncertainty.",
        )
