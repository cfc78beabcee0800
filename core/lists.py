"""Searching, paging and downloading the lists on pages."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from typing import Any, Generic, TypeVar

from django.db.models import Model, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from core.downloads import Columns, list_as_csv, wants_csv

MOST_WORDS = 10

M = TypeVar("M", bound=Model)
Row = TypeVar("Row")


@dataclass(frozen=True)
class Page(Generic[Row]):
    rows: list[Row]
    previous: int | None
    next: int | None


def page_of(request: HttpRequest, records: Iterable[Row], size: int = 100) -> Page[Row]:
    """The page that `?page=` asks for. It counts nothing, since counting is what gets slow in a large laboratory."""
    number = max(1, whole_number(request.GET.get("page", "")) or 1)
    start, stop = (number - 1) * size, number * size + 1
    wanted = records[start:stop] if isinstance(records, QuerySet) else islice(records, start, stop)
    rows = list(wanted)
    return Page(rows[:size], number - 1 or None, number + 1 if len(rows) > size else None)


def list_page(
    request: HttpRequest, template: str, records: QuerySet[M], columns: Columns, *, size: int = 100, **context: Any
) -> HttpResponse:
    """A page of the list, whose pager offers all of it as CSV with these columns."""
    if wants_csv(request):
        return list_as_csv(request, str(records.model._meta.verbose_name_plural), records, columns)
    return render(request, template, {"page": page_of(request, records, size), "downloadable": True, **context})


def search(records: QuerySet[M], text: str, *fields: str) -> QuerySet[M]:
    """The records in which every word of `text` stands in one of the fields."""
    for word in words_of(text):
        records = records.filter(Q(*((f"{field}__icontains", word) for field in fields), _connector=Q.OR))
    return records


def words_of(text: str) -> list[str]:
    return [word[:200] for word in text.replace("\0", "").split()[:MOST_WORDS]]


def whole_number(text: str) -> int | None:
    """An id or a count from a query string, or None for anything else."""
    return int(text) if text.isascii() and text.isdecimal() and len(text) <= 15 else None
