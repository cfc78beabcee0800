"""The permeability of an aquifer, from the steady drawdown round a pumped well."""

import math
from collections.abc import Iterator

import numpy as np

from analysis.groundwater import DrawdownCone, steady_pumping
from analysis.standards import Standard
from labtests.charts import Axis, Chart, Curve, Layer, Points
from labtests.declaration import (
    Example,
    Method,
    Notes,
    ReadingError,
    Readings,
    Results,
    choice,
    drawing,
    figures,
    grid,
    near,
    number,
    result,
    scientific,
    text,
)


class Well(Readings):
    name: str | None = text("Well")
    radius_m: float | None = number("Distance", symbol="r", positive=True, help="From the centre of the pumped well.")
    drawdown_m: float | None = number("Drawdown", symbol="s")


class PumpingReadings(Readings):
    aquifer: str | None = choice("Aquifer", {"confined": "Confined", "unconfined": "Unconfined"})
    thickness_m: float | None = number(
        "Thickness", symbol="H", positive=True, help="Of the aquifer; if unconfined, its saturated part before pumping."
    )
    discharge_m3_s: float | None = number("Discharge", symbol="Q", positive=True, usual=(1e-6, 1))
    wells: list[Well] = grid("Observation wells", row="Well", start_rows=2)


class PumpingResults(Results):
    k_m_s: float | None = result("Permeability", scientific(2), symbol="k", headline=True)
    transmissivity_m2_s: float | None = result("Transmissivity", scientific(2), symbol="T", headline=True)
    radius_of_influence_m: float | None = result("Radius of influence, extrapolated", figures(2), symbol="R")
    cone_radii_m: list[float] | None = drawing("Fitted cone: distances")
    cone_drawdowns_m: list[float] | None = drawing("Fitted cone: drawdowns")


def calculate(readings: PumpingReadings, notes: Notes) -> PumpingResults:
    results = PumpingResults()
    notes.missing(readings, "", "aquifer", "thickness_m", "discharge_m3_s")
    wells = _wells(readings, notes)
    if not (wells and readings.aquifer and readings.thickness_m and readings.discharge_m3_s):
        return results
    radii, drawdowns = zip(*wells, strict=True)
    with notes.at("wells"):
        cone = steady_pumping(
            radii, drawdowns, readings.discharge_m3_s, readings.thickness_m, confined=readings.aquifer == "confined"
        )
        results.k_m_s, results.transmissivity_m2_s = cone.k_m_s, cone.transmissivity_m2_s
        results.radius_of_influence_m = cone.radius_of_influence_m
        reach = np.geomspace(radii[0], min(max(radii[-1], cone.radius_of_influence_m or 0), 10 * radii[-1]), 25)
        results.cone_radii_m, results.cone_drawdowns_m = reach.tolist(), cone.drawdown_m(reach).tolist()
        _show_working(cone, wells, notes)
    return results


def _wells(readings: PumpingReadings, notes: Notes) -> list[tuple[float, float]]:
    """Distance and drawdown, nearest first, or nothing while a well is unfinished."""
    started = {f"wells.{index}": well for index, well in enumerate(readings.wells) if not well.is_blank}
    if not started:
        notes.warn("incomplete", "wells", "No observation well has been entered yet.")
    found = []
    for at, well in started.items():
        notes.missing(well, at, "radius_m", "drawdown_m")
        if well.drawdown_m is None:
            continue
        if readings.aquifer == "unconfined" and well.drawdown_m >= (readings.thickness_m or math.inf):
            raise ReadingError(
                f"{at}.drawdown_m",
                f"{notes.place(at)} is drawn down {notes.show(well.drawdown_m, 'm')}, which reaches the aquifer's base.",
            )
        if well.drawdown_m == 0:
            message = (
                f"{notes.place(at)} shows no drawdown. If it lies beyond the cone, it makes the permeability high."
            )
            notes.warn("outside-range", f"{at}.drawdown_m", message)
        if well.radius_m is not None:
            found.append((well.radius_m, well.drawdown_m, at))
    for radius, drawdown, at in found:
        if len(found) > 2 and any(nearer < radius and less < drawdown for nearer, less, _ in found):
            notes.warn("wrong-trend", f"{at}.drawdown_m", f"{notes.place(at)} is drawn down more than a nearer well.")
    return sorted(well[:2] for well in found) if len(found) == len(started) else []


