"""A table file and the answers about it as the API takes them, and the questions that it asks back."""

from typing import Any

from rest_framework import serializers

from core.api.serializers import Strict
from core.tables.files import contents
from core.tables.uploads import checked_answers


class UploadSerializer(Strict):
    file = serializers.FileField(allow_empty_file=True, help_text="CSV, TSV, spaced text or XLSX.")
    answers = serializers.JSONField(
        required=False, help_text="A JSON object: for the `key` of a question in the preview, one of its `options`."
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        file, answers = attrs.pop("file"), checked_answers(attrs.pop("answers", {}))
        return attrs | {"name": file.name, "data": contents(file), "answers": answers}


class QuestionSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    text = serializers.CharField()
    options = serializers.DictField(child=serializers.CharField(), help_text="If empty, any text will do.")
    answer = serializers.CharField(allow_null=True, help_text="As given or proposed. Null must be answered.")
