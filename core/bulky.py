"""Most records are small, but a sheet that a logger has filled can be a hundred times the usual size.

Such a model has a field `extra_kb`, for the memory that a record takes beyond what is usual.
"""

from typing import Any

from django.db.models import QuerySet, Sum

from core import room


def can_be_bulky(records: QuerySet[Any]) -> bool:
    return hasattr(records.model, "extra_kb")


def extra_kb(records: QuerySet[Any]) -> int:
    return int(records.aggregate(total=Sum("extra_kb", default=0))["total"]) if can_be_bulky(records) else 0


def reserve_for(records: QuerySet[Any]) -> None:
    """Call this before loading a list of them, beside any `room.reserve` for their number."""
    room.reserve(extra_kb(records))
