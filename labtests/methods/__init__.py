"""The methods. Each module in this package declares one, as `METHOD`, and is found by being here."""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache

from labtests.declaration.method import CALCULATION_FAMILIES, TEST_FAMILIES, AnyMethod
from labtests.declaration.readings import Source

# Within a family these come first, in the order of work at the bench. The rest follow by title.
_BENCH_ORDER = ("water-content", "atterberg", "grading", "compaction", "direct-shear", "triaxial", "phase")


@cache
def all_methods() -> Mapping[str, AnyMethod]:
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.name != "shared"]
    found: list[AnyMethod] = [importlib.import_module(f"{__name__}.{name}").METHOD for name in names]
    families = TEST_FAMILIES + CALCULATION_FAMILIES
    found.sort(key=lambda one: (families.index(one.family), (*_BENCH_ORDER, one.key).index(one.key), one.title))
    return {method.key: method for method in found}


def methods_of_kind(kind: str) -> Mapping[str, AnyMethod]:
    return {key: method for key, method in all_methods().items() if method.kind == kind}


def results_for(source: Source) -> dict[str, str]:
    """By each method that will do, the path of the result to take. A * stands for the number of a row."""
    return source.results | {
        key: method.quantities[source.quantity]
        for key, method in all_methods().items()
        if source.quantity
        and source.quantity in method.quantities
        and source.together_with in (None, *method.quantities)
    }
