"""Slope stability on circular slips."""

from labtests.declaration import Method
from labtests.methods.slope import calculation, charts, examples, readings, results

METHOD = Method(
    key="slope",
    title="Slope stability",
    family="Slopes",
    kind="calculation",
    summary="The factor of safety of a layered slope by the methods of slices, on a given circle or on the critical one.",
    designation="Methods of slices: Fellenius, Bishop's simplified and Spencer",
    readings=readings.SlopeReadings,
    results=results.SlopeResults,
    calculate=calculation.calculate,
    charts=charts.charts,
    examples=examples.EXAMPLES,
    assumptions=[
        "The slip is a circular arc in plane strain. A slide along a thin weak layer can be less safe than any circle.",
        "Layers are level. The first reaches up to the surface, and no slip passes below the last.",
        "Strength follows Mohr–Coulomb, with one factor on cohesion and friction and no partial factors.",
        "There is no tension crack, suction, reinforcement or earthquake load.",
        "Pore pressure is hydrostatic below the water table, or the pore pressure ratio times the weight of soil above. "
        "It never exceeds the total vertical stress.",
        "Where the water table lies above the ground, the water stands there and both weighs and pushes on the slope.",
        "Fellenius takes the effective normal force as W·cos α − u·l, even where that is negative. It reads low on deep "
        "circles with high pore pressure.",
        "The search makes Bishop's factor least, among circles that begin and end within the section. The other two "
        "factors are for that same circle. No search is exhaustive: on an intricate section, try circles of your own too.",
        "Taylor's number is given for one dry, unloaded soil with one plane face. It is computed by the friction circle, "
        "with level ground running on from crest and toe.",
    ],
)
