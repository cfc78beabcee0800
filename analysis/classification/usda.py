"""The texture classes of the United States Department of Agriculture."""

from analysis.classification.soil import Verdict
from analysis.errors import ImpossibleValue, require_not_negative, require_positive
from analysis.rounding import denoise


def usda_fractions_pct(
    passing_2mm_pct: float, passing_50um_pct: float, passing_2um_pct: float
) -> tuple[float, float, float]:
    """Sand, silt and clay as percentages of the soil finer than 2 mm, from percentages of the whole.

    Rounded percentages may overlap, so each is capped at that of the next coarser size.
    """
    require_positive(passing_2mm_pct=passing_2mm_pct)
    require_not_negative(passing_50um_pct=passing_50um_pct, passing_2um_pct=passing_2um_pct)
    whole, fines = passing_2mm_pct, min(passing_50um_pct, passing_2mm_pct)
    clay = min(passing_2um_pct, fines)
    return 100 * (whole - fines) / whole, 100 * (fines - clay) / whole, 100 * clay / whole


def usda_texture(sand_pct: float, clay_pct: float) -> Verdict:
    """The texture class (USDA Soil Survey Manual), in `name`.

    Percentages are of the soil finer than 2 mm: sand is coarser than 0.05 mm, clay finer than 0.002 mm, and the rest silt.
    """
    require_not_negative(sand_pct=sand_pct, clay_pct=clay_pct)
    sand, clay, silt = denoise(sand_pct), denoise(clay_pct), round(100 - sand_pct - clay_pct, 9)
    if silt < 0:
        raise ImpossibleValue("Sand and clay come to more than 100 %.")
    # The first that holds decides, so a rule states only what parts its class from those below it.
    rules = (
        ("Sand", denoise(silt + 1.5 * clay) < 15, "silt + 1.5 × clay is under 15"),
        ("Loamy sand", denoise(silt + 2 * clay) < 30, "silt + 1.5 × clay is 15 or more, and silt + 2 × clay under 30"),
        ("Sandy clay", clay >= 35 and sand > 45, "clay is 35 or more, and sand over 45"),
        ("Silty clay", clay >= 40 and silt >= 40, "clay and silt are each 40 or more"),
        ("Clay", clay >= 40, "clay is 40 or more, sand at most 45 and silt under 40"),
        ("Sandy clay loam", clay >= 20 and silt < 28 and sand > 45, "clay is 20 to 35, silt under 28 and sand over 45"),
        ("Silty clay loam", clay >= 27 and sand <= 20, "clay is 27 to 40, and sand at most 20"),
        ("Clay loam", clay >= 27, "clay is 27 to 40, and sand 20 to 45"),
        ("Silt", silt >= 80 and clay < 12, "silt is 80 or more, and clay under 12"),
        ("Silt loam", silt >= 50, "silt is 50 or more, and clay under 27"),
        ("Loam", clay >= 7 and sand <= 52, "clay is 7 to 27, silt 28 to 50 and sand at most 52"),
        (
            "Sandy loam",
            True,
            "silt + 2 × clay is 30 or more, clay under 20 and silt under 50, with too much sand for loam",
        ),
    )
    name, reason = next((name, reason) for name, holds, reason in rules if holds)
    shares = f"The soil finer than 2 mm is {sand:.4g} % sand, {silt:.4g} % silt and {clay:.4g} % clay."
    return Verdict(name=name, path=[shares, f"{name}: {reason}."])
