"""Shrinkage limit, shrinkage ratio and linear shrinkage."""

import math
from collections.abc import Iterator

from analysis.errors import ImpossibleValue
from analysis.shrinkage import (
    linear_shrinkage_pct,
    shrinkage_limit_pct,
    shrinkage_ratio,
    specific_gravity_of_pat,
    volumetric_shrinkage_pct,
)
from analysis.standards import Standard
from analysis.water import WATER_DENSITY_G_CM3
from analysis.water_content import water_content_oven
from labtests.charts import Axis, Chart, Curve, Label, Layer, Points
from labtests.declaration import (
    ByStandard,
    Example,
    Method,
    Notes,
    ReadingError,
    Readings,
    Results,
    figures,
    group,
    near,
    number,
    places,
    result,
)
from labtests.methods.shared.wax import Waxed, waxed_volume_cm3

BAR_DESIGNATION = ByStandard(astm="BS 1377-2", bs="BS 1377-2", is_="IS 2720 (Part 20)")
LIMIT_PRECISION = ByStandard(astm=places(0), bs=figures(2), is_=places(0))
USUAL_SPECIFIC_GRAVITY = (2.0, 3.2)


class ShrinkageReadings(Readings):
    wet_soil_g: float | None = number("Wet soil", symbol="m", section="Pat", help="Without the dish.", positive=True)
    dry_soil_g: float | None = number("Dry soil", symbol="m~d~", positive=True)
    wet_volume_cm3: float | None = number("Wet volume", symbol="V", help="The volume of the dish.", positive=True)
    dry_volume_cm3: float | None = number("Dry volume", symbol="V~d~", positive=True)
    immersion: Waxed = group("Dry volume by immersion", Waxed, extra="Dry volume by wax")
    wet_length_mm: float | None = number(
        "Wet length", symbol="L", section="Linear shrinkage bar", help="The length of the mould.", positive=True
    )
    dry_length_mm: float | None = number("Dry length", symbol="L~d~", positive=True)


class ShrinkageResults(Results):
    shrinkage_limit_pct: float | None = result("Shrinkage limit", LIMIT_PRECISION, symbol="SL", headline=True)
    shrinkage_ratio: float | None = result("Shrinkage ratio", places(2), symbol="R", headline=True)
    linear_shrinkage_pct: float | None = result("Linear shrinkage", places(0), symbol="LS", headline=True)
    water_content_pct: float | None = result("Initial water content", places(1), symbol="w")
    dry_volume_cm3: float | None = result("Dry volume", places(2), symbol="V~d~")
    volumetric_shrinkage_pct: float | None = result("Volumetric shrinkage, on dry volume", places(1), symbol="VS")
    pat_linear_shrinkage_pct: float | None = result(
        "Linear shrinkage of the pat, from its volume", places(1), symbol="LS~V~"
    )
    implied_specific_gravity: float | None = result("Specific gravity implied by the pat", places(2), symbol="G~s~")


def calculate(readings: ShrinkageReadings, notes: Notes) -> ShrinkageResults:
    results = ShrinkageResults()
    has_bar = readings.wet_length_mm is not None or readings.dry_length_mm is not None
    has_pat = not readings.model_copy(update={"wet_length_mm": None, "dry_length_mm": None}).is_blank
    if has_pat or not has_bar:
        _pat(readings, results, notes)
    if has_bar:
        _bar(readings, results, notes)
        bar = BAR_DESIGNATION[notes.standard]
        notes.designation = " and ".join(dict.fromkeys([notes.designation, bar])) if has_pat else bar
    return results


def _bar(readings: ShrinkageReadings, results: ShrinkageResults, notes: Notes) -> None:
    notes.missing(readings, "", "wet_length_mm", "dry_length_mm")
    if (wet := readings.wet_length_mm) is not None and (dry := readings.dry_length_mm) is not None:
        with notes.at("dry_length_mm"):
            results.linear_shrinkage_pct = shrinkage = linear_shrinkage_pct(wet, dry)
        notes.formula("linear_shrinkage_pct", "LS = 100 × (1 − {L~d~} / {L})", {"L": wet, "L~d~": dry}, shrinkage)


def _pat(readings: ShrinkageReadings, results: ShrinkageResults, notes: Notes) -> None:
    by_wax = not readings.immersion.is_blank
    notes.missing(readings, "", "wet_soil_g", "dry_soil_g", "wet_volume_cm3", *([] if by_wax else ["dry_volume_cm3"]))
    wet, dry = readings.wet_soil_g, readings.dry_soil_g
    if wet is not None and dry is not None:
        if dry > wet:
            message = f"The pat weighs more dry ({notes.show(dry, 'g')}) than wet ({notes.show(wet, 'g')})."
            raise ReadingError("dry_soil_g", f"{message} Are they swapped?")
        results.water_content_pct = water_content = water_content_oven(0, wet, dry)
        notes.formula("water_content_pct", "w = 100 × ({m} − {m~d~}) / {m~d~}", {"m": wet, "m~d~": dry}, water_content)

    if by_wax and readings.dry_volume_cm3 is not None:
        raise ReadingError("dry_volume_cm3", "Give the dry volume or the weighings in wax, but not both.")
    results.dry_volume_cm3 = dry_volume = (
        waxed_volume_cm3(readings.immersion, dry, "immersion", notes, towards="dry_volume_cm3")
        if by_wax
        else readings.dry_volume_cm3
    )
    if dry is None or dry_volume is None:
        return
    known = {"m~d~": dry, "V~d~": dry_volume, "ρ~w~": WATER_DENSITY_G_CM3}
    results.shrinkage_ratio = shrinkage_ratio(dry, dry_volume)
    notes.formula("shrinkage_ratio", "R = {m~d~} / ({V~d~} × {ρ~w~})", known, results.shrinkage_ratio)
    if wet is not None and readings.wet_volume_cm3 is not None:
        known |= {"m": wet, "V": readings.wet_volume_cm3}
        _limit(known, "immersion" if by_wax else "dry_volume_cm3", results, notes)


