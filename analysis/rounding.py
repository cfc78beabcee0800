"""Rounding on the decimal value, as a person with the standard in hand would do it."""

from decimal import ROUND_HALF_EVEN, Context, Decimal

# Wide enough to write any float in full.
_EXACT = Context(prec=700)


def denoise(value: float) -> float:
    """Strip floating-point noise, so that 0.6 / 0.1 compares equal to 6 and 0.1 + 0.2 − 0.3 to 0."""
    return float(f"{value:.12g}") if abs(value) >= 1e-13 else 0.0


def _decimal(value: float) -> Decimal:
    return Decimal(f"{value:.12g}")


def round_to_step(value: float, step: str, ties: str = ROUND_HALF_EVEN) -> Decimal:
    """Round to a multiple of `step`, such as "0.1" or "0.5", keeping the step's decimal places."""
    size = Decimal(step)
    steps = _EXACT.divide(_decimal(value), size).quantize(Decimal(1), ties, _EXACT)
    rounded = _EXACT.multiply(steps, size)
    return rounded if rounded else abs(rounded)  # never "-0.0"


def round_to_figures(value: float, figures: int, ties: str = ROUND_HALF_EVEN) -> Decimal:
    """Round to significant figures, keeping trailing zeros: 9.96 to two figures is 10, and 2 is 2.0."""
    if value == 0:
        return Decimal(0)
    rounded = Context(prec=figures, rounding=ties).plus(_decimal(value))
    return rounded.quantize(Decimal(1).scaleb(rounded.adjusted() - figures + 1), context=_EXACT)
