"""The requests of a signed-in browser, sent to a server on loopback."""

import json
import secrets
import time
from http.client import HTTPConnection
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, Client, encode_multipart

from accounts.models import User
from labtests.models import LabTest
from labtests.queries.cells import to_cells

PATIENCE_S = 1800


class Browser:
    def __init__(self, port: int, user: User, *, keep_alive: bool = False) -> None:
        """`keep_alive` uses one connection throughout, as a browser does while its user types."""
        self._port = port
        self._kept = self._connection() if keep_alive else None
        (client := Client()).force_login(user)
        csrf = secrets.token_hex(16)
        self._headers = {
            "Cookie": f"sessionid={client.cookies['sessionid'].value}; csrftoken={csrf}",
            "X-CSRFToken": csrf,
        }
        self.sent_bytes = self.received_bytes = 0

    def _connection(self) -> HTTPConnection:
        return HTTPConnection("127.0.0.1", self._port, timeout=PATIENCE_S)

    def fetch(self, path: str, body: Any = None) -> bytes:
        """POST the body if there is one. Anything but success is an error."""
        is_form = isinstance(body, bytes)
        content = body if is_form or body is None else json.dumps(body).encode()
        headers = self._headers | {"Content-Type": MULTIPART_CONTENT if is_form else "application/json"}
        connection = self._kept or self._connection()
        try:
            connection.request("GET" if body is None else "POST", path, content, headers)
            response = connection.getresponse()
            answer = response.read()
        finally:
            if not self._kept:
                connection.close()
        if response.status >= 300:
            raise RuntimeError(f"{path} was answered with {response.status}: {answer[:300]!r}")
        self.sent_bytes, self.received_bytes = len(content or b""), len(answer)
        return answer

    def ask(self, path: str, body: Any = None) -> Any:
        return json.loads(self.fetch(path, body))

    def start(self, kind: str, **about: int) -> str:
        """Ask for one of the "reports" or "certificates", and give its address."""
        return f"/api/v1/{kind}/{self.ask(f'/api/v1/{kind}/', about)['id']}/"

    def import_ags(self, project: int, content: bytes) -> None:
        form = encode_multipart(BOUNDARY, {"project": project, "file": SimpleUploadedFile("site.ags", content)})
        address = f"/api/v1/ags-imports/{self.ask('/api/v1/ags-imports/', form)['id']}/"
        self.wait_for(address, status="previewed")
        self.ask(f"{address}commit/", {})
        self.wait_for(address, status="imported")

    def wait_for(self, address: str, every_s: float = 0.25, status: str = "done") -> Any:
        deadline = time.monotonic() + PATIENCE_S
        while (record := self.ask(address))["status"] != status:
            if record["status"] == "failed" or time.monotonic() > deadline:
                raise RuntimeError(f"{address} was not made: {record['error'] or 'it took too long'}")
            time.sleep(every_s)
        return record


class Worksheet:
    """An open worksheet, which sends all of its cells and details with each save, as the page does."""

    def __init__(self, browser: Browser, test: LabTest) -> None:
        self.browser, self.test, self.saves = browser, test, 0
        self._address, self._page = f"/tests/{test.pk}/live/", secrets.token_hex(6)
        self.state = browser.ask(self._address)

    def cells_of(self, readings: dict) -> dict[str, str]:
        return to_cells(self.test.declaration.reading_fields, readings, self.test.units)

    def preview(self, cells: dict[str, str], chart_key: str) -> None:
        answer = self.browser.ask(f"/tests/{self.test.pk}/preview/", {"cells": cells, "charts": [chart_key]})
        if answer["errors"] or chart_key not in answer["drawings"]:
            raise RuntimeError(f"The preview of test {self.test.pk} has no chart, or has errors: {answer['errors']}")

    def save(self, cells: dict[str, str]) -> None:
        self.saves += 1
        version = self.state["version"]
        sent = {"details": self.state["details"], "version": version, "edited_in": f"{self._page}:{self.saves}"}
        self.state = self.browser.ask(self._address, {"cells": cells, **sent})
        if self.state["version"] != version + 1 or self.state["errors"]:
            raise RuntimeError(
                f"The save of test {self.test.pk} changed nothing, or has errors: {self.state['errors']}"
            )
