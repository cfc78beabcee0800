"""The classification sheet."""

from labtests.declaration import Quantity, Readings, Source, flag, grid, number


class CurvePoint(Readings):
    size_mm: float | None = number("Size", positive=True, customary="sieve")
    passing_pct: float | None = number("Passing", possible=(0, 100))


class ClassificationReadings(Readings):
    gravel_pct: float | None = number("Gravel, over 4.75 mm", section="Grading", possible=(0, 100))
    sand_pct: float | None = number("Sand, 4.75 to 0.075 mm", possible=(0, 100))
    fines_pct: float | None = number(
        "Fines, under 0.075 mm",
        help="For fractions parted at other sizes, give the grading curve instead.",
        possible=(0, 100),
    )
    cobbles_pct: float | None = number(
        "Cobbles, over 75 mm",
        extra="Cobbles",
        help="With this, every percentage is of the whole sample.",
        possible=(0, 100),
    )
    passing_2mm_pct: float | None = number("Passing 2 mm", possible=(0, 100))
    passing_425um_pct: float | None = number("Passing 425 µm", possible=(0, 100))
    passing_50um_pct: float | None = number("Finer than 50 µm", extra="USDA texture", possible=(0, 100))
    clay_pct: float | None = number("Finer than 2 µm", extra="USDA texture", possible=(0, 100))
    uniformity_coefficient: float | None = number("Uniformity coefficient", symbol="C~u~", possible=(1, 1e9))
    curvature_coefficient: float | None = number("Coefficient of curvature", symbol="C~c~", positive=True)
    d10_mm: float | None = number(
        "Size at 10 % passing", symbol="D~10~", positive=True, customary="mm", extra="D-values"
    )
    d30_mm: float | None = number(
        "Size at 30 % passing", symbol="D~30~", positive=True, customary="mm", extra="D-values"
    )
    d60_mm: float | None = number(
        "Size at 60 % passing", symbol="D~60~", positive=True, customary="mm", extra="D-values"
    )
    curve: list[CurvePoint] = grid(
        "Grading curve",
        row="Point",
        start_rows=6,
        max_rows=600,
        extra="Grading curve",
        help="In place of the figures above. Each system reads it at its own sizes.",
    )
    liquid_limit_pct: float | None = number(
        "Liquid limit", symbol="LL", section="Plasticity", positive=True, source=Source(quantity=Quantity.LIQUID_LIMIT)
    )
    plastic_limit_pct: float | None = number(
        "Plastic limit", symbol="PL", positive=True, source=Source(quantity=Quantity.PLASTIC_LIMIT)
    )
    non_plastic: bool = flag("Non-plastic", help="Tested and found so. Leave it off if the limits were not tested.")
    oven_dried_liquid_limit_pct: float | None = number("Oven-dried liquid limit", positive=True, extra="Organic soil")
    peat: bool = flag("Peat", extra="Organic soil", help="Mainly plant remains, as judged by eye and smell.")
