"""The laboratory's time zone. Times are stored in UTC; this decides how they are shown, and when a day begins."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from zoneinfo import ZoneInfo

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils import timezone

from accounts.models import Laboratory
from core.guards import Handler, is_health_check


def time_zone() -> ZoneInfo:
    return ZoneInfo(next(iter(Laboratory.objects.values_list("time_zone", flat=True)), "UTC"))


def today() -> date:
    """The date at the laboratory, wherever this is called from."""
    return timezone.localdate(timezone=time_zone())


@contextmanager
def laboratory_time() -> Iterator[None]:
    """Surrounds every request, job and `soillab` command, so that Django's own local times are the laboratory's."""
    with timezone.override(time_zone()):
        yield


def middleware(get_response: Handler) -> Handler:
    def in_laboratory_time(request: HttpRequest) -> HttpResponseBase:
        if is_health_check(request):
            return get_response(request)
        with laboratory_time():
            return get_response(request)

    return in_laboratory_time
