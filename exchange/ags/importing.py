"""Taking a file into a project, a few boreholes at a time."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator

from django.db.models import Count, F, Q, Sum
from django.utils import timezone

from core import room
from core.errors import WrongState
from core.table_statistics import refresh_statistics
from exchange.ags import places, store
from exchange.ags.document import Document
from exchange.ags.log import Log
from exchange.ags.planning import Plan
from exchange.ags.site import BOREHOLES, KINDS
from exchange.ags.tables import Tables
from exchange.batches import Tally, summed
from exchange.models import AgsGroup, AgsImport, AgsLink, AgsPlace, AgsRows
from labtests.models import LabTest, State
from projects.models import Project

_KB_PER_OWN_TEST = 40


class Import:
    """`most_kb` is the memory that it may take. If a borehole needs more, this raises `WrongState`."""

    def __init__(self, record: AgsImport, document: Document, log: Log, most_kb: float = math.inf) -> None:
        self._record, self._document, self._log = record, document, log
        self._store = store.Store(record.project)
        self._picks = document.by_place(self._store.common)
        held_kb, records_kb = store.kilobytes_by_place(record.project), _records_kb(record.project)
        self._kilobytes = {
            place: document.kilobytes(picks) + held_kb[place] + records_kb[place]
            for place, picks in self._picks.items()
        }
        self._check_size(most_kb)
        room.reserve(sum(self._kilobytes.values()))
        self._parts = list(places.in_parts(self._kilobytes))
        self._tallies: list[list[Tally]] = []
        self._remark_on_project()

    def preview(self, progress: Callable[[float], None] = lambda _: None) -> None:
        """Put on the record what the file would do. Nothing is saved."""
        for number, part in enumerate(self._parts, 1):
            self._plan(part)
            progress(number / len(self._parts))
        self._give_account()

    def carry_out(self) -> None:
        """Call this in one transaction, with the project locked."""
        for number, part in enumerate(self._parts, 1):
            self._plan(part).carry_out(by=self._record.committed_by, reason=f"Imported from {self._record.name}.")
            # Each time that what has been written doubles, and at the end.
            if len(self._parts) > 1 and (number.bit_count() == 1 or number == len(self._parts)):
                refresh_statistics(*(kind.model for kind in KINDS), LabTest, AgsGroup, AgsPlace, AgsRows, AgsLink)
        self._record.committed_at = timezone.now()
        self._give_account()

    def _plan(self, part: list[str]) -> Plan:
        self._log.settle()
        incoming = self._document.tables(self._picks[place] for place in part)
        # A row made by converting one of AGS 3 may belong elsewhere than that one did.
        names = list(dict.fromkeys([places.COMMON, *part, *_places_in(incoming, self._store.common)]))
        plan = Plan(self._record.project, self._store, names, incoming, _sender(self._document.outline), self._log)
        self._tallies.append(plan.tallies())
        return plan

    def _give_account(self) -> None:
        self._record.edition, self._record.entries = self._document.edition, self._log.entries()
        self._record.records = [summed(alike) for alike in zip(*self._tallies, strict=True)]

    def _check_size(self, most_kb: float) -> None:
        common_kb = self._kilobytes[places.COMMON]
        for place, kilobytes in self._kilobytes.items():
            if kilobytes + (0 if place == places.COMMON else common_kb) > most_kb:
                block, indexes = max(self._picks[place].items(), key=lambda pair: len(pair[1]), default=(None, ()))
                at = f", from line {block.lines[indexes[0]]} in {block.name}," if block else ""
                whose = "the groups that belong to no borehole" if place == places.COMMON else "one borehole"
                raise WrongState(
                    f"The rows of {whose}{at} are too many to import here, together with what the project holds there "
                    "already. Whoever runs Soillab can import the file with the command “soillab import_ags”."
                )

    def _remark_on_project(self) -> None:
        before, now = self._store.common.last("PROJ").get("PROJ_ID"), self._document.outline.last("PROJ")
        if before and now.get("PROJ_ID", before) != before:
            self._log.remark(
                "PROJ", now.line, f"This file is for project {now['PROJ_ID']}, and earlier ones were for {before}."
            )


def save_account(record: AgsImport) -> None:
    record.save(update_fields=["edition", "records", "entries", "committed_at"])


def _sender(outline: Tables) -> str:
    proj = outline.last("PROJ")
    return outline.last("TRAN").get("TRAN_PROD") or proj.get("PROJ_PROD") or proj.get("PROJ_CONT", "")


def _places_in(incoming: Tables, kept: Tables) -> Iterator[str]:
    groups = Tables(incoming | kept)
    for table in incoming.values():
        if places.is_by_borehole(groups[table.name], groups):
            yield from map(places.place_of, dict.fromkeys(row.get("LOCA_ID", "") for row in table.rows))


def _records_kb(project: Project) -> dict[str, float]:
    """By place, the memory for the samples and the laboratory's own tests that its borehole has."""
    own = Q(samples__tests__state__in=set(State) - {State.EXTERNAL})
    counted = project.boreholes.annotate(
        sample_kb=Count("samples", distinct=True) * places.kb_per_row("SAMP"),
        test_kb=Sum(F("samples__tests__extra_kb") + _KB_PER_OWN_TEST, filter=own, default=0),
    )
    imported_as = defaultdict(set)
    for pk, place in store.links_in(project).filter(kind=BOREHOLES.group).values_list("record", "place__name"):
        imported_as[pk].add(place)
    totals: dict[str, float] = defaultdict(float)
    for pk, name, sample_kb, test_kb in counted.values_list("pk", "name", "sample_kb", "test_kb"):
        for place in {places.place_of(name), *imported_as[pk]}:
            totals[place] += sample_kb + test_kb
    return totals
