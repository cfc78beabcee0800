"""Gathering what an export holds: the kept rows as they came, what has been changed or added here, and our own tests."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any

from accounts import clock
from accounts.models import Laboratory
from core import room
from core.errors import WrongState
from exchange.ags import formats, site, store, writing
from exchange.ags.dictionary import FILE_GROUPS, IDENTIFIERS
from exchange.ags.external import external_tests
from exchange.ags.layouts import CODES, METHODS
from exchange.ags.log import Log
from exchange.ags.own import OwnTests, described
from exchange.ags.site import BOREHOLES, SAMPLES, Kind
from exchange.ags.tables import Key, Row, Table, Tables, loosely
from labtests.models import LabTest, State
from labtests.models.sheets import LabTests
from projects.models import Project

MOST_TESTS = 50_000
_KB_PER_TEST = 7
_SITE_GROUPS = {"PROJ", *FILE_GROUPS, *(kind.group for kind in site.KINDS)}


@dataclass(frozen=True)
class Selection:
    """Each collection, unless it is empty, narrows the export. With `methods` or `tests`, other groups stay behind."""

    boreholes: Collection[int] = ()
    methods: Collection[str] = ()
    tests: Collection[int] = ()
    preliminary: bool = False
    issue: str = "1"


def export(project: Project, selection: Selection) -> str:
    tables, links, laboratory = store.kept_tables(project), store.kept_links(project), Laboratory.current().name
    tests = _tests(project, selection)
    external, own = _chosen(tests, selection)
    _drop_other_tests(tables, links[store.TESTS], external, selection)
    ground = _Site(project, tables, links, selection, set(own.values()))
    rows = OwnTests(tables, laboratory)
    # One by one, since a test takes ten times the memory of its rows.
    for test in tests.exclude(state=State.EXTERNAL).select_related("sample").defer("working").iterator(chunk_size=100):
        if test.pk in own:
            rows.add(test, ground.keys[SAMPLES][test.sample_id])
    _introduce(tables, project, selection, laboratory)
    return writing.write(tables, CODES)


def _tests(project: Project, selection: Selection) -> LabTests:
    states = [State.APPROVED, State.EXTERNAL, *([State.SUBMITTED, State.IN_PROGRESS] if selection.preliminary else [])]
    tests = LabTest.objects.in_project(project).in_state(*states).filter(method__in=METHODS)
    if selection.boreholes:
        tests = tests.filter(sample__borehole__in=selection.boreholes)
    if selection.methods:
        tests = tests.filter(method__in=selection.methods)
    if (count := tests.count()) > MOST_TESTS:
        raise WrongState(f"One file holds at most {MOST_TESTS:,} tests. Choose some of the boreholes or methods.")
    room.reserve(count * _KB_PER_TEST)
    return tests.order_by("pk")


def _chosen(tests: LabTests, selection: Selection) -> tuple[set[int], dict[int, int]]:
    """The ids of the external tests, and the id of each own test's sample by the test's."""
    drafts = tests.filter(state=State.IN_PROGRESS).only("method", "errors", "reported").iterator(chunk_size=100)
    unfinished, wanted = {draft.pk for draft in drafts if not _has_result(draft)}, set(selection.tests)
    external, own = set(), {}
    for pk, state, sample_id in tests.values_list("pk", "state", "sample"):
        if pk not in unfinished and (pk in wanted or not wanted):
            if state == State.EXTERNAL:
                external.add(pk)
            else:
                own[pk] = sample_id
    return external, own


def _has_result(draft: LabTest) -> bool:
    return not draft.errors and any(draft.reported.get(headline.name) for headline in draft.declaration.headlines)


def _drop_other_tests(tables: Tables, links: dict[str, int], wanted: set[int], selection: Selection) -> None:
    """Leave out the rows of external tests that are superseded or not selected."""
    staying, leaving = set[int](), set[int]()
    for found in external_tests(tables, Log()):
        (staying if links.get(found.key) in wanted else leaving).update(id(row) for _, row in found.rows)
    only_tests = selection.methods or selection.tests
    for table in tables.values():
        if table.name not in _SITE_GROUPS:
            table.rows = [row for row in table.rows if id(row) in staying or not (only_tests or id(row) in leaving)]
    _drop_orphans(tables)


def _drop_orphans(tables: Tables) -> None:
    for table in tables.parents_first():
        for name in filter(None, (table.parent, "SAMP" if table.name == "LBST" else "")):
            parent = tables.get(name) or Table.named(name)
            present = {row.key(parent.keys) for row in parent.rows}
            table.rows = [row for row in table.rows if row.key(parent.keys) in present]


class _Site:
    """Brings the kept rows of boreholes, samples, strata and SPT values in line with the records."""

    def __init__(
        self, project: Project, tables: Tables, links: store.Links, selection: Selection, tested_samples: set[int]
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
            records = {
                record.pk: record
                for record in kind.records(project)
                if not selection.boreholes or getattr(record, "borehole_id", record.pk) in selection.boreholes
            }
            self._revise(kind, records)
            for pk, record in records.items():
                if pk not in self.keys[kind] and not (kind is SAMPLES and pk in stand_ins):
                    self._add(kind, record)
        _drop_orphans(tables)

    def _revise(self, kind: Kind, records: dict[int, Any]) -> None:
        table = self._tables.made(kind.group)
        drafts = [draft for draft in self._drafts[kind] if draft.row]
        moved: dict[Key, Key | None] = {}
        for draft in drafts:
            before, record = draft.row.key(table.keys), records.get(self._links[kind.group].get(draft.key, 0))
            if record is None:
                moved[before] = None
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
    value, column = (
        getattr(record, name),
        described(kind.group, heading, name, kind.model._meta.get_field(name).verbose_name),
    )
    if isinstance(value, int | float):
        # A length typed in feet has many places in metres, of which four are enough.
        text = formats.write_exactly(round(value, 4), column.type or "2DP")
    else:
        text = value.isoformat() if isinstance(value, date) else value or ""
    table.put(row, heading, text if text.strip() else "", column)


def _introduce(tables: Tables, project: Project, selection: Selection, laboratory: str) -> None:
    """PROJ and TRAN. The project keeps the id by which the client's own file knew it."""
    details = {"PROJ_NAME": project.name, "PROJ_LOC": project.location, "PROJ_CLNT": project.client}
    proj = (
        {"PROJ_ID": project.code} | tables.last("PROJ") | {name: text for name, text in details.items() if text.strip()}
    )
    tables.made("PROJ").rows = [Row(proj)]
    is_preliminary = selection.preliminary
    tables["TRAN"] = Table.named("TRAN")
    tables["TRAN"].rows = [
        Row(
            {
                "TRAN_ISNO": selection.issue.strip() or "1",
                "TRAN_DATE": clock.today().isoformat(),
                "TRAN_PROD": laboratory,
                "TRAN_STAT": "Preliminary" if is_preliminary else "Final",
                "TRAN_DESC": "Includes results that have not been checked"
                if is_preliminary
                else "Approved and external results",
                "TRAN_AGS": writing.EDITION,
                "TRAN_RECV": project.client.strip() or "Not stated",
                "TRAN_DLIM": "|",
                "TRAN_RCON": writing.CONCATENATOR,
                "TRAN_REM": f"Results that do not name {laboratory} as their laboratory are as others reported them",
            }
        )
    ]
