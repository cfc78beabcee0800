"""Constructed AGS files, and the ways in and out that the tests share."""

import io

from django.core.files.uploadedfile import SimpleUploadedFile
from python_ags4 import AGS4

from exchange.ags.exporting import Selection
from exchange.services import ags as services

SAMPLE = {"LOCA_ID": "BH1", "SAMP_TOP": "1.50", "SAMP_REF": "007", "SAMP_TYPE": "U", "SAMP_ID": ""}
SPECIMEN = SAMPLE | {"SPEC_REF": "", "SPEC_DPTH": ""}


def line(*fields):
    return ",".join('"' + field.replace('"', '""') + '"' for field in fields) + "\r\n"


def group(name, *rows, units=None, types=None):
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    text = line("GROUP", name) + line("HEADING", *headings)
    text += line("UNIT", *((units or {}).get(heading, "") for heading in headings))
    text += line("TYPE", *((types or {}).get(heading, "") for heading in headings))
    return text + "".join(line("DATA", *(row.get(heading, "") for heading in headings)) for row in rows) + "\r\n"


def on_specimen(name, *rows, **options):
    """A group of the one specimen. Headings are given without their group's name."""
    full = ({h if h[4:5] == "_" else f"{name}_{h}": value for h, value in row.items()} for row in rows)
    return group(name, *(SPECIMEN | row for row in full), **options)


def site(*groups):
    """A project with one borehole and one sample, on lines 1 to 18, and then these groups."""
    start = group("PROJ", {"PROJ_ID": "C-12", "PROJ_NAME": "Constructed site"})
    return start + group("LOCA", {"LOCA_ID": "BH1", "LOCA_GL": "12.30"}) + group("SAMP", SAMPLE) + "".join(groups)


def take_in(text, code="P-007", **options):
    content = text if isinstance(text, bytes) else text.encode()
    return services.import_at_once(code=code, name="site.ags", file=io.BytesIO(content), **options)


def upload(text):
    return SimpleUploadedFile("Łódź.ags", text.encode())


def give_out(project, **selection):
    project.refresh_from_db()
    return services.export_project(project, by=None, selection=Selection(**selection)).decode()


def rows_of(text):
    """As python-ags4 reads them, without their blank values."""
    tables, _ = AGS4.AGS4_to_dict(io.StringIO(text, newline=""))
    rows = {
        name: [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
        for name, table in tables.items()
    }
    return {
        name: [
            {h: value for h, value in row.items() if value and h != "HEADING"}
            for row in found
            if row["HEADING"] == "DATA"
        ]
        for name, found in rows.items()
    }


def errors_in(text):
    found = AGS4.check_file(io.StringIO(text, newline=""))
    return {rule: faults for rule, faults in found.items() if rule.startswith(("AGS Format Rule", "Validator"))}


def said(record, kind):
    return [(entry["group"], entry["lines"], entry["reason"]) for entry in record.entries if entry["kind"] == kind]


def tally(record, kind):
    counts = next(one for one in record.records if one["kind"] == kind)
    return {outcome: count for outcome, count in counts.items() if count and outcome != "kind"}


COMPACTION = on_specimen("CMPG", {"MAXD": "1.95", "MCOP": "12"}) + on_specimen(
    "CMPT",
    # A parabola with its peak at 12 % and 1.800 Mg/m³.
    *(
        {"TESN": str(n), "MC": f"{w:.1f}", "DDEN": f"{1.8 - 0.005 * (w - 12) ** 2:.3f}"}
        for n, w in enumerate((8, 10, 12, 14, 16), 1)
    ),
)

EDITION_3 = """\
"**PROJ"
"*PROJ_ID","*PROJ_NAME","*PROJ_AGS","*?PROJ_PROD"
"<UNITS>","","",""
"C-3","Constructed site","3.1","Another laboratory"

"**DICT"
"*DICT_TYPE","*DICT_GRP","*DICT_HDNG","*DICT_STAT","*DICT_DESC"
"GROUP","?NOTE","","","Notes from the field"
"HEADING","?NOTE","?NOTE_TEXT","COMMON","The note"

"**HOLE"
"*HOLE_ID","*HOLE_TYPE",
"*HOLE_GL","*HOLE_STAR"
"<UNITS>","",
"m","dd/mm/yyyy"
"BH1","CP","12.30","03/04/2011"

"**GEOL"
"*HOLE_ID","*GEOL_TOP","*GEOL_BASE","*GEOL_DESC"
"<UNITS>","m","m",""
"BH1","0.00","2.00","Firm brown sa"
"<CONT>","","","ndy CLAY"

"**HOLE"
"*HOLE_ID","*HOLE_FDEP"
"<UNITS>","m"
"BH1","8.00"
"BH2","4.00"

"**CLSS"
"*HOLE_ID","*SAMP_TOP","*SAMP_REF","*SAMP_TYPE","*SPEC_REF","*SPEC_DPTH","*CLSS_NMC","*CLSS_LL","*CLSS_PL","*CLSS_BDEN"
"<UNITS>","m","","","","m","%","%","%","Mg/m3"
"BH1","1.500","7","U","","","21","44","19","0.00"

"**TRIG"
"*HOLE_ID","*SAMP_TOP","*SAMP_REF","*SAMP_TYPE","*TRIG_TYPE","*TRIG_COH","*TRIG_PHI"
"BH1","1.5","7","U",CUM,"0","30"

"**TRIX"
"*HOLE_ID","*SAMP_TOP","*SAMP_REF","*SAMP_TYPE","*TRIX_TESN","*TRIX_CELL","*TRIX_DEVF","*TRIX_PWPF"
"BH1","1.5"."7","U","1",400","200","300"

"**?NOTE"
"*?HOLE_ID","*?NOTE_TEXT"
"BH1","Wet"
"BH1","Windy"
"""
