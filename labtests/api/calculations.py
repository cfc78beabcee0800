"""Ground calculations that are saved in a project."""

from typing import Any

from django.db import models
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.serializers import validated
from labtests.api.sheet_shapes import CalculationSerializer, FillSerializer
from labtests.api.sheets import IF_MATCH, SheetViewSet, seen_version
from labtests.models import Calculation
from labtests.services import layers, sheets


@extend_schema_view(destroy=extend_schema(parameters=[IF_MATCH]))
class CalculationViewSet(mixins.DestroyModelMixin, SheetViewSet):
    """Ground calculations saved in a project."""

    queryset = Calculation.objects.all()
    serializer_class = CalculationSerializer
    filterset_fields = ["project", "method"]
    search_fields = ["title"]
    ordering_fields = ("method", "title", "updated_at")

    def get_queryset(self) -> models.QuerySet[Any]:
        calculations = super().get_queryset()
        return calculations if getattr(self.request.user, "is_staff", False) else calculations.none()

    def make(self, fields: dict[str, Any]) -> Calculation:
        return sheets.create_calculation(by=self.user, **fields)

    def change(self, record: Calculation, changes: dict[str, Any]) -> Calculation:
        return sheets.update_calculation(record, by=self.user, version=seen_version(self.request), **changes)

    def perform_destroy(self, instance: Calculation) -> None:
        sheets.delete_calculation(instance, by=self.user, version=seen_version(self.request))

    @extend_schema(request=FillSerializer, responses=CalculationSerializer, parameters=[IF_MATCH])
    @action(detail=True, methods=["post"])
    def fill(self, request: Request, pk: str) -> Response:
        """Replace the layers with a borehole's strata, its water level, and the approved or external results in each."""
        calculation, asked = self.get_object(), validated(FillSerializer, request.data)
        filled = layers.fill(calculation, by=self.user, version=seen_version(self.request), **asked)
        return Response(self.get_serializer(filled).data)
