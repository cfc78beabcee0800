"""How fast the clay consolidates."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from analysis import terzaghi
from analysis.settlement import Consolidation, Drains
from labtests.declaration import Notes
from labtests.methods.settlement.readings import SettlementReadings
from labtests.methods.settlement.results import Isochrone, SettlementResults, TimeResults
from labtests.methods.settlement.soil_profile import Site, Stratum

TABLED_DEGREES_PCT = (10, 20, 30, 40, 50, 60, 70, 80, 90, 95)
ISOCHRONE_DEGREES = (0.2, 0.5, 0.7, 0.9)


@dataclass(frozen=True)
class ClayBody:
    """Touching layers of clay, which drain as one through one face or two."""

    strata: list[Stratum]
    cv_m2_yr: list[float]
    faces: int

    @property
    def path_m(self) -> float:
        return sum(stratum.thickness_m for stratum in self.strata) / self.faces

    @property
    def equivalent_thicknesses(self) -> list[float]:
        """Each layer's equivalent thickness H/√cv, which adds across layers."""
        return [
            terzaghi.equivalent_thickness(one.thickness_m, cv)
            for one, cv in zip(self.strata, self.cv_m2_yr, strict=True)
        ]

    @property
    def time_scale_yr(self) -> float:
        return (sum(self.equivalent_thicknesses) / self.faces) ** 2


def consolidation_of(site: Site, results: SettlementResults, notes: Notes) -> Consolidation | None:
    """Fill in the times and isochrones. None if no rate was asked for, or it cannot be found yet."""
    readings = site.readings
    bodies = _bodies(site, notes)
    drains = None if readings.drains.is_blank else _drains(readings, results, notes)
    if not bodies or (drains is None and not readings.drains.is_blank):
        return None
    # A layer that nobody has described yet may turn out to be sand, which would drain the rest many times faster.
    clays = [stratum for body in bodies for stratum in body.strata]
    if len(clays) > 1 and not all(_is_known_to_be_clay(stratum) for stratum in clays):
        return None
    weights = [sum(results.layers[one.index].primary_settlement_mm or 0 for one in body.strata) for body in bodies]
    if len(bodies) > 1 and results.primary_settlement_mm is None:
        return None
    scales = [body.time_scale_yr for body in bodies]
    consolidation = Consolidation(scales, weights if any(weights) else [1.0] * len(bodies), drains)
    times = {degree: consolidation.time_to(degree / 100) for degree in TABLED_DEGREES_PCT}
    results.drainage_path_m = max(body.path_m for body in bodies)
    results.t50_yr, results.t90_yr = times[50], times[90]
    final = results.primary_settlement_mm
    results.progress = [
        TimeResults(
            degree_of_consolidation_pct=degree, time_yr=time, primary_settlement_mm=final and final * degree / 100
        )
        for degree, time in times.items()
    ]
    isochrone_times = [times[round(100 * degree)] for degree in ISOCHRONE_DEGREES]
    results.isochrones = [_isochrone(body, time, drains) for time in isochrone_times for body in bodies]
    for degree in (50, 90):
        _explain_time(bodies, consolidation, degree, times[degree], notes)
    if readings.time_yr:
        results.degree_of_consolidation_pct = 100 * consolidation.degree(readings.time_yr)
        _explain_degree("degree_of_consolidation_pct", consolidation, readings.time_yr, notes)
    return consolidation


def _is_known_to_be_clay(stratum: Stratum) -> bool:
    layer = stratum.layer
    return any(
        value is not None for value in (layer.cv_m2_yr, layer.mv_m2_mn, layer.compression_index, layer.reloading_index)
    )


def _bodies(site: Site, notes: Notes) -> list[ClayBody]:
    readings = site.readings
    runs = [list(run) for inert, run in groupby(site.strata, lambda one: one.layer.no_consolidation) if not inert]
    cv = {one.index: one.layer.cv_m2_yr or readings.cv_m2_yr or 0 for run in runs for one in run}
    if not all(cv.values()):
        if any(cv.values()) or readings.time_yr or not readings.drains.is_blank:
            notes.missing(readings, "", "cv_m2_yr")
        return []
    # A layer that does not consolidate drains the clay on either side of it, so only the lowest base can be sealed.
    sealed = runs[-1] if runs and readings.drainage == "single" else None
    return [ClayBody(run, [cv[one.index] for one in run], 1 if run is sealed else 2) for run in runs if site.whole]


