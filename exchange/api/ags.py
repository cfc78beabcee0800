from typing import Any

import django_filters
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.settings import api_settings

from accounts.access import require
from accounts.models import Role
from accounts.viewsets import PartsViewSet, ReadViewSet
from core.api.lists import IdFilter
from core.api.serializers import IdField, NothingSerializer, RecordSerializer, Strict, id_of, validated
from core.downloads import as_uploaded
from exchange import downloads
from exchange.ags import log, store
from exchange.ags.exporting import Selection
from exchange.ags.findings import second_opinion
from exchange.ags.layouts import METHODS
from exchange.models import AgsGroup, AgsImport
from exchange.services import ags as services
from projects.models import Project


class AgsTallySerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    new = serializers.IntegerField()
    changed = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    removed = serializers.IntegerField()


class AgsEntrySerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text=f"One of {', '.join(log.OUTCOMES)} and remark.")
    group = serializers.CharField()
    reason = serializers.CharField()
    count = serializers.IntegerField()
    lines = serializers.CharField(help_text="Such as “3–5, 9”.")


class AgsImportSerializer(RecordSerializer[AgsImport]):
    status = serializers.CharField(
        read_only=True, help_text="One of reading, previewed, importing, imported and failed."
    )
    progress_pct = serializers.IntegerField(read_only=True)
    error = serializers.CharField(read_only=True)
    records = AgsTallySerializer(many=True, read_only=True)

    class Meta:
        model = AgsImport
        fields = [
            "id",
            "project",
            "name",
            "edition",
            "status",
            "progress_pct",
            "error",
            "records",
            "created_by",
            "created_at",
            "committed_by",
            "committed_at",
        ]


class AgsImportDetailSerializer(AgsImportSerializer):
    entries = AgsEntrySerializer(many=True, read_only=True)

    class Meta(AgsImportSerializer.Meta):
        fields = [*AgsImportSerializer.Meta.fields, "entries"]


class AgsUploadSerializer(Strict):
    project = id_of(Project.objects.all())
    file = serializers.FileField()


class ByProject(django_filters.FilterSet):  # type: ignore[misc]
    project = IdFilter("project")


class AgsImportViewSet(mixins.DestroyModelMixin, ReadViewSet[AgsImport]):
    """AGS files. Send one, wait for its `status` to be `previewed`, and then `commit/` it or delete it."""

    queryset = AgsImport.objects.select_related("job")
    read_role = Role.TECHNICIAN
    parser_classes = [MultiPartParser]
    filterset_class = ByProject
    search_fields = ["name"]
    ordering_fields = ("name", "created_at")

    def get_serializer_class(self) -> type[AgsImportSerializer]:
        return AgsImportSerializer if self.action == "list" else AgsImportDetailSerializer

    @extend_schema(request=AgsUploadSerializer, responses={202: AgsImportDetailSerializer})
    def create(self, request: Request) -> Response:
        sent = validated(AgsUploadSerializer, request.data)
        return self.accepted(services.start_import(by=self.user, name=sent["file"].name, **sent))

    @extend_schema(request=NothingSerializer, responses={202: AgsImportDetailSerializer})
    @action(["post"], detail=True, parser_classes=api_settings.DEFAULT_PARSER_CLASSES)
    def commit(self, request: Request, pk: str) -> Response:
        """Import a previewed file, in one transaction."""
        validated(NothingSerializer, request.data)
        return self.accepted(services.commit_import(self.get_object(), by=self.user))

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(["get"], detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        """The file as it was received."""
        record = self.get_object()
        return as_uploaded(record.file, record.name)

    def perform_destroy(self, instance: AgsImport) -> None:
        services.discard_import(instance, by=self.user)


class AgsGroupSerializer(RecordSerializer[AgsGroup]):
    class Meta:
        model = AgsGroup
        fields = ["id", "project", "name", "parent", "description", "row_count"]


class RowsField(serializers.ListField):
    def to_representation(self, data: Any) -> list[list[str]]:
        return list(store.texts_of(data))


class AgsGroupDetailSerializer(AgsGroupSerializer):
    columns = serializers.ListField(
        child=serializers.ListField(child=serializers.CharField()),
        help_text="Each is heading, unit, type and description.",
    )
    rows = RowsField(child=serializers.ListField(child=serializers.CharField()), source="*")

    class Meta(AgsGroupSerializer.Meta):
        fields = [*AgsGroupSerializer.Meta.fields, "columns", "rows"]


class AgsGroupViewSet(ReadViewSet[AgsGroup]):
    """The rows that a project keeps from its AGS files, group by group, as text."""

    queryset = AgsGroup.objects.all()
    filterset_class = ByProject
    search_fields = ["name"]
    ordering_fields = ("name",)

    def get_serializer_class(self) -> type[AgsGroupSerializer]:
        return AgsGroupSerializer if self.action == "list" else AgsGroupDetailSerializer


class AgsSelectionSerializer(Strict):
    borehole = serializers.ListField(source="boreholes", child=IdField(), required=False, max_length=5000)
    method = serializers.ListField(source="methods", child=serializers.ChoiceField(METHODS), required=False)
    test = serializers.ListField(source="tests", child=IdField(), required=False)
    preliminary = serializers.BooleanField(
        default=False, help_text="Staff only: include results that are not approved."
    )
    issue = serializers.CharField(default="1", max_length=20)


class FindingSerializer(serializers.Serializer[Any]):
    group = serializers.CharField()
    place = serializers.CharField()
    message = serializers.CharField()
    test = serializers.IntegerField(allow_null=True)
    result = serializers.CharField(help_text="The result's path, or empty for an impossible value.")
    reported = serializers.FloatField(allow_null=True)
    recomputed = serializers.FloatField(allow_null=True)
    allowed = serializers.FloatField(allow_null=True)


class ComparedSerializer(serializers.Serializer[Any]):
    quantity = serializers.CharField()
    compared = serializers.IntegerField()
    disagree = serializers.IntegerField()


class SecondOpinionSerializer(serializers.Serializer[Any]):
    tallies = ComparedSerializer(many=True)
    findings = FindingSerializer(many=True, help_text="Impossible values, and then disagreements, worst first.")


class ProjectAgsViewSet(PartsViewSet[Project]):
    queryset = Project.objects.all()

    @extend_schema(parameters=[AgsSelectionSerializer], responses={(200, "text/plain"): OpenApiTypes.STR})
    @action(["get"], detail=True)
    def ags(self, request: Request, pk: str) -> FileResponse:
        """The project as an AGS 4.1.1 file. `borehole`, `method` and `test` narrow it, and may each be repeated."""
        project = self.get_object()
        selection = Selection(**validated(AgsSelectionSerializer, request.query_params))
        return downloads.ags_file(project, selection, self.user)

    @extend_schema(responses=SecondOpinionSerializer)
    @action(["get"], detail=True, url_path="second-opinion")
    def second_opinion(self, request: Request, pk: str) -> Response:
        """Imported results that their own points do not bear out, and impossible values. Staff only."""
        require(self.user, Role.TECHNICIAN)
        return Response(SecondOpinionSerializer(second_opinion(self.get_object())).data)


router = SimpleRouter()
router.register("ags-imports", AgsImportViewSet)
router.register("ags-groups", AgsGroupViewSet)
router.register("projects", ProjectAgsViewSet, basename="project-ags")
