"""The choices that reading a file involves, and the answers to them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from core.errors import Invalid
from core.numbers import spans


class Unreadable(Invalid):
    """A file that no answer could make readable."""

    def __init__(self, message: str) -> None:
        super().__init__([{"field": "file", "message": message}])


@dataclass(frozen=True)
class Question:
    """`answer` is None until someone gives it. Without `options`, any text will do."""

    key: str
    text: str
    options: Mapping[str, str]
    answer: str | None


_KEYS = re.compile(
    r"sheet|encoding|separator|table|turned|header_line|first_line|last_line|rows_by|rows|decimal_mark|date_order|clock|"
    r"clock_parts|clock_start|clock_back|unreadable|instrument|mode|records|(column|unit|adjust)\.\d{1,3}"
)


class Questions:
    """Reading carries on past an open question, so that a preview can show it. Nothing is kept until it is `settled`."""

    def __init__(self, answers: Mapping[str, str] | None = None) -> None:
        self.answers = dict(answers or {})
        self.asked: dict[str, Question] = {}
        self.notes: list[str] = []
        self.separator = ""  # of a text file, once it is known
        for key in self.answers:
            if not _KEYS.fullmatch(key):
                raise Invalid([{"field": f"answers.{key[:50]}", "message": "No question has this key."}])

    def ask(self, key: str, text: str, options: Mapping[str, str], proposed: str | None = None) -> str:
        """The answer, or else what is `proposed`. With neither the question is open, and the first option stands in."""
        if key not in self.asked:
            answer = self.answers.get(key, proposed)
            self.asked[key] = Question(key, text, options, answer if not options or answer in options else None)
        question = self.asked[key]
        return next(iter(question.options), "") if question.answer is None else question.answer

    def line(self, key: str) -> int | None:
        """An answer that is a line's number."""
        typed = self.answers.get(key, "").strip()
        if typed and not re.fullmatch(r"[0-9]{1,8}", typed):
            raise Invalid([{"field": f"answers.{key}", "message": f"“{typed[:20]}” is not the number of a line."}])
        return int(typed) if typed else None

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    @property
    def open(self) -> list[Question]:
        return [question for question in self.asked.values() if question.answer is None]

    def require_settled(self) -> None:
        if self.open:
            raise Invalid(
                [
                    {"field": f"answers.{one.key}", "message": f"{one.text} Answer one of: {', '.join(one.options)}."}
                    for one in self.open
                ]
            )


def name_lines(lines: list[int]) -> str:
    """ "Line 4", or "Lines 1–3, 9"."""
    runs = spans(lines)
    return f"Line{'s' * (len(lines) > 1)} {', '.join(runs[:8])}{' and others' * (len(runs) > 8)}"
