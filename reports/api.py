import io
from typing import Any

import django_filters
from django.db.models import OuterRef, Subquery
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from accounts.access import require
from accounts.models import Role
from accounts.viewsets import PartsViewSet, ReadViewSet
from core.aggregates import JoinedIds
from core.api.lists import IdFilter
from core.api.serializers import IdField, NothingSerializer, RecordSerializer, Strict, validated
from core.errors import WrongState
from core.models import Job
from labtests.models import Calculation, LabTest
from projects.models import Project
from reports import entries, files, freshness, services
from reports.documents.labels import MOST_LABELS, labels_pdf, samples_to_label
from reports.models import Certificate, Entry, Report, Volume
from reports.typesetting import CannotTypeset

_PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


def _test_ids(help_text: str) -> serializers.ListField:
    return serializers.ListField(child=IdField(), required=False, max_length=entries.MOST_TESTS, help_text=help_text)


class RenderedSerializer(RecordSerializer[Any]):
    status = serializers.ChoiceField(Job.Status.choices, source="job.status", read_only=True)
    progress_pct = serializers.IntegerField(source="job.progress_pct", read_only=True)
    error = serializers.CharField(source="job.error", read_only=True, help_text="Why it failed.")


class VolumeSerializer(serializers.ModelSerializer[Volume]):
    class Meta:
        model = Volume
        fields = ["number", "pages", "sha256"]


class LeftOutSerializer(serializers.Serializer[Any]):
    test = serializers.IntegerField()
    name = serializers.CharField()


class ReportSerializer(RenderedSerializer):
    tests = serializers.SerializerMethodField()
    reference = serializers.CharField(read_only=True)
    volumes = VolumeSerializer(many=True, read_only=True)
    sha256 = serializers.SerializerMethodField(help_text="Of the PDF, or of its first volume.")
    needs_amending = serializers.BooleanField(
        read_only=True, allow_null=True, help_text="A test has changed since issue, so it is under review."
    )
    left_out = LeftOutSerializer(many=True, read_only=True, help_text="Tests that were chosen, but were under review.")
    stale = serializers.SerializerMethodField(help_text="Whether a draft's PDF is out of date. Null in a list.")

    class Meta:
        model = Report
        read_only_fields = [
            "stage", "warning", "created_at", "number", "revision", "issued_by", "issued_at", "amends", "superseded_by",
            "made_from",
        ]  # fmt: skip
        fields = [
            "id", "project", "title", "remarks", "tests", "status", "progress_pct", "error", "reference", "reason",
            "volumes", "sha256", "needs_amending", "left_out", "stale", *read_only_fields,
        ]  # fmt: skip
        fixed = ["project"]

    @extend_schema_field(serializers.ListField(child=serializers.IntegerField()))
    def get_tests(self, report: Any) -> list[int]:
        return sorted(map(int, report.test_ids.split(","))) if report.test_ids else []

    def get_sha256(self, report: Report) -> str | None:
        return next((volume.sha256 for volume in report.volumes.all()), None)

    def get_stale(self, report: Report) -> bool | None:
        return None if self.context["view"].action == "list" else freshness.is_stale(report)


class IssueSerializer(Strict):
    made_from = serializers.CharField(required=False, help_text="That of the draft that was read. If it is stale: 412.")


class IssuedSerializer(ReportSerializer):
    remark = serializers.CharField(read_only=True, help_text="Blank, unless the draft had gone stale.")

    class Meta(ReportSerializer.Meta):
        fields = [*ReportSerializer.Meta.fields, "remark"]


class NewReportSerializer(RecordSerializer[Report]):
    tests = _test_ids("Without this, every test that has results.")

    class Meta:
        model = Report
        fields = ["project", "title", "remarks", "tests"]


class AmendmentSerializer(RecordSerializer[Report]):
    reason = serializers.CharField(max_length=2000, help_text="What changed, and why. It is printed on the cover.")
    tests = _test_ids("Without this, the report's own, with retests in place of those that they supersede.")

    class Meta:
        model = Report
        fields = ["reason", "title", "remarks", "tests"]


class ReportFilters(django_filters.FilterSet):  # type: ignore[misc]
    project = IdFilter("project_id")
    number = IdFilter("number")
    test = IdFilter("entries__test_id")
    stage = django_filters.ChoiceFilter(choices=Report.Stage.choices)


