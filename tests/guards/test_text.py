"""What a user types stays text: in pages, charts, PDFs, AGS files, spreadsheets, headers and file names."""

import re
import shutil
import subprocess
from email.message import Message

import pytest

from labtests.declaration.walking import column_of, find_cells, with_value
from labtests.methods import all_methods
from labtests.services import sheets
from reports import services as reports
from tests.exchange.ags import files
from tests.guards.reading import Markup, cells_in, kind_of, texts_in
from tests.guards.table import ROUTES
from tests.guards.world import example_of, jobs_run


def has_font_for(language):
    return shutil.which("fc-list") and subprocess.check_output(["fc-list", f":lang={language}"])


MARKUP = """=1+1 "><script>'#import'</script> $x$ ~a~ ^b^ &lt; \\n *c*\r\n"""
# A report is not issued with a character that no font can print.
NAMES = ["Łódź", "Αθήνα", *(name for name, language in [("हिन्दी", "hi"), ("北京", "zh")] if has_font_for(language))]
TEXT = MARKUP + " ".join(NAMES)

LISTS = [
    "/projects/",
    "/samples/",
    "/tests/",
    "/users/",
    "/equipment/",
    "/projects/{project}/",
    "/ags-groups/{ags_group}/",
]
LISTS += [f"/projects/{{project}}/{tab}/" for tab in ("boreholes", "results", "calculations", "reports")]
LISTS += [f"/api/v1/{name}/" for name in ("projects", "boreholes", "strata", "samples", "tests", "users", "equipment")]
ADDRESSES = [
    *(route.address for route in ROUTES if "{" in route.address and "GET" in route.audiences),
    *("/", "/check/", "/laboratory/", "/calculators/phase/", "/projects/{project}/results/?show=statistics"),
    *(f"/api/v1/projects/{{project}}/plots/water-content/svg/?colour={by}" for by in ("borehole", "stratum")),
    *dict.fromkeys(address + query for address in LISTS for query in ("", "?format=csv")),
]


def squeezed(text):
    """Lines are broken wherever they must be, an address is run on with commas, and the rest show as nothing."""
    return re.sub(r"[\s,\u200b\u2060\xad]", "", text)


def copies_in(response):
    """Each copy of the markup that is followed by the first name, and so was not cut short."""
    pattern = rf"=1\+1(?:(?!=1\+1|…).){{0,{2 * len(MARKUP)}}}?(?=Łódź)"
    return [copy for text in texts_in(response) for copy in re.findall(pattern, squeezed(text))]


def assert_stays_text(response):
    assert response.status_code < 400
    kind, disposition = kind_of(response), Message()
    disposition["Content-Disposition"] = response.get("Content-Disposition", "")
    assert not set(disposition.get_filename("")) & set("\r\n/")
    if kind in ("html", "svg"):
        scripts = [given for tag, given in Markup(response.body.decode()).elements if tag == "script"]
        assert all("src" in given or given.get("type") == "application/json" for given in scripts)
    if kind == "csv":
        assert not [cell for cell in texts_in(response) if cell.startswith("=")]
    if kind == "sheet":
        assert not [cell.value for cell in cells_in(response.body) if cell.data_type == "f"]
    if kind != "text":  # an AGS file doubles its quotes, and has a test of its own
        assert set(copies_in(response)) <= {squeezed(MARKUP)}


@pytest.mark.parametrize("address", dict.fromkeys(ADDRESSES))
def test_text_stays_text(world, address):
    who = "technician" if address == "/api/v1/tokens/{token}/" else "manager"
    assert_stays_text(world.ask(who, "GET", world.address(address)))


@pytest.mark.parametrize(
    "address",
    [
        "/samples/{sample}/",
        "/api/v1/samples/{sample}/",
        "/samples/?format=csv",
        "/projects/{project}/exchange/workbook/",
        "/api/v1/boreholes/{borehole}/log/log-1/svg/",
        "/certificates/{certificate}/pdf/",
        "/reports/{report}/pdf/",
    ],
)
def test_each_format_carries_it_whole(world, address):
    response = world.ask("client", "GET", world.address(address))
    found = squeezed("".join(texts_in(response)))
    assert squeezed(MARKUP) in found
    # A PDF holds Hindi as shaped glyphs, which do not come out as the letters that went in.
    assert all(name in found for name in NAMES if name != "हिन्दी" or kind_of(response) != "pdf")


def test_an_ags_file_stays_valid(world):
    exported = files.give_out(world.site.project, preliminary=True)
    assert files.errors_in(exported) == {}
    descriptions = [row["GEOL_DESC"] for row in files.rows_of(exported)["GEOL"]]
    assert [squeezed(MARKUP) in squeezed(description) for description in descriptions] == [True]


def test_text_among_any_methods_readings_stays_text(world):
    by, site, tests = world.cast.technician, world.site, []
    for key, method in all_methods().items():
        example = example_of(key)
        found = find_cells(method.reading_fields, example["readings"], lambda reading: reading.kind == "text")
        cells = {column_of(path): path for path, _ in found}
        for path in cells.values():
            example["readings"] = with_value(example["readings"], path, TEXT)
        if not cells:
            continue
        if method.kind == "test":
            sheet = sheets.create_test(by=by, sample=site.sample, **example)
            tests += [sheet.pk] if sheet.results else []
        else:
            sheet = sheets.create_calculation(by=by, project=site.project, **example)
        assert_stays_text(world.ask("technician", "GET", sheet.get_absolute_url()))
    with jobs_run():
        report = reports.create_report(by=by, project=site.project, tests=tests)
    assert_stays_text(world.ask("technician", "GET", f"/reports/{report.pk}/pdf/"))
