"""Solving the net, and reading discharge, uplift and safety from it."""

import numpy as np

from analysis.effective_stress import critical_gradient
from analysis.fitting import Array
from analysis.flow_net.grid import Pile, Weir
from analysis.flow_net.laplace import Seepage, centres, solve_seepage
from analysis.flow_net.lines import equipotentials, flow_lines
from analysis.groundwater import equivalent_permeability
from analysis.rounding import denoise
from analysis.water import WATER_UNIT_WEIGHT_KN_M3
from labtests.declaration import Notes, ReadingError
from labtests.methods.flow_net.readings import DEFAULT_DROPS, FlowNetReadings
from labtests.methods.flow_net.results import FlowNetResults, Line, Net, PileHeads

# The error is about a third of the change from a grid half as fine.
COARSE_GRID_PCT = 3


def calculate(readings: FlowNetReadings, notes: Notes) -> FlowNetResults:
    results = FlowNetResults(sheet_piles=[PileHeads() for _ in readings.sheet_piles])
    _check_soil(readings, notes)
    notes.missing(readings, "", "layer_thickness_m", "k_horizontal_m_s", "head_difference_m")
    piles = _piles(readings, notes)
    k_horizontal, k_vertical = readings.k_horizontal_m_s, readings.k_vertical_m_s or readings.k_horizontal_m_s
    if piles is None or readings.layer_thickness_m is None or k_horizontal is None or k_vertical is None:
        return results
    width, anisotropy = denoise(readings.base_width_m), k_horizontal / k_vertical
    weir = Weir(readings.layer_thickness_m, width, list(piles.values()), readings.base_depth_m, anisotropy)
    seepage = solve_seepage(weir)
    _describe_net(seepage, int(readings.head_drops or DEFAULT_DROPS), results, notes)
    for index, pile in piles.items():
        row = results.sheet_piles[index]
        row.upstream_head_pct, row.tip_head_pct, row.downstream_head_pct = (100 * h for h in seepage.around(pile))

    results.equivalent_k_m_s = k = equivalent_permeability(k_horizontal, k_vertical)
    text = "" if readings.k_vertical_m_s else "No vertical permeability is given, so the soil is taken as isotropic"
    values = {"k~h~": k_horizontal, "k~v~": k_vertical}
    notes.formula("equivalent_k_m_s", "k′ = √({k~h~} × {k~v~})", values, k, text=text)
    if head := readings.head_difference_m:
        results.discharge_m3_s_m = k * head * seepage.shape_factor
        values = {"k′": k, "H": head, "N~f~/N~d~": seepage.shape_factor}
        notes.formula("discharge_m3_s_m", "q = {k′} × {H} × {N~f~/N~d~}", values, results.discharge_m3_s_m)
        if width:
            _uplift(seepage, head, readings.tailwater_depth_m, results, notes)
        _exit(seepage, head, readings.saturated_unit_weight_kn_m3, results, notes)
    return results


def _check_soil(readings: FlowNetReadings, notes: Notes) -> None:
    weight, thickness = readings.saturated_unit_weight_kn_m3, readings.layer_thickness_m
    if weight is not None and weight <= WATER_UNIT_WEIGHT_KN_M3:
        message = (
            f"Saturated soil ({notes.show(weight, 'kn_m3')}) must be heavier than water. Is this its buoyant weight?"
        )
        raise ReadingError("saturated_unit_weight_kn_m3", message)
    if thickness is not None and readings.base_depth_m >= thickness:
        message = f"The base is as deep as the layer ({notes.show(thickness, 'm')}), so nothing flows under it."
        raise ReadingError("base_depth_m", message)


def _piles(readings: FlowNetReadings, notes: Notes) -> dict[int, Pile] | None:
    """The sheet piles by row, or None while the structure is unfinished."""
    width, thickness = denoise(readings.base_width_m), readings.layer_thickness_m
    started = {index: row for index, row in enumerate(readings.sheet_piles) if not row.is_blank}
    if not (width or started):
        notes.warn("incomplete", "sheet_piles", "The sheet still needs a width of base, a sheet pile, or both.")
        return None
    piles: dict[int, Pile] = {}
    for index, row in started.items():
        at, name = f"sheet_piles.{index}", f"Sheet pile {index + 1}"
        # A wall on its own needs no position.
        x = 0 if row.x_m is None and not width and len(started) == 1 else row.x_m
        if x is None or row.depth_m is None:
            notes.missing(row, at, *(["depth_m"] if x is not None else ["x_m", "depth_m"]))
            continue
        tip = notes.show(row.depth_m, "m")
        if thickness is not None and row.depth_m >= thickness:
            message = f"{name} ({tip}) cuts off the whole layer ({notes.show(thickness, 'm')}), so nothing flows."
            raise ReadingError(f"{at}.depth_m", message)
        if row.depth_m <= readings.base_depth_m:
            message = f"{name} ({tip}) does not reach below the base. Measure its depth from the bed."
            raise ReadingError(f"{at}.depth_m", message)
        if not 0 <= denoise(x) <= width:
            raise ReadingError(
                f"{at}.x_m",
                f"{name}, at {notes.show(x, 'm')}, is not under the base, which runs from 0 to {notes.show(width, 'm')}."
                if width
                else f"{name} is at {notes.show(x, 'm')}, but there is no base. Give its width, or put a lone wall at 0.",
            )
        if any(pile.x_m == denoise(x) for pile in piles.values()):
            raise ReadingError(f"{at}.x_m", f"{name} is at the same distance as another.")
        piles[index] = Pile(denoise(x), row.depth_m)
    return piles if len(piles) == len(started) else None


