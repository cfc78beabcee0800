import inspect
import pkgutil

from tests.released.public_names import RELEASED


def test_every_released_name_can_be_imported_and_takes_its_parameters():
    lines = RELEASED.read_text(encoding="utf-8").splitlines()
    assert "labtests.declaration:places" in lines
    for name, *parameters in map(str.split, lines):
        found = pkgutil.resolve_name(name)
        if parameters:
            assert [one for one in inspect.signature(found).parameters if one in parameters] == parameters, name
