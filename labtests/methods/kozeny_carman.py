"""A measured permeability carried to another void ratio."""

from analysis.estimates import permeability_kozeny_carman
from labtests.declaration import (
    Example,
    Method,
    Notes,
    Quantity,
    Readings,
    Results,
    Source,
    near,
    number,
    result,
    scientific,
)
from labtests.methods.shared.ground import permeability_reading


class KozenyCarmanReadings(Readings):
    k_m_s: float | None = permeability_reading(section="As tested")
    void_ratio: float | None = number(
        "Void ratio",
        symbol="e~1~",
        positive=True,
        usual=(0.2, 1.5),
        source=Source(quantity=Quantity.VOID_RATIO, together_with=Quantity.PERMEABILITY),
    )
    new_void_ratio: float | None = number(
        "New void ratio", symbol="e~2~", positive=True, usual=(0.2, 1.5), section="Permeability wanted at"
    )


class KozenyCarmanResults(Results):
    new_k_m_s: float | None = result("Estimated permeability", scientific(2), symbol="k~2~", headline=True)


def calculate(readings: KozenyCarmanReadings, notes: Notes) -> KozenyCarmanResults:
    notes.missing(readings, "", "k_m_s", "void_ratio", "new_void_ratio")
    if not (readings.k_m_s and readings.void_ratio and readings.new_void_ratio):
        return KozenyCarmanResults()
    k = permeability_kozeny_carman(readings.k_m_s, readings.void_ratio, readings.new_void_ratio)
    notes.formula(
        "new_k_m_s",
        "k~2~ = {k} × ({e~2~}³ / (1 + {e~2~})) / ({e~1~}³ / (1 + {e~1~}))",
        {"k": readings.k_m_s, "e~1~": readings.void_ratio, "e~2~": readings.new_void_ratio},
        k,
    )
    return KozenyCarmanResults(new_k_m_s=k)


METHOD = Method(
    key="kozeny-carman",
    title="Permeability estimate at another void ratio",
    family="Estimates",
    kind="calculation",
    summary="An estimate of how a measured permeability changes when the same soil is packed looser or denser.",
    designation="Estimate by Kozeny–Carman scaling",
    readings=KozenyCarmanReadings,
    results=KozenyCarmanResults,
    calculate=calculate,
    assumptions=[
        "This is an estimate, not a test result.",
        "The soil is a saturated sand or non-plastic silt, with the same grains, fabric and temperature in both states.",
        "It does not hold for clays, whose permeability changes faster with void ratio.",
    ],
    examples=[
        Example(
            title="A sand, compacted",
            origin="Constructed. By arithmetic: 3 × 10⁻⁴ × (0.125 / 1.5) / (0.512 / 1.8) = 8.789 × 10⁻⁵ m/s.",
            standard="bs",
            readings={"k_m_s": 3e-4, "void_ratio": 0.8, "new_void_ratio": 0.5},
            expected={"new_k_m_s": near(8.789e-5, 1e-8)},
        )
    ],
)
