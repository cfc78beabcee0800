"""Many tests on one chart: plasticity, grading, compaction, compression and strength."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from statistics import mode
from typing import Any

from analysis.errors import ImpossibleValue, Indeterminate
from analysis.shear_strength import envelope_of_circles, envelope_of_points
from analysis.standards import STANDARDS
from labtests.charts import Axis, Chart, Curve, Layer
from labtests.methods.shared.exclusion import is_excluded
from labtests.methods.shared.grading_chart import grading_chart
from labtests.methods.shared.plasticity_chart import plasticity_chart
from labtests.methods.triaxial.readings import TriaxialSpecimen
from labtests.methods.triaxial.shearing import typed_failure
from labtests.queries.overview.colouring import Colouring, Dot
from labtests.queries.overview.profiles import described
from labtests.queries.overview.site import Finding, Site
from labtests.queries.sample.classifying import classification_readings
from labtests.units import unit_of

Pairs = list[tuple[float, float]]

# Beyond this liquid limit the zones are too small to read, so a second chart shows the usual range.
_WIDEST_PLASTICITY_CHART_PCT = 190


def overlays(site: Site, colouring: Colouring) -> Iterator[Chart]:
    yield from _plasticity(site, colouring)
    gradings = site.by_method("grading")
    # Under the size bands that most of their fractions were parted at.
    bands = STANDARDS[mode(finding.test.standard for finding in gradings)] if gradings else site.standard
    yield grading_chart(bands, list(colouring.curves(_traces(gradings, "sieves", "size_mm", "passing_pct"))))
    yield _compaction(site, colouring)
    compressions = _traces(site.by_method("oedometer"), "increments", "stress_kpa", "void_ratio")
    stress = Axis("Vertical effective stress σ′~v~", "kpa", scale="log", customary="psf")
    yield Chart("compression", "Compression curves", stress, Axis("Void ratio e"), list(colouring.curves(compressions)))
    yield _envelope(site, colouring, of_circles=True)
    yield _envelope(site, colouring, of_circles=False)


def _plasticity(site: Site, colouring: Colouring) -> Iterator[Chart]:
    """From the limits as they are reported, so that a soil plots in the zone that it is classified in."""
    dots = []
    for finding in site.by_method("atterberg"):
        limits = classification_readings({"atterberg": finding.test.results}, {"atterberg": finding.test.reported})
        liquid, plastic = limits.get("liquid_limit_pct"), limits.get("plastic_limit_pct")
        if liquid and plastic and liquid > plastic:
            detail = described(finding, "liquid_limit_pct", "plasticity_index_pct")
            dots.append(colouring.dot(finding, liquid, liquid - plastic, detail))
    usual = [dot for dot in dots if dot.x <= _WIDEST_PLASTICITY_CHART_PCT]
    if usual == dots:
        yield plasticity_chart(site.standard, list(colouring.points(dots)))
        return
    title = f"Plasticity chart, liquid limits to {_WIDEST_PLASTICITY_CHART_PCT} %"
    yield plasticity_chart(site.standard, list(colouring.points(usual)), title=title)
    title = "Plasticity chart, all soils"
    yield plasticity_chart(site.standard, list(colouring.points(dots)), key="plasticity-all", title=title)


def _pairs(rows: Any, x: str, y: str) -> Pairs:
    """The two numbers of each row that has both and was not left out."""
    return [
        (row[x], row[y])
        for row in rows or []
        if all(isinstance(row.get(name), int | float) for name in (x, y))
        and not is_excluded(row.get("exclusion_reason"))
    ]


def _traces(
    findings: Sequence[Finding], grid: str, x: str, y: str
) -> Iterator[tuple[Finding, list[float], list[float]]]:
    """Each test's stored curve. Another laboratory's test may have only the points that it reported."""
    for finding in findings:
        if curve := finding.test.results.get("curve"):
            yield finding, curve[x], curve[y]
        elif not finding.is_provisional and (pairs := _pairs(_typed_rows(finding, grid), x, y)):
            pairs = pairs if grid == "increments" else sorted(pairs)
            yield finding, [pair[0] for pair in pairs], [pair[1] for pair in pairs]


def _typed_rows(finding: Finding, grid: str) -> list[dict[str, Any]]:
    rows = finding.test.current_readings.get(grid)
    return [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []


def _compaction(site: Site, colouring: Colouring) -> Chart:
    findings, peaks = site.by_method("compaction"), []
    for finding in findings:
        names = ("optimum_water_content_pct", "max_dry_density_g_cm3")
        optimum, maximum = map(finding.number, names)
        if optimum is not None and maximum is not None:
            peaks.append(colouring.dot(finding, optimum, maximum, described(finding, *names)))
    curves = colouring.curves(_traces(findings, "points", "water_content_pct", "dry_density_g_cm3"))
    x, y = Axis("Water content w", "pct"), Axis("Dry density ρ~d~", "g_cm3")
    return Chart("compaction", "Compaction curves and their peaks", x, y, [*curves, *colouring.points(peaks)])


def _specimens(finding: Finding) -> Iterator[dict[str, Any]]:
    """The results of each specimen that was not left out. Another laboratory's test may have its stresses as readings."""
    found: list[dict[str, Any]] = finding.test.results.get("specimens") or []
    for typed, derived in zip_longest(_typed_rows(finding, "specimens"), found, fillvalue=dict[str, Any]()):
        if not is_excluded(typed.get("exclusion_reason")):
            known = {name: value for name, value in derived.items() if value is not None}
            yield known if finding.is_provisional else typed | known


