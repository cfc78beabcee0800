"""Sealed approvals, and the review of many flagged tests."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from accounts.viewsets import PartsViewSet, ReadViewSet
from core.api.lists import one_page
from core.api.serializers import RecordSerializer, Strict, id_of, validated
from labtests.api.sheet_shapes import ReasonSerializer, TestSerializer
from labtests.models import Approval, LabTest
from labtests.services import review


class SealedApprovalSerializer(RecordSerializer[Approval]):
    intact = serializers.BooleanField(
        source="is_intact", read_only=True, help_text="Whether the text matches its seal."
    )

    class Meta:
        model = Approval
        fields = ["id", "test", "revision", "text", "seal", "intact"]


class ApprovalViewSet(ReadViewSet[Approval]):
    """One for each revision of a test that was approved. `text` is JSON, exactly as it was sealed. For staff."""

    queryset = Approval.objects.all()
    serializer_class = SealedApprovalSerializer
    filterset_fields = ["test", "seal"]
    read_role = Role.TECHNICIAN


class SeenTestSerializer(Strict):
    id = id_of(LabTest.objects.only("sample"))
    version = serializers.IntegerField(required=False, help_text="If the test has changed since, it is refused.")


class ReviewSerializer(ReasonSerializer):
    decision = serializers.ChoiceField(list(review.DECISIONS))
    tests = serializers.ListField(child=SeenTestSerializer(), min_length=1, max_length=review.MOST_AT_ONCE)


class ReviewViewSet(PartsViewSet[LabTest]):
    read_role = Role.TECHNICIAN
    write_role = Role.CHECKER

    @extend_schema(request=ReviewSerializer, responses=TestSerializer(many=True))
    @action(detail=False, methods=["post"])
    def review(self, request: Request) -> Response:
        """Reopen, keep or accept all of these flagged tests, or none. One that is only submitted is returned."""
        asked = validated(ReviewSerializer, request.data)
        tests = review.decide([(one["id"], one.get("version")) for one in asked.pop("tests")], by=self.user, **asked)
        return one_page(TestSerializer(tests, many=True, context={"request": request}).data)
