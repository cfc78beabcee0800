"""Mohr circles with their envelopes, the curves against strain, and stress paths."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from analysis.standards import Standard
from labtests.charts import Axis, Chart, Curve, Layer
from labtests.declaration.method import Stored
from labtests.methods.shared import traces
from labtests.methods.shared.compression import STRAIN_AXIS, failure_handle
from labtests.methods.shared.envelopes import EnvelopeKind
from labtests.methods.shared.exclusion import is_excluded
from labtests.methods.shared.loading import Drawn, failure_mark, trace
from labtests.methods.triaxial.readings import EFFECTIVE, TOTAL, TriaxialReadings, TriaxialSpecimen
from labtests.methods.triaxial.results import TriaxialResults
from labtests.methods.triaxial.shearing import typed_failure

_HALF_TURN = np.linspace(0, np.pi, 61)


@dataclass(frozen=True)
class PlottedSpecimen:
    """A specimen as the charts see it."""

    index: int
    name: str
    excluded: bool
    s: float | None = None
    effective_s: float | None = None
    t: float | None = None
    strain: float | None = None
    curve: Drawn | None = None


def charts(readings: TriaxialReadings, results: TriaxialResults, standard: Standard) -> Iterator[Chart]:
    specimens = [_plotted_specimen(readings, results, index) for index in range(len(readings.specimens))]
    if readings.test_type != "UU":
        yield _circles(EFFECTIVE, readings, results, specimens)
    if stress := _traces(specimens, "strain_pct", "deviator_kpa"):
        for one in specimens:
            if one.curve and one.t:
                stress += failure_handle(one.strain, 2 * one.t, one.name, f"specimens.{one.index}")
        deviator = Axis("Deviator stress q", "kpa", low=0)
        yield Chart("stress-strain", "Deviator stress against strain", STRAIN_AXIS, deviator, stress)
    if readings.test_type != "CD":
        yield _circles(TOTAL, readings, results, specimens)
    if pore := _traces(specimens, "strain_pct", "excess_pore_pressure_kpa"):
        excess = Axis("Change in pore pressure Δu", "kpa", include=[0])
        yield Chart("pore-pressure", "Pore pressure against strain", STRAIN_AXIS, excess, pore, aspect=0.4)
    if volume := _traces(specimens, "strain_pct", "volumetric_strain_pct"):
        compression = Axis("Volumetric strain ε~v~", "pct", include=[0], reverse=True)
        yield Chart("volume", "Volume change against strain", STRAIN_AXIS, compression, volume, aspect=0.4)
    if paths := _traces(specimens, "effective_s_kpa", "t_kpa"):
        yield _stress_paths(paths, results, specimens)


def _plotted_specimen(readings: TriaxialReadings, results: TriaxialResults, index: int) -> PlottedSpecimen:
    specimen = readings.specimens[index]
    name = f"{'Stage' if readings.multistage else 'Specimen'} {index + 1}"
    identity = (index, name, is_excluded(specimen.exclusion_reason))
    if index < len(results.specimens):
        row = results.specimens[index]
        return PlottedSpecimen(*identity, row.s_kpa, row.effective_s_kpa, row.t_kpa, row.failure_strain_pct, row.curve)
    # Another laboratory's test comes with its failures typed in, and no derived rows.
    if failure := typed_failure(readings.test_type, specimen):
        return PlottedSpecimen(*identity, *failure.centres_kpa, failure.deviator_kpa / 2)
    return PlottedSpecimen(*identity)


def _traces(specimens: list[PlottedSpecimen], x: str, y: str) -> list[Layer]:
    return [layer for one in specimens for layer in trace(one.curve, x, y, one.name, one.index)]


def _circles(
    kind: EnvelopeKind, readings: TriaxialReadings, results: TriaxialResults, specimens: list[PlottedSpecimen]
) -> Chart:
    layers: list[Layer] = []
    reach, tallest = 0.0, 0.0
    for one in specimens:
        centre = one.effective_s if kind is EFFECTIVE else one.s
        if centre is not None and one.t is not None:
            x, y = centre + one.t * np.cos(_HALF_TURN), one.t * np.sin(_HALF_TURN)
            if one.excluded:
                layers.append(Curve(x, y, f"{one.name}, left out", tone="guide", dash="dotted", width=1))
            else:
                layers.append(Curve(x, y, one.name, tone=one.index, width=1.2))
            reach, tallest = max(reach, centre + one.t / 4), max(tallest, one.t)
    layers += kind.layers(readings, results, reach or 100)
    if kind is TOTAL and results.undrained_strength_kpa is not None:
        level = [results.undrained_strength_kpa] * 2
        layers.append(
            Curve([0, 100 * reach], level, "Undrained strength", tone="guide", dash="dash-dot", sets_limits=False)
        )
    stress = "effective" if kind is EFFECTIVE else "total"
    normal = Axis(f"{stress.capitalize()} normal stress σ{kind.mark}", "kpa", low=0, include=[reach or 100])
    shear = Axis("Shear stress τ", "kpa", low=0, include=[1.25 * tallest or 50])
    return Chart(f"{stress}-circles", f"Mohr circles of {stress} stress", normal, shear, layers, equal_scale=True)


def _stress_paths(paths: list[Layer], results: TriaxialResults, specimens: list[PlottedSpecimen]) -> Chart:
    for one in specimens:
        paths += failure_mark(one.effective_s, one.t)
    if envelope := EFFECTIVE.stored(results):
        far = 4 * max(one.effective_s or 0 for one in specimens)
        line = [envelope.t_kpa(0), envelope.t_kpa(far)]
        paths.insert(0, Curve([0, far], line, "Failure line", tone="ink", width=1, sets_limits=False))
    s, t = Axis("s′ = (σ′~1~ + σ′~3~)/2", "kpa", low=0), Axis("t = (σ~1~ − σ~3~)/2", "kpa", low=0)
    return Chart("stress-paths", "Effective stress paths", s, t, paths, equal_scale=True)


def failure_points(readings: Stored, results: Stored, is_provisional: bool) -> tuple[list[float], list[float]]:
    """s′ and t of each consolidated specimen."""
    test_type, points = readings.get("test_type", ""), []
    for row in traces.specimens(readings, results, is_provisional) if test_type in ("CU", "CD") else ():
        if "effective_s_kpa" in row and "t_kpa" in row:
            points.append((row["effective_s_kpa"], row["t_kpa"]))
            continue
        pressures = {name: row[name] for name in TriaxialSpecimen.model_fields if name.endswith("_kpa") and name in row}
        failure = typed_failure(test_type, TriaxialSpecimen.model_validate(pressures))
        if failure and (centre := failure.centres_kpa[1]) is not None:
            points.append((centre, failure.deviator_kpa / 2))
    return traces.unzipped(points)
