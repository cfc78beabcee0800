"""Soil weighed in a mould, and the state that follows from its dry density."""

from collections.abc import Sequence

from analysis import phase
from analysis.compaction import relative_compaction_pct
from analysis.rounding import denoise
from labtests.declaration import ByStandard, Notes, ReadingError, places
from labtests.methods.shared.repeats import mean_of_all, measured_or_typed
from labtests.methods.shared.solids import warn_if_oversaturated
from labtests.methods.shared.tins import Tin, TinResults, weigh_tins

DENSITY_PRECISION = ByStandard(astm=places(3), bs=places(2), is_=places(2))
# A typed density may have been rounded to 0.01, and worked out from a rounded water content.
TYPED_TOLERANCE_G_CM3 = 0.015
USUAL_DRY_DENSITY_G_CM3 = (0.5, 2.6)
USUAL_RELATIVE_COMPACTION_PCT = (70, 105)


def soil_in_mould_g(full_g: float | None, empty_g: float | None, at: str, notes: Notes) -> float | None:
    """The mass of soil, if both weighings are there. `at` is the path of the full one."""
    if full_g is None or empty_g is None:
        return None
    if full_g <= empty_g:
        full, empty = notes.show(full_g, at), notes.show(empty_g, at)
        raise ReadingError(at, f"{notes.place(at)}: {full} is no more than it weighs empty ({empty}).")
    return full_g - empty_g


def water_content_of(tins: Sequence[Tin], typed: float | None, notes: Notes) -> tuple[list[TinResults], float | None]:
    """The rows and the result of a sheet that has a grid `tins`, and `water_content_pct` to type in its place."""
    tin_rows, found = weigh_tins(tins, "tins", notes, towards="water_content_pct")
    # While the specimen's own tins are unfinished, a value from elsewhere does not stand in for them.
    if None in found:
        return tin_rows, None
    measured = mean_of_all(notes, "water_content_pct", "w", found)
    return tin_rows, measured_or_typed(notes, "water_content_pct", measured, typed)


def dry_density_of(bulk: float, water_content: float, notes: Notes, *, towards: str, text: str = "") -> float:
    """The dry density, with its working under the result `towards`."""
    dry = phase.dry_density_g_cm3(bulk, water_content)
    notes.formula(towards, "ρ~d~ = {ρ} / (1 + {w} / 100)", {"ρ": bulk, "w": water_content}, dry, text=text)
    return dry


def check_dry_density(dry: float, specific_gravity: float | None, at: str, notes: Notes) -> None:
    """Refuse soil that is denser than its own particles, and query a density that few soils have."""
    found = f"{notes.place(at)}: the dry density comes to {notes.show(float(f'{dry:.4g}'), 'g_cm3')}"
    if specific_gravity is not None and denoise(dry) >= specific_gravity:
        message = f"{found}, which leaves no voids at a specific gravity of {specific_gravity:g}."
        raise ReadingError(at, f"{message} Check the masses, the volume and the specific gravity.")
    if not USUAL_DRY_DENSITY_G_CM3[0] <= dry <= USUAL_DRY_DENSITY_G_CM3[1]:
        notes.warn("outside-range", at, f"{found}, which is unusual. Check the masses and the volume.")


def saturation_and_air_voids(
    dry: float, water_content: float, specific_gravity: float, at: str, notes: Notes
) -> tuple[float, float]:
    """Both in %, with a warning at the path `at` where the water would more than fill the voids."""
    voids = phase.void_ratio(dry, specific_gravity)
    saturation = phase.saturation_pct(water_content, specific_gravity, voids)
    warn_if_oversaturated(saturation, at, notes)
    return saturation, phase.air_voids_pct(phase.porosity_pct(voids), saturation)


def relative_compaction(dry: float, maximum: float, notes: Notes) -> float:
    """The result `relative_compaction_pct`, with its working."""
    share = relative_compaction_pct(dry, maximum)
    notes.formula("relative_compaction_pct", "R = 100 × {ρ~d~} / {ρ~d,max~}", {"ρ~d~": dry, "ρ~d,max~": maximum}, share)
    if not USUAL_RELATIVE_COMPACTION_PCT[0] <= denoise(share) <= USUAL_RELATIVE_COMPACTION_PCT[1]:
        message = f"A relative compaction of {share:.1f} % is unusual. Is the maximum dry density that of this soil?"
        notes.warn("outside-range", "max_dry_density_g_cm3", message)
    return share


def typed_agrees(typed: float | None, derived: float, tolerance: float, at: str, notes: Notes) -> None:
    """Refuse the value typed at the path `at` if other readings give it too, and differently."""
    if typed is not None and abs(typed - derived) > tolerance:
        given, found = notes.show(typed, at), notes.show(float(f"{derived:.4g}"), at)
        raise ReadingError(at, f"{notes.place(at)} is {given}, but the other readings give {found}. Clear one of them.")
