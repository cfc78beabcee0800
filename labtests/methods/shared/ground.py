"""What the calculations on layered ground share."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from analysis.effective_stress import SoilLayer
from analysis.water import GRAVITY_M_S2
from labtests.charts import Axis, Curve, Layer, Rule
from labtests.declaration import Notes, Quantity, ReadingError, Readings, Source, number, text
from labtests.symbols import literal

MOST_LAYERS = 40
STAND_INS = "Stand-ins from the oedometer"
THEORIES = {"boussinesq": "Boussinesq", "westergaard": "Westergaard", "two-to-one": "2:1 spread"}


class GroundLayer(Readings):
    """A row of a `layers` grid, from the top down. A borehole's strata can fill these two columns."""

    name: str | None = text("Layer")
    thickness_m: float | None = number("Thickness", symbol="H", positive=True, possible=(0.0001, 10_000))


L = TypeVar("L", bound=GroundLayer)


class WeighedLayer(GroundLayer):
    unit_weight_kn_m3: float | None = number(
        "Unit weight", symbol="γ", positive=True, usual=(9, 25), source=Source(quantity=Quantity.UNIT_WEIGHT)
    )
    saturated_unit_weight_kn_m3: float | None = number(
        "Saturated", symbol="γ~sat~", positive=True, usual=(9.81, 25), help="Leave blank to use the unit weight."
    )
    bulk_density_g_cm3: float | None = number(
        "Or density",
        symbol="ρ",
        positive=True,
        usual=(0.9, 2.6),
        extra=STAND_INS,
        source=Source(quantity=Quantity.BULK_DENSITY, together_with=Quantity.COMPRESSION_INDEX),
        help="Used where the unit weight is blank.",
    )

    @property
    def moist_weight_kn_m3(self) -> float | None:
        return self.unit_weight_kn_m3 or (self.bulk_density_g_cm3 and self.bulk_density_g_cm3 * GRAVITY_M_S2)


def water_table_reading(**hints: Any) -> Any:
    return number("Water table", symbol="z~w~", signed=True, help="Depth; negative for standing water.", **hints)


def permeability_reading(**hints: Any) -> Any:
    source = Source(quantity=Quantity.PERMEABILITY)
    return number("Permeability", symbol="k", positive=True, usual=(1e-13, 1), source=source, **hints)


def started_layers(layers: Sequence[L], notes: Notes) -> dict[int, L]:
    """The layers that have anything in them, by row."""
    started = {index: layer for index, layer in enumerate(layers) if not layer.is_blank}
    if not started:
        notes.warn("incomplete", "layers", "No layer has been entered yet.")
    return started


def soil_layer(layer: WeighedLayer, at: str, notes: Notes) -> SoilLayer | None:
    """None if it lacks a thickness or a weight. One unit weight given alone holds both above and below the water."""
    moist = layer.moist_weight_kn_m3 or layer.saturated_unit_weight_kn_m3
    saturated = layer.saturated_unit_weight_kn_m3 or moist
    if layer.thickness_m is None or moist is None or saturated is None:
        return None
    if saturated < moist:
        raise ReadingError(
            f"{at}.saturated_unit_weight_kn_m3",
            f"{notes.place(at)} weighs less saturated ({notes.show(saturated, 'kn_m3')}) than moist"
            f" ({notes.show(moist, 'kn_m3')}). Are they swapped?",
        )
    return SoilLayer(layer.thickness_m, moist, saturated)


def spans(layers: Sequence[L]) -> Iterator[tuple[int, L, float, float]]:
    """Each layer's row, top and base, down to the first whose thickness is not known."""
    top = 0.0
    for index, layer in enumerate(layers):
        if layer.thickness_m is not None:
            yield index, layer, top, top + layer.thickness_m
            top += layer.thickness_m
        elif not layer.is_blank:
            return


def layer_rules(layers: Sequence[GroundLayer]) -> list[Layer]:
    """A line at the base of each layer, with its name above it."""
    return [Rule(y=base, text=literal((layer.name or "")[:40]), dash="dotted") for _, layer, _, base in spans(layers)]


def water_line(water_table_m: float | None) -> list[Layer]:
    """Named in the legend, because it so often lies on a layer's boundary, where the layer's name is."""
    if water_table_m is None:
        return []
    return [Curve([-1e9, 1e9], [water_table_m] * 2, "Water table", tone="water", width=1, sets_limits=False)]


def stress_axis(label: str, stresses_kpa: Sequence[float]) -> Axis:
    """With room on the right for the layers' names."""
    return Axis(label, "kpa", include=[0, 1.2 * max(stresses_kpa, default=0)], customary="psf")


def depth_axis(layers: Sequence[GroundLayer] = ()) -> Axis:
    """Downward, from the surface to the last layer's base at least."""
    return Axis("Depth z", "m", reverse=True, include=[0, *(base for *_, base in spans(layers))])