def _show_working(cone: DrawdownCone, wells: list[tuple[float, float]], notes: Notes) -> None:
    numbers = {"Q": cone.discharge_m3_s, "H": cone.thickness_m, "k": cone.k_m_s, "m": -cone.line.slope}
    if len(wells) > 2:
        fitted = "s" if cone.confined else "s − s²/2H"
        text = f"By least squares through {len(wells)} wells, {fitted} falls by m for each unit of ln(r)"
        notes.formula("k_m_s", "k = {Q} / (2 × π × {H} × {m})", numbers, cone.k_m_s, text=text)
    else:
        numbers |= dict(zip(("r~1~", "s~1~", "r~2~", "s~2~"), (*wells[0], *wells[1]), strict=True))
        below = "2 × π × {H} × ({s~1~} − {s~2~})" if cone.confined else "π × (({H} − {s~2~})² − ({H} − {s~1~})²)"
        notes.formula("k_m_s", f"k = {{Q}} × ln({{r~2~}} / {{r~1~}}) / ({below})", numbers, cone.k_m_s)
    notes.formula("transmissivity_m2_s", "T = {k} × {H}", numbers, cone.transmissivity_m2_s)


def charts(readings: PumpingReadings, results: PumpingResults, standard: Standard) -> Iterator[Chart]:
    wells = [
        (well.radius_m, well.drawdown_m) for well in readings.wells if well.radius_m and well.drawdown_m is not None
    ]
    layers: list[Layer] = [
        Curve(results.cone_radii_m or [], results.cone_drawdowns_m or [], "Fitted cone"),
        Points([radius for radius, _ in wells], [drawdown for _, drawdown in wells], "Observation wells"),
    ]
    distance = Axis("Distance r", "m", scale="log", include=[] if wells else [1, 100])
    yield Chart("cone", "Drawdown against distance", distance, Axis("Drawdown s", "m", reverse=True, low=0), layers)


METHOD = Method(
    key="pumping-test",
    title="Pumping test",
    family="Seepage",
    kind="calculation",
    summary="Permeability and transmissivity from the steady drawdown in two or more wells round a pumped one.",
    designation="Steady radial flow (Thiem, Dupuit)",
    readings=PumpingReadings,
    results=PumpingResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "The discharge is constant and the drawdowns have stopped changing.",
        "The aquifer is level, uniform and wide, with no leakage, and the pumped well passes right through it.",
        "A confined aquifer stays full. In an unconfined one the flow is taken as horizontal, which fails near the well.",
        "The pumped well's own drawdown includes its losses, so it should not be entered as an observation.",
    ],
    examples=[
        Example(
            title="Confined sand, two wells",
            origin="Constructed. By arithmetic: 0.01 × ln 4 / (2π × 8 × 0.9) = 3.0644 × 10⁻⁴ m/s; R = 40 × 4^(1.1/0.9) m.",
            standard="bs",
            readings={
                "aquifer": "confined",
                "thickness_m": 8,
                "discharge_m3_s": 0.01,
                "wells": [{"radius_m": 10, "drawdown_m": 2}, {"radius_m": 40, "drawdown_m": 1.1}],
            },
            expected={"k_m_s": near(3.0644e-4, 1e-8), "radius_of_influence_m": near(217.7, 0.1)},
        ),
        Example(
            title="Unconfined gravel, three wells",
            origin="Constructed from Dupuit's formula with k = 2 × 10⁻⁴ m/s and R = 200 m, read to the centimetre.",
            standard="bs",
            readings={
                "aquifer": "unconfined",
                "thickness_m": 20,
                "discharge_m3_s": 0.025,
                "wells": [
                    {"radius_m": 10, "drawdown_m": 3.24},
                    {"radius_m": 30, "drawdown_m": 1.99},
                    {"radius_m": 90, "drawdown_m": 0.81},
                ],
            },
            expected={"k_m_s": near(2e-4, 1e-6), "radius_of_influence_m": near(200, 2)},
        ),
    ],
)
