import pytest

from exchange.ags.findings import second_opinion
from exchange.ags.layouts import LAYOUTS, METHODS, WITHOUT_LAYOUT
from labtests.charts.svg import render
from labtests.methods import all_methods, methods_of_kind
from labtests.models import LabTest
from labtests.queries import display
from labtests.services import sheets, workflow
from projects import services
from projects.models import Borehole, Sample
from tests.conftest import TINS
from tests.exchange.ags.files import (
    COMPACTION,
    EDITION_3,
    SAMPLE,
    errors_in,
    give_out,
    group,
    on_specimen,
    rows_of,
    site,
    take_in,
    tally,
)

pytestmark = pytest.mark.django_db


def test_every_test_method_has_a_layout_or_a_reason_for_having_none():
    assert set(methods_of_kind("test")) - set(METHODS) == set(WITHOUT_LAYOUT)
    assert all(reason.strip() for reason in WITHOUT_LAYOUT.values())


def test_every_example_goes_out_valid_and_comes_back_the_same(project, borehole, approved_test):
    examples = [(key, example) for key in METHODS for example in all_methods()[key].examples]
    for depth, (key, example) in enumerate(examples):
        sample = services.create_sample(by=None, borehole=borehole, top_m=depth, reference="007", type="B")
        approved_test(key, example.readings, sample, standard=example.standard, adjustment_reason="An example.")
    text = give_out(project)
    assert errors_in(text) == {}

    copy = take_in(text, code="COPY").project
    theirs = {test.sample.top_m: test for test in LabTest.objects.in_project(copy)}
    assert len(theirs) == LabTest.objects.in_project(copy).count() == len(examples)
    for own in LabTest.objects.in_project(project):
        other = theirs[own.sample.top_m]
        names = [line.name for line in own.declaration.headlines]
        names += [
            name for one in LAYOUTS if one.method == own.method for name in one.values.values() if name in own.reported
        ]
        assert (other.method, other.standard) == (own.method, own.standard)
        for name in names:
            if own.reported[name]:
                assert (own.method, name, (other.reported[name] or "").lower()) == (
                    own.method,
                    name,
                    own.reported[name].lower(),
                )
        assert all(render(chart).startswith("<svg") for chart in display.charts(other))
    assert second_opinion(copy).findings == []

    home = take_in(text)
    assert tally(home, "external results") == {}
    assert tally(home, "samples") == {"unchanged": Sample.objects.filter(borehole=borehole).count()}
    assert give_out(project) == text


def test_fractions_go_out_at_the_boundaries_of_ags(project, approved_test):
    passing = {75: 100, 63: 100, 4.75: 80, 2: 60, 0.075: 22, 0.063: 20}
    approved_test("grading", {"sieves": [{"size_mm": size, "passing_pct": share} for size, share in passing.items()]})
    [row] = rows_of(give_out(project))["GRAG"]
    assert [float(row[f"GRAG_{name}"]) for name in ("GRAV", "FINE", "SGRV", "SFIN")] == [40, 20, 20, 22]


def test_what_is_not_modelled_goes_out_as_it_came():
    chemistry = on_specimen(
        "GCHM", {"CODE": "PH", "METH": "Meter", "TTYP": "SOLID", "RESL": "<0.01", "UNIT": "mg/l", "ODD": 'a "b", c'}
    )
    own_group = group("WXYZ", {"LOCA_ID": "BH1", "WXYZ_A": "1", "NONE_B": "x"}, {"LOCA_ID": "BH1", "WXYZ_A": "2"})
    others = group("FREE", {"FREE_TEXT": "20° – “wet”\nand cold"}) + group("DMTG", {"LOCA_ID": "BH1", "DMTG_TESN": "1"})
    limits = on_specimen("LLPL", {"PL": "NP", "LL": "31.0", "FILE_FSET": "F1"}, types={"LLPL_LL": "0DP"})
    text = give_out(take_in(site(chemistry, own_group, others, limits)).project)
    rows = rows_of(text)
    assert errors_in(text) == {}
    assert (rows["GCHM"][0]["GCHM_RESL"], rows["GCHM"][0]["GCHM_ODD"]) == ("<0.01", 'a "b", c')
    assert rows["WXYZ"][0] == {"LOCA_ID": "BH1", "WXYZ_A": "1", "NONE_B": "x"}
    assert rows["FREE"][0]["FREE_TEXT"] == '20° - "wet" and cold'
    assert (rows["LLPL"][0]["LLPL_LL"], rows["PROJ"][0]["PROJ_ID"]) == ("31.0", "C-12")


def test_edition_3_goes_out_as_valid_edition_4():
    assert errors_in(give_out(take_in(EDITION_3).project)) == {}


def test_an_empty_project_is_valid_too(project):
    assert errors_in(give_out(project)) == {}


