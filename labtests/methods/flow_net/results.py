"""The flow net's results."""

from pydantic import BaseModel

from labtests.declaration import Results, drawing, figures, places, result, rows, scientific


class PileHeads(Results):
    """The share of the head difference that is left at Khosla's key points."""

    upstream_head_pct: float | None = result("Head left, upstream", places(1), symbol="φ~E~")
    tip_head_pct: float | None = result("Head left, tip", places(1), symbol="φ~D~")
    downstream_head_pct: float | None = result("Head left, downstream", places(1), symbol="φ~C~")


class Line(BaseModel):
    # The API has two classes called Line, so it names each by its module. Generated clients depend on the released name.
    __module__ = "labtests.methods.flow_net.sheet"

    x: list[float]
    y: list[float]


class Net(BaseModel):
    """Lines of distance and depth."""

    equipotentials: list[Line]
    flow_lines: list[Line]


class FlowNetResults(Results):
    discharge_m3_s_m: float | None = result("Discharge", scientific(3), symbol="q", headline=True)
    shape_factor: float | None = result("Shape factor", figures(3), symbol="N~f~/N~d~")
    equivalent_k_m_s: float | None = result("Equivalent permeability", scientific(3), symbol="k′")
    uplift_kn_m: float | None = result("Uplift on the base", figures(3), symbol="U", headline=True)
    uplift_position_m: float | None = result("Uplift acts at distance", places(2), symbol="x~U~")
    exit_gradient: float | None = result("Exit gradient", figures(3), symbol="i~e~", headline=True)
    critical_gradient: float | None = result("Critical gradient", figures(3), symbol="i~c~")
    piping_factor: float | None = result("Factor of safety, piping", places(2), symbol="F~p~", headline=True)
    heave_factor: float | None = result("Factor of safety, heave", places(2), symbol="F~h~")
    grid_cells: int | None = result("Cells in the grid", places(0))
    grid_change_pct: float | None = result("Change in discharge from a grid half as fine", places(1))
    sheet_piles: list[PileHeads] = rows("sheet_piles", coupled=True)
    net: Net | None = drawing("The net")
    base_pressure: Line | None = drawing("Distance and water pressure along the base")
