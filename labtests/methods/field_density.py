"""Density in the field, by sand replacement or core cutter, and relative compaction."""

from collections.abc import Iterator
from typing import NamedTuple

from analysis.rounding import denoise
from analysis.sand_replacement import hole_volume_cm3, sand_density_g_cm3
from analysis.standards import Standard
from analysis.volume import cylinder_volume_cm3
from labtests.charts import Axis, Chart, Layer, Points, Rule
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
    choice,
    grid,
    group,
    near,
    number,
    places,
    result,
    rows,
    text,
)
from labtests.declaration.paths import join
from labtests.methods.shared import moulds
from labtests.methods.shared.moulds import DENSITY_PRECISION
from labtests.methods.shared.oversize import OVERSIZE, Oversize, corrected_maximum
from labtests.methods.shared.repeats import mean_of_all, spread
from labtests.methods.shared.solids import specific_gravity_reading
from labtests.methods.shared.tins import WATER_CONTENT_PRECISION, Tin, TinResults

DESIGNATIONS = {
    "sand-replacement": ByStandard(astm="ASTM D1556", bs="BS 1377-9, sand replacement", is_="IS 2720 (Part 28)"),
    "core-cutter": ByStandard(astm="ASTM D2937", bs="BS 1377-9, core cutter", is_="IS 2720 (Part 29)"),
}
CALIBRATION_SPREAD = 0.02
CUTTER_TOLERANCE = 0.01
BULK, SAND_DENSITY = "bulk_density_g_cm3", "sand_density_g_cm3"

_SAND, _CUTTER = {"apparatus": ["sand-replacement"]}, {"apparatus": ["core-cutter"]}
_CALIBRATE, _MEASURE = "Calibrate the sand", "Cutter's dimensions"
_SAND_BELOW_CONE = "({m~before~} − {m~after~} − {m~cone~})"


class Pour(Readings):
    sand_before_g: float | None = number("Pourer + sand before", positive=True, customary="lb")
    sand_after_g: float | None = number("Pourer + sand after", customary="lb")


class PourResults(Results):
    sand_density_g_cm3: float | None = result("Density of sand", places(3))


class FieldDensityReadings(Readings):
    apparatus: str = choice(
        "Apparatus", {"sand-replacement": "Sand replacement", "core-cutter": "Core cutter"}, default="sand-replacement"
    )
    sand_in_cone_g: float | None = number("Sand in the cone", usual=(100, 8000), customary="lb", when=_SAND)
    sand_density_g_cm3: float | None = number("Density of sand", positive=True, usual=(1.2, 1.8), when=_SAND)
    container_volume_cm3: float | None = number(
        "Calibrating container", positive=True, customary="ft3", when=_SAND, extra=_CALIBRATE
    )
    calibration: list[Pour] = grid(
        "Pours into the container", row="Pour", start_rows=3, max_rows=10, when=_SAND, extra=_CALIBRATE
    )
    sand_before_g: float | None = number(
        "Pourer + sand before", positive=True, customary="lb", when=_SAND, section="Test hole"
    )
    sand_after_g: float | None = number("Pourer + sand after", customary="lb", when=_SAND)
    wet_soil_g: float | None = number("Wet soil from the hole", positive=True, customary="lb", when=_SAND)
    cutter: str | None = text(
        "Cutter no.", equipment="ring", fills={"cutter_g": "mass_g", "cutter_volume_cm3": "volume_cm3"}, when=_CUTTER
    )
    cutter_volume_cm3: float | None = number("Cutter volume", positive=True, customary="ft3", when=_CUTTER)
    diameter_mm: float | None = number("Inside diameter", positive=True, usual=(35, 200), when=_CUTTER, extra=_MEASURE)
    height_mm: float | None = number("Height", positive=True, usual=(35, 300), when=_CUTTER, extra=_MEASURE)
    cutter_g: float | None = number("Cutter", when=_CUTTER)
    cutter_soil_g: float | None = number("Cutter + soil", positive=True, when=_CUTTER)
    tins: list[Tin] = grid("Tins", row="Tin", max_rows=10, section="Water content")
    water_content_pct: float | None = number(
        "Water content",
        symbol="w",
        source=Source(quantity=Quantity.WATER_CONTENT, or_own=True),
        help="If no tin is weighed here.",
    )
    max_dry_density_g_cm3: float | None = number(
        "Maximum dry density",
        symbol="ρ~d,max~",
        positive=True,
        usual=(1, 2.5),
        source=Source(quantity=Quantity.MAX_DRY_DENSITY, anywhere=True),
        section="Compared with",
        help="Of the soil without its oversize, if the oversize from this hole is entered below.",
    )
    optimum_water_content_pct: float | None = number(
        "Optimum water content",
        symbol="w~opt~",
        source=Source(quantity=Quantity.OPTIMUM_WATER_CONTENT, anywhere=True),
    )
    required_compaction_pct: float | None = number("Required compaction", positive=True, usual=(80, 103))
    specific_gravity: float | None = specific_gravity_reading(extra="Air voids")
    oversize: Oversize = group("Oversize in this hole", Oversize, extra=OVERSIZE)


