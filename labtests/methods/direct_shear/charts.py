"""The envelopes, and each specimen's stress and height against displacement."""

from collections.abc import Iterator
from itertools import zip_longest

from analysis.standards import Standard
from labtests.charts import Axis, Chart, Handle, Layer, Points
from labtests.declaration.method import Stored
from labtests.methods.direct_shear.readings import PEAK, RESIDUAL, DirectShearReadings, ShearSpecimen
from labtests.methods.direct_shear.results import DirectShearResults, ShearSpecimenResults
from labtests.methods.shared import traces
from labtests.methods.shared.loading import failure_mark, trace

SHEAR = Axis("Shear stress τ", "kpa", low=0)
DISPLACEMENT = Axis("Displacement δ", "mm", low=0)


def charts(readings: DirectShearReadings, results: DirectShearResults, standard: Standard) -> Iterator[Chart]:
    yield _envelopes(readings, results)
    stress: list[Layer] = []
    height: list[Layer] = []
    marks: list[Layer] = []
    for index, row in enumerate(results.specimens):
        name, at = f"Specimen {index + 1}", f"specimens.{index}"
        stress += trace(row.curve, "displacement_mm", "shear_kpa", name, index)
        height += trace(row.curve, "displacement_mm", "settlement_mm", name, index)
        if row.curve and row.peak_displacement_mm is not None and row.peak_shear_kpa is not None:
            peak = (row.peak_displacement_mm, row.peak_shear_kpa)
            marks += [*failure_mark(*peak), Handle(*peak, f"{name}: failure", x_field=f"{at}.adjusted_displacement_mm")]
        if row.residual_displacement_mm is not None and row.residual_shear_kpa is not None:
            x, y = row.residual_displacement_mm, row.residual_shear_kpa
            marks.append(Points([x], [y], "Residual", marker="down"))
            marks.append(Handle(x, y, f"{name}: residual", x_field=f"{at}.adjusted_residual_displacement_mm"))
    if stress:
        yield Chart("stress", "Shear stress against displacement", DISPLACEMENT, SHEAR, stress + marks)
    if height:
        settlement = Axis("Settlement", "mm", reverse=True, include=[0])
        yield Chart("height", "Height change against displacement", DISPLACEMENT, settlement, height, aspect=0.4)


def _envelopes(readings: DirectShearReadings, results: DirectShearResults) -> Chart:
    layers: list[Layer] = []
    normals = [0.0]
    specimens = zip_longest(readings.specimens, results.specimens[: len(readings.specimens)])
    for number, (specimen, row) in enumerate(specimens, 1):
        for normal, shear, kind in _points(specimen, row or ShearSpecimenResults()):
            if normal is not None and shear is not None:
                normals.append(normal)
                label, names = "Left out" if row and row.excluded else kind, [f"Specimen {number}"]
                if label == "Left out":
                    layers.append(Points([normal], [shear], label, tone="guide", marker="cross", names=names))
                else:
                    layers.append(Points([normal], [shear], label, hollow=kind == "Residual", names=names))
    reach = 1.15 * max(normals) or 100
    lines = PEAK.layers(readings, results, reach) + RESIDUAL.layers(readings, results, reach, second=True)
    normal_axis = Axis("Normal stress σ", "kpa", low=0, include=[reach])
    shear_axis = Axis(SHEAR.label, "kpa", low=0, include=[reach / 2])
    return Chart("envelope", "Strength envelope", normal_axis, shear_axis, layers + lines, equal_scale=True)


def _points(specimen: ShearSpecimen, row: ShearSpecimenResults) -> list[tuple[float | None, float | None, str]]:
    normal = specimen.normal_stress_kpa
    return [
        (row.failure_normal_kpa or normal, row.peak_shear_kpa or specimen.peak_shear_kpa, "Peak"),
        (row.residual_normal_kpa or normal, row.residual_shear_kpa or specimen.residual_shear_kpa, "Residual"),
    ]


def failure_points(readings: Stored, results: Stored, is_provisional: bool) -> tuple[list[float], list[float]]:
    """σ and τ of each specimen at its peak."""
    specimens = traces.specimens(readings, results, is_provisional)
    rows = ({"failure_normal_kpa": row.get("normal_stress_kpa")} | row for row in specimens)
    return traces.unzipped(traces.pairs(rows, "failure_normal_kpa", "peak_shear_kpa"))
