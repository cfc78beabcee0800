"""Results that are each believable alone, but not on the same sample."""

from collections.abc import Iterator
from dataclasses import dataclass

from analysis import phase
from analysis.plasticity import activity
from analysis.water import WATER_DENSITY_G_CM3
from labtests.declaration.notes import SheetWarning
from labtests.declaration.paths import join
from labtests.methods import all_methods
from labtests.methods.shared.solids import is_oversaturated
from labtests.queries.sample.stored import ByMethod, number_at

CLEAN_FINES_PCT = 5
# Kaolinite has an activity near 0.4 and calcium montmorillonite near 1.5. Few natural soils lie far outside them.
USUAL_ACTIVITY = (0.25, 3.0)
# Below these, the scatter of either test swamps their ratio.
TELLING_CLAY_PCT, TELLING_INDEX_PCT = 20, 15
# Water contents disagree if they are further apart than both of these: in percentage points, and as a share of the higher.
WATER_CONTENT_GAP_PCT, WATER_CONTENT_GAP_SHARE = 3, 0.2

# The tests that find the water content of the soil as it was received, and their name for it.
_AS_RECEIVED = {
    "water-content": "water_content_pct",
    "bulk-density": "water_content_pct",
    "field-density": "water_content_pct",
    "oedometer": "initial_water_content_pct",
    "unconfined-compression": "water_content_pct",
    "triaxial": "water_content_pct",
    "direct-shear": "water_content_pct",
}


@dataclass(frozen=True)
class _Specimen:
    """`at` is the path of its results, and `name` what a message calls it."""

    at: str
    name: str
    water_field: str
    water_content_pct: float | None


def cross_checks(results_by_method: ByMethod) -> list[SheetWarning]:
    """Warnings about one sample. Each `field` is a method's key and the path of a result: "grading.clay_pct"."""
    return [
        *_saturation(results_by_method),
        *_limits_on_clean_sand(results_by_method),
        *_clay_against_plasticity(results_by_method),
        *_water_contents(results_by_method),
    ]


def _specimens(results: ByMethod) -> Iterator[_Specimen]:
    for key, method in all_methods().items():
        if key in _AS_RECEIVED and key in results:
            test = f"the {method.title.lower()} test"
            rows = range(len(results[key].get("specimens") or []))
            for at, name in [(key, test), *((join(key, "specimens", n), f"specimen {n + 1} of {test}") for n in rows)]:
                field = join(at, _AS_RECEIVED[key])
                yield _Specimen(at, name, field, number_at(results, field))


def _saturation(results: ByMethod) -> Iterator[SheetWarning]:
    """Each density against the specific gravity that was measured. A test checks its own assumed value by itself."""
    gravity = number_at(results, "specific-gravity.specific_gravity") or number_at(
        results, "specific-gravity.particle_density_g_cm3"
    )
    if not gravity or gravity < 0:
        return
    for name, field, dry, water in _states(results):
        if dry >= gravity * WATER_DENSITY_G_CM3:
            outcome = "no voids at all"
        elif is_oversaturated(saturation := phase.saturation_pct(water, gravity, phase.void_ratio(dry, gravity))):
            outcome = f"a saturation of {saturation:.1f} %"
        else:
            continue
        yield SheetWarning(
            code="saturation-over-100",
            field=field,
            message=f"With the measured specific gravity of {gravity:.2f} and a water content of {water:.1f} %, "
            f"the density from {name} gives {outcome}.",
        )


