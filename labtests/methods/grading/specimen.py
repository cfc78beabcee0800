"""The dry mass of a specimen, which the sieves, the hydrometer and the pipette each need."""

from analysis.water_content import dry_mass_g
from labtests.declaration import Notes, ReadingError
from labtests.declaration.paths import join
from labtests.methods.grading.readings import Specimen


def dry_mass(specimen: Specimen, at: str, notes: Notes, *, towards: str) -> float | None:
    """The dry mass of the specimen at the path `at`, or None with a warning. Its working goes under the result `towards`."""
    typed, moist, water = specimen.dry_mass_g, specimen.air_dry_mass_g, specimen.water_content_pct
    if moist is None or water is None:
        if typed is None:
            notes.missing(specimen, at, "dry_mass_g" if moist is None else "water_content_pct")
        return typed
    dry = dry_mass_g(moist, water)
    if typed is not None and abs(typed - dry) > 0.005 * dry:
        raise ReadingError(
            join(at, "dry_mass_g"),
            f"The dry mass is {notes.show(typed, 'g')}, but the air-dry mass and its water content give "
            f"{notes.show(round(dry, 2), 'g')}. Clear one or the other.",
        )
    notes.formula(towards, "M = {M~a~} / (1 + {w} / 100)", {"M~a~": moist, "w": water}, dry, text="Dry mass", unit="g")
    return dry
