"""One settings module for the embedded default and for production. docs/deployment.md lists the variables."""

from datetime import timedelta
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
import font_source_sans_pro

from config import environment
from core.places import SqliteConnection

django_stubs_ext.monkeypatch()
_given = environment.read()

PRODUCTION = _given.production
DEBUG = _given.debug and not PRODUCTION
REDIS_URL = _given.redis_url
DATA_DIR = _given.data_dir
DOUBTFUL_VARIABLES = environment.doubts()

# A wheel carries the templates and static files inside this package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

SECRET_KEY = _given.secret_key
BASE_URL = _given.base_url

ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *_given.allowed_hosts]
if BASE_URL:
    ALLOWED_HOSTS.append(urlsplit(BASE_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [BASE_URL]
# Soillab does not speak TLS itself, so an https address means that a proxy stands in front.
_HTTPS = BASE_URL.startswith("https://")
PROXY_COUNT = _given.proxy_count
if _HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
if _HTTPS and PRODUCTION:
    SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = urlsplit(BASE_URL).netloc
    SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^readyz$"]
    SECURE_HSTS_SECONDS = _given.hsts_seconds
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    # Browsers preload no site that asks for less than a year, so a shorter age is a choice not to be preloaded.
    SECURE_HSTS_PRELOAD = SECURE_HSTS_SECONDS >= environment.YEAR_S
    SILENCED_SYSTEM_CHECKS = [] if SECURE_HSTS_PRELOAD else ["security.W021"]
CSRF_FAILURE_VIEW = "core.guards.refusals.stale_form"
REQUESTS_PER_MINUTE = _given.requests_per_minute

INSTALLED_APPS = [
    "config",
    "reports",
    "exchange",
    "labtests",
    "projects",
    "accounts",
    "core",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "simple_history",
]
MIDDLEWARE = [
    "core.guards.headers.request_id",
    "core.guards.headers.content_security_policy",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "core.guards.screening.Screening",
    "core.guards.keeping.Keeping",
    "core.sessions.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "core.guards.rate.RateLimit",
    "accounts.clock.middleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "core.guards.collisions.Collisions",
    "accounts.repeated_forms.RepeatedForms",
    "axes.middleware.AxesMiddleware",
    "accounts.idempotency.middleware",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.static",
                "core.templatetags.pages",
                "projects.templatetags.lengths",
                "labtests.templatetags.results",
            ],
        },
    }
]
FORM_RENDERER = "core.forms.Renderer"

DATABASE_IS_NAMED = bool(_given.database)
DATABASES = {"default": _given.database or {"ENGINE": environment.SQLITE, "NAME": DATA_DIR / "soillab.sqlite3"}}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    DATABASES["default"]["OPTIONS"] = {
        "factory": SqliteConnection,
        # A deferred transaction that later writes fails at once under contention, instead of waiting its turn.
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
        # Only macOS heeds fullfsync. Without it, a commit there may get no further than the drive's cache.
        "init_command": "PRAGMA fullfsync=ON; PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;",
    }
DATABASES["default"] |= {"CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}
MARK_DATA_IN_USE = True  # by servers and workers, so that a restore refuses to run under them
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True
SIMPLE_HISTORY_FILEFIELD_TO_CHARFIELD = True

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
PASSWORD_RESET_TIMEOUT = 3 * 24 * 3600  # how long a one-time link lasts
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
# By name and address together: colleagues may share an address, and a stranger must not lock a user out everywhere.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_CLIENT_IP_CALLABLE = "core.guards.rate.client_address"
AXES_LOCKOUT_CALLABLE = "accounts.lockout.locked_out"
AXES_SENSITIVE_PARAMETERS = ["username", "current_password", "password_again", "csrfmiddlewaretoken"]
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False

LANGUAGE_CODE = "en-gb"
USE_I18N = False
TIME_ZONE = "UTC"
FORMAT_MODULE_PATH = "config.formats"

MEDIA_ROOT = DATA_DIR / "files"
STORAGES = {
    "default": {"BACKEND": "core.storage.DurableStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
STATIC_URL = "static/"
STATICFILES_DIRS = [_ASSETS / "static", ("fonts", font_source_sans_pro.font_directory)]
# WhiteNoise serves straight from the packages, so there is no collectstatic step to forget.
WHITENOISE_USE_FINDERS = True
DATA_UPLOAD_MAX_MEMORY_SIZE = 100 * 2**20  # core.guards.screening holds files to this too
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["accounts.access.StaffWrite"],
    "DEFAULT_PARSER_CLASSES": [
        "core.guards.json_body.JSONParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "core.api.negotiation.AnyAccept",
    "DEFAULT_FILTER_BACKENDS": [
        "core.api.lists.Filters",
        "core.api.lists.Search",
        "core.api.lists.Ordering",
    ],
    "DEFAULT_PAGINATION_CLASS": "core.api.lists.Pages",
    "DEFAULT_SCHEMA_CLASS": "core.api.schema.SchemaWithProblems",
    "EXCEPTION_HANDLER": "core.api.problems.handle",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Soillab API",
    "VERSION": "1",
    "DESCRIPTION": (
        "Send `Authorization: Token …`. A value is in the unit that ends its field's name. `results` are unrounded and "
        "`reported` are rounded by the standard. Errors are RFC 9457 problem documents."
    ),
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "OAS_VERSION": "3.1.0",
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None, "defaultModelsExpandDepth": 0},
    "POSTPROCESSING_HOOKS": ["labtests.api.schema.add_method_schemas"],
}

JOB_LOST_AFTER = timedelta(seconds=max(1, _given.job_lost_seconds))
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
CELERY_BROKER_TRANSPORT_OPTIONS = (
    {"socket_connect_timeout": 1, "socket_timeout": 2, "max_retries": 0} if REDIS_URL else {"polling_interval": 0.05}
)
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_DEFAULT_QUEUE = "short"
CELERY_TASK_QUEUES: dict[str, dict[str, str]] = {"short": {"routing_key": "short"}, "long": {"routing_key": "long"}}
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# Python keeps much of the memory that it has used, so a worker that a job has left larger than this (in kB) is replaced.
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 225 * 1024

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {
            "class": "core.logs.Formatter",
            "format": "{asctime} {levelname} [{request_id}] {name} {message}",
            "style": "{",
        }
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": _given.log_level},
    "loggers": {
        "django": {"handlers": []},
        "axes": {"level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