class FieldDensityResults(Results):
    sand_density_g_cm3: float | None = result("Density of sand", places(3))
    volume_cm3: float | None = result("Volume of soil", places(0), symbol="V", customary="ft3")
    bulk_density_g_cm3: float | None = result(
        "Bulk density", DENSITY_PRECISION, symbol="ρ", quantity=Quantity.BULK_DENSITY
    )
    water_content_pct: float | None = result(
        "Water content", WATER_CONTENT_PRECISION, symbol="w", headline=True, quantity=Quantity.SPECIMEN_WATER_CONTENT
    )
    dry_density_g_cm3: float | None = result(
        "Dry density", DENSITY_PRECISION, symbol="ρ~d~", headline=True, quantity=Quantity.FIELD_DRY_DENSITY
    )
    corrected_max_dry_density_g_cm3: float | None = result(
        "Maximum dry density with oversize", DENSITY_PRECISION, symbol="ρ~d,corr~"
    )
    relative_compaction_pct: float | None = result("Relative compaction", places(1), symbol="R", headline=True)
    meets_requirement: bool | None = result("Meets the required compaction")
    wet_of_optimum_pct: float | None = result("Water content above the optimum", places(1))
    saturation_pct: float | None = result("Saturation", places(0), symbol="S~r~")
    air_voids_pct: float | None = result("Air voids", places(1), symbol="V~a~")
    calibration: list[PourResults] = rows("calibration")
    tins: list[TinResults] = rows("tins")


class _PourMasses(NamedTuple):
    before_g: float
    after_g: float
    cone_g: float

    def by_symbol(self) -> dict[str, float]:
        return {"m~before~": self.before_g, "m~after~": self.after_g, "m~cone~": self.cone_g}


def calculate(readings: FieldDensityReadings, notes: Notes) -> FieldDensityResults:
    notes.designation = DESIGNATIONS[readings.apparatus][notes.standard]
    results = FieldDensityResults()
    if readings.apparatus == "core-cutter":
        soil_field, volume = "cutter_soil_g", _cutter_volume(readings, notes)
        soil = moulds.soil_in_mould_g(readings.cutter_soil_g, readings.cutter_g, soil_field, notes)
    else:
        soil_field, volume, soil = "wet_soil_g", _hole_volume(readings, results, notes), readings.wet_soil_g
    results.volume_cm3 = volume
    results.tins, water_content = moulds.water_content_of(readings.tins, readings.water_content_pct, notes)
    results.water_content_pct = water_content
    if water_content is None:
        notes.missing(readings, "", "water_content_pct")

    if soil is not None and volume is not None:
        bulk = results.bulk_density_g_cm3 = soil / volume
        notes.formula(BULK, "ρ = {M} / {V}", {"M": soil, "V": volume}, bulk)
        if water_content is not None:
            dry = results.dry_density_g_cm3 = moulds.dry_density_of(
                bulk, water_content, notes, towards="dry_density_g_cm3"
            )
            moulds.check_dry_density(dry, readings.specific_gravity, soil_field, notes)
            if readings.specific_gravity is not None:
                results.saturation_pct, results.air_voids_pct = moulds.saturation_and_air_voids(
                    dry, water_content, readings.specific_gravity, "", notes
                )
    _compare(readings, results, notes)
    return results


def _cutter_volume(readings: FieldDensityReadings, notes: Notes) -> float | None:
    notes.missing(readings, "", "cutter_g", "cutter_soil_g")
    diameter, height = readings.diameter_mm, readings.height_mm
    if diameter is None or height is None:
        notes.missing(readings, "", "cutter_volume_cm3")
        return readings.cutter_volume_cm3
    volume = cylinder_volume_cm3(diameter, height)
    moulds.typed_agrees(readings.cutter_volume_cm3, volume, CUTTER_TOLERANCE * volume, "cutter_volume_cm3", notes)
    notes.formula("volume_cm3", "V = π × {D}² / 4 × {H} / 1000", {"D": diameter, "H": height}, volume)
    return volume


