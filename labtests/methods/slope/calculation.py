"""Choosing the slip, and its factors of safety with their working."""

import math

import numpy as np

from analysis.errors import Indeterminate
from analysis.rounding import denoise
from analysis.slopes.equilibrium import LEAST_M_ALPHA, bishop, fellenius, m_alpha, spencer
from analysis.slopes.search import critical_circle
from analysis.slopes.section import Section
from analysis.slopes.slices import Arcs, Slices, cut_slices, slips_on_circle
from analysis.slopes.taylor import taylor_stability_number
from labtests.declaration import Notes
from labtests.methods.shared.slope_soil import warn_if_unstable
from labtests.methods.slope.readings import SlopeReadings
from labtests.methods.slope.results import Slice, Slip, SlopeResults
from labtests.methods.slope.section import read_section

# A slip no deeper than this share of the section's height is only the surface ravelling.
SHALLOW = 0.02
USUAL_AGREEMENT = 0.05


def calculate(readings: SlopeReadings, notes: Notes) -> SlopeResults:
    results = SlopeResults()
    section = read_section(readings, notes)
    if section is None:
        return results
    arc = _search(readings, section, results, notes) if readings.circle.is_blank else _given(readings, section, notes)
    if arc is None:
        return results
    slices = cut_slices(section, arc)
    if not np.isfinite(slices.driving).all():
        raise Indeterminate(
            "The soil in this circle is balanced about its centre, so it does not tend to slide.", code="no-solution"
        )
    results.centre_x_m, results.centre_y_m, results.radius_m = arc.x.item(), arc.y.item(), arc.radius.item()
    results.slip_depth_m = float(slices.height.max())
    edges = np.unique(slices.edges)
    results.slip = Slip(x=edges.round(4).tolist(), y=arc.level(edges)[0].round(4).tolist())
    _fellenius(slices, results, notes)
    _bishop(slices, results, notes)
    _spencer(slices, results, notes)
    _taylor(section, results, notes)
    results.slices = _tabulate(slices, results.bishop_factor)
    if readings.circle.is_blank and results.slip_depth_m < SHALLOW * np.ptp(section.surface.y):
        notes.warn(
            "shallow-slip",
            "least_depth_m",
            "The critical slip only skins the surface, as it does in soil without cohesion. Give a least depth of slip "
            "to find the deeper ones.",
        )
    return results


def _search(readings: SlopeReadings, section: Section, results: SlopeResults, notes: Notes) -> Arcs:
    search = critical_circle(section, least_depth_m=readings.least_depth_m or 0)
    results.circles_tried = search.tried
    notes.explain(
        "radius_m",
        f"Of {search.tried:,} circles tried, first across the whole section and then around the worst, this one has "
        "the least factor by Bishop's method.",
    )
    x = section.surface.x
    if min(search.critical.left.item() - x[0], x[-1] - search.critical.right.item()) < 1e-3 * np.ptp(x):
        notes.warn(
            "uncertain",
            "surface",
            "The critical slip reaches the end of the section, so a worse one may lie beyond. Extend the ground surface.",
        )
    return search.critical


def _given(readings: SlopeReadings, section: Section, notes: Notes) -> Arcs | None:
    circle = readings.circle
    notes.missing(circle, "circle", "x_m", "y_m", "radius_m")
    if circle.x_m is None or circle.y_m is None or circle.radius_m is None:
        return None
    if readings.least_depth_m:
        notes.warn("not-used", "least_depth_m", "The least depth of slip applies only to a search, so it is not used.")
    with notes.at("circle"):
        arcs = slips_on_circle(section, circle.x_m, circle.y_m, circle.radius_m)
    if len(arcs.x) > 1:
        notes.warn(
            "assumed",
            "circle",
            "The circle leaves the ground and enters it again. Only the part from "
            f"{notes.show(arcs.left[0, 0], 'm')} to {notes.show(arcs.right[0, 0], 'm')} is analysed.",
        )
    return arcs[:1]


def _fellenius(slices: Slices, results: SlopeResults, notes: Notes) -> None:
    driving, factor = slices.driving.item(), fellenius(slices).item()
    ponded = slices.thrust.any()
    notes.explain(
        "fellenius_factor",
        f"The slip is cut into {np.count_nonzero(slices.length)} slices. D = Σ W·sin α"
        f"{', with the moment of the water thrusts P over the radius,' if ponded else ''} is {driving:.6g} kN/m.",
    )
    if factor < 0:
        notes.warn(
            "no-solution", "", "Fellenius's method gives no factor: the pore pressure outweighs its normal forces."
        )
        return
    results.fellenius_factor = factor
    text = f"S = Σ [c′·l + (W·cos α{' − P·sin α' if ponded else ''} − u·l)·tan φ′]"
    notes.formula("fellenius_factor", "F~F~ = {S} / {D}", {"S": factor * driving, "D": driving}, factor, text=text)
    if ponded:
        notes.warn("uncertain", "water_table", "Under standing water Fellenius's factor is unreliable. Use the others.")


