"""What importing a list of boreholes or samples would do, line by line."""

import copy
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError

from core.records import hold
from core.tables.mapping import Pick, Record, Target, pick_columns, propose, read_records
from core.tables.questions import Questions, Unreadable
from core.tables.table import Table, read_table
from exchange.batches import fingerprint, values_of
from exchange.spreadsheets.site_fields import SYNONYMS, borehole_targets, sample_targets
from projects.models import Borehole, Project, Sample

MAX_LINES = 5000
NEW, CHANGED, UNCHANGED, SET_ASIDE = OUTCOMES = ("new", "changed", "unchanged", "set-aside")
_IDENTITY = ("top_m", "reference", "type", "identifier")
# A length that was shown in feet to two places, and comes back, is within this of where it was.
_SAME_FEET_M, _SAME_M = 0.0016, 1e-6


@dataclass
class Line:
    """`record` is the one that the line is about, unsaved if it is new."""

    line: int
    outcome: str
    name: str
    detail: str = ""
    record: Borehole | Sample | None = None
    changes: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class SitePlan:
    table: Table
    picks: list[Pick]
    lines: list[Line]
    # Those that the samples name, and the project lacks.
    new_boreholes: list[Borehole]
    obstacle: str
    # That of the `Register` from which it was made.
    fingerprint: bytes = b""
    is_of_samples: bool = False

    @property
    def counts(self) -> dict[str, int]:
        found = Counter(line.outcome for line in self.lines)
        return {outcome: found[outcome] for outcome in OUTCOMES}


class Register:
    """The project's boreholes and samples, as a plan reads them. If `held`, they are locked until the transaction ends."""

    def __init__(self, project: Project, *, with_samples: bool, held: bool) -> None:
        boreholes = project.boreholes.all()
        samples = Sample.objects.filter(borehole__project=project).order_by("pk")
        if held:
            hold(boreholes)
        self.boreholes = {borehole.pk: borehole for borehole in boreholes}
        if held and with_samples:
            hold(samples)
        # A sample of a borehole that was added between the two queries is missed with it, and both show in the check.
        self.samples = [one for one in samples if one.borehole_id in self.boreholes] if with_samples else []
        self.fingerprint = fingerprint(project.units, values_of(self.boreholes.values()), values_of(self.samples))


class _SetAside(Exception):
    pass


def plan_site(project: Project, data: bytes, questions: Questions, *, held: bool = False) -> SitePlan:
    table = read_table(data, questions)
    if len(table.rows) > MAX_LINES:
        raise Unreadable(f"The file has {len(table.rows):,} rows. Import at most {MAX_LINES:,} at a time.")
    choices = {"samples": sample_targets(project.length_unit), "boreholes": borehole_targets(project.length_unit)}
    kind = questions.ask(
        "records", "What is each row?", {"samples": "A sample", "boreholes": "A borehole"}, _kind(table, choices)
    )
    picks = pick_columns(table, choices[kind], questions, SYNONYMS)
    used = {pick.target.key: pick.target for pick in picks if pick.target}
    if "borehole" not in used:
        return SitePlan(table, picks, [], [], "Choose the column that names the borehole.")
    if kind == "samples" and not used.keys() & _IDENTITY:
        return SitePlan(table, picks, [], [], "Choose a column that tells samples apart: top, reference, type or ID.")
    in_feet = any(pick.unit and pick.unit.answer == "ft" for pick in picks)
    with_samples = kind == "samples"
    register = Register(project, with_samples=with_samples, held=held)
    site = _Site(project, register, used, _SAME_FEET_M if in_feet else _SAME_M, with_samples)
    lines = [site.consider(record) for record in read_records(table, picks, questions)]
    needed = {id(line.record.borehole): line.record.borehole for line in lines if isinstance(line.record, Sample)}
    new_boreholes = [hole for hole in needed.values() if hole.pk is None]
    return SitePlan(table, picks, lines, new_boreholes, "", register.fingerprint, with_samples)


def _kind(table: Table, choices: dict[str, list[Target]]) -> str | None:
    found = {kind: len(propose(table, targets, SYNONYMS)) for kind, targets in choices.items()}
    return None if found["samples"] == found["boreholes"] else max(found, key=found.__getitem__)


def _loosely(name: str) -> str:
    return "".join(name.casefold().split())


