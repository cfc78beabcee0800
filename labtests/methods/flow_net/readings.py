"""The flow net's sheet."""

from labtests.declaration import Quantity, Readings, Source, grid, number

DEFAULT_DROPS = 12
_PERMEAMETER = Source(quantity=Quantity.PERMEABILITY)


class SheetPile(Readings):
    x_m: float | None = number("Distance", symbol="x", signed=True, help="From the upstream edge of the base.")
    depth_m: float | None = number("Depth of tip", symbol="d", positive=True, help="Below the bed.")


class FlowNetReadings(Readings):
    layer_thickness_m: float | None = number("Layer thickness", symbol="T", positive=True, section="Soil")
    k_horizontal_m_s: float | None = number(
        "Horizontal permeability",
        symbol="k~h~",
        positive=True,
        usual=(1e-12, 1),
        source=_PERMEAMETER,
    )
    k_vertical_m_s: float | None = number(
        "Vertical permeability",
        symbol="k~v~",
        positive=True,
        usual=(1e-12, 1),
        source=_PERMEAMETER,
        help="If blank, the soil is taken as isotropic.",
    )
    saturated_unit_weight_kn_m3: float | None = number(
        "Saturated unit weight",
        symbol="γ~sat~",
        positive=True,
        usual=(14, 24),
        help="For safety against piping and heave.",
    )
    head_difference_m: float | None = number("Head difference", symbol="H", positive=True, section="Water")
    tailwater_depth_m: float = number("Depth of tailwater", symbol="h~t~", default=0, help="Above the downstream bed.")
    base_width_m: float = number(
        "Width of base", symbol="B", default=0, section="Structure", help="0 for a sheet pile wall on its own."
    )
    base_depth_m: float = number("Depth of base", symbol="D", default=0, help="Of its underside, below the bed.")
    sheet_piles: list[SheetPile] = grid("Sheet piles", row="Sheet pile", max_rows=4)
    head_drops: float | None = number(
        "Head drops to draw",
        symbol="N~d~",
        whole=True,
        possible=(2, 30),
        extra="Drawing",
        help=f"{DEFAULT_DROPS} if blank.",
    )
