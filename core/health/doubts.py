"""Set-ups that start, but are probably not what was meant."""

import logging
import os

from django.conf import settings

log = logging.getLogger("soillab.setup")

NO_REDIS = (
    "REDIS_URL is not set, so no job reaches a Celery worker. "
    "PDFs and imports wait for ever, unless the server is “soillab serve”, which runs them itself."
)
NO_DATABASE = (
    "DATABASE_URL is not set, so production keeps its records in an SQLite file in the data folder, "
    "and makes an empty one if there is none."
)


def about_setup(*, needs_redis: bool = False) -> list[str]:
    needs_redis = needs_redis or settings.PRODUCTION or os.environ.get("SERVER_SOFTWARE", "").startswith("gunicorn")
    doubts = list(settings.DOUBTFUL_VARIABLES)
    if settings.PRODUCTION and not settings.DATABASE_IS_NAMED:
        doubts.append(NO_DATABASE)
    if settings.DATABASES["default"]["NAME"] == ":memory:":
        doubts.append("DATABASE_URL names no file, so the records are kept in memory, and lost.")
    if needs_redis and not settings.REDIS_URL:
        doubts.append(NO_REDIS)
    return doubts


def warn(*, needs_redis: bool = False) -> None:
    for doubt in about_setup(needs_redis=needs_redis):
        log.warning(doubt)
