import re
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path

import pytest
from django.core.management import call_command

from labtests.methods import all_methods

DOCS = Path(__file__).parents[2] / "docs"
NUMBER = re.compile(r"(\d+(?:\.\d+)?)")


def same_figure(one, other):
    """Exactly, but for a unit in the last of six or more figures, which a solver may round either way on another machine."""
    longer = max(Decimal(one).as_tuple(), Decimal(other).as_tuple(), key=lambda number: len(number.digits))
    may_differ = len(longer.digits) >= 6 and longer.exponent < 0
    return one == other or (may_differ and abs(Decimal(one) - Decimal(other)) <= Decimal(10) ** longer.exponent)


def same_line(one, other):
    ones, others = NUMBER.split(one), NUMBER.split(other)
    return ones[::2] == others[::2] and all(map(same_figure, ones[1::2], others[1::2]))


def stale_lines(committed, fresh):
    pairs = zip_longest(committed.splitlines(), fresh.splitlines(), fillvalue="(no line)")
    return [pair for pair in pairs if not same_line(*pair)]


def test_the_manuals_method_pages_are_up_to_date(tmp_path):
    call_command("write_reference", tmp_path)
    written = {path.relative_to(tmp_path) for path in tmp_path.rglob("*.md")}
    assert len(written) == len(all_methods()) + 2
    assert written == {path.relative_to(DOCS) for path in [DOCS / "validation.md", *DOCS.glob("methods/*.md")]}
    for name in sorted(written):
        committed, fresh = ((folder / name).read_text(encoding="utf-8") for folder in (DOCS, tmp_path))
        assert stale_lines(committed, fresh) == [], f"{name} is stale: run `make docs`"


@pytest.mark.parametrize(
    ("committed", "fresh", "is_stale"),
    [
        ("w = 30.2174 %", "w = 30.2174 %", False),
        ("w = 30.2174 %", "w = 30.2175 %", False),
        ("w = 30.22 %", "w = 30.2199 %", False),
        ("w = 30.2174 %", "w = 30.2176 %", True),
        ("w = 30.217 %", "w = 30.218 %", True),
        ("F = 0.00123", "F = 0.00124", True),
        ("u = 12.5", "u = −12.5", True),
        ("525600 min", "525601 min", True),
        ("1.2 × 10⁻⁴", "1.2 × 10⁻⁵", True),
        ("one line", "one line\nand another", True),
    ],
)
def test_a_changed_figure_makes_a_page_stale(committed, fresh, is_stale):
    assert bool(stale_lines(committed, fresh)) == is_stale


def test_the_validation_page_agrees_with_every_reference_value(pages, technician):
    count = sum(len(example.expected) for method in all_methods().values() for example in method.examples)
    assert f"{count} of {count} reference values agree" in pages(technician).get("/validation/").text


def test_a_reference_page_has_the_formula_and_the_standard(pages, technician):
    page = pages(technician).get("/methods/water-content/").text
    assert "w = 100 × (m<sub>2</sub> − m<sub>3</sub>) / (m<sub>3</sub> − m<sub>1</sub>)" in page
    assert "ASTM D2216" in page
