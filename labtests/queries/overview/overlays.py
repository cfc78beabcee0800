"""Many tests on one chart: plasticity, grading, compaction, compression and strength."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import mode

from analysis.errors import ImpossibleValue, Indeterminate
from analysis.shear_strength import envelope_of_circles, envelope_of_points
from analysis.standards import STANDARDS
from labtests.charts import Axis, Chart, Curve, Layer
from labtests.declaration import Quantity
from labtests.methods.classification.from_tests import limits_of
from labtests.methods.shared.grading_chart import grading_chart
from labtests.methods.shared.plasticity_chart import plasticity_chart
from labtests.queries.overview.colouring import Colouring, Dot
from labtests.queries.overview.profiles import described
from labtests.queries.overview.site import Finding, Site
from labtests.units import unit_of

# Beyond this liquid limit the zones are too small to read, so a second chart shows the usual range.
_WIDEST_PLASTICITY_CHART_PCT = 190


def overlays(site: Site, colouring: Colouring) -> Iterator[Chart]:
    yield from _plasticity(site, colouring)
    gradings = site.giving(Quantity.FINES)
    # Under the size bands that most of their fractions were parted at.
    bands = STANDARDS[mode(finding.test.standard for finding in gradings)] if gradings else site.standard
    yield grading_chart(bands, list(colouring.curves(_traces(site, Quantity.GRADING_CURVE))))
    yield _compaction(site, colouring)
    compressions = _traces(site, Quantity.COMPRESSION_CURVE)
    stress = Axis("Vertical effective stress σ′~v~", "kpa", scale="log", customary="psf")
    yield Chart("compression", "Compression curves", stress, Axis("Void ratio e"), list(colouring.curves(compressions)))
    yield _envelope(site, colouring, of_circles=True)
    yield _envelope(site, colouring, of_circles=False)


def _plasticity(site: Site, colouring: Colouring) -> Iterator[Chart]:
    """From the limits as they are reported, so that a soil plots in the zone that it is classified in."""
    dots = []
    for finding in site.giving(Quantity.LIQUID_LIMIT):
        limits = limits_of(finding.test.declaration, finding.test.results, finding.test.reported)
        liquid, plastic = limits.get(Quantity.LIQUID_LIMIT), limits.get(Quantity.PLASTIC_LIMIT)
        if liquid and plastic and liquid > plastic:
            detail = described(finding, *finding.paths_of(Quantity.LIQUID_LIMIT, Quantity.PLASTICITY_INDEX))
            dots.append(colouring.dot(finding, liquid, liquid - plastic, detail))
    usual = [dot for dot in dots if dot.x <= _WIDEST_PLASTICITY_CHART_PCT]
    if usual == dots:
        yield plasticity_chart(site.standard, list(colouring.points(dots)))
        return
    title = f"Plasticity chart, liquid limits to {_WIDEST_PLASTICITY_CHART_PCT} %"
    yield plasticity_chart(site.standard, list(colouring.points(usual)), title=title)
    title = "Plasticity chart, all soils"
    yield plasticity_chart(site.standard, list(colouring.points(dots)), key="plasticity-all", title=title)


def _traces(site: Site, quantity: Quantity) -> Iterator[tuple[Finding, Sequence[float], Sequence[float]]]:
    for finding in site.findings:
        x, y = finding.test.traces.get(quantity, ((), ()))
        if x:
            yield finding, x, y


def _compaction(site: Site, colouring: Colouring) -> Chart:
    peaks, peak = [], (Quantity.OPTIMUM_WATER_CONTENT, Quantity.MAX_DRY_DENSITY)
    for finding in site.giving(Quantity.MAX_DRY_DENSITY):
        optimum, maximum = map(finding.number_of, peak)
        if optimum is not None and maximum is not None:
            peaks.append(colouring.dot(finding, optimum, maximum, described(finding, *finding.paths_of(*peak))))
    curves = colouring.curves(_traces(site, Quantity.COMPACTION_CURVE))
    x, y = Axis("Water content w", "pct"), Axis("Dry density ρ~d~", "g_cm3")
    return Chart("compaction", "Compaction curves and their peaks", x, y, [*curves, *colouring.points(peaks)])


def _envelope(site: Site, colouring: Colouring, *, of_circles: bool) -> Chart:
    failures = _traces(site, Quantity.TRIAXIAL_FAILURES if of_circles else Quantity.SHEAR_BOX_FAILURES)
    dots = [colouring.dot(finding, *point) for finding, x, y in failures for point in zip(x, y, strict=True)]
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