def _drains(readings: SettlementReadings, results: SettlementResults, notes: Notes) -> Drains | None:
    given = readings.drains
    smear, k_ratio = given.smear_diameter_ratio, given.smear_permeability_ratio
    smeared = ("smear_diameter_ratio", "smear_permeability_ratio") if smear or k_ratio else ()
    notes.missing(given, "drains", "spacing_m", "diameter_mm", "ch_m2_yr", *smeared)
    if not (given.spacing_m and given.diameter_mm and given.ch_m2_yr) or (smear is None) != (k_ratio is None):
        return None
    ratio = terzaghi.DRAIN_CELL_RATIOS[given.pattern]
    cell = ratio * given.spacing_m
    n = 1000 * cell / given.diameter_mm
    with notes.at("drains.smear_diameter_ratio" if smear and n > 1.01 else "drains.spacing_m"):
        results.drain_factor = factor = terzaghi.drain_factor(n, smear or 1, k_ratio or 1)
    how = f"s = {smear:g} and k~h~/k~s~ = {k_ratio:g}" if smear else "no smear"
    notes.explain(
        "drain_factor",
        f"Each drain serves a cylinder of diameter D~e~ = {ratio:.4g} × {given.spacing_m:g} = {cell:.4g} m, so n = {n:.4g}."
        f" With {how}, Hansbo's full expression gives μ = {factor:.4g}.",
    )
    return Drains(given.ch_m2_yr, cell, factor)


def _isochrone(body: ClayBody, time_yr: float, drains: Drains | None) -> Isochrone:
    # Closer together at the faces, where early isochrones turn sharply.
    share = (1 - np.cos(np.linspace(0, np.pi, 33))) / 2
    excess = terzaghi.excess_pressure_ratio(share * body.faces, time_yr / body.time_scale_yr)
    excess *= 1 - (drains.degree(time_yr) if drains else 0)
    edges = [body.strata[0].top_m, *(stratum.base_m for stratum in body.strata)]
    depths = np.interp(share * sum(body.equivalent_thicknesses), np.cumsum([0, *body.equivalent_thicknesses]), edges)
    return Isochrone(time_yr=time_yr, depths_m=depths.round(5).tolist(), excess_pct=(100 * excess).round(2).tolist())


def _explain_time(
    bodies: list[ClayBody], consolidation: Consolidation, degree: int, time_yr: float, notes: Notes
) -> None:
    result = f"t{degree}_yr"
    if consolidation.drains or len(bodies) > 1:
        _explain_degree(result, consolidation, time_yr, notes)
        return
    body = bodies[0]
    numbers = {"T~v~": terzaghi.time_factor_for(degree / 100), "H~dr~": body.path_m}
    numbers["c~v~"] = body.path_m**2 / body.time_scale_yr
    text = f"Terzaghi's series reaches {degree} % at this T~v~"
    if len(set(body.cv_m2_yr)) > 1:
        text += ", and the layers' joint c~v~ is (ΣH / Σ(H/√c~v~))²"
    notes.formula(result, f"t~{degree}~ = {{T~v~}} × {{H~dr~}}² / {{c~v~}}", numbers, time_yr, text=text)


def _explain_degree(result: str, consolidation: Consolidation, time_yr: float, notes: Notes) -> None:
    factors = " and ".join(f"{time_yr / scale:.4g}" for scale in consolidation.time_scales_yr)
    vertical, drains = consolidation.vertical_degree(time_yr), consolidation.drains
    weighted = ", weighting each body of clay by its settlement" if len(consolidation.weights) > 1 else ""
    text = f"At {time_yr:.4g} yr, T~v~ = {factors} and Terzaghi's series gives U~v~ = {100 * vertical:.4g} %{weighted}"
    if drains is None:
        notes.explain(result, f"{text}.")
        return
    notes.formula(
        result,
        "U = 100 × (1 − (1 − {U~v~}) × exp(−8 × {c~h~} × {t} / ({μ} × {D~e~}²)))",
        {"U~v~": vertical, "c~h~": drains.ch_m2_yr, "t": time_yr, "μ": drains.factor, "D~e~": drains.cell_diameter_m},
        100 * consolidation.degree(time_yr),
        text=f"{text}. With the drains",
        unit="pct",
    )
