"""`Idempotency-Key`: a POST to the API that is sent twice takes effect once.

The key is claimed, the work is done and the answer is kept in one transaction. So a crash leaves none of the three, and
a twin that arrives meanwhile waits on the key's unique index, then finds the answer.
"""

import hashlib
import json
import zlib
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.db import IntegrityError, connection, transaction
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.utils.crypto import salted_hmac
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.authentication import TokenAuthentication
from accounts.models import RememberedAnswer, User
from core.guards import Handler, collisions, is_for_api
from core.guards.refusals import refuse

KEPT_FOR = timedelta(hours=24)
LONGEST_KEY = 255
_KEPT_HEADERS = ("Content-Type", "Content-Disposition", "ETag", "Location")


class ResponseWithSecret(Response):
    """Its secret is sent this once. A replay has null in its place."""

    def __init__(self, data: dict[str, Any], status: int, *, secret_field: str) -> None:
        super().__init__(data, status, headers={"Cache-Control": "no-store"})
        self.secret_field = secret_field


def middleware(get_response: Handler) -> Handler:
    def at_most_once(request: HttpRequest) -> HttpResponseBase:
        key = request.headers.get("Idempotency-Key")
        if key is None or request.method != "POST" or not is_for_api(request) or not (user := _sender(request)):
            return get_response(request)
        if not (0 < len(key) <= LONGEST_KEY and key.isascii() and key.isprintable()):
            return refuse(request, 400, f"An Idempotency-Key is 1 to {LONGEST_KEY} printable ASCII characters.")
        digest = digest_of(request)
        forget_old_answers()
        try:
            with transaction.atomic():
                answer, is_first = claim(user, key, digest)
                if is_first:
                    return _settle(answer, get_response(request))
        except IntegrityError as error:  # keys between records are checked at the commit, which is here
            if refusal := collisions.refusal(request, error):
                return refusal
            raise
        if answer.request_digest != digest:
            return refuse(request, 422, "This Idempotency-Key was used for a different request. Use a new key.")
        headers = {**answer.headers, "Idempotent-Replayed": "true"}
        return HttpResponse(zlib.decompress(answer.compressed_body), status=answer.status, headers=headers)

    return at_most_once


def forget_old_answers() -> None:
    RememberedAnswer.objects.filter(created_at__lt=timezone.now() - KEPT_FOR).delete()


def claim(user: User | None, key: str, digest: str = "") -> tuple[RememberedAnswer, bool]:
    """The key's row, and whether this request is the one that made it."""
    return RememberedAnswer.objects.get_or_create(user=user, key=key, defaults={"request_digest": digest})


def _sender(request: HttpRequest) -> User | None:
    """None leaves it to the view to refuse a stranger."""
    try:
        by_token = TokenAuthentication().authenticate(Request(request))
    except AuthenticationFailed:
        return None
    user = by_token[0] if by_token else request.user
    return user if isinstance(user, User) else None


def digest_of(request: HttpRequest) -> str:
    plain = hashlib.sha256()
    for part in _parts(request):
        plain.update(hashlib.sha256(part).digest())
    # Keyed, because a body may hold a password, which could be guessed from its plain hash.
    return salted_hmac("accounts.idempotency", plain.digest(), algorithm="sha256").hexdigest()


def _parts(request: HttpRequest) -> Iterator[bytes]:
    yield request.get_full_path().encode()
    if request.content_type != "multipart/form-data":
        yield request.body
        return
    # An upload sent again has a new random boundary, so it is known by what it holds.
    yield json.dumps(sorted(request.POST.lists())).encode()
    for name in sorted(request.FILES):
        for upload in request.FILES.getlist(name):
            yield json.dumps([name, upload.name]).encode()
            yield upload.read()
            upload.seek(0)


def _settle(answer: RememberedAnswer, response: HttpResponseBase) -> HttpResponseBase:
    """Keep a success. A refusal frees the key for the mended request, and a fault undoes everything."""
    if response.status_code >= 500 or connection.needs_rollback:
        transaction.set_rollback(True)
    elif response.status_code >= 400 or not isinstance(response, HttpResponse):  # or a download, which makes nothing
        answer.delete()
    else:
        body = response.content
        if isinstance(response, ResponseWithSecret):
            body = json.dumps({**json.loads(body), response.secret_field: None}).encode()
        answer.status, answer.compressed_body = response.status_code, zlib.compress(body, 1)
        answer.headers = {name: response[name] for name in _KEPT_HEADERS if name in response}
        answer.save()
    return response
