"""Tests, and the steps of their workflow."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.access import require
from accounts.models import Role
from core.api.serializers import NothingSerializer, Strict, validated
from labtests.api.filters import TestFilters
from labtests.api.sheet_shapes import CommentSerializer, ReasonSerializer, TestSerializer
from labtests.api.sheets import IF_MATCH, SheetViewSet, seen_version
from labtests.models import LabTest
from labtests.queries import series
from labtests.services import review, sheets, workflow


def _step(body: type[Strict], status: int = 200) -> Callable[[Any], Any]:
    return extend_schema(request=body, responses={status: TestSerializer}, parameters=[IF_MATCH])


class TestViewSet(SheetViewSet):
    """Tests. A draft saves whatever it is given, and lists what is wrong in `errors`.

    `ordering` also takes a numeric result, such as `-liquid_limit_pct`.
    """

    queryset = LabTest.objects.all()
    serializer_class = TestSerializer
    filterset_class = TestFilters
    search_fields = ["sample__borehole__name", "sample__reference", "sample__identifier"]
    ordering_fields = ("method", "state", "due_on", "tested_on", "updated_at")

    def make(self, fields: dict[str, Any]) -> LabTest:
        return sheets.create_test(by=self.user, **fields)

    def change(self, record: LabTest, changes: dict[str, Any]) -> LabTest:
        return sheets.update_test(record, by=self.user, version=seen_version(self.request), **changes)

    @extend_schema(responses={200: {"$ref": "#/components/schemas/AnyReadings"}})
    @action(detail=True)
    def readings(self, request: Request, pk: str) -> Response:
        """The readings with every row of their long series in place."""
        test = self.get_object()
        return Response(series.expand(test, test.current_readings))

    def _move(self, service: Callable[..., LabTest], body: type[Strict], least: Role, status: int = 200) -> Response:
        require(self.user, least)
        test = service(
            self.get_object(), by=self.user, version=seen_version(self.request), **validated(body, self.request.data)
        )
        return Response(self.get_serializer(test).data, status)

    @_step(NothingSerializer)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: str) -> Response:
        """Hand the test to a checker. Errors in its readings refuse this."""
        return self._move(workflow.submit, NothingSerializer, Role.TECHNICIAN)

    @_step(CommentSerializer)
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, pk: str) -> Response:
        """Freeze the test. Whoever entered or submitted it may not."""
        return self._move(workflow.approve, CommentSerializer, Role.CHECKER)

    @_step(ReasonSerializer)
    @action(detail=True, methods=["post"], url_path="return", url_name="return")
    def send_back(self, request: Request, pk: str) -> Response:
        """Give a submitted test back to the bench."""
        return self._move(workflow.send_back, ReasonSerializer, Role.CHECKER)

    @_step(ReasonSerializer)
    @action(detail=True, methods=["post"])
    def reopen(self, request: Request, pk: str) -> Response:
        """Withdraw an approval, starting a new revision, or undo a cancellation."""
        return self._move(workflow.reopen, ReasonSerializer, Role.CHECKER)

    @_step(ReasonSerializer)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Set the test aside. Once it is submitted, this needs a checker."""
        return self._move(workflow.cancel, ReasonSerializer, Role.TECHNICIAN)

    @_step(ReasonSerializer, 201)
    @action(detail=True, methods=["post"])
    def retest(self, request: Request, pk: str) -> Response:
        """Schedule a new test, which supersedes this one once it is approved."""
        return self._move(workflow.retest, ReasonSerializer, Role.CHECKER, 201)

    @_step(ReasonSerializer)
    @action(detail=True, methods=["post"])
    def keep(self, request: Request, pk: str) -> Response:
        """Let a flagged test stand as it was approved. The reason is printed beside the approval."""
        return self._move(review.keep, ReasonSerializer, Role.CHECKER)

    @_step(ReasonSerializer)
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, pk: str) -> Response:
        """Approve a flagged test under its sample's corrected identity, as a new revision."""
        return self._move(review.accept, ReasonSerializer, Role.CHECKER)
