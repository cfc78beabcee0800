"""Specific gravity and particle density."""

from collections.abc import Iterator

from analysis.specific_gravity import specific_gravity_bottle, temperature_coefficient
from analysis.standards import Standard
from analysis.water import WATER_DENSITY_G_CM3, water_density_g_cm3
from labtests.charts import Axis, Chart
from labtests.declaration import (
    ByStandard,
    Example,
    Method,
    Notes,
    Quantity,
    ReadingError,
    Readings,
    Results,
    choice,
    grid,
    near,
    number,
    places,
    result,
    rows,
)
from labtests.declaration.paths import join
from labtests.methods.shared.bottles import Bottle, check_bottle_masses
from labtests.methods.shared.repeats import mean_of_all, repeats_chart, spread

AGREE_WITHIN = ByStandard(astm=0.06, bs=0.03, is_=0.03)
FEWEST_DETERMINATIONS = ByStandard(astm=1, bs=2, is_=2)
GAS_JAR_DESIGNATION = ByStandard(astm="Gas jar, outside ASTM D854", bs="BS 1377-2, gas jar", is_="IS 2720 (Part 3)")
USUAL = (2.0, 3.2)
# No element is denser.
MOST_POSSIBLE = 23


class Determination(Bottle):
    temperature_c: float | None = number("Temperature", symbol="T", usual=(10, 40), possible=(0, 100))
    dry_soil_g: float | None = number(
        "Dry soil",
        symbol="m~s~",
        help="In place of the bottle + soil, where the soil is dried and weighed afterwards.",
        positive=True,
        extra="Soil dried afterwards",
    )
    bottle_volume_cm3: float | None = number(
        "Bottle volume",
        symbol="V",
        help="In place of the bottle + water, which is then worked out at the temperature of the test.",
        positive=True,
        extra="Calibrated volume",
    )


class SpecificGravityReadings(Readings):
    apparatus: str | None = choice(
        "Apparatus", {"density-bottle": "Density bottle", "pycnometer": "Pycnometer", "gas-jar": "Gas jar"}
    )
    liquid_specific_gravity: float | None = number(
        "Specific gravity of the liquid",
        symbol="G~L~",
        help="For kerosene or white spirit in place of water, at the temperature of the test.",
        usual=(0.7, 1.1),
        possible=(0.5, 3),
        extra="Another liquid",
    )
    determinations: list[Determination] = grid(
        "Determinations", row="Bottle", start_rows=2, max_rows=12, transposed=True
    )


class DeterminationResults(Results):
    dry_soil_g: float | None = result("Dry soil", places(3), symbol="m~s~")
    temperature_coefficient: float | None = result("Temperature coefficient", places(5), symbol="K")
    specific_gravity: float | None = result("Specific gravity", places(3), symbol="G~s~")
    particle_density_g_cm3: float | None = result("Particle density", places(3), symbol="ρ~s~")


class SpecificGravityResults(Results):
    specific_gravity: float | None = result(
        "Specific gravity", places(2), symbol="G~s~", headline=True, quantity=Quantity.SPECIFIC_GRAVITY
    )
    particle_density_g_cm3: float | None = result(
        "Particle density", places(2), symbol="ρ~s~", quantity=Quantity.PARTICLE_DENSITY
    )
    reference_temperature_c: float | None = result("Referred to water at", places(0))
    specific_gravity_range: float | None = result("Range of the determinations", places(3))
    determinations: list[DeterminationResults] = rows("determinations")


def calculate(readings: SpecificGravityReadings, notes: Notes) -> SpecificGravityResults:
    if readings.apparatus == "gas-jar":
        notes.designation = GAS_JAR_DESIGNATION[notes.standard]
    started = {
        index: _determine(row, join("determinations", index), readings, notes)
        for index, row in enumerate(readings.determinations)
        if not row.is_blank
    }
    results = SpecificGravityResults(
        determinations=[started.get(index, DeterminationResults()) for index in range(len(readings.determinations))]
    )
    if not started:
        notes.warn("incomplete", "determinations", "No bottle has been weighed yet.")
    elif len(started) < FEWEST_DETERMINATIONS[notes.standard]:
        notes.warn("incomplete", "determinations", "The method asks for the mean of two determinations.")

    found = [row.specific_gravity for row in started.values()]
    results.specific_gravity = mean_of_all(notes, "specific_gravity", "G~s~", found)
    densities = [row.particle_density_g_cm3 for row in started.values()]
    results.particle_density_g_cm3 = mean_of_all(notes, "particle_density_g_cm3", "ρ~s~", densities)
    if started and all(row.temperature_coefficient for row in started.values()):
        results.reference_temperature_c = notes.standard.reference_temperature_c
    if results.specific_gravity is not None and len(found) > 1:
        results.specific_gravity_range = spread(found)
    if spread(found) > (allowed := AGREE_WITHIN[notes.standard]):
        message = f"The determinations differ by {spread(found):.3f}, which is more than {allowed:g}. Repeat the test."
        notes.warn("repeatability", "determinations", message)
    return results


