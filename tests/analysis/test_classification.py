"""Every boundary of every system. The oracles are second statements of the rules, in whole-number arithmetic."""

from itertools import product

import pytest
from matplotlib.path import Path

from analysis.classification.aashto import aashto, group_index
from analysis.classification.european import british_chart, iso_chart, iso_grading
from analysis.classification.indian import is_1498
from analysis.classification.soil import Limits, Sizes
from analysis.classification.uscs import uscs
from analysis.classification.usda import usda_fractions_pct, usda_texture
from analysis.errors import ImpossibleValue
from labtests.methods.classification.charts import TEXTURES

# Every whole-number liquid limit to 130 with every plasticity index that it allows: 8,515 soils.
GRID = [(liquid, index) for liquid in range(1, 131) for index in range(liquid)]
NON_PLASTIC, SILT, CLAY, HATCHED = Limits(non_plastic=True), Limits(40, 30), Limits(40, 20), Limits(22, 16)


def soil(gravel, sand, cu=None, cc=None, **more):
    return Sizes(gravel, sand, 100 - gravel - sand, uniformity_coefficient=cu, curvature_coefficient=cc, **more)


def height(liquid, index):
    """A hundred times the height above the sloping A-line."""
    return 100 * index - 73 * (liquid - 20)


def uscs_oracle(liquid, index):
    if liquid >= 50:
        return "CH" if height(liquid, index) >= 0 else "MH"
    if index > 7 and height(liquid, index) >= 0:
        return "CL"
    return "CL-ML" if index in (4, 5, 6, 7) and height(liquid, index) >= 0 else "ML"


def indian_oracle(liquid, index):
    is_silt = index < 4 or height(liquid, index) < 0
    if liquid in (35, 50):
        return {35: ("CL-CI", "ML-MI"), 50: ("CI-CH", "MI-MH")}[liquid][is_silt]
    band = "L" if liquid < 35 else "I" if liquid < 50 else "H"
    if is_silt:
        return f"M{band}"
    return f"M{band}-C{band}" if index <= 7 or height(liquid, index) == 0 else f"C{band}"


def british_oracle(liquid, index):
    band = "LIHVE"[sum(liquid >= edge for edge in (35, 50, 70, 90))]
    return "NP" if index == 0 else uscs_oracle(liquid, index)[0] + band


def iso_oracle(liquid, index):
    symbol = british_oracle(liquid, index).translate(str.maketrans({"C": "Cl", "M": "Si", "I": "M", "E": "V"}))
    return "ClL-SiL" if uscs_oracle(liquid, index) == "CL-ML" else symbol


def aashto_oracle(on_2mm, on_425um, fines, liquid, index):
    """The table of M 145, column by column."""
    columns = {
        "A-1-a": on_2mm <= 50 and on_425um <= 30 and fines <= 15 and index <= 6,
        "A-1-b": on_425um <= 50 and fines <= 25 and index <= 6,
        "A-3": on_425um >= 51 and fines <= 10 and index == 0,
        "A-2-4": fines <= 35 and liquid <= 40 and index <= 10,
        "A-2-5": fines <= 35 and liquid >= 41 and index <= 10,
        "A-2-6": fines <= 35 and liquid <= 40 and index >= 11,
        "A-2-7": fines <= 35 and liquid >= 41 and index >= 11,
        "A-4": liquid <= 40 and index <= 10,
        "A-5": liquid >= 41 and index <= 10,
        "A-6": liquid <= 40 and index >= 11,
        "A-7-5": liquid - index >= 30,
        "A-7-6": True,
    }
    return next(group for group, fits in columns.items() if fits)


def test_the_whole_grid_of_limits():
    fine, coarse, dual = soil(0, 10), soil(10, 60), soil(60, 32, 10, 2)
    for liquid, index in GRID:
        limits, expected = Limits(liquid, liquid - index), uscs_oracle(liquid, index)
        found = [
            *(uscs(sizes, limits) for sizes in (fine, coarse, dual)),
            *(is_1498(sizes, limits) for sizes in (fine, coarse, dual)),
            british_chart(limits),
            iso_chart(limits),
            aashto(fine, limits),
        ]
        kinds = {part[0] for part in indian_oracle(liquid, index).split("-")}
        assert [verdict.symbol for verdict in found] == [
            expected,
            "SC-SM" if expected == "CL-ML" else f"S{expected[0]}",
            f"GW-G{expected[0]}",
            indian_oracle(liquid, index),
            "SM-SC" if len(kinds) == 2 else f"S{max(kinds)}",
            "GW-GM" if "M" in kinds else "GW-GC",
            british_oracle(liquid, index),
            iso_oracle(liquid, index),
            aashto_oracle(100, 100, 90, liquid, index),
        ], (liquid, index)


