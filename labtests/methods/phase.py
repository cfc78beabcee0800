"""Phase relations: from any sufficient set of quantities to all the rest."""

import re
from collections.abc import Iterator, Mapping, Sequence

from analysis.phase_solver import Contradiction, Phases, solve_phases
from analysis.standards import Standard
from analysis.water import GRAVITY_M_S2, WATER_UNIT_WEIGHT_KN_M3
from labtests.charts import Chart
from labtests.declaration import (
    Example,
    Method,
    Notes,
    Quantity,
    ReadingError,
    Readings,
    Results,
    Source,
    near,
    number,
    places,
    result,
)
from labtests.declaration.notes import sentence_list
from labtests.declaration.results import results_of
from labtests.methods.shared.phase_diagram import phase_diagram
from labtests.methods.shared.solids import specific_gravity_reading, warn_if_oversaturated

_SPECIMEN = "Masses and volume of a specimen"


class PhaseReadings(Readings):
    specific_gravity: float | None = specific_gravity_reading(section="Give any three that are independent")
    water_content_pct: float | None = number(
        "Water content", symbol="w", source=Source(quantity=Quantity.WATER_CONTENT)
    )
    void_ratio: float | None = number("Void ratio", symbol="e", positive=True, usual=(0.1, 15))
    porosity_pct: float | None = number("Porosity", symbol="n", positive=True, usual=(9, 94), possible=(0, 100))
    saturation_pct: float | None = number("Saturation", symbol="S~r~", possible=(0, 100))
    air_voids_pct: float | None = number("Air voids", symbol="n~a~", possible=(0, 100))
    bulk_density_g_cm3: float | None = number(
        "Bulk density",
        symbol="ρ",
        positive=True,
        source=Source(quantity=Quantity.BULK_DENSITY, together_with=Quantity.UNIT_WEIGHT),
    )
    dry_density_g_cm3: float | None = number("Dry density", symbol="ρ~d~", positive=True)
    unit_weight_kn_m3: float | None = number("Unit weight", symbol="γ", positive=True, usual=(8, 26))
    dry_unit_weight_kn_m3: float | None = number("Dry unit weight", symbol="γ~d~", positive=True)
    saturated_unit_weight_kn_m3: float | None = number("Saturated unit weight", symbol="γ~sat~", positive=True)
    submerged_unit_weight_kn_m3: float | None = number("Submerged unit weight", symbol="γ′", positive=True)
    mass_g: float | None = number("Mass", symbol="m", section="Specimen", positive=True, extra=_SPECIMEN)
    dry_mass_g: float | None = number("Dry mass", symbol="m~d~", positive=True, extra=_SPECIMEN)
    volume_cm3: float | None = number("Volume", symbol="V", positive=True, extra=_SPECIMEN)


class PhaseResults(Results):
    void_ratio: float | None = result("Void ratio", places(3), symbol="e", headline=True)
    saturation_pct: float | None = result("Saturation", places(1), symbol="S~r~", headline=True)
    unit_weight_kn_m3: float | None = result("Unit weight", places(2), symbol="γ", headline=True)
    dry_unit_weight_kn_m3: float | None = result("Dry unit weight", places(2), symbol="γ~d~", headline=True)
    saturated_unit_weight_kn_m3: float | None = result("Saturated unit weight", places(2), symbol="γ~sat~")
    submerged_unit_weight_kn_m3: float | None = result("Submerged unit weight", places(2), symbol="γ′")
    bulk_density_g_cm3: float | None = result("Bulk density", places(3), symbol="ρ")
    dry_density_g_cm3: float | None = result("Dry density", places(3), symbol="ρ~d~")
    saturated_density_g_cm3: float | None = result("Saturated density", places(3), symbol="ρ~sat~")
    specific_gravity: float | None = result("Specific gravity", places(3), symbol="G~s~")
    porosity_pct: float | None = result("Porosity", places(1), symbol="n")
    air_voids_pct: float | None = result("Air voids", places(1), symbol="n~a~")
    water_content_pct: float | None = result("Water content", places(1), symbol="w")
    saturated_water_content_pct: float | None = result("Water content at saturation", places(1), symbol="w~sat~")
    volumetric_water_content_pct: float | None = result("Volumetric water content", places(1), symbol="θ")
    critical_gradient: float | None = result("Critical hydraulic gradient", places(2), symbol="i~c~")
    mass_g: float | None = result("Mass", places(2), symbol="m")
    dry_mass_g: float | None = result("Dry mass", places(2), symbol="m~d~")
    volume_cm3: float | None = result("Volume", places(2), symbol="V")


