"""The sheet of a settlement calculation."""

from labtests.declaration import Quantity, Readings, Source, choice, flag, grid, group, number
from labtests.methods.shared.ground import MOST_LAYERS, STAND_INS, THEORIES, WeighedLayer, water_table_reading

STRESSES, IMMEDIATE, SECONDARY = "Stresses typed in", "Immediate settlement", "Secondary compression"
FOOTINGS = {"shape": ["strip", "rectangle", "circle"]}
# The readings that each shape of load needs.
SIZES = {"wide": (), "strip": ("width_m",), "rectangle": ("width_m", "length_m"), "circle": ("diameter_m",)}
_CV = Source(quantity=Quantity.CONSOLIDATION_COEFFICIENT)


class SettlingLayer(WeighedLayer):
    no_consolidation: bool = flag(
        "Does not consolidate", help="Sand, gravel or rock: it has weight, and drains the clay."
    )
    void_ratio: float | None = number(
        "Void ratio",
        symbol="e~0~",
        positive=True,
        usual=(0.2, 15),
        source=Source(quantity=Quantity.VOID_RATIO, together_with=Quantity.COMPRESSION_INDEX),
    )
    compression_index: float | None = number(
        "Compression index", symbol="C~c~", usual=(0.01, 10), source=Source(quantity=Quantity.COMPRESSION_INDEX)
    )
    recompression_index: float | None = number(
        "Recompression index", symbol="C~r~", usual=(0, 1), source=Source(quantity=Quantity.RECOMPRESSION_INDEX)
    )
    swelling_index: float | None = number(
        "Or swelling index",
        symbol="C~s~",
        usual=(0, 1),
        extra=STAND_INS,
        source=Source(quantity=Quantity.SWELLING_INDEX),
        help="Used where the recompression index is blank, as it is after a test with no reloading.",
    )
    preconsolidation_kpa: float | None = number(
        "Preconsolidation",
        symbol="σ′~p~",
        positive=True,
        customary="psf",
        source=Source(quantity=Quantity.PRECONSOLIDATION_PRESSURE),
        help="Leave blank if the clay is normally consolidated.",
    )
    overconsolidation_ratio: float | None = number(
        "Or overconsolidation ratio", symbol="OCR", possible=(1, 1000), extra=STRESSES
    )
    mv_m2_mn: float | None = number(
        "Or compressibility",
        symbol="m~v~",
        usual=(0.005, 20),
        source=Source(quantity=Quantity.VOLUME_COMPRESSIBILITY),
        help="If given, it is used in place of the indices.",
    )
    effective_stress_kpa: float | None = number(
        "Effective stress",
        symbol="σ′~0~",
        positive=True,
        customary="psf",
        extra=STRESSES,
        help="Before loading, for the whole layer. If blank, it comes from the unit weights and the water table.",
    )
    stress_increase_kpa: float | None = number(
        "Stress increase",
        symbol="Δσ",
        customary="psf",
        extra=STRESSES,
        help="For the whole layer. If blank, it comes from the load.",
    )
    cv_m2_yr: float | None = number(
        "Coefficient of consolidation",
        symbol="c~v~",
        positive=True,
        usual=(0.01, 1000),
        extra="Rate by layer",
        source=_CV,
    )
    modulus_mpa: float | None = number(
        "Young's modulus", symbol="E", positive=True, usual=(0.2, 50_000), extra=IMMEDIATE
    )
    poisson_ratio: float | None = number(
        "Poisson's ratio", symbol="ν", possible=(0, 0.5), extra=IMMEDIATE, help="0.5 for undrained clay."
    )
    secondary_compression_index: float | None = number(
        "Secondary index", symbol="C~α~", usual=(0, 0.6), extra=SECONDARY, help="Δe per log cycle of time."
    )

    @property
    def reloading_index(self) -> float | None:
        return self.swelling_index if self.recompression_index is None else self.recompression_index


class DrainReadings(Readings):
    pattern: str = choice("Pattern", {"triangular": "Triangular", "square": "Square"}, default="triangular")
    spacing_m: float | None = number("Spacing", symbol="S", positive=True, usual=(0.5, 6))
    diameter_mm: float | None = number(
        "Drain diameter",
        symbol="d~w~",
        positive=True,
        usual=(30, 1200),
        help="For a band drain, 2 × (width + thickness) / π.",
    )
    ch_m2_yr: float | None = number("Horizontal coefficient", symbol="c~h~", positive=True, usual=(0.01, 1000))
    smear_diameter_ratio: float | None = number("Smear diameter ratio", symbol="s", possible=(1, 100), usual=(1, 8))
    smear_permeability_ratio: float | None = number(
        "Smear permeability ratio", symbol="k~h~/k~s~", possible=(1, 1000), usual=(1, 10)
    )


class SettlementReadings(Readings):
    layers: list[SettlingLayer] = grid("Layers", row="Layer", max_rows=MOST_LAYERS, transposed=True)
    water_table_m: float | None = water_table_reading(section="Water and load")
    shape: str = choice(
        "Load", {"wide": "Wide fill", "strip": "Strip", "rectangle": "Rectangle", "circle": "Circle"}, default="wide"
    )
    pressure_kpa: float | None = number(
        "Net pressure", symbol="q", customary="psf", help="What is added, less the weight of any soil dug out."
    )
    width_m: float | None = number("Width", symbol="B", positive=True, when={"shape": ["strip", "rectangle"]})
    length_m: float | None = number("Length", symbol="L", positive=True, when={"shape": ["rectangle"]})
    diameter_m: float | None = number("Diameter", symbol="D", positive=True, when={"shape": ["circle"]})
    foundation_depth_m: float = number("Founding depth", symbol="D~f~", default=0.0)
    theory: str = choice("Spread of stress", THEORIES, default="boussinesq", when=FOOTINGS)
    slices: float | None = number(
        "Slices per layer",
        whole=True,
        possible=(1, 40),
        extra=STRESSES,
        help="1 takes the stresses at each layer's middle, as by hand. If blank, slices are thinnest near the load.",
    )
    cv_m2_yr: float | None = number(
        "Coefficient of consolidation", symbol="c~v~", positive=True, usual=(0.01, 1000), section="Rate", source=_CV
    )
    drainage: str = choice("Drainage", {"double": "Top and base", "single": "Top only"}, default="double")
    time_yr: float | None = number("Time after loading", symbol="t", positive=True)
    end_of_primary_yr: float | None = number(
        "End of primary",
        symbol="t~p~",
        positive=True,
        extra=SECONDARY,
        help="If blank, the time to 95 % consolidation.",
    )
    drains: DrainReadings = group("Vertical drains", DrainReadings, extra="Vertical drains")
