"""The compression index estimated from the liquid limit."""

from analysis.estimates import COMPRESSION_INDEX_FACTORS, compression_index_from_liquid_limit
from labtests.declaration import (
    Example,
    Method,
    Notes,
    Quantity,
    Readings,
    Results,
    Source,
    choice,
    near,
    number,
    places,
    result,
)


class CompressionIndexReadings(Readings):
    liquid_limit_pct: float | None = number(
        "Liquid limit", symbol="w~L~", positive=True, usual=(20, 100), source=Source(quantity=Quantity.LIQUID_LIMIT)
    )
    state: str = choice("Clay", {"undisturbed": "Undisturbed", "remoulded": "Remoulded"}, default="undisturbed")


class CompressionIndexResults(Results):
    compression_index: float | None = result("Estimated compression index", places(2), symbol="C~c~", headline=True)


def calculate(readings: CompressionIndexReadings, notes: Notes) -> CompressionIndexResults:
    results = CompressionIndexResults()
    notes.missing(readings, "", "liquid_limit_pct")
    if readings.liquid_limit_pct is not None:
        with notes.at("liquid_limit_pct"):
            index = compression_index_from_liquid_limit(readings.liquid_limit_pct, readings.state)
            formula = f"C~c~ = {COMPRESSION_INDEX_FACTORS[readings.state]} × ({{w~L~}} − 10)"
            notes.formula("compression_index", formula, {"w~L~": readings.liquid_limit_pct}, index)
            results.compression_index = index
    return results


METHOD = Method(
    key="compression-index",
    title="Compression index estimate",
    family="Estimates",
    kind="calculation",
    summary="An estimate of a clay's compression index from its liquid limit.",
    designation="Estimate after Skempton, and Terzaghi and Peck",
    readings=CompressionIndexReadings,
    results=CompressionIndexResults,
    calculate=calculate,
    assumptions=[
        "This is an estimate, not a test result. An oedometer test may differ from it by a third or more.",
        "The clay is inorganic, normally consolidated and of low sensitivity. Sensitive clay and peat compress far more.",
    ],
    examples=[
        Example(
            title="Undisturbed clay",
            origin="Constructed. By arithmetic: 0.009 × 42 = 0.378.",
            standard="bs",
            readings={"liquid_limit_pct": 52},
            expected={"compression_index": near(0.378, 1e-6)},
        ),
        Example(
            title="The same clay, remoulded",
            origin="Constructed. By arithmetic: 0.007 × 42 = 0.294.",
            standard="bs",
            readings={"liquid_limit_pct": 52, "state": "remoulded"},
            expected={"compression_index": near(0.294, 1e-6)},
        ),
    ],
)
