"""Taking a file into a project, a few boreholes at a time."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from django.db.models import Count
from django.utils import timezone

from core.table_statistics import refresh_statistics
from exchange.ags import partition, store
from exchange.ags.document import Document
from exchange.ags.log import Log
from exchange.ags.planning import Plan
from exchange.ags.site import KINDS
from exchange.ags.tables import Tables
from exchange.models import AgsGroup, AgsImport, AgsLink, AgsPlace, AgsRows
from labtests.models import LabTest
from projects.models import Project


class Import:
    def __init__(self, record: AgsImport, document: Document, log: Log) -> None:
        self._record, self._document, self._log = record, document, log
        self._store = store.Store(record.project)
        self._picks = document.by_place(self._store.common)
        held = store.row_counts(record.project) + _records_by_place(record.project)
        sizes = {place: sum(map(len, picks.values())) + held[place] for place, picks in self._picks.items()}
        self._parts = list(partition.in_parts(sizes))
        self._counts: dict[str, Counter[str]] = defaultdict(Counter)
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
        names = list(dict.fromkeys([partition.COMMON, *part, *_places_in(incoming, self._store.common)]))
        plan = Plan(self._record.project, self._store, names, incoming, _sender(self._document.outline), self._log)
        for batch in plan.batches.values():
            self._counts[batch.label].update(batch.counts())
        return plan

    def _give_account(self) -> None:
        self._record.edition, self._record.entries = self._document.edition, self._log.entries()
        self._record.records = [{"kind": label, **counts} for label, counts in self._counts.items()]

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
        if partition.is_by_borehole(groups[table.name], groups):
            yield from map(partition.place_of, dict.fromkeys(row.get("LOCA_ID", "") for row in table.rows))


def _records_by_place(project: Project) -> Counter[str]:
    """How many samples and tests each borehole has. Planning loads them all."""
    counted = project.boreholes.annotate(records=Count("samples", distinct=True) + Count("samples__tests"))
    totals = Counter[str]()
    for name, records in counted.values_list("name", "records"):
        totals[partition.place_of(name)] += records
    return totals