def _describe_net(seepage: Seepage, drops: int, results: FlowNetResults, notes: Notes) -> None:
    results.shape_factor, results.grid_cells = seepage.shape_factor, seepage.head.size
    results.grid_change_pct = 100 * abs(1 - seepage.coarser().shape_factor / seepage.shape_factor)
    notes.explain(
        "shape_factor",
        f"Laplace's equation is solved on {seepage.head.size:,} cells. Drawn with N~d~ = {drops} drops of head, the net "
        f"has N~f~ = {drops * seepage.shape_factor:.2f} flow channels.",
    )
    if results.grid_change_pct > COARSE_GRID_PCT:
        message = (
            f"The grid is coarse for this section: halving it changes the discharge by {results.grid_change_pct:.0f} %."
        )
        notes.warn("uncertain", "", message)
    results.net = Net(
        equipotentials=[_stored(*line.T) for line in equipotentials(seepage, drops)],
        flow_lines=[_stored(*line.T) for line in flow_lines(seepage, drops)],
    )


def _stored(x: Array, y: Array) -> Line:
    return Line(x=[float(f"{value:.5g}") for value in x], y=[float(f"{value:.5g}") for value in y])


def _uplift(seepage: Seepage, head: float, tailwater: float, results: FlowNetResults, notes: Notes) -> None:
    weir = seepage.weir
    edges, shares = seepage.under_base()
    pressure = WATER_UNIT_WEIGHT_KN_M3 * (shares * head + tailwater + weir.base_depth_m)
    forces = pressure * np.diff(edges)
    results.uplift_kn_m = float(forces.sum())
    results.uplift_position_m = float(np.average(centres(edges), weights=forces))
    results.base_pressure = _stored(centres(edges), pressure)
    values = {
        "γ~w~": WATER_UNIT_WEIGHT_KN_M3,
        "B": weir.base_width_m,
        "h~m~": head * float(np.average(shares, weights=np.diff(edges))),
        "h~t~": tailwater,
        "D": weir.base_depth_m,
    }
    text = "h~m~ is the mean head under the base, above the tailwater"
    notes.formula("uplift_kn_m", "U = {γ~w~} × {B} × ({h~m~} + {h~t~} + {D})", values, results.uplift_kn_m, text=text)


def _exit(seepage: Seepage, head: float, unit_weight: float | None, results: FlowNetResults, notes: Notes) -> None:
    if seepage.exit_gradient_per_m is None:
        notes.warn(
            "unbounded-gradient",
            "sheet_piles",
            "With no sheet pile or embedment at the downstream edge, the exit gradient there is infinite in theory and "
            "there is no margin against piping.",
        )
        return
    results.exit_gradient = gradient = head * seepage.exit_gradient_per_m
    notes.explain(
        "exit_gradient", f"Beside the downstream face, the head under the bed rises by {gradient:.4g} m a metre."
    )
    if unit_weight is None:
        notes.explain("piping_factor", "Safety against piping and heave needs the saturated unit weight.")
        return
    results.critical_gradient = critical = critical_gradient(unit_weight)
    depth, prism_head = seepage.weir.toe_depth_m, head * seepage.head_under_prism()
    results.piping_factor, results.heave_factor = critical / gradient, critical * depth / prism_head
    values = {"γ~sat~": unit_weight, "γ~w~": WATER_UNIT_WEIGHT_KN_M3, "i~c~": critical, "i~e~": gradient}
    values |= {"d": depth, "h~a~": prism_head}
    notes.formula("critical_gradient", "i~c~ = ({γ~sat~} − {γ~w~}) / {γ~w~}", values, critical)
    notes.formula("piping_factor", "F~p~ = {i~c~} / {i~e~}", values, results.piping_factor)
    text = "h~a~ is the mean head under Terzaghi's prism, above the tailwater"
    notes.formula("heave_factor", "F~h~ = {i~c~} × {d} / {h~a~}", values, results.heave_factor, text=text)
    if min(results.piping_factor, results.heave_factor) < 1:
        notes.warn("unstable", "", "A factor of safety is below 1: the downstream bed would boil or lift.")
