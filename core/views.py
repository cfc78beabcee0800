from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError, connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from core.health import checks


@login_not_required
def health(request: HttpRequest) -> JsonResponse:
    """Healthy means that the database answers. Without the broker people can still work, so it is not asked."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "the database does not answer"}, status=503)
    return JsonResponse({"status": "ok"})


@login_not_required
@never_cache
def readiness(request: HttpRequest) -> JsonResponse:
    """Ready means that work can be saved, stored and run."""
    found = checks.run()
    ready = all(check.ok for check in found)
    by_name = {check.name: {"ok": check.ok, "message": check.message} for check in found}
    return JsonResponse({"status": "ok" if ready else "not ready", "checks": by_name}, status=200 if ready else 503)
