"""Gunicorn's settings: `gunicorn --config python:config.gunicorn`. WEB_CONCURRENCY sets the number of processes."""

import os

wsgi_app = "config.wsgi"
bind = "0.0.0.0:8000"
workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
threads = 4
timeout = 120
# Python keeps much of the memory that it has used, so each process is replaced now and then, and not all at once.
max_requests = 20_000
max_requests_jitter = 4_000
