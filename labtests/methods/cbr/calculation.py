"""The whole CBR test: the specimen, its soaking, and the result of its two ends."""

from analysis.cbr import swell_pct
from analysis.rounding import denoise
from labtests.declaration import Notes, ReadingError
from labtests.methods.cbr.penetration import End, reduce_penetration
from labtests.methods.cbr.readings import CbrReadings
from labtests.methods.cbr.results import CbrResults, SwellResults
from labtests.methods.cbr.standards import RULES
from labtests.methods.shared import moulds

# The two ends agree if each lies within this share of their mean.
ENDS_AGREE = 0.1


def calculate(readings: CbrReadings, notes: Notes) -> CbrResults:
    top, bottom = End("top", ""), End("bottom", "bottom_")
    tested = [end for end in (top, bottom) if not all(row.is_blank for row in getattr(readings, end.grid))]
    for end in tested or [top]:
        reduce_penetration(end, readings, notes)
    results = CbrResults(
        readings=top.rows,
        curve=top.drawn,
        origin_shift_mm=top.shift_mm,
        cbr_shallow_pct=top.shallow_pct,
        cbr_deep_pct=top.deep_pct,
        cbr_top_pct=top.cbr_pct,
        bottom_readings=bottom.rows,
        bottom_curve=bottom.drawn,
        bottom_origin_shift_mm=bottom.shift_mm,
        bottom_cbr_shallow_pct=bottom.shallow_pct,
        bottom_cbr_deep_pct=bottom.deep_pct,
        cbr_bottom_pct=bottom.cbr_pct,
    )
    _combine(tested, results, notes)
    _density(readings, results, notes)
    if readings.soaked:
        _swell(readings, results, notes)
    return results


def _combine(tested: list[End], results: CbrResults, notes: Notes) -> None:
    ratios = [end.cbr_pct for end in tested if end.cbr_pct is not None]
    if not ratios or len(ratios) < len(tested):
        return
    averages, mean = RULES[notes.standard].averages_ends and len(tested) == 2, sum(ratios) / len(ratios)
    agree = denoise(max(ratios)) <= denoise(mean * (1 + ENDS_AGREE))
    if averages and agree:
        results.cbr_pct, results.basis = notes.mean("cbr_pct", "CBR", ratios), "Mean of top and bottom"
        return
    end = tested[ratios.index(min(ratios)) if averages else 0]
    results.cbr_pct, results.basis = end.cbr_pct, f"{end.name.capitalize()}, at {end.governing_mm:g} mm"
    notes.explain("cbr_pct", f"That of the {end.name}{', the weaker end' if averages else ''}: {end.cbr_pct:.2f} %.")
    if not agree:
        both = f"The top ({ratios[0]:.1f} %) and the bottom ({ratios[1]:.1f} %) are over 10 % from their mean."
        notes.warn(
            "repeatability", "bottom_readings", f"{both} Quote both. The single value is that of the {end.name}."
        )


def _density(readings: CbrReadings, results: CbrResults, notes: Notes) -> None:
    results.tins, water_content = moulds.water_content_of(readings.tins, readings.water_content_pct, notes)
    results.water_content_pct = water_content
    if readings.mould_soil_g is None:
        return
    notes.missing(
        readings, "", "mould_g", "mould_volume_cm3", *(["water_content_pct"] if water_content is None else [])
    )
    soil = moulds.soil_in_mould_g(readings.mould_soil_g, readings.mould_g, "mould_soil_g", notes)
    if soil is None or readings.mould_volume_cm3 is None:
        return
    bulk = results.bulk_density_g_cm3 = soil / readings.mould_volume_cm3
    notes.formula("bulk_density_g_cm3", "ρ = {M} / {V}", {"M": soil, "V": readings.mould_volume_cm3}, bulk)
    if water_content is not None:
        dry = results.dry_density_g_cm3 = moulds.dry_density_of(bulk, water_content, notes, towards="dry_density_g_cm3")
        moulds.check_dry_density(dry, None, "mould_soil_g", notes)
        if readings.max_dry_density_g_cm3 is not None:
            results.relative_compaction_pct = moulds.relative_compaction(dry, readings.max_dry_density_g_cm3, notes)


def _swell(readings: CbrReadings, results: CbrResults, notes: Notes) -> None:
    results.swell = [SwellResults() for _ in readings.swell]
    dials: dict[float, float] = {}
    finished = True
    for index, row in enumerate(readings.swell):
        at = f"swell.{index}"
        if row.dial_mm is None:
            continue
        if row.time_h is None:
            notes.missing(row, at, "time_h")
            finished = False
        elif dials.setdefault(row.time_h, row.dial_mm) != row.dial_mm:
            raise ReadingError(f"{at}.time_h", f"{notes.place(at)} has the same time as an earlier one.")
    notes.missing(readings, "", "height_mm")
    if 0 not in dials or len(dials) < 2:
        notes.warn("incomplete", "swell", "The swell needs the dial's reading at 0 h, and a later one.")
        return
    if (height := readings.height_mm) is None:
        return
    for index, (row, derived) in enumerate(zip(readings.swell, results.swell, strict=True)):
        if row.dial_mm is not None:
            if abs(row.dial_mm - dials[0]) >= height:
                message = (
                    f"{notes.place(f'swell.{index}')} moves by more than the specimen's height. Is it in divisions?"
                )
                raise ReadingError(f"swell.{index}.dial_mm", message)
            derived.swell_pct = swell_pct(dials[0], row.dial_mm, height)
    if finished:
        last = results.soaking_time_h = max(dials)
        results.swell_pct = swell_pct(dials[0], dials[last], height)
        numbers = {"d~end~": dials[last], "d~0~": dials[0], "H": height}
        notes.formula("swell_pct", "Swell = 100 × ({d~end~} − {d~0~}) / {H}", numbers, results.swell_pct)
