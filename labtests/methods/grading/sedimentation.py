"""From hydrometer readings and pipette samples to sizes and percentages of the whole sample."""

from collections.abc import Callable

from analysis import sedimentation
from analysis.fitting import Line
from analysis.grading import GradingCurve
from analysis.water import water_density_g_cm3, water_viscosity_mpa_s
from labtests.declaration import Notes, ReadingError
from labtests.methods.grading.readings import Hydrometer, HydrometerReading, Pipette, PipetteSample, Suspension
from labtests.methods.grading.results import HydrometerResults, SettlingResults
from labtests.methods.grading.specimen import dry_mass

_CALIBRATION = (
    "bulb_volume_cm3",
    "bulb_length_mm",
    "top_reading",
    "top_distance_mm",
    "bottom_reading",
    "bottom_distance_mm",
    "cylinder_area_cm2",
)


def _share_of_sample_pct(suspension: Suspension, at: str, sieved: GradingCurve | None, notes: Notes) -> float | None:
    """How much of the whole sample the dispersed specimen stands for.

    `sieved` is None while the sieving is unfinished, and empty if there is none.
    """
    notes.missing(suspension, at, "specific_gravity", "separation_sieve_mm")
    separation, share = suspension.separation_sieve_mm, None
    if sieved is not None and not sieved.points and separation is None:
        share = 100.0
        notes.warn("incomplete", "sieves", "With no sieving, the percentages are of the dispersed specimen alone.")
    elif sieved is not None and separation is not None:
        share = sieved.passing_pct(separation)
        if share is None:
            path = f"{at}.separation_sieve_mm"
            message = f"The sieves do not yet say how much of the sample passes {notes.show(separation, path)}."
            notes.warn("incomplete", path, f"{message} If it all does, enter that sieve with 100 % passing.")
    return share


def _own_or_shared(own: float | None, shared: float | None) -> float | None:
    return shared if own is None else own


def _stokes_size(
    row: HydrometerReading | PipetteSample, suspension: Suspension, depth_mm: float | None, at: str, notes: Notes
) -> float | None:
    time, gravity = row.time_min, suspension.specific_gravity
    temperature = _own_or_shared(row.temperature_c, suspension.temperature_c)
    notes.missing(row, at, "time_min", *(["temperature_c"] if temperature is None else []))
    if depth_mm is None or time is None or gravity is None or temperature is None:
        return None
    size = sedimentation.stokes_diameter_mm(depth_mm, time, gravity, temperature)
    numbers = {
        "η": water_viscosity_mpa_s(temperature),
        "L": depth_mm,
        "G~s~": gravity,
        "ρ~w~": water_density_g_cm3(temperature),
        "t": time,
    }
    formula = "D = √(18 × {η} × {L} / (({G~s~} − 1) × {ρ~w~} × 9810 × 60 × {t}))"
    notes.formula(f"{at.replace('.readings', '')}.size_mm", formula, numbers, size, text=f"Size at {time:g} min")
    return size


def _of_whole_sample(finer_pct: float, share_pct: float, path: str, notes: Notes) -> float:
    if not 0 <= round(finer_pct, 6) <= 100:
        notes.warn(
            "outside-range",
            path,
            f"{notes.place(path)}: this puts {finer_pct:.1f} % of the specimen in suspension. "
            "Check it, the dry mass and the allowance for dispersant.",
        )
    return max(finer_pct, 0) * share_pct / 100


def _looks_like_density(value: float) -> bool:
    return 0.98 <= value <= 1.06


