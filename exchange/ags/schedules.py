"""A client's schedule (LBSG and LBST): which tests it asks for, and by when."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from exchange.ags import cells
from exchange.ags.dictionary import SAMPLE_KEYS
from exchange.ags.log import Log
from exchange.ags.tables import Key, Row, Tables, link_key
from exchange.batches import Batch
from labtests.models import LabTest, State
from labtests.services.sheets import recalculate
from projects.models import Borehole, Project, Sample

# A test's name is free text. The first pattern that it matches gives the method, or says that there is none here.
_METHODS = (
    (r"\bmcv\b|moisture condition|point load|ring shear|rock|chalk|sul[pf]|organic|\bph\b|suction|aggregate", ""),
    (r"\bcbr|california", "cbr"),
    (r"falling[ -]head", "falling-head"),
    (r"permeab|constant[ -]head|\bptst\b", "constant-head"),
    (r"compaction|proctor|\bcmpg\b|\bomc\b|dry density.*(moisture|water)|(moisture|water).*dry density", "compaction"),
    (r"unconfined|\bucs\b|\bluct\b", "unconfined-compression"),
    (r"triax|\btr[ie]g\b|\bq?u[um]\b|\b(qu|uum|c[iak]?[ud]m?)\b|undrained(?!.*vane)", "triaxial"),
    (r"shear ?box|direct shear|\bshbg\b", "direct-shear"),
    (r"vane|\blvan\b", "vane"),
    (r"oedom|consolidation|\bcong\b|\boed\b", "oedometer"),
    (r"shrinkage|\blslt\b|\bllin\b", "shrinkage-limit"),
    (r"atterberg|(liquid|plastic) limit|plasticity|\bllpl\b|\b(pi|ll)\b", "atterberg"),
    (r"\bpsd\b|particle size|grading|siev|sediment|hydrometer|pipette|\bgrag\b", "grading"),
    (r"particle density|specific gravity|\blpdn\b", "specific-gravity"),
    (r"relative density|(max|min)\w*\.? .*density|\breld\b", "relative-density"),
    (r"sand replacement|core cutter|(field|in.?situ) density", "field-density"),
    (r"density|\blden\b", "bulk-density"),
    (r"(moisture|water) content|\b(l?n?mc|wc)\b", "water-content"),
)
_CLOSED = re.compile(r"cancel|not required|^complete", re.IGNORECASE)
# What follows from a sheet's readings, and so is the same for every blank sheet of a method.
_DERIVED = ("designation", "schema_version", "results", "reported", "warnings")


@dataclass
class Order:
    key: str
    row: Row
    sample: Key
    method: str
    due_on: date | None
    remarks: str
    # Why it calls for no work, if it does not.
    closed: str


def method_for(name: str) -> str:
    return next((method for pattern, method in _METHODS if re.search(pattern, name, re.IGNORECASE)), "")


def orders(tables: Tables, log: Log) -> Iterator[Order]:
    schedules = {row.get("LBSG_REF"): row for row in tables.rows("LBSG")}
    for row in tables.rows("LBST"):
        table, name, status = tables["LBST"], row.get("LBST_TEST", ""), row.get("LBST_STAT", "")
        method = method_for(f"{name} {row.get('LBST_TTYP', '')}")
        if not method:
            log.remark("LBST", row.line, f"No method here matches “{name}”, so it is kept but not scheduled.")
            continue
        due = cells.day(table, row, "LBST_DUE") or cells.day(
            tables["LBSG"], schedules.get(row.get("LBSG_REF"), Row()), "LBSG_DUE"
        )
        said = [name, *row.key(["LBST_METH", "LBST_PREP", "LBST_DEPN", "LBST_DETL", "LBST_REM"])]
        closed = f"The schedule gives it as {status.lower()}." if _CLOSED.search(status) else ""
        yield Order(
            link_key(*row.key(table.keys)),
            row,
            row.key(SAMPLE_KEYS),
            method,
            due,
            f"Ordered as: {'; '.join(filter(None, said))}"[:10_000],
            closed or ("The schedule gives it as done." if "LBST_DONE" in row else ""),
        )


class Scheduling:
    """Turns orders into scheduled tests. Work that has begun is never cancelled."""

    def __init__(
        self,
        project: Project,
        held: Tables,
        links: dict[str, int],
        ordered: set[int],
        tests: dict[int, LabTest],
        log: Log,
    ) -> None:
        """`ordered` are the ids of the tests that already answer an order."""
        self.batch = Batch("scheduled tests", LabTest)
        self._standard, self._links, self._tests, self._log = project.standard, links, tests, log
        self._project = project
        self._earlier = {order.key: order for order in orders(held, Log())}
        self._ordered = ordered
        self._blank_sheets: dict[str, dict[str, Any]] = {}

    def take(self, order: Order, sample: Sample, beside: list[LabTest]) -> None:
        """`beside` are the sample's tests of this method, among them those that the file brings, which have no id yet."""
        if order.key in self.batch.linked:
            return
        external = [test for test in beside if test.state == State.EXTERNAL]
        # A result from before the order does not answer it: the client may want the test repeated.
        is_answered = any(test.pk is None or order.key in self._earlier for test in external)
        if test := self._tests.get(self._links.get(order.key, 0)):
            self._follow(order, test, is_answered=any(one.pk is None for one in external))
        elif order.closed or is_answered:
            self._log.remark(
                "LBST", order.row.line, f"{order.closed or 'It has its result.'} It is kept, but not scheduled."
            )
        elif order.row.line:
            own = (one for one in beside if one.state != State.EXTERNAL and one.pk not in self._ordered)
            if test := next(own, None):
                self._ordered.add(test.pk)
                self.batch.unchanged += 1
            else:
                test = self._schedule(order, sample)
        if test:
            self.batch.linked[order.key] = test

    def _follow(self, order: Order, test: LabTest, *, is_answered: bool) -> None:
        earlier = self._earlier.get(order.key, order)
        reason = order.closed if order.closed != earlier.closed else ""
        if test.state == State.SCHEDULED and (reason or is_answered):
            reason = reason or "Another laboratory's result has been imported."
            self.batch.change(test, {"state": State.CANCELLED, "cancel_reason": reason})
        elif order.row.line:
            if reason and test.is_editable:
                self._log.remark("LBST", order.row.line, f"{reason} Test {test.pk} has begun, so it is left as it is.")
            is_moved = test.is_editable and order.due_on != earlier.due_on
            self.batch.change(test, {"due_on": order.due_on} if is_moved else {})

    def _schedule(self, order: Order, sample: Sample) -> LabTest:
        if order.method not in self._blank_sheets:
            nowhere = Sample(borehole=Borehole(project=self._project))  # so that nothing is read but the plan's basis
            blank = LabTest(sample=nowhere, method=order.method, standard=self._standard)
            recalculate(blank, by=None)
            self._blank_sheets[order.method] = {name: getattr(blank, name) for name in _DERIVED}
        details = {"due_on": order.due_on, "remarks": order.remarks, **self._blank_sheets[order.method]}
        test = LabTest(sample=sample, method=order.method, standard=self._standard, version=1, **details)
        self.batch.new.append(test)
        return test