def _states(results: ByMethod) -> Iterator[tuple[str, str, float, float]]:
    """The name, field, dry density and water content of all that was weighed and measured."""
    for specimen in _specimens(results):
        water = specimen.water_content_pct
        if water is None and specimen.at == "bulk-density":
            water = number_at(results, "water-content.water_content_pct")
        if water is None or water < 0:
            continue
        bulk_field, dry_field = (join(specimen.at, f"{kind}_density_g_cm3") for kind in ("bulk", "dry"))
        if (bulk := number_at(results, bulk_field) or 0) > 0:
            yield specimen.name, bulk_field, phase.dry_density_g_cm3(bulk, water), water
        elif (dry := number_at(results, dry_field) or 0) > 0:
            yield specimen.name, dry_field, dry, water
    field = "compaction.max_dry_density_g_cm3"
    peak, optimum = number_at(results, field) or 0, number_at(results, "compaction.optimum_water_content_pct") or 0
    if peak > 0 and optimum > 0:
        yield "the peak of the compaction curve", field, peak, optimum


def _plasticity_index(results: ByMethod) -> float | None:
    """0 for a non-plastic soil."""
    if results.get("atterberg", {}).get("non_plastic"):
        return 0
    liquid, plastic = (number_at(results, f"atterberg.{name}_limit_pct") for name in ("liquid", "plastic"))
    index = liquid - plastic if liquid and plastic else number_at(results, "atterberg.plasticity_index_pct")
    return None if index is None else max(index, 0)


def _limits_on_clean_sand(results: ByMethod) -> Iterator[SheetWarning]:
    index, fines = _plasticity_index(results), number_at(results, "grading.fines_pct")
    gravel, sand = (number_at(results, f"grading.{name}_pct") or 0 for name in ("gravel", "sand"))
    # A gravel's few fines may be most of what passes 425 µm, and truly plastic.
    if index and fines is not None and fines < CLEAN_FINES_PCT and sand >= gravel:
        yield SheetWarning(
            code="limits-on-clean-sand",
            field="atterberg.plasticity_index_pct",
            message=f"The plasticity index is {index:.0f}, but the grading is of a clean sand with {fines:.1f} % fines, "
            "which would be non-plastic. Are both tests of this sample?",
        )


def _clay_against_plasticity(results: ByMethod) -> Iterator[SheetWarning]:
    index, clay = _plasticity_index(results), number_at(results, "grading.clay_pct")
    if index is None or clay is None or clay < 0:
        return
    tested = number_at(results, "grading.passing_425um_pct") or number_at(results, "atterberg.passing_425um_pct")
    # The limits are found on what passes 425 µm. Where that share is unknown, it lies between the fines and the whole.
    least_clay = 100 * clay / (tested or 100)
    most_clay = 100 * clay / (tested or number_at(results, "grading.fines_pct") or clay or 100)
    low, high = USUAL_ACTIVITY
    if least_clay >= TELLING_CLAY_PCT and activity(index, least_clay) < low:
        amount = "much"
    elif index >= TELLING_INDEX_PCT and index > high * most_clay:
        amount = "little"
    else:
        return
    soil = f"a plasticity index of {index:.0f}" if index else "a non-plastic soil"
    yield SheetWarning(
        code="clay-against-plasticity",
        field="grading.clay_pct",
        message=f"A clay fraction of {clay:.0f} % is too {amount} for {soil}: activity is usually {low:g} to {high:g}. "
        "Check the limits, and the dispersion of the sedimentation specimen.",
    )


def _water_contents(results: ByMethod) -> Iterator[SheetWarning]:
    """The two that are furthest apart, of different tests."""
    found = [(one.water_content_pct, one) for one in _specimens(results) if one.water_content_pct is not None]
    pairs = [
        (high - low, low, high, drier, wetter)
        for low, drier in found
        for high, wetter in found
        if drier.at.partition(".")[0] != wetter.at.partition(".")[0]
        and round(high - low, 9) > max(WATER_CONTENT_GAP_PCT, WATER_CONTENT_GAP_SHARE * high)
    ]
    if pairs:
        _, low, high, drier, wetter = max(pairs, key=lambda pair: pair[0])
        yield SheetWarning(
            code="water-contents-disagree",
            field=wetter.water_field,
            message=f"The water content is {high:.1f} % in {wetter.name} but {low:.1f} % in {drier.name}. "
            "Has the sample dried, was a specimen remoulded, or does the soil vary?",
        )
