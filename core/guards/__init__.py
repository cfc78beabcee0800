"""What every request passes on its way to a view, and how it is turned away. docs/security.md states the limits."""

from collections.abc import Callable

from django.http import HttpRequest
from django.http.response import HttpResponseBase

Handler = Callable[[HttpRequest], HttpResponseBase]


def is_for_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def is_health_check(request: HttpRequest) -> bool:
    """These must reach their views without the database or Redis, on which they report."""
    return request.path_info in ("/healthz", "/readyz")
