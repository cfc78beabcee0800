import io
import math
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex

from labtests import symbols
from labtests.charts import Area, Axis, Band, Chart, Curve, Handle, Label, Points, Rule, to_figure
from labtests.charts.svg import render
from labtests.declaration import calculate, charts_of
from labtests.methods import all_methods

# Matplotlib only warns of a missing glyph or an impossible limit.
pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

TO_TEN = Axis("", low=0, high=10)


def drawn(chart, units="si"):
    figure = to_figure(chart, units=units)
    figure.set_dpi(96)  # so that its pixels are the chart's
    FigureCanvasAgg(figure).draw()
    [axes] = figure.axes
    return axes


def axes_of(*layers, x=TO_TEN, y=TO_TEN, units="si", **options):
    return drawn(Chart("key", "Title", x, y, layers, **options), units)


def texts(artists):
    return [one.get_text() for one in artists]


def test_values_limits_and_titles_are_in_the_units_asked_for():
    x, y = Axis("Stress", "kpa", customary="psf"), Axis("Depth", "m", low=0, high=6.096, reverse=True)
    layers = Points([47.880259], [3.048]), Rule(y=1.524), Label(47.880259, 3.048, "Here")
    si, us = (axes_of(*layers, x=x, y=y, units=units) for units in ("si", "us"))
    assert (si.get_xlabel(), si.get_ylabel()) == ("Stress (kPa)", "Depth (m)")
    assert (us.get_xlabel(), us.get_ylabel()) == ("Stress (psf)", "Depth (ft)")
    assert si.lines[0].get_xydata().tolist() == [[47.880259, 3.048]]
    assert us.lines[0].get_xydata()[0] == pytest.approx([1000, 10])
    assert us.lines[1].get_ydata() == pytest.approx([5, 5])
    assert us.texts[0].xy == pytest.approx((1000, 10))
    assert us.get_ylim() == pytest.approx((20, 0))


def test_unknown_units_are_refused():
    with pytest.raises(ValueError, match="'si', 'us' or 'kgf'"):
        axes_of(units="imperial")


@pytest.mark.parametrize(
    ("axis", "halfway", "ticks"),
    [
        (Axis("", scale="log", low=0.01, high=100), 1, [0.01, 0.1, 1, 10, 100]),
        (Axis("", scale="sqrt", low=0, high=36), 9, [0, 1, 4, 9, 16, 25, 36]),
        (Axis("", low=0.5, high=3.5, whole=True), 2, [1, 2, 3]),
    ],
)
def test_scales_and_their_ticks(axis, halfway, ticks):
    axes = axes_of(x=axis)
    assert axes.get_xlim() == pytest.approx((axis.low, axis.high))
    assert (axes.transData - axes.transAxes).transform((halfway, 0))[0] == pytest.approx(0.5)
    assert axes.get_xticks() == pytest.approx(ticks)
    assert texts(axes.get_xticklabels()) == list(map(str, ticks))


def test_a_line_breaks_where_a_value_has_no_place():
    axes = axes_of(Curve([1, 2, 0, 4, 5, 6], [1, 2, 3, 4, math.nan, math.inf]), x=Axis("", scale="log"))
    assert np.isnan(axes.lines[0].get_xydata()).any(axis=1).tolist() == [False, False, True, False, True, True]


def test_what_lies_outside_the_frame_is_left_out_and_moves_no_limit():
    outside = Rule(x=11), Label(11, 1, "Gone"), Band(11, 12, "Gone"), Handle(1, 1, "Not printed")
    axes = axes_of(Points([1, 10, 11], [1, 2, 3], joined=True), *outside)
    join, marks = axes.lines
    assert (list(join.get_xdata()), list(marks.get_xdata())) == ([1, 10, 11], [1, 10])
    assert (axes.get_xlim(), len(axes.texts), len(axes.patches)) == ((0, 10), 0, 0)
    assert axes_of(Points([1, 2], [1, 2]), Curve([0, 99], [0, 1], sets_limits=False), x=Axis("")).get_xlim()[1] < 3


def test_tones_dashes_and_markers():
    axes = axes_of(
        Points([1], [1], tone=1, hollow=True),
        Points([2], [2], tone="alert", marker="down"),
        Curve([0, 1], [0, 1], tone=1, width=2),
        Curve([0, 1], [0, 1], tone=1, dash="solid"),
        Area([0, 4, 4], [0, 0, 3], tone="water", opacity=0.4, outline=True),
    )
    square, down, dashed, solid = axes.lines
    assert [(one.get_marker(), to_hex(one.get_markerfacecolor())) for one in (square, down)] == [
        ("s", "#ffffff"),
        ("v", "#b3261e"),
    ]
    assert square.get_markeredgecolor() == dashed.get_color() == "#c25700"
    assert (dashed.is_dashed(), solid.is_dashed(), dashed.get_linewidth()) == (True, False, 1.5)
    [area] = axes.patches
    assert area.get_xy().tolist() == [[0, 0], [4, 0], [4, 3], [0, 0]]
    assert [to_hex(one, keep_alpha=True) for one in (area.get_facecolor(), area.get_edgecolor())] == [
        "#2b7bd066",
        "#1c2530ff",
    ]


