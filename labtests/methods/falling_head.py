"""Permeability under a falling head."""

import math
from collections.abc import Iterator

from analysis.permeability import mean_falling_head_mm, permeability_falling_head
from analysis.standards import Standard
from analysis.volume import circle_area_mm2
from labtests.charts import Chart
from labtests.declaration import ByStandard, Example, Method, Notes, ReadingError, grid, near, number
from labtests.methods.shared import permeameter
from labtests.methods.shared.moulds import typed_agrees
from labtests.methods.shared.permeameter import Flow, PermeabilityResults, Run, Specimen

GREATEST_K_M_S = ByStandard(astm=1e-5, bs=math.inf, is_=math.inf)
STANDPIPE_TOLERANCE = 0.03


class FallingHeadRun(Run):
    start_head_mm: float | None = number(
        "Head at start",
        symbol="h~1~",
        positive=True,
        usual=(50, 5000),
        first=True,
        help="Above the level of the outflow.",
    )
    end_head_mm: float | None = number("Head at end", symbol="h~2~", positive=True, first=True)


class FallingHeadReadings(Specimen):
    length_mm: float | None = number("Specimen length", symbol="L", positive=True, usual=(15, 500), first=True)
    standpipe_area_cm2: float | None = number(
        "Standpipe area", symbol="a", positive=True, usual=(0.005, 30), first=True
    )
    standpipe_diameter_mm: float | None = number(
        "Standpipe bore", symbol="d", positive=True, usual=(0.8, 60), first=True, help="In place of its area."
    )
    runs: list[FallingHeadRun] = grid("Runs", row="Run", start_rows=3, max_rows=60)


def calculate(readings: FallingHeadReadings, notes: Notes) -> PermeabilityResults:
    length, area, standpipe = readings.length_mm, readings.area_cm2, _standpipe_area(readings, notes)
    notes.missing(readings, "", "diameter_mm", "length_mm", *(["standpipe_area_cm2"] if standpipe is None else []))

    def measure(run: FallingHeadRun, at: str) -> Flow | None:
        start, end, time = run.start_head_mm, run.end_head_mm, run.time_s
        notes.missing(run, at, "start_head_mm", "end_head_mm", "time_s")
        if start is not None and end is not None and end > start:
            rise = f"from {notes.show(start, 'mm')} to {notes.show(end, 'mm')}"
            raise ReadingError(f"{at}.end_head_mm", f"{notes.place(at)} has its head rising {rise}. Are they swapped?")
        if start is None or end is None or time is None or length is None or area is None or standpipe is None:
            return None
        with notes.at(f"{at}.end_head_mm"):
            k = permeability_falling_head(start, end, time, length, area, standpipe)
            numbers = {"a": standpipe, "L": length, "A": area, "t": time, "h~1~": start, "h~2~": end}
            formula = "k~T~ = {a} × {L} / ({A} × {t}) × ln({h~1~} / {h~2~}) / 1000"
            notes.formula("k_m_s", formula, numbers, k, text=notes.place(at))
            return Flow(mean_falling_head_mm(start, end) / length, k)
        return None

    results = permeameter.permeability(readings, length, readings.runs, measure, notes)
    if results.k_m_s is not None and results.k_m_s > GREATEST_K_M_S[notes.standard]:
        message = f"The soil is more permeable than {notes.designation} covers. Consider a constant-head test."
        notes.warn("outside-range", "runs", message)
    return results


def _standpipe_area(readings: FallingHeadReadings, notes: Notes) -> float | None:
    if (bore := readings.standpipe_diameter_mm) is None:
        return readings.standpipe_area_cm2
    area = circle_area_mm2(bore) / 100
    typed_agrees(readings.standpipe_area_cm2, area, STANDPIPE_TOLERANCE * area, "standpipe_area_cm2", notes)
    notes.formula("k_m_s", "a = π × {d}² / 400", {"d": bore}, area, text="Standpipe", unit="cm2")
    return area


def charts(readings: FallingHeadReadings, results: PermeabilityResults, standard: Standard) -> Iterator[Chart]:
    yield permeameter.darcy_chart(readings.runs, results)


METHOD = Method(
    key="falling-head",
    title="Falling-head permeability",
    family="Permeability",
    summary=(
        "Water drains from a narrow standpipe through a silt or clay. The time that the head takes to fall gives the"
        " coefficient of permeability."
    ),
    designation=ByStandard(astm="ASTM D5856", bs="BS EN ISO 17892-11, falling head", is_="IS 2720 (Part 17)"),
    readings=FallingHeadReadings,
    results=PermeabilityResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "The outflow stays at one level, and no water evaporates. ASTM D5856 covers k up to 10^−5^ m/s.",
        "A run's gradient and velocity are their means over its time.",
        *permeameter.ASSUMPTIONS,
    ],
    examples=[
        Example(
            title="A clayey silt, timed down the standpipe",
            origin=(
                "Constructed. By arithmetic: each run's heads are in the ratio 1.25, and its time averages 300 s, so k = (5 /"
                " 100)² × 0.13 × ln 1.25 / 300 = 2.417 × 10^−7^ m/s at 15 °C, times 1.138 / 1.002 for 20 °C."
            ),
            standard="bs",
            readings={
                "diameter_mm": 100,
                "length_mm": 130,
                "standpipe_diameter_mm": 5,
                "dry_mass_g": 1650,
                "specific_gravity": 2.68,
                "runs": [
                    {"start_head_mm": start, "end_head_mm": end, "time_s": time, "temperature_c": 15}
                    for start, end, time in ((1250, 1000, 297), (1000, 800, 303), (800, 640, 300))
                ],
            },
            expected={"k_m_s": near(2.746e-7, 3e-10)},
        ),
        Example(
            title="One run on a silt",
            origin="After a textbook example. By arithmetic: 1 × 0.18 / (12.566 × 1200) × ln 2.5 = 1.094 × 10^−5^ m/s.",
            standard="is",
            readings={
                "diameter_mm": 40,
                "length_mm": 180,
                "standpipe_area_cm2": 1,
                "runs": [{"start_head_mm": 1000, "end_head_mm": 400, "time_s": 1200, "temperature_c": 27}],
            },
            expected={"k_m_s": near(1.094e-5, 5e-9)},
        ),
    ],
)
