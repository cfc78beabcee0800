"""What the Atterberg limits report."""

from pydantic import BaseModel

from labtests.declaration import Quantity, Results, drawing, places, result, rows
from labtests.methods.shared.tins import TinResults


class PointResults(TinResults):
    mean_penetration_mm: float | None = result("Mean penetration", places(1), symbol="d", customary="mm")


class FittedLine(BaseModel):
    """The ends of a line that is straight on its chart."""

    readings: list[float]
    water_contents_pct: list[float]


class AtterbergResults(Results):
    liquid_limit_pct: float | None = result(
        "Liquid limit", places(0), symbol="LL", headline=True, quantity=Quantity.LIQUID_LIMIT
    )
    plastic_limit_pct: float | None = result(
        "Plastic limit", places(0), symbol="PL", headline=True, quantity=Quantity.PLASTIC_LIMIT
    )
    plasticity_index_pct: float | None = result(
        "Plasticity index", places(0), symbol="PI", headline=True, quantity=Quantity.PLASTICITY_INDEX
    )
    non_plastic: bool | None = result("Non-plastic", quantity=Quantity.NON_PLASTIC)
    liquid_limit_method: str | None = result("Liquid limit found by")
    passing_425um_pct: float | None = result(
        "Passing 425 µm", places(0), symbol="P~425~", quantity=Quantity.SHARE_TESTED_FOR_LIMITS
    )
    modified_plasticity_index_pct: float | None = result("Modified plasticity index", places(0), symbol="PI′")
    liquidity_index: float | None = result("Liquidity index", places(2), symbol="I~L~")
    consistency_index: float | None = result("Consistency index", places(2), symbol="I~C~")
    flow_index_pct: float | None = result("Flow index", places(1), symbol="I~F~")
    toughness_index: float | None = result("Toughness index", places(2), symbol="I~T~")
    activity: float | None = result("Activity", places(2), symbol="A")
    oven_dried_liquid_limit_pct: float | None = result(
        "Oven-dried liquid limit", places(0), symbol="LL~od~", quantity=Quantity.OVEN_DRIED_LIQUID_LIMIT
    )
    liquid_limit_ratio: float | None = result("Oven-dried to undried liquid limit", places(2))
    liquid_limit_points: list[PointResults] = rows("liquid_limit_points")
    plastic_limit_tins: list[TinResults] = rows("plastic_limit_tins")
    oven_dried_points: list[PointResults] = rows("oven_dried_points")
    line: FittedLine | None = drawing("Flow curve or cone line")
    oven_dried_line: FittedLine | None = drawing("The same after oven-drying")