class _Notation:
    """A density hydrometer is written down as 1.0215 or as 21.5. This reads either as divisions."""

    def __init__(self, hydrometer: Hydrometer, notes: Notes) -> None:
        self._has_densities = hydrometer.type != "152H"
        written = {index: row.reading for index, row in enumerate(hydrometer.readings) if row.reading is not None}
        # Exactly 1 could be either, so it goes with the rest.
        unambiguous = {index: value for index, value in written.items() if value != 1}
        densities = [index for index, value in unambiguous.items() if _looks_like_density(value)]
        self._in_full = 2 * len(densities) > len(unambiguous)
        if self._in_full and not self._has_densities:
            raise ReadingError("hydrometer.type", "These readings are densities, but a 152H reads in grams per litre.")
        for index, value in unambiguous.items():
            if self._has_densities and _looks_like_density(value) != self._in_full:
                path = f"hydrometer.readings.{index}.reading"
                message = f"{value:g} is not written like the other readings. Use either 1.0215 or 21.5 throughout."
                raise ReadingError(path, f"{notes.place(path)}: {message}")

    def level(self, value: float) -> float:
        """A reading on the stem."""
        if self._has_densities and _looks_like_density(value) and (self._in_full or value != 1):
            return round(1000 * (value - 1), 9)
        return self.correction(value)

    def correction(self, value: float) -> float:
        """A difference of readings. No stem can be read to a fiftieth of a division, so anything finer is a density."""
        return 1000 * value if self._has_densities and abs(value) < 0.02 else value


def _depth_rule(
    hydrometer: Hydrometer, scale: sedimentation.HydrometerScale, notes: Notes
) -> Callable[[float | None], Line] | None:
    """What gives, for the time of a reading, the effective depth against the true reading."""
    measured = [getattr(hydrometer, name) for name in _CALIBRATION]
    if hydrometer.type != "calibrated" and measured.count(None) == len(measured):
        return lambda time_min: scale.depth_mm
    if None in measured:
        notes.missing(hydrometer, "hydrometer", *_CALIBRATION)
        return None
    volume, length, top, top_mm, bottom, bottom_mm, area = measured
    if hydrometer.type != "152H" and _looks_like_density(top) and _looks_like_density(bottom):
        top, bottom = 1000 * (top - 1), 1000 * (bottom - 1)
    with notes.at("hydrometer.bottom_distance_mm"):
        put_in, left_in = (
            sedimentation.calibrated_depth_mm((top, top_mm), (bottom, bottom_mm), length, rise)
            for rise in (10 * volume / area, 0)
        )
    return lambda time_min: left_in if time_min and time_min <= (hydrometer.left_in_until_min or 0) else put_in


def hydrometer_rows(hydrometer: Hydrometer, sieved: GradingCurve | None, notes: Notes) -> list[HydrometerResults]:
    found = [HydrometerResults() for _ in hydrometer.readings]
    if hydrometer.is_blank:
        return found
    share = _share_of_sample_pct(hydrometer, "hydrometer", sieved, notes)
    mass = dry_mass(hydrometer, "hydrometer", notes, towards="hydrometer")
    if all(row.is_blank for row in hydrometer.readings):
        notes.warn("incomplete", "hydrometer.readings", "The hydrometer has not been read yet.")
    if hydrometer.type is None:
        notes.missing(hydrometer, "hydrometer", "type")
        return found
    scale = sedimentation.HYDROMETER_152H if hydrometer.type == "152H" else sedimentation.HYDROMETER_151H
    notation = _Notation(hydrometer, notes)
    depth_rule = _depth_rule(hydrometer, scale, notes)
    meniscus = notation.correction(hydrometer.meniscus_correction or 0)

    for index, (row, derived) in enumerate(zip(hydrometer.readings, found, strict=True)):
        at = f"hydrometer.readings.{index}"
        if row.reading is None:
            if not row.is_blank:
                notes.missing(row, at, "reading")
            continue
        reading = notation.level(row.reading)
        if depth_rule:
            derived.depth_mm = depth_rule(row.time_min).at(reading + meniscus)
            if derived.depth_mm <= 0 or (reading + meniscus) * scale.density_per_division > 50:
                message = f"{notes.place(at)}: {row.reading:g} is off the scale of this hydrometer."
                raise ReadingError(f"{at}.reading", message)
        derived.size_mm = _stokes_size(row, hydrometer, derived.depth_mm, at, notes)
        zero = _reading_without_soil(row, hydrometer, scale, notation, notes)
        if zero is None:
            if hydrometer.dispersant_correction is None:
                notes.missing(row, at, "blank_reading")
            continue
        derived.corrected_reading = reading - zero
        if mass is None or hydrometer.specific_gravity is None or share is None:
            continue
        finer = sedimentation.hydrometer_finer_pct(reading - zero, mass, hydrometer.specific_gravity, scale)
        derived.passing_pct = _of_whole_sample(finer, share, f"{at}.reading", notes)
        if finer > 0:
            factor = "" if scale.density_per_division == 1 else f"{scale.density_per_division} × "
            numbers = {"G~s~": hydrometer.specific_gravity, "R": reading, "R~0~": zero, "M": mass, "P~sep~": share}
            notes.formula(
                f"hydrometer.{index}.passing_pct",
                "P = " + factor + "{G~s~} / ({G~s~} − 1) × ({R} − {R~0~}) / {M} × {P~sep~}",
                numbers,
                derived.passing_pct,
                text="Passing that size",
            )
    return found


