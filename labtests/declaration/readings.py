"""Declaring readings. Every reading is optional, because a sheet takes half a test today and the rest tomorrow."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, Literal, TypedDict, Unpack, get_args

from pydantic import BaseModel, ConfigDict, Field

from labtests import symbols
from labtests.declaration.precision import ByStandard
from labtests.declaration.quantities import Quantity
from labtests.units import SI, Unit, stored_unit_of, unit_of

MAX_ROWS = 250_000
MAX_TEXT_LENGTH = 500

Rows = Sequence[Mapping[str, Any]]


@dataclass(frozen=True)
class Source:
    """What a reading can be taken from: any test that gives the `quantity`, or else one `result` of a named `method`.

    It is sought on the same sample unless `anywhere`.
    """

    method: str = ""
    result: str = ""
    anywhere: bool = False
    # Other methods that will do as well. One that has another name for the result gives it: "triaxial.cohesion_kpa".
    also: tuple[str, ...] = ()
    # A value typed instead was measured as part of this test, as a specimen's own water content is, and not assumed.
    or_own: bool = False
    quantity: Quantity | None = None
    # Only a test that gives this too will do, as a layer's void ratio must be that of the specimen which gave its Cc.
    together_with: Quantity | None = None

    @property
    def results(self) -> dict[str, str]:
        """The result to take, by each method that is named. `labtests.methods.results_for` adds those with the quantity."""
        named = (other.partition(".") for other in (self.method, *self.also) if other)
        return {method: result or self.result for method, _, result in named}

    @property
    def is_by_row(self) -> bool:
        """A result such as "increments.*.mv_m2_mn" has a value for each row, and a person chooses among them."""
        return ".*." in self.result


class Hints(TypedDict, total=False):
    """How any field is laid out."""

    symbol: str  # as engineers write it: "ρ~d~"
    help: str
    section: str  # starts a new part of the sheet under this heading
    when: Mapping[str, Sequence[str | bool]]  # applies only while these choices, beside it or above it, hold
    extra: str  # hidden until the option of this name is switched on, or the field has a value
    first: bool  # stands before the fields that its class inherits, as the blows do before the tin
    adjusts: str  # overrides the automatic construction of this name


class NumberHints(Hints, total=False):
    usual: tuple[float, float]  # outside this range, a warning
    possible: tuple[float, float]  # outside this range, an error; without it, negative and absurd values are errors
    positive: bool  # zero is impossible too
    signed: bool  # negative values are possible
    whole: bool
    planned: bool  # prefilled, such as a sieve's size: a row with nothing else counts as blank
    customary: str  # a key of units.CUSTOMARY
    source: Source


@dataclass(frozen=True, eq=False)
class Reading:
    """All that is declared about one field of a `Readings` class."""

    kind: Literal["number", "pair", "choice", "flag", "text", "grid", "group"]
    label: str
    name: str = ""
    default: Any = None
    symbol: str = ""
    help: str = ""
    section: str = ""
    when: Mapping[str, Sequence[str | bool]] = field(default_factory=dict)
    extra: str = ""
    first: bool = False
    adjusts: str = ""
    usual: tuple[float, float] | None = None
    possible: tuple[float, float] | None = None
    positive: bool = False
    signed: bool = False
    whole: bool = False
    planned: bool = False
    customary: str = ""
    source: Source | None = None
    options: Mapping[str, str] = field(default_factory=dict)
    equipment: str = ""
    fills: Mapping[str, str] = field(default_factory=dict)
    row: str = ""
    start_rows: int = 1
    max_rows: int = 0
    transposed: bool = False
    presets: Mapping[str, Rows] = field(default_factory=dict)
    prefill: ByStandard[str] | str = ""
    prefill_in: Mapping[str, str] = field(default_factory=dict)
    children: Mapping[str, "Reading"] = field(default_factory=dict)

    def unit(self, system: str = SI) -> Unit:
        return unit_of(self.name if self.kind in ("number", "pair") else "", system, self.customary)

    @cached_property
    def limits(self) -> tuple[float, float]:
        absurd = stored_unit_of(self.name).absurd
        return self.possible or (-absurd if self.signed else 0, absurd)


def _annotate_schema(schema: dict[str, Any], model: type["Readings"]) -> None:
    for name, reading in readings_of(model).items():
        entry = schema["properties"][name]
        if reading.symbol:
            entry["x-symbol"] = symbols.plain(reading.symbol)
        if reading.kind == "choice":
            entry["enum"] = [*reading.options, None]
        if reading.unit().symbol:
            entry["x-unit"] = reading.unit().symbol
        if reading.kind == "number":
            low, entry["maximum"] = reading.limits
            entry["exclusiveMinimum" if reading.positive and low == 0 else "minimum"] = low
        if reading.usual:
            entry["x-usual-range"] = list(reading.usual)


class Readings(BaseModel):
    """A sheet, a part of one, or a row of a grid."""

    model_config = ConfigDict(extra="forbid", json_schema_extra=_annotate_schema)

    @property
    def is_blank(self) -> bool:
        """True if nothing was entered here beyond what came prefilled."""
        for name, reading in readings_of(type(self)).items():
            value = getattr(self, name)
            if reading.kind == "grid":
                entered = not all(row.is_blank for row in value)
            elif reading.kind == "group":
                entered = not value.is_blank
            else:
                entered = value is not None and value != reading.default and not reading.planned
            if entered:
                return False
        return True


@cache
def readings_of(model: type[Readings]) -> Mapping[str, Reading]:
    found = {}
    for name, info in model.model_fields.items():
        reading = next(item for item in info.metadata if isinstance(item, Reading))
        inner: Any = {"grid": (*get_args(info.annotation), None)[0], "group": info.annotation}.get(reading.kind)
        found[name] = dataclasses.replace(reading, name=name, children=readings_of(inner) if inner else {})
    return dict(sorted(found.items(), key=lambda item: not item[1].first))


def _declare(reading: Reading, **default: Any) -> Any:
    info = Field(
        title=symbols.plain(reading.label),
        description=symbols.plain(reading.help) or None,
        **(default or {"default": reading.default}),
    )
    info.metadata.append(reading)
    return info


def number(label: str, *, default: float | None = None, **hints: Unpack[NumberHints]) -> Any:
    """A `float | None` in the unit that ends the field's name."""
    return _declare(Reading("number", label, default=default, **hints))


