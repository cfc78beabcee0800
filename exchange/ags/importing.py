"""Taking a file into a project, a few boreholes at a time.

All of it is planned before any lock is taken. Under the lock, each part is checked against what its plan rested on and
then written. A part that someone has changed meanwhile is planned again there, so their work is never undone.
"""

import pickle
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db.models import Count
from django.utils import timezone

from core import records
from core.table_statistics import refresh_statistics
from exchange.ags import partition, store
from exchange.ags.basis import Basis, hold_all
from exchange.ags.changes import Changes
from exchange.ags.document import Document
from exchange.ags.log import Log
from exchange.ags.planning import Plan
from exchange.ags.site import KINDS
from exchange.ags.tables import Tables
from exchange.models import AgsGroup, AgsImport, AgsLink, AgsPlace, AgsRows
from labtests.models import LabTest
from projects.models import Project

Progress = Callable[[float], None]


class Import:
    def __init__(self, record: AgsImport, document: Document, log: Log) -> None:
        self._record, self._document, self._log = record, document, log
        self._counts: dict[str, Counter[str]] = defaultdict(Counter)
        # The ids of the records that the plans have read, by the group of their kind.
        self._read: dict[str, set[int]] = defaultdict(set)
        self._divide()

    def _divide(self) -> None:
        project = self._record.project
        self._store = store.Store(project)
        self._common_before = self._store.common
        self._picks = self._document.by_place(self._store.common)
        held = store.row_counts(project) + _records_by_place(project)
        sizes = {place: sum(map(len, picks.values())) + held[place] for place, picks in self._picks.items()}
        self._parts = list(partition.in_parts(sizes))

    def preview(self, progress: Progress = lambda _: None) -> None:
        """Put on the record what the file would do. Nothing is saved."""
        self._remark_on_project()
        for number, part in enumerate(self._parts, 1):
            self._count(self._plan(part))
            progress(number / len(self._parts))
        self._give_account()

    @contextmanager
    def planned(self, progress: Progress = lambda _: None) -> Iterator[Iterator[Changes]]:
        """Each part's changes, for `carry_out`. They wait in a file that has no name, so that memory holds only one."""
        with tempfile.TemporaryFile() as file:
            for number, part in enumerate(self._parts, 1):
                pickle.dump(self._plan(part), file)
                progress(number / len(self._parts))
            file.seek(0)
            yield (pickle.load(file) for _ in self._parts)

    def carry_out(self, planned: Iterator[Changes]) -> None:
        """Call this in one transaction."""
        project = self._record.project = records.locked(self._record.project)  # imports into it take turns
        hold_all(self._read)
        self._store = store.Store(project)
        if self._store.common != self._common_before:  # another file has come in, which may even part this one anew
            self._divide()
            planned = iter(())
        self._remark_on_project()
        expected = self._common_before
        for number, part in enumerate(self._parts, 1):
            changes = next(planned, None)
            stands = changes is not None and self._store.common == expected and self._still_stands(changes)
            expected = changes.rows.common if changes else expected
            if not (changes and stands):
                del changes  # before its successor takes as much memory again
                changes = self._plan(part, held=True)
            changes.write(project, by=self._record.committed_by, reason=f"Imported from {self._record.name}.")
            self._store.common = changes.rows.common
            self._count(changes)
            # Each time that what has been written doubles, and at the end.
            if len(self._parts) > 1 and (number.bit_count() == 1 or number == len(self._parts)):
                refresh_statistics(*(kind.model for kind in KINDS), LabTest, AgsGroup, AgsPlace, AgsRows, AgsLink)
        self._record.committed_at = timezone.now()
        self._give_account()

    def _still_stands(self, changes: Changes) -> bool:
        return Basis(self._record.project, changes.places, held=True, whole=False).fingerprint == changes.fingerprint

    def _plan(self, part: list[str], *, held: bool = False) -> Changes:
        incoming = self._document.tables(self._picks[place] for place in part)
        # A row made by converting one of AGS 3 may belong elsewhere than that one did.
        places = list(dict.fromkeys([partition.COMMON, *part, *_places_in(incoming, self._store.common)]))
        basis = Basis(self._record.project, places, held=held)
        for group, found in basis.records.items():
            self._read[group].update(found)
        return Plan(basis, self._store, incoming, _sender(self._document.outline)).changes()

    def _count(self, changes: Changes) -> None:
        self._log.extend(changes.log)
        for batch in changes.batches.values():
            self._counts[batch.label].update(batch.counts())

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
    for name, count in counted.values_list("name", "records"):
        totals[partition.place_of(name)] += count
    return totals
