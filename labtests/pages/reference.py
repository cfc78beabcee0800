from functools import cache

from django.http import Http404, HttpResponse
from django.shortcuts import render

from accounts.access import SignedInRequest
from labtests.declaration.method import AnyMethod
from labtests.methods import all_methods
from labtests.queries.reference import Trial, reference, trials


def method_list(request: SignedInRequest) -> HttpResponse:
    return render(request, "labtests/reference/methods.html", {"methods": all_methods().values()})


def method_page(request: SignedInRequest, key: str) -> HttpResponse:
    if key not in all_methods():
        raise Http404
    return render(request, "labtests/reference/method.html", reference(all_methods()[key]))


@cache
def _all_trials() -> list[tuple[AnyMethod, list[Trial]]]:
    return [(method, trials(method)) for method in all_methods().values()]


def validation_page(request: SignedInRequest) -> HttpResponse:
    """Computed on this very installation, which is what an assessor asks for."""
    agreements = [one.agrees for _, run in _all_trials() for trial in run for one in trial.comparisons]
    context = {"methods": _all_trials(), "agreed": sum(agreements), "compared": len(agreements)}
    return render(request, "labtests/reference/validation.html", context)
