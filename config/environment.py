"""Reads the environment variables. One that is mistyped stops any program with one line."""

import difflib
import logging
import os
import re
import secrets
import sys
import warnings
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

YEAR_S = 365 * 24 * 3600
SQLITE, POSTGRESQL = "django.db.backends.sqlite3", "django.db.backends.postgresql"
_NAMES = (
    "ALLOWED_HOSTS", "BASE_URL", "DATA_DIR", "DEBUG", "HSTS_SECONDS", "JOB_LOST_SECONDS", "LISTEN", "LOG_LEVEL",
    "PRODUCTION", "PROXY_COUNT", "REQUESTS_PER_MINUTE", "SECRET_KEY",
)  # fmt: skip
_GUNICORN_CANNOT_LOAD = 4

_env = environ.Env()


@dataclass(frozen=True)
class Environment:
    production: bool
    debug: bool
    data_dir: Path
    secret_key: str
    base_url: str
    allowed_hosts: list[str]
    database: dict[str, Any]
    redis_url: str
    proxy_count: int
    hsts_seconds: int
    requests_per_minute: int
    job_lost_seconds: int
    log_level: str
    web_concurrency: int


def read() -> Environment:
    try:
        return _read()
    except ImproperlyConfigured as error:
        # Django, Celery and gunicorn would each wrap any other exception in a traceback.
        print(one_line(error), file=sys.stderr)
        # Gunicorn would start a process again for ever after any other status.
        sys.exit(_GUNICORN_CANNOT_LOAD if os.environ.get("SERVER_SOFTWARE", "").startswith("gunicorn") else 1)


def one_line(error: Exception) -> str:
    return " ".join(str(error).split())


def doubts() -> list[str]:
    """About variables that stop nothing, but have no effect."""
    found = []
    for name in sorted(os.environ):
        rest = name.removeprefix("SOILLAB_")
        if rest != name and rest not in _NAMES:
            known = {own: f"SOILLAB_{own}" for own in _NAMES} | {own: own for own in ("DATABASE_URL", "REDIS_URL")}
            for meant in difflib.get_close_matches(rest, known, n=1, cutoff=0.75):
                found.append(f"{name} is not a setting, and is ignored. Is {known[meant]} meant?")
    for host in _hosts():
        if not re.fullmatch(r"\*|[\w.-]+|\[[\da-fA-F:.]+\]", host):
            found.append(f"SOILLAB_ALLOWED_HOSTS takes bare names with commas between, so “{host}” matches nothing.")
    return found


def _read() -> Environment:
    production = _switch("SOILLAB_PRODUCTION")
    base_url = _base_url(required=production)
    data_dir = _data_dir()
    return Environment(
        production=production,
        debug=_switch("SOILLAB_DEBUG"),
        data_dir=data_dir,
        secret_key=_secret_key(data_dir, production=production),
        base_url=base_url,
        allowed_hosts=_hosts(),
        database=_database(),
        redis_url=_redis_url(),
        proxy_count=_number("SOILLAB_PROXY_COUNT", 1 if base_url.startswith("https://") else 0),
        hsts_seconds=_number("SOILLAB_HSTS_SECONDS", YEAR_S),
        requests_per_minute=_number("SOILLAB_REQUESTS_PER_MINUTE", 10_000),
        job_lost_seconds=_number("SOILLAB_JOB_LOST_SECONDS", 30),
        log_level=_log_level(),
        web_concurrency=_number("WEB_CONCURRENCY", 2, least=1),
    )


def _text(name: str) -> str:
    return str(_env.str(name, default=""))


def _switch(name: str) -> bool:
    text = _text(name).strip().lower()
    if text.isdecimal():
        return int(text) != 0
    if text not in (*_env.BOOLEAN_TRUE_STRINGS, "", "false", "f", "no", "n", "off"):
        raise ImproperlyConfigured(f"{name} must be true or false, not “{_text(name)}”.")
    return text in _env.BOOLEAN_TRUE_STRINGS


