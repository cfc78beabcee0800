"""Many records at once, and a project's progress."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role, User
from accounts.viewsets import PartsViewSet
from core.api.lists import one_page
from core.api.serializers import Strict, id_of, validated
from labtests.api.sheet_shapes import CommentSerializer, TestSerializer
from labtests.methods import methods_of_kind
from labtests.models import LabTest
from labtests.queries.progress import progress_of
from labtests.services import scheduling, workflow
from projects.api import SampleSerializer
from projects.models import Project, Sample
from projects.receiving import MOST_SAMPLES_AT_ONCE, register_samples


def _some(serializer: type[serializers.Serializer[Any]], most: int) -> Any:
    return serializers.ListField(child=serializer(), min_length=1, max_length=most)


class DeliveredSampleSerializer(SampleSerializer):
    borehole_name = serializers.CharField(max_length=100)

    class Meta(SampleSerializer.Meta):
        fields = ["borehole_name", *(name for name in SampleSerializer.Meta.fields if name not in ("id", "borehole"))]


class DeliverySerializer(Strict):
    project = id_of(Project.objects.all())
    add_boreholes = serializers.BooleanField(default=False, help_text="Add those that the project does not have yet.")
    samples = _some(DeliveredSampleSerializer, MOST_SAMPLES_AT_ONCE)


class ManySamplesViewSet(PartsViewSet[Sample]):
    read_role = Role.TECHNICIAN

    @extend_schema(request=DeliverySerializer, responses={201: SampleSerializer(many=True)})
    @action(detail=False, methods=["post"])
    def register(self, request: Request) -> Response:
        """Register a delivery of samples: all of them, or none."""
        delivery = validated(DeliverySerializer, request.data)
        rows = dict(enumerate(delivery.pop("samples")))
        return one_page(SampleSerializer(register_samples(by=self.user, rows=rows, **delivery), many=True).data, 201)


class WantedTestSerializer(Strict):
    sample = id_of(Sample.objects.select_related("borehole__project"))
    method = serializers.ChoiceField(list(methods_of_kind("test")))


class ScheduleSerializer(Strict):
    tests = _some(WantedTestSerializer, scheduling.MOST_TESTS_AT_ONCE)
    assignee = id_of(User.objects.all(), required=False, allow_null=True)
    due_on = serializers.DateField(required=False, allow_null=True)


class ApprovalSerializer(CommentSerializer):
    id = id_of(LabTest.objects.only("sample"))
    version = serializers.IntegerField(required=False, help_text="If the test has changed since, it is refused.")


class ApprovalsSerializer(Strict):
    tests = _some(ApprovalSerializer, workflow.MOST_APPROVED_AT_ONCE)


class ManyTestsViewSet(PartsViewSet[LabTest]):
    read_role = write_role = Role.TECHNICIAN

    def _listing(self, tests: list[LabTest], status: int) -> Response:
        return one_page(TestSerializer(tests, many=True, context={"request": self.request}).data, status)

    @extend_schema(request=ScheduleSerializer, responses={201: TestSerializer(many=True)})
    @action(detail=False, methods=["post"])
    def schedule(self, request: Request) -> Response:
        """Schedule tests, and list those made. One that its sample already has is passed over."""
        plan = validated(ScheduleSerializer, request.data)
        wanted = [(one["sample"], one["method"]) for one in plan.pop("tests")]
        return self._listing(scheduling.schedule_tests(wanted, by=self.user, **plan), 201)

    @extend_schema(
        operation_id="tests_approve_several", request=ApprovalsSerializer, responses=TestSerializer(many=True)
    )
    @action(detail=False, methods=["post"], write_role=Role.CHECKER)
    def approve(self, request: Request) -> Response:
        """Approve all of these, or none. Whatever stands in the way of each is in the `errors` of a 400."""
        chosen = validated(ApprovalsSerializer, request.data)["tests"]
        approvals = [(one["id"], one.get("version"), one.get("comment", "")) for one in chosen]
        return self._listing(workflow.approve_several(approvals, by=self.user), 200)


class ProgressSerializer(serializers.Serializer[Any]):
    scheduled = serializers.IntegerField()
    in_progress = serializers.IntegerField()
    submitted = serializers.IntegerField()
    approved = serializers.IntegerField()
    total = serializers.IntegerField(help_text="Of those four.")
    late = serializers.IntegerField()
    external = serializers.IntegerField()


class ProgressViewSet(PartsViewSet[Project]):
    queryset = Project.objects.all()
    read_role = Role.TECHNICIAN

    @extend_schema(responses=ProgressSerializer)
    @action(detail=True)
    def progress(self, request: Request, pk: str) -> Response:
        """How many of the project's tests are in each state, without the cancelled and superseded."""
        return Response(ProgressSerializer(progress_of(self.get_object())).data)