def _determine(row: Determination, at: str, readings: SpecificGravityReadings, notes: Notes) -> DeterminationResults:
    check_bottle_masses(row, at, notes)
    place, liquid = notes.place(at), readings.liquid_specific_gravity or 1
    dry_soil, with_water = _dry_soil_g(row, at, notes), _bottle_water_g(row, at, liquid, notes)
    notes.missing(row, at, "bottle_soil_water_g")
    found = DeterminationResults(dry_soil_g=dry_soil)
    if dry_soil is None or with_water is None or row.bottle_soil_water_g is None:
        return found

    cell = join(at, "bottle_soil_water_g")
    with notes.at(cell):
        as_tested = specific_gravity_bottle(dry_soil, row.bottle_soil_water_g, with_water, liquid)
    if not liquid < as_tested <= MOST_POSSIBLE:
        raise ReadingError(
            cell, f"{place} gives a specific gravity of {as_tested:.3g}, which no soil has. Check its masses."
        )
    if not USUAL[0] <= as_tested <= USUAL[1]:
        message = f"{place} gives a specific gravity of {as_tested:.2f}, outside the usual {USUAL[0]} to {USUAL[1]}."
        notes.warn("outside-range", cell, message)
    numbers = {"m~s~": dry_soil, "m~3~": row.bottle_soil_water_g, "m~4~": with_water, "G~L~": liquid, "G~t~": as_tested}
    formula = f"G~t~ = {'' if liquid == 1 else '{G~L~} × '}{{m~s~}} / ({{m~s~}} + {{m~4~}} − {{m~3~}})"
    notes.formula("specific_gravity", formula, numbers, as_tested, text=f"{place}, as tested")

    found.specific_gravity, water = as_tested, WATER_DENSITY_G_CM3
    if row.temperature_c is not None:
        reference = notes.standard.reference_temperature_c
        found.temperature_coefficient = temperature_coefficient(row.temperature_c, reference)
        found.specific_gravity = as_tested * found.temperature_coefficient
        water = water_density_g_cm3(row.temperature_c)
        notes.formula(
            "specific_gravity",
            "G~s~ = {G~t~} × {ρ~w~} / {ρ~w,ref~}",
            numbers | {"ρ~w~": water, "ρ~w,ref~": water_density_g_cm3(reference)},
            found.specific_gravity,
            text=f"{place}, from {row.temperature_c:g} °C to {reference:g} °C",
        )
    elif readings.apparatus != "gas-jar":
        notes.warn(
            "incomplete", join(at, "temperature_c"), f"{place} has no temperature, so it is not corrected for it."
        )
    found.particle_density_g_cm3 = density = as_tested * water
    notes.formula("particle_density_g_cm3", "ρ~s~ = {G~t~} × {ρ~w~}", numbers | {"ρ~w~": water}, density, text=place)
    return found


def _dry_soil_g(row: Determination, at: str, notes: Notes) -> float | None:
    if row.dry_soil_g is None:
        notes.missing(row, at, "bottle_g", "bottle_soil_g")
    if row.bottle_g is None or row.bottle_soil_g is None:
        return row.dry_soil_g
    by_difference = row.bottle_soil_g - row.bottle_g
    if spread([by_difference, row.dry_soil_g]) > by_difference / 1000:
        message = f"{notes.place(at)}: the dry soil is not the {notes.show(by_difference, 'g')} that the bottle gained."
        raise ReadingError(join(at, "dry_soil_g"), f"{message} Clear one or the other.")
    return by_difference


