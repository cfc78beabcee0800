"""The settlement of layered ground under a fill or a footing, and how long it takes."""

from labtests.declaration import Method
from labtests.methods.settlement import calculation, charts, examples, readings, results

METHOD = Method(
    key="settlement",
    title="Settlement",
    family="Settlement",
    kind="calculation",
    summary="Immediate, primary and secondary settlement under the centre of a load, and its rate with or without drains.",
    designation="One-dimensional consolidation (Terzaghi)",
    readings=readings.SettlementReadings,
    results=results.SettlementResults,
    calculate=calculation.calculate,
    charts=charts.charts,
    examples=examples.EXAMPLES,
    assumptions=[
        "The layers are level and listed from the surface down, the water is still, and the ground below them is rigid.",
        "The load is flexible and applied at once, and spreads from its founding depth as if that were the surface."
        " No correction is made for rigidity, embedment, sideways strain (Skempton and Bjerrum) or sinking below the water.",
        "A stress or preconsolidation pressure that is typed in holds through its whole layer. Other stresses are found at"
        " the middle of each slice. A layer with only one unit weight has it both above and below the water.",
        "Immediate settlement is elastic, layer by layer (Steinbrenner), whichever spread of stress is chosen."
        " Under a footing far wider than the soil is deep, that is up to a share ν too low: enter it as a wide fill.",
        "The rate is for an excess pore pressure that starts uniform with depth. Clay drains at the founding level and into"
        " any layer that does not consolidate; “top only” seals the base of the lowest clay.",
        "Touching layers consolidate as one. If their c~v~ differs, each thickness is scaled by 1/√c~v~: an approximation.",
        "Drains pass through all the clay, with equal strain and no well resistance (Hansbo), and their flow combines with"
        " the vertical by Carrillo's rule.",
        "Secondary compression starts at the end of primary, taken as 95 % consolidation unless it is given.",
    ],
)
