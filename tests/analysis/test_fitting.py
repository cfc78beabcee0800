import pytest

from analysis.errors import Indeterminate
from analysis.fitting import Line, fit_line, fit_line_through_origin


def test_least_squares():
    # By arithmetic: Sxy = 3 and Sxx = 5 about the means, 2.5 and 3.
    line = fit_line([1, 2, 3, 4], [2, 3, 3, 4])
    assert (line.slope, line.intercept) == pytest.approx((0.6, 1.5))


def test_a_large_offset_costs_no_accuracy():
    assert fit_line([1e9, 1e9 + 1, 1e9 + 2], [1, 3, 5]).slope == pytest.approx(2, abs=1e-12)


def test_least_squares_through_the_origin():
    assert fit_line_through_origin([1, 2], [2, 5]) == Line(12 / 5, 0)


def test_reading_a_line_both_ways_and_crossing_another():
    line = Line.through(2, 7, slope=3)
    assert (line.at(0), line.x_at(13), line.crossing(Line(-1, 21))) == (1, 4, 5)


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: fit_line([], []),
        lambda: fit_line([1], [1]),
        lambda: fit_line([0, 0], [1, 2]),
        lambda: fit_line([0.3, 0.1 + 0.2], [1, 2]),
        lambda: fit_line_through_origin([0, 0], [1, 2]),
        lambda: Line(0, 1).x_at(2),
        lambda: Line(0.3, 0).crossing(Line(0.1 + 0.2, 1)),
        lambda: Line(0, 0).crossing(Line(0, 1)),
    ],
)
def test_what_fixes_no_answer_says_so(attempt):
    with pytest.raises(Indeterminate):
        attempt()
