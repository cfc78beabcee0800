import pytest
from django.apps import apps
from django.db.models import ProtectedError
from simple_history.models import HistoricalChanges

from core.final import FinalRow, HistoryIsFinal
from projects import services
from projects.models import Project


def test_every_history_is_final():
    histories = [model for model in apps.get_models() if issubclass(model, HistoricalChanges)]
    assert histories
    assert [model for model in histories if not issubclass(model, FinalRow)] == [], "Use core.history.History."


@pytest.mark.parametrize(
    "tamper",
    [
        lambda project: project.history.first().save(),
        lambda project: project.history.first().delete(),
        lambda project: project.history.update(name="Other"),
        lambda project: project.history.all().delete(),
        lambda project: Project.history.model.objects.update(name="Other"),
        lambda project: Project.history.model.objects.all().delete(),
        lambda project: Project.history.bulk_update(list(project.history.all()), ["name"]),
        lambda project: Project.history.bulk_create(list(project.history.all()), update_conflicts=True),
        lambda project: project.history.first().shared_with.all().delete(),
        lambda project: project.history.first().shared_with.get().delete(),
    ],
)
def test_history_cannot_be_changed_or_deleted(project, customer, tamper):
    with pytest.raises(HistoryIsFinal):
        tamper(project)


def test_a_user_who_changed_something_cannot_be_deleted(project, technician):
    services.update(project, by=technician, name="Other")
    with pytest.raises(ProtectedError):
        technician.delete()
