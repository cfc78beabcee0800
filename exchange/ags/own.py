"""The laboratory's own tests as rows. A result is written just as its certificate reports it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any

from analysis.grading import GradingCurve
from analysis.standards import BS, STANDARDS
from exchange.ags import dictionary, formats, units
from exchange.ags.dictionary import SAMPLE_KEYS, Column
from exchange.ags.layouts import AGS_FRACTIONS, LAYOUTS, OWN_FRACTIONS, Layout
from exchange.ags.tables import Key, Row, Table, Tables
from labtests import symbols
from labtests.declaration.readings import Reading
from labtests.declaration.results import Result
from labtests.models import LabTest, State
from labtests.queries.approvals import note_in_words

# By heading, a text and what describes it.
Cells = dict[str, tuple[str, Column]]


def numbered_reference(test: LabTest) -> str:
    """A specimen reference that no other test has."""
    return f"{test.specimen} T{test.pk}".strip()


def described(group: str, heading: str, field: str = "", label: str = "") -> Column:
    """The column for a value in the unit that ends `field`."""
    known = dictionary.column(group, heading)
    unit = units.unit_of(field)
    return replace(known, unit=known.unit and (unit or known.unit)) if known else Column(unit, "", symbols.plain(label))


@dataclass
class _Part:
    """A test, or one row of its grid."""

    reading_fields: Mapping[str, Reading]
    result_fields: Mapping[str, Result]
    readings: Mapping[str, Any]
    reported: Mapping[str, Any]

    def cells(self, group: str, headings: Mapping[str, str]) -> Cells:
        found = {}
        for heading, name in headings.items():
            column = described(group, heading, name, (self.result_fields.get(name) or self.reading_fields[name]).label)
            text, typed = self.reported.get(name), self.readings.get(name)
            if not text and isinstance(typed, int | float):
                text = formats.write_exactly(typed, column.type)
            if text := text or typed:
                found[heading] = (text.upper() if column.type.endswith("SCI") else text, column)
        return found


class OwnTests:
    def __init__(self, tables: Tables, laboratory: str) -> None:
        self._tables, self._laboratory = tables, laboratory
        self._used: dict[str, set[Key]] = defaultdict(set)
        for layout in LAYOUTS:
            keys = Table.named(layout.details).keys
            self._used[layout.details] = {row.key(keys) for row in tables.rows(layout.details)}

    def add(self, test: LabTest, sample: Key) -> None:
        """`sample` has the keys of its row of SAMP."""
        method = test.declaration
        whole = _Part(method.reading_fields, method.result_fields, test.current_readings, test.reported)
        found = {
            layout: cells
            for layout in layouts_for(test)
            if (cells := self._test_cells(layout, test, whole)) is not None
        }
        keys = {layout: self._keys(layout, test, sample, test.specimen) for layout in found}
        if any(self._key(layout, keys[layout]) in self._used[layout.details] for layout in found):
            keys = {layout: self._keys(layout, test, sample, numbered_reference(test)) for layout in found}
        for layout, cells in found.items():
            self._used[layout.details].add(self._key(layout, keys[layout]))
            details = self._details(layout, test)
            if layout.general:
                self._append(
                    layout.general, {h: c for h, c in keys[layout].items() if h != f"{layout.group}_TESN"} | details
                )
            self._append(layout.group, keys[layout] | cells | ({} if layout.general else details))
            if layout.points:
                for point in _grading_points(test) if layout.group == "GRAG" else _points(layout, whole):
                    self._append(layout.points.group, keys[layout] | point)

    def _row(self, group: str, cells: Cells) -> Row:
        row, table = Row(), self._tables.made(group)
        for heading, (text, column) in cells.items():
            table.put(row, heading, text, column)
        return row

    def _append(self, group: str, cells: Cells) -> None:
        self._tables.made(group).rows.append(self._row(group, cells))

    def _key(self, layout: Layout, keys: Cells) -> Key:
        return self._row(layout.group, keys).key(Table.named(layout.details).keys)

    def _keys(self, layout: Layout, test: LabTest, sample: Key, reference: str) -> Cells:
        samples, group = self._tables["SAMP"], layout.group
        keys = {
            h: (text, replace(described("SAMP", h), unit=samples.unit(h)))
            for h, text in zip(SAMPLE_KEYS, sample, strict=True)
        }
        depth = "" if test.specimen_depth_m is None else formats.write_exactly(test.specimen_depth_m, "2DP")
        texts = {"SPEC_REF": reference, "SPEC_DPTH": depth}
        if f"{group}_TESN" in Table.named(group).keys:
            texts[f"{group}_TESN"] = (reference or "1") if group == "IDEN" else "1"
        if group == "IDEN":
            top = test.sample.top_m
            texts["IDEN_DPTH"] = depth or ("" if top is None else formats.write_exactly(top, "2DP"))
        return keys | _plain(group, texts)

    def _test_cells(self, layout: Layout, test: LabTest, whole: _Part) -> Cells | None:
        """None if the test has no result that belongs in this group."""
        cells = whole.cells(layout.group, layout.values)
        if not layout.points and not any(test.reported.get(name) for name in layout.values.values()):
            return None
        codes = {heading: code for heading, (code, _) in layout.fixed.items()}
        for choice in layout.choices:
            option = whole.readings.get(choice.reading) or whole.reading_fields[choice.reading].default
            codes[choice.heading] = choice.codes.get(option, ("", ""))[0]
        if test.method == "triaxial":
            stages = "M" if whole.readings.get("multistage") else ""
            codes[f"{layout.group}_TYPE"] = f"{whole.readings.get('test_type') or 'UU'}{stages}"
        return cells | _plain(layout.group, codes) | (_fractions(test, whole) if layout.group == "GRAG" else {})

    def _details(self, layout: Layout, test: LabTest) -> Cells:
        group = layout.details
        status = test.status if test.state == State.APPROVED else "Preliminary: not checked"
        remarks = " ".join(filter(None, [test.remarks, *map(note_in_words, test.approval_notes)]))
        texts = {f"{group}_METH": test.designation, f"{group}_REM": remarks, "TEST_STAT": status}
        return _plain(group, texts | {layout.laboratory_heading: self._laboratory})


def layouts_for(test: LabTest) -> list[Layout]:
    not_for_it = "TREG" if (test.current_readings.get("test_type") or "UU") == "UU" else "TRIG"
    return [layout for layout in LAYOUTS if layout.method == test.method and layout.group != not_for_it]


def _plain(group: str, texts: Mapping[str, str]) -> Cells:
    return {
        heading: (text.strip() if heading != "SPEC_REF" else text, described(group, heading))
        for heading, text in texts.items()
    }


def _points(layout: Layout, whole: _Part) -> Iterator[Cells]:
    assert layout.points
    group, grid = layout.points.group, layout.points.grid
    fields = whole.reading_fields[grid].children, whole.result_fields[grid].children
    start = whole.reported.get("initial_void_ratio")
    for number, (readings, reported) in enumerate(
        zip(whole.readings.get(grid) or [], whole.reported.get(grid) or [], strict=False), 1
    ):
        if not any(isinstance(text, str) for text in reported.values()):  # a blank row, or a load that was only planned
            continue
        cells = _Part(*fields, readings or {}, reported).cells(group, layout.points.values)
        if group == "CONS":
            cells |= _plain(group, {"CONS_IVR": start or ""})
            start = reported.get("void_ratio")
        yield cells | _plain(group, {layout.points.number: str(number)})


def _curve(test: LabTest) -> list[tuple[float, float]]:
    curve = test.results.get("curve") or {"size_mm": [], "passing_pct": []}
    return sorted(zip(curve["size_mm"], curve["passing_pct"], strict=True))


def _grading_points(test: LabTest) -> Iterator[Cells]:
    readings = test.current_readings
    is_weighed = any(sieve and sieve.get("retained_g") is not None for sieve in readings.get("sieves") or [])
    means = {
        row.get("size_mm"): code
        for code, name in (("HY", "hydrometer"), ("PP", "pipette"))
        for row in test.results.get(name) or []
    }
    sieved = ("WS" if readings.get("washed") else "DS") if is_weighed else ""
    passing = test.declaration.result_fields["sieves"].children["passing_pct"]
    # Two readings of a hydrometer can share a size to three figures, and a size is the key.
    points = {formats.write_number(size, "3SF"): (size, share) for size, share in _curve(test)}
    for text, (size, share) in points.items():
        percentage = passing.write(share, STANDARDS[test.standard]) or ""
        yield _plain("GRAT", {"GRAT_SIZE": text, "GRAT_PERP": percentage, "GRAT_TYPE": means.get(size, sieved)})


def _fractions(test: LabTest, whole: _Part) -> Cells:
    if test.standard == BS.key:
        return whole.cells("GRAG", AGS_FRACTIONS)
    name = STANDARDS[test.standard].name
    cells = {
        heading: (text, replace(column, description=f"{column.description}, at the size boundaries of {name}"))
        for heading, (text, column) in whole.cells("GRAG", OWN_FRACTIONS).items()
    }
    if points := _curve(test):
        shares = asdict(
            GradingCurve(points).fractions(gravel_mm=BS.gravel_mm, sand_mm=BS.sand_mm, fines_mm=BS.fines_mm)
        )
        found = {heading: shares[name] for heading, name in AGS_FRACTIONS.items() if shares[name] is not None}
        cells |= _plain("GRAG", {heading: formats.write_number(share, "1DP") for heading, share in found.items()})
    return cells
