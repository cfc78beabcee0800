"""The specimen's state before and after the test, each checked against the other ways of finding it."""

from contextlib import suppress

from analysis.errors import ImpossibleValue
from analysis.oedometer import initial_void_ratio_from_final
from analysis.phase import saturation_pct
from analysis.rounding import denoise
from analysis.volume import cylinder_volume_cm3
from analysis.water import WATER_DENSITY_G_CM3
from analysis.water_content import dry_mass_g
from labtests.declaration import Notes, ReadingError
from labtests.methods.oedometer.gauge_readings import Stage
from labtests.methods.oedometer.readings import OedometerReadings
from labtests.methods.oedometer.results import OedometerResults
from labtests.methods.shared.solids import warn_if_oversaturated

# A flooded specimen ends saturated, give or take the scatter of several measurements.
FINAL_SATURATION_PCT = (90, 105)
# Two values of 1 + e, of a height or of a water content agree if they are within these shares of each other.
SAME_VOLUME, SAME_HEIGHT, SAME_WATER_CONTENT = 0.01, 0.03, 0.1

_IN_RING = {"wet_mass_g": "ring_wet_g", "final_wet_mass_g": "ring_final_wet_g", "dry_mass_g": "ring_dry_g"}


def initial_state(readings: OedometerReadings, stages: list[Stage], results: OedometerResults, notes: Notes) -> None:
    """Fill in all that the masses give, and the initial void ratio."""
    wet, final_wet, dry = (_soil_mass(readings, name, notes) for name in _IN_RING)
    results.initial_water_content_pct = _water_content(readings, "water_content_pct", wet, dry, notes)
    results.final_water_content_pct = _water_content(readings, "final_water_content_pct", final_wet, dry, notes)
    if dry is None:
        dry = _dry_mass(wet, readings.water_content_pct, notes) or _dry_mass(
            final_wet, readings.final_water_content_pct, notes
        )
    if readings.height_mm and readings.diameter_mm:
        volume_cm3 = cylinder_volume_cm3(readings.diameter_mm, readings.height_mm)
        if wet is not None:
            results.bulk_density_g_cm3 = wet / volume_cm3
        if dry is not None:
            results.dry_density_g_cm3 = dry / volume_cm3
            sizes = {"m~d~": dry, "D": readings.diameter_mm, "H~0~": readings.height_mm}
            formula = "ρ~d~ = 4000 × {m~d~} / (π × {D}² × {H~0~})"
            notes.formula("dry_density_g_cm3", formula, sizes, results.dry_density_g_cm3)

    results.initial_void_ratio = _initial_void_ratio(readings, stages, results, notes)
    results.initial_saturation_pct = _saturation(
        readings, results.initial_water_content_pct, results.initial_void_ratio, "initial", notes
    )


def final_state(readings: OedometerReadings, results: OedometerResults, last: Stage, notes: Notes) -> None:
    row = results.increments[last.index]
    results.final_void_ratio = row.void_ratio
    saturation = _saturation(readings, results.final_water_content_pct, row.void_ratio, "final", notes)
    results.final_saturation_pct = saturation
    if saturation is not None and denoise(saturation) < FINAL_SATURATION_PCT[0]:
        message = f"The final saturation is only {saturation:.0f} %, though a flooded specimen should end saturated."
        notes.warn("mismatch", "specific_gravity", f"{message} Check the masses, specific gravity and settlements.")
    if readings.final_height_mm and readings.height_mm and row.settlement_mm is not None:
        expected = readings.height_mm - row.settlement_mm
        if abs(readings.final_height_mm - expected) > SAME_HEIGHT * readings.height_mm:
            measured = notes.show(readings.final_height_mm, "mm")
            message = f"The final height measures {measured}, but the settlements give {notes.show(expected, 'mm')}."
            notes.warn("mismatch", "final_height_mm", message)


def _soil_mass(readings: OedometerReadings, name: str, notes: Notes) -> float | None:
    """A mass of soil, weighed alone or in the ring."""
    alone: float | None = getattr(readings, name)
    gross_name = _IN_RING[name]
    gross: float | None = getattr(readings, gross_name)
    if gross is None:
        return alone
    if alone is not None:
        raise ReadingError(name, f"{notes.place(name)} is given with the ring too. Clear one or the other.")
    if readings.ring_g is None:
        notes.missing(readings, "", "ring_g")
        return None
    if gross <= readings.ring_g:
        masses = f"({notes.show(gross, 'g')}) weighs no more than the ring ({notes.show(readings.ring_g, 'g')})"
        raise ReadingError(gross_name, f"{notes.place(gross_name)} {masses}.")
    return gross - readings.ring_g


