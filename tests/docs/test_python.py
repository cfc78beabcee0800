"""docs/python.md, run as a script of its own."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")


def blocks(language):
    return "".join(re.findall(f"```{language}\n(.*?)```", PAGE, re.DOTALL))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("python")


@pytest.fixture(scope="module")
def run(folder):
    """What the page's code prints, and the names of the modules that it has loaded by then."""
    script = blocks("python") + "import sys\nprint(*sys.modules)\n"
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    environment |= {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    output = subprocess.check_output([sys.executable, "-c", script], cwd=folder, env=environment, encoding="utf-8")
    *lines, modules = output.splitlines()
    return lines, modules.split()


def test_the_code_prints_what_the_page_shows(run):
    lines, _ = run
    assert lines == blocks("text").splitlines()


def test_neither_django_nor_pyplot_is_imported(run):
    _, modules = run
    assert {"django", "matplotlib.pyplot", "matplotlib.figure"} & set(modules) == {"matplotlib.figure"}


def test_the_chart_is_written(run, folder):
    assert "Water content w (%)" in PdfReader(folder / "compaction.pdf").pages[0].extract_text()
    with Image.open(folder / "compaction.png") as picture:
        assert (11, 106, 138) in {colour for _, colour in picture.convert("RGB").getcolors(2**24)}  # the fitted curve


def test_the_numbers_shown_agree_with_arithmetic():
    shown = blocks("text")
    assert f"w = {100 * 5 / 25:.1f} %, dry density = {1.92 / 1.2:.3f} g/cm³, e = {2.7 / 1.6 - 1:.4f}" in shown
    dry = [1.815 / 1.10, 1.960 / 1.12, 2.052 / 1.14, 2.030 / 1.16, 1.947 / 1.18]
    assert str([f"{density:.3f}" for density in dry]) in shown
    # The points are symmetrical about the third, which is therefore the peak.
    assert f"{100 * (1 - dry[2] / 2.7 - dry[2] * 0.14):.4f}\n{dry[2]:.2f} 14\n" in shown
    in_pcf = [float(number) for number in shown.splitlines()[-1].strip("[]").split()]
    assert in_pcf == pytest.approx([62.428 * density for density in dry], abs=0.05)
