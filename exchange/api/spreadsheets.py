from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from accounts.models import Laboratory, Role, StandardFamily
from accounts.viewsets import PartsViewSet, SignedInView
from core.api.serializers import Strict, id_of, validated
from core.api.uploads import QuestionSerializer, UploadSerializer
from core.tables.files import contents
from core.tables.questions import Questions
from core.tables.writing import XLSX
from exchange import downloads
from exchange.services import spreadsheets as services
from exchange.spreadsheets.site_plan import SitePlan, plan_site
from exchange.spreadsheets.template_reading import read_template
from labtests.api.methods import METHOD_KEY
from labtests.api.sheets import IF_MATCH, seen_version
from labtests.api.source_files import LoadedFileSerializer, RemovalsSerializer
from labtests.models import Calculation, LabTest
from labtests.queries.loading.losses import lost_by_loading
from projects.models import Project

_WORKBOOK = {(200, XLSX): OpenApiTypes.BINARY}


class SiteUploadSerializer(UploadSerializer):
    project = id_of(Project.objects.all())


class SiteLineSerializer(serializers.Serializer[Any]):
    line = serializers.IntegerField()
    outcome = serializers.CharField(help_text="`new`, `changed`, `unchanged` or `set-aside`.")
    name = serializers.CharField()
    detail = serializers.CharField(help_text="What changes, or why it is set aside.")


class SiteImportSerializer(serializers.Serializer[Any]):
    counts = serializers.DictField(child=serializers.IntegerField())
    new_boreholes = serializers.ListField(child=serializers.CharField(), help_text="Added for the samples' sake.")
    lines = SiteLineSerializer(many=True)


class SitePreviewSerializer(SiteImportSerializer):
    questions = QuestionSerializer(many=True)
    notes = serializers.ListField(child=serializers.CharField())
    obstacle = serializers.CharField(help_text="Why it cannot be imported, besides an open question. Usually blank.")


class TemplateSerializer(Strict):
    standard = serializers.ChoiceField(StandardFamily.choices, required=False)
    units = serializers.ChoiceField(Project.Units.choices, default=Project.Units.SI)


class WorkbookSerializer(Strict):
    file = serializers.FileField(allow_empty_file=True)


def _told(plan: SitePlan) -> dict[str, Any]:
    return {"counts": plan.counts, "new_boreholes": [one.name for one in plan.new_boreholes], "lines": plan.lines}


class SpreadsheetViewSet(viewsets.ViewSet, SignedInView):
    parser_classes = [MultiPartParser]

    @extend_schema(request=SiteUploadSerializer, responses=SitePreviewSerializer)
    @action(detail=False, methods=["post"])
    def preview(self, request: Request) -> Response:
        """What importing a list of boreholes or samples would do, by line. Nothing is stored."""
        upload = validated(SiteUploadSerializer, request.data)
        questions = Questions(upload["answers"])
        plan = plan_site(upload["project"], upload["data"], questions)
        asked = {"questions": questions.asked.values(), "notes": questions.notes, "obstacle": plan.obstacle}
        return Response(SitePreviewSerializer(_told(plan) | asked).data)

    @extend_schema(request=SiteUploadSerializer, responses=SiteImportSerializer)
    @action(detail=False, methods=["post"], url_path="import", url_name="import")
    def import_site(self, request: Request) -> Response:
        """Import a list of boreholes or samples, in one transaction. An open question is an error at `answers.<key>`."""
        upload = validated(SiteUploadSerializer, request.data)
        plan = services.import_site(upload["project"], by=self.user, data=upload["data"], answers=upload["answers"])
        return Response(SiteImportSerializer(_told(plan)).data)


class ProjectWorkbookViewSet(PartsViewSet[Project]):
    queryset = Project.objects.all()

    @extend_schema(responses=_WORKBOOK)
    @action(detail=True)
    def workbook(self, request: Request, pk: str) -> HttpResponse:
        """A project's boreholes, strata, samples and results. A client gets approved and external results only."""
        return downloads.workbook_of_project(self.get_object(), self.user)


class MethodWorkbookViewSet(viewsets.ViewSet):
    lookup_field = "method"

    @extend_schema(parameters=[METHOD_KEY, TemplateSerializer], responses=_WORKBOOK)
    @action(detail=True)
    def workbook(self, request: Request, method: str) -> HttpResponse:
        """A method's blank workbook."""
        wanted = validated(TemplateSerializer, request.query_params.dict())
        return downloads.blank_workbook(
            method, wanted.get("standard") or Laboratory.current().standard, wanted["units"]
        )


class SheetWorkbookViewSet(PartsViewSet[Any]):
    parser_classes = [MultiPartParser]
    read_role = Role.TECHNICIAN

    @extend_schema(responses=_WORKBOOK)
    @action(detail=True)
    def workbook(self, request: Request, pk: str) -> HttpResponse:
        """The readings, in their method's workbook. For staff."""
        return downloads.workbook_of_sheet(self.get_object())

    @extend_schema(request=WorkbookSerializer, responses={201: LoadedFileSerializer}, parameters=[IF_MATCH])
    @workbook.mapping.post
    def load(self, request: Request, pk: str) -> Response:
        """Replace all the readings with those of a filled-in workbook, which is kept as a source file."""
        sheet, file = self.get_object(), validated(WorkbookSerializer, request.data)["file"]
        source = services.load_workbook(
            sheet, by=self.user, name=file.name, data=contents(file), version=seen_version(request)
        )
        return Response(LoadedFileSerializer(source).data, 201)

    @extend_schema(request=WorkbookSerializer, responses=RemovalsSerializer)
    @action(detail=True, methods=["post"], url_path="workbook/preview")
    def preview_workbook(self, request: Request, pk: str) -> Response:
        """What loading a workbook would take off the sheet. Nothing is stored."""
        sheet, file = self.get_object(), validated(WorkbookSerializer, request.data)["file"]
        return Response({"removes": lost_by_loading(sheet, read_template(sheet.declaration, contents(file)))})


class TestWorkbookViewSet(SheetWorkbookViewSet):
    queryset = LabTest.objects.all()


class CalculationWorkbookViewSet(SheetWorkbookViewSet):
    queryset = Calculation.objects.all()


router = SimpleRouter()
router.register("spreadsheets", SpreadsheetViewSet, basename="spreadsheet")
router.register("projects", ProjectWorkbookViewSet, basename="project-spreadsheet")
router.register("methods", MethodWorkbookViewSet, basename="method-spreadsheet")
router.register("tests", TestWorkbookViewSet, basename="test-spreadsheet")
router.register("calculations", CalculationWorkbookViewSet, basename="calculation-spreadsheet")
