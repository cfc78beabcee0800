"""Serving the OpenAPI document."""

import threading
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from core import helpers, room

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
                # Making it would leave a web process some 12 MB larger for good. Reserving would hand over the whole
                # request, and then this process would have no copy for the next one.
                _rendered[renderer.format] = helpers.call(_made, renderer) if room.is_rationed() else _made(renderer)
        return HttpResponse(_rendered[renderer.format], content_type=f"{renderer.media_type}; charset=utf-8")


def _made(renderer: BaseRenderer) -> str | bytes:
    document = DocumentView.generator_class().get_schema(public=True)
    return renderer.render(document, renderer_context={})
