"""Gunicorn's settings: `gunicorn --config python:config.gunicorn`. WEB_CONCURRENCY sets the number of processes."""

from gunicorn.http import message  # type: ignore[import-untyped]

from config import environment

wsgi_app = "config.wsgi"
bind = "0.0.0.0:8000"
workers = environment.read().web_concurrency  # a mistyped setting stops it here, before any process is started
threads = 4
timeout = 120
# Python keeps much of the memory that it has used, so each process is replaced now and then, and not all at once.
max_requests = 20_000
max_requests_jitter = 4_000
# A filter names each chosen borehole in the address, and htmx repeats the address in a header. Gunicorn's setting alone
# gives either 8,190 bytes or no limit at all, so its ceiling is raised too.
limit_request_line = limit_request_field_size = message.MAX_REQUEST_LINE = 128 * 2**10
