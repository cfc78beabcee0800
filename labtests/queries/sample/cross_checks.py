"""Results that are each believable alone, but not on the same sample."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from analysis import phase
from analysis.plasticity import activity
from analysis.water import WATER_DENSITY_G_CM3
from labtests.declaration import Quantity
from labtests.declaration.method import Stored
from labtests.declaration.notes import SheetWarning
from labtests.declaration.paths import join, look_up, number_at
from labtests.declaration.readings import describe, lower_first
from labtests.declaration.walking import beside
from labtests.methods import all_methods
from labtests.methods.shared.solids import is_oversaturated

CLEAN_FINES_PCT = 5
# Kaolinite has an activity near 0.4 and calcium montmorillonite near 1.5. Few natural soils lie far outside them.
USUAL_ACTIVITY = (0.25, 3.0)
# Below these, the scatter of either test swamps their ratio.
TELLING_CLAY_PCT, TELLING_INDEX_PCT = 20, 15
# Water contents disagree if they are further apart than both of these: in percentage points, and as a share of the higher.
WATER_CONTENT_GAP_PCT, WATER_CONTENT_GAP_SHARE = 3, 0.2

# One test's results for each method, by the method's key. A field is a path into these: "grading.clay_pct".
ByMethod = Mapping[str, Stored]


@dataclass(frozen=True)
class _Specimen:
    """Soil whose water content was found as it was received. `name` is what a message calls it."""

    method: str
    name: str
    water_field: str
    water_content_pct: float | None


def cross_checks(results_by_method: ByMethod) -> list[SheetWarning]:
    """Warnings about one sample."""
    return [
        *_saturation(results_by_method),
        *_limits_on_clean_sand(results_by_method),
        *_clay_against_plasticity(results_by_method),
        *_water_contents(results_by_method),
    ]


def _fields(results: ByMethod, *quantities: Quantity) -> list[str]:
    methods = [method for key, method in all_methods().items() if key in results]
    return [join(one.key, path) for one in methods for path in one.paths_of(results[one.key], *quantities)]


def _found(results: ByMethod, quantity: Quantity) -> tuple[str, float | None]:
    """The first field that has a number for the quantity, and that number."""
    numbers = ((field, number_at(results, field)) for field in _fields(results, quantity))
    return next(((field, number) for field, number in numbers if number is not None), ("", None))


def _number(results: ByMethod, quantity: Quantity) -> float | None:
    return _found(results, quantity)[1]


def _specimens(results: ByMethod) -> Iterator[_Specimen]:
    for field in _fields(results, Quantity.WATER_CONTENT, Quantity.SPECIMEN_WATER_CONTENT):
        key, _, path = field.partition(".")
        method = all_methods()[key]
        row, test = describe(method.reading_fields, path.rpartition(".")[0]), f"the {method.title.lower()} test"
        yield _Specimen(key, f"{lower_first(row)} of {test}" if row else test, field, number_at(results, field))


def _saturation(results: ByMethod) -> Iterator[SheetWarning]:
    """Each density against the specific gravity that was measured. A test checks its own assumed value by itself."""
    gravity = _number(results, Quantity.SPECIFIC_GRAVITY) or _number(results, Quantity.PARTICLE_DENSITY)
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
    bulk_fields = _fields(results, Quantity.BULK_DENSITY, Quantity.PREPARED_BULK_DENSITY)
    dry_fields = _fields(results, Quantity.DRY_DENSITY, Quantity.FIELD_DRY_DENSITY)
    for specimen in _specimens(results):
        water, at = specimen.water_content_pct, beside(specimen.water_field, "")
        bulk_field, dry_field = (
            next((one for one in fields if beside(one, "") == at), "") for fields in (bulk_fields, dry_fields)
        )
        # A test that is made for the density alone may leave the water content to a test of its own.
        if water is None and bulk_field in (
            join(specimen.method, one.name) for one in all_methods()[specimen.method].headlines
        ):
            water = _number(results, Quantity.WATER_CONTENT)
        if water is None or water < 0:
            continue
        if (bulk := number_at(results, bulk_field) or 0) > 0:
            yield specimen.name, bulk_field, phase.dry_density_g_cm3(bulk, water), water
        elif (dry := number_at(results, dry_field) or 0) > 0:
            yield specimen.name, dry_field, dry, water
    field, peak = _found(results, Quantity.MAX_DRY_DENSITY)
    optimum = _number(results, Quantity.OPTIMUM_WATER_CONTENT) or 0
    if peak and peak > 0 and optimum > 0:
        yield "the peak of the compaction curve", field, peak, optimum


def _plasticity_index(results: ByMethod) -> float | None:
    """0 for a non-plastic soil."""
    if any(look_up(results, field) for field in _fields(results, Quantity.NON_PLASTIC)):
        return 0
    liquid, plastic = _number(results, Quantity.LIQUID_LIMIT), _number(results, Quantity.PLASTIC_LIMIT)
    index = liquid - plastic if liquid and plastic else _number(results, Quantity.PLASTICITY_INDEX)
    return None if index is None else max(index, 0)


def _limits_on_clean_sand(results: ByMethod) -> Iterator[SheetWarning]:
    index, fines = _plasticity_index(results), _number(results, Quantity.FINES)
    gravel, sand = _number(results, Quantity.GRAVEL) or 0, _number(results, Quantity.SAND) or 0
    # A gravel's few fines may be most of what passes 425 µm, and truly plastic.
    if index and fines is not None and fines < CLEAN_FINES_PCT and sand >= gravel:
        yield SheetWarning(
            code="limits-on-clean-sand",
            field=_fields(results, Quantity.PLASTICITY_INDEX, Quantity.LIQUID_LIMIT)[0],
            message=f"The plasticity index is {index:.0f}, but the grading is of a clean sand with {fines:.1f} % fines, "
            "which would be non-plastic. Are both tests of this sample?",
        )


def _clay_against_plasticity(results: ByMethod) -> Iterator[SheetWarning]:
    index, (field, clay) = _plasticity_index(results), _found(results, Quantity.CLAY)
    if index is None or clay is None or clay < 0:
        return
    tested = _number(results, Quantity.PASSING_425UM) or _number(results, Quantity.SHARE_TESTED_FOR_LIMITS)
    # The limits are found on what passes 425 µm. Where that share is unknown, it lies between the fines and the whole.
    least_clay = 100 * clay / (tested or 100)
    most_clay = 100 * clay / (tested or _number(results, Quantity.FINES) or clay or 100)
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
        field=field,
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
        if drier.method != wetter.method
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
