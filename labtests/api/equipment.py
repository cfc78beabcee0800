"""Equipment and its calibrations."""

from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from accounts.viewsets import RecordViewSet
from core.api.lists import OnePage, one_page
from core.api.serializers import RecordSerializer, Strict, WithReason, validated
from labtests.api.schema import ObjectField
from labtests.models import Calibration, Equipment
from labtests.models.equipment import Kind
from labtests.models.equipment_properties import PROPERTIES
from labtests.services import equipment

_VALUES = " ".join(f"A {kind} has `{'`, `'.join(names)}`." for kind, names in PROPERTIES.items() if names)


class CalibrationSerializer(WithReason, RecordSerializer[Calibration]):
    values = ObjectField(required=False, help_text=_VALUES)

    class Meta:
        model = Calibration
        fields = ["id", "equipment", "calibrated_on", "due_on", "certificate", "values"]
        extra_kwargs = {"calibrated_on": {"required": False}}
        fixed = ["equipment"]


class EquipmentSerializer(WithReason, RecordSerializer[Equipment]):
    latest_calibration = CalibrationSerializer(read_only=True)

    class Meta:
        model = Equipment
        fields = ["id", "kind", "number", "description", "retired_on", "latest_calibration"]
        fixed = ["kind"]


class TrayItemSerializer(Strict):
    number = serializers.CharField(max_length=40)
    description = serializers.CharField(max_length=200, required=False, allow_blank=True)
    values = ObjectField(required=False, help_text=_VALUES)


class _FirstCalibration(Strict):
    kind = serializers.ChoiceField(Kind.choices)
    calibrated_on = serializers.DateField(required=False, help_text="Today, unless given.")
    due_on = serializers.DateField(required=False, allow_null=True, help_text="The last day on which it is valid.")
    certificate = serializers.CharField(max_length=100, required=False, allow_blank=True)


class NewEquipmentSerializer(_FirstCalibration, TrayItemSerializer):
    pass


class TraySerializer(_FirstCalibration):
    items = TrayItemSerializer(  # type: ignore[call-arg]
        many=True, max_length=equipment.MOST_AT_ONCE, help_text=f"At most {equipment.MOST_AT_ONCE}."
    )
    recalibrate = serializers.BooleanField(default=False, help_text="Give a known number a new calibration.")


class EquipmentFilters(django_filters.FilterSet):  # type: ignore[misc]
    kind = django_filters.ChoiceFilter(choices=Kind.choices)
    number = django_filters.CharFilter(lookup_expr="iexact")
    due_by = django_filters.DateFilter(
        method=lambda items, _, day: items.due_by(day), help_text="In service, and valid no later than this day."
    )


class EquipmentViewSet(mixins.DestroyModelMixin, RecordViewSet[Equipment]):
    """Tins, moulds, rings, bottles, proving rings, hydrometers, balances and ovens. A manager changes or deletes one."""

    queryset = Equipment.objects.prefetch_related("calibrations")
    serializer_class = EquipmentSerializer
    filterset_class = EquipmentFilters
    search_fields = ["number", "description"]
    ordering_fields = ("kind", "number")
    read_role = Role.TECHNICIAN

    @extend_schema(request=NewEquipmentSerializer, responses={201: EquipmentSerializer})
    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Register an item, with its first calibration."""
        item = equipment.register(by=self.user, **validated(NewEquipmentSerializer, request.data))
        return Response(self.get_serializer(item).data, 201)

    @extend_schema(request=TraySerializer, responses={201: EquipmentSerializer(many=True)}, filters=False)
    @action(detail=False, methods=["post"], pagination_class=OnePage)
    def register(self, request: Request) -> Response:
        """Register several items that were calibrated together, all or none."""
        ids = [item.pk for item in equipment.register_several(by=self.user, **validated(TraySerializer, request.data))]
        items = self.get_queryset().in_bulk(ids)
        return one_page(self.get_serializer([items[pk] for pk in ids], many=True).data, 201)

    def change(self, record: Equipment, changes: dict[str, Any]) -> Equipment:
        return equipment.update_item(record, by=self.user, **changes)

    def perform_destroy(self, instance: Equipment) -> None:
        equipment.delete_item(instance, by=self.user)


class CalibrationViewSet(RecordViewSet[Calibration]):
    """Every calibration of every item. `calibrated_on` is today unless given. A manager corrects one."""

    queryset = Calibration.objects.all()
    serializer_class = CalibrationSerializer
    filterset_fields = ["equipment"]
    search_fields = ["certificate"]
    ordering_fields = ("calibrated_on", "due_on")
    read_role = Role.TECHNICIAN

    def make(self, fields: dict[str, Any]) -> Calibration:
        return equipment.calibrate(by=self.user, **fields)

    def change(self, record: Calibration, changes: dict[str, Any]) -> Calibration:
        return equipment.correct_calibration(record, by=self.user, **changes)
