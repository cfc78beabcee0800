"""All that a form's answer did to the browser, so that it can be done for a repeat: a browser drops the first answer."""

import base64
import json
import time
import zlib
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any, Self

from cryptography.fernet import Fernet
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.crypto import salted_hmac

# A repeat after this long is no double click, and its sender may have meant it.
DOUBLE_CLICK_S = 5
NOT_AGAIN = "You had sent this form already, so nothing was done this time. To do it once more, open its page afresh."


@dataclass(frozen=True)
class Outcome:
    status: int
    headers: dict[str, str]
    cookies: list[str]
    body: str
    notices: list[tuple[int, str]]
    answered_at: float
    # Signing in, signing out and changing a password replace the browser's session.
    cookies_before: list[str | None]
    session_key: str | None
    csrf_secret: str | None
    user_id: int | None

    @classmethod
    def of(cls, request: HttpRequest, response: HttpResponse) -> Self:
        return cls(
            status=response.status_code,
            headers=dict(response.items()),
            cookies=[cookie.OutputString() for cookie in response.cookies.values()],
            body=response.content.decode("latin-1"),
            notices=_take_notices(request, leave=True),
            answered_at=time.time(),
            cookies_before=_cookies(request),
            session_key=request.session.session_key,
            csrf_secret=request.META.get("CSRF_COOKIE"),
            user_id=request.user.pk,
        )

    def encrypted(self, secret: str) -> bytes:
        return _cipher(secret).encrypt(zlib.compress(json.dumps(asdict(self)).encode(), 1))

    @classmethod
    def decrypted(cls, stored: bytes, secret: str) -> Self:
        return cls(**json.loads(zlib.decompress(_cipher(secret).decrypt(stored))))

    def is_for(self, request: HttpRequest) -> bool:
        """Whoever sits down at the browser after its user has signed out must not be shown their secrets."""
        is_same_sign_in = (request.user.pk, request.session.session_key) == (self.user_id, self.session_key)
        return is_same_sign_in or self._missed_new_session(request)

    def _missed_new_session(self, request: HttpRequest) -> bool:
        return _cookies(request) == self.cookies_before and self.cookies_before[0] != self.session_key

    def replay(self, request: HttpRequest) -> HttpResponse:
        if self._missed_new_session(request):
            request.session = type(request.session)(self.session_key)
            request.session.modified = True
            request.META |= {"CSRF_COOKIE": self.csrf_secret, "CSRF_COOKIE_NEEDS_UPDATE": bool(self.csrf_secret)}
        for level, text in self.notices:
            messages.add_message(request, level, text)
        location = self.headers.get("Location")
        if location and time.time() - self.answered_at > DOUBLE_CLICK_S:
            messages.warning(request, NOT_AGAIN)
        answer = partial(HttpResponseRedirect, location) if location else HttpResponse
        headers = {**self.headers, "Idempotent-Replayed": "true"}
        response = answer(content=self.body.encode("latin-1"), status=self.status, headers=headers)
        for cookie in self.cookies:
            response.cookies.load(cookie)
        return response


def say_each_notice_once(request: HttpRequest) -> None:
    """The browser may have kept the first answer's notices without showing them."""
    for level, text in dict.fromkeys(_take_notices(request, leave=False)):
        messages.add_message(request, level, text)


def _take_notices(request: HttpRequest, *, leave: bool) -> list[tuple[int, str]]:
    """Those that wait for the next page."""
    storage: Any = messages.get_messages(request)
    if storage.used:
        return []
    notices = [(notice.level, str(notice.message)) for notice in storage]
    storage.used = not leave
    return notices


def _cookies(request: HttpRequest) -> list[str | None]:
    return [request.COOKIES.get(name) for name in (settings.SESSION_COOKIE_NAME, settings.CSRF_COOKIE_NAME)]


def _cipher(secret: str) -> Fernet:
    return Fernet(base64.urlsafe_b64encode(salted_hmac("form outcome", secret, algorithm="sha256").digest()))
