from typing import Any


def connect(url: str, *, patience_s: float) -> Any:
    """The library is imported only here, since it takes 7 MB that the embedded default has no use for."""
    from redis import Redis
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    patience = {"socket_timeout": patience_s, "socket_connect_timeout": patience_s}
    return Redis.from_url(url, retry=Retry(NoBackoff(), 0), **patience)
