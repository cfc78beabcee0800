"""Another laboratory's tests, gathered from their rows with every value as it was reported."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from exchange.ags import cells, units
from exchange.ags.dictionary import SAMPLE_KEYS
from exchange.ags.layouts import AGS_FRACTIONS, LAYOUTS, OWN_FRACTIONS, Layout
from exchange.ags.log import Log
from exchange.ags.tables import Key, Row, Table, Tables, folded, link_key
from labtests.declaration.readings import Reading
from labtests.declaration.results import Result


@dataclass
class Values:
    """Those of a test, or of one of its points."""

    row: Row
    readings: dict[str, Any] = field(default_factory=dict)
    results: dict[str, Any] = field(default_factory=dict)
    reported: dict[str, Any] = field(default_factory=dict)
    # Each number's last place, in Soillab's unit.
    steps: dict[str, float] = field(default_factory=dict)

    def number(self, name: str) -> float | None:
        value = self.results.get(name, self.readings.get(name))
        return value if isinstance(value, float) else None

    def drop(self, *names: str) -> None:
        for name in names:
            for part in (self.readings, self.results, self.reported):
                part.pop(name, None)


@dataclass
class ExternalTest:
    layout: Layout
    # Names it from one edition of a file to the next.
    key: str
    # The keys of its row of SAMP. A test in the ground has none, and these are then made from its place.
    sample: Key
    values: Values
    points: list[Values]
    # Every row that it came from, with its table.
    rows: list[tuple[Table, Row]]

    @property
    def line(self) -> int:
        """The first of its lines in the file in hand, or 0 if it is from an earlier one."""
        return next((row.line for _, row in self.rows if row.line), 0)

    @property
    def is_empty(self) -> bool:
        return not (self.values.reported or self.points)


def external_tests(tables: Tables, log: Log) -> list[ExternalTest]:
    found: dict[str, ExternalTest] = {}
    for layout in LAYOUTS:
        for test in _of_layout(layout, tables, log):
            if first := found.get(test.key):
                _absorb(first, test)
            else:
                found[test.key] = test
    for test in found.values():
        if test.is_empty:
            log.remark(test.layout.group, test.line, "It has no result, so it is kept but makes no test.")
    return [test for test in found.values() if not test.is_empty]


def _absorb(test: ExternalTest, other: ExternalTest) -> None:
    for part in ("row", "readings", "results", "reported", "steps"):
        for name, value in getattr(other.values, part).items():
            getattr(test.values, part).setdefault(name, value)
    test.points += other.points
    test.rows += other.rows


def _of_layout(layout: Layout, tables: Tables, log: Log) -> list[ExternalTest]:
    if not tables.rows(layout.group):
        return []
    table, points = tables[layout.group], defaultdict(list)
    for row in tables.rows(layout.points.group) if layout.points else ():
        points[row.key(table.keys)].append(row)
    general_keys = Table.named(layout.details).keys
    generals = {row.key(general_keys): row for row in tables.rows(layout.general)}
    tests, different = [], defaultdict[Key, list[Row]](list)
    for row in table.rows:
        if layout.group == "PTST" and _is_falling_head(row) != (layout.method == "falling-head"):
            continue
        key, general = row.key(table.keys), generals.get(row.key(general_keys))
        if row not in different[key]:
            different[key].append(row)
        # Rows that share a key are tests of their own, unless they repeat each other or share their points.
        turn = 0 if layout.points else different[key].index(row)
        test = ExternalTest(
            layout,
            link_key(*key, layout.method, layout.joins or layout.group, str(turn)),
            _sample_key(layout, row),
            _test_values(layout, table, Row((general or {}) | row, row.line), log),
            [],
            [(table, row), *([(tables[layout.general], general)] if general else [])],
        )
        if layout.points and key in points:
            _take_points(test, tables[layout.points.group], points.pop(key), log)
        tests.append(test)
    return list(_join_stages(tests, log)) if layout.staged else tests


def _is_falling_head(row: Row) -> bool:
    said = row.get("PTST_TYPE") or " ".join(row.key(["PTST_CELL", "PTST_METH", "PTST_REM"]))
    return bool(re.search(r"fall|variable|\bFHP?\b", said, re.IGNORECASE))


def _sample_key(layout: Layout, row: Row) -> Key:
    if layout.group == "IDEN" and not any(row.key(SAMPLE_KEYS[1:])):
        return (*row.key(["LOCA_ID", "IDEN_DPTH", "IDEN_TESN"]), "", "")
    return row.key(SAMPLE_KEYS)


def _test_values(layout: Layout, table: Table, row: Row, log: Log) -> Values:
    headings = dict(layout.values)
    if layout.group == "GRAG":
        headings |= OWN_FRACTIONS if any(row.key(OWN_FRACTIONS)) else AGS_FRACTIONS
    method = layout.declaration
    values = _values(table, row, headings, method.reading_fields, method.result_fields, log)
    for choice in layout.choices:
        code = folded(row.get(choice.heading, ""))
        options = [key for key, (known, _) in choice.codes.items() if folded(known) in code]
        if code and (options or "other" in choice.codes):
            values.readings[choice.reading] = [*options, "other"][0]
    return values


def _values(
    table: Table,
    row: Row,
    headings: Mapping[str, str],
    readings: Mapping[str, Reading],
    results: Mapping[str, Result],
    log: Log,
) -> Values:
    values = Values(row)
    for heading, name in headings.items():
        if heading not in row:
            continue
        if name in readings and readings[name].kind == "text":
            values.readings[name] = row[heading][:200]
        elif found := cells.cell(table, row, heading, name, log):
            if name in results:
                values.results[name], values.reported[name] = found.value, found.text
            if found.value is not None:
                by = units.factor(table.unit(heading), units.unit_of(name)) or 1
                values.steps[name] = units.last_place(row[heading]) * by
                if name in readings:
                    values.readings[name] = found.value
            elif not re.match(r"[<>]|N\.?P|NON", found.text.upper()):
                log.remark(table.name, row.line, f"{heading} is not a plain number. It is kept as text.")
    return values


def _take_points(test: ExternalTest, table: Table, rows: list[Row], log: Log) -> None:
    layout, method, seen = test.layout.points, test.layout.declaration, set()
    assert layout
    readings, results = method.reading_fields[layout.grid], method.result_fields[layout.grid]
    test.rows += [(table, row) for row in rows]
    numbers = [units.number(row.get(layout.number, "")) for row in rows]
    if None not in numbers:
        rows = [row for _, row in sorted(zip(numbers, rows, strict=True), key=lambda pair: pair[0] or 0)]
    for row in rows:
        point = _values(table, row, layout.values, readings.children, results.children, log)
        is_usable = len(point.readings) == 2 if layout.group == "GRAT" else point.readings or point.reported
        if is_usable and (values := frozenset(row.items())) not in seen:
            seen.add(values)
            test.points.append(point)


def _join_stages(tests: list[ExternalTest], log: Log) -> Iterator[ExternalTest]:
    """Rows of one sample that have a point each, and between them only one envelope, are stages of one test."""
    by_sample = defaultdict(list)
    for test in tests:
        if len(test.points) == 1:
            by_sample[test.sample].append(test)
        else:
            yield test
    for stages in by_sample.values():
        envelopes = Counter(frozenset(stage.values.results.items()) for stage in stages if stage.values.results)
        firsts: dict[object, ExternalTest] = {}
        for stage in stages:
            envelope = frozenset(stage.values.results.items()) or (
                next(iter(envelopes)) if len(envelopes) == 1 else stage.key
            )
            first = firsts.setdefault(envelope, stage)
            if first is not stage:
                _absorb(first, stage)
                log.remark(stage.layout.group, stage.line, "It is a further stage of an earlier row's test.")
        yield from firsts.values()