def pair(label: str, **hints: Unpack[NumberHints]) -> Any:
    """A `list[float | None] | None` of two numbers, from and to. Either may still be blank."""
    return _declare(Reading("pair", label, **hints))


def choice(
    label: str,
    options: Mapping[str, str],
    *,
    default: str | None = None,
    prefill: ByStandard[str] | str = "",
    **hints: Unpack[Hints],
) -> Any:
    """A `str`: one of the keys of `options`, whose values are what the sheet shows. A new sheet starts at `prefill`."""
    return _declare(Reading("choice", label, options=options, default=default, prefill=prefill, **hints))


def flag(label: str, **hints: Unpack[Hints]) -> Any:
    """A `bool`, off unless ticked."""
    return _declare(Reading("flag", label, default=False, **hints))


def text(label: str, *, equipment: str = "", fills: Mapping[str, str] | None = None, **hints: Unpack[Hints]) -> Any:
    """A `str | None`. If it names a piece of `equipment`, `fills` maps the fields beside it to that item's properties."""
    return _declare(Reading("text", label, equipment=equipment, fills=fills or {}, **hints))


def grid(
    label: str,
    *,
    row: str,
    start_rows: int = 1,
    max_rows: int = 200,
    transposed: bool = False,
    presets: Mapping[str, Rows] | None = None,
    prefill: ByStandard[str] | str = "",
    prefill_in: Mapping[str, str] | None = None,
    **hints: Unpack[Hints],
) -> Any:
    """A `list` of rows, each called `row` and its number in messages.

    `transposed` lays each row out as a column, for a few specimens with many readings. `presets` are named sets of
    rows, of which `prefill` starts a new sheet, unless `prefill_in` names another for the project's system of units.
    A grid that a logger may fill takes `max_rows=MAX_ROWS`.
    """
    reading = Reading(
        "grid",
        label,
        row=row,
        start_rows=start_rows,
        max_rows=max_rows,
        transposed=transposed,
        presets=presets or {},
        prefill=prefill,
        prefill_in=prefill_in or {},
        **hints,
    )
    return _declare(reading, default_factory=list)


def group(label: str, model: type[Readings], **hints: Unpack[Hints]) -> Any:
    """A part of the sheet with readings of its own. It is never None: ask its `is_blank`."""
    return _declare(Reading("group", label, **hints), default_factory=model)


def describe(fields: Mapping[str, Reading], path: str) -> str:
    """Name a place as the technician knows it: "Tin 2, tin + dry soil"."""
    names: list[str] = []
    reading = None
    for key in path.split("."):
        if key in fields:
            reading = fields[key]
            fields = reading.children
            names.append(symbols.plain(reading.label))
        elif reading and reading.kind == "grid" and key.isdecimal():
            names[-1] = f"{reading.row} {int(key) + 1}"
    return ", ".join(names[:1] + [lower_first(name) for name in names[1:]])


def lower_first(label: str) -> str:
    """Lower a capital that only starts the label, not one of an abbreviation or a symbol."""
    return label[0].lower() + label[1:] if label[1:3].isalpha() and label[1:3].islower() else label


def reading_at(fields: Mapping[str, Reading], path: str) -> Reading | None:
    """The declaration of the field that `path` ends in or lies within."""
    reading = None
    for key in path.split("."):
        if key in fields:
            reading = fields[key]
            fields = reading.children
        elif not key.isdecimal():
            return None
    return reading
