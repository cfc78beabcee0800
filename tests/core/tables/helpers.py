import io

from openpyxl import Workbook

from core.tables.mapping import Target, pick_columns, read_records
from core.tables.questions import Questions
from core.tables.table import read_table
from core.tables.units import convertible_to

TARGETS = [
    Target("time", "Time", ["time"], units=convertible_to("min"), usual_unit="min"),
    Target("load", "Load", ["load"], units=convertible_to("N"), usual_unit="N"),
    Target("share", "Share", ["share"], units=convertible_to("%"), usual_unit="%"),
    Target("heat", "Heat", ["heat"], units=convertible_to("°C"), usual_unit="°C"),
    Target("name", "Name", ["name"], "text"),
    Target("day", "Day", ["received"], "date"),
]


def read(data, **answers):
    """The rows of a file, and the questions about it. `column_1` stands for the key `column.1`."""
    questions = Questions({key[:-2] + "." + key[-1] if key[-1].isdigit() else key: one for key, one in answers.items()})
    table = read_table(data.encode() if isinstance(data, str) else data, questions)
    records = read_records(table, pick_columns(table, TARGETS, questions, {}), questions)
    return [record.values | record.unread for record in records], questions


def column(data, key, **answers):
    rows, questions = read(data, **answers)
    assert questions.open == []
    return [row.get(key) for row in rows]


def asked(data, **answers):
    return [question.key for question in read(data, **answers)[1].open]


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
