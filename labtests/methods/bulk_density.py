"""Bulk density, and the phase relations that follow from it."""

import math
from collections.abc import Iterator

from analysis import phase
from analysis.rounding import denoise
from analysis.standards import Standard
from analysis.volume import cylinder_volume_cm3
from analysis.water import GRAVITY_M_S2, WATER_DENSITY_G_CM3
from labtests.charts import Chart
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
    group,
    near,
    number,
    places,
    result,
    rows,
    text,
)
from labtests.methods.shared.moulds import dry_density_of, water_content_of
from labtests.methods.shared.phase_diagram import phase_diagram
from labtests.methods.shared.solids import specific_gravity_reading, warn_if_oversaturated
from labtests.methods.shared.tins import WATER_CONTENT_PRECISION, Tin, TinResults
from labtests.methods.shared.wax import Waxed, waxed_volume_cm3

USUAL_G_CM3 = (0.9, 2.6)
MOST_POSSIBLE_G_CM3 = 23
# Two ways of finding one mass or volume may differ by this share, which allows for rounding.
SAME_WITHIN = 0.01

_RING, _BLOCK = "Weighed in a ring or tube", "Rectangular block"


class BulkDensityReadings(Readings):
    mass_g: float | None = number("Mass of specimen", symbol="m", section="Specimen", positive=True)
    ring: str | None = text(
        "Ring no.", equipment="ring", fills={"ring_g": "mass_g", "volume_cm3": "volume_cm3"}, extra=_RING
    )
    ring_g: float | None = number("Ring", symbol="m~1~", extra=_RING)
    ring_soil_g: float | None = number("Ring + soil", symbol="m~2~", positive=True, extra=_RING)
    diameter_mm: float | None = number("Diameter", symbol="D", positive=True, usual=(20, 400))
    length_mm: float | None = number("Length", symbol="L", positive=True, usual=(10, 600), extra=_BLOCK)
    width_mm: float | None = number("Width", symbol="B", positive=True, usual=(10, 600), extra=_BLOCK)
    height_mm: float | None = number("Height", symbol="H", positive=True, usual=(10, 1000))
    volume_cm3: float | None = number("Volume", symbol="V", help="In place of the dimensions.", positive=True)
    immersion: Waxed = group("Immersion in water", Waxed, extra="Immersion with wax")
    water_content_pct: float | None = number(
        "Water content",
        symbol="w",
        section="Water and solids",
        source=Source(quantity=Quantity.WATER_CONTENT, or_own=True),
    )
    specific_gravity: float | None = specific_gravity_reading()
    tins: list[Tin] = grid("Water content of the specimen", row="Tin", max_rows=20, extra="Water content from tins")


class BulkDensityResults(Results):
    bulk_density_g_cm3: float | None = result(
        "Bulk density", places(2), symbol="ρ", headline=True, quantity=Quantity.BULK_DENSITY
    )
    dry_density_g_cm3: float | None = result(
        "Dry density", places(2), symbol="ρ~d~", headline=True, quantity=Quantity.DRY_DENSITY
    )
    water_content_pct: float | None = result(
        "Water content", WATER_CONTENT_PRECISION, symbol="w", quantity=Quantity.SPECIMEN_WATER_CONTENT
    )
    volume_cm3: float | None = result("Volume", places(1), symbol="V")
    unit_weight_kn_m3: float | None = result("Unit weight", places(1), symbol="γ", quantity=Quantity.UNIT_WEIGHT)
    dry_unit_weight_kn_m3: float | None = result("Dry unit weight", places(1), symbol="γ~d~")
    void_ratio: float | None = result("Void ratio", places(3), symbol="e")
    porosity_pct: float | None = result("Porosity", places(1), symbol="n")
    saturation_pct: float | None = result("Saturation", places(1), symbol="S~r~")
    air_voids_pct: float | None = result("Air voids", places(1), symbol="n~a~")
    tins: list[TinResults] = rows("tins")


