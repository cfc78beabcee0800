"""Unconfined compression."""

from collections.abc import Iterator
from dataclasses import dataclass

from analysis.errors import Indeterminate
from analysis.standards import Standard
from analysis.stress_strain import Cylinder, failure_point
from labtests.charts import Axis, Chart, Layer, Rule
from labtests.declaration import (
    ByStandard,
    Example,
    Method,
    Notes,
    Quantity,
    Readings,
    Results,
    Source,
    drawing,
    figures,
    grid,
    group,
    near,
    number,
    places,
    result,
    rows,
)
from labtests.declaration.paths import join
from labtests.declaration.readings import MAX_ROWS
from labtests.methods.shared import compression, loading, specimen_state
from labtests.methods.shared.compression import AxialReading
from labtests.methods.shared.gauges import DIVISIONS, Gauges
from labtests.methods.shared.loading import FAILURE_POINT, STRENGTH_PRECISION, STRESS_CURVES, Drawn, Series
from labtests.methods.shared.sensitivity import find_sensitivity
from labtests.methods.shared.specimen_state import InitialState

_TYPED = "Failure typed in"
_ON_FAILURE = (FAILURE_POINT,)


class UnconfinedReading(AxialReading):
    stress_kpa: float | None = number("Axial stress", symbol="σ", signed=True, extra=STRESS_CURVES)


class UnconfinedSize(Readings):
    diameter_mm: float | None = number("Diameter", symbol="D~0~", positive=True, usual=(30, 160))
    height_mm: float | None = number("Height", symbol="H~0~", positive=True, usual=(60, 400))


class UnconfinedLoading(Readings):
    unconfined_strength_kpa: float | None = number(
        "Unconfined strength", symbol="q~u~", positive=True, usual=(1, 5000), extra=_TYPED
    )
    failure_strain_pct: float | None = number("Strain at failure", symbol="ε~f~", possible=(0, 99), extra=_TYPED)
    adjusted_strain_pct: float | None = compression.adjusted_strain()
    readings: list[UnconfinedReading] = grid("Compression", row="Reading", start_rows=10, max_rows=MAX_ROWS)


class UnconfinedSetUp(UnconfinedSize):
    mass_g: float | None = specimen_state.specimen_mass()
    water_content_pct: float | None = specimen_state.specimen_water_content(
        source=Source(quantity=Quantity.WATER_CONTENT, or_own=True)
    )
    specific_gravity: float | None = specimen_state.specific_gravity()
    rate_mm_min: float | None = number("Rate of compression", positive=True, usual=(0.05, 5))
    strain_limit_pct: float | None = compression.strain_limit(extra="Another strain limit")
    gauges: Gauges = group("Gauges", Gauges, extra=DIVISIONS)


# The fields of the last base come first on the sheet.
class RemouldedSpecimen(UnconfinedLoading, UnconfinedSize):
    """Dimensions left blank are those of the intact specimen."""


class UnconfinedReadings(UnconfinedLoading, UnconfinedSetUp):
    remoulded: RemouldedSpecimen = group("Remoulded specimen", RemouldedSpecimen, extra="Remoulded strength")


class UnconfinedReadingResults(Results):
    strain_pct: float | None = result("Strain", places(2), symbol="ε")
    area_mm2: float | None = result("Area", places(0), symbol="A")
    stress_kpa: float | None = result("Axial stress", places(1), symbol="σ")


class UnconfinedStrength(Results):
    unconfined_strength_kpa: float | None = result(
        "Unconfined strength", STRENGTH_PRECISION, symbol="q~u~", headline=True, constructions=_ON_FAILURE
    )
    undrained_strength_kpa: float | None = result(
        "Undrained strength",
        STRENGTH_PRECISION,
        symbol="c~u~",
        headline=True,
        constructions=_ON_FAILURE,
        quantity=Quantity.UNDRAINED_STRENGTH,
    )
    failure_strain_pct: float | None = result("Strain at failure", places(1), symbol="ε~f~")
    secant_modulus_mpa: float | None = result("Secant modulus", figures(2), symbol="E~50~")
    remoulded_strength_kpa: float | None = result(
        "Remoulded undrained strength", STRENGTH_PRECISION, symbol="c~ur~", constructions=_ON_FAILURE
    )
    remoulded_failure_strain_pct: float | None = result("Remoulded strain at failure", places(1))
    sensitivity: float | None = result("Sensitivity", figures(2), symbol="S~t~", headline=True)


