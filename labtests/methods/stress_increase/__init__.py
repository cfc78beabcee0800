"""The vertical stress that surface loads add in the ground."""

from labtests.declaration import Method
from labtests.methods.stress_increase import calculation, charts, examples, readings, results

METHOD = Method(
    key="stress-increase",
    title="Stress increase",
    family="Phase and stress",
    kind="calculation",
    summary="The vertical stress that any number of surface loads add at a point, with its profile and pressure bulbs.",
    designation="Elastic half-space (Boussinesq, Westergaard) or 2:1 spread",
    readings=readings.StressIncreaseReadings,
    results=results.StressIncreaseResults,
    calculate=calculation.calculate,
    charts=charts.charts,
    assumptions=[
        "The loads are vertical and flexible, on the surface of level ground, and their effects add.",
        "Boussinesq's ground is uniform, isotropic and elastic. Westergaard's cannot strain sideways, as if finely layered.",
        "A load is placed by its centre, with its width along x. Lines, strips and embankments run along y without end.",
        "A polygon is integrated exactly, which is what Newmark's chart does by counting.",
        "The 2:1 rule spreads the whole load evenly over its outline moved out by half the depth, and gives nothing beyond."
        " A point spreads over a square, an embankment as the strip of equal weight, and a polygon only if it is convex.",
    ],
    examples=examples.EXAMPLES,
)
