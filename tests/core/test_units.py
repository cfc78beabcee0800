import pytest

from core.units import SIZES, factor

# NIST SP 811, appendix B.8: factors that it marks as exact, and the pound and pound-force of its footnotes.
EXACT = [
    ("µm", "m", 1e-6), ("mm", "m", 1e-3), ("cm", "m", 1e-2), ("in", "m", 2.54e-2), ("ft", "m", 3.048e-1),
    ("mm²", "m²", 1e-6), ("cm²", "m²", 1e-4), ("in²", "m²", 6.4516e-4), ("ft²", "m²", 9.290304e-2),
    ("mm³", "m³", 1e-9), ("cm³", "m³", 1e-6), ("l", "m³", 1e-3), ("in³", "m³", 1.6387064e-5),
    ("g", "kg", 1e-3), ("lb", "kg", 4.5359237e-1),
    ("ms", "s", 1e-3), ("min", "s", 60), ("h", "s", 3600), ("days", "s", 8.64e4),
    ("daN", "N", 10), ("kN", "N", 1e3), ("kgf", "N", 9.80665), ("lbf", "N", 4.4482216152605),
    ("kPa", "Pa", 1e3), ("MPa", "Pa", 1e6), ("GPa", "Pa", 1e9), ("bar", "Pa", 1e5), ("kg/cm²", "kPa", 98.0665),
    ("g/cm³", "kg/m³", 1e3),
]  # fmt: skip
# Those that it rounds to seven figures, some with another prefix.
ROUNDED = [
    ("ft³", "m³", 2.831685e-2), ("°", "rad", 1.745329e-2), ("kip", "kN", 4.448222), ("kip/ft", "kN/m", 14.59390),
    ("lbf·in", "N·m", 1.129848e-1), ("psi", "kPa", 6.894757), ("ksi", "MPa", 6.894757), ("psf", "Pa", 47.88026),
    ("pcf", "kg/m³", 16.01846),
]  # fmt: skip
# By arithmetic from those, with a ton of 2000 lbf and a year of 365.25 days.
DERIVED = [
    ("tf", "kgf", 1000), ("tf/m", "kN/m", 9.80665), ("kgf·cm", "N·m", 0.0980665), ("N·mm", "N·m", 1e-3),
    ("ksf", "psf", 1000), ("tsf", "psf", 2000), ("fraction", "%", 100),
    ("m²/kN", "m²/MN", 1000), ("m²/MN", "cm²/kg", 0.0980665), ("m²/kN", "ft²/ton", 95.76051796067169),
    ("kgf·cm/cm³", "kJ/m³", 98.0665), ("ft·lbf/ft³", "kJ/m³", 0.04788025898033584),
    ("cm/s", "m/s", 0.01), ("mm/s", "m/s", 1e-3), ("m/s", "m/day", 86_400),
    ("m²/day", "m²/yr", 365.25), ("m²/s", "m²/yr", 31_557_600), ("cm²/s", "m²/yr", 3155.76),
    ("mm²/s", "m²/yr", 31.5576), ("cm²/min", "m²/yr", 52.596), ("mm²/min", "m²/yr", 0.52596),
]  # fmt: skip


@pytest.mark.parametrize(("given", "wanted", "expected"), EXACT + DERIVED)
def test_exact_factors(given, wanted, expected):
    assert factor(given, wanted) == pytest.approx(expected, rel=1e-15, abs=0)


@pytest.mark.parametrize(("given", "wanted", "published"), ROUNDED)
def test_factors_that_are_published_to_seven_figures(given, wanted, published):
    assert float(f"{factor(given, wanted):.7g}") == published


def test_every_unit_is_checked_and_has_one_dimension():
    checked = {unit for *pair, _ in EXACT + ROUNDED + DERIVED for unit in pair}
    assert sorted(unit for sizes in SIZES.values() for unit in sizes) == sorted(checked)


@pytest.mark.parametrize(("given", "wanted"), [("kg", "N"), ("furlong", "m"), ("m", "")])
def test_only_known_units_of_one_dimension_convert(given, wanted):
    with pytest.raises(ValueError, match="cannot be converted"):
        factor(given, wanted)
