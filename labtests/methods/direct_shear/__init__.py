"""Direct shear (shear box)."""

from labtests.declaration import ByStandard, Method, Quantity
from labtests.methods.direct_shear import calculation, charts, examples, readings, results

METHOD = Method(
    key="direct-shear",
    title="Direct shear",
    family="Strength",
    summary="Cohesion and friction angle, at peak and at residual, from specimens sheared in a box under several loads.",
    designation=ByStandard(astm="ASTM D3080", bs="BS EN ISO 17892-10", is_="IS 2720 (Part 13)"),
    readings=readings.DirectShearReadings,
    results=results.DirectShearResults,
    calculate=calculation.calculate,
    charts=charts.charts,
    traces={Quantity.SHEAR_BOX_FAILURES: charts.failure_points},
    examples=examples.EXAMPLES,
    assumptions=[
        "The envelope is the least-squares line of shear stress on normal stress, and holds only over the stresses "
        "tested. One with a negative intercept is refitted through the origin.",
        "The parameters are effective ones only if shearing was slow enough for drainage. The rate is not checked.",
        "Failure is the greatest shear stress. A curve with no peak fails at a displacement of 10 % of the box's width "
        "under ASTM, and 20 % under BS and IS. These limits are unconfirmed against the standards' text.",
        "The area correction divides both stresses of a curve by the share of the area still in contact. Typed peak "
        "and residual stresses are used as they stand.",
        "The end of a curve counts as residual only if the sheet says so. After reversals, enter the cumulative "
        "displacement and the size of the load, and leave the area correction off.",
    ],
)
