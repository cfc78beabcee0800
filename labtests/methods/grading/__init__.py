"""Particle size distribution by sieve, hydrometer and pipette."""

from labtests.declaration import Method, Quantity
from labtests.methods.grading import calculation, charts, examples, readings, results
from labtests.methods.shared.traces import curve_trace

METHOD = Method(
    key="grading",
    title="Particle size distribution",
    family="Index",
    summary=(
        "The share of a soil's dry mass that is finer than each size, by dry or washed sieving and by hydrometer or "
        "pipette, joined as one curve from which the fractions and D-values are read."
    ),
    designation=calculation.DESIGNATION,
    readings=readings.GradingReadings,
    results=results.GradingResults,
    calculate=calculation.calculate,
    charts=charts.charts,
    traces={Quantity.GRADING_CURVE: curve_trace("sieves", "size_mm", "passing_pct")},
    examples=examples.EXAMPLES,
    assumptions=(
        "Percentages are of the whole dry mass before washing, cobbles included. Soil lost in sieving counts as passing.",
        "The curve is straight between points on a logarithmic size axis. Nothing is extrapolated.",
        "Gravel, sand and fines end at 75, 4.75 and 0.075 mm under ASTM, at 63, 2 and 0.063 mm under BS, and at 80, 4.75 "
        "and 0.075 mm under IS. Clay is the fraction finer than 0.002 mm.",
        "Soil on the coarsest sieve counts as gravel if that sieve is of gravel size.",
        "A listed sieve with no mass counts as not used once the pan is entered. Until then, or if soil is missing and "
        "such a sieve lies below one that was weighed, there are no results.",
        "The masses must balance within 0.5 % under ASTM and 1 % under BS and IS. Beyond that there is a warning, and a "
        "gain of over 2 % is an error.",
        "Unconfirmed against the standards' text: those limits, the reporting precision, the sizes that part fine, medium "
        "and coarse under BS, and the preset sieves and hydrometer times, which can be changed on the sheet.",
        "Where the mass before riffling is not given, it is all that was not retained, and washing is taken to follow "
        "the riffling unless the mass after washing shows otherwise.",
        "Sedimentation follows Stokes' law for spheres, and its percentages are scaled by the share of the sample that "
        "passes the separation sieve. A hydrometer stands in one litre.",
        "A hydrometer's depth comes from the reading plus the meniscus correction, and the percentage from the reading "
        "less the blank. With no blank, the meniscus, temperature and dispersant corrections stand in for it. The "
        "calibrated depth, H + (h − V/A) / 2, is unconfirmed against the standards' text.",
        "Where sieves and sedimentation overlap, the curve follows the sieves. It is held level wherever sedimentation "
        "would make it rise towards the fine end.",
        "A specification is judged on the percentages as reported, limits included, with no allowance for uncertainty.",
    ),
)
