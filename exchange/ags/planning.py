"""Working out what a file's rows for some boreholes would do to a project."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from exchange.ags import site
from exchange.ags.basis import Basis
from exchange.ags.changes import Changes
from exchange.ags.dictionary import SAMPLE_KEYS, Column
from exchange.ags.external import ExternalTest, external_tests
from exchange.ags.external_sheets import ExternalSheet
from exchange.ags.log import Log
from exchange.ags.merging import merge
from exchange.ags.own import numbered_reference
from exchange.ags.schedules import Scheduling, orders
from exchange.ags.site import BOREHOLES, SAMPLES, Draft, Kind
from exchange.ags.store import ORDERS, TESTS, Store
from exchange.ags.tables import Row, Tables, folded, link_key
from exchange.ags.writing import plain
from exchange.batches import Batch
from labtests.models import LabTest, State
from projects.models import Sample


class Plan:
    """It writes nothing. `sender` stands for the laboratory where the rows name none."""

    def __init__(self, basis: Basis, store: Store, incoming: Tables, sender: str) -> None:
        self.project, self.log, self._basis, self._store, self._incoming = basis.project, Log(), basis, store, incoming
        self._held = store.held(basis.places)
        self._tables = merge(self._held, incoming, self.log)
        store.carry_over(self._tables)
        self._site: dict[Kind, Batch] = {}
        self._known: dict[Kind, dict[tuple[Any, ...], list[Any]]] = {}
        for kind in site.KINDS:
            self._plan_site(kind)
        self._tests = basis.tests
        self._on_sample: dict[tuple[int, str], list[LabTest]] = defaultdict(list)
        samples = {sample.pk: sample for found in self._known[SAMPLES].values() for sample in found}
        for test in self._tests.values():
            if test.state != State.CANCELLED:
                self._on_sample[id(samples.get(test.sample_id)), test.method].append(test)
        self._results = Batch("external results", LabTest)
        self._plan_results(sender)
        links = basis.links[ORDERS]
        ordered = {*links.values(), *basis.linked_elsewhere[ORDERS]}
        scheduling = Scheduling(self.project, self._held, links, ordered, self._tests, self.log)
        for order in orders(self._tables, self.log):
            if sample := self._site[SAMPLES].linked.get(link_key(*order.sample)):
                scheduling.take(order, sample, self._on_sample[id(sample), order.method])
        # By the kind of their links.
        self._batches = {kind.group: batch for kind, batch in self._site.items()}
        self._batches |= {TESTS: self._results, ORDERS: scheduling.batch}

    def changes(self) -> Changes:
        links = {}
        for name, batch in self._batches.items():
            found = {key: (record.pk or record) if record else 0 for key, record in batch.linked.items()}
            if found != self._basis.links[name]:
                links[name] = found
        rows = self._store.revision(self._held, self._tables, links, self._basis.places)
        # Without the records that stay as they are.
        batches = {name: replace(batch, linked={}) for name, batch in self._batches.items()}
        self.log.settle()
        return Changes(self._basis.places, self._basis.fingerprint, batches, rows, self.log)

    def _plan_site(self, kind: Kind) -> None:
        batch = self._site[kind] = Batch(kind.label, kind.model)
        records, links = self._basis.records[kind.group], self._basis.links[kind.group]
        earlier = {draft.key: draft.fields for draft in site.drafts(kind, self._held, Log())}
        drafts = list(site.drafts(kind, self._tables, self.log))
        boreholes = {borehole.pk: borehole for found in self._known.get(BOREHOLES, {}).values() for borehole in found}
        known = self._known[kind] = defaultdict(list)
        for record in records.values():
            borehole = None if kind is BOREHOLES else boreholes.get(record.borehole_id)
            known[_identity(kind, borehole, vars(record))].append(record)
        taken = {links.get(draft.key) for draft in drafts} | self._basis.linked_elsewhere[kind.group]
        for draft in drafts:
            record = records.get(links.get(draft.key))
            if record and draft.row.line:
                # Only what the file has changed, so that a correction made here outlives the same file sent again.
                before = earlier.get(draft.key, {})
                changes = {name: value for name, value in draft.fields.items() if value != before.get(name)}
                batch.change(record, _consistent(record, changes))
            elif draft.row.line or (not record and kind in (BOREHOLES, SAMPLES) and self._is_named(kind, draft)):
                record = self._match_or_make(kind, draft, taken)
            batch.linked[draft.key] = record
        kept = {id(record) for record in batch.linked.values()}
        if kind not in (BOREHOLES, SAMPLES):
            batch.removed = [records[pk] for pk in set(links.values()) if pk in records and id(records[pk]) not in kept]

    def _is_named(self, kind: Kind, draft: Draft) -> bool:
        """True if the file has a row that belongs to this one, whose record was deleted here."""
        keys = self._tables[kind.group].keys
        return any(row.key(keys) == draft.row.key(keys) for table in self._incoming.values() for row in table.rows)

    def _match_or_make(self, kind: Kind, draft: Draft, taken: set[int | None]) -> Any:
        batch = self._site[kind]
        borehole = None if kind is BOREHOLES else self._site[BOREHOLES].linked[draft.row.get("LOCA_ID", "")]
        alike = self._known[kind][_identity(kind, borehole, draft.fields)]
        same = [one for one in alike if all(getattr(one, name) == draft.fields[name] for name in kind.identity)]
        free = [one for one in (*same, *alike) if one.pk and one.pk not in taken]
        # Two boreholes or samples cannot have one identity, but two strata can.
        if same and kind in (BOREHOLES, SAMPLES) and not (free and free[0] is same[0]):
            return same[0]
        if free:
            taken.add(free[0].pk)
            given = {
                name: value
                for name, value in draft.fields.items()
                if value not in (None, "") and name not in kind.identity
            }
            batch.change(free[0], _consistent(free[0], given))
            return free[0]
        record = kind.model(**draft.fields, **({"borehole": borehole} if borehole else {"project": self.project}))
        alike.append(record)
        batch.new.append(record)
        return record

    def _sample(self, test: ExternalTest) -> Sample:
        sample: Sample | None = self._site[SAMPLES].linked.get(link_key(*test.sample))
        if sample is None:  # a test in the ground needs a sample to stand on
            row, table = Row(zip(SAMPLE_KEYS, test.sample, strict=True)), test.rows[0][0]
            fields = site.fields_of(
                SAMPLES, replace(table, columns={"SAMP_TOP": Column(table.unit("IDEN_DPTH"))}), row, Log()
            )
            sample = self._match_or_make(SAMPLES, Draft("", row, fields), set())
        return sample

    def _plan_results(self, sender: str) -> None:
        batch, links, laboratory = self._results, self._basis.links[TESTS], self._basis.laboratory
        set_aside: dict[int, str] = {}
        for found in external_tests(self._tables, self.log):
            record = self._tests.get(links.get(found.key, 0))
            if not found.line:
                batch.linked[found.key] = record
                continue
            sample = self._sample(found)
            sheet = ExternalSheet(found, self.log)
            fields = sheet.fields(record.external_laboratory if record else sender)
            beside = self._on_sample[id(sample), found.layout.method]
            if own := None if record else _own_test(beside, fields, laboratory):
                reason = f"This is the laboratory's own test {own.pk}, which a file never overwrites."
                set_aside |= {id(row): reason for _, row in found.rows}
                continue
            for warning in sheet.warnings:
                self.log.remark(found.layout.group, found.line, warning["message"])
            if record:
                batch.change(record, fields)
            else:
                record = LabTest(sample=sample, method=found.layout.method, state=State.EXTERNAL, version=1, **fields)
                batch.new.append(record)
                beside.append(record)
            batch.linked[found.key] = record
        self._set_aside(set_aside)
        for key, pk in links.items():
            if key not in batch.linked and pk in self._tests and self._tests[pk].state != State.CANCELLED:
                batch.change(self._tests[pk], {"state": State.CANCELLED, "cancel_reason": "A later file withdrew it."})

    def _set_aside(self, reasons: dict[int, str]) -> None:
        """Take out the rows that have a reason, by their identity."""
        for table in self._tables.values():
            for row in table.rows:
                if row.line and id(row) in reasons:
                    self.log.outcome(table.name, row.line, "set-aside", reasons[id(row)])
            table.rows = [row for row in table.rows if id(row) not in reasons]


def _identity(kind: Kind, borehole: Any, fields: dict[str, Any]) -> tuple[Any, ...]:
    """Without regard to case or spaces. A borehole that is not saved yet has no id, so it stands for itself."""
    values = (fields[name] for name in kind.identity)
    return (id(borehole), *(folded(value) if isinstance(value, str) else value for value in values))


def _consistent(record: Any, changes: dict[str, Any]) -> dict[str, Any]:
    """The changes, less a base that would lie above a top corrected here."""
    base, top = changes.get("base_m"), getattr(record, "top_m", None)
    return {
        name: value for name, value in changes.items() if name != "base_m" or base is None or top is None or base >= top
    }


def _own_test(beside: list[LabTest], fields: dict[str, Any], laboratory: str) -> LabTest | None:
    """The laboratory's own test on the same specimen, if it is approved or the row is its own preliminary result."""
    is_from_here = fields["external_laboratory"] == plain(laboratory)
    for test in beside:
        if test.state == State.EXTERNAL or not (test.state == State.APPROVED or (is_from_here and test.readings)):
            continue
        # An export adds a number to the reference of a test that would otherwise share another's keys.
        is_same_reference = fields["specimen"] in (test.specimen, numbered_reference(test))
        if is_same_reference and test.specimen_depth_m in (None, fields["specimen_depth_m"]):
            return test
    return None
