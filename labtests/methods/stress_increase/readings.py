"""The loads, and the point at which their stress is wanted."""

from labtests.declaration import Readings, choice, grid, number
from labtests.methods.shared.ground import THEORIES

# The readings that each shape needs.
NEEDS = {
    "point": ("force_kn",),
    "line": ("force_kn_m",),
    "strip": ("pressure_kpa", "width_m"),
    "embankment": ("pressure_kpa", "crest_width_m", "slope_width_m"),
    "rectangle": ("pressure_kpa", "width_m", "length_m"),
    "circle": ("pressure_kpa", "diameter_m"),
    "ring": ("pressure_kpa", "diameter_m", "inner_diameter_m"),
    "polygon": ("pressure_kpa",),
}


def _for_shapes_with(name: str) -> dict[str, list[str]]:
    return {"shape": [shape for shape, names in NEEDS.items() if name in names]}


class Corner(Readings):
    x_m: float | None = number("Across", symbol="x", signed=True)
    y_m: float | None = number("Along", symbol="y", signed=True)


class SurfaceLoad(Readings):
    shape: str = choice("Shape", {shape: shape.capitalize() for shape in NEEDS}, default="rectangle")
    force_kn: float | None = number("Force", symbol="Q", signed=True, when=_for_shapes_with("force_kn"))
    force_kn_m: float | None = number("Force per length", symbol="p", signed=True, when=_for_shapes_with("force_kn_m"))
    pressure_kpa: float | None = number(
        "Pressure",
        symbol="q",
        signed=True,
        customary="psf",
        when=_for_shapes_with("pressure_kpa"),
        help="Negative for an excavation. Under an embankment's crest it is unit weight × height.",
    )
    width_m: float | None = number("Width along x", symbol="B", positive=True, when=_for_shapes_with("width_m"))
    length_m: float | None = number("Length along y", symbol="L", positive=True, when=_for_shapes_with("length_m"))
    crest_width_m: float | None = number("Crest width", symbol="B", when=_for_shapes_with("crest_width_m"))
    slope_width_m: float | None = number(
        "Width of each slope", symbol="a", positive=True, when=_for_shapes_with("slope_width_m")
    )
    diameter_m: float | None = number("Diameter", symbol="D", positive=True, when=_for_shapes_with("diameter_m"))
    inner_diameter_m: float | None = number("Inner diameter", symbol="d", when=_for_shapes_with("inner_diameter_m"))
    x_m: float = number("Centre across", symbol="x", default=0.0, signed=True)
    y_m: float = number("Centre along", symbol="y", default=0.0, signed=True)
    corners: list[Corner] = grid(
        "Corners",
        row="Corner",
        start_rows=4,
        max_rows=40,
        when={"shape": ["polygon"]},
        help="In order round the outline, measured from the load's x and y.",
    )


class StressIncreaseReadings(Readings):
    theory: str = choice("Theory", THEORIES, default="boussinesq")
    poisson_ratio: float = number(
        "Poisson's ratio", symbol="ν", default=0.0, possible=(0, 0.49), when={"theory": ["westergaard"]}
    )
    loads: list[SurfaceLoad] = grid("Loads", row="Load", max_rows=50, transposed=True)
    x_m: float = number("Across", symbol="x", default=0.0, signed=True, section="Stress wanted at")
    y_m: float = number("Along", symbol="y", default=0.0, signed=True)
    depth_m: float | None = number("Depth", symbol="z", help="Below the level of the loads.")
