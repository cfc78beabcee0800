"""The page of a record's timeline."""

from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import SignedInRequest
from core.lists import whole_number
from labtests.queries.timeline.entries import Timeline, kinds

_MOST_DELETED_SHOWN = 50
_PARTS = {
    "project": ("borehole", "calculation", "report"),
    "borehole": ("stratum", "sample", "spt-value"),
    "equipment": ("calibration",),
}


def history_page(request: SignedInRequest, kind: str, pk: int) -> HttpResponse:
    timeline, every_save = Timeline(kind, pk, request.user), "every_save" in request.GET
    entries, earlier = timeline.page(before=whole_number(request.GET.get("before", "")), every_save=every_save)
    context = {
        "timeline": timeline,
        "name": _name(timeline.record, f"{kind} {pk}"),
        "entries": entries,
        "earlier": earlier,
        "every_save": every_save,
        "deleted": _deleted_from(kind, pk),
    }
    return render(request, "labtests/work/history.html", context)


def _name(record: Any, otherwise: str) -> str:
    try:
        return str(record)
    except ObjectDoesNotExist:  # it was named after a record that is deleted too
        return otherwise


def _deleted_from(parent: str, pk: int) -> list[tuple[str, Any]]:
    """The kind and last row of records that belonged to this one. No other page leads to their timelines."""
    children = _PARTS.get(parent, ())
    models: dict[str, Any] = kinds()
    return [
        (kind, row)
        for kind in children
        for row in models[kind].history.filter(history_type="-", **{f"{parent}_id": pk})[:_MOST_DELETED_SHOWN]
    ]
