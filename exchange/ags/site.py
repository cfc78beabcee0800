"""Boreholes, samples, strata and SPT values: which headings hold their fields."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from exchange.ags import cells
from exchange.ags.dictionary import IDENTIFIERS
from exchange.ags.log import Log
from exchange.ags.tables import Row, Table, Tables, link_key
from projects.models import Borehole, Project, Sample, SptValue, Stratum

NAMELESS = "(no name)"


@dataclass(frozen=True, eq=False)
class Kind:
    group: str
    model: Any
    fields: Mapping[str, str]
    # The fields by which a record typed in by hand is known to be the same one.
    identity: tuple[str, ...]

    @property
    def label(self) -> str:
        return str(self.model._meta.verbose_name_plural)

    def records(self, project: Project, boreholes: Collection[int] = ()) -> "models.QuerySet[Any]":
        """All the project's, unless some `boreholes` are named."""
        found: models.QuerySet[Any] = self.model.objects.filter(**{self.model.PROJECT_PATH.removesuffix("__"): project})
        return (found.filter(self.in_boreholes(boreholes)) if boreholes else found).order_by("pk")

    def in_boreholes(self, ids: Collection[int]) -> models.Q:
        return models.Q(pk__in=ids) if self.model is Borehole else models.Q(borehole__in=ids)


BOREHOLES = Kind(
    "LOCA",
    Borehole,
    {"LOCA_ID": "name", "LOCA_TYPE": "type", "LOCA_NATE": "easting_m", "LOCA_NATN": "northing_m"}
    | {"LOCA_GL": "ground_level_m", "LOCA_FDEP": "depth_m", "LOCA_GWD": "water_level_m"},
    ("name",),
)
SAMPLES = Kind(
    "SAMP",
    Sample,
    {"SAMP_TOP": "top_m", "SAMP_REF": "reference", "SAMP_TYPE": "type", "SAMP_ID": "identifier", "SAMP_BASE": "base_m"}
    | {"SAMP_DESC": "description", "SAMP_COND": "condition", "SAMP_DTIM": "sampled_on"},
    ("top_m", "reference", "type", "identifier"),
)
STRATA = Kind(
    "GEOL",
    Stratum,
    {"GEOL_TOP": "top_m", "GEOL_BASE": "base_m", "GEOL_GEOL": "name", "GEOL_DESC": "description", "GEOL_LEG": "legend"},
    ("top_m", "base_m"),
)
SPT_VALUES = Kind("ISPT", SptValue, {"ISPT_TOP": "top_m", "ISPT_NVAL": "n_value", "ISPT_REP": "report"}, ("top_m",))
KINDS = (BOREHOLES, SAMPLES, STRATA, SPT_VALUES)


@dataclass
class Draft:
    """A record as a row has it."""

    key: str
    row: Row
    fields: dict[str, Any]


def drafts(kind: Kind, tables: Tables, log: Log) -> Iterator[Draft]:
    turns: Counter[str] = Counter()
    for row in tables.rows(kind.group):
        table = tables[kind.group]
        key = link_key(*row.key(table.keys))
        turns[key] += 1
        if turns[key] > 1 and kind in (BOREHOLES, SAMPLES):
            continue
        fields = fields_of(kind, table, row, log)
        if kind in (STRATA, SPT_VALUES) and fields["top_m"] is None:
            log.remark(kind.group, row.line, "It has no usable depth, so it is kept but not shown in its borehole.")
        else:
            yield Draft(key if turns[key] == 1 else link_key(key, str(turns[key])), row, fields)


def fields_of(kind: Kind, table: Table, row: Row, log: Log) -> dict[str, Any]:
    fields = {
        name: _value(kind.model._meta.get_field(name), table, row, heading, log)
        for heading, name in kind.fields.items()
    }
    if kind is BOREHOLES and not fields["name"]:
        log.remark(kind.group, row.line, f"It has no LOCA_ID, and is called “{NAMELESS}” here.")
        fields["name"] = NAMELESS
    if None not in (fields.get("base_m"), fields.get("top_m")) and fields["base_m"] < fields["top_m"]:
        log.remark(kind.group, row.line, "Its base is above its top. The base is kept, but not used.")
        fields["base_m"] = None
    # Some programs write N = 0 for a test that stopped short, whose report then tells of many blows.
    if fields.get("n_value") == 0 and cells.number(table, row, "ISPT_MAIN", "blows", log):
        log.remark(
            kind.group, row.line, "ISPT_NVAL is 0 although blows were counted, which is taken to mean a refusal."
        )
        fields["n_value"] = None
    return fields


def _value(field: "models.Field[Any, Any]", table: Table, row: Row, heading: str, log: Log) -> Any:
    if isinstance(field, models.CharField | models.TextField):
        text = row.get(heading, "")
        if field.max_length and len(text) > field.max_length:
            log.remark(
                table.name, row.line, f"{heading} is kept whole, but only {field.max_length} characters are shown."
            )
        is_verbatim = heading in IDENTIFIERS or isinstance(field, models.TextField)
        return (text if is_verbatim else " ".join(text.split()))[: field.max_length]
    if heading not in row:
        return None
    if isinstance(field, models.DateField):
        return cells.day(table, row, heading)
    value = cells.number(table, row, heading, field.name, log)
    try:
        if isinstance(field, models.IntegerField) and value is not None:
            value = round(value) if 0 <= value < 1e6 else -1
        field.run_validators(value)
    except ValidationError:
        log.remark(table.name, row.line, f"{heading} is not a possible value. It is kept, but not used.")
        return None
    return value
