"""The size of a specimen: of a cylinder from its dimensions, and of a lump from the water that it displaces."""

import math

from analysis.errors import ImpossibleValue, require_not_negative, require_positive


def circle_area_mm2(diameter_mm: float) -> float:
    """π D² / 4: the cross-section of a specimen, mould or standpipe."""
    require_positive(diameter_mm=diameter_mm)
    return math.pi * diameter_mm**2 / 4


def cylinder_volume_cm3(diameter_mm: float, height_mm: float) -> float:
    """π D² H / 4: the volume of a specimen, ring, cutter or mould."""
    require_positive(height_mm=height_mm)
    return circle_area_mm2(diameter_mm) * height_mm / 1000


def volume_under_wax_cm3(
    displaced_g: float, water_density_g_cm3: float, wax_g: float, wax_density_g_cm3: float
) -> float:
    """The volume of a waxed lump less that of its wax (ISO 17892-2, ASTM D7263 and D4943)."""
    require_positive(
        displaced_g=displaced_g, water_density_g_cm3=water_density_g_cm3, wax_density_g_cm3=wax_density_g_cm3
    )
    require_not_negative(wax_g=wax_g)
    volume = displaced_g / water_density_g_cm3 - wax_g / wax_density_g_cm3
    if round(volume, 9) <= 0:
        raise ImpossibleValue("The wax alone would displace that much water, which leaves no room for the soil.")
    return volume
