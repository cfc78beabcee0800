"""One-dimensional consolidation by incremental loading."""

from labtests.declaration import ByStandard, Method, Quantity
from labtests.methods.oedometer import calculation, charts, examples, readings, results
from labtests.methods.shared.traces import curve_trace

METHOD = Method(
    key="oedometer",
    title="Oedometer",
    family="Consolidation",
    summary=(
        "How far and how fast a confined specimen compresses under each of a series of loads: its compressibility, "
        "coefficient of consolidation and preconsolidation pressure."
    ),
    designation=ByStandard(astm="ASTM D2435", bs="BS EN ISO 17892-5", is_="IS 2720 (Part 15)"),
    readings=readings.OedometerReadings,
    results=results.OedometerResults,
    calculate=calculation.calculate,
    charts=charts.charts,
    traces={Quantity.COMPRESSION_CURVE: curve_trace("increments", "stress_kpa", "void_ratio", sort=False)},
    examples=examples.EXAMPLES,
    assumptions=[
        "Void ratios are those at the end of each increment, so the indices, m~v~ and k include its secondary compression.",
        "m~v~ uses the void ratio at the start of its increment. The first increment starts from zero stress.",
        "C~c~ is fitted to the steepest straight run of the first loadings. C~s~ and C~r~ come from the first unloading and "
        "its reloading up to the past maximum, each with its reversal point.",
        "Casagrande's angles are measured with one log cycle of stress as long as one unit of void ratio. Becker's work "
        "uses engineering strain. The three preconsolidation pressures can differ threefold on one curve.",
        "c~v~ uses the drainage path at 50 % consolidation. Neither it nor k is corrected for temperature. k takes the "
        "root-time c~v~, or the log-time one where there is no other.",
        "C~α~ is the change in void ratio per log cycle of time, and C~αε~ the strain on the initial height. Both are "
        "negative while a specimen swells.",
        "Sample quality follows Lunne's classes, which were derived on soft marine clays and stop at an OCR of 4.",
        "The drainage path, the reporting precision and the limits of the cross-checks are unconfirmed against the "
        "standards' text.",
        "The preset loads and reading times are customary ones, also unconfirmed. They can be changed on the sheet.",
    ],
)
