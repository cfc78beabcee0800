"""Compaction: dry density against water content for a given effort."""

from labtests.declaration import ByStandard, Method, Quantity
from labtests.methods.compaction import calculation, charts, examples, readings, results
from labtests.methods.shared.traces import curve_trace

METHOD = Method(
    key="compaction",
    title="Compaction",
    family="Earthworks",
    summary=(
        "Soil is rammed into a mould at several water contents. The peak of the curve of dry density against water"
        " content gives the maximum dry density and the optimum water content for that effort."
    ),
    designation=ByStandard(astm="ASTM D698 or D1557", bs="BS 1377-4", is_="IS 2720 (Part 7 or 8)"),
    readings=readings.CompactionReadings,
    results=results.CompactionResults,
    calculate=calculation.calculate,
    charts=charts.charts,
    traces={Quantity.COMPACTION_CURVE: curve_trace("points", "water_content_pct", "dry_density_g_cm3")},
    examples=examples.EXAMPLES,
    assumptions=[
        "The curve is a natural cubic spline through the points, and is never extended beyond them. There is a peak only"
        " where the densest point has a looser one on each side. It may then be moved by eye.",
        "Points within 0.5 % of water content and a fifth of the mean spacing of each other are fitted as their mean. So"
        " are points within half the spacing, where they would lift the curve by more than 0.02 g/cm³.",
        "There is no peak while a point is unfinished, unless that point is left out with a reason.",
        "Water weighs 1.000 g/cm³. The air-void lines and the range of water content are those of the soil in the mould,"
        " without its oversize.",
        "The oversize correction is that of ASTM D4718 under every standard. It holds up to 40 % retained on 4.75 mm or"
        " 30 % on 19 mm, and the stones are not assumed to be dry.",
        "Unconfirmed against the standards' text: the reporting precision, the least number of points, the moulds' nominal"
        " volumes, the blows in the large mould for ASTM D698 and IS 2720, and the BS heavy effort.",
        "A mould is queried beyond 943 ± 14 or 2124 ± 25 cm³ under ASTM, which is unconfirmed too. The 5 % allowed under BS"
        " and IS is Soillab's own.",
    ],
)