# The working takes these in turn, each once its right-hand side is known. The numbers themselves come from the solver.
RELATIONS = (
    "w = 100 × ({m} − {m~d~}) / {m~d~}",
    "ρ = {m} / {V}",
    "ρ~d~ = {m~d~} / {V}",
    "e = {n} / (100 − {n})",
    "γ = {ρ} × {g}",
    "γ~d~ = {ρ~d~} × {g}",
    "γ~sat~ = {γ′} + {γ~w~}",
    "γ~d~ = {γ} / (1 + {w} / 100)",
    "w = 100 × ({γ} / {γ~d~} − 1)",
    "e = {G~s~} × {γ~w~} / {γ~d~} − 1",
    "e = {w} × {G~s~} / {S~r~}",
    "e = ({G~s~} × {γ~w~} − {γ~sat~}) / ({γ~sat~} − {γ~w~})",
    "n = 100 × {e} / (1 + {e})",
    "n = 100 × ({γ~sat~} − {γ~d~}) / {γ~w~}",
    "G~s~ = {γ~d~} × (1 + {e}) / {γ~w~}",
    "G~s~ = {S~r~} × {e} / {w}",
    "S~r~ = {w} × {G~s~} / {e}",
    "S~r~ = 100 × (1 − {n~a~} / {n})",
    "w = {S~r~} × {e} / {G~s~}",
    "γ~d~ = {G~s~} × {γ~w~} / (1 + {e})",
    "γ = {γ~d~} × (1 + {w} / 100)",
    "γ~sat~ = {γ~d~} + {n} / 100 × {γ~w~}",
    "γ′ = {γ~sat~} − {γ~w~}",
    "ρ = {γ} / {g}",
    "ρ~d~ = {γ~d~} / {g}",
    "ρ~sat~ = {γ~sat~} / {g}",
    "n~a~ = {n} × (1 − {S~r~} / 100)",
    "w~sat~ = 100 × {e} / {G~s~}",
    "θ = {n} × {S~r~} / 100",
    "i~c~ = {γ′} / {γ~w~}",
    "V = {m} / {ρ}",
    "m~d~ = {ρ~d~} × {V}",
    "m = {m~d~} × (1 + {w} / 100)",
)
_FIELDS = results_of(PhaseResults)
_NAMES = {declared.symbol: name for name, declared in _FIELDS.items()}
_COMMONLY_KNOWN = ("specific_gravity", "water_content_pct", "void_ratio", "unit_weight_kn_m3", "saturation_pct")


def calculate(readings: PhaseReadings, notes: Notes) -> PhaseResults:
    given = readings.model_dump(exclude_none=True)
    try:
        phases = solve_phases(given)
    except Contradiction as error:
        raise ReadingError(error.given, _contradiction(error, given[error.given], notes)) from error
    if phases.short_by:
        wanted = [_label(name) for name in _COMMONLY_KNOWN if name not in phases.values]
        count = ("one more quantity", "two more quantities", "three quantities")[phases.short_by - 1]
        notes.warn(
            "incomplete", "", f"It takes {count} to fix the soil's state. Still unknown: {sentence_list(wanted)}."
        )
    warn_if_oversaturated(phases.values.get("saturation_pct", 0), "", notes)
    _show_working(given, phases, notes)
    return PhaseResults(**phases.values)


def _label(name: str) -> str:
    return _FIELDS[name].label.lower()


def _listed(names: Sequence[str]) -> str:
    return f"the {sentence_list([_label(name) for name in names])}"


