import io
from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from PIL import Image
from pypdf import PdfReader

from accounts.models import Laboratory
from core import records
from labtests import symbols
from labtests.methods import all_methods, methods_of_kind
from labtests.models import LabTest
from labtests.queries import display
from labtests.services import sheets, workflow
from labtests.units import unit_of
from projects import services as projects
from reports.documents import report
from reports.documents.certificate import calculation_pdf, certificate_pdf
from reports.documents.cover import Edition
from reports.documents.letterhead import Letterhead
from reports.documents.readings import reading_blocks, write_numbers
from reports.documents.summary import summary
from reports.documents.tables import Column, Table, lay_out
from reports.typesetting import MissingFont
from tests.conftest import TINS
from tests.reports.conftest import pages_of, tables_in, text_of, words


def make(sample, method, readings, by=None, **details):
    return sheets.create_test(by=by, sample=sample, method=method, readings=readings, **details)


def test_a_certificate_says_what_was_tested_how_and_by_whom(approved_test):
    Laboratory(pk=1, name="Delta Soils", address="1 Quay\nPort", accreditation_note="Accredited as 0001.").save()
    [page] = pages_of(certificate_pdf(approved_test(remarks="Dried at 60 °C.")).content)
    for expected in (
        "Delta Soils", "1 Quay, Port", "Accredited as 0001.", "Łódź embankment", "BH1", "1.50 m", "U 007", "ASTM D2216",
        "30.4", "Dried at 60 °C.", "Checked.", "Tested by technician", "Approved by checker", "Page 1 of 1",
        "only to the items tested", "End of certificate",
    ):  # fmt: skip
        assert expected in page
    assert "DRAFT" not in page.replace(" ", "")


def test_a_draft_is_watermarked_and_shows_a_bad_reading_as_typed(sample):
    text = text_of(certificate_pdf(make(sample, "water-content", {"tins": [{"tin_g": "4o.2"}]})).content)
    assert "DRAFT" in text.replace(" ", "")
    assert all(expected in text for expected in ("4o.2", "Not determined", "Not approved"))


def test_users_text_stays_text(sample, draft):
    hostile = '#panic("x") *bold* $x^2$ a~b~ <tag> \\ Ελληνικά\x07'
    records.change(sample, {"description": hostile}, by=None)
    assert hostile[:-1] in text_of(certificate_pdf(LabTest.objects.get()).content)


@pytest.mark.parametrize("units", ["si", "us"])
def test_every_method_prints_its_headline_results(project, sample, units):
    project.units = units
    project.save()
    tests = [
        make(sample, key, example.readings, standard=example.standard)
        for key, method in methods_of_kind("test").items()
        for example in (method.examples[:1] if units == "si" else method.examples[-1:])
    ]
    [pdf] = report.volumes(project, LabTest.objects.all(), Edition(reference="R-1"))
    pages = pages_of(pdf.content)
    assert pdf.pages == len(pages)
    for test in tests:
        own = [page.replace(" ", "") for page in pages if f"Test {test.pk}, revision 1" in page]
        assert len(own) == 1 or test.method in ("oedometer", "triaxial", "direct-shear", "cbr", "classification")
        for line in display.result_lines(test, headlines_only=True):
            assert "".join(text for text, _ in symbols.runs(line.value or "")).replace(" ", "") in own[0]


def test_every_calculation_can_be_composed(project, no_typesetting):
    for key, method in methods_of_kind("calculation").items():
        example = method.examples[0]
        sheet = sheets.create_calculation(by=None, project=project, method=key, readings=example.readings)
        assert b"'Assumptions'" in calculation_pdf(sheet).content


def test_a_calculation_shows_its_working(project, technician):
    readings = {"specific_gravity": 2.7, "void_ratio": 0.8, "water_content_pct": 20}
    sheet = sheets.create_calculation(by=technician, project=project, method="phase", readings=readings)
    text = text_of(calculation_pdf(sheet).content)
    assert "100 × 0.8 / (1 + 0.8) = 44.4444 %" in text
    assert "Last changed by technician" in text


def test_an_adjusted_construction_says_who_and_why(sample, technician):
    readings = {**all_methods()["oedometer"].examples[0].readings, "casagrande_point_kpa": 120}
    test = make(sample, "oedometer", readings, technician, adjustment_reason="Disturbed at first.")
    text = text_of(certificate_pdf(test).content)
    for expected in ("(adjusted)", "(automatic)", "set to 120 kPa by technician", "Disturbed at first.", "(assumed)"):
        assert expected in text


