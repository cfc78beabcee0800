"""What the slope calculations ask about a soil, declared once so that their sheets agree."""

from typing import Any

from labtests.declaration import Notes, Quantity, Source, number


def unit_weight(section: str = "") -> Any:
    source = Source(quantity=Quantity.UNIT_WEIGHT)
    return number("Unit weight", symbol="γ", positive=True, usual=(10, 25), section=section, source=source)


def saturated_unit_weight() -> Any:
    return number(
        "Saturated unit weight",
        symbol="γ~sat~",
        positive=True,
        usual=(10, 25),
        extra="Saturated weight",
        help="Used below the water table. If blank, the unit weight holds throughout.",
    )


def cohesion() -> Any:
    return number(
        "Cohesion",
        symbol="c′",
        usual=(0, 500),
        customary="psf",
        source=Source(quantity=Quantity.EFFECTIVE_COHESION),
        help="For an undrained analysis, give the undrained strength here and a friction angle of 0.",
    )


def friction_angle() -> Any:
    source = Source(quantity=Quantity.EFFECTIVE_FRICTION_ANGLE)
    return number("Friction angle", symbol="φ′", possible=(0, 80), usual=(0, 50), source=source)


def pore_pressure_ratio() -> Any:
    return number(
        "Pore pressure ratio",
        symbol="r~u~",
        possible=(0, 1),
        usual=(0, 0.6),
        extra="Pore pressure ratio",
        help="Pore pressure over the weight of soil above, in place of a water table.",
    )


def warn_if_unstable(factor: float, notes: Notes) -> None:
    if factor < 1:
        notes.warn("unstable", "", "The factor of safety is below 1: with these values the slope does not stand.")