def _hole_volume(readings: FieldDensityReadings, results: FieldDensityResults, notes: Notes) -> float | None:
    notes.missing(readings, "", "sand_in_cone_g", "sand_before_g", "sand_after_g", "wet_soil_g")
    density = results.sand_density_g_cm3 = _sand_density(readings, results, notes)
    masses = _pour_masses(readings, "", readings.sand_in_cone_g, notes)
    if masses is None or density is None:
        return None
    volume = hole_volume_cm3(*masses, density)
    notes.formula(
        "volume_cm3", "V = " + _SAND_BELOW_CONE + " / {ρ~sand~}", masses.by_symbol() | {"ρ~sand~": density}, volume
    )
    return volume


def _sand_density(readings: FieldDensityReadings, results: FieldDensityResults, notes: Notes) -> float | None:
    results.calibration = [PourResults() for _ in readings.calibration]
    found = []
    for index, (pour, row) in enumerate(zip(readings.calibration, results.calibration, strict=True)):
        if not pour.is_blank:
            at = f"calibration.{index}"
            notes.missing(pour, at, "sand_before_g", "sand_after_g")
            notes.missing(readings, "", "container_volume_cm3")
            masses, volume = _pour_masses(pour, at, readings.sand_in_cone_g, notes), readings.container_volume_cm3
            if masses is not None and volume is not None:
                row.sand_density_g_cm3 = of_pour = sand_density_g_cm3(*masses, volume)
                formula = "ρ~sand~ = " + _SAND_BELOW_CONE + " / {V}"
                notes.formula(SAND_DENSITY, formula, masses.by_symbol() | {"V": volume}, of_pour, text=notes.place(at))
            found.append(row.sand_density_g_cm3)
    if not found:
        notes.missing(readings, "", SAND_DENSITY)
        return readings.sand_density_g_cm3
    density = mean_of_all(notes, SAND_DENSITY, "ρ~sand~", found)
    if density is not None:
        moulds.typed_agrees(readings.sand_density_g_cm3, density, 0.005, SAND_DENSITY, notes)
        if spread(found) > CALIBRATION_SPREAD * density:
            notes.warn("repeatability", "calibration", "The pours differ by over 2 %. Dry the sand and pour again.")
    return density


def _pour_masses(pour: Pour | FieldDensityReadings, at: str, cone: float | None, notes: Notes) -> _PourMasses | None:
    """None while any of them is blank."""
    before, after, field = pour.sand_before_g, pour.sand_after_g, join(at, "sand_after_g")
    if before is None or after is None:
        return None
    if after >= before:
        weighings = f"{notes.show(after, field)} is no less than the {notes.show(before, field)} before pouring"
        raise ReadingError(field, f"{notes.place(field)}: {weighings}. Are they swapped?")
    if cone is not None and denoise(before - after) <= cone:
        poured = f"only {notes.show(before - after, field)} of sand ran out"
        raise ReadingError(
            field, f"{notes.place(field)}: {poured}, and the cone alone holds {notes.show(cone, field)}."
        )
    return None if cone is None else _PourMasses(before, after, cone)


def _compare(readings: FieldDensityReadings, results: FieldDensityResults, notes: Notes) -> None:
    maximum, required = readings.max_dry_density_g_cm3, readings.required_compaction_pct
    if required is not None or not readings.oversize.is_blank:
        notes.missing(readings, "", "max_dry_density_g_cm3")
    if not readings.oversize.is_blank:
        maximum = results.corrected_max_dry_density_g_cm3 = corrected_maximum(readings.oversize, maximum, notes)
    # Stones lower the water content of the whole, which then cannot be set against the optimum of the finer part.
    optimum = None if readings.oversize.fraction_pct else readings.optimum_water_content_pct
    if optimum is not None and results.water_content_pct is not None:
        results.wet_of_optimum_pct = results.water_content_pct - optimum
    if maximum is None or results.dry_density_g_cm3 is None:
        return
    results.relative_compaction_pct = moulds.relative_compaction(results.dry_density_g_cm3, maximum, notes)
    if required is not None:
        reported = notes.rounded("relative_compaction_pct", results.relative_compaction_pct)
        results.meets_requirement = reported >= required
        verdict = "reaches" if results.meets_requirement else "falls short of"
        notes.explain("meets_requirement", f"{reported:.1f} %, as reported, {verdict} the {required:g} % required.")