def _limit(known: dict[str, float], field: str, results: ShrinkageResults, notes: Notes) -> None:
    wet, dry, volume, dry_volume = known["m"], known["m~d~"], known["V"], known["V~d~"]
    with notes.at(field):
        results.shrinkage_limit_pct = limit = shrinkage_limit_pct(wet, dry, volume, dry_volume)
    notes.formula("shrinkage_limit_pct", "SL = 100 × ({m} − {m~d~} − ({V} − {V~d~}) × {ρ~w~}) / {m~d~}", known, limit)
    results.volumetric_shrinkage_pct = volumetric = volumetric_shrinkage_pct(volume, dry_volume)
    notes.formula("volumetric_shrinkage_pct", "VS = 100 × ({V} − {V~d~}) / {V~d~}", known, volumetric)
    results.pat_linear_shrinkage_pct = linear = linear_shrinkage_pct(math.cbrt(volume), math.cbrt(dry_volume))
    notes.formula("pat_linear_shrinkage_pct", "LS~V~ = 100 × (1 − ({V~d~} / {V})^1/3^)", known, linear)

    try:
        results.implied_specific_gravity = gravity = specific_gravity_of_pat(wet, dry, volume)
    except ImpossibleValue as error:
        raise ReadingError("wet_volume_cm3", str(error)) from error
    notes.formula("implied_specific_gravity", "G~s~ = {m~d~} / ({V} × {ρ~w~} − ({m} − {m~d~}))", known, gravity)
    if not USUAL_SPECIFIC_GRAVITY[0] <= gravity <= USUAL_SPECIFIC_GRAVITY[1]:
        message = f"The wet pat implies a specific gravity of {gravity:.2f}. Check its masses and volume, and for trapped air."
        notes.warn("outside-range", "wet_volume_cm3", message)


def charts(readings: ShrinkageReadings, results: ShrinkageResults, standard: Standard) -> Iterator[Chart]:
    limit, start = results.shrinkage_limit_pct, results.water_content_pct
    wet, dry = readings.wet_volume_cm3, results.dry_volume_cm3
    layers: list[Layer] = []
    if limit is not None and start is not None and wet is not None and dry is not None:
        layers = [
            Curve([0, limit, start], [dry, dry, wet], "Drying path"),
            Curve([limit, limit], [dry, 0], dash="dashed", width=1, sets_limits=False),
            Points([start, 0], [wet, dry], "Wet and dry pat"),
            Points([limit], [dry], "Shrinkage limit", tone="accent", marker="diamond", hollow=True),
            Label(limit, dry, f"SL = {LIMIT_PRECISION[standard](limit, standard, 1)} %", tone="accent", dx=8, dy=12),
        ]
    elif limit is not None or results.linear_shrinkage_pct is not None:
        return
    x = Axis("Water content w", "pct", low=0, include=[40])
    y = Axis("Volume of pat", "cm3", include=[0.8 * dry] if layers and dry else [10, 25])
    yield Chart("shrinkage", "Shrinkage on drying", x, y, layers)


METHOD = Method(
    key="shrinkage-limit",
    title="Shrinkage limit",
    family="Index",
    summary="The water content below which a drying soil shrinks no further, from a pat, and the linear shrinkage of a bar.",
    designation=ByStandard(astm="ASTM D4943", bs="BS 1377-2", is_="IS 2720 (Part 6)"),
    readings=ShrinkageReadings,
    results=ShrinkageResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "The pat starts saturated and loses volume equal to the water it loses, down to the limit, and none below it.",
        "Masses are of the soil alone, without the dish. Water is 1.000 g/cm³.",
        "The pat and the bar are separate specimens, and either may be tested alone. The linear shrinkage worked out from"
        " the pat's volume assumes equal shrinkage in every direction, and is no substitute for the bar's.",
        "The reporting precision is unconfirmed against the standards' texts.",
    ],
    examples=[
        Example(
            title="A pat and a bar of clay",
            origin="After a textbook example, with a constructed bar. By arithmetic: (13.9 − 8.7)/30.1; 30.1/15.9; 18.2/140.",
            standard="bs",
            readings={
                "wet_soil_g": 44,
                "dry_soil_g": 30.1,
                "wet_volume_cm3": 24.6,
                "dry_volume_cm3": 15.9,
                "wet_length_mm": 140,
                "dry_length_mm": 121.8,
            },
            expected={
                "shrinkage_limit_pct": near(17.276, 0.001),
                "shrinkage_ratio": near(1.8931, 0.0001),
                "linear_shrinkage_pct": near(13, 0.001),
            },
        ),
        Example(
            title="The dry volume by wax",
            origin="Constructed. By arithmetic: 16 − 1.8/0.9 = 14 cm³, so the limit is (13 − 9)/27 = 14.815 %.",
            standard="astm",
            readings={
                "wet_soil_g": 40,
                "dry_soil_g": 27,
                "wet_volume_cm3": 23,
                "immersion": {"waxed_g": 28.8, "submerged_g": 12.8, "wax_density_g_cm3": 0.9},
            },
            expected={"shrinkage_limit_pct": near(14.815, 0.001), "implied_specific_gravity": near(2.7, 0.0001)},
        ),
    ],
)
