"""The feed of changes has a row for every entry of history, however it was written."""

import pytest
from django.apps import apps
from django.db import transaction
from simple_history.models import HistoricalChanges

from core.history import kind_of
from core.models import Change
from projects import services
from tests.guards.world import World


def test_every_entry_of_history_has_its_row(db):
    world = World()  # which imports an AGS file, in bulk
    services.delete(world.site.stratum, by=None)
    actions = {"+": "created", "~": "changed", "-": "deleted"}
    entries = [
        (kind_of(model.instance_type), entry.id, actions[entry.history_type], entry.pk, entry.history_date)
        for model in apps.get_models()
        if issubclass(model, HistoricalChanges) and hasattr(model, "history_type")
        for entry in model.objects.all()
    ]
    assert sorted(Change.objects.values_list("kind", "record", "action", "entry", "at")) == sorted(entries)
    assert Change.objects.filter(kind="test", record=world.site.external.pk, action="created").exists()
    assert Change.objects.filter(kind="stratum", action="deleted").exists()


def test_a_change_that_is_undone_leaves_no_row(sample):
    before = Change.objects.count()

    @transaction.atomic
    def fail():
        services.update(sample, by=None, top_m=2)
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        fail()
    assert Change.objects.count() == before
