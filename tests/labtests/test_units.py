import pytest

from analysis.standards import ASTM, BS
from labtests.declaration import figures, places
from labtests.methods import all_methods
from labtests.queries.cells import from_cells, to_cells
from labtests.units import unit_of


# The factors are NIST SP 811's.
@pytest.mark.parametrize(
    ("name", "system", "customary", "symbol", "stored_per_shown"),
    [
        ("stress_kpa", "us", "", "psi", 6.894757),
        ("stress_kpa", "us", "psf", "psf", 0.04788026),
        ("stress_kpa", "us", "tsf", "tsf", 95.76052),
        ("stress_kpa", "kgf", "tsf", "kg/cm²", 98.0665),
        ("dry_density_g_cm3", "us", "", "pcf", 0.01601846),
        ("unit_weight_kn_m3", "us", "", "pcf", 0.1570875),
        ("load_n", "us", "", "lbf", 4.448222),
        ("load_n", "kgf", "", "kgf", 9.80665),
        ("peak_torque_n_m", "us", "", "lbf·in", 0.1129848),
        ("mould_g", "us", "lb", "lb", 453.5924),
        ("height_mm", "us", "", "in", 25.4),
        ("mv_m2_mn", "us", "", "ft²/ton", 1000 / 95.76052),
        ("mv_m2_mn", "kgf", "", "cm²/kg", 1000 / 98.0665),
        ("cv_m2_yr", "us", "", "ft²/yr", 0.09290304),
        ("k_m_s", "us", "", "cm/s", 0.01),
        ("tin_g", "us", "", "g", 1),
        ("void_ratio", "us", "", "", 1),
    ],
)
def test_conversions(name, system, customary, symbol, stored_per_shown):
    unit = unit_of(name, system, customary)
    assert (unit.symbol, unit.stored(1)) == (symbol, pytest.approx(stored_per_shown, rel=1e-6))


@pytest.mark.parametrize(
    ("typed", "size_mm"),
    [
        ("No. 200", 0.075),
        ("#4", 4.75),
        ("no4", 4.75),
        ('3/4"', 19),
        ("1-1/2 in", 37.5),
        ("25 mm", 25),
        ("4.75", 4.75),
        ("25", None),
    ],
)
def test_us_sieves_are_read_by_name_and_an_ambiguous_number_is_not_guessed(typed, size_mm):
    assert unit_of("size_mm", "us", "sieve").read(typed) == size_mm


def test_a_result_keeps_about_its_precision_in_another_unit():
    assert places(2)(2.0115, ASTM, unit_of("g_cm3", "us").factor) == "126"
    assert places(3)(2.0115, ASTM, unit_of("g_cm3", "us").factor) == "125.6"
    assert figures(3)(100, ASTM, unit_of("kpa", "us").factor) == "14.5"


def test_ties_go_by_the_standard():
    assert (places(1)(30.25, ASTM, 1), places(1)(30.25, BS, 1)) == ("30.2", "30.3")


@pytest.mark.parametrize("units", ["si", "us", "kgf"])
@pytest.mark.parametrize("method", all_methods().values(), ids=all_methods())
def test_saving_a_sheet_untouched_changes_no_stored_value(method, units):
    for example in method.examples:
        cells = to_cells(method.reading_fields, example.readings, units)
        saved = from_cells(method.reading_fields, cells, units, example.readings)
        assert to_cells(method.reading_fields, saved, "si") == to_cells(method.reading_fields, example.readings, "si")