def test_the_equipment_is_listed_with_its_calibration(draft, no_typesetting):
    draft.equipment = [
        {
            "equipment": 1, "kind": "balance", "number": "B7", "description": "", "values": {}, "certificate": "C-12",
            "calibrated_on": "2025-03-01", "due_on": "2026-03-01", "in_calibration": False,
        }
    ]  # fmt: skip
    draft.tested_on = date(2026, 3, 2)
    assert b"Balance B7 (certificate C-12, calibration lapsed 1 Mar 2026)" in certificate_pdf(draft).content
    draft.tested_on = date(2025, 2, 28)  # before its first calibration
    assert b"Balance B7 (certificate C-12, calibration due 1 Mar 2026)" in certificate_pdf(draft).content


def test_self_approval_is_noted(sample, checker, no_typesetting):
    Laboratory(pk=1, allow_self_approval=True).save()
    test = workflow.approve(workflow.submit(make(sample, "water-content", TINS, checker), by=checker), by=checker)
    assert b"(self-approved)" in certificate_pdf(test).content


def test_an_external_result_is_identified(sample):
    results = {"water_content_pct": 21}
    test = LabTest.objects.create(
        sample=sample, method="water-content", standard="bs", state="external", results=results,
        reported={"water_content_pct": "21"}, external_laboratory="Other Lab",
    )  # fmt: skip
    text = text_of(certificate_pdf(test).content)
    assert "External result, reproduced as reported by Other Lab" in text
    assert "Oven drying" not in text  # Soillab's default, which the other laboratory never stated
    [table] = tables_in(summary(sample.project, [test], Letterhead())[0].blocks)
    assert table["w\n(%)"] == ["21†"]


def test_unused_rows_columns_and_defaults_are_left_out(sample):
    sieves = [{"size_mm": 19}, {"size_mm": 2, "retained_g": 20}, {"size_mm": 0.075, "retained_g": 70.5}, {}]
    blocks, _ = reading_blocks(make(sample, "grading", {"dry_mass_g": 100, "sieves": sieves}), 500)
    [table] = tables_in(blocks)
    assert table["Sieve\n(mm)"] == ["2.000", "0.075"]
    assert table["Retained\n(g)"] == ["20.0", "70.5"]
    assert all(any(cells) for cells in table.values())
    assert "Pipette" not in repr(blocks)


def test_a_default_is_printed_only_where_it_plays_a_part(sample):
    def printed(**readings):
        return repr(reading_blocks(make(sample, "triaxial", readings), 500))

    assert "Membrane modulus" not in printed(specific_gravity=2.7)
    assert "Membrane modulus" in printed(membrane_thickness_mm=0.25)


def test_a_long_series_is_summarised_with_its_peak(sample):
    rows = [{"displacement_mm": i / 200, "load_n": 900 if i == 777 else i / 10} for i in range(1500)]
    test = make(sample, "unconfined-compression", {"diameter_mm": 50, "height_mm": 100, "readings": rows})
    text = repr(reading_blocks(test, 500))
    assert "25 of 1,500 readings" in text
    assert "900.0" in text


@pytest.mark.parametrize(
    ("column", "unit", "expected"),
    [
        ([20, 21.25, None], unit_of("g"), ["20.00", "21.25", ""]),
        ([0.1 + 0.2, -1], unit_of("mm"), ["0.3", "−1.0"]),
        ([25.4, 10], unit_of("mm", "us"), ["1.0000", "0.3937"]),
        ([125, 0.00155], unit_of("mm"), ["125.000", "0.00155"]),
        ([2e-7], unit_of("m_s"), ["2 × 10^−7^"]),
        ([0.075], unit_of("mm", "us", "sieve"), ["No. 200"]),
    ],
)
def test_readings_are_written_alike_down_a_column(column, unit, expected):
    assert write_numbers(column, unit) == expected


