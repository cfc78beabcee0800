"""The state in which a strength specimen was set up."""

from typing import Any

from analysis import phase
from labtests.declaration import Notes, Quantity, ReadingError, Results, number, places, result
from labtests.declaration.paths import join
from labtests.methods.shared.solids import specific_gravity_reading, warn_if_oversaturated
from labtests.methods.shared.tins import WATER_CONTENT_PRECISION

INITIAL_STATE = "Density and water content"
DENSEST_SOIL_G_CM3 = 5


def specimen_mass() -> Any:
    return number("Mass", symbol="m", positive=True, usual=(10, 20_000), extra=INITIAL_STATE)


def specimen_water_content(**hints: Any) -> Any:
    return number("Water content", symbol="w", extra=INITIAL_STATE, **hints)


def specific_gravity() -> Any:
    return specific_gravity_reading(extra=INITIAL_STATE)


class InitialState(Results):
    water_content_pct: float | None = result(
        "Water content", WATER_CONTENT_PRECISION, symbol="w", quantity=Quantity.SPECIMEN_WATER_CONTENT
    )
    bulk_density_g_cm3: float | None = result("Bulk density", places(2), symbol="ρ", quantity=Quantity.BULK_DENSITY)
    dry_density_g_cm3: float | None = result("Dry density", places(2), symbol="ρ~d~", quantity=Quantity.DRY_DENSITY)
    void_ratio: float | None = result("Void ratio", places(3), symbol="e~0~")
    saturation_pct: float | None = result("Saturation", places(0), symbol="S~r~")


def find_initial_state(
    state: InitialState, specimen: Any, volume_cm3: float | None, gravity: float | None, at: str, notes: Notes
) -> None:
    """Fill in as much of `state` as the specimen's `mass_g` and `water_content_pct` allow."""
    water = state.water_content_pct = specimen.water_content_pct
    mass_at, place = join(at, "mass_g"), notes.place(at) or "The specimen"
    if specimen.mass_g is None:
        return
    if volume_cm3 is None:
        notes.warn("incomplete", mass_at, f"{place} has a mass, but its density needs its dimensions too.")
        return
    bulk = state.bulk_density_g_cm3 = specimen.mass_g / volume_cm3
    if not 1 <= bulk <= 2.6:
        message = f"{place} has a bulk density of {notes.show(round(bulk, 2), 'g_cm3')}. Check its mass and size."
        if bulk > DENSEST_SOIL_G_CM3:
            raise ReadingError(mass_at, message)
        notes.warn("outside-range", mass_at, message)
    if water is None:
        return
    state.dry_density_g_cm3 = phase.dry_density_g_cm3(bulk, water)
    if gravity is not None:
        with notes.at(mass_at):
            state.void_ratio = phase.void_ratio(state.dry_density_g_cm3, gravity)
            state.saturation_pct = phase.saturation_pct(water, gravity, state.void_ratio)
        warn_if_oversaturated(state.saturation_pct or 0, mass_at, notes, place)
