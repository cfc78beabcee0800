"""What says which sample a result belongs to. Results that were approved rest on it."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, Protocol

from django.db.models import Model, QuerySet

from accounts.models import User
from projects.models import Borehole, Project, Sample

_FIELDS: dict[type[Model], set[str]] = {
    Project: {"code"},
    Borehole: {"name"},
    Sample: {"borehole", "borehole_id", "top_m", "base_m", "reference", "type", "identifier"},
}
_FROM_SAMPLE = {Project: "borehole__project", Borehole: "borehole", Sample: "pk"}
_LABELS = {
    "project": "project",
    "borehole": "borehole",
    "top_m": "depth",
    "base_m": "base",
    "reference": "reference",
    "type": "type",
    "identifier": "ID",
}


class Results(Protocol):
    def count(self, samples: QuerySet[Sample]) -> int: ...
    def review(self, samples: QuerySet[Sample], *, by: User | None, reason: str | None) -> None: ...


# The layers above enter here what rests on samples.
resting_on_samples: list[Results] = []


def identity_of(sample: Sample) -> dict[str, Any]:
    above = {"project": sample.project.code, "borehole": sample.borehole.name}
    return {name: above[name] if name in above else getattr(sample, name) for name in _LABELS}


def differences(old: Mapping[str, Any], new: Mapping[str, Any], project: Project) -> Iterator[tuple[str, str]]:
    """Each part of an identity that differs, and a sentence that says how."""

    def written(value: Any) -> str:
        if value in (None, ""):
            return "blank"
        return f"“{value}”" if isinstance(value, str) else project.length_with_unit(value)

    for name, label in _LABELS.items():
        if old[name] != new[name]:
            yield name, f"The sample’s {label} was {written(old[name])}, and is now {written(new[name])}."


def is_touched(record: Model, changed: Collection[str]) -> bool:
    return not _FIELDS.get(type(record), set()).isdisjoint(changed)


def results_on(record: Model) -> int:
    """How many approved results rest on this record."""
    is_named = record.pk is not None and type(record) in _FIELDS
    return sum(results.count(_samples_of([record])) for results in resting_on_samples) if is_named else 0


def review_results(records: Collection[Model], *, by: User | None, reason: str | None) -> None:
    """Call this in the transaction that touched the identity of these records, which are all of one kind."""
    for results in resting_on_samples if records else ():
        results.review(_samples_of(records), by=by, reason=reason)


def _samples_of(records: Collection[Any]) -> QuerySet[Sample]:
    path = _FROM_SAMPLE[type(next(iter(records)))]
    return Sample.objects.filter(**{f"{path}__in": [record.pk for record in records]})
