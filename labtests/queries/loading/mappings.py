"""How each instrument's files were read last time."""

from typing import Any

from core.errors import Invalid
from core.tables.questions import Questions
from core.tables.table import Table
from labtests.models import ColumnMapping

_LONGEST_NAME = 100


def mapping_key(method: str, grid: str, table: Table) -> dict[str, Any]:
    return {"method": method, "grid": ".".join(filter(str.isidentifier, grid.split("."))), "layout": table.layout}


def apply_saved_answers(method: str, grid: str, table: Table, questions: Questions) -> list[str]:
    """Add the instrument's earlier answers to those given now. Returns the instruments whose files look like this one."""
    known = {
        one.instrument: one.answers for one in ColumnMapping.objects.filter(**mapping_key(method, grid, table))[:50]
    }
    name = questions.answers.get("instrument")
    if name is None and known:
        # Without a header, only the count of columns is alike.
        sure = len(known) == 1 and table.header_line is not None
        options = {one: one or "The one without a name" for one in sorted(known)}
        question = "Files like this have been loaded before. Which instrument is it from?"
        name = next(iter(known)) if sure else questions.ask("instrument", question, {"": "Another"} | options)
        if sure:
            questions.answers["instrument"] = name
    if len(name or "") > _LONGEST_NAME:
        message = f"An instrument's name can have at most {_LONGEST_NAME} characters."
        raise Invalid([{"field": "answers.instrument", "message": message}])
    if earlier := known.get((name or "").strip()):
        questions.note(f"Columns and units start as they were last time{f' for {name}' if name else ''}.")
        given = {key: answer for key, answer in questions.answers.items() if key.startswith("column.")}
        moved = {
            key.partition(".")[2]
            for key, answer in earlier.items()
            if key.startswith("column.") and given.get(key, "" if answer in given.values() else answer) != answer
        }
        questions.answers = {k: v for k, v in earlier.items() if k.partition(".")[2] not in moved} | questions.answers
    return sorted(filter(None, known))