class ReportViewSet(mixins.UpdateModelMixin, mixins.DestroyModelMixin, ReadViewSet[Any]):
    """Project reports. Each starts as a watermarked draft; ask again until its `status` is `done`, then fetch `pdf/`."""

    # A script asks again and again, and a report can have thousands of entries, which are better not made into objects.
    _entries = Entry.objects.filter(report=OuterRef("pk")).values("report").annotate(ids=JoinedIds("test"))
    queryset = Report.objects.for_lists().annotate(test_ids=Subquery(_entries.values("ids")))
    serializer_class = ReportSerializer
    filterset_class = ReportFilters
    search_fields = ["title"]
    ordering_fields = ("number", "created_at", "issued_at")

    @extend_schema(request=NewReportSerializer, responses={202: ReportSerializer})
    def create(self, request: Request) -> Response:
        return self.accepted(services.create_report(by=self.user, **validated(NewReportSerializer, request.data)))

    def perform_update(self, serializer: Any) -> None:
        report = services.update_report(serializer.instance, by=self.user, **serializer.validated_data)
        serializer.instance = self.get_queryset().get(pk=report.pk)

    def perform_destroy(self, instance: Report) -> None:
        services.delete_report(instance, by=self.user)

    @extend_schema(responses=_PDF, parameters=[OpenApiParameter("volume", int, description="1 unless given.")])
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> FileResponse:
        """The PDF. Until the report's `status` is `done`: 409."""
        return files.report_response(self.get_object(), request.query_params.get("volume", ""))

    @extend_schema(request=NothingSerializer, responses={202: ReportSerializer})
    @action(detail=True, methods=["post"])
    def refresh(self, request: Request, pk: str) -> Response:
        """Make a draft again, from its tests as they now are."""
        validated(NothingSerializer, request.data)
        return self.accepted(services.refresh(self.get_object(), by=self.user))

    @extend_schema(request=IssueSerializer, responses={202: IssuedSerializer})
    @action(detail=True, methods=["post"])
    def issue(self, request: Request, pk: str) -> Response:
        """Issue the draft's tests that can be delivered. It keeps its id, and is issued once `status` is `done` again."""
        require(self.user, Role.CHECKER)
        shown, draft = validated(IssueSerializer, request.data).get("made_from"), self.get_object()
        remark = services.STALE_DRAFT if freshness.is_stale(draft) else ""
        response = self.accepted(services.issue(draft, by=self.user, base_url=files.base_url(request), shown=shown))
        response.data["remark"] = remark
        return response

    @extend_schema(request=AmendmentSerializer, responses={202: ReportSerializer})
    @action(detail=True, methods=["post"])
    def amend(self, request: Request, pk: str) -> Response:
        """Draft the next revision of an issued report. Issuing that draft supersedes this one."""
        require(self.user, Role.CHECKER)
        report = self.get_object()
        return self.accepted(services.amend(report, by=self.user, **validated(AmendmentSerializer, request.data)))

    @extend_schema(request=NothingSerializer, responses={202: ReportSerializer})
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Try a failed report again. If it was being issued, this needs a checker."""
        validated(NothingSerializer, request.data)
        return self.accepted(services.retry(self.get_object(), by=self.user, base_url=files.base_url(request)))


class CertificateSerializer(RenderedSerializer):
    class Meta:
        model = Certificate
        fields = ["id", "test", "calculation", "status", "progress_pct", "error", "warning", "created_at"]


class NewCertificateSerializer(Strict):
    test = IdField(required=False)
    calculation = IdField(required=False)


class CertificateViewSet(ReadViewSet[Any]):
    """The PDF of one `test` or one `calculation`, kept for a day. That of an unapproved test is watermarked."""

    queryset = Certificate.objects.select_related("job")
    serializer_class = CertificateSerializer
    filterset_fields = ["test", "calculation"]
    ordering_fields = ("created_at",)
    write_role = Role.CLIENT

    @extend_schema(request=NewCertificateSerializer, responses={202: CertificateSerializer})
    def create(self, request: Request) -> Response:
        asked = validated(NewCertificateSerializer, request.data)
        if len(asked) != 1:
            raise ValidationError({"test": "Give either a test or a calculation."})
        [(kind, pk)] = asked.items()
        require(self.user, Role.CLIENT if kind == "test" else Role.TECHNICIAN)
        sheets = LabTest.objects.visible_to(self.user) if kind == "test" else Calculation.objects.all()
        if (sheet := sheets.filter(pk=pk).first()) is None:
            raise ValidationError({kind: f"There is no such {kind}."})
        return self.accepted(services.request_certificate(sheet, by=self.user))

    @extend_schema(responses=_PDF)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> FileResponse:
        """The PDF. Until `status` is `done`: 409."""
        return files.certificate_response(self.get_object())


class LabelsQuery(Strict):
    sample = serializers.ListField(
        child=IdField(), required=False, max_length=MOST_LABELS, help_text="Repeat it for several. Without it, all."
    )


class LabelsViewSet(PartsViewSet[Project]):
    queryset = Project.objects.all()
    read_role = Role.TECHNICIAN

    @extend_schema(parameters=[LabelsQuery], responses=_PDF)
    @action(detail=True)
    def labels(self, request: Request, pk: str) -> FileResponse:
        """Sheets of labels for the project's samples."""
        project, asked = self.get_object(), validated(LabelsQuery, request.query_params)
        samples = list(samples_to_label(project, asked.get("sample", ()))[: MOST_LABELS + 1])
        if not 0 < len(samples) <= MOST_LABELS:
            raise ValidationError({"sample": f"Choose between 1 and {MOST_LABELS} of this project's samples."})
        try:
            pdf = labels_pdf(samples, files.base_url(request))
        except CannotTypeset as error:
            raise WrongState(str(error)) from error
        return files.pdf_response(io.BytesIO(pdf.content), f"{project.code} labels")


router = SimpleRouter()
router.register("projects", LabelsViewSet, basename="project-labels")
router.register("reports", ReportViewSet)
router.register("certificates", CertificateViewSet)
