"""Finding tests by their details and by their results."""

from typing import Any

import django_filters
from django.db import models
from django.db.models.fields.json import KeyTextTransform
from django.db.models.functions import Cast
from rest_framework.exceptions import ValidationError

from accounts.access import require
from accounts.models import Role
from core.api.lists import IdFilter
from core.numbers import parse_number
from labtests.methods import all_methods
from labtests.models import LabTest, State


def result_as_number(name: str) -> models.Expression | None:
    """A top-level numeric result, for filtering and ordering in SQL."""
    declared = [method.result_fields[name] for method in all_methods().values() if name in method.result_fields]
    if not declared or not all(one.precision for one in declared):
        return None
    # SQLite reads a JSON null as the text "null", which would be cast to zero.
    text = models.Func(KeyTextTransform(name, "results"), template="NULLIF(%(expressions)s, 'null')")
    return Cast(text, models.FloatField())


class TestFilters(django_filters.FilterSet):  # type: ignore[misc]
    project = IdFilter("project", method="filter_project")
    borehole = IdFilter("sample__borehole_id")
    sample = IdFilter("sample_id")
    assignee = IdFilter("assignee_id")
    state = django_filters.MultipleChoiceFilter(choices=State.choices, distinct=False)
    only = django_filters.ChoiceFilter(
        method="filter_only",
        choices=[
            ("live", "Neither cancelled nor superseded"),
            ("late", "Due and not approved"),
            ("returned", "Returned"),
        ],
    )
    equipment = IdFilter("items_used")
    flagged = django_filters.BooleanFilter(method="filter_flagged", help_text="What it rests on has changed.")
    result = django_filters.CharFilter(
        method="filter_result", help_text="A result and its range, either end optional: `liquid_limit_pct:35..50`."
    )

    class Meta:
        model = LabTest
        fields = {"method": ["exact"], "standard": ["exact"], "due_on": ["lte", "gte"], "updated_at": ["gte"]}

    def filter_project(self, tests: Any, _: str, pk: Any) -> Any:
        return tests.within(int(pk))

    def filter_only(self, tests: Any, _: str, which: str) -> Any:
        return getattr(tests, which)()

    def filter_flagged(self, tests: Any, _: str, value: bool) -> Any:
        require(self.request.user, Role.TECHNICIAN)
        return tests.filter(flagged=value)

    def filter_result(self, tests: Any, _: str, value: str) -> Any:
        name, _, span = value.partition(":")
        key, ends = result_as_number(name), dict(zip(("gte", "lte"), span.split(".."), strict=False))
        limits = {f"wanted__{side}": parse_number(end) for side, end in ends.items() if end}
        if key is None or span.count("..") != 1 or None in limits.values():
            raise ValidationError({"result": "Give a numeric result and its range, such as liquid_limit_pct:35..50."})
        return tests.alias(wanted=key).filter(wanted__isnull=False, **limits)
