"""Which character sets a request may be in.

Django decodes the query string as it builds a request, before any middleware runs, and fails on a codec such as `hex`.
So the header is looked at in front of Django, and `Screening` gives the refusal.
"""

import codecs
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.http import HttpRequest
from django.utils.http import parse_header_parameters

# Python knows stranger ones, which can decode to lone surrogates, or are not for text at all.
_CHARSETS = ("utf-8", "ascii", "iso8859-1", "cp1252")
_AS_SENT = "soillab.content_type"


def guarded(application: WSGIApplication) -> WSGIApplication:
    def with_usable_charset(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        content_type = environ.get("CONTENT_TYPE", "")
        if not _is_usable(content_type):
            environ |= {_AS_SENT: content_type, "CONTENT_TYPE": content_type.partition(";")[0]}
        return application(environ, start_response)

    return with_usable_charset


def is_refused(request: HttpRequest) -> bool:
    return not _is_usable(request.META.get(_AS_SENT) or request.META.get("CONTENT_TYPE", ""))


def _is_usable(content_type: str) -> bool:
    try:
        charset = parse_header_parameters(content_type)[1].get("charset", "utf-8")
    except (ValueError, LookupError, TypeError):  # a parameter can name a character set of its own
        return False
    try:
        return codecs.lookup(charset).name in _CHARSETS
    except LookupError:
        return True  # Django reads it as UTF-8
    except ValueError:
        return False
