"""Filling a calculation's layers from a borehole."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts.access import require
from accounts.models import Role, User
from labtests.declaration.paths import join
from labtests.declaration.walking import with_value
from labtests.models import Calculation
from labtests.queries.borehole_layers import Layer, has_layers, profile
from labtests.queries.earlier_fills import FILLED_FROM, has_typed_title, has_typed_water_table
from labtests.queries.offers import offers
from labtests.services import source_links
from labtests.services.sheets import lock_at_version, recalculate, require_method, save_sheet
from projects.models import Borehole


@transaction.atomic
def fill(
    calculation: Calculation,
    *,
    by: User | None,
    borehole: Borehole,
    down_to_m: float | None = None,
    tests: Mapping[str, Sequence[int]] | None = None,
    keep_water_table: bool = False,
    version: int | None = None,
) -> Calculation:
    """Replace the layers and the water table, and leave the rest.

    `tests` names those to use in a stratum, by its id. Any other stratum takes the tests nearest to its middle.
    A water table that a person typed stays if the borehole has none, or with `keep_water_table`. So does their title.
    """
    require(by, Role.TECHNICIAN)
    calculation = lock_at_version(calculation, version)
    layers = layers_for(calculation, borehole, down_to_m)
    method, before, tests = calculation.declaration, calculation.readings, tests or {}
    if strays := set(tests) - {str(layer.stratum.pk) for layer in layers if layer.stratum}:
        raise ValidationError({"tests": f"“{min(strays)}” is not the id of one of these strata of {borehole}."})
    by_level = "base_m" in method.reading_fields["layers"].children
    readings = {**before, "layers": [_row(layer, borehole, by_level=by_level) for layer in layers]}
    keeps_typed = (keep_water_table or borehole.water_level_m is None) and has_typed_water_table(calculation)
    if "water_table_m" in method.reading_fields and not keeps_typed:
        readings = with_value(readings, "water_table_m", borehole.water_level_m)
    calculation.readings = readings
    calculation.sources = {path: link for path, link in calculation.sources.items() if not path.startswith("layers.")}
    choices = {
        join("layers", index, column): source_links.Choice(test=test)
        for index, layer in enumerate(layers)
        if layer.stratum
        for column, test in _taken(calculation, layer, tests.get(str(layer.stratum.pk)))
    }
    source_links.choose(calculation, choices)
    if not has_typed_title(calculation):
        calculation.title = f"{method.title}, {borehole}"
    recalculate(calculation, by=by, before=before)
    return save_sheet(calculation, by=by, reason=f"{FILLED_FROM}{borehole}.")


def layers_for(calculation: Calculation, borehole: Borehole, down_to_m: float | None) -> list[Layer]:
    """The borehole's layers, provided that they can go into this calculation."""
    require_method(calculation)
    method = calculation.declaration
    if not has_layers(method):
        raise ValidationError(f"{method.title} has no layers. Take its values from tests one at a time.")
    if borehole.project_id != calculation.project_id:
        raise ValidationError({"borehole": "That borehole belongs to another project."})
    if down_to_m is not None and not 0 < down_to_m < 1e6:
        raise ValidationError({"down_to_m": "Give a depth below the ground."})
    grid = method.reading_fields["layers"]
    if "base_m" in grid.children and borehole.ground_level_m is None:
        raise ValidationError({"borehole": f"This section is drawn in levels, and {borehole} has no ground level."})
    layers = profile(calculation, borehole, down_to_m)
    if len(layers) > grid.max_rows:
        message = f"That makes {len(layers)} layers, and the limit is {grid.max_rows}. Stop at a smaller depth."
        raise ValidationError({"down_to_m": message})
    return layers


def _row(layer: Layer, borehole: Borehole, *, by_level: bool) -> dict[str, Any]:
    row: dict[str, Any] = {"name": " ".join(layer.name.split()) or "Unnamed stratum"}
    if layer.base_m is not None and by_level:
        row["base_m"] = round((borehole.ground_level_m or 0) - layer.base_m, 9)
    elif layer.base_m is not None:
        row["thickness_m"] = round(layer.base_m - layer.top_m, 9)
    return row


def _taken(calculation: Calculation, layer: Layer, wanted: Sequence[int] | None) -> Iterator[tuple[str, int]]:
    """Each column that a test fills, with that test's id."""
    unused = set(wanted or ())
    for group in layer.parameters:
        chosen = group.here[:1] if wanted is None else [one for one in group.here + group.elsewhere if one.pk in wanted]
        for test in chosen[:1]:
            unused.discard(test.pk)
            yield from (
                (name, test.pk) for name, source in group.columns.items() if offers(calculation, source, [test])
            )
    if unused:
        message = "Give at most one test of each kind, approved or external, from that stratum or one of the same name."
        raise ValidationError(
            {"tests": f"Test {min(unused)} cannot be used in {layer.name or 'its stratum'}. {message}"}
        )
