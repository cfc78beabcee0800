from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange.ags import store
from exchange.models import AgsImport
from labtests.charts.svg import render
from labtests.models import LabTest
from labtests.queries import display
from labtests.services import sheets
from projects import services
from projects.models import Borehole, Project, Sample, SptValue, Stratum
from tests.exchange.ags.files import (
    COMPACTION,
    EDITION_3,
    SAMPLE,
    SPECIMEN,
    give_out,
    group,
    on_specimen,
    rows_of,
    said,
    site,
    take_in,
    tally,
)

pytestmark = pytest.mark.django_db


def imported(*groups):
    take_in(site(*groups))
    return LabTest.objects.get()


def strata(*depths):
    return group("GEOL", *({"LOCA_ID": "BH1", "GEOL_TOP": top, "GEOL_BASE": base} for top, base in depths))


def schedule(*rows):
    return group("LBSG", {"LBSG_REF": "S1", "LBSG_DUE": "2030-01-31"}) + group(
        "LBST", *(SAMPLE | {"LBSG_REF": "S1"} | row for row in rows)
    )


def test_the_site_comes_in_with_its_history():
    spt = group(
        "ISPT",
        {"LOCA_ID": "BH1", "ISPT_TOP": "3.00", "ISPT_NVAL": "18"},
        {"LOCA_ID": "BH1", "ISPT_TOP": "4.50", "ISPT_REP": "50/75mm"},
    )
    project = take_in(site(strata(("0.00", "2.00")), spt)).project
    sample = Sample.objects.get()
    assert (project.code, project.name) == ("P-007", "Constructed site")
    assert (sample.borehole.ground_level_m, sample.top_m, sample.reference) == (12.3, 1.5, "007")
    assert list(Stratum.objects.values_list("top_m", "base_m")) == [(0, 2)]
    assert list(SptValue.objects.values_list("top_m", "n_value", "report")) == [(3, 18, ""), (4.5, None, "50/75mm")]
    assert sample.history.get().history_change_reason == "Imported from site.ags."


def test_a_result_stays_as_reported_and_its_points_are_drawn():
    test = imported(COMPACTION)
    assert (test.state, test.results["max_dry_density_g_cm3"], test.reported["max_dry_density_g_cm3"]) == (
        "external",
        1.95,
        "1.95",
    )
    assert test.results["saturation_pct"] is None
    assert test.readings["points"][2] == {"water_content_pct": 12, "dry_density_g_cm3": 1.8}
    assert max(test.results["curve"]["dry_density_g_cm3"]) == pytest.approx(1.8, abs=1e-6)
    assert "Point 3" in render(display.charts(test)[0])


@pytest.mark.parametrize(
    ("name", "row", "units", "result", "value", "reported"),
    [
        ("LLPL", {"LL": "31", "PL": "NP"}, {}, "plasticity_index_pct", None, "NP"),
        ("LLPL", {"LL": "44", "PL": "19"}, {}, "plasticity_index_pct", 25, "25"),
        ("LLPL", {"LL": "31", "PL": "0", "PI": "0"}, {}, "plasticity_index_pct", None, None),
        ("LPDN", {"PDEN": "#2.65"}, {}, "particle_density_g_cm3", 2.65, "#2.65"),
        ("LVAN", {"VNPK": ">120"}, {}, "undrained_strength_kpa", None, ">120"),
        ("LUCT", {"UCS": "0.25"}, {"LUCT_UCS": "MN/m2"}, "unconfined_strength_kpa", 250, "250"),
        ("LDEN", {"BDEN": "1950"}, {"LDEN_BDEN": "kg/m³"}, "bulk_density_g_cm3", 1.95, "1.95"),
        ("LDEN", {"BDEN": "3", "MC": "9"}, {"LDEN_BDEN": "stone"}, "bulk_density_g_cm3", None, None),
        ("PTST", {"K": "2.0E-05"}, {"PTST_K": "cm/s"}, "k_m_s", 2e-7, "0.0000002"),
        ("CBRT", {"TOP": "4.1", "BASE": "3.2"}, {}, "cbr_pct", 3.2, "3.2"),
        ("SHBG", {"PCOH": "0", "PHI": "33.0"}, {}, "cohesion_kpa", 0, "0"),
        ("SHBG", {"PHI": "33.0", "RCOH": "0", "RPHI": "0.0"}, {}, "residual_friction_angle_deg", None, None),
    ],
)
def test_values_as_laboratories_write_them(name, row, units, result, value, reported):
    test = imported(on_specimen(name, row, units=units))
    assert (test.results[result], test.reported[result]) == (value, reported)