def _contradiction(error: Contradiction, typed: float, notes: Notes) -> str:
    said = f"{_FIELDS[error.given].label}: {notes.show(typed, error.given)}"
    outcome = notes.show(float(f"{error.value:.4g}"), error.affected)
    if error.affected == error.given and error.value != typed:
        return f"{said} contradicts {_listed(error.others)}, by which it is {outcome}."
    if error.affected == error.given:
        return f"{said} is not possible."
    company = f" with {_listed(error.others)}" if error.others else ""
    return f"{said} is not possible{company}. The {_label(error.affected)} would be {outcome}."


def _show_working(given: Mapping[str, float], phases: Phases, notes: Notes) -> None:
    shown = {"g": GRAVITY_M_S2, "γ~w~": WATER_UNIT_WEIGHT_KN_M3}
    for name in phases.used:
        shown[_FIELDS[name].symbol] = given[name]
        notes.explain(name, "Given.")
    while waiting := [name for name in phases.values if _FIELDS[name].symbol not in shown]:
        relation = next((one for one in RELATIONS if _gives_new_value(one, shown)), None)
        name = _NAMES[relation.partition(" = ")[0]] if relation else waiting[0]
        if relation:
            notes.formula(name, relation, shown, phases.values[name])
        else:
            notes.explain(name, f"Found by solving the phase relations for {_listed(phases.used)} together.")
        shown[_FIELDS[name].symbol] = phases.values[name]
    for name in given:
        if name not in phases.used:
            notes.explain(name, f"The value given, {given[name]:g}, agrees within rounding and is not used.")


def _gives_new_value(relation: str, shown: Mapping[str, float]) -> bool:
    """True if the relation gives something new from what has been shown, without dividing by zero."""
    needs, divisors = re.findall(r"\{(.+?)\}", relation), re.findall(r"/ \{(.+?)\}", relation)
    is_new = relation.partition(" = ")[0] not in shown
    return is_new and all(symbol in shown for symbol in needs) and all(shown[symbol] for symbol in divisors)


def charts(readings: PhaseReadings, results: PhaseResults, standard: Standard) -> Iterator[Chart]:
    yield phase_diagram(results.void_ratio, results.saturation_pct, results.specific_gravity)


METHOD = Method(
    key="phase",
    title="Phase relations",
    family="Phase and stress",
    kind="calculation",
    summary=(
        "From any three independent quantities to the void ratio, saturation, densities, unit weights and critical"
        " gradient. Fewer give as much as they fix."
    ),
    designation="Phase relations",
    readings=PhaseReadings,
    results=PhaseResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "Water is 1.000 g/cm³ and 9.81 kN/m³, air has no mass, and the particles are denser than water.",
        "The saturated and submerged values, and the critical gradient, are at the same void ratio.",
        "A quantity that the others already fix is only checked against them. It is refused if it differs by more than 1 %"
        " of its value and, for a percentage, by more than half a point.",
    ],
    examples=[
        Example(
            title="Void ratio, water content and specific gravity",
            origin="After a textbook example. By arithmetic: 1.8 cm³ holds 2.68 g of solids and 0.6432 g of water.",
            standard="astm",
            readings={"void_ratio": 0.8, "water_content_pct": 24, "specific_gravity": 2.68},
            expected={
                "unit_weight_kn_m3": near(18.111, 0.001),
                "dry_unit_weight_kn_m3": near(14.606, 0.001),
                "saturation_pct": near(80.4, 0.001),
                "critical_gradient": near(0.9333, 0.0001),
            },
        ),
        Example(
            title="A weighed and dried specimen",
            origin="Constructed. By arithmetic: 160 g of solids fill 59.701 of the 100 cm³, and water 30 of the other 40.299.",
            standard="bs",
            readings={"mass_g": 190, "dry_mass_g": 160, "volume_cm3": 100, "specific_gravity": 2.68},
            expected={"void_ratio": near(0.675, 0.0001), "saturation_pct": near(74.444, 0.001)},
        ),
        Example(
            title="A saturated clay of unknown specific gravity",
            origin="Constructed. By arithmetic: 1 cm³ holds 1.35 g of solids and 0.5 g of water,"
            " so the solids fill half of it.",
            standard="is",
            readings={"bulk_density_g_cm3": 1.85, "dry_density_g_cm3": 1.35, "saturation_pct": 100},
            expected={"specific_gravity": near(2.7, 0.0001), "void_ratio": near(1, 0.0001)},
        ),
    ],
)
