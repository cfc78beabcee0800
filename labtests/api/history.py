"""Any record's history."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from accounts.models import Role
from accounts.viewsets import SignedInView, VisibleViewSet
from core.api.serializers import IdField, Strict, validated
from labtests import symbols
from labtests.queries.timeline.entries import Timeline, kinds


class PlainText(serializers.CharField):
    def to_representation(self, value: Any) -> str:
        return symbols.plain(value)


class ChangeSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(help_text="A dotted path, such as `readings.tins.1.tin_dry_g`.")
    label = serializers.CharField()  # type: ignore[assignment]
    old = serializers.CharField(help_text="As pages show it, in the project's units.")
    new = serializers.CharField()


class ApprovedResultSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    label = PlainText()  # type: ignore[assignment]
    value = PlainText()
    unit = serializers.CharField()


class HistoryEntrySerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    action = serializers.CharField()
    by = serializers.IntegerField(source="by.pk", allow_null=True, help_text="Null for a command run on the server.")
    by_name = serializers.CharField(source="by", allow_null=True)
    began_at = serializers.DateTimeField()
    at = serializers.DateTimeField()
    reason = serializers.CharField()
    saves = serializers.IntegerField(help_text="How many saves this entry stands for.")
    changes = ChangeSerializer(many=True)
    revision = serializers.IntegerField(allow_null=True, help_text="The revision that was approved.")
    results = ApprovedResultSerializer(many=True, help_text="What was approved.")


class HistorySerializer(serializers.Serializer[Any]):
    next = serializers.URLField(allow_null=True)
    results = HistoryEntrySerializer(many=True)


class HistoryQuerySerializer(Strict):
    before = IdField(required=False, help_text="`next` uses it.")
    every_save = serializers.BooleanField(default=False, help_text="List each save of a burst on its own.")


class HistoryViewSet(viewsets.ViewSet, SignedInView):
    lookup_value_regex = VisibleViewSet.lookup_value_regex
    read_role = Role.TECHNICIAN

    @extend_schema(
        responses=HistorySerializer,
        parameters=[
            OpenApiParameter("kind", str, "path", enum=sorted(kinds())),
            OpenApiParameter("id", int, "path"),
            HistoryQuerySerializer,
        ],
    )
    def retrieve(self, request: Request, kind: str, pk: str) -> Response:
        """A record's timeline, from its latest entry back. Those of users, tokens and the laboratory are for a manager."""
        timeline = Timeline(kind, int(pk), self.user)
        entries, earlier = timeline.page(**validated(HistoryQuerySerializer, request.query_params))
        following = earlier and replace_query_param(request.build_absolute_uri(), "before", earlier)
        return Response(HistorySerializer({"next": following, "results": entries}).data)
