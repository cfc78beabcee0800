"""Superposing the loads at the point, and over the section through it."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from contourpy import contour_generator
from numpy.typing import ArrayLike

from analysis.fitting import Array
from analysis.stress_increase import (
    CircularLoad,
    LineLoad,
    Load,
    PointLoad,
    PolygonLoad,
    StripLoad,
    vertical_stress,
    westergaard_eta,
)
from labtests.declaration import Notes
from labtests.methods.shared.ground import THEORIES
from labtests.methods.stress_increase.load_outlines import outlines
from labtests.methods.stress_increase.readings import NEEDS, StressIncreaseReadings, SurfaceLoad
from labtests.methods.stress_increase.results import DepthResults, Isobar, LoadResults, Section, StressIncreaseResults

# The stress at x and depth, on the section through the point.
StressField = Callable[[ArrayLike, ArrayLike], Array]

SHARES_OF_PRESSURE = (0.05, 0.1, 0.2, 0.4, 0.6, 0.8)
MOST_ISOBARS, MOST_ISOBAR_POINTS = 60, 70

FORMULAS = {
    ("boussinesq", "point"): "3 × {Q} × {z}³ / (2 × π × ({r}² + {z}²)^2.5^)",
    ("boussinesq", "line"): "2 × {p} × {z}³ / (π × ({x}² + {z}²)²)",
    ("westergaard", "point"): "{Q} × {η} × {z} / (2 × π × ({r}² + ({η} × {z})²)^1.5^)",
    ("westergaard", "line"): "{p} × {η} × {z} / (π × ({x}² + ({η} × {z})²))",
    ("two-to-one", "point"): "{Q} / {z}²",
    ("two-to-one", "line"): "{p} / {z}",
    ("two-to-one", "strip"): "{q} × {B} / ({B} + {z})",
    ("two-to-one", "embankment"): "{q} × ({B} + {a}) / ({B} + {a} + {z})",
    ("two-to-one", "rectangle"): "{q} × {B} × {L} / (({B} + {z}) × ({L} + {z}))",
    ("two-to-one", "circle"): "{q} × {D}² / ({D} + {z})²",
}


def calculate(readings: StressIncreaseReadings, notes: Notes) -> StressIncreaseResults:
    results = StressIncreaseResults(loads=[LoadResults() for _ in readings.loads])
    started = {index: row for index, row in enumerate(readings.loads) if not row.is_blank}
    if not started:
        notes.warn("incomplete", "loads", "No load has been entered yet.")
    notes.missing(readings, "", "depth_m")
    fields = {index: field for index in started if (field := _stress_field(readings, index, notes))}
    shares = {}
    if readings.depth_m is not None:
        for index, field in fields.items():
            with notes.at("depth_m"):
                stress = _without_noise(field(readings.x_m, readings.depth_m), started[index])
                pressure = started[index].pressure_kpa
                factor = stress / pressure if pressure else None
                results.loads[index] = LoadResults(influence_factor=factor, vertical_stress_kpa=stress)
                shares[f"Δσ~{index + 1}~"] = stress
                _show_working(readings, index, stress, notes)
    if not started or len(fields) < len(started):
        return results
    if shares:
        results.vertical_stress_kpa = total = math.fsum(shares.values())
        if len(shares) > 1:
            terms = " + ".join(f"{{{name}}}" for name in shares)
            notes.formula("vertical_stress_kpa", f"Δσ~z~ = {terms}", shares, total, text="Superposed")

    def together(x: ArrayLike, depth: ArrayLike) -> Array:
        return np.asarray(sum(field(x, depth) for field in fields.values()))

    results.section = _section(together, list(started.values()), readings)
    step = _round_up(results.section.depths_m[-1] / 12)
    depths = np.arange(1, results.section.depths_m[-1] / step + 1e-9) * step
    results.profile = [
        DepthResults(depth_m=depth, vertical_stress_kpa=round(stress, 9))
        for depth, stress in zip(depths.tolist(), together(readings.x_m, depths).tolist(), strict=True)
    ]
    return results


def _without_noise(stress: Array, row: SurfaceLoad) -> float:
    """Far from a loaded area its large terms cancel, and leave noise where the answer is nothing."""
    return float(stress) if abs(stress) > 1e-11 * abs(row.pressure_kpa or 0) else 0.0


def _stress_field(readings: StressIncreaseReadings, index: int, notes: Notes) -> StressField | None:
    """The stress that one load causes, or None if it cannot be found yet."""
    row, at = readings.loads[index], f"loads.{index}"
    notes.missing(row, at, *NEEDS[row.shape])
    values = [getattr(row, name) for name in NEEDS[row.shape]]
    corners = {f"{at}.corners.{count}": corner for count, corner in enumerate(row.corners) if not corner.is_blank}
    for place, corner in corners.items():
        notes.missing(corner, place, "x_m", "y_m")
    outline = [(one.x_m, one.y_m) for one in corners.values() if one.x_m is not None and one.y_m is not None]
    if None in values or len(outline) < len(corners):
        return None
    makers: dict[str, Callable[..., Load]] = {
        "point": PointLoad,
        "line": LineLoad,
        "strip": StripLoad,
        "embankment": StripLoad,
        "rectangle": PolygonLoad.rectangle,
        "circle": CircularLoad,
        "ring": CircularLoad,
        "polygon": lambda pressure: PolygonLoad(pressure, outline),
    }
    with notes.at({"ring": f"{at}.inner_diameter_m", "polygon": f"{at}.corners"}.get(row.shape, at)):
        load = makers[row.shape](*values)

        def field(x: ArrayLike, depth: ArrayLike) -> Array:
            across, along = np.subtract(x, row.x_m), readings.y_m - row.y_m
            return vertical_stress(load, across, along, depth, readings.theory, readings.poisson_ratio)

        field(0, 1)  # so that an outline which the theory cannot take is reported at its own row
        return field
    return None


def _show_working(readings: StressIncreaseReadings, index: int, stress: float, notes: Notes) -> None:
    row, theory = readings.loads[index], readings.theory
    name = f"{notes.place(f'loads.{index}')}, {row.shape}, by {THEORIES[theory]}"
    if theory == "two-to-one" and not stress:
        notes.explain("vertical_stress_kpa", f"{name}: none of it reaches the point, so Δσ~{index + 1}~ = 0.")
        return
    numbers = {
        "Q": row.force_kn,
        "p": row.force_kn_m,
        "q": row.pressure_kpa,
        "B": row.width_m or row.crest_width_m,
        "L": row.length_m,
        "D": row.diameter_m,
        "a": row.slope_width_m,
        "I": stress / row.pressure_kpa if row.pressure_kpa else 0,
        "x": readings.x_m - row.x_m,
        "r": math.hypot(readings.x_m - row.x_m, readings.y_m - row.y_m),
        "z": readings.depth_m,
        "η": westergaard_eta(readings.poisson_ratio),
    }
    formula = FORMULAS.get((theory, row.shape))
    if formula is None:
        how = (
            "its area over the area that it spreads to"
            if theory == "two-to-one"
            else "the point load integrated over it"
        )
        formula, name = "{I} × {q}", f"{name}: I is {how}"
    elif "η" in formula:
        name += ", with η² = (1 − 2ν) / (2 − 2ν)"
    known = {symbol: value or 0 for symbol, value in numbers.items()}
    notes.formula("vertical_stress_kpa", f"Δσ~{index + 1}~ = {formula}", known, stress, text=name)


def _section(stress: StressField, loads: Sequence[SurfaceLoad], readings: StressIncreaseReadings) -> Section:
    edges = [[x for outline in outlines(load) for x, _ in outline] for load in loads]
    breadth = max(_breadth(load) for load in loads)
    left, right = min(readings.x_m, *map(min, edges)), max(readings.x_m, *map(max, edges))
    deepest = max(1.4 * (readings.depth_m or 0), 0.6 * (right - left), 3.2 * breadth, 0.1 if breadth else 2)
    margin = max(0.15 * (right - left), (1.4 * deepest - (right - left)) / 2)
    x = np.linspace(left - margin, right + margin, 91)
    # Closer together near the surface, where the isobars crowd.
    z = deepest * np.linspace(0.02, 1, 46) ** 1.5
    values = stress(x, z[:, None])

    pressure = max((load.pressure_kpa for load in loads if load.pressure_kpa), key=abs, default=None)
    if pressure is None:
        sizes = [_round_up(float(np.abs(values[-1]).max()) / 2 or 1)]
        while len(sizes) < 5:
            sizes.append(_round_up(1.5 * sizes[-1]))
    else:
        sizes = [abs(pressure) * share for share in SHARES_OF_PRESSURE]
    # A 2:1 spread ends in a step, along which every isobar would run in a ragged bundle.
    spread = np.ma.masked_equal(values, 0) if readings.theory == "two-to-one" else values
    contours = contour_generator(x, z, spread, line_type="Separate")
    lines = [(level, np.asarray(line)) for size in sizes for level in (size, -size) for line in contours.lines(level)]
    longest = sorted(lines, key=lambda found: -len(found[1]))[:MOST_ISOBARS]
    # Straight under a point or line load the stress has no limit, and would flatten the rest of the profile.
    below = stress(readings.x_m, z)
    deep = z >= min(deepest / 5, readings.depth_m or deepest)
    shown = deep | (np.abs(below) <= max(2 * np.abs(below[deep]).max(), 2 * abs(pressure or 0)))
    return Section(
        left_m=x[0],
        right_m=x[-1],
        pressure_kpa=pressure,
        isobars=[_isobar(level, line, deepest) for level, line in longest],
        depths_m=z[shown].tolist(),
        stresses_kpa=below[shown].round(9).tolist(),
    )


def _breadth(load: SurfaceLoad) -> float:
    """The load's smaller size in plan, which sets how deep it is felt."""
    sizes = np.ptp(np.array(outlines(load)[0]), axis=0)
    return float(sizes.min() or sizes.max()) - (load.slope_width_m or load.inner_diameter_m or 0)


def _isobar(level: float, line: Array, size_m: float) -> Isobar:
    kept = np.linspace(0, len(line) - 1, min(len(line), MOST_ISOBAR_POINTS)).round().astype(int)
    x, depth = line[kept].round(3 - math.floor(math.log10(size_m))).T.tolist()
    return Isobar(stress_kpa=level, x_m=x, depth_m=depth)


def _round_up(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in (1, 2, 5, 10, 20) if step * power >= value)
