"""Handing a request that finds no room in the web process to a helper, which answers it afresh."""

import io
import logging
import shutil
import sys
import tempfile
import threading
from collections.abc import Iterable
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import Any, NoReturn
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment
from wsgiref.util import FileWrapper

from django.conf import settings
from django.core.handlers.wsgi import LimitedStream, WSGIHandler, WSGIRequest
from django.http import HttpRequest, HttpResponse

from core import heap, helpers, jobs, room
from core.guards.headers import content_security_policy, request_id
from core.guards.rate import COUNTED
from core.guards.refusals import refuse
from core.lists import whole_number
from core.models import Job

log = logging.getLogger(__name__)

# As Python's objects, JSON or a table takes some twenty times its own size.
LARGEST_BODY_HERE = 2**20
_CHUNK = 2**16
# Further requests wait their turn.
_turns = threading.Semaphore(2)


def with_helpers(application: WSGIApplication) -> WSGIApplication:
    def handle(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        size = whole_number(str(environ.get("CONTENT_LENGTH") or "0")) or 0
        if size > settings.DATA_UPLOAD_MAX_MEMORY_SIZE:
            return application(environ, start_response)  # which refuses it
        body = environ["wsgi.input"]
        if size <= LARGEST_BODY_HERE:
            content = body.read(size)
            body, first_try = io.BytesIO(content), io.BytesIO(content)
        else:
            first_try = _TooLargeToRead()
        try:
            with room.rationed():
                return application(environ | {"wsgi.input": first_try}, start_response)
        except room.NoRoom:
            pass  # the traceback, and all that it holds, must not outlive this
        finally:
            heap.tidy()
        return _handed_over(environ, LimitedStream(body, size), start_response)

    return handle


class _TooLargeToRead(io.BytesIO):
    """A large body is handed over only once it is read, so that a request that is refused unread starts no helper."""

    def read(self, size: int | None = -1, /) -> NoReturn:
        raise room.NoRoom

    readline = read


def _handed_over(environ: WSGIEnvironment, body: Any, start_response: StartResponse) -> Iterable[bytes]:
    """Both bodies go through files, so that this process never holds either."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="soillab-")))
        with (folder / "request").open("wb") as file:
            shutil.copyfileobj(body, file, _CHUNK)
        texts = {name: value for name, value in environ.items() if isinstance(value, str)}
        try:
            with _turns:
                status, headers, started_jobs = helpers.call(_answer, texts, folder)
        except (helpers.HelperLost, helpers.HelperFailed):
            log.exception("A request was cut short.")
            response = request_id(content_security_policy(_interrupted))(WSGIRequest(environ))
            assert isinstance(response, HttpResponse)
            start_response(f"503 {response.reason_phrase}", list(response.items()))
            return response
        jobs.send_all(started_jobs)
        start_response(status, headers)
        # A server sends a file as it lies, but would keep megabytes of anything else in its buffers.
        wrap = environ.get("wsgi.file_wrapper", FileWrapper)
        return wrap(_Download(folder / "response", stack.pop_all()), _CHUNK)  # type: ignore[no-any-return]


def _interrupted(request: HttpRequest) -> HttpResponse:
    detail = "The work stopped before it could answer, perhaps for want of memory. Check whether it took effect."
    return refuse(request, 503, detail, title="Soillab was interrupted")


class _Download(io.FileIO):
    def __init__(self, path: Path, leftovers: ExitStack) -> None:
        self._leftovers = leftovers
        super().__init__(path)

    def read(self, size: int | None = -1, /) -> bytes:
        """Waitress asks for as much as its socket could take, which is megabytes."""
        return super().read(size and min(size, _CHUNK))

    def close(self) -> None:
        super().close()
        self._leftovers.close()


@cache
def _application() -> WSGIHandler:
    return WSGIHandler()


def _answer(texts: dict[str, str], folder: Path) -> tuple[str, list[tuple[str, str]], list[Job]]:
    """This runs in the helper."""
    started: list[Any] = []
    with (folder / "request").open("rb") as body, (folder / "response").open("wb") as file, jobs.held_back() as held:
        environ = texts | {"wsgi.input": body, "wsgi.errors": sys.stderr, COUNTED: True}
        response: Any = _application()(environ, lambda *head: started.extend(head))  # type: ignore[arg-type]
        try:
            file.writelines(response)
        finally:
            response.close()
    return started[0], started[1], held