def _water_content(
    readings: OedometerReadings, typed_name: str, wet: float | None, dry: float | None, notes: Notes
) -> float | None:
    """The whole specimen's water content if it was weighed wet and dry, or else the one that was typed."""
    typed: float | None = getattr(readings, typed_name)
    if wet is None or dry is None:
        return typed
    if denoise(wet - dry) < 0:
        message = f"The specimen weighs more dry ({notes.show(dry, 'g')}) than wet ({notes.show(wet, 'g')})."
        raise ReadingError("dry_mass_g" if readings.dry_mass_g else "ring_dry_g", f"{message} Are they swapped?")
    weighed = 100 * denoise(wet - dry) / dry
    if typed is not None and abs(typed - weighed) > max(1, SAME_WATER_CONTENT * weighed):
        message = (
            f"{notes.place(typed_name)} is {typed:g} %, but the specimen's masses give {weighed:.1f} %, which is used."
        )
        notes.warn("mismatch", typed_name, message)
    return weighed


def _dry_mass(wet: float | None, water_content_pct: float | None, notes: Notes) -> float | None:
    if wet is None or water_content_pct is None:
        return None
    dry = dry_mass_g(wet, water_content_pct)
    numbers = {"m": wet, "w": water_content_pct}
    notes.formula("dry_density_g_cm3", "m~d~ = {m} / (1 + {w} / 100)", numbers, dry, text="Dry mass", unit="g")
    return dry


def _initial_void_ratio(
    readings: OedometerReadings, stages: list[Stage], results: OedometerResults, notes: Notes
) -> float | None:
    typed, gravity, density = readings.initial_void_ratio, readings.specific_gravity, results.dry_density_g_cm3
    if typed is None and stages and stages[0].increment.stress_kpa == 0 and not stages[0].settlement_mm:
        typed = stages[0].increment.void_ratio
    if gravity and density:
        weighed = gravity * WATER_DENSITY_G_CM3 / density - 1
        if denoise(weighed) <= 0:
            message = (
                f"A dry density of {notes.show(density, 'g_cm3')} leaves no voids at a specific gravity of {gravity:g}."
            )
            raise ReadingError("specific_gravity", f"{message} Check the masses and the ring's size.")
        if typed is None:
            numbers = {"G~s~": gravity, "ρ~w~": WATER_DENSITY_G_CM3, "ρ~d~": density}
            notes.formula("initial_void_ratio", "e~0~ = {G~s~} × {ρ~w~} / {ρ~d~} − 1", numbers, weighed)
            return weighed
        if abs(typed - weighed) > SAME_VOLUME * (1 + typed):
            message = f"The initial void ratio of {typed:g} is used as typed, but the masses give {weighed:.3f}."
            notes.warn("mismatch", "initial_void_ratio", message)
    if typed is not None:
        notes.explain("initial_void_ratio", f"Entered as {typed:g}.")
        return typed
    return _from_final_water_content(readings, stages, results, notes)


def _from_final_water_content(
    readings: OedometerReadings, stages: list[Stage], results: OedometerResults, notes: Notes
) -> float | None:
    """Work back from the end of the test, taking the specimen to be saturated then."""
    water, gravity, height = results.final_water_content_pct, readings.specific_gravity, readings.height_mm
    settlement = stages[-1].settlement_mm if stages else None
    if water and gravity and height and settlement is not None:
        with suppress(ImpossibleValue):
            void_ratio = initial_void_ratio_from_final(water, gravity, height, settlement)
            numbers = {"w~f~": water, "G~s~": gravity, "H~0~": height, "ΔH": settlement}
            formula = "e~0~ = (1 + {w~f~} × {G~s~} / 100) × {H~0~} / ({H~0~} − {ΔH}) − 1"
            notes.formula("initial_void_ratio", formula, numbers, void_ratio, text="Taken as saturated at the end")
            message = "With no dry density, the void ratios take the specimen to be saturated at the end of the test."
            notes.warn("assumed", "final_water_content_pct", message)
            return void_ratio
    if any(stage.increment.void_ratio is not None for stage in stages):
        notes.missing(readings, "", "initial_void_ratio")
        return None
    has_mass = readings.ring_dry_g or (readings.wet_mass_g and readings.water_content_pct is not None)
    notes.missing(readings, "", "height_mm", "diameter_mm", "specific_gravity", *([] if has_mass else ["dry_mass_g"]))
    return None


def _saturation(
    readings: OedometerReadings, water_content_pct: float | None, void_ratio: float | None, when: str, notes: Notes
) -> float | None:
    if water_content_pct is None or void_ratio is None or readings.specific_gravity is None:
        return None
    saturation = saturation_pct(water_content_pct, readings.specific_gravity, void_ratio)
    numbers = {"w": water_content_pct, "G~s~": readings.specific_gravity, "e": void_ratio}
    notes.formula(f"{when}_saturation_pct", "S~r~ = {w} × {G~s~} / {e}", numbers, saturation)
    if when == "initial" or denoise(saturation) > FINAL_SATURATION_PCT[1]:
        warn_if_oversaturated(saturation, "specific_gravity", notes, f"In its {when} state, the specimen")
    return saturation
