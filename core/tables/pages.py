"""The server's half of static/js/table-file.js."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from core.errors import Invalid, Stale, WrongState
from core.tables.questions import Questions
from core.tables.uploads import uploaded


def preview_or_load(
    request: HttpRequest,
    template: str,
    preview: Callable[[bytes, Questions], dict[str, Any]],
    load: Callable[..., None],
) -> HttpResponse:
    """Answers 204 once the file is loaded. Otherwise it is the preview, with the reason for any refusal."""
    questions, refusal = Questions(), ""
    context: dict[str, Any] = {}
    try:
        name, data, answers = uploaded(request)
        if "load" in request.POST:
            try:
                load(name=name, data=data, answers=answers)
                return HttpResponse(status=204)
            except ValidationError as error:
                refusal = " ".join(error.messages)
            except (Invalid, WrongState) as error:
                refusal = str(error)
            except Stale as error:
                refusal = f"{error} Reload the page, then load the file."
        questions = Questions(answers)
        context = preview(data, questions)
    except Invalid as error:
        refusal = str(error)
    # A column's own questions stand in its row, unless reading stopped before there were rows to show.
    in_rows = ("column.", "unit.", "adjust.") if context else ()
    general = [one for one in questions.asked.values() if not one.key.startswith(in_rows)]
    ready = bool(context) and not questions.open and not context.get("obstacle")
    shared = {"questions": questions, "general_questions": general, "refusal": refusal[:1000], "ready": ready}
    return render(request, template, context | shared)
