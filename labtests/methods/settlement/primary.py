"""The primary settlement of one layer, slice by slice."""

from itertools import pairwise

import numpy as np

from analysis.rounding import denoise
from analysis.settlement import graded_slices, settlement_from_indices, settlement_from_mv
from labtests.declaration import Notes, ReadingError
from labtests.methods.settlement.readings import SettlingLayer
from labtests.methods.settlement.results import SliceResults
from labtests.methods.settlement.soil_profile import Site, Stratum

# Under a wide load only the weight of the ground varies with depth, and slices need be no thinner than this sets.
_WIDE_SCALE_M = 0.5


def primary_slices(site: Site, stratum: Stratum, notes: Notes) -> list[SliceResults] | None:
    """The layer's slices, each with its settlement, or None while something is missing."""
    layer = stratum.layer
    _check_parameters(layer, stratum.at, notes)
    by_mv = layer.mv_m2_mn is not None
    if not by_mv and layer.compression_index is None and layer.reloading_index is None:
        message = "still needs a compression index or mv, unless it is marked as one that does not consolidate."
        notes.warn("incomplete", f"{stratum.at}.compression_index", f"{notes.place(stratum.at)} {message}")
        return None
    slices = [_slice(site, stratum, top, base) for top, base in pairwise(_edges(site, stratum))]
    lacks_load, lacks_weight = slices[0].stress_increase_kpa is None, slices[0].effective_stress_kpa is None
    if lacks_load:
        site.ask_for_load()
    if not by_mv:
        notes.missing(layer, stratum.at, "void_ratio")
        if lacks_weight:
            site.ask_for_overburden(stratum)
    if lacks_load or (not by_mv and (lacks_weight or layer.void_ratio is None)):
        return None
    with notes.at(stratum.at):
        for part in slices:
            part.primary_settlement_mm = _settlement(part, stratum, notes)
        _check_strain(slices, stratum, notes)
        site.show_stresses(stratum, slices[0].depth_m or 0)
        _show_working(slices, stratum, notes)
        return slices
    return None


def total_mm(slices: list[SliceResults]) -> float:
    return sum(part.primary_settlement_mm or 0 for part in slices)


def _check_parameters(layer: SettlingLayer, at: str, notes: Notes) -> None:
    name = notes.place(at)
    if layer.preconsolidation_kpa and layer.overconsolidation_ratio:
        message = f"{name}: give the preconsolidation pressure or the overconsolidation ratio, not both."
        raise ReadingError(f"{at}.overconsolidation_ratio", message)
    if layer.mv_m2_mn is not None:
        if layer.compression_index is not None or layer.reloading_index is not None:
            notes.warn("not-used", f"{at}.compression_index", f"{name} has mv, so its indices are not used.")
    elif layer.reloading_index:
        if layer.compression_index is not None and layer.reloading_index > layer.compression_index:
            message = f"{name} has a recompression index above its compression index. Are they swapped?"
            notes.warn("outside-range", f"{at}.recompression_index", message)
        if not (layer.preconsolidation_kpa or layer.overconsolidation_ratio):
            message = f"{name} has no preconsolidation pressure, so it is taken as normally consolidated."
            notes.warn("assumed", f"{at}.preconsolidation_kpa", message)


def _edges(site: Site, stratum: Stratum) -> list[float]:
    layer, readings = stratum.layer, site.readings
    weight_varies = layer.mv_m2_mn is None and layer.effective_stress_kpa is None
    load_varies = readings.shape != "wide" and layer.stress_increase_kpa is None
    if not (weight_varies or load_varies):
        return [stratum.top_m, stratum.base_m]
    if readings.slices:
        return [float(edge) for edge in np.linspace(stratum.top_m, stratum.base_m, int(readings.slices) + 1)]
    founded = readings.foundation_depth_m
    scale = min([size / 2 for size in site.sizes_m] + [founded + _WIDE_SCALE_M] * weight_varies, default=_WIDE_SCALE_M)
    return [founded + edge for edge in graded_slices(stratum.top_m - founded, stratum.base_m - founded, scale)]


