"""A stand-in for a method that is no longer installed, so that its sheets can still be read, printed and exported."""

from collections.abc import Iterable
from typing import Any, NoReturn

from django.utils.text import capfirst
from pydantic import create_model

from core.errors import WrongState
from labtests.declaration import (
    Method,
    Readings,
    Results,
    figures,
    flag,
    grid,
    group,
    number,
    pair,
    result,
    table,
    text,
)
from labtests.declaration.method import AnyMethod
from labtests.declaration.paths import leaves
from labtests.declaration.readings import MAX_ROWS
from labtests.models.series import with_rows
from labtests.units import stem_of


def refuse_to_calculate(*_: Any) -> NoReturn:
    raise WrongState("Its method is no longer installed, so it can be read but not changed.")


def title_of(key: str) -> str:
    return str(capfirst(key.replace("-", " ")))


def stand_in(key: str, sheet: Any, kind: Any) -> AnyMethod:
    """Declared from what the sheet holds. Labels and units come from the fields' names, and every number is a headline."""
    return Method(
        key=key,
        title=title_of(key),
        family="",
        summary="",
        designation=sheet.designation,
        readings=_readings([with_rows(sheet.readings, most=10)]),
        results=_results([sheet.reported], [sheet.results]),
        calculate=refuse_to_calculate,
        examples=(),
        kind=kind,
    )


def _label(name: str) -> str:
    return str(capfirst(stem_of(name).replace("_", " ")))


def _columns(rows: Iterable[Any]) -> dict[str, list[Any]]:
    """The values under each name, without those that hold nothing."""
    columns: dict[str, list[Any]] = {}
    for row in rows:
        for name, value in (row or {}).items():
            if any(leaf is not None for _, leaf in leaves(value)):
                columns.setdefault(name, []).append(value)
    return columns


def _readings(rows: list[Any]) -> type[Readings]:
    fields: dict[str, Any] = {}
    for name, values in _columns(rows).items():
        label, items = _label(name), [item for value in values if isinstance(value, list) for item in value]
        if any(isinstance(value, dict) for value in values):
            fields[name] = (part := _readings(values), group(label, part))
        elif any(isinstance(item, int | float | str) for item in items):
            fields[name] = (Any, pair(label))
        elif any(isinstance(value, list) for value in values):
            fields[name] = (list[_readings(items)], grid(label, row="Row", max_rows=MAX_ROWS))  # type: ignore[misc]
        elif any(isinstance(value, bool) for value in values):
            fields[name] = (Any, flag(label))
        else:
            fields[name] = (Any, (number if any(isinstance(value, int | float) for value in values) else text)(label))
    return create_model("StoredReadings", __base__=Readings, **fields)


def _results(reported: list[Any], results: list[Any]) -> type[Results]:
    fields: dict[str, Any] = {}
    found = _columns(results)
    for name, texts in _columns(reported).items():
        if any(isinstance(one, list) for one in texts):
            rows = ([row for rows in lists for row in rows] for lists in (texts, found.get(name, [])))
            fields[name] = (list[_results(*rows)], table(_label(name)))  # type: ignore[misc]
        else:
            is_number = any(type(value) in (int, float) for value in found.get(name, []))
            fields[name] = (Any, result(_label(name), figures(4) if is_number else None, headline=is_number))
    return create_model("StoredResults", __base__=Results, **fields)
