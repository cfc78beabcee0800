"""The oedometer's bench sheet."""

from labtests.declaration import ByStandard, Quantity, Readings, Source, choice, grid, number, pair, text
from labtests.declaration.readings import MAX_ROWS
from labtests.methods.shared.gauges import DIVISIONS
from labtests.methods.shared.solids import specific_gravity_reading
from labtests.units import KGF, US, unit_of

VIRGIN_LINE = "Virgin line"
CASAGRANDE_POINT = "Casagrande's point"
WORK_LINES = "Becker's lines"
LOOP = "Swelling and recompression lines"
ROOT_TIME = "Root time"
LOG_TIME = "Log time"

_GAUGE = "Gauge readings"
_IN_RING = "Weighed in the ring"
_VOID_RATIOS = "Void ratios typed in"
_MORE = "Final checks and swelling"

DOUBLING_TIMES_MIN = (0, 0.1, 0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120, 240, 480, 1440)
_TIMES_MIN = {
    "Doubling, to 24 hours": DOUBLING_TIMES_MIN,
    "Squares, to 24 hours": (0, 0.25, 1, 2.25, 4, 6.25, 9, 12.25, 16, 25, 36, 49, 64, 100, 144, 225, 400, 1440),
}
_DOUBLING, _WITH_LOOP, _FROM_10 = "12.5 to 1600 kPa", "12.5 to 3200 kPa, with a loop", "10 to 800 kPa"
_IN_PSF, _IN_KGF = "250 to 32,000 psf", "0.1 to 8 kg/cm²"
_PSF, _KG_CM2 = unit_of("kpa", US, "psf"), unit_of("kpa", KGF)
_STRESSES_KPA = {
    _DOUBLING: (12.5, 25, 50, 100, 200, 400, 800, 1600, 400, 100, 25),
    _WITH_LOOP: (12.5, 25, 50, 100, 200, 400, 800, 200, 50, 200, 800, 1600, 3200, 800, 200, 50),
    _FROM_10: (10, 20, 50, 100, 200, 400, 800, 200, 50, 10),
    "50 to 400 kPa": (50, 100, 200, 400, 50),
    _IN_PSF: tuple(map(_PSF.stored, (250, 500, 1000, 2000, 4000, 8000, 16000, 32000, 8000, 2000, 500))),
    _IN_KGF: tuple(map(_KG_CM2.stored, (0.1, 0.2, 0.5, 1, 2, 4, 8, 2, 0.5, 0.1))),
}


class TimeReading(Readings):
    time_min: float | None = number("Time", symbol="t", planned=True, help="Since this load was applied.")
    settlement_mm: float | None = number("Settlement", signed=True, help="Since the start of the test, positive down.")
    gauge_mm: float | None = number("Gauge", signed=True, extra=_GAUGE)
    gauge_div: float | None = number("Gauge", signed=True, extra=DIVISIONS)


class Increment(Readings):
    stress_kpa: float | None = number("Stress", symbol="σ′~v~", planned=True, usual=(0, 20_000), customary="psf")
    settlement_mm: float | None = number(
        "Settlement",
        signed=True,
        help="At the end of the increment, since the start of the test, positive down. If blank, the last time reading.",
    )
    gauge_mm: float | None = number("Gauge", signed=True, extra=_GAUGE)
    gauge_div: float | None = number("Gauge", signed=True, extra=DIVISIONS)
    deflection_mm: float | None = number(
        "Deflection", usual=(0, 1), extra="Apparatus deflection", help="Of the apparatus alone, in all, at this stress."
    )
    void_ratio: float | None = number(
        "Void ratio", symbol="e", positive=True, possible=(0, 100), usual=(0.1, 20), extra=_VOID_RATIOS
    )
    readings: list[TimeReading] = grid(
        "Time readings",
        row="Reading",
        max_rows=MAX_ROWS,
        presets={name: [{"time_min": time} for time in times] for name, times in _TIMES_MIN.items()},
    )
    root_line_min: list[float | None] | None = pair(
        "Early line", adjusts=ROOT_TIME, help="The times that it is fitted to."
    )
    log_zero_min: float | None = number(
        "Corrected zero",
        symbol="t~1~",
        positive=True,
        adjusts=LOG_TIME,
        help="The earlier of two times in the ratio 1 to 4.",
    )
    log_tangent_min: list[float | None] | None = pair(
        "Tangent", positive=True, adjusts=LOG_TIME, help="The two times at which it passes through the curve."
    )
    secondary_line_min: list[float | None] | None = pair(
        "Secondary line", positive=True, adjusts=LOG_TIME, help="The times that it is fitted to."
    )


