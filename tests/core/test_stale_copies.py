"""A service that is handed an old copy of a record acts on the record as it now is."""

from labtests.models import Calculation, Equipment
from labtests.services import equipment, sheets
from projects import services
from projects.models import Sample


def test_a_deleted_sample_goes_into_the_history_as_it_last_was(sample):
    services.update(sample, by=None, description="Peat")
    services.delete(sample, by=None)
    assert Sample.history.get(history_type="-").description == "Peat"


def test_so_does_a_calculation(project):
    calculation = sheets.create_calculation(by=None, project=project, method="phase")
    sheets.update_calculation(calculation, by=None, title="Fill")
    sheets.delete_calculation(calculation, by=None)
    assert Calculation.history.get(history_type="-").title == "Fill"


def test_so_does_an_item_of_equipment(db):
    item = equipment.register(by=None, kind="oven", number="1")
    equipment.update_item(item, by=None, description="By the door")
    equipment.delete_item(item, by=None)
    assert Equipment.history.get(history_type="-").description == "By the door"


def test_sharing_a_project_does_not_put_its_old_name_back_into_the_history(project, outsider):
    services.update(project, by=None, name="Ring road")
    services.share_project(project, by=None, clients=[outsider])
    assert project.history.first().name == "Ring road"
