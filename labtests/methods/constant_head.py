"""Permeability under a constant head."""

from collections.abc import Iterator

from analysis.permeability import permeability_constant_head
from analysis.standards import Standard
from labtests.charts import Chart
from labtests.declaration import ByStandard, Example, Method, Notes, ReadingError, grid, near, number
from labtests.methods.shared import permeameter
from labtests.methods.shared.moulds import typed_agrees
from labtests.methods.shared.permeameter import VOID_RATIO, Flow, PermeabilityResults, Run, Specimen

LEAST_K_M_S = 1e-7
_LEVELS = "Manometer levels"


class ConstantHeadRun(Run):
    upstream_level_mm: float | None = number("Upstream level", signed=True, extra=_LEVELS, first=True)
    downstream_level_mm: float | None = number("Downstream level", signed=True, extra=_LEVELS, first=True)
    head_mm: float | None = number("Head loss", symbol="h", positive=True, usual=(2, 5000), first=True)
    volume_cm3: float | None = number("Water collected", symbol="Q", positive=True, first=True)


class ConstantHeadReadings(Specimen):
    length_mm: float | None = number(
        "Length of flow",
        symbol="L",
        positive=True,
        usual=(20, 1000),
        first=True,
        help="Over which the head is lost: between the manometers, or the whole specimen if there are none.",
    )
    height_mm: float | None = number("Height of specimen", positive=True, usual=(20, 1000), extra=VOID_RATIO)
    runs: list[ConstantHeadRun] = grid("Runs", row="Run", start_rows=3, max_rows=60)


def calculate(readings: ConstantHeadReadings, notes: Notes) -> PermeabilityResults:
    notes.missing(readings, "", "diameter_mm", "length_mm")
    if readings.dry_mass_g is not None:
        notes.missing(readings, "", "height_mm")
    length, area, height = readings.length_mm, readings.area_cm2, readings.height_mm
    if length is not None and height is not None and length > height:
        shorter = f"The specimen ({notes.show(height, 'mm')}) is shorter than the length of flow through it"
        raise ReadingError("height_mm", f"{shorter} ({notes.show(length, 'mm')}).")

    def measure(run: ConstantHeadRun, at: str) -> Flow | None:
        head = _head(run, at, notes)
        notes.missing(run, at, *(["head_mm"] if head is None else []), "volume_cm3", "time_s")
        if head is None or run.volume_cm3 is None or run.time_s is None or length is None or area is None:
            return None
        k = permeability_constant_head(run.volume_cm3, run.time_s, head, length, area)
        numbers = {"Q": run.volume_cm3, "L": length, "A": area, "h": head, "t": run.time_s}
        notes.formula("k_m_s", "k~T~ = {Q} × {L} / ({A} × {h} × {t}) / 100", numbers, k, text=notes.place(at))
        return Flow(head / length, k)

    results = permeameter.permeability(readings, height, readings.runs, measure, notes)
    if results.k_m_s is not None and results.k_m_s < LEAST_K_M_S:
        notes.warn("outside-range", "runs", "The soil is too tight for a constant-head test. Use a falling head.")
    return results


def _head(run: ConstantHeadRun, at: str, notes: Notes) -> float | None:
    upstream, downstream = run.upstream_level_mm, run.downstream_level_mm
    if upstream is None or downstream is None:
        return run.head_mm
    if downstream >= upstream:
        message = f"{notes.place(at)} has its downstream level no lower than its upstream level. Are they swapped?"
        raise ReadingError(f"{at}.downstream_level_mm", message)
    typed_agrees(run.head_mm, upstream - downstream, 0.5, f"{at}.head_mm", notes)
    return upstream - downstream


def charts(readings: ConstantHeadReadings, results: PermeabilityResults, standard: Standard) -> Iterator[Chart]:
    yield permeameter.darcy_chart(readings.runs, results)


METHOD = Method(
    key="constant-head",
    title="Constant-head permeability",
    family="Permeability",
    summary=(
        "Water flows through a sand or gravel under a steady head. The volume collected in a known time gives the"
        " coefficient of permeability by Darcy's law."
    ),
    designation=ByStandard(astm="ASTM D2434", bs="BS EN ISO 17892-11, constant head", is_="IS 2720 (Part 17)"),
    readings=ConstantHeadReadings,
    results=PermeabilityResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "The test suits soils with k above 10^−7^ m/s. The 1968 text of ASTM D2434 allows them at most 10 % of fines.",
        *permeameter.ASSUMPTIONS,
    ],
    examples=[
        Example(
            title="A medium sand at four gradients",
            origin=(
                "Constructed. By arithmetic: the runs collect 5.90, 5.80, 5.85 and 5.77 cm³ per mm of head, on average 5.83, so"
                " k = 5.83 × 100 / (78.54 × 270) / 100 = 2.749 × 10^−4^ m/s, and e = 2.65 / 1.5915 − 1 = 0.665."
            ),
            standard="astm",
            readings={
                "diameter_mm": 100,
                "length_mm": 100,
                "height_mm": 200,
                "dry_mass_g": 2500,
                "specific_gravity": 2.65,
                "runs": [
                    {"head_mm": head, "volume_cm3": volume, "time_s": 270, "temperature_c": 20}
                    for head, volume in ((20, 118), (40, 232), (60, 351), (100, 577))
                ],
            },
            expected={"k_m_s": near(2.749e-4, 1e-7), "void_ratio": near(0.665, 0.0005)},
        ),
        Example(
            title="Warm water, read on two manometers",
            origin=(
                "Constructed. By arithmetic: 500 × 150 / (19.635 × 400 × 900) / 100 = 1.061 × 10^−4^ m/s at 30 °C, times"
                " 0.7972 / 0.8509 for 27 °C."
            ),
            standard="is",
            readings={
                "diameter_mm": 50,
                "length_mm": 150,
                "runs": [
                    {
                        "upstream_level_mm": 720,
                        "downstream_level_mm": 320,
                        "volume_cm3": 500,
                        "time_s": 900,
                        "temperature_c": 30,
                    }
                ],
            },
            expected={"k_m_s": near(9.941e-5, 2e-8)},
        ),
    ],
)
