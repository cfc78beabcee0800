"""Permeability estimated from the effective size."""

from analysis.estimates import permeability_hazen
from analysis.rounding import denoise
from labtests.declaration import (
    Example,
    Method,
    Notes,
    Quantity,
    ReadingError,
    Readings,
    Results,
    Source,
    near,
    number,
    result,
    scientific,
)

MOST_UNIFORMITY = 5


class HazenReadings(Readings):
    d10_mm: float | None = number(
        "Effective size",
        symbol="D~10~",
        positive=True,
        usual=(0.1, 3),
        customary="mm",
        source=Source(quantity=Quantity.D10),
    )
    d60_mm: float | None = number(
        "Size that 60 % passes",
        symbol="D~60~",
        positive=True,
        customary="mm",
        source=Source(quantity=Quantity.D60),
        help="Optional: it checks that the sand is uniform enough for the rule.",
    )
    coefficient: float = number(
        "Coefficient", symbol="C", default=1.0, positive=True, usual=(0.4, 1.5), help="For k in cm/s from D~10~ in mm."
    )


class HazenResults(Results):
    k_m_s: float | None = result("Estimated permeability", scientific(1), symbol="k", headline=True)


def calculate(readings: HazenReadings, notes: Notes) -> HazenResults:
    notes.missing(readings, "", "d10_mm")
    if readings.d10_mm is None:
        return HazenResults()
    if readings.d60_mm is not None:
        if readings.d60_mm < readings.d10_mm:
            raise ReadingError("d60_mm", "D60 cannot be smaller than D10. Are they swapped?")
        if (uniformity := denoise(readings.d60_mm / readings.d10_mm)) > MOST_UNIFORMITY:
            message = (
                f"The uniformity coefficient is {uniformity:.3g}. The rule is for sands of {MOST_UNIFORMITY} or less."
            )
            notes.warn("outside-range", "d60_mm", message)
    k = permeability_hazen(readings.d10_mm, readings.coefficient)
    notes.formula("k_m_s", "k = {C} × {D~10~}² / 100", {"C": readings.coefficient, "D~10~": readings.d10_mm}, k)
    return HazenResults(k_m_s=k)


METHOD = Method(
    key="hazen",
    title="Permeability estimate from grading",
    family="Estimates",
    kind="calculation",
    summary="An estimate of a clean sand's permeability from its effective size.",
    designation="Estimate by Hazen's rule",
    readings=HazenReadings,
    results=HazenResults,
    calculate=calculate,
    assumptions=[
        "This is an estimate, not a test result. It gives the order of magnitude.",
        "The soil is a clean, loose sand with D~10~ from 0.1 to 3 mm and a uniformity coefficient of 5 or less.",
    ],
    examples=[
        Example(
            title="Uniform medium sand",
            origin="Constructed. By arithmetic: 0.2² = 0.04 cm/s.",
            standard="bs",
            readings={"d10_mm": 0.2, "d60_mm": 0.55},
            expected={"k_m_s": near(4e-4, 1e-10)},
        )
    ],
)
