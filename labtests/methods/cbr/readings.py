"""The CBR sheet."""

from labtests.declaration import ByStandard, Quantity, Readings, Source, choice, flag, grid, group, number, text
from labtests.declaration.readings import MAX_ROWS
from labtests.methods.shared.gauges import DIVISIONS, Gauges
from labtests.methods.shared.tins import Tin

TOP_ORIGIN, BOTTOM_ORIGIN = "Origin of the top curve", "Origin of the bottom curve"
_BOTTOM, _DENSITY, _JUDGE = "Test the bottom too", "Density and water content", "Retest or origin by eye"
_SOAKED = {"soaked": [True]}

_THOUSANDTHS_OF_AN_INCH = (*range(0, 201, 25), 300, 400, 500)
_PENETRATIONS_MM = {
    "Every 0.025 in": [round(0.0254 * step, 3) for step in _THOUSANDTHS_OF_AN_INCH],
    "Every 0.25 mm": [step / 4 for step in range(31)],
    "Every 0.5 mm": [0, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10, 12.5],
}
_PRESETS = {name: [{"penetration_mm": depth} for depth in depths] for name, depths in _PENETRATIONS_MM.items()}
_PREFILL = ByStandard(astm="Every 0.025 in", bs="Every 0.25 mm", is_="Every 0.5 mm")


class Penetration(Readings):
    penetration_mm: float | None = number("Penetration", usual=(0, 20), planned=True)
    penetration_div: float | None = number("Penetration dial", extra=DIVISIONS)
    load_div: float | None = number("Proving ring", extra=DIVISIONS)
    load_n: float | None = number("Load", symbol="P", usual=(0, 100_000))


class SwellReading(Readings):
    time_h: float | None = number("Time soaking", usual=(0, 720), planned=True)
    dial_mm: float | None = number("Swell dial", signed=True, help="It rises as the specimen swells.")


class CbrReadings(Readings):
    preparation: str | None = choice(
        "Specimen",
        {
            "light": "Light compaction",
            "heavy": "Heavy compaction",
            "static": "Static compression",
            "vibrated": "Vibrated",
            "undisturbed": "Undisturbed",
        },
    )
    surcharge_kg: float | None = number("Surcharge", usual=(0, 50))
    soaked: bool = flag("Soaked")
    mould: str | None = text(
        "Mould no.", equipment="mould", fills={"mould_g": "mass_g", "mould_volume_cm3": "volume_cm3"}, extra=_DENSITY
    )
    mould_g: float | None = number("Mould", extra=_DENSITY)
    mould_volume_cm3: float | None = number(
        "Specimen volume", positive=True, usual=(2000, 2500), customary="ft3", extra=_DENSITY
    )
    mould_soil_g: float | None = number("Mould + soil", positive=True, extra=_DENSITY, help="Before any soaking.")
    water_content_pct: float | None = number(
        "Water content as prepared", symbol="w", extra=_DENSITY, help="If no tin is weighed here."
    )
    max_dry_density_g_cm3: float | None = number(
        "Maximum dry density",
        symbol="ρ~d,max~",
        positive=True,
        usual=(1, 2.5),
        source=Source(quantity=Quantity.MAX_DRY_DENSITY),
        extra=_DENSITY,
    )
    tins: list[Tin] = grid("Tins, as prepared", row="Tin", max_rows=10, extra=_DENSITY)
    height_mm: float | None = number(
        "Height before soaking", symbol="H", positive=True, usual=(100, 180), when=_SOAKED, section="Soaking"
    )
    swell: list[SwellReading] = grid(
        "Swell",
        row="Swell reading",
        presets={"Four days": [{"time_h": 24 * day} for day in range(5)]},
        prefill="Four days",
        when=_SOAKED,
    )
    gauges: Gauges = group("Gauges", Gauges, extra=DIVISIONS)
    readings: list[Penetration] = grid(
        "Top", row="Reading", max_rows=MAX_ROWS, presets=_PRESETS, prefill=_PREFILL, section="Penetration"
    )
    bottom_readings: list[Penetration] = grid(
        "Bottom", row="Bottom reading", max_rows=MAX_ROWS, presets=_PRESETS, prefill=_PREFILL, extra=_BOTTOM
    )
    top_water_content_pct: float | None = number("Water content at the top, after the test", extra=_DENSITY)
    bottom_water_content_pct: float | None = number("Water content at the bottom, after the test", extra=_BOTTOM)
    confirmed_by_retest: bool = flag("A retest confirmed that the deeper ratio is the higher", extra=_JUDGE)
    origin_shift_mm: float | None = number(
        "Origin of the top curve", usual=(0, 3), adjusts=TOP_ORIGIN, extra=_JUDGE, help="Enter 0 for no correction."
    )
    bottom_origin_shift_mm: float | None = number(
        "Origin of the bottom curve", usual=(0, 3), adjusts=BOTTOM_ORIGIN, extra=_JUDGE
    )
