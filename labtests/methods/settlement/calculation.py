"""Adding up immediate, primary and secondary settlement."""

from dataclasses import replace

import numpy as np

from analysis import settlement
from analysis.settlement import Consolidation
from labtests.declaration import Notes
from labtests.methods.settlement.consolidation_rate import consolidation_of
from labtests.methods.settlement.primary import primary_slices, total_mm
from labtests.methods.settlement.readings import SettlementReadings
from labtests.methods.settlement.results import LayerResults, SettlementResults, TimeCurve
from labtests.methods.settlement.soil_profile import Site, Stratum

END_OF_PRIMARY_DEGREE = 0.95
# A profile is too shallow if this share of a footing's pressure still reaches its base.
FELT_SHARE = 0.2


def calculate(readings: SettlementReadings, notes: Notes) -> SettlementResults:
    results = SettlementResults(layers=[LayerResults() for _ in readings.layers])
    site = Site(readings, notes)
    clays = [stratum for stratum in site.strata if not stratum.layer.no_consolidation]
    parts: dict[str, float | None] = {}

    if any(one.layer.modulus_mpa or one.layer.poisson_ratio is not None for one in site.strata):
        for stratum in site.strata:
            results.layers[stratum.index].immediate_settlement_mm = _immediate(site, stratum, notes)
        parts["s~i~"] = _add_up("immediate_settlement_mm", "s~i~", site, site.strata, results, notes)

    for stratum in site.strata:
        _primary(site, stratum, results, notes)
    parts["s~c~"] = _add_up("primary_settlement_mm", "s~c~", site, clays, results, notes)
    _check_depth(site, notes)
    consolidation = consolidation_of(site, results, notes)

    creep_from = readings.end_of_primary_yr or (consolidation.time_to(END_OF_PRIMARY_DEGREE) if consolidation else None)
    if any(clay.layer.secondary_compression_index is not None for clay in clays):
        notes.missing(readings, "", "time_yr", *([] if creep_from else ["end_of_primary_yr"]))
        for clay in clays:
            results.layers[clay.index].secondary_settlement_mm = _secondary(clay, creep_from, readings.time_yr, notes)
        parts["s~s~"] = _add_up("secondary_settlement_mm", "s~s~", site, clays, results, notes)

    known = {symbol: value for symbol, value in parts.items() if value is not None}
    if len(known) == len(parts):
        _totals(known, results, notes)
        if consolidation:
            results.time_curve = _time_curve(readings, results, consolidation, clays, creep_from)
    return results


def _primary(site: Site, stratum: Stratum, results: SettlementResults, notes: Notes) -> None:
    row, layer = results.layers[stratum.index], stratum.layer
    row.effective_stress_kpa = site.effective_stress_kpa(stratum, stratum.middle_m)
    row.stress_increase_kpa = site.stress_increase_kpa(stratum, stratum.middle_m)
    if layer.no_consolidation:
        if layer.compression_index or layer.reloading_index or layer.mv_m2_mn or layer.secondary_compression_index:
            message = f"{notes.place(stratum.at)} is marked as not consolidating, so its compressibility is not used."
            notes.warn("not-used", f"{stratum.at}.no_consolidation", message)
    elif slices := primary_slices(site, stratum, notes):
        row.primary_settlement_mm = total_mm(slices)
        results.slices += slices


def _immediate(site: Site, stratum: Stratum, notes: Notes) -> float | None:
    layer, name = stratum.layer, notes.place(stratum.at)
    if layer.no_consolidation and layer.modulus_mpa is None and layer.poisson_ratio is None:
        notes.warn("assumed", f"{stratum.at}.modulus_mpa", f"{name} has no modulus, so it is taken as rigid.")
        return 0.0
    notes.missing(layer, stratum.at, "modulus_mpa", "poisson_ratio")
    site.ask_for_load()
    if site.pressure_kpa is None or layer.modulus_mpa is None or layer.poisson_ratio is None:
        return None
    top, base = (_influence_depth(site, depth, layer.poisson_ratio) for depth in (stratum.top_m, stratum.base_m))
    settlement_mm = settlement.immediate_settlement(site.pressure_kpa, base - top, layer.modulus_mpa)
    notes.formula(
        "immediate_settlement_mm",
        "s = {q} × ({I~base~} − {I~top~}) / {E}",
        {"q": site.pressure_kpa, "I~base~": base, "I~top~": top, "E": layer.modulus_mpa},
        settlement_mm,
        text=f"{name}: I is the elastic influence depth under the centre, in m, for ν = {layer.poisson_ratio:g}",
    )
    return settlement_mm


def _influence_depth(site: Site, depth_m: float, poisson_ratio: float) -> float:
    below = depth_m - site.readings.foundation_depth_m
    match site.readings.shape, site.sizes_m:
        case "strip", [width]:
            return settlement.influence_depth_strip(width, below, poisson_ratio)
        case "rectangle", [width, length]:
            return settlement.influence_depth_rectangle(width, length, below, poisson_ratio)
        case "circle", [diameter]:
            return settlement.influence_depth_circle(diameter, below, poisson_ratio)
    return settlement.influence_depth_wide(below, poisson_ratio)


