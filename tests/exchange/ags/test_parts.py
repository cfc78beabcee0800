"""A large file or project is worked through a few boreholes at a time. Here each borehole is a part of its own."""

import tracemalloc

import pytest

from exchange.ags import partition, reading, store
from exchange.ags.reading import NotAgs
from exchange.models import AgsGroup
from labtests.models import LabTest
from projects import services
from projects.models import Borehole, Sample
from tests.exchange.ags.files import EDITION_3, SAMPLE, SPECIMEN, give_out, group, rows_of, said, take_in, tally

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def small_parts(monkeypatch):
    monkeypatch.setattr(partition, "ROWS_IN_A_PART", 1)


def water(**by_borehole):
    return group("LNMC", *(SPECIMEN | {"LOCA_ID": name, "LNMC_MC": value} for name, value in by_borehole.items()))


def soundings(boreholes, rows):
    values = ({"LOCA_ID": name, "SCPT_DPTH": f"{n / 100:.2f}"} for name in boreholes for n in range(rows))
    return group("SCPT", *values)


def test_the_account_covers_every_part_once():
    text = group("PROJ", {"PROJ_ID": "C-1"}) + group("TRAN", {"TRAN_PROD": "Another laboratory"})
    text += group("LOCA", {"LOCA_ID": "A"}, {"LOCA_ID": "B"}) + water(B="20", A="21", C="22", **{" a": "23"})
    for record in (take_in(text, preview=True), take_in(text)):
        assert (tally(record, "boreholes"), tally(record, "external results")) == ({"new": 3}, {"new": 4})
        lines = {name: lines for name, lines, _ in said(record, "new")}
        assert lines == {"PROJ": "5", "TRAN": "11", "LOCA": "17–18", "LNMC": "24–27"}
    assert set(LabTest.objects.values_list("external_laboratory", flat=True)) == {"Another laboratory"}
    assert dict(AgsGroup.objects.values_list("name", "row_count")) == {
        "PROJ": 1,
        "TRAN": 1,
        "LOCA": 3,
        "SAMP": 3,
        "LNMC": 4,
    }
    assert tally(take_in(text), "external results") == {"unchanged": 4}


def test_edition_3_is_parted_by_hole():
    rows = rows_of(give_out(take_in(EDITION_3).project))
    assert [(row["LOCA_ID"], row["LOCA_FDEP"]) for row in rows["LOCA"]] == [("BH1", "8.00"), ("BH2", "4.00")]
    assert [row["NOTE_TEXT"] for row in rows["NOTE"]] == ["Wet", "Windy"]
    assert set(LabTest.objects.values_list("method", flat=True)) == {"water-content", "atterberg", "triaxial"}


def test_a_file_leaves_other_boreholes_as_they_were_and_in_their_order():
    project = take_in(water(B="20", A="21", C="22")).project
    assert tally(take_in(water(A="31")), "external results") == {"changed": 1}
    assert [row["LNMC_MC"] for row in rows_of(give_out(project))["LNMC"]] == ["20", "31", "22"]
    assert LabTest.objects.live().count() == 3


def test_a_unit_is_fixed_by_the_values_of_other_boreholes():
    def strength(name, value, unit):
        return group("LUCT", SPECIMEN | {"LOCA_ID": name, "LUCT_UCS": value}, units={"LUCT_UCS": unit})

    project = take_in(strength("A", "80", "kPa")).project
    take_in(strength("B", "0.25", "MPa"))
    assert [row["LUCT_UCS"] for row in rows_of(give_out(project))["LUCT"]] == ["80", "250"]
    assert sorted(test.results["unconfined_strength_kpa"] for test in LabTest.objects.all()) == [80, 250]


def test_a_schedule_serves_every_part_and_a_missing_one_is_added_once():
    orders = [SAMPLE | {"LOCA_ID": name, "LBSG_REF": ref, "LBST_TEST": "PSD"} for name in "AB" for ref in ("S1", "S2")]
    take_in(group("LBSG", {"LBSG_REF": "S1", "LBSG_DUE": "2030-01-31"}) + group("LBST", *orders))
    assert sorted(str(test.due_on) for test in LabTest.objects.all()) == ["2030-01-31"] * 2 + ["None"] * 2
    assert list(store.texts_of(AgsGroup.objects.get(name="LBSG"))) == [["S1", "2030-01-31"], ["S2", ""]]


