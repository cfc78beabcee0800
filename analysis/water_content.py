"""Water content: the mass of water as a percentage of the mass of dry soil."""

from analysis.errors import ImpossibleValue, require_not_negative, require_positive


def water_content_oven(tin_g: float, tin_wet_g: float, tin_dry_g: float) -> float:
    """Water content in % from a tin weighed empty, with wet soil and with dry soil (ASTM D2216)."""
    require_not_negative(tin_g=tin_g, tin_wet_g=tin_wet_g, tin_dry_g=tin_dry_g)
    if tin_dry_g > tin_wet_g:
        raise ImpossibleValue("The soil weighs more dry than wet.")
    if tin_dry_g <= tin_g:
        raise ImpossibleValue("The tin holds no dry soil.")
    return 100 * (tin_wet_g - tin_dry_g) / (tin_dry_g - tin_g)


def water_content_pycnometer(wet_soil_g: float, buoyant_g: float, specific_gravity: float) -> float:
    """Water content in % without drying: w = m / m′ × (Gs − 1) / Gs − 1.

    `buoyant_g` (m′) is how much more the pycnometer weighs topped up over the soil than full of water alone.
    """
    require_positive(wet_soil_g=wet_soil_g, buoyant_g=buoyant_g, specific_gravity=specific_gravity)
    if specific_gravity <= 1:
        raise ImpossibleValue("The pycnometer method needs particles that are denser than water.")
    dry_soil_g = buoyant_g * specific_gravity / (specific_gravity - 1)
    wet_over_dry = round(wet_soil_g / dry_soil_g, 12)
    if wet_over_dry < 1:
        raise ImpossibleValue(
            "These masses mean more dry soil than there was wet soil. Check the specific gravity too."
        )
    return 100 * (wet_over_dry - 1)


def water_content_from_wet_basis(wet_basis_pct: float) -> float:
    """Water content in % from water as a share of the wet mass, which is what a carbide meter's gauge shows."""
    require_not_negative(wet_basis_pct=wet_basis_pct)
    if wet_basis_pct >= 100:
        raise ImpossibleValue("Water cannot be the whole of the wet mass.")
    return 100 * wet_basis_pct / (100 - wet_basis_pct)


def dry_mass_g(wet_mass_g: float, water_content_pct: float) -> float:
    """The oven-dry mass of moist or air-dry soil, m / (1 + w)."""
    require_positive(wet_mass_g=wet_mass_g)
    require_not_negative(water_content_pct=water_content_pct)
    return wet_mass_g / (1 + water_content_pct / 100)
