"""For an export: bringing the kept rows of boreholes, samples, strata and SPT values in line with their records."""

from collections.abc import Collection
from datetime import date
from typing import Any

from exchange.ags import formats, site, store
from exchange.ags.dictionary import IDENTIFIERS
from exchange.ags.log import Log
from exchange.ags.own import described
from exchange.ags.site import BOREHOLES, SAMPLES, Kind
from exchange.ags.tables import Key, Row, Table, Tables, loosely
from labtests.models import LabTest, State
from projects.models import Project

_LEFT_OUT = "\0"  # which no name holds


class RevisedSite:
    """With `boreholes`, all others are left out. `tested_samples` are those with a test of our own in the export."""

    def __init__(
        self, project: Project, tables: Tables, links: store.Links, boreholes: Collection[int], tested_samples: set[int]
    ) -> None:
        self._tables, self._links = tables, links
        # The links know each row by the keys that it came with, so these are read before anything is renamed.
        self._drafts = {kind: list(site.drafts(kind, tables, Log())) for kind in site.KINDS}
        # By kind and id, the keys of each record's row.
        self.keys: dict[Kind, dict[int, Key]] = {kind: {} for kind in site.KINDS}
        # These were made only for an imported test in the ground to stand on.
        in_ground = LabTest.objects.in_project(project).filter(method="field-density", state=State.EXTERNAL)
        stand_ins = set(in_ground.values_list("sample", flat=True)) - tested_samples
        for kind in site.KINDS:
            records = {record.pk: record for record in kind.records(project, boreholes).iterator()}
            self._revise(kind, records)
            for pk, record in records.items():
                if pk not in self.keys[kind] and not (kind is SAMPLES and pk in stand_ins):
                    self._add(kind, record)
        for table in tables.values():
            table.rows = [row for row in table.rows if not row.get("LOCA_ID", "").startswith(_LEFT_OUT)]
        tables.drop_orphans()

    def _revise(self, kind: Kind, records: dict[int, Any]) -> None:
        table = self._tables.made(kind.group)
        drafts = [draft for draft in self._drafts[kind] if draft.row]
        moved: dict[Key, Key | None] = {}
        for draft in drafts:
            before, record = draft.row.key(table.keys), records.get(self._links[kind.group].get(draft.key, 0))
            if record is None:
                # A borehole's rows are only marked for now, since its samples may have been moved to another.
                moved[before] = (_LEFT_OUT + before[0],) if kind is BOREHOLES else None
                draft.row.clear()
                continue
            for heading, name in kind.fields.items():
                if _is_edited(heading, draft.fields[name], getattr(record, name)):
                    _put(table, draft.row, kind, heading, record)
            if kind is not BOREHOLES:
                draft.row.set(["LOCA_ID"], self.keys[BOREHOLES][record.borehole_id])
            self.keys[kind].setdefault(record.pk, draft.row.key(table.keys))
            if draft.row.key(table.keys) != before:
                moved[before] = draft.row.key(table.keys)
        revised = {id(draft.row) for draft in drafts}
        table.rows = [row for row in table.rows if row]
        if moved and kind in (BOREHOLES, SAMPLES):
            self._follow(table.keys, moved, revised)

    def _follow(self, keys: Key, moved: dict[Key, Key | None], revised: set[int]) -> None:
        """Give every row of a renamed borehole or sample its new keys, and leave out those of one that is gone."""
        for table in self._tables.values():
            if keys[-1] not in {*table.keys, *table.columns} and "SAMP" not in self._tables.ancestors(table):
                continue
            for row in table.rows:
                if id(row) not in revised and (key := row.key(keys)) in moved:
                    if new := moved[key]:
                        row.set(keys, new)
                    else:
                        row.clear()
            table.rows = [row for row in table.rows if row]

    def _add(self, kind: Kind, record: Any) -> None:
        table, row = self._tables[kind.group], Row()
        if kind is not BOREHOLES:
            table.put(row, "LOCA_ID", self.keys[BOREHOLES][record.borehole_id][0], described("LOCA", "LOCA_ID"))
        for heading in kind.fields:
            _put(table, row, kind, heading, record)
        table.rows.append(row)
        self.keys[kind][record.pk] = row.key(table.keys)


def _is_edited(heading: str, imported: Any, now: Any) -> bool:
    if heading in IDENTIFIERS:  # the client's spelling stands
        return loosely([heading], (imported,)) != loosely([heading], (now,))
    return bool(imported != now)


def _put(table: Table, row: Row, kind: Kind, heading: str, record: Any) -> None:
    name = kind.fields[heading]
    value = getattr(record, name)
    column = described(kind.group, heading, name, kind.model._meta.get_field(name).verbose_name)
    if isinstance(value, int | float):
        # A length typed in feet has many places in metres, of which four are enough.
        text = formats.write_exactly(round(value, 4), column.type or "2DP")
    else:
        text = value.isoformat() if isinstance(value, date) else value or ""
    table.put(row, heading, text if text.strip() else "", column)
