"""What the constant-head and falling-head tests share: the specimen, the temperature correction and Darcy's law."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import TypeVar

from analysis import phase
from analysis.fitting import fit_line
from analysis.permeability import permeability_at_temperature
from analysis.rounding import denoise
from analysis.volume import circle_area_mm2
from analysis.water import water_viscosity_mpa_s
from labtests.charts import Axis, Chart, Curve, Layer, Points
from labtests.declaration import (
    Notes,
    Quantity,
    Readings,
    Results,
    figures,
    number,
    places,
    result,
    rows,
    scientific,
    text,
)
from labtests.methods.shared.exclusion import is_excluded, note_exclusion
from labtests.methods.shared.moulds import DENSITY_PRECISION, check_dry_density
from labtests.methods.shared.repeats import mean_of_all
from labtests.methods.shared.solids import specific_gravity_reading

VOID_RATIO = "Void ratio"
# k is queried where it changes with gradient, or a run strays from the mean, by more than this share of the mean.
AGREEMENT = 0.1
# Gradients closer than this ratio cannot show a trend.
DISTINCT_GRADIENTS = 1.2

ASSUMPTIONS = [
    "The specimen is saturated. Trapped air lowers k, and leakage along the wall raises it.",
    "Each run is corrected by the viscosity of water to 20 °C, or to 27 °C under IS, and k is the mean of the runs. If no"
    " run has a temperature, k is left uncorrected, with a warning and no reference temperature.",
    "Velocities in the table are those at the temperature of the run. The seepage velocity is the discharge velocity over"
    " the porosity.",
    "Flow is taken as not proportional to gradient where k changes by over 10 % across the gradients used. That limit is"
    " Soillab's own.",
    "Unconfirmed against the standards' text: the 20 °C of ASTM and BS, and reporting to two significant figures.",
]


class Specimen(Readings):
    diameter_mm: float | None = number("Specimen diameter", symbol="D", positive=True, usual=(30, 310), first=True)
    dry_mass_g: float | None = number("Dry mass of specimen", positive=True, extra=VOID_RATIO)
    specific_gravity: float | None = specific_gravity_reading(extra=VOID_RATIO)

    @property
    def area_cm2(self) -> float | None:
        return None if self.diameter_mm is None else circle_area_mm2(self.diameter_mm) / 100


class Run(Readings):
    time_s: float | None = number("Time", symbol="t", positive=True)
    temperature_c: float | None = number("Temperature", symbol="T", possible=(0, 100), usual=(5, 40))
    exclusion_reason: str | None = text("Left out because", extra="Leave a run out")

    @property
    def is_left_out(self) -> bool:
        return is_excluded(self.exclusion_reason)


class RunResults(Results):
    gradient: float | None = result("Gradient", figures(3), symbol="i")
    discharge_velocity_m_s: float | None = result("Discharge velocity", scientific(3), symbol="v")
    seepage_velocity_m_s: float | None = result("Seepage velocity", scientific(3), symbol="v~s~")
    measured_k_m_s: float | None = result("As measured", scientific(3), symbol="k~T~")
    k_m_s: float | None = result("Corrected", scientific(3), symbol="k")


class PermeabilityResults(Results):
    k_m_s: float | None = result(
        "Coefficient of permeability", scientific(2), symbol="k", headline=True, quantity=Quantity.PERMEABILITY
    )
    reference_temperature_c: float | None = result("Corrected to", places(0))
    dry_density_g_cm3: float | None = result("Dry density", DENSITY_PRECISION, symbol="ρ~d~")
    void_ratio: float | None = result("Void ratio", places(3), symbol="e", quantity=Quantity.VOID_RATIO)
    porosity_pct: float | None = result("Porosity", places(1), symbol="n")
    runs: list[RunResults] = rows("runs")


@dataclass(frozen=True)
class Flow:
    """What one run measured, at its own temperature."""

    gradient: float
    k_m_s: float


R = TypeVar("R", bound=Run)


def permeability(
    specimen: Specimen,
    height_mm: float | None,
    runs: Sequence[R],
    measure: Callable[[R, str], Flow | None],
    notes: Notes,
) -> PermeabilityResults:
    """The results of either test. `measure` takes a run and its path, and says itself what an unfinished one lacks."""
    results = PermeabilityResults(runs=[RunResults() for _ in runs])
    _state(specimen, height_mm, results, notes)
    counted = {index: run for index, run in enumerate(runs) if not (run.is_blank or run.is_left_out)}
    corrected = any(run.temperature_c is not None for run in counted.values())
    for index, run in enumerate(runs):
        if run.is_blank:
            continue
        at, warnings_before = f"runs.{index}", len(notes.warnings)
        if flow := measure(run, at):
            results.runs[index] = _run(flow, run.temperature_c, results.porosity_pct, at, notes)
        if corrected:
            notes.missing(run, at, "temperature_c")
        if run.is_left_out:
            del notes.warnings[warnings_before:]
            note_exclusion(run.exclusion_reason, at, "mean", notes)
    if not counted:
        notes.warn("incomplete", "runs", "There is no run to calculate from yet.")

    found = {index: _k_of(results.runs[index], corrected) for index in counted}
    results.k_m_s = mean_of_all(notes, "k_m_s", "k", list(found.values()))
    if results.k_m_s is None:
        return results
    if corrected:
        results.reference_temperature_c = notes.standard.reference_temperature_c
    else:
        message = f"No temperature was read, so k is not corrected to {notes.standard.reference_temperature_c:g} °C."
        notes.warn("incomplete", f"runs.{min(counted)}.temperature_c", message)
    _check_agreement({index: Flow(results.runs[index].gradient or 0, k or 0) for index, k in found.items()}, notes)
    return results


def _k_of(row: RunResults, corrected: bool) -> float | None:
    return row.k_m_s if corrected else row.measured_k_m_s


def _state(specimen: Specimen, height_mm: float | None, results: PermeabilityResults, notes: Notes) -> None:
    mass, area, gravity = specimen.dry_mass_g, specimen.area_cm2, specimen.specific_gravity
    if mass is None or area is None or height_mm is None:
        return
    dry = results.dry_density_g_cm3 = 10 * mass / (area * height_mm)
    notes.formula("dry_density_g_cm3", "ρ~d~ = {M} / ({A} × {H} / 10)", {"M": mass, "A": area, "H": height_mm}, dry)
    check_dry_density(dry, gravity, "dry_mass_g", notes)
    if gravity is not None:
        voids = results.void_ratio = phase.void_ratio(dry, gravity)
        notes.formula("void_ratio", "e = {G~s~} / {ρ~d~} − 1", {"G~s~": gravity, "ρ~d~": dry}, voids)
        results.porosity_pct = phase.porosity_pct(voids)


def _run(flow: Flow, temperature_c: float | None, porosity_pct: float | None, at: str, notes: Notes) -> RunResults:
    velocity = flow.k_m_s * flow.gradient
    row = RunResults(gradient=flow.gradient, discharge_velocity_m_s=velocity, measured_k_m_s=flow.k_m_s)
    if porosity_pct:
        row.seepage_velocity_m_s = 100 * velocity / porosity_pct
    if temperature_c is not None:
        reference = notes.standard.reference_temperature_c
        row.k_m_s = permeability_at_temperature(flow.k_m_s, temperature_c, reference)
        notes.formula(
            "k_m_s",
            "k = {k~T~} × {η~T~} / {η~ref~}",
            {
                "k~T~": flow.k_m_s,
                "η~T~": water_viscosity_mpa_s(temperature_c),
                "η~ref~": water_viscosity_mpa_s(reference),
            },
            row.k_m_s,
            text=f"{notes.place(at)}, from {temperature_c:g} to {reference:g} °C",
        )
    return row


def _check_agreement(flows: dict[int, Flow], notes: Notes) -> None:
    gradients, ks = [flow.gradient for flow in flows.values()], [flow.k_m_s for flow in flows.values()]
    mean = fmean(ks)
    if max(gradients) >= DISTINCT_GRADIENTS * min(gradients):
        change = fit_line(gradients, ks).slope * (max(gradients) - min(gradients)) / mean
        if denoise(abs(change)) > AGREEMENT:
            trend, causes = ("rises", "piping or a leak") if change > 0 else ("falls", "turbulence, clogging or air")
            message = (
                f"Flow is not proportional to gradient: k {trend} by {100 * abs(change):.0f} % of its mean between"
                f" gradients of {min(gradients):.3g} and {max(gradients):.3g}. Look for {causes}."
            )
            notes.warn("wrong-trend", "runs", message)
            return
    furthest = max(flows, key=lambda index: abs(flows[index].k_m_s - mean))
    if denoise(off := abs(flows[furthest].k_m_s / mean - 1)) > AGREEMENT:
        at = f"runs.{furthest}"
        notes.warn("repeatability", at, f"{notes.place(at)} differs from the mean of the runs by {100 * off:.0f} %.")


def darcy_chart(runs: Sequence[Run], results: PermeabilityResults) -> Chart:
    """Velocity against gradient, which Darcy's law makes a straight line through the origin with a slope of k."""
    corrected = any(row.k_m_s is not None for row in results.runs)
    layers: list[Layer] = []
    steepest = 0.0
    for left_out, label in ((False, "Runs"), (True, "Left out")):
        flows = {
            f"Run {count}": (row.gradient, row.gradient * k)
            for count, (run, row) in enumerate(zip(runs, results.runs, strict=False), 1)
            if run.is_left_out == left_out and row.gradient and (k := _k_of(row, corrected))
        }
        gradients, velocities = [i for i, _ in flows.values()], [v for _, v in flows.values()]
        layers.append(Points(gradients, velocities, label, hollow=left_out, names=list(flows)))
        steepest = max([steepest, *gradients])
    if results.k_m_s is not None and steepest:
        layers.append(Curve([0, steepest], [0, steepest * results.k_m_s], "v = k i"))
    at_temperature = f" at {results.reference_temperature_c:g} °C" if results.reference_temperature_c else ""
    velocity = Axis(f"Discharge velocity v{at_temperature}", "m_s", low=0, include=[] if steepest else [1e-4])
    return Chart("darcy", "Flow against gradient", Axis("Hydraulic gradient i", low=0), velocity, layers, aspect=0.45)
