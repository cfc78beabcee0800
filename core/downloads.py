"""Downloads. `?format=csv` on any list's page or route gives every record that its filters leave."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import reduce
from itertools import chain
from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.db.models.fields.files import FieldFile
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from core.errors import Invalid
from core.tables.writing import CSV, download, write_csv

MAX_RECORDS = 50_000
_CHUNK = 100

# For each heading, a dotted path of attributes, or a function of the record.
Columns = Mapping[str, str | Callable[[Any], Any]]


def wants_csv(request: HttpRequest) -> bool:
    return request.GET.get("format") == "csv"


def values_of(record: Any, columns: Columns) -> list[Any]:
    def follow(value: Any, name: str) -> Any:
        value = None if value is None else getattr(value, name)
        return value() if callable(value) else value

    return [how(record) if callable(how) else reduce(follow, how.split("."), record) for how in columns.values()]


def list_as_csv(request: HttpRequest, name: str, records: Iterable[Any], columns: Columns) -> HttpResponse:
    """A page's list. One that is too long goes back to its page, which says so."""
    try:
        rows = (values_of(record, columns) for record in _within_limit(records))
        content = write_csv(chain([list(columns)], rows))
    except Invalid as error:
        messages.error(request, str(error))
        query = request.GET.copy()
        del query["format"]
        return redirect(f"{request.path}?{query.urlencode()}")
    return download(content, f"{name}.csv", CSV)


def objects_as_csv(name: str, records: Iterable[Any], as_object: Callable[[Any], Mapping[str, Any]]) -> HttpResponse:
    """A list of the API. Nested objects become dotted columns, such as `results.liquid_limit_pct`."""
    rows = [dict(_flattened(as_object(record), "")) for record in _within_limit(records)]
    headings = list({heading: None for row in rows for heading in row})
    return download(write_csv([headings, *(map(row.get, headings) for row in rows)]), f"{name}.csv", CSV)


def as_uploaded(file: FieldFile, name: str) -> FileResponse:
    """A stored file exactly as it came, which a browser will save and never show."""
    try:
        content = file.open("rb")
    except FileNotFoundError:
        raise Http404 from None
    return FileResponse(content, as_attachment=True, filename=name, content_type="application/octet-stream")


def _within_limit(records: Iterable[Any]) -> Iterable[Any]:
    if not isinstance(records, QuerySet):
        return records
    count = records.order_by()[: MAX_RECORDS + 1].count()
    if count > MAX_RECORDS:
        message = f"A download takes at most {MAX_RECORDS:,} records. Narrow the list with its search or filters."
        raise Invalid([{"field": "format", "message": message}])
    return records.iterator(_CHUNK)


def _flattened(data: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    """A list of plain values shares a cell, as do messages. Other lists of objects have no place in a row."""
    for key, value in data.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{key}.")
        elif not isinstance(value, list):
            yield sys.intern(prefix + key), value  # or each row would hold its own copy of every heading
        elif value and not any(isinstance(item, Mapping | list) for item in value):
            yield prefix + key, "; ".join(map(str, value))
        elif value and all(isinstance(item, Mapping) and "message" in item for item in value):
            yield prefix + key, " ".join(item["message"] for item in value)
