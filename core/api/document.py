"""Serving the OpenAPI document."""

import threading
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request

_lock = threading.Lock()
_rendered: dict[str, str | bytes] = {}


class DocumentView(SpectacularAPIView):
    """Anyone may ask for it and it takes seconds to make, so a process makes it once in each format."""

    content_negotiation_class = DefaultContentNegotiation  # between YAML and JSON

    @extend_schema(exclude=True)
    def get(self, request: Request, *args: Any, **kwargs: Any) -> HttpResponse:
        renderer = request.accepted_renderer
        with _lock:
            if renderer.format not in _rendered:
                document = self.generator_class().get_schema(public=True)
                _rendered[renderer.format] = renderer.render(document, renderer_context={})
        return HttpResponse(_rendered[renderer.format], content_type=f"{renderer.media_type}; charset=utf-8")