def test_depths_in_feet_are_stored_in_metres():
    take_in(group("SAMP", SAMPLE | {"SAMP_TOP": "10.0"}, units={"SAMP_TOP": "ft"}))
    assert Sample.objects.get().top_m == 3.048


def test_a_row_for_each_stage_makes_one_test():
    general = on_specimen("SHBG", *({"SPEC_REF": n, "PCOH": "5", "PHI": "30.0"} for n in "123"))
    stages = on_specimen(
        "SHBT", *({"SPEC_REF": n, "NORM": f"{n}00", "PEAK": f"{5 + 57.7 * int(n):.1f}"} for n in "123")
    )
    assert [row["normal_stress_kpa"] for row in imported(general, stages).readings["specimens"]] == [100, 200, 300]


def test_ids_that_differ_by_case_or_space_find_their_sample_and_orphans_get_parents():
    rows = [
        {"LOCA_ID": "bh 1 ", "SAMP_TOP": "1.5", "MC": "20"},
        {"LOCA_ID": "BH9", "MC": "30"},
        {"LOCA_ID": "", "MC": "40"},
    ]
    record = take_in(site(on_specimen("LNMC", *rows)))
    found = {test.sample.borehole.name: test.results["water_content_pct"] for test in LabTest.objects.all()}
    assert found == {"BH1": 20, "BH9": 30, "(no name)": 40}
    assert Sample.objects.count() == 3
    assert ("LNMC", "24–25", "Its parent is missing from SAMP, and has been added.") in said(record, "remark")


def test_results_that_share_a_key_are_all_kept_and_a_repeat_counts_once():
    take_in(site(on_specimen("LNMC", {"MC": "20"}, {"MC": "22"}, {"MC": "20"})))
    assert sorted(test.results["water_content_pct"] for test in LabTest.objects.all()) == [20, 22]


@pytest.mark.parametrize(
    "text", [site(COMPACTION, strata(("0.00", "2.00")), schedule({"LBST_TEST": "PSD"})), EDITION_3], ids="43"
)
def test_a_second_import_changes_nothing(text):
    project = take_in(text).project
    before = [model.history.count() for model in (Borehole, Sample, Stratum, LabTest)], give_out(project)
    again = take_in(text)
    assert ([model.history.count() for model in (Borehole, Sample, Stratum, LabTest)], give_out(project)) == before
    assert not said(again, "new") + said(again, "changed") + said(again, "removed")


def test_a_later_edition_updates_the_earlier():
    take_in(site(COMPACTION, strata(("0.00", "2.00"), ("2.00", "5.00"))))
    fewer_points = "".join(text for text in COMPACTION.splitlines(True) if '"16.0"' not in text)
    later = take_in(site(fewer_points.replace('"1.95"', '"1.80"'), strata(("0.00", "2.50"), ("2.50", "5.00"))))
    test = LabTest.objects.get()
    assert (test.reported["max_dry_density_g_cm3"], len(test.readings["points"]), test.version) == ("1.80", 4, 2)
    assert [entry.reported["max_dry_density_g_cm3"] for entry in test.history.all()] == ["1.80", "1.95"]
    assert list(Stratum.objects.values_list("top_m", flat=True)) == [0, 2.5]
    assert said(later, "changed") == [("CMPG", "23", "CMPG_MAXD was “1.95” and is now “1.80”.")]
    assert tally(later, "strata") == {"new": 2, "removed": 2}


def test_a_later_file_that_says_less_takes_nothing_away():
    project = take_in(site(COMPACTION)).project
    take_in(group("LOCA", {"LOCA_ID": "bh1", "LOCA_GL": ""}) + on_specimen("LNMC", {"LOCA_ID": "bh1", "MC": "20"}))
    assert Borehole.objects.get().ground_level_m == 12.3
    assert set(LabTest.objects.values_list("method", "state")) == {
        ("compaction", "external"),
        ("water-content", "external"),
    }
    assert rows_of(give_out(project))["LNMC"][0]["LOCA_ID"] == "BH1"


def test_results_are_not_credited_to_the_sender_of_an_earlier_file():
    take_in(group("PROJ", {"PROJ_ID": "C-12", "PROJ_PROD": "First"}) + group("TRAN", {"TRAN_PROD": "First"}))
    later = group("PROJ", {"PROJ_ID": "C-12", "PROJ_CONT": "Second"}) + group("TRAN", {"TRAN_ISNO": "2"})
    take_in(later + on_specimen("LNMC", {"MC": "20"}))
    assert LabTest.objects.get().external_laboratory == "Second"


