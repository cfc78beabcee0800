"""Depths and levels, which are stored in metres and shown in feet where the project uses US units."""

from typing import Any

from core.forms import NumberField
from core.units import factor

FOOT_M = factor("ft", "m")


def length_unit(units: str) -> str:
    return "ft" if units == "us" else "m"


def write_length(metres: float | None, units: str) -> str:
    """To two decimals, or to three where the depth was given to the millimetre."""
    if metres is None:
        return ""
    return f"{metres / FOOT_M:z.2f}" if units == "us" else f"{metres:z.3f}".removesuffix("0")


class FeetField(NumberField):
    """Shows and takes feet for a value in metres. One that is left as shown counts as unchanged."""

    def to_python(self, value: Any) -> float | None:
        feet = super().to_python(value)
        return None if feet is None else round(feet * FOOT_M, 9)

    def prepare_value(self, value: Any) -> Any:
        return f"{round(value / FOOT_M, 3):.15g}" if isinstance(value, float) else value

    def has_changed(self, initial: Any, data: Any) -> bool:
        return data != self.prepare_value(initial) and super().has_changed(initial, data)


def length_field(label: object, units: str, **options: Any) -> NumberField:
    """A form's field for a value in metres, which is typed in the project's unit."""
    return (FeetField if units == "us" else NumberField)(label=f"{label} ({length_unit(units)})", **options)
