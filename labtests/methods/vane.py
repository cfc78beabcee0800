"""Vane shear."""

from collections.abc import Iterator
from statistics import fmean

from analysis.shear_strength import vane_constant_cm3, vane_strength_kpa
from analysis.standards import Standard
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
    figures,
    grid,
    near,
    number,
    result,
    rows,
)
from labtests.declaration.paths import join
from labtests.methods.shared.loading import check_typed_stress
from labtests.methods.shared.repeats import mean_of_all
from labtests.methods.shared.sensitivity import find_sensitivity

VANE_PRECISION = ByStandard(astm=figures(3), bs=figures(2), is_=figures(3))
STIFFEST_KPA = 300
ENDS = {"both": 2, "bottom": 1}
_SPRING, _TYPED = "Spring twist", "Strengths typed in"

# For each state of the soil: its torque, its twist, its strength, and the strength's symbol.
INTACT = ("peak_torque_n_m", "peak_twist_deg", "undrained_strength_kpa", "c~u~")
REMOULDED = ("remoulded_torque_n_m", "remoulded_twist_deg", "remoulded_strength_kpa", "c~ur~")


class Vane(Readings):
    diameter_mm: float | None = number(
        "Width across blades", symbol="D", positive=True, usual=(10, 110), section="Vane"
    )
    height_mm: float | None = number("Height of blades", symbol="H", positive=True, usual=(10, 220))
    shearing_ends: str = choice(
        "Ends in the soil", {"both": "Both: vane buried", "bottom": "Bottom only: top at the surface"}, default="both"
    )
    spring_factor_n_m_deg: float | None = number("Spring factor", positive=True, extra=_SPRING)
    water_content_pct: float | None = number(
        "Water content", symbol="w", source=Source(quantity=Quantity.WATER_CONTENT, or_own=True)
    )


class VanePosition(Readings):
    peak_torque_n_m: float | None = number("Peak torque", symbol="T", positive=True, section="Shearing")
    remoulded_torque_n_m: float | None = number("Remoulded torque", symbol="T~r~")
    peak_twist_deg: float | None = number("Peak twist", positive=True, extra=_SPRING)
    remoulded_twist_deg: float | None = number("Remoulded twist", extra=_SPRING)
    undrained_strength_kpa: float | None = number("Peak strength", symbol="c~u~", positive=True, extra=_TYPED)
    remoulded_strength_kpa: float | None = number("Remoulded strength", symbol="c~ur~", extra=_TYPED)


# The fields of the last base come first on the sheet.
class VaneReadings(VanePosition, Vane):
    repeats: list[VanePosition] = grid("Further positions", row="Repeat", start_rows=2, max_rows=30, extra="Repeats")


class VanePositionResults(Results):
    undrained_strength_kpa: float | None = result("Peak strength", VANE_PRECISION, symbol="c~u~")
    remoulded_strength_kpa: float | None = result("Remoulded strength", VANE_PRECISION, symbol="c~ur~")


class VaneResults(Results):
    undrained_strength_kpa: float | None = result(
        "Undrained strength", VANE_PRECISION, symbol="c~u~", headline=True, quantity=Quantity.UNDRAINED_STRENGTH
    )
    remoulded_strength_kpa: float | None = result("Remoulded strength", VANE_PRECISION, symbol="c~ur~", headline=True)
    sensitivity: float | None = result("Sensitivity", figures(2), symbol="S~t~", headline=True)
    vane_constant_cm3: float | None = result("Vane constant", figures(4), symbol="K")
    first_strength_kpa: float | None = result("Peak strength at the first position", VANE_PRECISION)
    first_remoulded_strength_kpa: float | None = result("Remoulded strength at the first position", VANE_PRECISION)
    repeats: list[VanePositionResults] = rows("repeats")


def calculate(readings: VaneReadings, notes: Notes) -> VaneResults:
    results = VaneResults(repeats=[VanePositionResults() for _ in readings.repeats])
    results.vane_constant_cm3 = _constant(readings, notes)
    first = VanePositionResults()
    repeats = enumerate(zip(readings.repeats, results.repeats, strict=True))
    positions = [(f"repeats.{index}", position, row) for index, (position, row) in repeats if not position.is_blank]
    if not positions or _was_read(readings, INTACT) or _was_read(readings, REMOULDED):
        positions.insert(0, ("", readings, first))
    for at, position, row in positions:
        if not _was_read(position, INTACT):
            notes.missing(position, at, "peak_torque_n_m")
        row.undrained_strength_kpa = _strength(readings, position, INTACT, results.vane_constant_cm3, at, notes)
        row.remoulded_strength_kpa = _strength(readings, position, REMOULDED, results.vane_constant_cm3, at, notes)
    if len(positions) > 1:
        results.first_strength_kpa = first.undrained_strength_kpa
        results.first_remoulded_strength_kpa = first.remoulded_strength_kpa

    remoulded = [row for _, position, row in positions if _was_read(position, REMOULDED)]
    results.undrained_strength_kpa = _mean([row for _, _, row in positions], INTACT, notes)
    results.remoulded_strength_kpa = _mean(remoulded, REMOULDED, notes)
    if results.undrained_strength_kpa is not None and results.remoulded_strength_kpa is not None:
        # Only the positions that were also remoulded compare like with like.
        intact = fmean(row.undrained_strength_kpa or 0 for row in remoulded)
        results.sensitivity = find_sensitivity(intact, results.remoulded_strength_kpa, "remoulded_torque_n_m", notes)
    return results


def _was_read(position: VanePosition, state: tuple[str, ...]) -> bool:
    return any(getattr(position, name) is not None for name in state[:3])


