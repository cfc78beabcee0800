"""How each standard turns loads into a bearing ratio."""

from dataclasses import dataclass

from labtests.declaration import ByStandard


@dataclass(frozen=True)
class Reference:
    """A penetration, and the load that standard crushed stone takes there."""

    penetration_mm: float
    load_n: float


@dataclass(frozen=True)
class Rules:
    shallow: Reference
    deep: Reference
    # Otherwise the higher of the two ratios governs at once.
    deep_needs_retest: bool
    # Otherwise the bottom is only a check on the top.
    averages_ends: bool


RULES = ByStandard(
    # 1000 and 1500 psi on 3 in².
    astm=Rules(Reference(2.54, 13_344.7), Reference(5.08, 20_017), deep_needs_retest=True, averages_ends=False),
    bs=Rules(Reference(2.5, 13_200), Reference(5, 20_000), deep_needs_retest=False, averages_ends=True),
    # 1370 and 2055 kgf.
    is_=Rules(Reference(2.5, 13_435.1), Reference(5, 20_152.7), deep_needs_retest=True, averages_ends=False),
)
