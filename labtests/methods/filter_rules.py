"""Terzaghi's rules for a granular filter."""

from collections.abc import Iterator

from analysis.estimates import filter_limits_terzaghi
from analysis.rounding import denoise
from analysis.standards import Standard
from labtests.charts import Axis, Chart, Layer, Points
from labtests.charts.data import Tone
from labtests.declaration import (
    Example,
    Method,
    Notes,
    Quantity,
    ReadingError,
    Readings,
    Results,
    Source,
    figures,
    near,
    number,
    result,
)


class FilterReadings(Readings):
    soil_d15_mm: float | None = number(
        "Soil, 15 % passes", symbol="d~15~", positive=True, customary="mm", source=Source(quantity=Quantity.D15)
    )
    soil_d85_mm: float | None = number(
        "Soil, 85 % passes", symbol="d~85~", positive=True, customary="mm", source=Source(quantity=Quantity.D85)
    )
    filter_d15_mm: float | None = number(
        "Filter, 15 % passes",
        symbol="D~15~",
        positive=True,
        customary="mm",
        source=Source(quantity=Quantity.D15, anywhere=True),
        help="Leave blank to find only the sizes that would do.",
    )
    retention_limit: float = number("Most D~15~/d~85~", default=4.0, positive=True, usual=(4, 5), extra="Other limits")
    permeability_limit: float = number(
        "Least D~15~/d~15~", default=4.0, positive=True, usual=(4, 5), extra="Other limits"
    )


class FilterResults(Results):
    smallest_d15_mm: float | None = result("Smallest filter D~15~", figures(2), headline=True, customary="mm")
    largest_d15_mm: float | None = result("Largest filter D~15~", figures(2), headline=True, customary="mm")
    retention_ratio: float | None = result("Retention ratio", figures(3), symbol="D~15~/d~85~")
    permeability_ratio: float | None = result("Permeability ratio", figures(3), symbol="D~15~/d~15~")
    retains: bool | None = result("Holds the soil back")
    drains: bool | None = result("Drains freely")
    suitable: bool | None = result("Meets both rules", headline=True)


def calculate(readings: FilterReadings, notes: Notes) -> FilterResults:
    notes.missing(readings, "", "soil_d15_mm", "soil_d85_mm")
    fine, coarse, chosen = readings.soil_d15_mm, readings.soil_d85_mm, readings.filter_d15_mm
    if fine is None or coarse is None:
        return FilterResults()
    if coarse < fine:
        raise ReadingError("soil_d85_mm", "The soil's d85 cannot be smaller than its d15. Are they swapped?")
    smallest, largest = filter_limits_terzaghi(fine, coarse, readings.retention_limit, readings.permeability_limit)
    results = FilterResults(smallest_d15_mm=smallest, largest_d15_mm=largest)
    sizes = {"d~15~": fine, "d~85~": coarse, "D~15~": chosen or 0}
    notes.formula("smallest_d15_mm", f"D~15,min~ = {readings.permeability_limit:g} × {{d~15~}}", sizes, smallest)
    notes.formula("largest_d15_mm", f"D~15,max~ = {readings.retention_limit:g} × {{d~85~}}", sizes, largest)
    if denoise(smallest) > denoise(largest):
        notes.warn("outside-range", "soil_d85_mm", "The soil is so uniform that no filter meets both of these limits.")
    if chosen is not None:
        results.retention_ratio, results.permeability_ratio = chosen / coarse, chosen / fine
        results.retains, results.drains = chosen <= denoise(largest), chosen >= denoise(smallest)
        results.suitable = results.retains and results.drains
        lies = "lies" if results.suitable else "does not lie"
        notes.explain("suitable", f"The filter's D~15~ of {chosen:g} mm {lies} from {smallest:g} to {largest:g} mm.")
    return results


def charts(readings: FilterReadings, results: FilterResults, standard: Standard) -> Iterator[Chart]:
    layers: list[Layer] = []
    if readings.soil_d15_mm and readings.soil_d85_mm:
        layers.append(Points([readings.soil_d15_mm, readings.soil_d85_mm], [15, 85], "Soil", joined=True))
    if results.smallest_d15_mm and results.largest_d15_mm and results.smallest_d15_mm <= results.largest_d15_mm:
        window = [results.smallest_d15_mm, results.largest_d15_mm]
        layers.append(Points(window, [15, 15], "Range for the filter", tone="accent", marker="plus", joined=True))
    if readings.filter_d15_mm:
        tone: Tone = "alert" if results.suitable is False else "accent"
        layers.append(Points([readings.filter_d15_mm], [15], "Filter", tone=tone, marker="diamond"))
    size = Axis("Particle size", "mm", scale="log", include=[0.1, 10], customary="mm")
    yield Chart("sizes", "Soil and filter", size, Axis("Passing", "pct", low=0, high=100), layers, aspect=0.4)


METHOD = Method(
    key="filter-rules",
    title="Filter grading estimate",
    family="Estimates",
    kind="calculation",
    summary="An estimate of the filter that is fine enough to hold a soil back and coarse enough to drain it.",
    designation="Estimate by Terzaghi's filter rules",
    readings=FilterReadings,
    results=FilterResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "This is an estimate, not a filter design. Both limits are 4 unless changed; many texts use 5.",
        "The soil is cohesionless and fairly uniform. Gap-graded, broadly graded and dispersive soils need other rules.",
        "Segregation, the filter's own fines and the openings of any pipe are not checked.",
    ],
    examples=[
        Example(
            title="Coarse sand against a fine sand",
            origin="Constructed. By arithmetic: 4 × 0.09 = 0.36 mm and 4 × 0.4 = 1.6 mm.",
            standard="bs",
            readings={"soil_d15_mm": 0.09, "soil_d85_mm": 0.4, "filter_d15_mm": 0.8},
            expected={"smallest_d15_mm": near(0.36, 1e-6), "largest_d15_mm": near(1.6, 1e-6), "suitable": True},
        )
    ],
)