def test_our_results_carry_the_clients_keys(approved_test, project):
    Sample.objects.all().delete()
    keys = {"LOCA_ID": "ARC/2015/BH 1", "SAMP_TOP": "1.500", "SAMP_REF": "007 ", "SAMP_TYPE": "UT", "SAMP_ID": "x-1"}
    take_in(group("SAMP", keys))
    approved_test(sample=Sample.objects.get())
    second = approved_test(sample=Sample.objects.get())
    rows = rows_of(give_out(project))["LNMC"]
    assert [{heading: row[heading] for heading in keys} for row in rows] == [keys, keys]
    assert [row.get("SPEC_REF") for row in rows] == [None, f"T{second.pk}"]


def test_an_identifier_in_any_alphabet_comes_back(project):
    services.create_borehole(by=None, project=project, name="Łódź 1")
    text = give_out(project)
    assert max(text) <= "ÿ"
    assert take_in(text, code="COPY").project.boreholes.get().name == "Łódź 1"


def test_corrections_made_here_go_out():
    project = take_in(
        site(COMPACTION, group("GEOL", {"LOCA_ID": "BH1", "GEOL_TOP": "0.00", "GEOL_BASE": "2.00"}))
    ).project
    services.update(Borehole.objects.get(), by=None, name="BH01", ground_level_m=13.2)
    services.update(Sample.objects.get(), by=None, top_m=1.6)
    rows = rows_of(give_out(project))
    assert rows["LOCA"] == [{"LOCA_ID": "BH01", "LOCA_GL": "13.20"}]
    assert {(row["LOCA_ID"], row["SAMP_TOP"]) for row in rows["SAMP"] + rows["CMPG"] + rows["CMPT"]} == {
        ("BH01", "1.60")
    }
    assert (len(rows["CMPT"]), rows["GEOL"][0]["LOCA_ID"]) == (5, "BH01")


def test_unapproved_work_goes_only_in_a_file_that_says_so(project, draft):
    final, preliminary = rows_of(give_out(project)), rows_of(give_out(project, preliminary=True))
    assert ("LNMC" in final, final["TRAN"][0]["TRAN_STAT"]) == (False, "Final")
    assert preliminary["TRAN"][0]["TRAN_STAT"] == "Preliminary"
    assert preliminary["LNMC"][0]["TEST_STAT"] == "Preliminary: not checked"


def test_a_superseded_external_result_stays_behind(technician, checker):
    project = take_in(site(on_specimen("LNMC", {"MC": "99"}))).project
    retest = workflow.retest(LabTest.objects.get(), by=checker, reason="It is too wet.")
    retest = sheets.update_test(retest, by=technician, readings=TINS)
    workflow.approve(workflow.submit(retest, by=technician), by=checker, comment="Checked.")
    assert [round(float(row["LNMC_MC"])) for row in rows_of(give_out(project))["LNMC"]] == [30]


def test_a_selection():
    water = on_specimen("LNMC", {"MC": "20"}, {"LOCA_ID": "BH2", "MC": "30"})
    project = take_in(site(COMPACTION, water, group("HDPH", {"LOCA_ID": "BH1", "HDPH_TOP": "0"}))).project
    second = rows_of(give_out(project, boreholes=[Borehole.objects.get(name="BH2").pk]))
    assert (second["LOCA"], len(second["LNMC"])) == ([{"LOCA_ID": "BH2"}], 1)
    assert not {"CMPG", "CMPT", "HDPH"} & set(second)
    for selection in ({"methods": ["compaction"]}, {"tests": [LabTest.objects.get(method="compaction").pk]}):
        assert {"CMPG", "CMPT", "LNMC", "HDPH"} & set(rows_of(give_out(project, **selection))) == {"CMPG", "CMPT"}


def test_a_field_density_adds_no_sample_to_the_clients_file():
    text = site(
        group("IDEN", {"LOCA_ID": "BH1", "IDEN_DPTH": "0.30", "IDEN_TESN": "1", "IDEN_IDEN": "2.20", "IDEN_MC": "10"})
    )
    take_in(text)
    project, test = take_in(text).project, LabTest.objects.get()
    assert (test.sample.top_m, test.reported["dry_density_g_cm3"]) == (0.3, "2.00")
    assert [row["SAMP_TOP"] for row in rows_of(give_out(project))["SAMP"]] == [SAMPLE["SAMP_TOP"]]


def test_rows_that_share_a_key_all_go_out_in_a_valid_file():
    samples = group("SAMP", SAMPLE | {"SAMP_BASE": "2.0"}, SAMPLE | {"SAMP_BASE": "2.5"}, SAMPLE | {"SAMP_TOP": "3"})
    text = give_out(take_in(samples + on_specimen("LNMC", {"MC": "20"}, {"MC": "20"}, {"MC": "22"})).project)
    assert errors_in(text) == {}
    assert [(row["LNMC_MC"], row.get("LNMC_DUPL")) for row in rows_of(text)["LNMC"]] == [
        ("20", None),
        ("20", "2"),
        ("22", "3"),
    ]
    assert tally(take_in(text), "external results") == {"unchanged": 2}
