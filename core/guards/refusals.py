"""Errors as a page for people, and as a problem document for programs."""

import logging
import sys
from collections.abc import Mapping, Sequence

from django.conf import settings
from django.core import exceptions
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string

from core import faults
from core.api.problems import CONTENT_TYPE, problem
from core.guards import is_for_api
from core.logs import request_id

log = logging.getLogger(__name__)

_TITLES = {
    403: "That is not open to you",
    404: "There is nothing here",
    413: "That is too large",
    429: "Wait a moment",
    500: "Something went wrong in Soillab",
}


def refuse(
    request: HttpRequest, status: int, detail: str, *, title: str = "", errors: Sequence[Mapping[str, object]] = ()
) -> HttpResponse:
    if is_for_api(request):
        return JsonResponse(problem(status, detail, errors), status=status, content_type=CONTENT_TYPE)
    if request.content_type == "application/json":  # sent by a page's script
        return JsonResponse({"message": detail}, status=status)
    context = {
        "title": title or _TITLES.get(status, "Soillab cannot use that request"),
        "detail": detail,
        "status": status,
        "request_id": request_id.get(),
        "was_form": request.method == "POST",
    }
    # The menu needs the database, which the other refusals must do without.
    with_menu = status in (403, 404)
    return HttpResponse(render_to_string("error.html", context, request if with_menu else None), status=status)


def too_many(request: HttpRequest, detail: str, *, wait_s: int, title: str = "") -> HttpResponse:
    response = refuse(request, 429, detail, title=title)
    response["Retry-After"] = wait_s
    return response


def unavailable(request: HttpRequest, cause: str, error: BaseException | None = None) -> HttpResponse:
    """For a fault of the machine, which no change to the request would mend."""
    log.error("%s%s", cause, f" ({type(error).__name__}: {error})" if error else "")
    reading = request.method in ("GET", "HEAD")
    outcome = "" if reading else " This was not saved."
    if cause == faults.DATABASE_AWAY and not reading:  # it may have gone just after the commit
        outcome = " This may not have been saved."
    detail = f"{cause}{outcome} Tell whoever runs the server, and try again once it is mended."
    response = refuse(request, 503, detail, title=f"Soillab cannot {'show this' if reading else 'save'} just now")
    response["Retry-After"] = 30
    return response


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if cause := faults.of_machine(exception):  # Django blames the request for a session that it could not save
        return unavailable(request, cause, exception)
    known: dict[type[Exception], str] = {
        exceptions.DisallowedHost: (
            "Soillab does not answer to this address. Whoever runs the server can add it to SOILLAB_ALLOWED_HOSTS."
        ),
        exceptions.TooManyFieldsSent: (
            f"A form holds at most {settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields. Send it in smaller parts."
        ),
        exceptions.TooManyFilesSent: f"Send at most {settings.DATA_UPLOAD_MAX_NUMBER_FILES} files at once.",
    }
    return refuse(request, 400, known.get(type(exception), "The request was damaged or incomplete. Try it again."))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    cause = str(exception) or "Your role does not allow this."
    return refuse(request, 403, f"{cause} The laboratory's manager decides who may do what.")


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    detail = (
        "Nothing was saved. Either someone has signed in on this browser since the page was opened, or the browser "
        "refuses Soillab's cookies, or the form came from another site. Reload the form's page and send it again."
    )
    return refuse(request, 403, detail, title="That form has expired")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    """The same words whether the record is missing or hidden, so that a client cannot tell which."""
    return refuse(request, 404, "The address may be mistyped, or its record deleted, or not shared with you.")


def server_error(request: HttpRequest) -> HttpResponse:
    if cause := faults.of_machine(sys.exception()):  # raised by middleware, where `Keeping` does not see it
        return unavailable(request, cause)
    detail = (
        "The fault is not yours, and what was saved before is safe. Try again. If it keeps happening, tell whoever runs "
        f"the server: its log has the details, under request {request_id.get()}."
    )
    return refuse(request, 500, detail)
