"""How each instrument's files were read last time."""

from typing import Any

from core.errors import Invalid
from core.tables.questions import Questions
from core.tables.table import Table
from labtests.declaration.method import AnyMethod
from labtests.declaration.paths import join
from labtests.declaration.readings import reading_at
from labtests.declaration.upgrading import moved_to
from labtests.declaration.walking import beside, column_of
from labtests.models import ColumnMapping
from labtests.queries.loading.targets import BESIDE

_LONGEST_NAME = 100


def _saved_answers(method: AnyMethod, grid: str, table: Table) -> dict[str, dict[str, str]]:
    """By instrument. Those saved since an upgrade of the method take the place of older ones."""
    saved = ColumnMapping.objects.filter(method=method.key, layout=table.layout).order_by("schema_version", "id")
    current = ((one.instrument, *_upgraded(method, one)) for one in saved[:200])
    return {instrument: answers for instrument, at, answers in current if at == column_of(grid)}


def _upgraded(method: AnyMethod, mapping: ColumnMapping) -> tuple[str, dict[str, str]]:
    """The mapping's grid and answers in the present schema. A column whose reading has left the grid is asked for again."""
    if mapping.schema_version >= method.schema_version:
        return mapping.grid, mapping.answers

    def moved(key: str) -> str:
        is_single = key.startswith(BESIDE)
        path, readings = _one_cell(
            method, beside(mapping.grid, key.removeprefix(BESIDE)) if is_single else join(mapping.grid, key)
        )
        return column_of(moved_to(method, mapping.schema_version, readings, path) or "")

    columns = {
        question: moved(key) for question, key in mapping.answers.items() if question.startswith("column.") and key
    }
    grid = next(
        (beside(path, "") for one, path in columns.items() if path and not mapping.answers[one].startswith(BESIDE)), ""
    )
    answers = dict(mapping.answers)
    for question, path in columns.items():
        part, _, name = path.rpartition(".")
        if name and part in (grid, beside(grid, "")):
            answers[question] = name if part == grid else BESIDE + name
        else:
            answers = {
                one: answer for one, answer in answers.items() if one.partition(".")[2] != question.partition(".")[2]
            }
    return grid, answers


def _one_cell(method: AnyMethod, column: str) -> tuple[str, dict[str, Any]]:
    """The path of a column's cell in the first row, and readings that hold only that."""
    *parts, name = column.split(".")
    path, readings = name, dict[str, Any]({name: 1.0})
    for depth, part in reversed(list(enumerate(parts, 1))):
        known = reading_at(method.reading_fields, ".".join(parts[:depth]))
        is_group = known is not None and known.kind == "group"
        path, readings = join(part, "" if is_group else 0, path), {part: readings if is_group else [readings]}
    return path, readings


def apply_saved_answers(method: AnyMethod, grid: str, table: Table, questions: Questions) -> list[str]:
    """Add the instrument's earlier answers to those given now. Returns the instruments whose files look like this one."""
    known = _saved_answers(method, grid, table)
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