def _creep_mm(clay: Stratum, from_yr: float, to_yr: float) -> float:
    index, void_ratio = clay.layer.secondary_compression_index, clay.layer.void_ratio
    return settlement.secondary_settlement(clay.thickness_m, void_ratio or 0, index, from_yr, to_yr) if index else 0.0


def _secondary(clay: Stratum, from_yr: float | None, to_yr: float | None, notes: Notes) -> float | None:
    layer, name = clay.layer, notes.place(clay.at)
    index = layer.secondary_compression_index
    notes.missing(layer, clay.at, "secondary_compression_index", *(["void_ratio"] if index else []))
    if index is None or (index and layer.void_ratio is None) or from_yr is None or to_yr is None:
        return None
    settlement_mm = _creep_mm(clay, from_yr, to_yr)
    if to_yr <= from_yr:
        notes.explain("secondary_settlement_mm", f"{name}: creep is not counted until {from_yr:.4g} yr.")
    elif index:
        notes.formula(
            "secondary_settlement_mm",
            "s = 1000 × {H} / (1 + {e~0~}) × {C~α~} × log({t} / {t~p~})",
            {"H": clay.thickness_m, "e~0~": layer.void_ratio or 0, "C~α~": index, "t": to_yr, "t~p~": from_yr},
            settlement_mm,
            text=name,
        )
    return settlement_mm


def _add_up(
    name: str, symbol: str, site: Site, strata: list[Stratum], results: SettlementResults, notes: Notes
) -> float | None:
    """Set the result `name` to the sum of the layers' own, once every one of them is known."""
    shares = {f"s~{one.index + 1}~": getattr(results.layers[one.index], name) for one in strata}
    if not site.whole or None in shares.values():
        return None
    total = float(sum(shares.values()))
    setattr(results, name, total)
    if len(shares) > 1:
        notes.formula(name, f"{symbol} = {_sum_of(shares)}", shares, total, text="All layers")
    elif not shares:
        notes.explain(name, "No layer below the load consolidates.")
    return total


def _sum_of(terms: dict[str, float]) -> str:
    return " + ".join(f"{{{symbol}}}" for symbol in terms)


def _check_depth(site: Site, notes: Notes) -> None:
    if not (site.whole and site.sizes_m and site.pressure_kpa):
        return
    last = site.strata[-1]
    share = (site.stress_increase_kpa(last, last.base_m) or 0) / site.pressure_kpa
    if share > FELT_SHARE and not last.layer.no_consolidation and last.layer.stress_increase_kpa is None:
        notes.warn(
            "assumed",
            f"{last.at}.thickness_m",
            f"{100 * share:.0f} % of the pressure still reaches the last layer's base. The ground below is taken as rigid.",
        )


def _totals(parts: dict[str, float], results: SettlementResults, notes: Notes) -> None:
    results.total_settlement_mm = total = sum(parts.values())
    if len(parts) > 1:
        notes.formula("total_settlement_mm", f"s = {_sum_of(parts)}", parts, total)
    else:
        notes.explain("total_settlement_mm", "Primary settlement alone: no modulus or secondary index is given.")
    if results.degree_of_consolidation_pct is not None:
        degree = results.degree_of_consolidation_pct / 100
        results.settlement_at_time_mm = so_far = total - (1 - degree) * parts["s~c~"]
        terms = _sum_of(parts).replace("{s~c~}", "{U} × {s~c~}")
        notes.formula("settlement_at_time_mm", f"s~t~ = {terms}", parts | {"U": degree}, so_far)


def _time_curve(
    readings: SettlementReadings,
    results: SettlementResults,
    consolidation: Consolidation,
    clays: list[Stratum],
    creep_from_yr: float | None,
) -> TimeCurve:
    marked = [readings.time_yr] if readings.time_yr else []
    ends = [consolidation.time_to(0.05), 2 * consolidation.time_to(0.99), *marked]
    times = sorted([*np.geomspace(min(ends), max(ends), 60).tolist(), *marked])

    def settlements_at_times(rate: Consolidation, creep_from: float | None) -> list[float]:
        return [
            (results.immediate_settlement_mm or 0)
            + rate.degree(time) * (results.primary_settlement_mm or 0)
            + sum(_creep_mm(clay, creep_from, time) for clay in clays if creep_from)
            for time in times
        ]

    undrained = replace(consolidation, drains=None)
    without = settlements_at_times(undrained, undrained.time_to(END_OF_PRIMARY_DEGREE)) if consolidation.drains else []
    return TimeCurve(
        times_yr=times, settlements_mm=settlements_at_times(consolidation, creep_from_yr), without_drains_mm=without
    )