def test_a_group_of_the_files_own_keeps_its_parent_in_every_part():
    def key(name, heading):
        return {"DICT_TYPE": "HEADING", "DICT_GRP": name, "DICT_HDNG": heading, "DICT_STAT": "KEY"}

    parent = {"DICT_TYPE": "GROUP", "DICT_GRP": "KIDS", "DICT_PGRP": "RUNS"}
    text = group("DICT", key("RUNS", "RUNS_NO"), key("KIDS", "KIDS_NO"), parent)
    text += group("KIDS", {"LOCA_ID": "A", "RUNS_NO": "1", "KIDS_NO": "1"}) + group(
        "RUNS", {"LOCA_ID": "B", "RUNS_NO": "2"}
    )
    rows = rows_of(give_out(take_in(text).project))
    assert rows["RUNS"] == [{"LOCA_ID": "A", "RUNS_NO": "1"}, {"LOCA_ID": "B", "RUNS_NO": "2"}]
    assert AgsGroup.objects.get(name="DICT").row_count == 3


def test_a_group_that_is_not_by_borehole_is_replaced_whole_even_when_it_comes_to_name_them():
    take_in(group("NOTE", {"NOTE_TEXT": "Old"}))
    take_in(group("NOTE", {"LOCA_ID": "A", "NOTE_TEXT": "Wet"}, {"LOCA_ID": "B", "NOTE_TEXT": "Dry"}))
    assert list(store.texts_of(AgsGroup.objects.get(name="NOTE"))) == [["Wet", "A"], ["Dry", "B"]]


def test_a_borehole_renamed_here_is_not_taken_for_a_new_one_of_like_name():
    take_in(water(A="20"))
    services.update(Borehole.objects.get(), by=None, name="b 1")
    take_in(water(B1="21"))
    assert set(LabTest.objects.values_list("sample__borehole__name", flat=True)) == {"b 1", "B1"}


def test_a_sample_moved_here_is_still_known_and_takes_its_results_along():
    project = take_in(water(A="20") + group("LOCA", {"LOCA_ID": "B"}) + soundings("A", 1)).project
    first, second = Borehole.objects.order_by("name")
    services.update(Sample.objects.get(), by=None, borehole=second)
    assert tally(take_in(water(A="21")), "external results") == {"changed": 1}
    narrowed = give_out(project, boreholes=[second.pk])
    services.delete(first, by=None)
    for rows in map(rows_of, (narrowed, give_out(project))):
        assert [(row["LOCA_ID"], row["LNMC_MC"]) for row in rows["LNMC"]] == [("B", "21")]
        assert (rows["LOCA"], "SCPT" in rows) == ([{"LOCA_ID": "B"}], False)


def test_a_long_group_is_paged_searched_and_downloaded(pages, api, technician):
    take_in(soundings("AB", 1100))
    browser, pk = pages(technician), AgsGroup.objects.get(name="SCPT").pk
    page = browser.get(f"/ags-groups/{pk}/?page=6").context["rows"]
    assert (page[0], page[99], page[100], len(page)) == (["A", "10.00"], ["A", "10.99"], ["B", "0.00"], 200)
    assert browser.get(f"/ags-groups/{pk}/?q=b+10.50").context["rows"] == [["B", "10.50"]]
    assert len(browser.get(f"/ags-groups/{pk}/?format=csv").content.splitlines()) == 2201
    assert api(technician).get(f"/api/v1/ags-groups/{pk}/").json()["rows"][-1] == ["B", "10.99"]


def test_memory_follows_the_part_and_not_the_project():
    def peak_of_adding(name):
        content = soundings([name], 10).encode()
        tracemalloc.start()
        take_in(content)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    take_in(soundings("A", 10))
    beside_few = peak_of_adding("B")
    take_in(soundings("CD", 10_000))  # about 6 MB, were they loaded
    assert peak_of_adding("E") < beside_few + 500_000


@pytest.mark.parametrize("end", ["\r\n", "\n", "\r", "\r\r\n"])
def test_lines_are_counted_however_they_end(end, monkeypatch):
    monkeypatch.setattr(reading, "MOST_LINES", 6)
    assert tally(take_in(water(A="20").replace("\r\n", end)), "external results") == {"new": 1}
    with pytest.raises(NotAgs, match="more than 6 lines"):
        take_in(water(A="20", B="21").replace("\r\n", end))
