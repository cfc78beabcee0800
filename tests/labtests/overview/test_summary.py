import pytest

from labtests.queries.overview import summary
from labtests.queries.overview.plots import plots_of
from labtests.queries.overview.statistics import statistics_of
from labtests.queries.overview.strata import group_name
from labtests.services import sheets
from projects import services
from projects.models import Stratum


def statistics(site):
    found = statistics_of(site, summary.columns_of(site))
    return {(stratum, line.key): line for stratum, lines in found.items() for line in lines}


@pytest.mark.parametrize(
    ("top_m", "stratum"), [(0, "Alluvium"), (3, "Till"), (8, "Till"), (8.01, "No stratum"), (None, "No stratum")]
)
def test_a_sample_on_a_boundary_is_in_the_stratum_below(sample_at, site, top_m, stratum):
    sample_at(top_m)
    assert site().samples[0][1].stratum == stratum


def test_a_specimen_is_placed_by_its_own_depth(unapproved, site, technician):
    test = unapproved(2.8, "vane", undrained_strength_kpa=90)
    sheets.update_test(test, by=technician, specimen_depth_m=3.1)
    [finding] = site(stratum=["Till"]).findings
    assert finding.position.level_m == 6.9
    assert site(stratum=["Alluvium"]).findings == []


@pytest.mark.parametrize(
    ("name", "description", "group"),
    [
        ("Till", "Stiff CLAY [Alluvium]", "Till"),
        ("", "Soft CLAY. [Alluvium] ", "Alluvium"),
        ("", "Stiff CLAY. (GLACIAL TILL).", "Glacial Till"),
        ("", "Dense sandy GRAVEL (driller's description)", "Gravel"),
        ("", "MADE GROUND: brown SAND", "Made Ground"),
        ("", "Weak SANDSTONE", "Sandstone"),
        ("", "No recovery", "Unnamed"),
    ],
)
def test_an_unnamed_stratum_is_grouped_by_its_description(name, description, group):
    assert group_name(Stratum(name=name, description=description)) == group


def test_count_mean_range_and_deviation(external, site):
    for top_m, water in ((0.5, 20), (1, 30), (2, 40), (5, 15)):
        external(top_m, "water-content", water_content_pct=water)
    found = statistics(site())
    alluvium, till = (found[name, "water-content.water_content_pct"] for name in ("Alluvium", "Till"))
    assert (alluvium.count, alluvium.mean, alluvium.standard_deviation) == (3, 30, 10)
    assert alluvium.printed == ["30.0", "20.0", "40.0", "10"]
    assert (till.count, till.standard_deviation) == (1, None)


def test_non_plastic_and_refusal_are_not_numbers(external, spt, site):
    external(1, "atterberg", plasticity_index_pct=20)
    external(2, "atterberg", non_plastic=True, reported={"plasticity_index_pct": "NP"})
    for top_m, n_value in ((4, 0), (5, 30), (6, None)):
        spt(top_m, n_value)
    found = statistics(site())
    index, blows = found["Alluvium", "atterberg.plasticity_index_pct"], found["Till", "spt.n_value"]
    assert (index.count, index.mean, index.left_out) == (1, 20, {"NP": 1})
    assert (blows.count, blows.mean, blows.left_out) == (2, 15, {"without an N value": 1})


def test_permeability_has_a_geometric_mean(external, site):
    external(1, "falling-head", k_m_s=1e-9)
    external(2, "falling-head", k_m_s=1e-7)
    line = statistics(site())["Alluvium", "falling-head.k_m_s"]
    assert (line.mean, line.note) == (pytest.approx(1e-8, abs=1e-15), "Geometric mean")


def test_statistics_are_printed_in_the_projects_units(external, project, site):
    external(1, "bulk-density", bulk_density_g_cm3=1.9)
    external(2, "bulk-density", bulk_density_g_cm3=2.1)
    project.units = "us"
    project.save()
    line = statistics(site())["Alluvium", "bulk-density.bulk_density_g_cm3"]
    # 1 g/cm³ is 62.428 pcf.
    assert (line.unit, line.mean, line.printed) == ("pcf", 2, ["125", "119", "131", "8.8"])


def test_words_follow_numbers_and_blanks_come_last_either_way(external, sample_at, site):
    sample_at(0.5)
    external(1, "atterberg", reported={"plasticity_index_pct": "NP"})
    external(2, "atterberg", plasticity_index_pct=100)
    external(4, "atterberg", plasticity_index_pct=9)

    def depths(order):
        return [
            row.position.depth_m for row in summary.sort(summary.rows_of(site()), summary.columns_of(site()), order)
        ]

    assert depths("atterberg.plasticity_index_pct") == [4, 2, 1, 0.5]
    assert depths("-atterberg.plasticity_index_pct") == [2, 4, 1, 0.5]
    assert depths("") == [1, 2, 4, 0.5]
    assert depths("level_m") == [4, 2, 1, 0.5]


def test_boreholes_are_in_the_order_that_people_count_them(project, sample_at, site):
    for name in ("BH10", "BH2"):
        sample_at(1, services.create_borehole(by=None, project=project, name=name))
    assert [row.position.borehole.name for row in summary.rows_of(site())] == ["BH2", "BH10"]
    assert [row.position.borehole.name for row in summary.rows_of(site(), "bh10")] == ["BH10"]


def test_an_impossible_result_is_listed_but_neither_counted_nor_plotted(external, site):
    external(1, "bulk-density", bulk_density_g_cm3=1.9)
    wrong = external(2, "bulk-density", bulk_density_g_cm3=-0.41)
    wrong.warnings = [{"code": "impossible", "field": "", "message": "A density cannot be negative."}]
    wrong.save()
    line = statistics(site())["Alluvium", "bulk-density.bulk_density_g_cm3"]
    assert (line.count, line.mean, line.note) == (1, 1.9, "Not counted: 1 from an impossible test")
    assert [layer.x for layer in plots_of(site()).profiles[0].layers] == [[1.9]]
    assert summary.rows_of(site())[1].cell(summary.columns_of(site())[0])[0][1] == "−0.41"
