"""A borehole's strata as layers, each with the tests that could give its parameters."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest

from django.core.exceptions import ValidationError
from django.db.models import Q

from labtests.declaration.method import AnyMethod
from labtests.declaration.readings import Source
from labtests.methods import results_for
from labtests.models import Calculation, LabTest
from labtests.queries.current_results import is_impossible
from labtests.queries.offers import chief_method, is_by_row, offers
from labtests.queries.overview.site import depth_of
from labtests.queries.overview.strata import stratum_at
from projects.models import Borehole, Stratum

# Logs are written to the centimetre, so a smaller gap or overlap is rounding.
_TOUCHING_M = 0.011


@dataclass(frozen=True)
class Parameters:
    """Columns that one test fills together, so that c′ and φ′, or e₀ and Cc, never come from different specimens."""

    method: str
    columns: dict[str, Source]
    # In this layer, nearest to its middle first; and in strata of the same name elsewhere in the project.
    here: list[LabTest]
    elsewhere: list[LabTest]


@dataclass(frozen=True)
class Layer:
    """One with no `stratum` stands for a gap in the log, so that the layers below it keep their depths."""

    stratum: Stratum | None
    top_m: float
    base_m: float | None
    parameters: list[Parameters] = field(default_factory=list)

    @property
    def name(self) -> str:
        return (self.stratum.name or self.stratum.description[:60]).strip() if self.stratum else "Not logged"


def has_layers(method: AnyMethod) -> bool:
    return "layers" in method.reading_fields


def profile(calculation: Calculation, borehole: Borehole, down_to_m: float | None = None) -> list[Layer]:
    groups: dict[str, dict[str, Source]] = {}
    for name, reading in calculation.declaration.reading_fields["layers"].children.items():
        if reading.source and not is_by_row(reading.source):
            groups.setdefault(chief_method(reading.source), {})[name] = reading.source
    layers = list(_layers(borehole, math.inf if down_to_m is None else down_to_m))
    methods = {method for columns in groups.values() for source in columns.values() for method in results_for(source)}
    placed = _placed_tests(borehole, methods, {layer.stratum.name for layer in layers if layer.stratum} - {""})
    for method, columns in groups.items():
        useful = [
            (test, stratum)
            for test, stratum in placed
            if any(offers(calculation, source, [test]) for source in columns.values())
        ]
        for layer in layers:
            layer.parameters.append(Parameters(method, columns, *_candidates(layer, useful)))
    return layers


def _layers(borehole: Borehole, down_to_m: float) -> Iterator[Layer]:
    strata = [one for one in borehole.strata.all() if one.base_m != one.top_m and one.top_m < down_to_m]
    if not strata:
        raise ValidationError({"borehole": f"{borehole} has no strata to make layers of. Add them on its page."})
    reached = 0.0
    for stratum, below in zip_longest(strata, strata[1:]):
        if stratum.top_m < reached - _TOUCHING_M:
            depth = borehole.project.length_with_unit(stratum.top_m)
            raise ValidationError({"borehole": f"Two strata of {borehole} overlap at {depth}. Correct its log first."})
        if stratum.top_m > reached + _TOUCHING_M:
            yield Layer(None, reached, stratum.top_m)
            reached = stratum.top_m
        base = _base_m(stratum, below, down_to_m)
        if base is None or base > reached:
            yield Layer(stratum, reached, base)
            reached = base or reached


def _base_m(stratum: Stratum, below: Stratum | None, down_to_m: float) -> float | None:
    bottom = stratum.borehole.depth_m
    base = stratum.base_m or (below.top_m if below else bottom if bottom and bottom > stratum.top_m else math.inf)
    return None if math.isinf(min(base, down_to_m)) else min(base, down_to_m)


def _placed_tests(borehole: Borehole, methods: set[str], names: set[str]) -> list[tuple[LabTest, Stratum]]:
    """The sound, released tests of this borehole and of others that meet the same units, each with its stratum."""
    alike = Stratum.objects.filter(borehole__project=borehole.project, name__in=names).values("borehole")
    near = Q(borehole=borehole) | Q(borehole__in=alike)
    logs: dict[int, list[Stratum]] = {}
    for stratum in Stratum.objects.filter(near).order_by("top_m", "id"):
        logs.setdefault(stratum.borehole_id, []).append(stratum)
    tests = LabTest.objects.deliverable().filter(method__in=methods, sample__borehole__in=list(logs)).for_lists()
    placed = []
    for test in tests.order_by("sample__borehole__name", "sample__top_m", "id"):
        if not is_impossible(test) and (holder := stratum_at(logs[test.sample.borehole_id], depth_of(test))):
            placed.append((test, holder))
    return placed


def _candidates(layer: Layer, placed: list[tuple[LabTest, Stratum]]) -> tuple[list[LabTest], list[LabTest]]:
    if layer.stratum is None:
        return [], []
    middle, unit = (layer.top_m + (layer.base_m or layer.top_m)) / 2, layer.stratum.name
    here = [test for test, stratum in placed if stratum == layer.stratum]
    elsewhere = [test for test, stratum in placed if unit and stratum.name == unit and stratum != layer.stratum]
    return sorted(here, key=lambda test: abs((depth_of(test) or 0) - middle)), elsewhere
