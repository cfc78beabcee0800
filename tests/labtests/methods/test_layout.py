import json
from importlib import import_module
from pathlib import Path

import pytest
from pydantic.json_schema import models_json_schema

import labtests.methods
from labtests.methods import all_methods
from tests.released.releases import RELEASES

PACKAGES = sorted(
    path.parent for path in Path(labtests.methods.__file__).parent.glob("*/__init__.py") if path.parent.name != "shared"
)
COMMON_MODULES = {"__init__", "readings", "results", "calculation", "charts", "examples"}
# Other names for a common module, and names that are not a topic.
VAGUE_MODULES = {"sheet", "fields", "models", "schema", "common", "helpers", "utils"}


@pytest.mark.parametrize("package", PACKAGES, ids=lambda package: package.name)
def test_method_packages_name_their_files_alike(package):
    modules = {path.stem for path in package.glob("*.py")}
    assert COMMON_MODULES - modules == set()
    assert VAGUE_MODULES & modules == set()

    name = f"labtests.methods.{package.name}"
    method = import_module(name).METHOD
    assert method.readings.__module__ == f"{name}.readings"
    assert method.results.__module__ == f"{name}.results"
    assert method.calculate.__module__ == f"{name}.calculation"
    assert method.charts.__module__ == f"{name}.charts"
    assert method.examples is import_module(f"{name}.examples").EXAMPLES


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_released_schema_names_are_kept(release):
    """Generated clients name their classes after these, and some hold the path of a module."""
    released = json.loads((release / "openapi.json").read_bytes())["components"]["schemas"]
    models = [(model, "validation") for method in all_methods().values() for model in (method.readings, method.results)]
    present = {f"Method.{name}" for name in models_json_schema(models)[1]["$defs"]}
    assert {name for name in released if name.startswith("Method.")} - present == set()
