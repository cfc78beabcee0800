from django.urls import include, path, re_path
from drf_spectacular.views import SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

import accounts.api
import exchange.api.ags
import exchange.api.spreadsheets
import labtests.api.urls
import projects.api
import reports.api
from core.api.document import DocumentView
from core.api.problems import no_such_route
from core.guards import refusals
from core.views import health, readiness

router = SimpleRouter()
router.registry += accounts.api.router.registry
router.registry += projects.api.router.registry
router.registry += labtests.api.urls.router.registry
router.registry += reports.api.router.registry
router.registry += exchange.api.ags.router.registry
router.registry += exchange.api.spreadsheets.router.registry

api = [
    path("schema/", DocumentView.as_view(), name="schema"),
    path(
        "docs/",
        SpectacularSwaggerSplitView.as_view(url_name="api:schema", template_name="api_manual.html"),
        name="docs",
    ),
    *accounts.api.single_records,
    *router.urls,
]

urlpatterns = [
    path("healthz", health, name="health"),
    path("readyz", readiness, name="readiness"),
    path("api/v1/", include((api, "api"))),
    re_path(r"^api/", no_such_route, name="no-such-route"),
    path("", include("labtests.pages.urls")),
    path("", include("accounts.urls")),
    path("", include("projects.urls")),
    path("", include("reports.urls")),
    path("", include("exchange.pages.urls")),
]

handler400 = refusals.bad_request
handler403 = refusals.forbidden
handler404 = refusals.not_found
handler500 = refusals.server_error
