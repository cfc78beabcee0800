"""What the routes of tests and calculations take and give."""

from typing import Any

from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from core.api.schema import FieldErrorSerializer
from core.api.serializers import IdField, RecordSerializer, Strict, id_of
from labtests.api.methods import StepSerializer, WarningSerializer
from labtests.api.schema import ObjectField, ReadingsField, ResultsField
from labtests.models import Calculation, LabTest
from projects.models import Borehole

_SHEET_FIELDS = [
    "method", "standard", "designation", "readings", "schema_version", "results", "reported", "warnings", "errors",
    "working", "adjustments", "adjustment_reason", "sources", "take_from", "remarks", "version", "created_at",
    "updated_at",
]  # fmt: skip


class ItemUsedSerializer(serializers.Serializer[Any]):
    equipment = serializers.IntegerField()
    kind = serializers.CharField()
    number = serializers.CharField()
    description = serializers.CharField()
    calibration = serializers.IntegerField()
    calibrated_on = serializers.DateField()
    due_on = serializers.DateField(allow_null=True)
    certificate = serializers.CharField()
    values = ObjectField()
    in_calibration = serializers.BooleanField(help_text="On the day of the test.")


class LinkSerializer(serializers.Serializer[Any]):
    test = serializers.IntegerField()
    revision = serializers.IntegerField()
    method = serializers.CharField()
    sample = serializers.CharField()
    result = serializers.CharField()
    value = serializers.JSONField(allow_null=True)


class ChoiceSerializer(Strict):
    test = IdField()
    result = serializers.CharField(required=False, help_text="Needed only where the test offers several.")


class OfferSerializer(serializers.Serializer[Any]):
    field = serializers.CharField()
    test = serializers.IntegerField()
    state = serializers.CharField()
    result = serializers.CharField()
    value = serializers.JSONField()


class FillSerializer(Strict):
    borehole = id_of(Borehole.objects.all())
    down_to_m = serializers.FloatField(required=False, allow_null=True, help_text="Leave out what is deeper.")
    tests = serializers.DictField(
        child=serializers.ListField(child=IdField(), max_length=20),
        required=False,
        help_text="By a stratum's id, the tests to use in it. Other strata take those nearest to their middles.",
    )
    keep_water_table = serializers.BooleanField(
        required=False, help_text="Keep a water table that a person entered, even if the borehole has one."
    )


class SheetSerializer(RecordSerializer[Any]):
    readings = ReadingsField(required=False, help_text="A change replaces them whole.")
    results = ResultsField(read_only=True)
    reported = ObjectField(read_only=True)
    warnings = WarningSerializer(many=True, read_only=True)
    working = StepSerializer(many=True, read_only=True)
    adjustments = ObjectField(read_only=True)
    sources = serializers.DictField(
        child=LinkSerializer(), read_only=True, help_text="The readings that were measured by other tests, by path."
    )
    take_from = serializers.DictField(
        child=ChoiceSerializer(allow_null=True),
        write_only=True,
        required=False,
        help_text="By a reading's path, the test to take it from; see `offers/`. Null keeps its value, as assumed.",
    )

    def validate_take_from(self, choices: dict[str, Any]) -> dict[str, Any]:
        if any(choice is not None and "test" not in choice for choice in choices.values()):  # a PATCH requires nothing
            raise ValidationError("Give the `test` to take each reading from.")
        return choices

    def to_representation(self, instance: Any) -> dict[str, Any]:
        return super().to_representation(instance.current)

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        fields["errors"] = FieldErrorSerializer(many=True, read_only=True)  # as an attribute it would hide `.errors`
        fields["standard"].required = False
        for name in ("designation", "schema_version", "version"):
            fields[name].read_only = True
        return fields


class ApprovalNoteSerializer(serializers.Serializer[Any]):
    by = serializers.CharField()
    at = serializers.DateTimeField()
    reason = serializers.CharField()
    changes = serializers.ListField(child=serializers.CharField())


class TestSerializer(SheetSerializer):
    equipment = ItemUsedSerializer(many=True, read_only=True)
    source_changes = FieldErrorSerializer(many=True, read_only=True, help_text="Why it is flagged. Staff only.")
    under_review = serializers.BooleanField(
        source="is_under_review",
        read_only=True,
        help_text="Approved, but what it rests on has changed. Do not rely on it yet.",
    )
    approval_notes = ApprovalNoteSerializer(many=True, read_only=True, help_text="Why a checker kept it as approved.")

    def to_representation(self, instance: LabTest) -> dict[str, Any]:
        shown: dict[str, Any] = super().to_representation(instance)
        if self.context["request"].user.is_staff:
            return shown
        # The cause of a flag, or a link that gave no value, may tell of work that is not approved.
        sources = {path: link for path, link in shown["sources"].items() if link["value"] is not None}
        return shown | {"earlier_changes": "", "source_changes": [], "sources": sources}

    class Meta:
        model = LabTest
        read_only_fields = [
            "state", "revision", "submitted_by", "submitted_at", "approved_by", "approved_at", "approval_comment",
            "self_approved", "return_reason", "reopen_reason", "cancel_reason", "retest_of", "superseded_by",
            "external_laboratory", "flagged", "earlier_changes",
        ]  # fmt: skip
        fields = [
            "id", "sample", "specimen", "specimen_depth_m", "assignee", "due_on", "tested_on", *_SHEET_FIELDS,
            "balance", "oven", "equipment", "source_changes", "under_review", "approval_notes", *read_only_fields,
        ]  # fmt: skip
        fixed = ["sample", "method"]


class CalculationSerializer(SheetSerializer):
    class Meta:
        model = Calculation
        fields = ["id", "project", "title", *_SHEET_FIELDS]
        fixed = ["project", "method"]


class CommentSerializer(Strict):
    comment = serializers.CharField(
        max_length=2000, required=False, allow_blank=True, help_text="Needed if it has warnings."
    )


class ReasonSerializer(Strict):
    reason = serializers.CharField(max_length=2000)
