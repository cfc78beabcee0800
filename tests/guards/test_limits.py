"""The manual's table of limits says what the code does."""

import inspect
import re
from pathlib import Path

from django.conf import settings

from accounts import idempotency, logos, services
from config import connections, gunicorn
from core import downloads, jobs, typst
from core.api import lists, serializers
from core.guards import json_body, screening
from core.lists import MOST_WORDS
from core.tables import cells
from exchange.ags import exporting, reading
from exchange.spreadsheets import project_workbook, site_plan
from labtests.api import sheets
from labtests.declaration import evaluation, readings, sizes
from labtests.methods import all_methods
from labtests.methods.shared import ground
from labtests.queries import offers
from labtests.queries.overview import log, site
from labtests.services import equipment, review, scheduling, workflow
from projects import receiving
from reports import entries
from reports.documents import labels

MB = 2**20
LIMITS = {
    "A body, files included": [settings.DATA_UPLOAD_MAX_MEMORY_SIZE / MB],
    "A form": [settings.DATA_UPLOAD_MAX_NUMBER_FIELDS, settings.DATA_UPLOAD_MAX_NUMBER_FILES],
    "A list in a form or a page's filter": [screening.MOST_CHOICES],
    "A list sent to the API, unless it has a limit below": [serializers.MOST_RECORDS, serializers.MOST_VALUES],
    "A search in the API": [lists.MOST_TERMS, lists.LONGEST_SEARCH],
    "A search on a page": [MOST_WORDS],
    "An address, under gunicorn": [gunicorn.limit_request_line],
    "Depth of JSON": [json_body.DEEPEST],
    "Values in JSON": [json_body.MOST_VALUES],
    "An id in an address": [screening.LARGEST_ID],
    "Requests from one caller": [settings.REQUESTS_PER_MINUTE],
    "Wrong passwords for one name at one address": [settings.AXES_FAILURE_LIMIT],
    "An `Idempotency-Key`": [idempotency.LONGEST_KEY],
    "A page of a list in the API": [lists.LARGEST_PAGE, sheets.MOST_ROWS_ON_A_PAGE],
    "A user's API tokens in use": [services.MOST_TOKENS],
    "Open connections to `soillab serve`": [connections.MOST, connections.MOST_WITH_SELECT],
    "A logo": [logos.LARGEST_MB, logos.MOST_PIXELS],
    "Samples received": [receiving.MOST_SAMPLES_AT_ONCE],
    "Tests scheduled": [scheduling.MOST_TESTS_AT_ONCE],
    "Tests approved": [workflow.MOST_APPROVED_AT_ONCE],
    "Flagged tests decided": [review.MOST_AT_ONCE],
    "Items of equipment registered": [equipment.MOST_AT_ONCE],
    "A grid that a logger can fill": [readings.MAX_ROWS],
    "Any other grid": [inspect.signature(readings.grid).parameters["max_rows"].default],
    "Rows on one sheet": [sizes.MOST_TYPED_ROWS, sizes.MOST_LOGGED_ROWS],
    "Layers of ground": [ground.MOST_LAYERS, all_methods()["slope"].reading_fields["layers"].max_rows],
    "Text in a cell": [readings.MAX_TEXT_LENGTH],
    "Errors listed": [evaluation.MOST_ERRORS],
    "Tests offered to a reading": [offers.MOST_OFFERS],
    "A spreadsheet or logger file": [cells.MAX_FILE_BYTES / MB],
    "Its table": [cells.MAX_ROWS, cells.MAX_COLUMNS, cells.MAX_CELLS],
    "One of its cells": [cells.MAX_CELL_LENGTH],
    "A workbook, unpacked": [cells.MAX_UNPACKED_BYTES / MB],
    "A list of boreholes or samples": [site_plan.MAX_LINES],
    "An AGS file": [reading.MOST_BYTES / MB, reading.MOST_LINES],
    "A project's results or plots": [site.MOST_RECORDS, site.MOST_RECORDS],
    "A borehole's log": [log.MOST_SHEETS],
    "A CSV download": [downloads.MAX_RECORDS],
    "A project's workbook": [project_workbook.MAX_TESTS],
    "An AGS export": [exporting.MOST_TESTS],
    "A report": [entries.MOST_TESTS],
    "A file of labels": [labels.MOST_LABELS],
    "Typesetting one PDF": [typst.LONGEST_RUN_S / 60],
    "Attempts at a job whose worker is lost": [jobs.MOST_LOSSES],
}


def test_each_stated_limit_is_the_codes():
    manual = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (.+?) \| (\d.*?) \|", manual.replace("2⁶³ − 1", str(2**63 - 1)), re.MULTILINE)
    assert {what: [int(n) for n in re.findall(r"\d+", most.replace(",", ""))] for what, most in rows} == LIMITS