def _number(name: str, default: int, *, least: int = 0) -> int:
    text, most = _text(name).strip(), 10**10
    with suppress(ValueError):
        if least <= (number := int(text or default)) <= most:
            return number
    raise ImproperlyConfigured(f"{name} must be a whole number from {least} to {most}, not “{text}”.")


def _log_level() -> str:
    text = _text("SOILLAB_LOG_LEVEL").strip() or "WARNING"
    if text.upper() not in logging.getLevelNamesMapping():
        raise ImproperlyConfigured(f"SOILLAB_LOG_LEVEL must be DEBUG, INFO, WARNING, ERROR or CRITICAL, not “{text}”.")
    return text.upper()


def _hosts() -> list[str]:
    return [host.strip() for host in _text("SOILLAB_ALLOWED_HOSTS").split(",") if host.strip()]


def _is_address(text: str) -> bool:
    try:
        return urlsplit(text).port != 0
    except ValueError:  # a port that is no number, or a stray bracket
        return False


def _base_url(*, required: bool) -> str:
    address = _text("SOILLAB_BASE_URL")
    if (address or required) and not (re.fullmatch(r"https?://[^/\s?#@]+/?", address) and _is_address(address)):
        raise ImproperlyConfigured(
            "SOILLAB_BASE_URL must be the address that people type, with no path: https://lab.example.org, for example."
        )
    return address.rstrip("/")


def _database() -> dict[str, Any]:
    """Empty if none is named. The complaint does not repeat the address, which may hold a password."""
    if not (address := _text("DATABASE_URL")):
        return {}
    with suppress(ValueError), warnings.catch_warnings(action="ignore"):
        database: dict[str, Any] = _env.db_url_config(address)
        engine, options = database.get("ENGINE"), database.get("OPTIONS", {})
        if engine == SQLITE or (engine == POSTGRESQL and (database["NAME"] or "service" in options)):
            return database
    raise ImproperlyConfigured("DATABASE_URL must be like postgres://user:password@host:5432/database.")


def _redis_url() -> str:
    address = _text("REDIS_URL")
    if address and not (re.fullmatch(r"rediss?://[^/\s]*(/\d*)?(\?\S*)?", address) and _is_address(address)):
        raise ImproperlyConfigured("REDIS_URL must be like redis://host:6379/0.")
    return address


def _data_dir() -> Path:
    given = _text("SOILLAB_DATA_DIR") or default_data_dir()
    try:
        folder = Path(given).expanduser().resolve()
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except (OSError, RuntimeError) as error:  # the second for an unknown ~user
        raise ImproperlyConfigured(
            f"SOILLAB_DATA_DIR must be a folder, and “{given}” cannot be one: {error}"
        ) from error
    return folder


def default_data_dir() -> Path:
    """The place that this operating system sets aside for an application's data."""
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA", Path.home())) / "Soillab"
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "Soillab"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "soillab"


def _secret_key(data_dir: Path, *, production: bool) -> str:
    secret = _text("SOILLAB_SECRET_KEY")
    # The rules of Django's own deployment check.
    if production and (len(secret) < 50 or len(set(secret)) < 5 or secret.startswith("django-insecure-")):
        raise ImproperlyConfigured(
            "Production needs SOILLAB_SECRET_KEY to be at least 50 random characters. Make one with: "
            'python3 -c "import secrets; print(secrets.token_hex(32))"'
        )
    try:
        return secret or stored_secret(data_dir)
    except OSError as error:
        raise ImproperlyConfigured(f"The secret key cannot be kept in SOILLAB_DATA_DIR: {error}") from error


def stored_secret(data_dir: Path) -> str:
    """The embedded default's secret key, made on first use and readable by its owner alone."""
    path = data_dir / "secret-key"
    if not path.exists():
        # Written aside and moved into place, so that a process starting alongside never reads half a key.
        draft = path.with_suffix(f".{os.getpid()}")
        draft.touch(mode=0o600)
        draft.write_text(secrets.token_urlsafe(50))
        if path.exists():
            draft.unlink()
        else:
            draft.replace(path)
    return path.read_text()
