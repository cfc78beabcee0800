"""Two changes at the same moment that cannot both stand, such as deleting a sample and starting a test on it.

The database undoes one of them, for every kind of record. This tells its sender so.
"""

import logging

from django.core.exceptions import ObjectDoesNotExist
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from core.guards.refusals import refuse

log = logging.getLogger(__name__)

_BROKEN_REFERENCE = ("SQLITE_CONSTRAINT_FOREIGNKEY", "23503")
_DEADLOCK = "40P01"


class Collisions(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        return None if request.method in ("GET", "HEAD") else refusal(request, exception)


def refusal(request: HttpRequest, error: Exception) -> HttpResponse | None:
    """None for an error that is no collision."""
    cause = error.__cause__ if isinstance(error, DatabaseError) else None
    code = getattr(cause, "sqlstate", None) or getattr(cause, "sqlite_errorname", None)
    if isinstance(error, ObjectDoesNotExist):
        what = "deleted a record that this needs"
    elif code in _BROKEN_REFERENCE:
        what = "deleted a record that this needs, or began to use one that this deletes"
    elif code == _DEADLOCK:
        what = "was changing the same records"
    else:
        return None
    log.warning("Undone, since it met another change.", exc_info=error)
    detail = f"Nothing was saved: at the same moment, someone else {what}. Look at it again, and repeat it if need be."
    return refuse(request, 409, detail, title="Someone else was there first")