def _bottle_water_g(row: Determination, at: str, liquid: float, notes: Notes) -> float | None:
    if row.bottle_volume_cm3 is None:
        notes.missing(row, at, "bottle_water_g")
        return row.bottle_water_g
    if row.bottle_water_g is not None:
        message = f"{notes.place(at)}: the volume is not used, because the bottle was weighed full."
        notes.warn("not-used", join(at, "bottle_volume_cm3"), message)
        return row.bottle_water_g
    if row.bottle_g is None or row.temperature_c is None:
        notes.missing(row, at, "bottle_g", "temperature_c")
        return None
    numbers = {"m~1~": row.bottle_g, "V": row.bottle_volume_cm3, "ρ": liquid * water_density_g_cm3(row.temperature_c)}
    full = row.bottle_g + row.bottle_volume_cm3 * numbers["ρ"]
    notes.formula("specific_gravity", "m~4~ = {m~1~} + {V} × {ρ}", numbers, full, text=notes.place(at), unit="g")
    return full


def charts(readings: SpecificGravityReadings, results: SpecificGravityResults, standard: Standard) -> Iterator[Chart]:
    found = [row.specific_gravity for row in results.determinations]
    y = Axis("Specific gravity G~s~", include=[2.5, 2.9])
    yield repeats_chart("Specific gravity by bottle", "Bottle", y, found, results.specific_gravity, breadth=0.04)


def _weighed(empty: float, soil: float, both: float, water: float, **more: float) -> dict[str, float]:
    return {"bottle_g": empty, "bottle_soil_g": soil, "bottle_soil_water_g": both, "bottle_water_g": water, **more}


METHOD = Method(
    key="specific-gravity",
    title="Specific gravity",
    family="Index",
    summary="The density of the soil's particles, from the water they displace in a density bottle, pycnometer or gas jar.",
    designation=ByStandard(astm="ASTM D854", bs="BS EN ISO 17892-3", is_="IS 2720 (Part 3)"),
    readings=SpecificGravityReadings,
    results=SpecificGravityResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "All the air has been removed, and both full weighings are at the temperature recorded.",
        "Specific gravity is referred to water at 20 °C, or at 27 °C under IS. Particle density needs no reference.",
        "Without a temperature, water is taken as 1.000 g/cm³ and no correction is made.",
        "ASTM D854 covers soil passing 4.75 mm. Coarser particles need a test of their own.",
        "Determinations should agree within 0.03 under IS. The same limit under BS, 0.06 under ASTM, and the 20 °C"
        " reference are unconfirmed against the standards' texts.",
    ],
    examples=[
        Example(
            title="Two density bottles at 32 °C",
            origin=(
                "Constructed. By arithmetic: 10.07/3.74 = 2.6925 and 10.5/3.91 = 2.6854; tables give water as 0.99503 g/cm³ at"
                " 32 °C and 0.99652 g/cm³ at 27 °C."
            ),
            standard="is",
            readings={
                "apparatus": "density-bottle",
                "determinations": [
                    _weighed(31.45, 41.52, 87.68, 81.35, temperature_c=32),
                    _weighed(30.12, 40.62, 86.63, 80.04, temperature_c=32),
                ],
            },
            expected={"specific_gravity": near(2.6849, 0.0002), "particle_density_g_cm3": near(2.6756, 0.0002)},
        ),
        Example(
            title="A calibrated pycnometer, with the soil dried afterwards",
            origin="Constructed. By arithmetic: 500 cm³ of water at 20 °C weighs 499.10 g, so 81 g of soil displaces 30 g.",
            standard="astm",
            readings={
                "apparatus": "pycnometer",
                "determinations": [
                    {
                        "bottle_g": 165.2,
                        "bottle_volume_cm3": 500,
                        "bottle_soil_water_g": 715.3,
                        "temperature_c": 20,
                        "dry_soil_g": 81,
                    }
                ],
            },
            expected={"specific_gravity": near(2.7, 0.0005)},
        ),
        Example(
            title="A gravel in the gas jar",
            origin="Constructed. By arithmetic: 397.5/150 = 2.65 and 399/150 = 2.66.",
            standard="bs",
            readings={
                "apparatus": "gas-jar",
                "determinations": [_weighed(852, 1249.5, 2347.5, 2100), _weighed(848, 1247, 2341, 2092)],
            },
            expected={"particle_density_g_cm3": near(2.655, 0.0001)},
        ),
    ],
)
