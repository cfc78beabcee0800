"""Shrinkage on drying. Water is 1 g/cm³."""

from analysis.errors import ImpossibleValue, require_positive
from analysis.water import WATER_DENSITY_G_CM3


def shrinkage_limit_pct(wet_soil_g: float, dry_soil_g: float, wet_volume_cm3: float, dry_volume_cm3: float) -> float:
    """The water content at which a saturated pat stops shrinking (ASTM D4943, IS 2720 Part 6)."""
    require_positive(
        wet_soil_g=wet_soil_g, dry_soil_g=dry_soil_g, wet_volume_cm3=wet_volume_cm3, dry_volume_cm3=dry_volume_cm3
    )
    if dry_volume_cm3 > wet_volume_cm3:
        raise ImpossibleValue("The pat is larger dry than wet.")
    water_left_g = wet_soil_g - dry_soil_g - (wet_volume_cm3 - dry_volume_cm3) * WATER_DENSITY_G_CM3
    if round(water_left_g, 9) < 0:
        raise ImpossibleValue("The pat shrank by more than the volume of the water that it lost.")
    return 100 * max(0, water_left_g) / dry_soil_g


def shrinkage_ratio(dry_soil_g: float, dry_volume_cm3: float) -> float:
    """The change in volume, as a share of the dry volume, for each unit change in water content above the limit."""
    require_positive(dry_soil_g=dry_soil_g, dry_volume_cm3=dry_volume_cm3)
    return dry_soil_g / (dry_volume_cm3 * WATER_DENSITY_G_CM3)


def linear_shrinkage_pct(wet_length: float, dry_length: float) -> float:
    """The loss of length as a share of the wet length, both in one unit (BS 1377-2, IS 2720 Part 20)."""
    require_positive(wet_length=wet_length, dry_length=dry_length)
    if dry_length > wet_length:
        raise ImpossibleValue("The soil is longer dry than wet.")
    return 100 * (1 - dry_length / wet_length)


def volumetric_shrinkage_pct(wet_volume_cm3: float, dry_volume_cm3: float) -> float:
    """The loss of volume as a share of the dry volume (IS 2720 Part 6)."""
    require_positive(wet_volume_cm3=wet_volume_cm3, dry_volume_cm3=dry_volume_cm3)
    if dry_volume_cm3 > wet_volume_cm3:
        raise ImpossibleValue("The pat is larger dry than wet.")
    return 100 * (wet_volume_cm3 - dry_volume_cm3) / dry_volume_cm3


def specific_gravity_of_pat(wet_soil_g: float, dry_soil_g: float, wet_volume_cm3: float) -> float:
    """Gs, taking the wet pat as saturated, so that its solids fill all that its water does not."""
    require_positive(wet_soil_g=wet_soil_g, dry_soil_g=dry_soil_g, wet_volume_cm3=wet_volume_cm3)
    solids_cm3 = wet_volume_cm3 - (wet_soil_g - dry_soil_g) / WATER_DENSITY_G_CM3
    if round(solids_cm3, 9) <= 0:
        raise ImpossibleValue("The water that the pat lost would alone fill its wet volume.")
    return dry_soil_g / (solids_cm3 * WATER_DENSITY_G_CM3)
