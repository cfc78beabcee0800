"""Reading JSON that is safe to calculate with, to store in either database, and to send back."""

import json
import math
import re
import sys
from collections.abc import Mapping
from typing import IO, Any, NoReturn

from rest_framework import parsers

from core.errors import Invalid

DEEPEST = 32
# Enough for the longest sheet, and few enough for a worker to hold.
MOST_VALUES = 4_000_000
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")
_TOO_DEEP = f"JSON may be nested {DEEPEST} levels deep at most."

_Path = tuple[str | int, ...]


def text_fault(text: str) -> str:
    """Why this text cannot be stored, or nothing. PostgreSQL holds no NUL, and UTF-8 no lone surrogate."""
    found = _UNSTORABLE.search(text)
    if not found:
        return ""
    what = "an invisible NUL character" if found[0] == "\0" else "half of a character (a lone surrogate)"
    return f"holds {what} at position {found.start() + 1}. Type it again."


def read_json(body: bytes) -> Any:
    # A comma or a bracket stands before each value, so they can be counted before they take any memory.
    if sum(map(body.count, b",[{")) > MOST_VALUES:
        _refuse((), f"JSON may hold {MOST_VALUES:,} values at most. Send fewer rows.")
    try:
        value = json.loads(body)
    except RecursionError:
        _refuse((), _TOO_DEEP)
    except UnicodeDecodeError as error:
        _refuse((), f"JSON must be in UTF-8, and byte {error.start + 1} is not.")
    except json.JSONDecodeError as error:
        _refuse((), f"This is not valid JSON. {error.msg}: line {error.lineno}, column {error.colno}.")
    except ValueError:
        _refuse((), "A number has too many digits.")
    _check(value, ())
    return value


def _check(value: Any, path: _Path) -> None:
    if isinstance(value, dict | list):
        if len(path) >= DEEPEST:
            _refuse(path, _TOO_DEEP)
        if isinstance(value, dict) and text_fault("".join(value)):
            _refuse(path, f"A field's name {next(filter(None, map(text_fault, value)))}")
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            # Nearly all of a logger's file is ordinary numbers, and of a worksheet plain text. They are spared the call.
            is_plain = (type(inner) is float and math.isfinite(inner)) or (type(inner) is str and inner.isprintable())
            if not is_plain:
                _check(inner, (*path, key))
    elif isinstance(value, str):
        if fault := text_fault(value):
            _refuse(path, f"This text {fault}")
    elif value is not None and not abs(value) <= sys.float_info.max:
        _refuse(path, "This must be a finite number. Send null for a value that is missing.")


def _refuse(path: _Path, message: str) -> NoReturn:
    raise Invalid([{"field": ".".join(map(str, path)), "message": message}])


class JSONParser(parsers.JSONParser):
    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        return read_json(stream.read())
