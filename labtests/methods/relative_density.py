"""Relative density: the loosest and densest packing of a granular soil, and its place between them."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from analysis import phase
from analysis.density_index import PACKING_BOUNDARIES_PCT, density_index_pct, packing_term
from analysis.rounding import denoise
from analysis.standards import Standard
from analysis.volume import cylinder_volume_cm3
from labtests.charts import Axis, Band, Chart, Curve, Layer, Points
from labtests.declaration import (
    ByStandard,
    Example,
    Method,
    Notes,
    Quantity,
    ReadingError,
    Readings,
    Results,
    Source,
    grid,
    near,
    number,
    places,
    result,
    rows,
    text,
)
from labtests.methods.shared import moulds
from labtests.methods.shared.moulds import DENSITY_PRECISION
from labtests.methods.shared.repeats import spread
from labtests.methods.shared.solids import specific_gravity_reading

MINIMUM, MAXIMUM = "min_dry_density_g_cm3", "max_dry_density_g_cm3"
# Whether the loosest and the densest trial are reported, or the mean of each set.
TAKES_EXTREMES = ByStandard(astm=False, bs=True, is_=False)
TRIAL_SPREAD = 0.02

_DIRECT = "Soil's mass and volume typed in"
_KNOWN = "If it is not measured here."


class Trial(Readings):
    mould_soil_g: float | None = number("Mould + dry soil", positive=True, customary="lb")
    dry_soil_g: float | None = number("Dry soil", positive=True, customary="lb", extra=_DIRECT)
    volume_cm3: float | None = number(
        "Volume of soil", positive=True, customary="ft3", extra=_DIRECT, help="As read in a measuring cylinder."
    )


class DenseTrial(Trial):
    settlement_mm: float | None = number(
        "Surface below the rim", usual=(0, 60), help="After vibration. Enter 0 if the soil was struck off level."
    )


class TrialResults(Results):
    dry_density_g_cm3: float | None = result("Dry density", places(3), symbol="ρ~d~")


class RelativeDensityReadings(Readings):
    mould: str | None = text(
        "Mould no.",
        equipment="mould",
        fills={"mould_g": "mass_g", "mould_volume_cm3": "volume_cm3", "mould_diameter_mm": "diameter_mm"},
    )
    mould_g: float | None = number("Mould", customary="lb")
    mould_volume_cm3: float | None = number("Mould volume", positive=True, usual=(900, 16_000), customary="ft3")
    mould_diameter_mm: float | None = number("Mould diameter", positive=True, usual=(100, 300))
    loose: list[Trial] = grid("Poured loosely", row="Loose trial", start_rows=2, max_rows=20)
    dense: list[DenseTrial] = grid("Vibrated", row="Dense trial", start_rows=2, max_rows=20)
    min_dry_density_g_cm3: float | None = number(
        "Minimum dry density", symbol="ρ~d,min~", positive=True, usual=(1, 2.1), section="Densities", help=_KNOWN
    )
    max_dry_density_g_cm3: float | None = number(
        "Maximum dry density", symbol="ρ~d,max~", positive=True, usual=(1.2, 2.5), help=_KNOWN
    )
    dry_density_g_cm3: float | None = number(
        "Dry density in place", symbol="ρ~d~", positive=True, source=Source(quantity=Quantity.FIELD_DRY_DENSITY)
    )
    specific_gravity: float | None = specific_gravity_reading(help="For the void ratios.")


class RelativeDensityResults(Results):
    min_dry_density_g_cm3: float | None = result(
        "Minimum dry density", DENSITY_PRECISION, symbol="ρ~d,min~", headline=True
    )
    max_dry_density_g_cm3: float | None = result(
        "Maximum dry density", DENSITY_PRECISION, symbol="ρ~d,max~", headline=True
    )
    density_index_pct: float | None = result("Density index", places(0), symbol="I~D~", headline=True)
    packing: str | None = result("Packing")
    max_void_ratio: float | None = result("Maximum void ratio", places(3), symbol="e~max~")
    min_void_ratio: float | None = result("Minimum void ratio", places(3), symbol="e~min~")
    void_ratio: float | None = result("Void ratio in place", places(3), symbol="e")
    loose: list[TrialResults] = rows("loose")
    dense: list[TrialResults] = rows("dense")


def calculate(readings: RelativeDensityReadings, notes: Notes) -> RelativeDensityResults:
    results = RelativeDensityResults()
    results.loose, loosest = _limit(readings.loose, "loose", MINIMUM, readings, notes)
    results.dense, densest = _limit(readings.dense, "dense", MAXIMUM, readings, notes)
    results.min_dry_density_g_cm3, results.max_dry_density_g_cm3 = loosest, densest
    dry, gravity = readings.dry_density_g_cm3, readings.specific_gravity
    if loosest is not None and densest is not None and denoise(densest) <= denoise(loosest):
        high, low = (notes.show(round(density, 3), MAXIMUM) for density in (densest, loosest))
        message = f"The maximum dry density ({high}) is no greater than the minimum ({low}). Are they swapped?"
        raise ReadingError(MAXIMUM if readings.max_dry_density_g_cm3 else "dense", message)

    for name, density in (("max_void_ratio", loosest), ("min_void_ratio", densest), ("void_ratio", dry)):
        if gravity is not None and density is not None:
            with notes.at("specific_gravity"):
                voids = phase.void_ratio(density, gravity)
            setattr(results, name, voids)
            notes.formula(name, "e = {G~s~} / {ρ~d~} − 1", {"G~s~": gravity, "ρ~d~": density}, voids)

    if dry is not None and loosest is not None and densest is not None:
        index = results.density_index_pct = density_index_pct(dry, loosest, densest)
        notes.formula(
            "density_index_pct",
            "I~D~ = 100 × {ρ~d,max~} × ({ρ~d~} − {ρ~d,min~}) / ({ρ~d~} × ({ρ~d,max~} − {ρ~d,min~}))",
            {"ρ~d~": dry, "ρ~d,min~": loosest, "ρ~d,max~": densest},
            index,
        )
        results.packing = packing_term(notes.rounded("density_index_pct", index))
        if not denoise(loosest) <= dry <= denoise(densest):
            beyond = "looser than the minimum" if dry < loosest else "denser than the maximum"
            notes.warn("outside-range", "dry_density_g_cm3", f"The soil in place is {beyond}. Is it the same soil?")
    return results


def _limit(
    trials: Sequence[Trial], at: str, name: str, readings: RelativeDensityReadings, notes: Notes
) -> tuple[list[TrialResults], float | None]:
    """The rows of the grid at `at`, and the limiting density `name` that they give or that was typed."""
    started = {
        index: _trial(trial, f"{at}.{index}", name, readings, notes)
        for index, trial in enumerate(trials)
        if not trial.is_blank
    }
    trial_rows = [TrialResults(dry_density_g_cm3=started.get(index)) for index in range(len(trials))]
    typed: float | None = getattr(readings, name)
    if not started:
        notes.missing(readings, "", name)
        if typed is not None:
            notes.explain(name, f"Entered directly as {typed:g} g/cm³.")
        return trial_rows, typed
    found = [density for density in started.values() if density is not None]
    if len(found) < len(started):
        return trial_rows, None
    if TAKES_EXTREMES[notes.standard]:
        limit, which = (min(found), "loosest") if name == MINIMUM else (max(found), "densest")
        notes.explain(name, f"The {which} trial gives {limit:.4f} g/cm³.")
    else:
        limit = notes.mean(name, "ρ~d~", found)
    if spread(found) > TRIAL_SPREAD * limit:
        notes.warn("repeatability", at, f"The {at} trials differ by over 2 %. Make another.")
    moulds.typed_agrees(typed, limit, moulds.TYPED_TOLERANCE_G_CM3, name, notes)
    return trial_rows, limit


def _trial(trial: Trial, at: str, towards: str, readings: RelativeDensityReadings, notes: Notes) -> float | None:
    soil = moulds.soil_in_mould_g(trial.mould_soil_g, readings.mould_g, f"{at}.mould_soil_g", notes)
    if soil is not None:
        moulds.typed_agrees(trial.dry_soil_g, soil, 1, f"{at}.dry_soil_g", notes)
    elif (soil := trial.dry_soil_g) is None:
        notes.missing(trial, at, "mould_soil_g")
        notes.missing(readings, "", "mould_g")
    volume = trial.volume_cm3 or _volume_in_mould(trial, at, towards, readings, notes)
    if isinstance(trial, DenseTrial) and trial.volume_cm3 and trial.settlement_mm is not None:
        message = f"{notes.place(at)} has both a volume and a surface below the rim. Clear one or the other."
        raise ReadingError(f"{at}.volume_cm3", message)
    if soil is None or volume is None:
        return None
    notes.formula(towards, "ρ~d~ = {M} / {V}", {"M": soil, "V": volume}, soil / volume, text=notes.place(at))
    moulds.check_dry_density(soil / volume, readings.specific_gravity, at, notes)
    return soil / volume


def _volume_in_mould(
    trial: Trial, at: str, towards: str, readings: RelativeDensityReadings, notes: Notes
) -> float | None:
    notes.missing(readings, "", "mould_volume_cm3")
    if not isinstance(trial, DenseTrial) or trial.settlement_mm == 0:
        return readings.mould_volume_cm3
    notes.missing(trial, at, "settlement_mm")
    full, diameter, settlement = readings.mould_volume_cm3, readings.mould_diameter_mm, trial.settlement_mm
    if settlement is not None:
        notes.missing(readings, "", "mould_diameter_mm")
    if full is None or diameter is None or settlement is None:
        return None
    volume = full - cylinder_volume_cm3(diameter, settlement)
    if volume <= 0:
        raise ReadingError(f"{at}.settlement_mm", f"{notes.place(at)} has its surface below the bottom of the mould.")
    numbers = {"V~mould~": full, "D": diameter, "s": settlement}
    formula = "V = {V~mould~} − π × {D}² / 4 × {s} / 1000"
    notes.formula(towards, formula, numbers, volume, text=notes.place(at), unit="cm3")
    return volume


def charts(readings: RelativeDensityReadings, results: RelativeDensityResults, standard: Standard) -> Iterator[Chart]:
    layers: list[Layer] = [
        Band(low, high, packing_term(low)) for low, high in pairwise((0, *PACKING_BOUNDARIES_PCT, 100))
    ]
    loosest, densest, include = results.min_dry_density_g_cm3, results.max_dry_density_g_cm3, [1.3, 2.0]
    if loosest is not None and densest is not None and densest > loosest:
        densities, include = np.linspace(loosest, densest, 12), []
        layers.append(Curve([density_index_pct(one, loosest, densest) for one in densities], densities))
        layers.append(Points([0, 100], [loosest, densest], "Minimum and maximum", hollow=True))
    index, dry = results.density_index_pct, readings.dry_density_g_cm3
    if index is not None and dry is not None:
        layers.append(Curve([0, index, index], [dry, dry, 0], dash="dashed", width=0.8, sets_limits=False))
        layers.append(Points([index], [dry], "In place", tone="accent", marker="diamond"))
    across = Axis("Density index I~D~", "pct", low=min(0, index or 0), high=max(100, index or 0))
    yield Chart(
        "packing", "Density index", across, Axis("Dry density ρ~d~", "g_cm3", include=include), layers, aspect=0.4
    )


METHOD = Method(
    key="relative-density",
    title="Relative density",
    family="Earthworks",
    summary=(
        "A free-draining soil is poured as loosely, and vibrated as densely, as it will go. The density index places its"
        " void ratio in the ground between those two states."
    ),
    designation=ByStandard(astm="ASTM D4253 and D4254", bs="BS 1377-4, limiting densities", is_="IS 2720 (Part 14)"),
    readings=RelativeDensityReadings,
    results=RelativeDensityResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "Masses are of oven-dry soil. Without a dry density in place, the test gives the two limits alone.",
        "The index is not capped: soil in place can be looser or denser than the laboratory's limits, which is queried.",
        "The terms for packing change at a reported index of 15, 35, 65 and 85 %. A boundary takes the denser term."
        " These are the customary limits, unconfirmed against any standard's text.",
        "Unconfirmed against the standards' text: that ASTM and IS take the mean of the trials and BS the extreme, the"
        " 2 % within which trials should agree, and the reporting precision.",
    ],
    examples=[
        Example(
            title="A medium sand, poured and vibrated",
            origin=(
                "Constructed. By arithmetic: 4245 / 2830 = 1.500 g/cm³ loose; vibrated, 4245 / (2830 − 182.41 × 2.5) ="
                " 1.788 g/cm³. The void ratios are 0.7667, 0.4820 and, in place, 0.5680, so the index is 69.8 %."
            ),
            standard="astm",
            readings={
                "mould_g": 3600,
                "mould_volume_cm3": 2830,
                "mould_diameter_mm": 152.4,
                "loose": [{"mould_soil_g": 7835}, {"mould_soil_g": 7855}],
                "dense": [{"mould_soil_g": 7835, "settlement_mm": 25}, {"mould_soil_g": 7855, "settlement_mm": 25}],
                "dry_density_g_cm3": 1.69,
                "specific_gravity": 2.65,
            },
            expected={MAXIMUM: near(1.788, 0.0005), "density_index_pct": near(69.8, 0.05), "packing": "Dense"},
        ),
        Example(
            title="Limits already known",
            origin="After a textbook example. By arithmetic: 1.98 × 0.152 / (1.762 × 0.37) = 46.16 %.",
            standard="is",
            readings={MINIMUM: 1.61, MAXIMUM: 1.98, "dry_density_g_cm3": 1.762},
            expected={"density_index_pct": near(46.16, 0.01), "packing": "Medium dense"},
        ),
        Example(
            title="A measuring cylinder and a vibrating hammer",
            origin="Constructed. By arithmetic: the loosest is 1000 / 690 = 1.449 g/cm³ and the densest 1792 / 1000.",
            standard="bs",
            readings={
                "mould_g": 4250,
                "mould_volume_cm3": 1000,
                "loose": [{"dry_soil_g": 1000, "volume_cm3": volume} for volume in (680, 690, 680)],
                "dense": [{"mould_soil_g": mass, "settlement_mm": 0} for mass in (6030, 6042)],
            },
            expected={MINIMUM: near(1.449, 0.0005), MAXIMUM: near(1.792, 0.0005), "density_index_pct": None},
        ),
    ],
)
