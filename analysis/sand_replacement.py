"""Sand replacement (ASTM D1556, BS 1377-9). The pourer is weighed before and after it fills its cone and the space below."""

from analysis.errors import ImpossibleValue, require_not_negative, require_positive
from analysis.rounding import denoise


def sand_density_g_cm3(before_g: float, after_g: float, cone_g: float, container_volume_cm3: float) -> float:
    """The bulk density of the sand, from a pour into a container of known volume."""
    require_positive(container_volume_cm3=container_volume_cm3)
    return _sand_below_cone_g(before_g, after_g, cone_g) / container_volume_cm3


def hole_volume_cm3(before_g: float, after_g: float, cone_g: float, sand_density_g_cm3: float) -> float:
    """The volume of the test hole, from the mass of calibrated sand that fills it."""
    require_positive(sand_density_g_cm3=sand_density_g_cm3)
    return _sand_below_cone_g(before_g, after_g, cone_g) / sand_density_g_cm3


def _sand_below_cone_g(before_g: float, after_g: float, cone_g: float) -> float:
    require_not_negative(before_g=before_g, after_g=after_g, cone_g=cone_g)
    if denoise(before_g - after_g) <= cone_g:
        raise ImpossibleValue("No more sand ran out than the cone alone holds.")
    return before_g - after_g - cone_g
