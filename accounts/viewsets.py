"""The base of the API's record routes."""

from typing import Any, TypeVar

from django.db import models
from rest_framework import mixins, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer
from rest_framework.views import APIView

from accounts.models import User
from core.api.lists import OnePage
from core.downloads import objects_as_csv, wants_csv

M = TypeVar("M", bound=models.Model)


class SignedInView(APIView):
    @property
    def user(self) -> User:
        assert isinstance(self.request.user, User)
        return self.request.user


class VisibleViewSet(viewsets.GenericViewSet[M], SignedInView):
    """Where the queryset has `visible_to`, a user gets only those records."""

    lookup_value_regex = "[0-9]{1,18}"

    def get_queryset(self) -> models.QuerySet[M]:
        records = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return records.none()
        return records.visible_to(self.user) if hasattr(records, "visible_to") else records


class PartsViewSet(VisibleViewSet[M]):
    """Adds routes under those of a record, which may belong to a lower layer."""

    filter_backends = ()
    pagination_class = OnePage


class ReadViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, VisibleViewSet[M]):
    """Lists and shows records."""

    http_method_names = ["get", "post", "patch", "delete", "head", "options"]
    ordering_fields: tuple[str, ...] = ()

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Any:
        if not wants_csv(request):
            return super().list(request, *args, **kwargs)
        records = self.filter_queryset(self.get_queryset())
        name = str(records.model._meta.verbose_name_plural)
        return objects_as_csv(name, records, self.get_serializer().to_representation)

    def accepted(self, record: M) -> Response:
        """The answer for a record whose job has been started."""
        return Response(self.get_serializer(self.queryset.get(pk=record.pk)).data, 202)  # type: ignore[union-attr]

    def sort_key(self, name: str) -> models.Expression | None:
        """What to order by for a name that is not in `ordering_fields`."""
        return None


class RecordViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, ReadViewSet[M]):
    """Also makes and changes records, through the services that `make` and `change` call."""

    def make(self, fields: dict[str, Any]) -> M:
        raise NotImplementedError

    def change(self, record: M, changes: dict[str, Any]) -> M:
        raise NotImplementedError

    def perform_create(self, serializer: BaseSerializer[M]) -> None:
        serializer.instance = self.make(dict(serializer.validated_data))

    def perform_update(self, serializer: BaseSerializer[M]) -> None:
        assert serializer.instance
        serializer.instance = self.change(serializer.instance, dict(serializer.validated_data))