def calculate(readings: BulkDensityReadings, notes: Notes) -> BulkDensityResults:
    results = BulkDensityResults()
    mass = _mass_g(readings, notes)
    results.volume_cm3 = volume = _volume_cm3(readings, mass, notes)
    results.tins, results.water_content_pct = water_content_of(readings.tins, readings.water_content_pct, notes)
    if readings.water_content_pct is None and all(tin.is_blank for tin in readings.tins):
        notes.warn("incomplete", "water_content_pct", "The dry density needs the water content.")
    if mass is None or volume is None:
        return results

    results.bulk_density_g_cm3 = bulk = mass / volume
    _check_density(bulk, "ring_soil_g" if readings.mass_g is None else "mass_g", notes)
    results.unit_weight_kn_m3 = bulk * GRAVITY_M_S2
    known = {"m": mass, "V": volume, "ρ": bulk, "g": GRAVITY_M_S2}
    notes.formula("bulk_density_g_cm3", "ρ = {m} / {V}", known, bulk)
    notes.formula("unit_weight_kn_m3", "γ = {ρ} × {g}", known, results.unit_weight_kn_m3)
    if (water_content := results.water_content_pct) is not None:
        results.dry_density_g_cm3 = dry = dry_density_of(bulk, water_content, notes, towards="dry_density_g_cm3")
        results.dry_unit_weight_kn_m3 = dry * GRAVITY_M_S2
        known["ρ~d~"] = dry
        notes.formula("dry_unit_weight_kn_m3", "γ~d~ = {ρ~d~} × {g}", known, results.dry_unit_weight_kn_m3)
        if readings.specific_gravity is not None:
            _voids(dry, water_content, readings.specific_gravity, results, notes)
    return results


def _mass_g(readings: BulkDensityReadings, notes: Notes) -> float | None:
    empty, full = readings.ring_g, readings.ring_soil_g
    if empty is None or full is None:
        if readings.mass_g is None:
            notes.missing(readings, "", *(["mass_g"] if empty is None and full is None else ["ring_g", "ring_soil_g"]))
        return readings.mass_g
    if full <= empty:
        message = f"The ring weighs no more with soil ({notes.show(full, 'g')}) than empty ({notes.show(empty, 'g')})."
        raise ReadingError("ring_soil_g", message)
    _check_same("mass_g", readings.mass_g, full - empty, "the ring's weighings give", notes)
    notes.formula("bulk_density_g_cm3", "m = {m~2~} − {m~1~}", {"m~1~": empty, "m~2~": full}, full - empty, unit="g")
    return full - empty


def _volume_cm3(readings: BulkDensityReadings, mass_g: float | None, notes: Notes) -> float | None:
    sizes = {"D": readings.diameter_mm, "L": readings.length_mm, "B": readings.width_mm, "H": readings.height_mm}
    known = {symbol: size for symbol, size in sizes.items() if size is not None}
    is_block = "L" in known or "B" in known
    if is_block and "D" in known:
        raise ReadingError("diameter_mm", "Give a diameter, or a length and a width, but not both.")

    if not readings.immersion.is_blank:
        if known or readings.volume_cm3 is not None:
            notes.warn("not-used", "volume_cm3", "The volume is found by immersion, so no other size is used.")
        return waxed_volume_cm3(readings.immersion, mass_g, "immersion", notes, towards="volume_cm3")
    if known.keys() == {"D", "H"}:
        formula, volume = "V = π × {D}² / 4 × {H} / 1000", cylinder_volume_cm3(known["D"], known["H"])
    elif known.keys() == {"L", "B", "H"}:
        formula, volume = "V = {L} × {B} × {H} / 1000", math.prod(known.values()) / 1000
    else:
        if readings.volume_cm3 is None:
            notes.missing(readings, "", *(["length_mm", "width_mm"] if is_block else ["diameter_mm"]), "height_mm")
        return readings.volume_cm3
    _check_same("volume_cm3", readings.volume_cm3, volume, "the dimensions give", notes)
    notes.formula("volume_cm3", formula, known, volume)
    return volume


def _check_same(field: str, typed: float | None, found: float, source: str, notes: Notes) -> None:
    if typed is not None and not math.isclose(typed, found, rel_tol=SAME_WITHIN):
        message = f"{notes.show(typed, field)} is typed in, but {source} {notes.show(found, field)}."
        raise ReadingError(field, f"{message} Clear one or the other.")


def _check_density(bulk: float, field: str, notes: Notes) -> None:
    said = f"The mass and volume give a bulk density of {notes.show(float(f'{bulk:.3g}'), 'g_cm3')}"
    if bulk > MOST_POSSIBLE_G_CM3:
        raise ReadingError(field, f"{said}, which no soil has. Check their units.")
    if not USUAL_G_CM3[0] <= denoise(bulk) <= USUAL_G_CM3[1]:
        notes.warn("outside-range", field, f"{said}, which is unusual for a soil.")