def charts(readings: FieldDensityReadings, results: FieldDensityResults, standard: Standard) -> Iterator[Chart]:
    layers: list[Layer] = []
    water_contents, densities = [], []
    maximum = readings.max_dry_density_g_cm3 if readings.oversize.is_blank else results.corrected_max_dry_density_g_cm3
    if maximum is not None:
        densities.append(maximum)
        layers.append(Rule(y=maximum, text="Maximum dry density", dash="solid"))
        if (required := readings.required_compaction_pct) is not None:
            densities.append(maximum * required / 100)
            layers.append(Rule(y=densities[-1], text=f"{required:g} % required", tone="accent"))
    if readings.optimum_water_content_pct is not None and not readings.oversize.fraction_pct:
        water_contents.append(readings.optimum_water_content_pct)
        layers.append(Rule(x=readings.optimum_water_content_pct, text="Optimum", dash="dotted"))
    if results.water_content_pct is not None and results.dry_density_g_cm3 is not None:
        water_contents.append(results.water_content_pct)
        densities.append(results.dry_density_g_cm3)
        layers.append(Points([results.water_content_pct], [results.dry_density_g_cm3], "In the field"))
    yield Chart(
        "state",
        "Field density and the compaction test",
        Axis("Water content w", "pct", include=_around(water_contents, 2) or [5, 25]),
        Axis("Dry density ρ~d~", "g_cm3", include=_around(densities, 0.03) or [1.4, 2.2]),
        layers,
        aspect=0.4,
    )


def _around(values: list[float], margin: float) -> list[float]:
    return [max(value + side, 0) for value in values for side in (-margin, margin)]


METHOD = Method(
    key="field-density",
    title="Field density",
    family="Earthworks",
    summary=(
        "The density of soil in place, from a hole whose volume is found with calibrated sand, or from a cutter of known"
        " volume. Set against a compaction test, it gives the relative compaction."
    ),
    designation=DESIGNATIONS["sand-replacement"],
    readings=FieldDensityReadings,
    results=FieldDensityResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "The water content is that of all the soil taken out, stones included.",
        "The requirement is met when the relative compaction, as reported to 0.1 %, reaches it. No allowance is made for"
        " the uncertainty of the measurement.",
        "Oversize from the hole raises the maximum dry density as in ASTM D4718. The water content is then not compared"
        " with the optimum, which is that of the finer part alone.",
        "Unconfirmed against the standards' text: the reporting precision, and the 2 % within which pours should agree.",
    ],
    examples=[
        Example(
            title="Sand replacement in a compacted fill",
            origin=(
                "After a textbook example. By arithmetic: 2265 / 1.57 = 1442.7 cm³, 3007 / 1442.7 / 1.102 = 1.8914 g/cm³, which"
                " is 97.65 % of 1.937."
            ),
            standard="astm",
            readings={
                "sand_in_cone_g": 545,
                "sand_density_g_cm3": 1.57,
                "sand_before_g": 7590,
                "sand_after_g": 4780,
                "wet_soil_g": 3007,
                "water_content_pct": 10.2,
                "max_dry_density_g_cm3": 1.937,
                "optimum_water_content_pct": 11.5,
                "required_compaction_pct": 95,
            },
            expected={
                "dry_density_g_cm3": near(1.8914, 0.0001),
                "relative_compaction_pct": near(97.65, 0.01),
                "meets_requirement": True,
            },
        ),
        Example(
            title="Core cutter in clay",
            origin="Constructed. By arithmetic: 1960 / 1021.0 / 1.2 = 1.5997 g/cm³, which is 93.0 % of 1.72.",
            standard="is",
            readings={
                "apparatus": "core-cutter",
                "diameter_mm": 100,
                "height_mm": 130,
                "cutter_g": 985,
                "cutter_soil_g": 2945,
                "tins": [{"tin_g": 20, "tin_wet_g": 80, "tin_dry_g": 70}],
                "max_dry_density_g_cm3": 1.72,
                "required_compaction_pct": 95,
                "specific_gravity": 2.7,
            },
            expected={
                "dry_density_g_cm3": near(1.5997, 0.0001),
                "relative_compaction_pct": near(93, 0.01),
                "meets_requirement": False,
            },
        ),
        Example(
            title="Stony fill, with the sand calibrated",
            origin=(
                "Constructed. By arithmetic: the sand weighs 1740 / 1200 = 1.45 g/cm³, the hole holds 1885 / 1.45 = 1300 cm³,"
                " and 2808 / 1300 / 1.08 = 2.000 g/cm³, against 1 / (0.85 / 2 + 0.15 / 2.5) = 2.062."
            ),
            standard="bs",
            readings={
                "sand_in_cone_g": 400,
                "container_volume_cm3": 1200,
                "calibration": [{"sand_before_g": 7000, "sand_after_g": after} for after in (4855, 4860, 4865)],
                "sand_before_g": 7000,
                "sand_after_g": 4715,
                "wet_soil_g": 2808,
                "water_content_pct": 8,
                "max_dry_density_g_cm3": 2,
                "oversize": {"sieve_mm": 20, "fraction_pct": 15, "bulk_specific_gravity": 2.5},
            },
            expected={"dry_density_g_cm3": near(2, 0.0001), "relative_compaction_pct": near(97, 0.01)},
        ),
    ],
)