def test_a_later_file_in_another_unit_is_converted():
    project = take_in(site(on_specimen("LUCT", {"UCS": "80"}, units={"LUCT_UCS": "kPa"}))).project
    take_in(site(on_specimen("LUCT", {"SPEC_REF": "2", "UCS": "0.25"}, units={"LUCT_UCS": "MPa"})))
    assert [row["LUCT_UCS"] for row in rows_of(give_out(project))["LUCT"]] == ["80", "250"]


def test_a_result_that_a_later_edition_blanks_is_cancelled():
    take_in(site(on_specimen("LNMC", {"MC": "20"})))
    take_in(site(on_specimen("LNMC", {"MC": ""})))
    assert LabTest.objects.get().state == "cancelled"
    take_in(site(on_specimen("LNMC", {"MC": "21"})))
    assert LabTest.objects.live().get().results["water_content_pct"] == 21


def test_a_correction_made_here_outlives_the_same_file():
    take_in(site())
    services.update(Borehole.objects.get(), by=None, name="BH01", ground_level_m=13.2)
    take_in(site())
    assert list(Borehole.objects.values_list("name", "ground_level_m")) == [("BH01", 13.2)]


def test_a_record_deleted_here_returns_with_a_file_that_needs_it():
    take_in(site())
    services.delete(Sample.objects.get(), by=None)
    services.delete(Borehole.objects.get(), by=None)
    take_in(on_specimen("LNMC", {"MC": "20"}))
    assert str(LabTest.objects.get().sample) == "BH1 · 1.50 m · U 007"


def test_our_own_approved_work_is_never_overwritten(approved_test, project):
    test = approved_test()
    record = take_in(site(on_specimen("LNMC", {"MC": "99"})))
    assert list(LabTest.objects.values_list("pk", "version")) == [(test.pk, test.version)]
    assert said(record, "set-aside") == [
        ("LNMC", "23", f"This is the laboratory's own test {test.pk}, which a file never overwrites.")
    ]
    assert [row["LNMC_MC"] for row in rows_of(give_out(project))["LNMC"]] == ["30.4"]


def test_a_schedule_becomes_scheduled_tests():
    wanted = [
        {"LBST_TEST": "Atterberg limits", "LBST_DUE": "2030-01-10"},
        {"LBST_TEST": "PSD"},
        {"LBST_TEST": "Sulphate"},
    ]
    record = take_in(site(schedule(*wanted, {"LBST_TEST": "CBR", "LBST_STAT": "Cancelled"})))
    assert set(LabTest.objects.values_list("method", "state", "due_on")) == {
        ("atterberg", "scheduled", date(2030, 1, 10)),
        ("grading", "scheduled", date(2030, 1, 31)),
    }
    assert len(said(record, "remark")) == 2


def test_a_later_schedule_cancels_only_work_that_has_not_begun(technician):
    names = ("Moisture content", "PSD")
    take_in(site(schedule(*({"LBST_TEST": name} for name in names))))
    sheets.update_test(LabTest.objects.get(method="water-content"), by=technician, readings={"tins": [{"tin_g": 20}]})
    take_in(site(schedule(*({"LBST_TEST": name, "LBST_STAT": "CANCELLED"} for name in names))))
    assert dict(LabTest.objects.values_list("method", "state")) == {
        "water-content": "in-progress",
        "grading": "cancelled",
    }


def test_a_preview_leaves_nothing_behind():
    assert tally(take_in(site(COMPACTION), preview=True), "external results") == {"new": 1}
    assert not Project.objects.exists()
    assert not AgsImport.objects.exists()


def test_a_failure_half_way_leaves_nothing_behind(monkeypatch):
    monkeypatch.setattr(store.Revision, "write", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        take_in(site(COMPACTION))
    assert not Borehole.objects.exists()


def test_queries_do_not_grow_with_rows():
    def queries(count, water):
        samples = [SPECIMEN | {"LOCA_ID": f"BH{n}", "LNMC_MC": water} for n in range(count)]
        with CaptureQueriesContext(connection) as captured:
            give_out(take_in(group("LNMC", *samples), code=f"P{count}").project)
        return len(captured)

    assert queries(2, "20") == queries(12, "20")
    assert queries(2, "21") == queries(12, "21")