class UnconfinedResults(InitialState, UnconfinedStrength):
    readings: list[UnconfinedReadingResults] = rows("readings")
    remoulded_readings: list[UnconfinedReadingResults] = rows("remoulded.readings")
    curve: Drawn | None = drawing("Stress against strain")
    remoulded_curve: Drawn | None = drawing("Stress against strain, remoulded")


@dataclass
class Outcome:
    """What the loading of one specimen gave."""

    rows: list[UnconfinedReadingResults]
    curve: Drawn | None = None
    strength_kpa: float | None = None
    strain_pct: float | None = None
    modulus_mpa: float | None = None


def calculate(readings: UnconfinedReadings, notes: Notes) -> UnconfinedResults:
    results = UnconfinedResults()
    size = compression.measured_size(readings.diameter_mm, readings.height_mm, "", notes)
    specimen_state.find_initial_state(
        results, readings, size.volume_cm3 if size else None, readings.specific_gravity, "", notes
    )
    intact = _compress(readings, readings, size, "", notes)
    results.readings, results.curve, results.secant_modulus_mpa = intact.rows, intact.curve, intact.modulus_mpa
    results.unconfined_strength_kpa, results.failure_strain_pct = intact.strength_kpa, intact.strain_pct
    results.undrained_strength_kpa = _undrained_strength(intact.strength_kpa, "undrained_strength_kpa", "c~u~", notes)

    again = readings.remoulded
    if not again.is_blank:
        diameter, height = again.diameter_mm or readings.diameter_mm, again.height_mm or readings.height_mm
        if again.diameter_mm or again.height_mm:
            size = compression.measured_size(diameter, height, "remoulded", notes)
        remoulded = _compress(readings, again, size, "remoulded", notes)
        results.remoulded_readings, results.remoulded_curve = remoulded.rows, remoulded.curve
        results.remoulded_failure_strain_pct = remoulded.strain_pct
        results.remoulded_strength_kpa = _undrained_strength(
            remoulded.strength_kpa, "remoulded_strength_kpa", "c~ur~", notes
        )
    if results.undrained_strength_kpa is not None and results.remoulded_strength_kpa is not None:
        strengths = (results.undrained_strength_kpa, results.remoulded_strength_kpa)
        results.sensitivity = find_sensitivity(*strengths, "remoulded", notes)
    return results


def _undrained_strength(strength_kpa: float | None, towards: str, symbol: str, notes: Notes) -> float | None:
    if strength_kpa is None:
        return None
    notes.formula(towards, f"{symbol} = {{q~u~}} / 2", {"q~u~": strength_kpa}, strength_kpa / 2)
    return strength_kpa / 2


def _compress(
    readings: UnconfinedReadings, specimen: UnconfinedLoading, size: Cylinder | None, at: str, notes: Notes
) -> Outcome:
    towards = "remoulded_strength_kpa" if at else "unconfined_strength_kpa"
    place = "The remoulded specimen" if at else "The specimen"
    series = Series(specimen.readings, join(at, "readings"), readings.gauges, notes)
    if not series:
        if specimen.unconfined_strength_kpa is None:
            notes.warn("incomplete", series.at, f"{place} has no readings of load and compression yet.")
            return Outcome([])
        loading.warn_if_nothing_to_adjust(specimen, at, notes)
        notes.explain(towards, "The unconfined strength was typed in.")
        return Outcome([], None, specimen.unconfined_strength_kpa, specimen.failure_strain_pct)

    curve = compression.read_axial_curve(series, "stress_kpa", size)
    columns = {"strain_pct": curve.strain, "stress_kpa": curve.stress}
    outcome = Outcome(
        series.derived_rows(UnconfinedReadingResults, area_mm2=curve.area, **columns), loading.drawn(**columns)
    )
    if size is None and compression.needs_size(series):
        notes.missing(readings, "", "diameter_mm", "height_mm")
    elif count := series.whole_rows(curve.strain, curve.stress, "its compression and its load"):
        strain, stress = curve.strain[:count], curve.stress[:count]
        limit = readings.strain_limit_pct or notes.standard.strain_limit_pct
        with notes.at(series.at):
            chosen = loading.chosen_point(strain, specimen, at, "adjusted_strain_pct", notes)
            point = chosen or failure_point(strain, stress, limit)
            strength = point.of(stress)
            if strength <= 0:
                raise Indeterminate(f"{place} carries no load at failure.")
            loading.warn_if_still_rising(point, series.at, notes)
            typed_at = join(at, "unconfined_strength_kpa")
            loading.check_typed_stress(specimen.unconfined_strength_kpa, strength, typed_at, notes)
            loading.check_typed_position(
                specimen.failure_strain_pct, point.of(strain), join(at, "failure_strain_pct"), notes
            )
            curve.explain(point, "q~u~", towards, place, notes)
            outcome.strength_kpa, outcome.strain_pct = strength, point.of(strain)
            if not at:
                outcome.modulus_mpa = compression.find_secant_modulus(
                    strain, stress, strength, "secant_modulus_mpa", notes
                )
    return outcome


