from typing import Any

from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.settings import api_settings

from accounts.models import Role
from accounts.viewsets import ReadViewSet
from core.api.serializers import RecordSerializer, Strict, id_of, validated
from core.api.uploads import QuestionSerializer, UploadSerializer
from core.downloads import as_uploaded
from core.tables.questions import Questions
from labtests.api.schema import ObjectField
from labtests.models import Calculation, LabTest, SourceFile
from labtests.queries.loading.losses import lost_by_loading
from labtests.queries.loading.plan import plan_grid
from labtests.services.loading import load_grid, undo_load

_PREVIEW_ROWS = 20


class SourceFileSerializer(RecordSerializer[SourceFile]):
    answers = ObjectField(read_only=True)

    class Meta:
        model = SourceFile
        fields = read_only_fields = [
            "id", "test", "calculation", "name", "size_bytes", "sha256", "grid", "place", "rows", "answers", "loaded_by",
            "loaded_at",
        ]  # fmt: skip


class LoadedFileSerializer(SourceFileSerializer):
    removed = serializers.ListField(
        child=serializers.CharField(), read_only=True, help_text="What the load removed or overwrote, in sentences."
    )

    class Meta(SourceFileSerializer.Meta):
        fields = [*SourceFileSerializer.Meta.fields, "removed"]


class RemovalsSerializer(serializers.Serializer[Any]):
    removes = serializers.ListField(child=serializers.CharField(), help_text="What loading would remove or overwrite.")


class UndoLoadSerializer(Strict):
    version = serializers.IntegerField(required=False, help_text="If the sheet has changed since this version: 412.")
    discard_later = serializers.BooleanField(
        default=False, help_text="Undo it even if readings entered since the load would go too. Otherwise that is 409."
    )


class GridUploadSerializer(UploadSerializer):
    test = id_of(LabTest.objects.all(), required=False)
    calculation = id_of(Calculation.objects.all(), required=False)
    grid = serializers.CharField(help_text="Its path in the readings, such as `tins` or `specimens.0.readings`.")
    version = serializers.IntegerField(required=False, help_text="If the sheet has changed since this version: 412.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        sheets = [sheet for name in ("test", "calculation") if (sheet := attrs.pop(name, None))]
        if len(sheets) != 1:
            raise serializers.ValidationError({"test": "Give either a test or a calculation."})
        return super().validate(attrs) | {"sheet": sheets[0]}


class GridPreviewSerializer(RemovalsSerializer):
    questions = QuestionSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())
    obstacle = serializers.CharField(help_text="Why it cannot be loaded, besides an open question. Usually blank.")
    row_count = serializers.IntegerField()
    first_rows = serializers.ListField(child=ObjectField(), help_text="In stored units.")


class SourceFileViewSet(ReadViewSet[SourceFile]):
    """The logger and spreadsheet files that readings were loaded from. For staff."""

    queryset = SourceFile.objects.all()
    serializer_class = SourceFileSerializer
    filterset_fields = ["test", "calculation"]
    parser_classes = [MultiPartParser]
    search_fields = ["name"]
    ordering_fields = ("name", "loaded_at")
    read_role = Role.TECHNICIAN

    @extend_schema(request=GridUploadSerializer, responses={201: LoadedFileSerializer})
    def create(self, request: Request) -> Response:
        """Fill a grid from a file, and keep the file. An open question is an error at `answers.<key>`."""
        source = load_grid(by=self.user, **validated(GridUploadSerializer, request.data))
        return Response(LoadedFileSerializer(source).data, 201)

    @extend_schema(request=GridUploadSerializer, responses=GridPreviewSerializer)
    @action(detail=False, methods=["post"])
    def preview(self, request: Request) -> Response:
        """What loading would do, with each choice as a question. Nothing is stored."""
        upload = validated(GridUploadSerializer, request.data)
        questions = Questions(upload["answers"])
        plan = plan_grid(upload["sheet"], upload["grid"], upload["data"], questions)
        preview = {
            "questions": questions.asked.values(),
            "notes": questions.notes,
            "obstacle": plan.obstacle,
            "removes": lost_by_loading(upload["sheet"], plan.readings),
            "row_count": len(plan.records),
            "first_rows": [record.values | record.unread for record in plan.records[:_PREVIEW_ROWS]],
        }
        return Response(GridPreviewSerializer(preview).data)

    @extend_schema(request=UndoLoadSerializer, responses={204: None})
    @action(detail=True, methods=["post"], parser_classes=api_settings.DEFAULT_PARSER_CLASSES)
    def undo(self, request: Request, pk: str) -> Response:
        """Put back the readings that this load changed. A sheet's loads are undone from the latest back."""
        undo_load(self.get_object(), by=self.user, **validated(UndoLoadSerializer, request.data))
        return Response(status=204)

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> FileResponse:
        """The file exactly as it came."""
        source = self.get_object()
        return as_uploaded(source.content, source.name)
