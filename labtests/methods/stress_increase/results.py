"""The stress increase at the point, below it and over the section through it."""

from pydantic import BaseModel

from labtests.declaration import Results, drawing, figures, places, result, rows, table


class LoadResults(Results):
    influence_factor: float | None = result("Influence factor", places(4), symbol="I")
    vertical_stress_kpa: float | None = result("Stress increase", figures(3), symbol="Δσ~z~", customary="psf")


class DepthResults(Results):
    depth_m: float | None = result("Depth", places(2), symbol="z")
    vertical_stress_kpa: float | None = result("Stress increase", figures(3), symbol="Δσ~z~", customary="psf")


class Isobar(BaseModel):
    stress_kpa: float
    x_m: list[float]
    depth_m: list[float]


class Section(BaseModel):
    """The vertical section along x through the point."""

    left_m: float
    right_m: float
    # The pressure that the isobars are shares of, unless the loads are all points and lines.
    pressure_kpa: float | None
    isobars: list[Isobar]
    # Straight down through the point.
    depths_m: list[float]
    stresses_kpa: list[float]


class StressIncreaseResults(Results):
    vertical_stress_kpa: float | None = result(
        "Vertical stress increase", figures(3), symbol="Δσ~z~", headline=True, customary="psf"
    )
    loads: list[LoadResults] = rows("loads")
    profile: list[DepthResults] = table("Below the point")
    section: Section | None = drawing("Pressure bulbs and depth profile")
