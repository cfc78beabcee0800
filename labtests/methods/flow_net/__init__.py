"""The flow net under a weir or sheet piles."""

from analysis.flow_net.grid import MOST_CELLS
from labtests.declaration import Method
from labtests.methods.flow_net import calculation, charts, examples, readings, results

METHOD = Method(
    key="flow-net",
    title="Flow net",
    family="Seepage",
    kind="calculation",
    summary="Steady seepage under a weir or a sheet pile wall: the net, discharge, uplift and safety against piping.",
    designation="Laplace's equation, by finite volumes",
    readings=readings.FlowNetReadings,
    results=results.FlowNetResults,
    calculate=calculation.calculate,
    charts=charts.charts,
    examples=examples.EXAMPLES,
    assumptions=[
        "Flow is steady, confined and two-dimensional, and follows Darcy's law.",
        "One uniform, saturated layer lies on impervious ground and runs on without end. Its bed is level, and the same "
        "on both sides.",
        "The principal permeabilities are horizontal and vertical. The net is drawn to true scale, so in anisotropic soil "
        "its fields are not squares.",
        "The base and the sheet piles do not leak, the piles have no thickness, and no gap opens under the base.",
        "The exit gradient is that beside the downstream face. At a toe with no sheet pile or embedment it is infinite, "
        "and none is given.",
        "Safety against piping is the critical gradient over the exit gradient (Harza). Safety against heave is that of "
        "Terzaghi's prism, as deep as the downstream face and half as wide. Neither covers erosion along the base.",
        f"The grid is finest at corners and tips, and has at most {MOST_CELLS:,} cells. The discharge errs low, and the "
        "change from a grid half as fine is reported.",
    ],
)
