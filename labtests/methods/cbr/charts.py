"""Load against penetration with its constructions, and swell against time."""

from collections.abc import Iterator

from analysis.standards import Standard
from labtests.charts import Axis, Chart, Curve, Handle, Label, Layer, Points
from labtests.charts.data import thin
from labtests.methods.cbr.readings import BOTTOM_ORIGIN, TOP_ORIGIN, CbrReadings
from labtests.methods.cbr.results import CBR_PRECISION, CbrResults, DrawnCurve
from labtests.methods.cbr.standards import RULES

# More readings than this are a logger's, and are drawn as a line.
MOST_MARKERS = 60


def charts(readings: CbrReadings, results: CbrResults, standard: Standard) -> Iterator[Chart]:
    yield _penetration_chart("top", "", TOP_ORIGIN, readings, results, standard)
    if not all(row.is_blank for row in readings.bottom_readings):
        yield _penetration_chart("bottom", "bottom_", BOTTOM_ORIGIN, readings, results, standard)
    swell = sorted(
        (row.time_h, derived.swell_pct)
        for row, derived in zip(readings.swell, results.swell, strict=False)
        if row.time_h is not None and derived.swell_pct is not None
    )
    if swell:
        points = Points([time for time, _ in swell], [share for _, share in swell], joined=True)
        yield Chart(
            "swell", "Swell while soaking", Axis("Time", "h", low=0), Axis("Swell", "pct"), [points], aspect=0.35
        )


def _penetration_chart(
    end: str, prefix: str, origin: str, readings: CbrReadings, results: CbrResults, standard: Standard
) -> Chart:
    curve: DrawnCurve = getattr(results, f"{prefix}curve") or _as_typed(readings, prefix)
    layers: list[Layer] = [
        Points(curve.penetration_mm, curve.load_n, "Readings", joined=True)
        if len(curve.load_n) <= MOST_MARKERS
        else Curve(curve.penetration_mm, curve.load_n, "Readings", tone="ink")
    ]
    shift: float | None = getattr(results, f"{prefix}origin_shift_mm")
    if shift is not None:
        if curve.tangent_to:
            depth, load = curve.tangent_to
            layers.append(Curve([shift, depth], [0, load], "Steepest tangent", width=1.2, sets_limits=False))
        if shift:
            layers.append(Points([shift], [0], "Corrected origin", tone="accent", marker="triangle"))
        layers.append(Handle(shift, 0, origin, x_field=f"{prefix}origin_shift_mm"))
        for name, reference in (("shallow", RULES[standard].shallow), ("deep", RULES[standard].deep)):
            if (ratio := getattr(results, f"{prefix}cbr_{name}_pct")) is not None:
                depth, load = shift + reference.penetration_mm, ratio * reference.load_n / 100
                printed = f"{CBR_PRECISION[standard](ratio, standard, 1)} %"
                layers += [
                    Curve([depth, depth, 0], [0, load, load], dash="dashed", width=0.8),
                    Points([depth], [load], "Bearing ratio", tone="accent", marker="diamond"),
                    Label(depth, load, printed, tone="accent", dx=7, dy=12),
                ]
    load_axis = Axis("Load P", "n", low=0, include=[] if any(curve.load_n) else [1000])
    return Chart(end, f"Penetration of the {end}", Axis("Penetration", "mm", low=0, include=[7.5]), load_axis, layers)


def _as_typed(readings: CbrReadings, prefix: str) -> DrawnCurve:
    whole = sorted(
        (row.penetration_mm, row.load_n)
        for row in getattr(readings, f"{prefix}readings")
        if row.penetration_mm is not None and row.load_n is not None
    )
    kept = [whole[index] for index in thin([load for _, load in whole])]
    return DrawnCurve(penetration_mm=[depth for depth, _ in kept], load_n=[load for _, load in kept])