def _slice(site: Site, stratum: Stratum, top_m: float, base_m: float) -> SliceResults:
    layer, middle = stratum.layer, (top_m + base_m) / 2
    before = site.effective_stress_kpa(stratum, middle)
    ratio = layer.overconsolidation_ratio
    return SliceResults(
        layer=stratum.index + 1,
        depth_m=middle,
        thickness_m=base_m - top_m,
        effective_stress_kpa=before,
        preconsolidation_kpa=ratio * before if ratio and before else layer.preconsolidation_kpa,
        stress_increase_kpa=site.stress_increase_kpa(stratum, middle),
    )


def _settlement(part: SliceResults, stratum: Stratum, notes: Notes) -> float:
    layer, name = stratum.layer, notes.place(stratum.at)
    thickness, before, increase = part.thickness_m or 0, part.effective_stress_kpa or 0, part.stress_increase_kpa or 0
    if layer.mv_m2_mn is not None:
        return settlement_from_mv(thickness, layer.mv_m2_mn, increase)
    if before <= 0:
        raise ReadingError(stratum.at, f"{name} has no effective stress: the ground is no heavier than water.")
    if part.preconsolidation_kpa and denoise(part.preconsolidation_kpa) < denoise(before):
        notes.warn(
            "underconsolidated",
            f"{stratum.at}.preconsolidation_kpa",
            f"{name} carries more than its preconsolidation pressure before loading. Where it does, it is taken as"
            " normally consolidated, and any settlement still due under its own weight is left out.",
        )
    indices = layer.compression_index, layer.reloading_index
    return settlement_from_indices(
        thickness, layer.void_ratio or 0, before, increase, *indices, part.preconsolidation_kpa
    )


def _check_strain(slices: list[SliceResults], stratum: Stratum, notes: Notes) -> None:
    void_ratio = stratum.layer.void_ratio
    strain = total_mm(slices) / (1000 * stratum.thickness_m)
    if strain >= (void_ratio / (1 + void_ratio) if void_ratio else 1):
        message = "would settle by more than it has voids. Check the units of its compressibility and of the load."
        raise ReadingError(stratum.at, f"{notes.place(stratum.at)} {message}")


def _show_working(slices: list[SliceResults], stratum: Stratum, notes: Notes) -> None:
    layer, part, name = stratum.layer, slices[0], notes.place(stratum.at)
    before, increase = part.effective_stress_kpa or 0, part.stress_increase_kpa or 0
    past = part.preconsolidation_kpa or 0
    numbers = {
        "H": part.thickness_m or 0,
        "m~v~": layer.mv_m2_mn or 0,
        "e~0~": layer.void_ratio or 0,
        "C~c~": layer.compression_index or 0,
        "C~r~": layer.reloading_index or 0,
        "σ′~0~": before,
        "σ′~p~": past,
        "Δσ": increase,
    }
    solids, final = "1000 × {H} / (1 + {e~0~})", "({σ′~0~} + {Δσ})"
    if layer.mv_m2_mn is not None:
        state, formula = "by compressibility", "{m~v~} × {Δσ} × {H}"
    elif past <= before:
        state, formula = "normally consolidated", f"{solids} × {{C~c~}} × log({final} / {{σ′~0~}})"
    elif before + increase <= past:
        state, formula = "stays overconsolidated", f"{solids} × {{C~r~}} × log({final} / {{σ′~0~}})"
    else:
        state = "passes its preconsolidation pressure"
        formula = f"{solids} × ({{C~r~}} × log({{σ′~p~}} / {{σ′~0~}}) + {{C~c~}} × log({final} / {{σ′~p~}}))"
    if "C~r~" in formula and layer.recompression_index is None:
        state += ", with the swelling index for C~r~"
    which = f"{name}, top slice" if len(slices) > 1 else name
    settlement_mm = part.primary_settlement_mm or 0
    notes.formula("primary_settlement_mm", f"s = {formula}", numbers, settlement_mm, text=f"{which}: {state}")
    if len(slices) > 1:
        text = f"{name}: its {len(slices)} slices, worked alike in the table, add up to {total_mm(slices):.6g} mm."
        notes.explain("primary_settlement_mm", text)
