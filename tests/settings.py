"""The real settings, with data in a scratch folder."""

import atexit
import os
import shutil
import tempfile

os.environ["SOILLAB_DATA_DIR"] = tempfile.mkdtemp(prefix="soillab-tests-")
os.environ.pop("REDIS_URL", None)
atexit.register(shutil.rmtree, os.environ["SOILLAB_DATA_DIR"], ignore_errors=True)

from config.settings import *  # noqa: E402, F403
from config.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_TASK_ALWAYS_EAGER = True
MARK_DATA_IN_USE = False  # importing a server's modules does not make the test run a server
WHITENOISE_AUTOREFRESH = True  # spares every test client a scan of the static files

DATABASES["default"]["CONN_MAX_AGE"] = 0
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, because the live server's threads each need a connection of their own.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF;"