def _reading_without_soil(
    row: HydrometerReading,
    hydrometer: Hydrometer,
    scale: sedimentation.HydrometerScale,
    notation: _Notation,
    notes: Notes,
) -> float | None:
    """The blank, or what a blank would have read."""
    blank = _own_or_shared(row.blank_reading, hydrometer.blank_reading)
    if blank is not None:
        return notation.level(blank)
    temperature = _own_or_shared(row.temperature_c, hydrometer.temperature_c)
    if hydrometer.dispersant_correction is None or temperature is None:
        return None
    true_at = hydrometer.calibration_temperature_c
    if true_at is None:
        true_at = notes.standard.reference_temperature_c if hydrometer.type == "calibrated" else 20
    return (
        notation.correction(hydrometer.dispersant_correction)
        - notation.correction(hydrometer.meniscus_correction or 0)
        - sedimentation.hydrometer_temperature_correction(temperature, true_at, scale)
    )


def pipette_rows(pipette: Pipette, sieved: GradingCurve | None, notes: Notes) -> list[SettlingResults]:
    found = [SettlingResults() for _ in pipette.readings]
    if pipette.is_blank:
        return found
    share = _share_of_sample_pct(pipette, "pipette", sieved, notes)
    mass = dry_mass(pipette, "pipette", notes, towards="pipette")
    notes.missing(pipette, "pipette", "suspension_volume_cm3", "pipette_volume_cm3", "dispersant_g")
    if all(row.is_blank for row in pipette.readings):
        notes.warn("incomplete", "pipette.readings", "No pipette sample has been taken yet.")
    whole, drawn, dispersant = pipette.suspension_volume_cm3, pipette.pipette_volume_cm3, pipette.dispersant_g
    if whole is not None and drawn is not None and drawn >= whole:
        raise ReadingError("pipette.pipette_volume_cm3", "The pipette cannot hold the whole suspension.")

    for index, (row, derived) in enumerate(zip(pipette.readings, found, strict=True)):
        at, empty, full = f"pipette.readings.{index}", row.bottle_g, row.bottle_dry_g
        if row.is_blank:
            continue
        derived.size_mm = _stokes_size(row, pipette, pipette.depth_mm, at, notes)
        if empty is None or full is None:
            notes.missing(row, at, "bottle_g", "bottle_dry_g")
            continue
        if full < empty:
            message = f"{notes.place(at)}: the bottle weighs less with its residue than empty. Are they swapped?"
            raise ReadingError(f"{at}.bottle_dry_g", message)
        if whole is None or drawn is None or dispersant is None or mass is None or share is None:
            continue
        finer = sedimentation.pipette_finer_pct(full - empty - dispersant, drawn, whole, mass)
        derived.passing_pct = _of_whole_sample(finer, share, f"{at}.bottle_dry_g", notes)
        if finer > 0:
            numbers = {"m": full - empty, "m~d~": dispersant, "V": whole, "V~p~": drawn, "M": mass, "P~sep~": share}
            notes.formula(
                f"pipette.{index}.passing_pct",
                "P = ({m} − {m~d~}) × {V} / {V~p~} / {M} × {P~sep~}",
                numbers,
                derived.passing_pct,
                text="Passing that size",
            )
    return found
