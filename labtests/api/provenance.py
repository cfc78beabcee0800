"""The shapes of a sheet's equipment and sources."""

from typing import Any

from rest_framework import serializers

from core.api.serializers import IdField, Strict, id_of
from labtests.api.schema import ObjectField
from projects.models import Borehole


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
