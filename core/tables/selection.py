"""Choosing among the rows of a file that holds several sets of them."""

from collections import Counter
from collections.abc import Set

from core.tables.mapping import words
from core.tables.questions import Questions
from core.tables.table import Column, Table

EVERY_ROW = "*"
_MOST_SETS = 200


def choose_rows(table: Table, questions: Questions, set_words: Set[str]) -> Table:
    """Asks which set is wanted when a column whose heading is made of `set_words` divides the rows."""
    dividing = {str(column.index + 1): column for column in table.columns if _divides(table, column)}
    if not dividing and not questions.answers.get("rows_by"):
        return table
    named = (
        key for key, column in dividing.items() if (found := words(column.name, {})) & set_words and len(found) < 4
    )
    options = {"": "No column: take every row"} | {key: column.title for key, column in dividing.items()}
    if not (chosen := questions.ask("rows_by", "Choose rows by", options, next(named, ""))):
        return table
    column = dividing[chosen]
    labels = _labels(table, column)
    sets = {label: f"{label or 'Blank'} ({count:,} rows)" for label, count in Counter(labels).items()}
    question = f"The file has rows for {len(sets)} values of “{column.title}”. Which belong here?"
    wanted = questions.ask("rows", question, sets | {EVERY_ROW: f"All {len(labels):,} rows"})
    return table.only([row for row, label in zip(table.rows, labels, strict=True) if wanted in (label, EVERY_ROW)])


def _divides(table: Table, column: Column) -> bool:
    sets = set()
    for row in table.rows:
        sets.add(row.at(column.index))
        if len(sets) > _MOST_SETS + 1:
            return False
    return 1 < len(sets - {""}) < len(table.rows)


def _labels(table: Table, column: Column) -> list[str]:
    """A name that is written once, as in a merged cell, holds for the rows below it."""
    labels = table.cells(column)
    for index in range(1, len(labels)):
        labels[index] = labels[index] or labels[index - 1]
    return labels