def _voids(dry: float, water_content: float, gravity: float, results: BulkDensityResults, notes: Notes) -> None:
    with notes.at("specific_gravity"):
        results.void_ratio = voids = phase.void_ratio(dry, gravity)
    results.porosity_pct = porosity = phase.porosity_pct(voids)
    results.saturation_pct = saturation = phase.saturation_pct(water_content, gravity, voids)
    results.air_voids_pct = phase.air_voids_pct(porosity, saturation)
    known = {"G~s~": gravity, "ρ~w~": WATER_DENSITY_G_CM3, "ρ~d~": dry, "w": water_content}
    known |= {"e": voids, "n": porosity, "S~r~": saturation}
    notes.formula("void_ratio", "e = {G~s~} × {ρ~w~} / {ρ~d~} − 1", known, voids)
    notes.formula("porosity_pct", "n = 100 × {e} / (1 + {e})", known, porosity)
    notes.formula("saturation_pct", "S~r~ = {w} × {G~s~} / {e}", known, saturation)
    notes.formula("air_voids_pct", "n~a~ = {n} × (1 − {S~r~} / 100)", known, results.air_voids_pct)
    warn_if_oversaturated(saturation, "", notes)


def charts(readings: BulkDensityReadings, results: BulkDensityResults, standard: Standard) -> Iterator[Chart]:
    # A density with no specific gravity is a finished test, whose certificate needs no empty diagram.
    if results.void_ratio is not None or results.bulk_density_g_cm3 is None:
        yield phase_diagram(results.void_ratio, results.saturation_pct, readings.specific_gravity)


METHOD = Method(
    key="bulk-density",
    title="Bulk density",
    family="Index",
    summary=(
        "The mass of a specimen over its volume, which is measured or found by immersion. With the water content and the"
        " specific gravity it gives the dry density, void ratio, porosity, saturation and air voids."
    ),
    designation=ByStandard(
        astm="ASTM D7263", bs="BS EN ISO 17892-2", is_="Laboratory method; water content to IS 2720 (Part 2)"
    ),
    readings=BulkDensityReadings,
    results=BulkDensityResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "Each dimension is the mean of its measurements, on a true cylinder or block.",
        "In immersion the wax seals the specimen without entering its pores or trapping air, and no filler is used.",
        "Water is 1.000 g/cm³, unless the temperature of the immersion bath is given. Gravity is 9.81 m/s².",
        "A saturation above 100 % is reported as found, with a warning, because it shows that a reading is wrong.",
        "The reporting precision is unconfirmed against the standards' texts.",
    ],
    examples=[
        Example(
            title="A measured cylinder of clay",
            origin="Constructed. By arithmetic: 196.350 cm³ holds 313.6 g of solids, which fill 116.148 cm³,"
            " and 78.4 g of water.",
            standard="astm",
            readings={
                "mass_g": 392,
                "diameter_mm": 50,
                "height_mm": 100,
                "water_content_pct": 25,
                "specific_gravity": 2.7,
            },
            expected={
                "bulk_density_g_cm3": near(1.9964, 0.0001),
                "dry_density_g_cm3": near(1.5972, 0.0001),
                "void_ratio": near(0.6905, 0.0001),
                "saturation_pct": near(97.75, 0.01),
            },
        ),
        Example(
            title="A waxed lump, weighed under water",
            origin="Constructed. By arithmetic: 320 cm³ displaced, less 18/0.9 = 20 cm³ of wax, leaves 300 cm³; w = 20 %.",
            standard="bs",
            readings={
                "mass_g": 576,
                "immersion": {"waxed_g": 594, "submerged_g": 274, "wax_density_g_cm3": 0.9},
                "specific_gravity": 2.68,
                "tins": [{"tin_g": 18.4, "tin_wet_g": 78.4, "tin_dry_g": 68.4}],
            },
            expected={
                "bulk_density_g_cm3": near(1.92, 0.0001),
                "void_ratio": near(0.675, 0.0001),
                "air_voids_pct": near(8.299, 0.001),
            },
        ),
    ],
)
