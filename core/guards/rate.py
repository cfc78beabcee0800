"""A limit on the requests that one caller may make in a minute."""

import hashlib
import ipaddress
import logging
import threading
import time
from collections import Counter

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase

from core import redis_client
from core.guards import Handler, is_for_api, is_health_check
from core.guards.refusals import too_many

log = logging.getLogger(__name__)

REDIS_PATIENCE_S = 0.25
REDIS_REST_S = 15


def client_address(request: HttpRequest) -> str | None:
    """Each proxy adds its caller to the end of X-Forwarded-For. Anything before our own proxies' entries is hearsay."""
    hops = [*request.headers.get("X-Forwarded-For", "").split(","), request.META.get("REMOTE_ADDR", "")]
    for hop in hops[-1 - settings.PROXY_COUNT :]:
        try:
            return str(ipaddress.ip_address(hop.strip().partition("%")[0]))
        except ValueError:
            continue
    return None


class Tally:
    """Counts in Redis, for all processes together. Without it, or while it is down, each process counts for itself."""

    def __init__(self, redis_url: str) -> None:
        self._redis = redis_client.connect(redis_url, patience_s=REDIS_PATIENCE_S) if redis_url else None
        self._redis_rests_until = 0.0
        self._lock = threading.Lock()
        self._minute = 0
        self._counts: Counter[str] = Counter()

    def add(self, caller: str, minute: int) -> int:
        """The caller's requests in this minute, counting this one."""
        with self._lock:
            if minute != self._minute:
                self._minute, self._counts = minute, Counter()
            self._counts[caller] += 1
            here = self._counts[caller]
        return max(here, self._add_in_redis(f"soillab:rate:{minute}:{caller}"))

    def _add_in_redis(self, key: str) -> int:
        if self._redis is None or time.monotonic() < self._redis_rests_until:
            return 0
        from redis import RedisError

        try:
            with self._redis.pipeline() as together:
                together.incr(key)
                together.expire(key, 120)
                return int(together.execute()[0])
        except RedisError as error:
            self._redis_rests_until = time.monotonic() + REDIS_REST_S
            log.warning("Redis does not answer, so this process counts requests alone for now: %s", error)
            return 0


class RateLimit:
    """A caller is a token or a signed-in user. Only strangers go by their address, which colleagues may share."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response
        self.tally = Tally(settings.REDIS_URL)

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not settings.REQUESTS_PER_MINUTE or is_health_check(request):
            return self.get_response(request)
        scheme, _, token = request.headers.get("Authorization", "").strip().partition(" ")
        if is_for_api(request) and scheme.lower() == "token":
            caller = hashlib.sha256(token.strip().encode()).hexdigest()[:24]
            response = self._refusal(request, f"token:{caller}") or self.get_response(request)
            # Made-up tokens must not each get an allowance of their own.
            return (response.status_code == 401 and self._refusal(request, _stranger(request))) or response
        caller = f"user:{request.user.pk}" if request.user.is_authenticated else _stranger(request)
        return self._refusal(request, caller) or self.get_response(request)

    def _refusal(self, request: HttpRequest, caller: str) -> HttpResponse | None:
        minute, second = divmod(int(time.time()), 60)
        if self.tally.add(caller, minute) <= settings.REQUESTS_PER_MINUTE:
            return None
        detail = f"Soillab takes {settings.REQUESTS_PER_MINUTE:,} requests a minute from each caller."
        return too_many(request, f"{detail} Try again in {60 - second} s.", wait_s=60 - second)


def _stranger(request: HttpRequest) -> str:
    return f"address:{client_address(request)}"
