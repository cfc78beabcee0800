"""Triaxial compression: UU, CU and CD."""

from labtests.declaration import ByStandard, Method, Quantity
from labtests.methods.triaxial import calculation, charts, examples, readings, results

METHOD = Method(
    key="triaxial",
    title="Triaxial compression",
    family="Strength",
    summary="Undrained strength, or cohesion and friction angle in total and effective stress, from UU, CU or CD tests "
    "on several specimens or on one in stages.",
    designation=ByStandard(
        astm="ASTM D2850, D4767 and D7181", bs="BS EN ISO 17892-8 and -9", is_="IS 2720 (Parts 11 and 12)"
    ),
    readings=readings.TriaxialReadings,
    results=results.TriaxialResults,
    calculate=calculation.calculate,
    charts=charts.charts,
    traces={Quantity.TRIAXIAL_FAILURES: charts.failure_points},
    examples=examples.EXAMPLES,
    assumptions=[
        "Cell and pore pressures are as on the gauges, back pressure included. Total stresses are net of back pressure. "
        "Load, compression and volume change count from the start of shear, and are positive in compression.",
        "The specimen is consolidated isotropically, sheared at constant cell pressure, and stays a right cylinder. If "
        "only one of its losses of volume and height before shear is given, the other follows from εv = 3 ε.",
        "Failure is the peak of the chosen criterion up to the strain limit: 15 % under ASTM and BS, and 20 % under IS.",
        "The membrane correction is 4 E t ε / D; under BS it also follows the change of volume in shear. Side drains "
        "carry their full load from 2 % strain. Each is made only if its data are given, only to loads, and under ASTM "
        "only if it exceeds 5 % of the deviator stress at failure. The chart of BS 1377:1990 is not used.",
        "The strain limits, the corrections and B = 0.95 for saturation are unconfirmed against the standards' text.",
        "An envelope is the least-squares line of t on s. One with a negative intercept is refitted through the origin, "
        "and a UU envelope that would slope downward is drawn level.",
        "The undrained strength of a UU test is the mean of its specimens. That of a CU specimen depends on its "
        "consolidation pressure, so no mean is given.",
        "A later stage with no dimensions takes those of the first, or, if the gauges were set to zero, those at the "
        "last reading of the stage before.",
    ],
)
