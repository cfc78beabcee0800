"""Serializers give requests and responses their shape. The rules are the services'."""

from collections.abc import Mapping
from itertools import islice
from typing import Any, TypeVar

from django.db import models
from rest_framework import serializers

MOST_RECORDS, MOST_VALUES = 1000, 20_000
_MOST_COMPLAINTS = 50

M = TypeVar("M", bound=models.Model)


class Strict(serializers.Serializer[Any]):
    """Refuses fields that it does not know, and read-only ones unless they are sent back unchanged.

    It counts the items of each list before it reads any, since each may cost a query.
    """

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping):
            complaints = ((name, complaint) for name in data if (complaint := self._complaint(name, data[name])))
            if refused := dict(islice(complaints, _MOST_COMPLAINTS)) or self._overlong_lists(data):
                raise serializers.ValidationError(refused)
        return super().to_internal_value(data)

    def _overlong_lists(self, data: Any) -> dict[str, str]:
        lists = {name: field for name, field in self.fields.items() if most_items(field) and not field.read_only}
        return {name: fault for name, field in lists.items() if (fault := _length_fault(field, field.get_value(data)))}

    def _complaint(self, name: str, value: Any) -> str:
        if name not in self.fields:
            known = ", ".join(key for key, field in self.fields.items() if not field.read_only)
            return f"This is not a known field. The fields here are {known or 'none'}."
        if self.fields[name].read_only and (not self.instance or self.to_representation(self.instance)[name] != value):
            return "This field cannot be set."
        return ""


def most_items(field: Any) -> int | None:
    """How long a list or a mapping may be: its `max_length`, or else the general limit. None for any other field."""
    if isinstance(field, serializers.ListField | serializers.ListSerializer | serializers.DictField):
        holds_records = isinstance(field.child, serializers.BaseSerializer | serializers.RelatedField)
        return getattr(field, "max_length", None) or (MOST_RECORDS if holds_records else MOST_VALUES)
    if isinstance(field, serializers.MultipleChoiceField):
        return MOST_VALUES
    return MOST_RECORDS if isinstance(field, serializers.ManyRelatedField) else None


def _length_fault(field: Any, value: Any) -> str:
    most = most_items(field)
    if most is None or not isinstance(value, list | dict):
        return ""
    if len(value) > most:
        return f"This may hold {most:,} items at most, and has {len(value):,}."
    items, child = value.values() if isinstance(value, dict) else value, getattr(field, "child", None)
    return next((f"One of these is too long. {fault}" for item in items if (fault := _length_fault(child, item))), "")


class NothingSerializer(Strict):
    pass


class IdField(serializers.IntegerField):
    """An id that is not looked up."""

    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=1, max_value=10**18, **options)


def id_of(records: "models.QuerySet[Any]", **options: Any) -> Any:
    """A field that takes an id, and gives that one of the records."""
    return serializers.PrimaryKeyRelatedField(queryset=records, pk_field=IdField(), **options)


class NumberField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool):
            self.fail("invalid")
        return super().to_internal_value(data)


class RecordSerializer(Strict, serializers.ModelSerializer[M]):
    """`Meta.fixed` names the fields that are given once, when the record is made."""

    serializer_field_mapping = {**serializers.ModelSerializer.serializer_field_mapping, models.FloatField: NumberField}

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        fields = super().get_fields()
        for field in fields.values():
            if isinstance(field, serializers.CharField):
                field.trim_whitespace = False  # a client's identifiers come back exactly as given
            if isinstance(field, serializers.PrimaryKeyRelatedField):
                field.pk_field = serializers.IntegerField()
        return fields

    # Uniqueness is checked by the services, so these two switch off the framework's own attempt.
    def get_validators(self) -> list[Any]:
        return []

    def get_uniqueness_extra_kwargs(self, field_names: Any, declared_fields: Any, extra_kwargs: Any) -> Any:
        return extra_kwargs, {}

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if self.instance:
            for name in getattr(self.Meta, "fixed", ()):
                if name in attrs and attrs.pop(name) != getattr(self.instance, name):
                    raise serializers.ValidationError({name: "This cannot be changed once the record is made."})
        return attrs


class WithReason(serializers.Serializer[Any]):
    """For a record that approved results may rest on. The service gets a `reason` only with a change that gives one."""

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        why = "Why it is changed, for the history. Results that rest on what changes are put under review."
        reason = serializers.CharField(
            write_only=True, required=False, allow_blank=True, max_length=2000, help_text=why
        )
        return super().get_fields() | {"reason": reason}

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        reason = attrs.pop("reason", "")
        return dict(super().validate(attrs)) | ({"reason": reason} if reason and self.instance else {})


def validated(serializer_class: type[serializers.Serializer[Any]], data: Any) -> dict[str, Any]:
    serializer = serializer_class(data=data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)
