"""What a classification gives."""

from labtests.declaration import Results, figures, places, result, table


class SystemFractions(Results):
    system: str | None = result("System")
    boundaries: str | None = result("Parted at (mm)")
    gravel_pct: float | None = result("Gravel", places(1))
    sand_pct: float | None = result("Sand", places(1))
    fines_pct: float | None = result("Fines", places(1))


class Undecided(Results):
    system: str | None = result("System")
    needs: str | None = result("Still needs")


class ClassificationResults(Results):
    uscs_symbol: str | None = result("USCS symbol", headline=True)
    uscs_name: str | None = result("USCS group name")
    aashto_group: str | None = result("AASHTO group", headline=True)
    aashto_group_index: float | None = result("AASHTO group index", places(0), symbol="GI")
    is_symbol: str | None = result("IS 1498 symbol", headline=True)
    bs_symbol: str | None = result("British plasticity chart", headline=True)
    bs_name: str | None = result("British description of the fines")
    iso_symbol: str | None = result("ISO 14688-2 plasticity chart")
    iso_name: str | None = result("ISO 14688-2 description of the fines")
    iso_grading: str | None = result("ISO 14688-2 grading")
    usda_texture: str | None = result("USDA texture")
    usda_sand_pct: float | None = result("USDA sand", places(1))
    usda_silt_pct: float | None = result("USDA silt", places(1))
    usda_clay_pct: float | None = result("USDA clay", places(1))
    liquid_limit_pct: float | None = result("Liquid limit", places(0), symbol="LL")
    plasticity_index_pct: float | None = result("Plasticity index", places(0), symbol="PI")
    uniformity_coefficient: float | None = result("Uniformity coefficient", figures(3), symbol="C~u~")
    curvature_coefficient: float | None = result("Coefficient of curvature", places(2), symbol="C~c~")
    fractions: list[SystemFractions] = table("Fractions of the soil without its cobbles")
    undecided: list[Undecided] = table("Undecided")