class OedometerReadings(Readings):
    ring: str | None = text(
        "Ring no.", section="Specimen", equipment="ring", fills={"height_mm": "height_mm", "diameter_mm": "diameter_mm"}
    )
    height_mm: float | None = number("Initial height", symbol="H~0~", positive=True, usual=(10, 100))
    diameter_mm: float | None = number("Diameter", symbol="D", positive=True, usual=(30, 260))
    specific_gravity: float | None = specific_gravity_reading(usual=(1.3, 3.2))
    wet_mass_g: float | None = number("Initial wet mass", symbol="m~0~", positive=True)
    final_wet_mass_g: float | None = number("Final wet mass", symbol="m~f~", positive=True)
    dry_mass_g: float | None = number("Dry mass", symbol="m~d~", positive=True)
    ring_g: float | None = number("Ring", extra=_IN_RING, help="With any tray that is weighed with it each time.")
    ring_wet_g: float | None = number("Ring + initial wet soil", positive=True, extra=_IN_RING)
    ring_final_wet_g: float | None = number("Ring + final wet soil", positive=True, extra=_IN_RING)
    ring_dry_g: float | None = number("Ring + dry soil", positive=True, extra=_IN_RING)
    water_content_pct: float | None = number(
        "Water content of trimmings", symbol="w", source=Source(quantity=Quantity.WATER_CONTENT, or_own=True)
    )
    initial_void_ratio: float | None = number(
        "Initial void ratio", symbol="e~0~", positive=True, possible=(0, 100), usual=(0.1, 20), extra=_VOID_RATIOS
    )
    final_water_content_pct: float | None = number("Final water content", symbol="w~f~", extra=_MORE)
    final_height_mm: float | None = number("Final height, measured", positive=True, extra=_MORE)
    swelling_pressure_kpa: float | None = number(
        "Swelling pressure",
        customary="psf",
        extra=_MORE,
        help="The stress that held the flooded specimen at its height.",
    )

    in_situ_stress_kpa: float | None = number(
        "In-situ effective stress", symbol="σ′~v0~", section="Loading", positive=True, usual=(1, 5000), customary="psf"
    )
    drainage: str = choice("Drainage", {"double": "Top and bottom", "single": "One face"}, default="double")
    gauge_direction: str = choice(
        "As the specimen settles, the gauge", {"rises": "Rises", "falls": "Falls"}, default="rises", extra=_GAUGE
    )
    initial_gauge_mm: float | None = number("Gauge at the start", signed=True, extra=_GAUGE)
    initial_gauge_div: float | None = number("Gauge at the start", signed=True, extra=DIVISIONS)
    dial_factor_mm_div: float | None = number("Dial factor", positive=True, usual=(0.0005, 0.1), extra=DIVISIONS)
    increments: list[Increment] = grid(
        "Increments",
        row="Increment",
        presets={name: [{"stress_kpa": stress} for stress in stresses] for name, stresses in _STRESSES_KPA.items()},
        prefill=ByStandard(astm=_DOUBLING, bs=_DOUBLING, is_=_FROM_10),
        prefill_in={US: _IN_PSF, KGF: _IN_KGF},
    )

    virgin_line_kpa: list[float | None] | None = pair(
        "Virgin line", customary="psf", adjusts=VIRGIN_LINE, help="The stresses that it is fitted to."
    )
    casagrande_point_kpa: float | None = number(
        "Point of greatest curvature", positive=True, customary="psf", adjusts=CASAGRANDE_POINT
    )
    becker_first_line_kpa: list[float | None] | None = pair("First work line", customary="psf", adjusts=WORK_LINES)
    becker_second_line_kpa: list[float | None] | None = pair("Second work line", customary="psf", adjusts=WORK_LINES)
    loop_number: float | None = number(
        "Unloading to use", whole=True, positive=True, adjusts=LOOP, help="Counted from 1. If blank, the first."
    )
