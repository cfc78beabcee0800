import pytest

from labtests.declaration import Refused, calculate
from labtests.declaration.screening import Screening
from labtests.methods import all_methods

FIELDS = all_methods()["triaxial"].reading_fields


def remarks(row, count):
    rows = [{"displacement_mm": 1, "load_n": 5.0}] * count + [row]
    screening = Screening(FIELDS, {"test_type": "UU", "specimens": [{"readings": rows}]})
    said = [
        [one["field"].rpartition(".")[2] for one in kind]
        for kind in (screening.errors, screening.faults, screening.warnings)
    ]
    return said, screening.sound["specimens"][0]["readings"][-1]


@pytest.mark.parametrize("value", [0, -1, 1e-30, 1e308, 10**400, float("nan"), True, "5", None, [], 7e5])
@pytest.mark.parametrize("name", ["displacement_mm", "load_n", "volume_change_cm3", "colour"])
def test_a_long_grid_is_screened_exactly_as_a_short_one(name, value):
    assert remarks({name: value}, 500) == remarks({name: value}, 1)


def test_a_standard_that_does_not_exist_is_refused_with_those_that_do():
    with pytest.raises(Refused, match="one of astm, bs, is"):
        calculate(all_methods()["water-content"], "ASTM", {})
