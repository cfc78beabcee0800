"""A file and the answers about it, as a page sends them."""

import json
from typing import Any

from django.http import HttpRequest

from core.errors import Invalid
from core.tables.cells import visible
from core.tables.files import contents
from core.tables.questions import Unreadable


def uploaded(request: HttpRequest) -> tuple[str, bytes, dict[str, str]]:
    """The name, the contents and the answers that static/js/table-file.js sends."""
    file: Any = request.FILES.get("file")
    if file is None:
        raise Unreadable("Choose a file.")
    try:
        answers = json.loads(request.POST.get("answers", "{}"))
    except (ValueError, RecursionError):
        answers = None
    return file.name, contents(file), checked_answers(answers)


def checked_answers(answers: Any) -> dict[str, str]:
    if not isinstance(answers, dict) or not all(isinstance(answer, str | int) for answer in answers.values()):
        raise Invalid([{"field": "answers", "message": "Give the answers as a JSON object of keys and texts."}])
    return {visible(key): visible(str(answer)) for key, answer in answers.items()}
