"""How every list of the API is filtered, ordered and paged."""

from typing import Any

import django_filters
from django.db.models import F, ForeignKey, QuerySet
from django_filters.rest_framework import DjangoFilterBackend, FilterSet
from rest_framework.exceptions import ValidationError
from rest_framework.filters import OrderingFilter, SearchFilter
from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from core.downloads import MAX_RECORDS
from core.lists import whole_number

PAGE_SIZE, LARGEST_PAGE = 100, 1000
MOST_TERMS, LONGEST_SEARCH = 100, 5000
_PAGING = {
    "page_size": f"Records on a page: {PAGE_SIZE} unless given, and at most {LARGEST_PAGE}.",
    "after": "Start after the record with this id. `next` uses it when the list is in order of id.",
    "offset": "Skip this many records. `next` uses it when the list is in another order.",
}


class IdFilter(django_filters.NumberFilter):  # type: ignore[misc]
    """Filter by a plain id. Looking the id up first would tell a client which ids exist."""

    def __init__(self, field_name: str, **options: Any) -> None:
        super().__init__(field_name, decimal_places=0, max_digits=18, **options)


class _RelationsById(FilterSet):  # type: ignore[misc]
    class Meta:
        filter_overrides = {ForeignKey: {"filter_class": IdFilter, "extra": lambda key: {"field_name": key.attname}}}


class Filters(DjangoFilterBackend):  # type: ignore[misc]
    """A misspelt filter is an error, since ignoring it would answer with every record."""

    filterset_base = _RelationsById

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> Any:
        if view.action != "list":
            return queryset
        filterset = self.get_filterset_class(view, queryset)
        known = [*(filterset.base_filters if filterset else ()), "search", "ordering", *_PAGING]
        unknown = [name for name in request.query_params if name not in [*known, "format"]]
        if unknown:
            raise ValidationError({unknown[0]: f"This is not a known parameter. Those here are {', '.join(known)}."})
        return super().filter_queryset(request, queryset, view)


class Search(SearchFilter):
    """Each word adds a clause to the query, and a database takes only so many."""

    def get_search_terms(self, request: Request) -> list[str]:
        is_short = len(request.query_params.get(self.search_param, "")) <= LONGEST_SEARCH
        if is_short and len(terms := super().get_search_terms(request)) <= MOST_TERMS:
            return list(terms)
        raise ValidationError(
            {"search": f"A search may have {MOST_TERMS} words and {LONGEST_SEARCH:,} characters at most."}
        )


class Ordering(OrderingFilter):
    """Blanks come last and ties go by id, so that pages are the same on SQLite and PostgreSQL."""

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> QuerySet[Any]:
        terms = [term.strip() for term in request.query_params.get("ordering", "").split(",") if term.strip()]
        if view.action != "list" or terms in ([], ["id"], ["-id"]):
            return queryset.order_by("-id" if terms == ["-id"] else "id")
        keys = []
        for term in dict.fromkeys(terms):
            name = term.removeprefix("-")
            key = F(name) if name in ("id", *view.ordering_fields) else view.sort_key(name)
            if key is None:
                known = ", ".join(["id", *view.ordering_fields])
                raise ValidationError({"ordering": f"This list cannot be ordered by “{name}”. Try {known}."})
            keys.append(key.desc(nulls_last=True) if term.startswith("-") else key.asc(nulls_last=True))
        return queryset.order_by(*keys, "id")


class OnePage(BasePagination):
    """For a list that is answered whole, and has the shape of every other."""

    def get_paginated_response_schema(self, schema: Any) -> dict[str, Any]:
        properties = {"next": {"type": ["string", "null"], "format": "uri"}, "results": schema}
        return {"type": "object", "required": list(properties), "properties": properties}


class Pages(OnePage):
    """Counts nothing, and in order of id skips nothing, so the last page of a million records costs what the first does."""

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        size = min(_parameter(request, "page_size") or PAGE_SIZE, LARGEST_PAGE)
        after, offset = _parameter(request, "after"), _parameter(request, "offset") or 0
        lookup = {("id",): "id__gt", ("-id",): "id__lt"}.get(tuple(queryset.query.order_by))
        if after is not None:
            if not lookup:
                raise ValidationError({"after": "This needs the list to be in order of id."})
            queryset = queryset.filter(**{lookup: after})
        records, has_more = self.fill_page(queryset[offset : offset + size + 1], size)
        self.next = None
        if has_more:
            step = ("after", records[-1].pk) if lookup and not offset else ("offset", offset + len(records))
            self.next = replace_query_param(request.build_absolute_uri(), *step)
        return records

    def fill_page(self, candidates: QuerySet[Any], size: int) -> tuple[list[Any], bool]:
        """The records of the page, and whether any of the candidates is left over."""
        records = list(candidates)
        return records[:size], len(records) > size

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"next": self.next, "results": data})

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        every = f"`csv` gives every record, up to {MAX_RECORDS:,}, as one file and not in pages."
        return [{"name": "format", "in": "query", "description": every, "schema": {"enum": ["json", "csv"]}}] + [
            {"name": name, "in": "query", "description": text, "schema": {"type": "integer", "minimum": 0}}
            for name, text in _PAGING.items()
        ]


def one_page(data: Any, status: int = 200) -> Response:
    """The answer of a route whose `pagination_class` is `OnePage`."""
    return Response({"next": None, "results": data}, status)


def _parameter(request: Request, name: str) -> int | None:
    text = request.query_params.get(name)
    number = whole_number(text or "")
    if text and number is None:
        raise ValidationError({name: "This must be a whole number."})
    return number
