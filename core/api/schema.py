"""What the OpenAPI document says of every route: how it can fail, and that a list comes as CSV too."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers

from core.api.problems import CONTENT_TYPE


class FieldErrorSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(allow_blank=True, help_text="A dotted path, such as `tins.1.tin_dry_g`.")
    message = serializers.CharField()


class ProblemSerializer(serializers.Serializer[Any]):
    type = serializers.CharField()
    title = serializers.CharField()
    status = serializers.IntegerField()
    detail = serializers.CharField()
    errors = FieldErrorSerializer(many=True)  # type: ignore[assignment]


_IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key",
    {"type": "string", "maxLength": 255},
    "header",
    description="Any text of your own. For 24 hours, the same request with the same key gets the first answer again.",
)


class SchemaWithProblems(AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        return [*super().get_override_parameters(), *([_IDEMPOTENCY_KEY] if self.method == "POST" else [])]

    def _get_response_bodies(self, direction: Any = "response") -> dict[str, Any]:
        failures = {"400": "The request is refused.", "401": "Not signed in.", "403": "This role may not do that."}
        failures["429"] = "Too many requests. `Retry-After` gives the seconds to wait."
        failures["503"] = "The server's disk or database is in trouble. `detail` gives the cause."
        if self.method == "POST":
            failures["422"] = "This `Idempotency-Key` was used for a different request."
        if "{" in self.path:
            failures["404"] = "No such record, or not one that this user may see."
        if self.method != "GET" or "{" in self.path:  # a PDF, for one, cannot be had until it is made
            failures["409"] = "The record's state does not allow it."
        if self.method != "GET":
            failures["412"] = "`If-Match` names an earlier version."
            failures["413"] = "The request is too large."
        schema = {"schema": self.resolve_serializer(ProblemSerializer, direction).ref}
        problems = {code: {"description": text, "content": {CONTENT_TYPE: schema}} for code, text in failures.items()}
        answers = super()._get_response_bodies(direction)
        if getattr(self.view, "action", "") == "list" and getattr(self.view, "paginator", None):
            answers["200"]["content"]["text/csv"] = {"schema": {"type": "string"}}
        return {**answers, **problems}