def _triaxial_failures(finding: Finding) -> Iterator[tuple[float, float]]:
    """(s′, t) of each consolidated specimen."""
    test_type = finding.test.current_readings.get("test_type", "")
    for row in _specimens(finding) if test_type in ("CU", "CD") else ():
        if "effective_s_kpa" in row and "t_kpa" in row:
            yield row["effective_s_kpa"], row["t_kpa"]
            continue
        pressures = {name: row[name] for name in TriaxialSpecimen.model_fields if name.endswith("_kpa") and name in row}
        failure = typed_failure(test_type, TriaxialSpecimen.model_validate(pressures))
        if failure and (centre := failure.centres_kpa[1]) is not None:
            yield centre, failure.deviator_kpa / 2


def _shear_box_failures(finding: Finding) -> Iterator[tuple[float, float]]:
    """(σ, τ) of each specimen at its peak."""
    rows = [{"failure_normal_kpa": row.get("normal_stress_kpa")} | row for row in _specimens(finding)]
    yield from _pairs(rows, "failure_normal_kpa", "peak_shear_kpa")


def _envelope(site: Site, colouring: Colouring, *, of_circles: bool) -> Chart:
    method, failures = ("triaxial", _triaxial_failures) if of_circles else ("direct-shear", _shear_box_failures)
    dots = [colouring.dot(finding, *failure) for finding in site.by_method(method) for failure in failures(finding)]
    grouped = defaultdict(list)
    for dot in dots:
        grouped[dot.group].append(dot)
    layers: list[Layer] = list(colouring.points(dots))
    for group in sorted(filter(None, grouped), key=colouring.rank):
        layers += _fitted(grouped[group], colouring, site.project.units, of_circles)
    if of_circles:
        x, y = Axis("s′ = (σ′~1~ + σ′~3~) / 2", "kpa", low=0), Axis("t = (σ~1~ − σ~3~) / 2", "kpa", low=0)
        return Chart("triaxial-envelope", "Combined envelope, triaxial", x, y, layers, equal_scale=True)
    x, y = Axis("Normal stress σ", "kpa", low=0), Axis("Peak shear stress τ", "kpa", low=0)
    return Chart("shear-box-envelope", "Combined envelope, direct shear", x, y, layers, equal_scale=True)


def _fitted(dots: Sequence[Dot], colouring: Colouring, units: str, of_circles: bool) -> Iterator[Layer]:
    """One group's least-squares line, as a single test would fit it."""
    x, y, group = [dot.x for dot in dots], [dot.y for dot in dots], dots[0].group
    try:
        envelope = (envelope_of_circles if of_circles else envelope_of_points)(x, y)
    except (Indeterminate, ImpossibleValue):
        return
    height, mark = (envelope.t_kpa, "′") if of_circles else (envelope.shear_kpa, "")
    unit, reach = unit_of("kpa", units), 1.08 * max(x)
    cohesion = f"{unit.shown(envelope.cohesion_kpa):.{1 if unit.factor == 1 else 2}f} {unit.symbol}"
    label = f"{colouring.label(group)}: c{mark} = {cohesion}, φ{mark} = {envelope.friction_angle_deg:.1f}°"
    label += " (provisional)" if any(dot.is_provisional for dot in dots) else ""
    yield Curve([0, reach], [height(0), height(reach)], label, tone=colouring.tone(group), width=1.2)