def _bishop(slices: Slices, results: SlopeResults, notes: Notes) -> None:
    driving, factor = slices.driving.item(), bishop(slices).item()
    if math.isnan(factor):
        notes.warn("no-solution", "", "Bishop's method has no solution on this circle.")
        return
    results.bishop_factor = factor
    text = "S = Σ [c′·b + (W − u·b)·tan φ′] / m~α~, where m~α~ = cos α + sin α·tan φ′ / F~B~, repeated until it settles"
    notes.formula("bishop_factor", "F~B~ = {S} / {D}", {"S": factor * driving, "D": driving}, factor, text=text)
    warn_if_unstable(denoise(factor), notes)
    rising = (slices.alpha < 0) & (slices.tan_phi > 0)
    if factor and (m_alpha(slices, factor)[rising] < LEAST_M_ALPHA).any():
        notes.warn(
            "uncertain",
            "",
            f"The slip rises so steeply at its toe that mα falls below {LEAST_M_ALPHA}. Bishop's and Spencer's factors "
            "may be too high.",
        )


def _spencer(slices: Slices, results: SlopeResults, notes: Notes) -> None:
    with notes.at(""):
        found = spencer(slices)
        results.spencer_factor, results.interslice_angle_deg = found.factor, found.inclination_deg
        notes.explain(
            "spencer_factor",
            "Without friction, moments alone fix the factor, whatever the forces between slices."
            if found.inclination_deg is None
            else f"With the forces between slices inclined at θ = {found.inclination_deg:.2f}°, forces and moments both "
            f"balance at F~S~ = {found.factor:.4f}.",
        )
        if results.bishop_factor and abs(found.factor / results.bishop_factor - 1) > USUAL_AGREEMENT:
            message = "Spencer's and Bishop's factors differ by more than usual, as they do on very steep slips."
            notes.warn("uncertain", "", f"{message} Rely on the lower.")


def _taylor(section: Section, results: SlopeResults, notes: Notes) -> None:
    surface = section.surface
    sloping = np.flatnonzero(np.diff(surface.y))
    if len(section.soils) > 1 or section.water_table or section.pore_pressure_ratio or section.surcharges:
        return
    if not len(sloping):
        return
    face = slice(sloping[0], sloping[-1] + 2)
    run, rise = np.diff(surface.x[face]), np.diff(surface.y[face])
    if np.ptp(np.arctan2(rise, run)) > 1e-3:
        return
    soil, height = section.soils[0], float(np.ptp(surface.y))
    angle, depth_factor = math.degrees(math.atan2(height, run.sum())), (surface.y.max() - soil.base_m) / height
    results.stability_number = number = taylor_stability_number(angle, soil.friction_angle_deg, depth_factor)
    notes.explain(
        "stability_number",
        f"The greatest c′ / (γ·H) that any friction circle needs, for a slope of {angle:.1f}°, "
        f"φ′ = {soil.friction_angle_deg:g}° and a depth factor of {depth_factor:.2f}.",
    )
    if number:
        results.cohesion_factor = soil.cohesion_kpa / (number * soil.unit_weight_kn_m3 * height)
        values = {"c′": soil.cohesion_kpa, "N~s~": number, "γ": soil.unit_weight_kn_m3, "H": height}
        notes.formula("cohesion_factor", "F~c~ = {c′} / ({N~s~} × {γ} × {H})", values, results.cohesion_factor)


def _tabulate(slices: Slices, bishop_factor: float | None) -> list[Slice]:
    edges = slices.edges[0]
    columns = {
        "x_m": (edges[1:] + edges[:-1]) / 2,
        "width_m": np.diff(edges),
        "inclination_deg": np.degrees(slices.alpha[0]),
        "weight_kn_m": slices.weight[0],
        "pore_pressure_kpa": slices.pore_pressure[0],
        "cohesion_kpa": slices.cohesion[0],
        "friction_angle_deg": np.degrees(np.arctan(slices.tan_phi[0])),
    }
    if slices.thrust.any():
        columns["water_thrust_kn_m"] = slices.thrust[0]
    if bishop_factor:
        columns["m_alpha"] = m_alpha(slices, bishop_factor)[0]
    return [
        Slice.model_validate({name: values[index] for name, values in columns.items()})
        for index in np.flatnonzero(slices.length)
    ]