def _constant(vane: Vane, notes: Notes) -> float | None:
    if vane.diameter_mm is None or vane.height_mm is None:
        return None
    ends = ENDS[vane.shearing_ends]
    constant = vane_constant_cm3(vane.diameter_mm, vane.height_mm, ends=ends)
    formula = f"K = π × {{D}}² × ({{H}} / 2 + {{D}} / {12 // ends}) / 1000"
    notes.formula("vane_constant_cm3", formula, {"D": vane.diameter_mm, "H": vane.height_mm}, constant)
    return constant


def _strength(
    vane: Vane, position: VanePosition, state: tuple[str, ...], constant: float | None, at: str, notes: Notes
) -> float | None:
    _, twist_name, towards, symbol = state
    values: list[float | None] = [getattr(position, name) for name in state[:3]]
    torque, twist, typed = values
    if twist is not None:
        field = join(at, twist_name)
        if torque is not None:
            raise ReadingError(field, f"{notes.place(field)} is given as a torque too. Clear one or the other.")
        if vane.spring_factor_n_m_deg is None and typed is None:
            notes.missing(vane, "", "spring_factor_n_m_deg")
        torque = vane.spring_factor_n_m_deg and twist * vane.spring_factor_n_m_deg
    if torque is None or constant is None:
        if typed is not None:
            notes.explain(towards, f"{notes.place(join(at, towards))} was typed in.")
        elif torque is not None:
            notes.missing(vane, "", "diameter_mm", "height_mm")
        return typed
    strength = vane_strength_kpa(torque, constant)
    check_typed_stress(typed, strength, join(at, towards), notes)
    numbers = {"T": torque, "K": constant}
    notes.formula(towards, f"{symbol} = 1000 × {{T}} / {{K}}", numbers, strength, text=notes.place(at))
    if strength > STIFFEST_KPA:
        field = join(at, state[0] if twist is None else twist_name)
        notes.warn("outside-range", field, f"{notes.place(field)} gives a strength beyond the range of a vane.")
    return strength


def _mean(positions: list[VanePositionResults], state: tuple[str, ...], notes: Notes) -> float | None:
    *_, name, symbol = state
    return mean_of_all(notes, name, symbol, [getattr(position, name) for position in positions])


def charts(readings: VaneReadings, results: VaneResults, standard: Standard) -> Iterator[Chart]:
    """A single position has nothing to plot."""
    first = VanePositionResults(
        undrained_strength_kpa=results.first_strength_kpa, remoulded_strength_kpa=results.first_remoulded_strength_kpa
    )
    layers: list[Layer] = []
    for (*_, name, symbol), label in ((INTACT, "Peak"), (REMOULDED, "Remoulded")):
        every = enumerate((getattr(row, name) for row in (first, *results.repeats)), 1)
        if found := {count: strength for count, strength in every if strength is not None}:
            layers.append(Points(list(found), list(found.values()), label, hollow=label != "Peak"))
            if getattr(results, name) is not None:
                layers.append(Rule(y=getattr(results, name), text=f"Mean {symbol}", tone="accent"))
    if layers:
        positions = Axis("Position", low=0, high=max(6, len(results.repeats) + 2))
        yield Chart("positions", "Strength by position", positions, Axis("Strength", "kpa", low=0), layers, aspect=0.36)


METHOD = Method(
    key="vane",
    title="Vane shear",
    family="Strength",
    summary="The undrained strength of soft clay, intact and remoulded, from the torque that turns a vane in it.",
    designation=ByStandard(astm="ASTM D4648", bs="BS 1377-7:1990", is_="IS 2720 (Part 30)"),
    readings=VaneReadings,
    results=VaneResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "The vane is rectangular, and the soil's strength is the same on the side and the ends of the cylinder it shears.",
        "The torque is net of friction in the apparatus, and a spring's is proportional to its twist.",
        "The strength is as measured, with no correction for plasticity or rate such as Bjerrum's.",
        "Strengths are the means of all positions. Sensitivity compares only the positions that were also remoulded.",
        "The designations and the reporting precision are unconfirmed against the standards' text.",
    ],
    examples=[
        Example(
            title="Laboratory vane at three positions in a soft clay",
            origin="Constructed. By arithmetic: K = 2π × 12.7³ / 3 = 4290 mm³, and the mean twists of 52° and 13° at "
            "0.002 N·m each give 24.24 and 6.06 kPa.",
            standard="bs",
            readings={
                "diameter_mm": 12.7,
                "height_mm": 12.7,
                "spring_factor_n_m_deg": 0.002,
                "peak_twist_deg": 52,
                "remoulded_twist_deg": 13,
                "repeats": [
                    {"peak_twist_deg": 49, "remoulded_twist_deg": 12},
                    {"peak_twist_deg": 55, "remoulded_twist_deg": 14},
                ],
            },
            expected={
                "undrained_strength_kpa": near(24.24, 0.005),
                "remoulded_strength_kpa": near(6.06, 0.005),
                "sensitivity": near(4, 1e-9),
            },
        ),
        Example(
            title="A large vane, with torques read directly",
            origin="Constructed. By arithmetic: K = π × 75² × (75 + 12.5) = 1546.3 cm³, so 64 N·m gives 41.39 kPa.",
            standard="is",
            readings={"diameter_mm": 75, "height_mm": 150, "peak_torque_n_m": 64, "remoulded_torque_n_m": 20},
            expected={"undrained_strength_kpa": near(41.39, 0.005), "sensitivity": near(3.2, 1e-9)},
        ),
    ],
)