def test_a_wide_table_loses_no_column_and_repeats_its_keys():
    columns = [Column("Key", ["a", "b"], numeric=False), *(Column(f"C{i}", ["1000.5", "2"]) for i in range(60))]
    blocks = lay_out([Table("Wide", columns)], 500)
    parts = list(tables_in(blocks))
    assert [name for part in parts for name in part if name != "Key"] == [f"C{i}" for i in range(60)]
    assert all(part["Key"] == ["a", "b"] for part in parts)
    assert all(sum(block["widths"]) <= 500.01 for block in blocks)


def test_the_summary_classifies_a_sample_and_keeps_repeat_tests(project, sample, approved_test, draft):
    # 80 % fines with LL 45 and PI 25, above the A-line's 18.25: a lean clay.
    approved_test("atterberg", {"liquid_limit_pct": 45, "plastic_limit_pct": 20})
    sieves = [{"size_mm": size, "retained_g": mass} for size, mass in [(4.75, 0), (2, 5), (0.425, 5), (0.075, 10)]]
    approved_test("grading", {"dry_mass_g": 100, "sieves": sieves})
    approved_test()
    [section] = summary(project, list(LabTest.objects.order_by("pk")), Letterhead())
    [table] = tables_in(section.blocks)
    assert (table["USCS"], table["AASHTO"]) == (["CL", ""], ["A-7-6", ""])
    assert table["w\n(%)"] == ["30.4*", "30.4"]
    assert "* Not yet approved." in words(section.blocks[0]["columns"][0][0]["note"])


def add_samples(borehole, depths):
    for depth in depths:
        sample = projects.create_sample(by=None, borehole=borehole, top_m=depth)
        make(sample, "water-content", TINS)
        make(sample, "atterberg", {"liquid_limit_pct": 45, "plastic_limit_pct": 20})


def test_queries_do_not_grow_with_a_report(project, borehole, no_typesetting):
    def queries():
        with CaptureQueriesContext(connection) as made:
            list(report.volumes(project, LabTest.objects.all(), Edition()))
        return len(made)

    add_samples(borehole, [1, 2, 3])  # enough for the site to be plotted
    few = queries()
    add_samples(borehole, [4, 5, 6])
    assert queries() == few


@pytest.mark.parametrize("limit", [("VOLUME_BYTES", 8000), ("VOLUME_TESTS", 2)])
def test_the_command_writes_a_large_report_as_volumes(project, borehole, limit, monkeypatch, tmp_path):
    add_samples(borehole, [1, 2])
    monkeypatch.setattr(report, *limit)
    call_command("report", "P-007", "--output", str(tmp_path / "r.pdf"), stdout=io.StringIO())
    first, second = (text_of((tmp_path / name).read_bytes()) for name in ("r.pdf", "r-volume-2.pdf"))
    assert all(expected in first for expected in ("volume 1 of 2", "1.00 m", "End of volume 1"))
    assert all(expected in second for expected in ("volume 2 of 2", "2.00 m", "End of report"))
    assert "2.00 m" not in first


def test_the_command_refuses_clearly(project, tmp_path):
    with pytest.raises(CommandError, match="No project has the code"):
        call_command("report", "nothing", "--output", str(tmp_path / "r.pdf"))
    with pytest.raises(CommandError, match="a folder that exists"):
        call_command("report", "P-007", "--output", str(tmp_path / "absent" / "r.pdf"))


def test_a_character_without_a_font_is_named(sample, draft, approved_test):
    records.change(sample, {"description": "\U0010fff0"}, by=None)  # for private use, so no font has it
    assert "U+10FFF0" in certificate_pdf(LabTest.objects.get(pk=draft.pk)).warning
    with pytest.raises(MissingFont, match=r"U\+10FFF0"):
        certificate_pdf(LabTest.objects.get(pk=approved_test().pk))


@pytest.mark.parametrize(("text", "font"), [("土", "Noto Sans CJK"), ("\\u{92e}", "Noto Sans Devanagari")])
def test_the_message_names_the_font_needed(text, font):
    assert font in str(MissingFont(text))


def test_the_logo_and_paper_size_are_the_laboratorys(draft):
    Image.new("CMYK", (300, 100), "red").save(picture := io.BytesIO(), "JPEG")
    Laboratory(pk=1, paper_size="us-letter").logo.save("logo.jpg", ContentFile(picture.getvalue()))
    [page] = PdfReader(io.BytesIO(certificate_pdf(draft).content)).pages
    assert (page.mediabox.width, page.mediabox.height, len(page.images)) == (612, 792, 1)
