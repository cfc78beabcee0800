"""Refuses, with its cause, a write that the machine cannot keep."""

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase

from core import faults, places
from core.guards import Handler
from core.guards.refusals import unavailable


class Keeping:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if request.method in ("GET", "HEAD", "OPTIONS"):
            return self.get_response(request)
        if loss := places.database_lost():
            return unavailable(request, loss)
        response = self.get_response(request)
        if loss := places.database_lost():  # it went while the write was being made
            return unavailable(request, loss)
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        cause = faults.of_machine(error)
        return unavailable(request, cause, error) if cause else None
