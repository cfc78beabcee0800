"""Water content: by drying, by pycnometer or by carbide meter."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from analysis.standards import Standard
from analysis.water_content import water_content_from_wet_basis, water_content_pycnometer
from labtests.charts import Axis, Chart
from labtests.declaration import (
    ByStandard,
    Example,
    Method,
    Notes,
    Quantity,
    Readings,
    Results,
    choice,
    grid,
    near,
    number,
    result,
    rows,
)
from labtests.declaration.paths import join
from labtests.methods.shared.bottles import Bottle, check_bottle_masses
from labtests.methods.shared.repeats import mean_of_all, repeats_chart, spread
from labtests.methods.shared.solids import specific_gravity_reading
from labtests.methods.shared.tins import WATER_CONTENT_PRECISION, Tin, TinResults, tin_water_content

PROCEDURES = {
    "oven": "Oven drying",
    "microwave": "Microwave oven (rapid method)",
    "infrared": "Infrared lamp (rapid method)",
    "sand-bath": "Sand bath (rapid method)",
    "carbide": "Carbide meter (rapid method)",
    "pycnometer": "Pycnometer (rapid method)",
}
# The procedures that each family has a standard for.
DESIGNATIONS = ByStandard(
    astm={"oven": "ASTM D2216", "microwave": "ASTM D4643", "sand-bath": "ASTM D4959", "carbide": "ASTM D4944"},
    bs={"oven": "BS EN ISO 17892-1"},
    is_=dict.fromkeys(("oven", "infrared", "sand-bath", "carbide"), "IS 2720 (Part 2)"),
)
CONSTANT_MASS_WITHIN_PCT = 0.1

_BY_PYCNOMETER = {"procedure": ["pycnometer"]}


class DryingTin(Tin):
    tin_redried_g: float | None = number(
        "Dried again",
        symbol="m~3~′",
        help="The tin and soil after further drying. It replaces the first dry mass.",
        positive=True,
        extra="Constant-mass check",
    )


class CarbideReading(Readings):
    gauge_pct: float | None = number("Gauge, on wet mass", symbol="m", usual=(0, 50), possible=(0, 100))


class WaterContentReadings(Readings):
    procedure: str = choice("Procedure", PROCEDURES, default="oven")
    drying_temperature_c: float | None = number(
        "Drying temperature",
        help="Record it where it is not the usual 105 to 110 °C, as for peat or gypsum.",
        usual=(40, 115),
        when={"procedure": ["oven"]},
        extra="Drying temperature",
    )
    specific_gravity: float | None = specific_gravity_reading(when=_BY_PYCNOMETER)
    tins: list[DryingTin] = grid(
        "Tins", row="Tin", start_rows=2, when={"procedure": ["oven", "microwave", "infrared", "sand-bath"]}
    )
    pycnometers: list[Bottle] = grid("Pycnometers", row="Pycnometer", start_rows=2, when=_BY_PYCNOMETER)
    carbide_readings: list[CarbideReading] = grid(
        "Carbide meter", row="Reading", start_rows=2, when={"procedure": ["carbide"]}
    )


class WaterContentResults(Results):
    water_content_pct: float | None = result(
        "Water content", WATER_CONTENT_PRECISION, symbol="w", headline=True, quantity=Quantity.WATER_CONTENT
    )
    procedure: str | None = result("Found by")
    constant_mass: bool | None = result("Dried to constant mass")
    tins: list[TinResults] = rows("tins")
    pycnometers: list[TinResults] = rows("pycnometers")
    carbide_readings: list[TinResults] = rows("carbide_readings")


Row = TypeVar("Row", bound=Readings)


def calculate(readings: WaterContentReadings, notes: Notes) -> WaterContentResults:
    results = WaterContentResults()
    name = PROCEDURES[readings.procedure]
    notes.designation = DESIGNATIONS[notes.standard].get(readings.procedure, f"{name}, outside {notes.designation}")

    def determine(at: str, entered: Sequence[Row], find: Callable[[Row, str, Notes], float | None]) -> list[TinResults]:
        started = {index: find(row, join(at, index), notes) for index, row in enumerate(entered) if not row.is_blank}
        results.water_content_pct = _mean(list(started.values()), at, notes)
        return [TinResults(water_content_pct=started.get(index)) for index in range(len(entered))]

    if readings.procedure == "pycnometer":
        notes.missing(readings, "", "specific_gravity")
        by_pycnometer = partial(_by_pycnometer, specific_gravity=readings.specific_gravity)
        results.pycnometers = determine("pycnometers", readings.pycnometers, by_pycnometer)
    elif readings.procedure == "carbide":
        results.carbide_readings = determine("carbide_readings", readings.carbide_readings, _by_carbide)
    else:
        results.tins = determine("tins", readings.tins, _by_drying)
        results.constant_mass = _constant_mass(readings.tins, notes)
    if results.water_content_pct is not None:
        results.procedure = name
    return results


def _mean(found: Sequence[float | None], at: str, notes: Notes) -> float | None:
    if not found:
        notes.warn("incomplete", at, "There are no readings yet.")
    mean = mean_of_all(notes, "water_content_pct", "w", found)
    if mean is not None and len(found) == 1:
        notes.explain("water_content_pct", f"The one determination gives {mean:.2f} %.")
    if mean is not None and spread(found) > max(2, mean / 10):
        message = f"The water contents differ by {spread(found):.1f} percentage points. Check the readings."
        notes.warn("repeatability", at, message)
    return mean


def _by_drying(tin: DryingTin, at: str, notes: Notes) -> float | None:
    if tin.tin_redried_g is None:
        return tin_water_content(tin, at, notes, towards="water_content_pct")
    # The first dry mass is superseded, but must still be a possible one.
    tin_water_content(tin.model_copy(update={"water_content_pct": None}), at, notes)
    return tin_water_content(tin, at, notes, towards="water_content_pct", dry_field="tin_redried_g")


def _constant_mass(tins: Sequence[DryingTin], notes: Notes) -> bool | None:
    """False if any tin was still changing; true only if every tin was weighed again and none was."""
    steady = []
    for index, tin in enumerate(tins):
        if tin.tin_g is None or tin.tin_wet_g is None or tin.tin_dry_g is None or tin.tin_redried_g is None:
            continue
        change_g = spread([tin.tin_dry_g, tin.tin_redried_g])
        steady.append(change_g <= round((tin.tin_wet_g - tin.tin_g) * CONSTANT_MASS_WITHIN_PCT / 100, 9))
        if not steady[-1]:
            at = join("tins", index)
            message = (
                f"{notes.place(at)} changed by {notes.show(change_g, 'g')} between dry weighings, which is more than"
                f" {CONSTANT_MASS_WITHIN_PCT:g} % of the wet soil. Dry it further."
            )
            notes.warn("not-constant-mass", join(at, "tin_redried_g"), message)
    if not all(steady):
        return False
    return True if steady and len(steady) == sum(not tin.is_blank for tin in tins) else None


def _by_pycnometer(row: Bottle, at: str, notes: Notes, specific_gravity: float | None) -> float | None:
    check_bottle_masses(row, at, notes)
    notes.missing(row, at, "bottle_g", "bottle_soil_g", "bottle_soil_water_g", "bottle_water_g")
    empty, with_soil = row.bottle_g, row.bottle_soil_g
    with_both, with_water = row.bottle_soil_water_g, row.bottle_water_g
    if empty is None or with_soil is None or with_both is None or with_water is None or specific_gravity is None:
        return None
    with notes.at(join(at, "bottle_soil_water_g")):
        water_content = water_content_pycnometer(with_soil - empty, with_both - with_water, specific_gravity)
    notes.formula(
        "water_content_pct",
        "w = 100 × (({m~2~} − {m~1~}) / ({m~3~} − {m~4~}) × ({G~s~} − 1) / {G~s~} − 1)",
        {"m~1~": empty, "m~2~": with_soil, "m~3~": with_both, "m~4~": with_water, "G~s~": specific_gravity},
        water_content,
        text=notes.place(at),
    )
    return water_content


def _by_carbide(row: CarbideReading, at: str, notes: Notes) -> float | None:
    if row.gauge_pct is None:
        return None
    with notes.at(join(at, "gauge_pct")):
        water_content = water_content_from_wet_basis(row.gauge_pct)
    formula = "w = 100 × {m} / (100 − {m})"
    notes.formula("water_content_pct", formula, {"m": row.gauge_pct}, water_content, text=notes.place(at))
    return water_content


def charts(readings: WaterContentReadings, results: WaterContentResults, standard: Standard) -> Iterator[Chart]:
    found = [row.water_content_pct for row in results.tins or results.pycnometers or results.carbide_readings]
    found = found or [tin.water_content_pct for tin in readings.tins]
    each = {"pycnometer": "Pycnometer", "carbide": "Reading"}.get(readings.procedure, "Tin")
    y = Axis("Water content w", "pct", include=[0, 50])
    yield repeats_chart(f"Water content by {each.lower()}", each, y, found, results.water_content_pct, breadth=1.5)


METHOD = Method(
    key="water-content",
    title="Water content",
    family="Index",
    summary="The mass of water that drying drives off, as a percentage of the mass of dry soil.",
    designation=ByStandard(astm=DESIGNATIONS.astm["oven"], bs=DESIGNATIONS.bs["oven"], is_=DESIGNATIONS.is_["oven"]),
    readings=WaterContentReadings,
    results=WaterContentResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "The result is the mean of the determinations. No correction is made for salt in the pore water.",
        "Oven drying is the reference. A rapid method is named as one, and is not corrected to the oven's value.",
        "The carbide meter's gauge is taken to show water as a share of the wet mass.",
        "The pycnometer method needs all the air removed and the specific gravity well known, so it suits coarse soils.",
        "Determinations are warned of where they differ by more than 2 percentage points and a tenth of their mean. That"
        " limit is Soillab's own.",
        "Unconfirmed against the standards' texts: the reporting precision, the designations of the rapid methods, and"
        " constant mass as a change of at most 0.1 % of the wet soil.",
    ],
    examples=[
        Example(
            title="Two tins, oven-dried",
            origin="Constructed. By arithmetic: 7/23 = 30.435 % and 6/20 = 30 %.",
            standard="astm",
            readings={
                "tins": [
                    {"tin_g": 20, "tin_wet_g": 50, "tin_dry_g": 43},
                    {"tin_g": 21, "tin_wet_g": 47, "tin_dry_g": 41},
                ]
            },
            expected={"water_content_pct": near(30.217, 0.001)},
        ),
        Example(
            title="Microwave drying to constant mass",
            origin="Constructed. By arithmetic: 22/100 = 22 %, and the last 0.05 g is 0.04 % of the wet soil.",
            standard="astm",
            readings={
                "procedure": "microwave",
                "tins": [{"tin_g": 146.3, "tin_wet_g": 268.3, "tin_dry_g": 246.35, "tin_redried_g": 246.3}],
            },
            expected={"water_content_pct": near(22, 0.001), "constant_mass": True},
        ),
        Example(
            title="A sand in the pycnometer",
            origin="Constructed. By arithmetic: 265 g of solids fill 100 cm³ and add 165 g; 31.8 g of water is 12 % of them.",
            standard="is",
            readings={
                "procedure": "pycnometer",
                "specific_gravity": 2.65,
                "pycnometers": [
                    {"bottle_g": 620, "bottle_soil_g": 916.8, "bottle_soil_water_g": 1675, "bottle_water_g": 1510}
                ],
            },
            expected={"water_content_pct": near(12, 0.001)},
        ),
        Example(
            title="Carbide meter",
            origin="Constructed. By arithmetic: 12/88 = 13.636 % and 12.4/87.6 = 14.155 %.",
            standard="is",
            readings={"procedure": "carbide", "carbide_readings": [{"gauge_pct": 12}, {"gauge_pct": 12.4}]},
            expected={"water_content_pct": near(13.896, 0.001), "procedure": "Carbide meter (rapid method)"},
        ),
    ],
)