def test_bands_stand_in_tiers_above_the_frame():
    axes = axes_of(Band(0, 2, "Fine"), Band(2, 2.3, "Medium"), Band(2, 99, "Sand", tier=1), x=Axis("", low=1, high=10))
    assert texts(axes.texts) == ["Fine", "M", "Sand"]
    assert [tuple(box.get_bbox().intervalx.round(6)) for box in axes.patches] == [(1, 2), (2, 2.3), (2, 10)]
    assert [box.get_window_extent().y0 - axes.bbox.y1 for box in axes.patches] == pytest.approx([0, 0, 17])


def test_a_label_is_nudged_into_the_frame():
    axes = axes_of(Label(10, 10, "In the corner", dx=5, dy=-5), Rule(y=0, text="Ground"))
    assert texts(axes.texts) == ["In the corner", "Ground"]
    assert [axes.bbox.count_contains(text.get_window_extent().corners()) for text in axes.texts] == [4, 4]


def test_equal_scale_keeps_a_circle_round():
    axes = axes_of(Curve([0, 400], [0, 20]), x=Axis("σ", "kpa"), y=Axis("τ", "kpa"), equal_scale=True)
    across, up = axes.transData.transform((10, 10)) - axes.transData.transform((0, 0))
    assert across == pytest.approx(up)


@pytest.mark.parametrize("scale", ["linear", "log", "sqrt"])
def test_an_empty_chart_has_a_frame_and_an_empty_diagram_has_nothing(scale):
    empty = Points([], [], "None"), Curve([], [], "None"), Area([], [], "None")
    chart, diagram = (axes_of(*empty, x=Axis("Time", "min", scale=scale), diagram=flag) for flag in (False, True))
    assert (chart.get_xlabel(), chart.get_legend()) == ("Time (min)", None)
    assert [np.asarray(axes.figure.canvas.buffer_rgba()).min() == 255 for axes in (chart, diagram)] == [False, True]


def test_the_legend_reads_along_its_rows_under_the_frame():
    axes = axes_of(*(Points([1], [1], f"_BH{number // 2}", tone=number) for number in range(60)))
    legend = axes.get_legend()
    read = sorted(
        legend.get_texts(), key=lambda text: (-round(text.get_window_extent().y0), text.get_window_extent().x0)
    )
    assert texts(read) == [*(f"_BH{number}" for number in range(24)), "and 6 more"]
    assert 0 <= legend.get_window_extent().y0 < legend.get_window_extent().y1 < axes.xaxis.get_tightbbox().y0


def printed(marked):
    """Each piece of text that matplotlib sets for a label, by its size."""
    figure = axes_of(Label(1, 5, marked), diagram=True).figure
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(svg := io.StringIO(), format="svg")
    sizes = {}
    for size, text in re.findall(r"font-size: ([\d.]+)px[^>]*>([^<]*)</", svg.getvalue()):
        sizes[float(size)] = sizes.get(float(size), "") + text.replace("\xa0", " ")
    return [sizes[size] for size in sorted(sizes, reverse=True)]


def test_marks_become_subscripts_and_superscripts():
    assert printed("ρ~d,max~ at 10^−4^") == ["ρ at 10", "d,max−4"]
    assert axes_of(x=Axis("c~v~ m^2^")).get_xlabel() == r"c$_{\mathregular{v}}$ m$^{\mathregular{2}}$"
    assert printed("a~{#~") == ["a{#"]  # mathtext cannot take it


@pytest.mark.parametrize("name", ["$5 or $6", r"$\alpha$", "\\$", "C:\\", "a~b~ c^d^ {e}_f % #"])
def test_a_user_s_text_stays_text(name):
    assert printed(symbols.literal(name)) == [name]
    assert printed(symbols.literal(name) + "~d~") == [name, "d"]


@pytest.mark.parametrize("key", [key for key, method in all_methods().items() if method.charts])
def test_every_method_s_charts_match_their_svg(key):
    method = all_methods()[key]
    example = method.examples[0]
    results = calculate(method, example.standard, example.readings).results
    charts = charts_of(method, example.standard, example.readings, results)
    assert charts
    for chart in charts:
        axes, svg = drawn(chart, "us"), render(chart, units="us")
        for name in "xy":
            scale, *numbers = re.search(f'data-{name}="([^"]+)"', svg)[1].split()
            low, high, start_px, end_px = map(float, numbers)
            straighten = {"linear": np.array, "log": np.log10, "sqrt": np.sqrt}[scale]
            limits = straighten(sorted(getattr(axes, f"get_{name}lim")()))
            assert limits == pytest.approx([low, high], rel=1e-9, abs=1e-15)
            assert axes.bbox.size["xy".index(name)] == pytest.approx(abs(end_px - start_px), abs=0.11)
        ticks = [] if chart.diagram else [*axes.get_xticklabels(), *axes.get_yticklabels(), "x title", "y title"]
        legend = axes.get_legend().get_texts() if axes.get_legend() else []
        assert len([*ticks, *axes.texts, *legend]) == svg.count("<text")
        assert axes.figure.bbox.padded(1).count_contains(axes.get_tightbbox().corners()) == 4, chart.key


def test_matplotlib_is_loaded_only_for_a_figure_and_pyplot_never():
    script = """
import io, sys
import labtests.charts as charts
assert "matplotlib" not in sys.modules
charts.to_figure(charts.Chart("", "", charts.Axis(""), charts.Axis(""), [])).savefig(io.BytesIO())
print(sorted({"django", "matplotlib.figure", "matplotlib.pyplot", "tkinter"} & set(sys.modules)))
"""
    output = subprocess.check_output([sys.executable, "-c", script], cwd=Path(__file__).parents[2], text=True)
    assert output.strip() == "['matplotlib.figure']"
