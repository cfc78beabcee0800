"""What the routes of `overview` take and give."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.api.serializers import IdField, Strict
from labtests.api.methods import StepSerializer, WarningSerializer
from labtests.api.schema import ObjectField
from labtests.queries.overview.colouring import COLOURINGS
from labtests.queries.overview.profiles import VERTICALS
from labtests.queries.overview.summary import Row


class SiteQuery(Strict):
    borehole = serializers.ListField(
        child=IdField(), required=False, help_text="A borehole's id. Repeat it for several."
    )
    stratum = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="A stratum's name. Repeat it for several."
    )
    released = serializers.BooleanField(required=False, help_text="Only approved and external results.")


class ResultsQuery(SiteQuery):
    format = serializers.RegexField("^(json|csv)$", required=False, help_text="`csv` gives every row, as one file.")
    search = serializers.CharField(required=False)
    ordering = serializers.CharField(
        required=False, help_text="sample, top_m, level_m, stratum, class or a result's `key`, after - to fall."
    )
    page_size = serializers.IntegerField(min_value=1, required=False)
    offset = serializers.IntegerField(min_value=0, required=False)


class PlotsQuery(SiteQuery):
    against = serializers.ChoiceField(list(VERTICALS), required=False)
    colour = serializers.ChoiceField(list(COLOURINGS), required=False)


class HasCaveat(serializers.BooleanField):
    def to_representation(self, value: Any) -> bool:
        return bool(value)


class IsUnderReview(serializers.BooleanField):
    def to_representation(self, value: Any) -> bool:
        return bool(value == "under review")


class DerivedClassificationSerializer(serializers.Serializer[Any]):
    """As the `classification` method gives it."""

    provisional = HasCaveat(source="caveat")
    under_review = IsUnderReview(source="caveat")
    tests: Any = serializers.PrimaryKeyRelatedField(
        source="sources", many=True, read_only=True, pk_field=serializers.IntegerField()
    )
    results = ObjectField(source="sheet.results")
    reported = ObjectField(source="sheet.reported")
    working = StepSerializer(source="sheet.working", many=True)
    refused = serializers.ListField(source="refusals", child=serializers.CharField())


class CheckSerializer(WarningSerializer):
    provisional = HasCaveat(source="caveat")
    under_review = IsUnderReview(source="caveat")
    tests: Any = serializers.PrimaryKeyRelatedField(many=True, read_only=True, pk_field=serializers.IntegerField())


class SampleSummarySerializer(serializers.Serializer[Any]):
    classification = DerivedClassificationSerializer(allow_null=True)
    checks = CheckSerializer(many=True)


class HeadlineSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="A method and one of its results: atterberg.liquid_limit_pct.")
    test = serializers.IntegerField()
    provisional = serializers.BooleanField()
    under_review = serializers.BooleanField()
    value = serializers.FloatField(allow_null=True)
    reported = serializers.CharField(allow_null=True)


class SampleRowSerializer(serializers.Serializer[Any]):
    sample = serializers.IntegerField(source="sample.pk")
    borehole = serializers.IntegerField(source="position.borehole.pk")
    top_m = serializers.FloatField(source="position.depth_m", allow_null=True)
    level_m = serializers.FloatField(source="position.level_m", allow_null=True)
    stratum = serializers.CharField(source="position.stratum")
    class_symbol = serializers.CharField(source="classification.own_symbol", allow_null=True)
    class_provisional = HasCaveat(source="classification.caveat", allow_null=True)
    class_under_review = IsUnderReview(source="classification.caveat", allow_null=True)
    headlines = serializers.SerializerMethodField()

    @extend_schema_field(HeadlineSerializer(many=True))
    def get_headlines(self, row: Row) -> list[dict[str, Any]]:
        return [
            {
                "key": column.key,
                "test": finding.test.pk,
                "provisional": finding.is_provisional,
                "under_review": finding.test.is_under_review,
                "value": finding.number(column.result.name),
                "reported": finding.test.reported.get(column.result.name),
            }
            for column in self.context["columns"]
            for finding, _ in row.cell(column)
        ]


class ResultsPageSerializer(serializers.Serializer[Any]):
    next = serializers.URLField(allow_null=True)
    results = SampleRowSerializer(many=True)


class StatisticSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="A method and one of its results, whose ending is the unit.")
    count = serializers.IntegerField()
    provisional = serializers.IntegerField(help_text="How many of those counted are not yet approved.")
    under_review = serializers.IntegerField(help_text="How many of those counted are under review.")
    left_out = serializers.DictField(child=serializers.IntegerField(), help_text="Results that are no number, as NP.")
    geometric = serializers.BooleanField(source="is_geometric")
    mean = serializers.FloatField(allow_null=True)
    minimum = serializers.FloatField(allow_null=True)
    maximum = serializers.FloatField(allow_null=True)
    standard_deviation = serializers.FloatField(allow_null=True)


class StratumStatisticsSerializer(serializers.Serializer[Any]):
    stratum = serializers.CharField()
    statistics = StatisticSerializer(many=True)
