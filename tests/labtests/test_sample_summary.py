import pytest

from labtests.methods import all_methods
from labtests.methods.classification.from_tests import FROM_TESTS
from labtests.queries.sample.cross_checks import cross_checks
from tests.labtests.helpers import run

GRAVITY = {"specific-gravity": {"specific_gravity": 2.7}}
FRACTIONS = {"gravel_pct": 10, "sand_pct": 60, "fines_pct": 30}


def classification_readings(results, reported=None, grading_standard="astm"):
    values = {}
    for key in results:
        values |= FROM_TESTS.values(all_methods()[key], grading_standard, results[key], (reported or {}).get(key, {}))
    return {name: values[quantity] for name, quantity in FROM_TESTS.quantities.items() if quantity in values}


def found(results):
    return [(warning["code"], warning["field"]) for warning in cross_checks(results)]


def limits(liquid, plastic):
    return {"atterberg": {"liquid_limit_pct": liquid, "plastic_limit_pct": plastic}}


def test_a_british_grading_is_classified_at_the_american_sizes():
    points = {20: 100, 4.75: 80, 2: 45, 0.425: 35, 0.075: 30, 0.063: 29}
    grading = run("grading", "bs", sieves=[{"size_mm": size, "passing_pct": p} for size, p in points.items()])
    atterberg = run("atterberg", "bs", liquid_limit_pct=40, plastic_limit_pct=20)
    readings = classification_readings({"grading": grading.results, "atterberg": atterberg.results})
    assert grading.results["gravel_pct"] == 55
    assert run("classification", **readings).results["uscs_name"] == "Clayey sand with gravel"


def test_a_sample_is_classified_from_its_reported_limits():
    atterberg = run("atterberg", "bs", liquid_limit_pct=34.5, plastic_limit_pct=20)
    readings = classification_readings({"atterberg": atterberg.results}, {"atterberg": atterberg.reported})
    assert readings == {"liquid_limit_pct": 35, "plastic_limit_pct": 20}


def test_not_tested_and_non_plastic_stay_different():
    assert classification_readings({"atterberg": run("atterberg").results, "grading": run("grading").results}) == {}
    assert classification_readings({"atterberg": run("atterberg", non_plastic=True).results}) == {"non_plastic": True}


@pytest.mark.parametrize(("standard", "readings"), [("astm", FRACTIONS), ("is", FRACTIONS), ("bs", {})])
def test_bare_fractions_are_used_only_if_parted_at_the_right_sizes(standard, readings):
    assert classification_readings({"grading": FRACTIONS}, grading_standard=standard) == readings


def test_saturation_from_three_tests():
    # 2.1 g/cm³ at 25 % is 1.68 dry, so e = 0.607 and the saturation is 111 %.
    results = GRAVITY | {"bulk-density": {"bulk_density_g_cm3": 2.1}, "water-content": {"water_content_pct": 25}}
    [warning] = cross_checks(results)
    assert (warning["code"], warning["field"]) == ("saturation-over-100", "bulk-density.bulk_density_g_cm3")
    assert "111.2 %" in warning["message"]


@pytest.mark.parametrize(("dry", "warns"), [(1.61, False), (1.63, True), (2.7, True), (-1, False)])
def test_saturation_of_a_specimen(dry, warns):
    # At 25 %, the voids are full at 2.7 / 1.675 = 1.612 g/cm³.
    triaxial = {"specimens": [{}, {"dry_density_g_cm3": dry, "water_content_pct": 25}]}
    expected = [("saturation-over-100", "triaxial.specimens.1.dry_density_g_cm3")]
    assert found(GRAVITY | {"triaxial": triaxial}) == (expected if warns else [])


@pytest.mark.parametrize(("gravel", "fines", "warns"), [(0, 4.9, True), (0, 5, False), (90, 4, False)])
def test_limits_on_a_clean_sand(gravel, fines, warns):
    grading = {"grading": {"gravel_pct": gravel, "sand_pct": 100 - gravel - fines, "fines_pct": fines}}
    assert bool(found(grading | limits(40, 20))) == warns
    assert found(grading | {"atterberg": {"non_plastic": True}}) == []


@pytest.mark.parametrize(
    ("clay", "passing", "index", "warns"),
    [
        (30, 100, 25, False),
        (40, 100, 5, True),
        (5, 100, 30, True),
        (0, 100, 30, True),
        (5, 20, 30, False),
        (5, None, 30, False),
    ],
)
def test_clay_fraction_against_plasticity(clay, passing, index, warns):
    results = {"grading": {"clay_pct": clay, "passing_425um_pct": passing}} | limits(20 + index, 20)
    assert found(results) == ([("clay-against-plasticity", "grading.clay_pct")] if warns else [])


@pytest.mark.parametrize(
    ("first", "second", "warns"), [(20, 25, False), (20, 26, True), (4, 7, False), (400, 480, False)]
)
def test_water_contents(first, second, warns):
    results = {"water-content": {"water_content_pct": first}, "oedometer": {"initial_water_content_pct": second}}
    assert found(results) == ([("water-contents-disagree", "oedometer.initial_water_content_pct")] if warns else [])


def test_specimens_of_one_test_are_not_set_against_each_other():
    assert found({"triaxial": {"specimens": [{"water_content_pct": 20}, {"water_content_pct": 40}]}}) == []
