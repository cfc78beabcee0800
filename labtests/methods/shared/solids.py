"""The specific gravity that a sheet takes from its own test, and the check on saturation that it allows."""

from typing import Any

from labtests.declaration import Notes, Quantity, Source, number


def specific_gravity_reading(**hints: Any) -> Any:
    source = Source(quantity=Quantity.SPECIFIC_GRAVITY)
    ranges: dict[str, Any] = {"usual": (2, 3.2), "possible": (1, 25)}
    return number("Specific gravity", symbol="G~s~", source=source, **ranges | hints)


def is_oversaturated(saturation_pct: float) -> bool:
    """Judged to 0.1 %, so that no message calls 100.0 % too much."""
    return round(saturation_pct, 1) > 100


def warn_if_oversaturated(saturation_pct: float, at: str, notes: Notes, subject: str = "") -> None:
    """`subject` names the soil, where the place `at` does not."""
    if is_oversaturated(saturation_pct):
        message = (
            f"{subject or notes.place(at) or 'The soil'} comes to {saturation_pct:.1f} % saturation, which is more water"
            " than its voids can hold. Check the density, the water content and the specific gravity."
        )
        notes.warn("saturation-over-100", at, message)
