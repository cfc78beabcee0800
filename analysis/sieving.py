"""Sieve analysis: from the masses on a stack of sieves to percentages of the whole sample. Masses are oven-dry."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from analysis.errors import ImpossibleValue, require_not_negative, require_positive
from analysis.rounding import denoise

# No error of weighing finds this much more soil than was sieved.
IMPOSSIBLE_GAIN_PCT = 2


@dataclass(frozen=True)
class SieveFraction:
    """`equivalent_mass_g` is the mass that stands for the whole sample on this sieve: less after each riffling."""

    retained_pct: float
    passing_pct: float
    equivalent_mass_g: float


def sieve_analysis(
    dry_mass_g: float, retained_g: Sequence[float], riffled_g: Mapping[int, tuple[float, float]] | None = None
) -> list[SieveFraction]:
    """The percentages retained on and passing each sieve (ASTM D6913, ISO 17892-4).

    `retained_g` is the mass on each sieve alone, coarsest first. `dry_mass_g` is the mass before washing, so soil that is
    washed out or lost counts as passing. Where the soil that passed a sieve was riffled or split, `riffled_g` maps that
    sieve's index to the masses before and after.
    """
    require_positive(dry_mass_g=dry_mass_g)
    fractions = []
    passing, pct_per_g, sieved_g, found_g = 100.0, 100 / dry_mass_g, dry_mass_g, 0.0
    for index, mass in enumerate(retained_g):
        require_not_negative(retained_g=mass)
        found_g += mass
        if is_impossible_gain(sieved_g, found_g):
            raise ImpossibleValue(f"The sieves hold {found_g:g} g, but only {sieved_g:g} g was sieved.")
        passing = max(passing - mass * pct_per_g, 0)
        fractions.append(SieveFraction(mass * pct_per_g, passing, 100 / pct_per_g))
        if riffled_g and index in riffled_g:
            pct_per_g *= riffling_factor(*riffled_g[index])
            sieved_g, found_g = riffled_g[index][1], 0.0
    return fractions


def riffling_factor(before_g: float, after_g: float) -> float:
    """How many grams of the soil before riffling each gram of the riffled part stands for."""
    require_positive(before_g=before_g, after_g=after_g)
    if after_g > denoise(before_g):
        raise ImpossibleValue(f"{before_g:g} g cannot be riffled to {after_g:g} g.")
    return before_g / after_g


def mass_loss_pct(sieved_g: float, found_g: float) -> float:
    """The share of the soil sieved that was not found on the sieves or in the pan. A gain is negative."""
    require_positive(sieved_g=sieved_g)
    require_not_negative(found_g=found_g)
    return round(100 * (sieved_g - found_g) / sieved_g, 10)


def is_impossible_gain(sieved_g: float, found_g: float) -> bool:
    """True if the masses found exceed the mass sieved by more than `IMPOSSIBLE_GAIN_PCT`."""
    require_not_negative(sieved_g=sieved_g, found_g=found_g)
    return denoise(found_g) > denoise(sieved_g * (1 + IMPOSSIBLE_GAIN_PCT / 100))