def charts(readings: UnconfinedReadings, results: UnconfinedResults, standard: Standard) -> Iterator[Chart]:
    strength = results.unconfined_strength_kpa or readings.unconfined_strength_kpa
    layers: list[Layer] = [] if strength is None else [Rule(y=strength, text="q~u~", tone="accent")]
    layers += loading.trace(
        results.curve, "strain_pct", "stress_kpa", "Intact" if results.remoulded_curve else "Readings", 0
    )
    layers += loading.trace(results.remoulded_curve, "strain_pct", "stress_kpa", "Remoulded", 1)
    if results.curve:
        layers += compression.failure_handle(results.failure_strain_pct, strength, "Specimen", "")
    else:
        layers += loading.failure_mark(readings.failure_strain_pct, strength)
    if results.remoulded_curve and results.remoulded_strength_kpa:
        failure = (results.remoulded_failure_strain_pct, 2 * results.remoulded_strength_kpa)
        layers += compression.failure_handle(*failure, "Remoulded specimen", "remoulded")
    stress = Axis("Axial stress σ", "kpa", low=0, include=[1.05 * (strength or 100)])
    yield Chart("stress-strain", "Stress against strain", compression.STRAIN_AXIS, stress, layers)


def _readings(loads_n: dict[float, float]) -> list[dict[str, float]]:
    return [{"displacement_mm": displacement, "load_n": load} for displacement, load in loads_n.items()]


METHOD = Method(
    key="unconfined-compression",
    title="Unconfined compression",
    family="Strength",
    summary="The compressive strength of a cylinder of cohesive soil with no confinement, and its sensitivity.",
    designation=ByStandard(astm="ASTM D2166", bs="BS EN ISO 17892-7", is_="IS 2720 (Part 10)"),
    readings=UnconfinedReadings,
    results=UnconfinedResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "The specimen keeps its volume and stays a right cylinder, so that A = A0 / (1 − ε).",
        "Failure is the peak stress or the stress at the strain limit, whichever comes first. The limit is 15 % under "
        "ASTM and BS, and 20 % under IS; that of BS is unconfirmed against the standard's text.",
        "The undrained strength is half of the unconfined strength. That holds for saturated, intact clay, and "
        "understates fissured or silty soil.",
        "A remoulded specimen with no dimensions of its own has those of the intact one.",
        "A specimen is queried outside 2 to 2.5 diameters high, or 1.8 to 2.5 under BS. Those limits are unconfirmed for BS"
        " and IS, as is the reporting precision.",
    ],
    examples=[
        Example(
            title="Firm clay, intact and remoulded",
            origin="Constructed. By arithmetic, on 1963.5 mm²: 248 N × 0.95 gives 119.99 kPa at the peak, and remoulded, "
            "69 N × 0.85 gives 29.87 kPa at 15 % strain.",
            standard="astm",
            readings={
                "diameter_mm": 50,
                "height_mm": 100,
                "mass_g": 372,
                "water_content_pct": 31,
                "rate_mm_min": 1,
                "readings": _readings(
                    {0: 0, 0.5: 62, 1: 112, 1.5: 150, 2: 180, 3: 220, 4: 241, 5: 248, 6: 245, 7: 233, 8: 214}
                ),
                "remoulded": {"readings": _readings({0: 0, 1: 12, 2: 22, 4: 36, 6: 46, 9: 56, 12: 63, 15: 69})},
            },
            expected={
                "unconfined_strength_kpa": near(119.99, 0.005),
                "undrained_strength_kpa": near(59.995, 0.005),
                "failure_strain_pct": near(5, 1e-9),
                "sensitivity": near(4.017, 0.001),
            },
        ),
        Example(
            title="A strength typed in",
            origin="Constructed. By arithmetic: 156 / 2.",
            standard="bs",
            readings={"unconfined_strength_kpa": 156, "failure_strain_pct": 4},
            expected={"undrained_strength_kpa": near(78, 1e-9)},
        ),
    ],
)