class _Site:
    """The project's boreholes and samples, with those that earlier lines add."""

    def __init__(
        self, project: Project, register: Register, used: dict[str, Target], tolerance_m: float, with_samples: bool
    ) -> None:
        self._project, self._used, self._tolerance_m, self._with_samples = project, used, tolerance_m, with_samples
        self._boreholes: dict[str, list[Borehole]] = defaultdict(list)
        self._samples: dict[str, list[Sample]] = defaultdict(list)
        self._first_line: dict[int, int] = {}
        for borehole in register.boreholes.values():
            self._boreholes[_loosely(borehole.name)].append(borehole)
        for sample in register.samples:
            sample.borehole = register.boreholes[sample.borehole_id]
            self._samples[sample.borehole.name].append(sample)

    def consider(self, row: Record) -> Line:
        values = dict(row.values)
        name = values.pop("borehole", "")
        try:
            for key, cell in row.unread.items():
                kind = "date" if self._used[key].kind == "date" else "number"
                raise _SetAside(f"{self._used[key].label}: “{cell[:40]}” is not a {kind}.")
            if not name:
                raise _SetAside("It names no borehole.")
            borehole = self._borehole(name)
            line = self._compare(row.line, self._sample(borehole, values) if self._with_samples else borehole, values)
        except _SetAside as reason:
            return Line(row.line, SET_ASIDE, name[:100], str(reason))
        if borehole.name != name:
            line.detail = f"“{name}” is taken for {borehole.name}. {line.detail}".strip()
        if not self._boreholes[_loosely(name)]:
            self._boreholes[_loosely(name)].append(borehole)
        if line.outcome == NEW and isinstance(line.record, Sample):
            self._samples[borehole.name].append(line.record)
        return line

    def _borehole(self, name: str) -> Borehole:
        alike = self._boreholes[_loosely(name)]
        found = [one for one in alike if one.name == name] or alike
        if len(found) > 1:
            raise _SetAside(f"It could be {' or '.join(f'“{one.name}”' for one in found)}. Write the name exactly.")
        return found[0] if found else _checked(Borehole(project=self._project, name=name), {})

    def _sample(self, borehole: Borehole, values: dict[str, Any]) -> Sample:
        """Only the parts of a sample's identity that the file has columns for are compared."""
        identity = {key: values.get(key, None if key == "top_m" else "") for key in _IDENTITY if key in self._used}
        if all(value in (None, "") for value in identity.values()):
            raise _SetAside("It has no top, reference, type or ID.")
        samples = self._samples[borehole.name]
        found = [one for one in samples if all(self._same(getattr(one, key), identity[key]) for key in identity)]
        if len(found) > 1:
            raise _SetAside(f"It could be any of {len(found)} samples. Give its top, reference, type and ID.")
        return found[0] if found else Sample(borehole=borehole)

    def _same(self, old: Any, new: Any) -> bool:
        if isinstance(old, float) and isinstance(new, float):
            return abs(old - new) < self._tolerance_m
        return bool(old.split() == new.split() if isinstance(old, str) and isinstance(new, str) else old == new)

    def _compare(self, number: int, record: Borehole | Sample, values: dict[str, Any]) -> Line:
        if id(record) in self._first_line:
            raise _SetAside(f"Line {self._first_line[id(record)]} is about the same {record._meta.model_name}.")
        changes = {key: value for key, value in values.items() if not self._same(getattr(record, key), value)}
        _checked(record if record.pk is None else copy.copy(record), changes)
        self._first_line[id(record)] = number
        if record.pk is None:
            return Line(number, NEW, str(record), "", record, changes)
        detail = "; ".join(
            f"{self._used[key].label}: {self._write(getattr(record, key))} → {self._write(value)}"
            for key, value in changes.items()
        )
        return Line(number, CHANGED if changes else UNCHANGED, str(record), detail, record, changes)

    def _write(self, value: Any) -> str:
        if isinstance(value, float):
            return self._project.length_with_unit(value)
        return "blank" if value in (None, "") else str(value)[:80]


def _checked(record: Any, changes: dict[str, Any]) -> Any:
    """The record with its changes, checked as far as that can be done without a query."""
    for key, value in changes.items():
        setattr(record, key, value)
    try:
        record.clean_fields(exclude=["project", "borehole"])
    except ValidationError as error:
        key, complaints = next(iter(error.message_dict.items()))
        raise _SetAside(f"{record._meta.get_field(key).verbose_name.capitalize()}: {complaints[0]}") from None
    if isinstance(record, Sample) and record.base_m is not None and record.base_m < (record.top_m or 0):
        raise _SetAside("The base cannot be above the top.")
    return record
