import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis.rounding import round_to_step
from analysis.standards import STANDARDS
from labtests.declaration import places

near_ties = st.builds(
    lambda thousandths, off: thousandths / 1000 + off,
    st.integers(-(10**10), 10**10).map(lambda number: 5 * number),
    st.sampled_from([0, 1e-15, -1e-15, 1e-9, -1e-9, 2e-5, -2e-5]),
)


@pytest.mark.parametrize("standard", STANDARDS.values(), ids=STANDARDS)
@given(value=st.floats(-1e9, 1e9) | near_ties, decimals=st.integers(0, 4))
def test_decimal_places_are_always_those_of_decimal_arithmetic(standard, value, decimals):
    assert places(decimals)(value, standard, 1) == f"{round_to_step(value, f'1e-{decimals}', standard.ties):f}"


@pytest.mark.parametrize(("value", "printed"), [(2.675, "2.68"), (-0.001, "0.00"), (0.1 + 0.2 + 0.015, "0.32")])
def test_a_tie_is_judged_on_the_decimal_value_and_zero_has_no_sign(value, printed):
    assert places(2)(value, STANDARDS["astm"], 1) == printed
