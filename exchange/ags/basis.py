"""All that the plan for some places rests on. It is read once for planning, and again under the lock to compare."""

from collections.abc import Collection, Mapping
from typing import Any

from django.db import connection
from django.db.models import Q, QuerySet

from accounts.models import Laboratory
from core.records import hold
from exchange.ags import store
from exchange.ags.partition import COMMON, place_of
from exchange.ags.site import BOREHOLES, KINDS, SAMPLES, Kind
from exchange.ags.store import ORDERS, TESTS
from exchange.batches import fingerprint, values_of
from labtests.models import LabTest
from projects.models import Project


class Basis:
    """If `held`, its records are locked until the transaction ends. Unless `whole`, only its tests' versions are read."""

    def __init__(self, project: Project, places: list[str], *, held: bool, whole: bool = True) -> None:
        self.project, self.places, self.laboratory = project, places, Laboratory.current().name
        # Kept rows are replaced and never edited, so their ids stand for them. `Store.common` has the common ones.
        runs = store.rows_in(project).filter(place__name__in=set(places) - {COMMON})
        run_ids = sorted(runs.values_list("pk", flat=True))
        self._links_here = store.links_in(project).filter(place__name__in=places)
        self.links = store.links_of(self._links_here.order_by("pk"))
        self._borehole_ids = self._find_boreholes()
        site = {kind.group: self._records(kind) for kind in KINDS}
        tests = LabTest.objects.filter(sample__in=site[SAMPLES.group].values("pk")).order_by("pk")
        if held:
            for rows in (*site.values(), tests):
                hold(rows)
        # By the kind of their links, and then by id.
        self.records = {name: {record.pk: record for record in rows} for name, rows in site.items()}
        self.linked_elsewhere = {
            name: self._linked_elsewhere(name, rows) for name, rows in (site | {ORDERS: tests}).items()
        }
        self.tests = {test.pk: test for test in tests.iterator(100)} if whole else {}
        versions = (
            [(pk, test.version) for pk, test in self.tests.items()] if whole else tests.values_list("pk", "version")
        )
        self.fingerprint = fingerprint(
            (self.laboratory, project.standard, project.units),
            run_ids,
            dict(self.links),
            [values_of(found.values()) for found in self.records.values()],
            [sorted(ids) for ids in self.linked_elsewhere.values()],
            list(versions),
        )

    def _linked(self, kind: str) -> QuerySet[Any, Any]:
        return self._links_here.filter(kind=kind).values("record")

    def _linked_elsewhere(self, kind: str, among: QuerySet[Any]) -> set[int]:
        """Those that stand for rows of other places: a borehole can be renamed here, and a sample moved to another."""
        others = store.links_in(self.project).exclude(place__name__in=self.places)
        return set(others.filter(kind=kind, record__in=among.values("pk")).values_list("record", flat=True))

    def _find_boreholes(self) -> set[int]:
        """Those that the places' rows stand for, and those that they could be taken for."""
        places, linked = set(self.places), set(self.links[BOREHOLES.group].values())
        named = self.project.boreholes.values_list("pk", "name")
        return {pk for pk, name in named if pk in linked or place_of(name) in places}

    def _records(self, kind: Kind) -> QuerySet[Any]:
        """Those in the boreholes, and those that have been moved out of them."""
        wanted = kind.in_boreholes(self._borehole_ids) | Q(pk__in=self._linked(kind.group))
        if kind is SAMPLES:  # one that a test in the ground stands on has no row, and so no link
            wanted |= Q(pk__in=LabTest.objects.filter(pk__in=self._linked(TESTS)).values("sample"))
        return kind.records(self.project).filter(wanted)


def hold_all(ids: Mapping[str, Collection[int]]) -> None:
    """Hold the records of every part at once. Part by part, they would not be taken in the workflow's order."""
    if connection.features.has_select_for_update:
        for kind in KINDS:
            hold(kind.model.objects.filter(pk__in=ids[kind.group]))
        hold(LabTest.objects.filter(sample__in=ids[SAMPLES.group]))
