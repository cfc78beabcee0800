"""Classification of a soil from its grading and limits, in every system at once."""

from labtests.declaration import ByStandard, Method
from labtests.methods.classification import calculation, charts, examples, from_tests, readings, results

METHOD = Method(
    key="classification",
    title="Classification",
    family="Index",
    summary=(
        "A soil's class from its grading and Atterberg limits, under USCS, AASHTO, IS 1498, the British plasticity chart, "
        "ISO 14688-2 and USDA texture, with the path taken through each system's rules or the test that it still needs."
    ),
    designation=ByStandard(astm="ASTM D2487 and AASHTO M 145", bs="BS 5930 and BS EN ISO 14688-2", is_="IS 1498"),
    readings=readings.ClassificationReadings,
    results=results.ClassificationResults,
    calculate=calculation.calculate,
    charts=charts.charts,
    from_tests=from_tests.FROM_TESTS,
    assumptions=(
        "Limits are rounded to whole numbers first, as they are reported. A plastic limit that is not below the liquid "
        "limit means non-plastic. A soil that was not tested is never taken as non-plastic.",
        "Each system reads a grading curve at its own sizes, after leaving out what it calls cobbles. Fractions that are "
        "typed in must be parted at 4.75 and 0.075 mm, whatever the standard.",
        "A soil is organic only if an oven-dried liquid limit shows it, and peat only if it is marked so. Boulders are "
        "not told from cobbles.",
        "The A-line is level at a plasticity index of 4 until it meets 0.73 (LL − 20). A non-plastic soil with no liquid "
        "limit counts as having a low one.",
        "USCS: exactly 50 % fines is fine-grained, exactly 5 and 12 % take dual symbols, equal gravel and sand is sand, "
        "and a soil on the A-line is clay.",
        "AASHTO: percentages are rounded to whole numbers, and the group index has no caps. Both rules are unconfirmed "
        "against the current text.",
        "IS 1498: a soil on a boundary takes the symbols of both sides. That for exactly half is unconfirmed.",
        "The British and ISO symbols describe the part that passes 0.425 mm, however little that is, and a liquid limit "
        "on a boundary goes in the higher band. The ISO bands and grading terms are unconfirmed against the text.",
        "USDA texture is of the part finer than 2 mm, without modifiers for gravel or the size of the sand. Its "
        "class limits are unconfirmed against the Soil Survey Manual.",
    ),
    examples=examples.EXAMPLES,
)
