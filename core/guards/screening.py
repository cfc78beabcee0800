"""Turns away, before any view sees it, a request that is too large or that no database could take."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse, QueryDict, UnreadablePostError
from django.utils.deprecation import MiddlewareMixin

from core.errors import Invalid
from core.guards import charsets, is_for_api
from core.guards.json_body import read_json, text_fault
from core.guards.refusals import refuse
from core.lists import whole_number

LARGEST_ID = 2**63 - 1
MOST_CHOICES = 5000
_PAGE_METHODS = ("GET", "HEAD", "POST")


class Screening(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        """What can be told without reading the body."""
        if request.method not in _PAGE_METHODS and not is_for_api(request):
            response = refuse(request, 405, "A page is read with GET, and its forms are sent with POST.")
            response["Allow"] = ", ".join(_PAGE_METHODS)
            return response
        largest = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        stated = str(request.META.get("CONTENT_LENGTH") or "")
        size = whole_number(stated or "0")
        # Django would take a chunked body for an empty one, and a change would be acknowledged but not made.
        if size is None or (not stated and "Transfer-Encoding" in request.headers):
            return refuse(request, 411, "Give the size of the request's body in Content-Length.")
        if size > largest:
            if not is_for_api(request) and size <= 10 * largest:
                _discard_body(request)
            detail = (
                f"A request may be {largest / 2**20:.0f} MB at most, and this is {size / 2**20:.1f} MB. Split it up."
            )
            return refuse(request, 413, detail)
        if charsets.is_refused(request):
            return refuse(request, 415, "Send text in UTF-8.")
        if fault := text_fault(request.path):
            return refuse(request, 400, f"The address {fault}")
        return None

    def process_view(
        self, request: HttpRequest, view: Any, args: Any, kwargs: Mapping[str, Any]
    ) -> HttpResponse | None:
        if any(isinstance(value, int) and value > LARGEST_ID for value in kwargs.values()):
            raise Http404
        try:
            _check_fields(request.GET)
            if not is_for_api(request):  # the API reads a body once it knows who sent it, and counts its own lists
                _check_lengths(request.GET)
                _check_lengths(request.POST)
                _check_fields(request.POST)
                if request.content_type == "application/json" and request.user.is_authenticated and request.body:
                    read_json(request.body)
        except Invalid as error:
            return refuse(request, 400, str(error), errors=error.errors)
        return None


def _discard_body(request: HttpRequest) -> None:
    """A browser that is cut off while sending shows a broken connection instead of our answer."""
    with suppress(UnreadablePostError):
        while request.read(2**20):
            pass


def _check_lengths(fields: QueryDict) -> None:
    for name, values in fields.lists():
        if len(values) > MOST_CHOICES:
            message = f"A list in a form may hold {MOST_CHOICES:,} items at most, and this has {len(values):,}."
            raise Invalid([{"field": name, "message": f"{message} Choose fewer."}])


def _check_fields(fields: QueryDict) -> None:
    for name, values in fields.lists():
        if fault := text_fault(name):
            raise Invalid([{"field": "", "message": f"A field's name {fault}"}])
        for fault in filter(None, map(text_fault, values)):
            raise Invalid([{"field": name, "message": f"The text in “{name}” {fault}"}])