@pytest.mark.parametrize(
    ("sizes", "limits", "symbol", "name", "indian"),
    [
        (soil(0, 14.9), CLAY, "CL", "Lean clay", "CI"),
        (soil(7.5, 7.5), CLAY, "CL", "Lean clay with sand", "CI"),
        (soil(15, 14.9), SILT, "ML", "Silt with gravel", "MI"),
        (soil(15, 15), HATCHED, "CL-ML", "Sandy silty clay with gravel", "ML-CL"),
        (soil(15.1, 14.9), Limits(60, 40), "MH", "Gravelly elastic silt", "MH"),
        (soil(20, 15), Limits(50, 20), "CH", "Gravelly fat clay with sand", "CI-CH"),
        (soil(10, 40), NON_PLASTIC, "ML", "Sandy silt", "SM-ML"),
        (soil(10, 40.1), NON_PLASTIC, "SM", "Silty sand", "SM"),
        (soil(40, 40), CLAY, "SC", "Clayey sand with gravel", "GC-SC"),
        (soil(72.9, 15), HATCHED, "GC-GM", "Silty, clayey gravel with sand", "GM-GC"),
        (soil(73, 15, 5, 2), CLAY, "GW-GC", "Well-graded gravel with clay and sand", "GW-GC"),
        (soil(14.9, 80.1, 5, 2), SILT, "SP-SM", "Poorly graded sand with silt", "SP-SM"),
        (soil(15, 80.1, 7, 3), Limits(), "SW", "Well-graded sand with gravel", "SW"),
        (soil(49, 49, 7, 2), Limits(), "SW", "Well-graded sand with gravel", "GW-SW"),
        (soil(90, 10, 4, 1), Limits(), "GW", "Well-graded gravel", "GP"),
        (soil(90, 10, 3.99), Limits(), "GP", "Poorly graded gravel", "GP"),
        (soil(0, 100, 0.6 / 0.1, 1), Limits(), "SW", "Well-graded sand", "SP"),
        (soil(0, 100, 9, 0.99), Limits(), "SP", "Poorly graded sand", "SP"),
        (soil(0, 100, 9, 3.01), Limits(), "SP", "Poorly graded sand", "SP"),
        (soil(0, 0), Limits(40, 20, False, 30), "CL", "Lean clay", "CI"),
        (soil(0, 0), Limits(40, 20, False, 29), "OL", "Organic clay", "OI"),
        (soil(0, 35), Limits(80, 50, False, 50), "OH", "Sandy organic silt", "OH"),
        (soil(0, 70), Limits(40, 30, False, 20), "SM", "Silty sand with organic fines", "SM"),
        (soil(0, 0), Limits(55, 60), "MH", "Elastic silt", "MH"),
        (soil(70, 29, 9, 2, cobbles_pct=8), Limits(), "GW", "Well-graded gravel with sand and cobbles", "GW"),
    ],
)
def test_boundaries_of_size_and_grading(sizes, limits, symbol, name, indian):
    verdict = uscs(sizes, limits)
    assert (verdict.symbol, verdict.name, is_1498(sizes, limits).symbol) == (symbol, name, indian)


@pytest.mark.parametrize("system", [uscs, is_1498])
@pytest.mark.parametrize(
    ("sizes", "limits", "needs"),
    [
        (Sizes(), CLAY, ["a grading down to 0.075 mm"]),
        (soil(0, 95, 7, 2), Limits(), ["the Atterberg limits"]),
        (soil(0, 10), Limits(40), ["the plastic limit"]),
        (soil(0, 98, 7), Limits(), ["D10, D30 and D60 from a grading"]),
        (soil(0, 89), Limits(), ["the Atterberg limits", "a hydrometer test, for D10"]),
        (Sizes(fines_pct=30), CLAY, ["a grading that parts gravel from sand"]),
    ],
)
def test_an_undecided_soil_names_what_it_needs(system, sizes, limits, needs):
    verdict = system(sizes, limits)
    assert (verdict.symbol, verdict.needs) == (None, needs)


