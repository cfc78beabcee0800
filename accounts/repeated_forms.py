"""Every form that is sent twice takes effect once, and the repeat gets the first one's outcome.

Each rendering of a page masks its CSRF token afresh, so the token with all else that was sent serves as an
`Idempotency-Key`. Unlike the API's, the claim is committed before the view runs, and no transaction surrounds the view:
on SQLite that would keep every other writer waiting while it hashes a password or reads a file.
"""

import logging
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db import DatabaseError, connection, transaction
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.utils.crypto import salted_hmac

from accounts import idempotency
from accounts.form_outcomes import Outcome, say_each_notice_once
from accounts.models import RememberedAnswer
from core.guards import Handler, is_for_api
from core.guards.refusals import refuse

log = logging.getLogger(__name__)

LONGEST_WAIT = timedelta(seconds=90)
_MASKED_TOKEN_LENGTH = 64
_UNANSWERED, _FAILED = 0, 500


class RepeatedForms:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        if not _is_form(request):
            return self.get_response(request)
        sending = vars(request)["sending"] = Sending(request)
        # Ahead of the checks of token and sign-in, which a repeat fails if the first signed its sender in or out.
        response: HttpResponseBase | None = sending.earlier_answer()
        if response is None:
            with connection.execute_wrapper(sending.watch):
                response = self.get_response(request)
            sending.settle(response)
        say_each_notice_once(request)
        return response

    def process_view(self, request: HttpRequest, *_: Any) -> HttpResponse | None:
        """After those checks, so that a request that fails them writes nothing."""
        sending: Sending | None = vars(request).get("sending")
        return sending.claim_or_replay() if sending else None


def _is_form(request: HttpRequest) -> bool:
    if request.method != "POST" or is_for_api(request):
        return False
    # A page's script sends one token many times, and means each. Only https and localhost get Sec-Fetch-Mode to tell by.
    is_browser = request.headers.get("User-Agent", "").startswith("Mozilla/")
    if is_browser and "text/html" not in request.headers.get("Accept", ""):
        return False
    return len(request.POST.get("csrfmiddlewaretoken", "")) == _MASKED_TOKEN_LENGTH


class Sending:
    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        # The outcome is encrypted under this, which only the same request can give again.
        self.secret = idempotency.digest_of(request)
        self.key = salted_hmac("accounts.repeated_forms", self.secret, algorithm="sha256").hexdigest()
        self.row = RememberedAnswer.objects.filter(user=None, key=self.key)
        self.is_first = self.has_committed = False

    def earlier_answer(self) -> HttpResponse | None:
        """Waits for a twin that is still at work. None if there is none, or it changed nothing, or was someone else's."""
        while answer := self.row.filter(created_at__gte=timezone.now() - idempotency.KEPT_FOR).first():
            if answer.status not in (_UNANSWERED, _FAILED):
                outcome = Outcome.decrypted(bytes(answer.compressed_body), self.secret)
                return outcome.replay(self.request) if outcome.is_for(self.request) else None
            if answer.status == _FAILED or timezone.now() - answer.created_at > LONGEST_WAIT:
                self.row.filter(pk=answer.pk).delete()
                detail = (
                    "You sent this form before, and Soillab did not finish answering it. Look in another tab whether it "
                    "was saved. If it was not, reload this page to send it again."
                )
                return refuse(self.request, 409, detail, title="That may have been saved already")
            time.sleep(0.03)
        return None

    def claim_or_replay(self) -> HttpResponse | None:
        while True:
            with transaction.atomic():
                idempotency.forget_old_answers()
                answer, self.is_first = idempotency.claim(None, self.key)
            if self.is_first:
                return None
            if response := self.earlier_answer():
                return response
            if answer.status != _UNANSWERED:
                return refuse(self.request, 409, "This form was sent under another sign-in. Open its page afresh.")

    def watch(self, execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
        """Learn whether the view changes anything. Its status cannot tell: a refused form and a new link are both 200."""
        result = execute(sql, *arguments)
        if self.is_first and sql.lstrip()[:6].upper() in ("INSERT", "UPDATE", "DELETE"):
            transaction.on_commit(self._note_commit)
        return result

    def _note_commit(self) -> None:
        self.has_committed = True

    def settle(self, response: HttpResponseBase) -> None:
        """Keep what took effect. Anything else frees the key, since what stood in its way may be gone next time."""
        if not self.is_first:
            return
        # Inside a caller's transaction, writes that were not undone are still waiting for its commit.
        wrote = self.has_committed or any(hook[1] == self._note_commit for hook in connection.run_on_commit)
        try:
            if wrote and response.status_code >= 500:
                self.row.update(status=_FAILED)
            elif wrote and response.status_code < 400 and isinstance(response, HttpResponse):
                self._keep(response)
            else:
                self.row.delete()
        except DatabaseError:
            log.exception("The answer to a form could not be kept for a repeat.")  # its sender must still get it

    @transaction.atomic
    def _keep(self, response: HttpResponse) -> None:
        session = self.request.session
        if session.modified and not session.is_empty():
            session.save()  # now, since the twin's browser may use it before this answer has left
        outcome = Outcome.of(self.request, response)
        self.row.update(status=outcome.status, compressed_body=outcome.encrypted(self.secret))
