"""The Atterberg bench sheet."""

from labtests.declaration import ByStandard, Quantity, Readings, Source, choice, flag, grid, number
from labtests.methods.shared.tins import Tin

CUP, CONE_80G, CONE_60G = "casagrande", "cone-80g", "cone-60g"
_IN_CUP = {"apparatus": [CUP]}
_UNDER_CONE = {"apparatus": [CONE_80G, CONE_60G]}
_TYPED = "Limits typed in"
_OVEN_DRIED = "Oven-dried liquid limit"


def _drop(label: str, *, symbol: str, extra: str = "") -> float | None:
    drop: float | None = number(
        label,
        symbol=symbol,
        positive=True,
        possible=(0, 100),
        customary="mm",
        when=_UNDER_CONE,
        extra=extra,
        first=True,
    )
    return drop


class LiquidLimitPoint(Tin):
    blows: float | None = number(
        "Blows", symbol="N", positive=True, whole=True, possible=(0, 1000), when=_IN_CUP, first=True
    )
    penetration_mm: float | None = _drop("Penetration", symbol="d")
    second_penetration_mm: float | None = _drop("Second drop", symbol="d~2~", extra="Repeat drops")
    third_penetration_mm: float | None = _drop("Third drop", symbol="d~3~", extra="Repeat drops")
    one_point_factor: float | None = number(
        "One-point factor",
        symbol="k",
        help="For a one-point test only: the factor, from the standard's table, that multiplies the water content.",
        positive=True,
        usual=(0.85, 1.15),
        possible=(0, 3),
        when=_UNDER_CONE,
    )

    @property
    def drops_mm(self) -> list[float]:
        drops = (self.penetration_mm, self.second_penetration_mm, self.third_penetration_mm)
        return [drop for drop in drops if drop is not None]

    @property
    def reading(self) -> float | None:
        """The blows, or the mean penetration."""
        return sum(self.drops_mm) / len(self.drops_mm) if self.drops_mm else self.blows


class AtterbergReadings(Readings):
    apparatus: str = choice(
        "Apparatus",
        {CUP: "Casagrande cup", CONE_80G: "Fall cone, 80 g and 30°", CONE_60G: "Fall cone, 60 g and 60°"},
        default=CUP,
        prefill=ByStandard(astm=CUP, bs=CONE_80G, is_=CUP),
    )
    preparation: str | None = choice(
        "Preparation",
        {
            "natural": "Natural state",
            "hand-picked": "Coarse particles picked out",
            "wet-sieved": "Washed through the 425 µm sieve",
            "air-dried": "Air-dried and sieved",
        },
    )
    liquid_limit_points: list[LiquidLimitPoint] = grid(
        "Liquid limit", row="Point", start_rows=4, max_rows=20, help="One point alone makes a one-point test."
    )
    plastic_limit_tins: list[Tin] = grid("Plastic limit", row="Plastic limit tin", start_rows=2, max_rows=20)
    oven_dried_points: list[LiquidLimitPoint] = grid(
        "Liquid limit after oven-drying", row="Oven-dried point", start_rows=4, max_rows=20, extra=_OVEN_DRIED
    )
    non_plastic: bool = flag(
        "Non-plastic", section="The soil", help="No thread can be rolled, or the liquid limit cannot be found."
    )
    natural_water_content_pct: float | None = number(
        "Natural water content", symbol="w", source=Source(quantity=Quantity.WATER_CONTENT)
    )
    passing_425um_pct: float | None = number(
        "Passing 425 µm",
        symbol="P~425~",
        positive=True,
        possible=(0, 100),
        source=Source(quantity=Quantity.PASSING_425UM, or_own=True),
    )
    clay_pct: float | None = number(
        "Clay fraction",
        symbol="CF",
        help="The share of the whole sample that is finer than 2 µm.",
        possible=(0, 100),
        source=Source(quantity=Quantity.CLAY),
    )
    liquid_limit_pct: float | None = number(
        "Liquid limit", symbol="LL", section="Limits found elsewhere", positive=True, usual=(10, 1000), extra=_TYPED
    )
    plastic_limit_pct: float | None = number("Plastic limit", symbol="PL", positive=True, usual=(5, 600), extra=_TYPED)
    oven_dried_liquid_limit_pct: float | None = number(
        "Oven-dried liquid limit", symbol="LL~od~", positive=True, extra=_TYPED
    )