def test_both_sides_of_every_aashto_limit():
    for case in product(
        (50, 51), (30, 31, 50, 51), (10, 11, 15, 16, 25, 26, 35, 36), (40, 41), (0, 1, 6, 7, 10, 11, 12)
    ):
        on_2mm, on_425um, fines, liquid, index = case
        if on_2mm >= on_425um >= fines:
            sizes = Sizes(0, 100 - fines, fines, on_2mm, on_425um)
            assert aashto(sizes, Limits(liquid, liquid - index)).symbol == aashto_oracle(*case), case


def test_aashto_decides_without_a_sieve_only_where_its_value_cannot_matter():
    for gravel, fines, index in product((0, 49, 50, 69, 70), (10, 15, 25, 26), (0, 6, 7)):
        between = range(fines, 101 - gravel)
        possible = {aashto_oracle(a, b, fines, 30, index) for a in between for b in between if a >= b}
        found = aashto(soil(gravel, 100 - gravel - fines), Limits(30, 30 - index))
        assert found.symbol == (possible.pop() if len(possible) == 1 else None)
        assert bool(found.needs) == (found.symbol is None)


def test_aashto_rounds_before_it_compares():
    assert [aashto(soil(0, sand), CLAY).symbol for sand in (64.6, 64.4)] == ["A-2-6", "A-6"]


@pytest.mark.parametrize(
    ("values", "index"),
    [
        (("A-6", 82, 38, 21), 16.3),
        (("A-2-7", 30, 50, 30), 3),
        (("A-4", 60, 25, 1), 0),
        (("A-2-4", 1, 30, 1), 0),
        (("A-4", 99, 40, 0), 0),
    ],
)
def test_group_index(values, index):
    assert group_index(*values) == pytest.approx(index)


@pytest.mark.parametrize(
    ("cu", "cc", "term"),
    [
        (2.9, 0.9, "Uniformly graded"),
        (3, 0.9, "Poorly graded"),
        (6, 0.9, "Medium graded"),
        (15, 1, None),
        (15.1, 1, "Well graded"),
        (40, 0.49, "Gap graded"),
        (40, 0.5, None),
    ],
)
def test_iso_grading(cu, cc, term):
    assert iso_grading(cu, cc) == term


def test_texture_rules_agree_with_the_drawn_triangle():
    outlines = {name: Path([*corners, corners[0]], closed=True) for name, (corners, _) in TEXTURES.items()}
    for whole_sand in range(100):
        for whole_clay in range(100 - whole_sand):
            mix = (whole_sand + 0.13, whole_clay + 0.29)  # off every boundary
            assert [name for name, outline in outlines.items() if outline.contains_point(mix)] == [
                usda_texture(*mix).name
            ]


@pytest.mark.parametrize(
    ("sand", "clay", "name"),
    [
        (85, 0, "Loamy sand"),
        (70, 0, "Sandy loam"),
        (52, 7, "Loam"),
        (52, 20, "Loam"),
        (53, 20, "Sandy clay loam"),
        (45, 27, "Clay loam"),
        (46, 35, "Sandy clay"),
        (45, 40, "Clay"),
        (20, 40, "Silty clay"),
        (20, 27, "Silty clay loam"),
        (40, 10, "Silt loam"),
        (8, 12, "Silt loam"),
        (20, 0, "Silt"),
    ],
)
def test_texture_on_a_boundary(sand, clay, name):
    assert usda_texture(sand, clay).name == name


def test_usda_fractions_are_of_the_soil_finer_than_2_mm():
    assert usda_fractions_pct(80, 40, 16) == pytest.approx((50, 30, 20), rel=1e-12)
    assert usda_fractions_pct(80, 81, 82) == pytest.approx((0, 0, 100), rel=1e-12)
    with pytest.raises(ImpossibleValue):
        usda_fractions_pct(0, 0, 0)
