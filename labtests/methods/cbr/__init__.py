"""California bearing ratio."""

from labtests.declaration import ByStandard, Method
from labtests.methods.cbr import calculation, charts, examples, readings, results

METHOD = Method(
    key="cbr",
    title="California bearing ratio",
    family="Earthworks",
    summary=(
        "A plunger is pushed into soil in a mould, soaked or as prepared. The loads at 2.5 and 5 mm, as percentages of"
        " those that standard crushed stone takes, give the bearing ratio."
    ),
    designation=ByStandard(astm="ASTM D1883", bs="BS 1377-4, CBR", is_="IS 2720 (Part 16)"),
    readings=readings.CbrReadings,
    results=results.CbrResults,
    calculate=calculation.calculate,
    charts=charts.charts,
    examples=examples.EXAMPLES,
    assumptions=[
        "The standard loads are 13.34 and 20.02 kN at 2.54 and 5.08 mm for ASTM, 13.2 and 20 kN at 2.5 and 5 mm for BS,"
        " and 1370 and 2055 kgf at 2.5 and 5 mm for IS. They are for the standard plunger.",
        "Loads are read on straight lines between the readings, and never beyond the last. The gauges are zeroed once"
        " the plunger is seated.",
        "Where the curve starts concave, its steepest tangent, measured over at least 0.5 mm, is extended to zero load"
        " and replaces that start. A curve that is still steepening at 5 mm is left uncorrected, with a warning. With an"
        " origin placed by eye, loads are read from the measured curve.",
        "Under ASTM and IS the ratio at the smaller penetration governs, unless a retest confirms a higher one at the"
        " deeper. The bottom is a check on the top.",
        "Under BS the higher ratio governs. Top and bottom are averaged if they lie within 10 % of their mean. Otherwise"
        " both stand, and Soillab gives the lower as the single value.",
        "Unconfirmed against the standards' text: the BS loads and rules, and the reporting precision.",
        "The preset penetrations and soaking times are unconfirmed too. They can be changed on the sheet.",
    ],
)
