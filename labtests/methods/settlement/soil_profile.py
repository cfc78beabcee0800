"""The ground and the load: which soil is loaded, and the stresses in it."""

from dataclasses import dataclass
from functools import partial

from analysis.effective_stress import Ground
from analysis.rounding import denoise
from analysis.stress_increase import CircularLoad, Load, PolygonLoad, StripLoad, vertical_stress
from labtests.declaration import Notes, ReadingError
from labtests.methods.settlement.readings import SIZES, SettlementReadings, SettlingLayer
from labtests.methods.shared.ground import THEORIES, soil_layer, spans, started_layers


@dataclass(frozen=True)
class Stratum:
    """The part of a layer that lies below the load."""

    index: int
    layer: SettlingLayer
    top_m: float
    base_m: float

    @property
    def at(self) -> str:
        return f"layers.{self.index}"

    @property
    def thickness_m(self) -> float:
        return self.base_m - self.top_m

    @property
    def middle_m(self) -> float:
        return (self.top_m + self.base_m) / 2


class Site:
    """`strata` go down to the first layer without a thickness, and are `whole` if there is no such layer."""

    def __init__(self, readings: SettlementReadings, notes: Notes) -> None:
        self.readings, self._notes = readings, notes
        self._started = started_layers(readings.layers, notes)
        for index, layer in self._started.items():
            notes.missing(layer, f"layers.{index}", "thickness_m")
        placed = [(index, layer, denoise(top), denoise(base)) for index, layer, top, base in spans(readings.layers)]
        self.whole = 0 < len(placed) == len(self._started)
        founded = readings.foundation_depth_m
        self.strata = [Stratum(i, layer, max(top, founded), base) for i, layer, top, base in placed if base > founded]
        if self.whole and not self.strata:
            raise ReadingError("foundation_depth_m", "The load is below the last layer. Add the layers under it.")

        self._soils = {i: soil_layer(layer, f"layers.{i}", notes) for i, layer in self._started.items()}
        soils = list(self._soils.values())
        weighed = [soil for soil in soils[: [*soils, None].index(None)] if soil]
        self._ground = None if readings.water_table_m is None else Ground(weighed, readings.water_table_m)

        self.sizes_m: list[float] = [size for name in SIZES[readings.shape] if (size := getattr(readings, name))]
        self.pressure_kpa = readings.pressure_kpa if len(self.sizes_m) == len(SIZES[readings.shape]) else None

    def effective_stress_kpa(self, stratum: Stratum, depth_m: float) -> float | None:
        if stratum.layer.effective_stress_kpa is not None:
            return stratum.layer.effective_stress_kpa
        if self._ground is None or self._ground.base_m < depth_m:
            return None
        return self._ground.stresses(depth_m).effective_kpa

    def stress_increase_kpa(self, stratum: Stratum, depth_m: float) -> float | None:
        """Under the centre of the load."""
        if stratum.layer.stress_increase_kpa is not None:
            return stratum.layer.stress_increase_kpa
        if self.pressure_kpa is None or self.readings.shape == "wide":
            return self.pressure_kpa
        below = depth_m - self.readings.foundation_depth_m
        return max(0.0, float(vertical_stress(self._footing(self.pressure_kpa), 0, 0, below, self.readings.theory)))

    def _footing(self, pressure_kpa: float) -> Load:
        if self.readings.shape == "rectangle":
            return PolygonLoad.rectangle(pressure_kpa, *self.sizes_m)
        return (StripLoad if self.readings.shape == "strip" else CircularLoad)(pressure_kpa, *self.sizes_m)

    def show_stresses(self, stratum: Stratum, depth_m: float) -> None:
        """The working of those stresses at a depth that were not typed in."""
        layer, where = stratum.layer, f"{self._notes.place(stratum.at)}, at {depth_m:.4g} m"
        show = partial(self._notes.formula, "primary_settlement_mm", unit="kpa")
        if self._ground and layer.effective_stress_kpa is None and layer.mv_m2_mn is None:
            point = self._ground.stresses(depth_m)
            numbers = {"σ~v~": point.total_kpa, "u": point.pore_kpa}
            text = f"{where}: from the unit weights and the water table"
            show("σ′~0~ = {σ~v~} − {u}", numbers, point.effective_kpa, text=text)
        if self.sizes_m and self.pressure_kpa and layer.stress_increase_kpa is None:
            increase = self.stress_increase_kpa(stratum, depth_m) or 0
            numbers = {"I": increase / self.pressure_kpa, "q": self.pressure_kpa}
            show("Δσ = {I} × {q}", numbers, increase, text=f"{where}: by {THEORIES[self.readings.theory]}")

    def ask_for_load(self) -> None:
        self._notes.missing(self.readings, "", "pressure_kpa", *SIZES[self.readings.shape])

    def ask_for_overburden(self, stratum: Stratum) -> None:
        self._notes.missing(self.readings, "", "water_table_m")
        for index, soil in self._soils.items():
            if soil is None and index <= stratum.index:
                self._notes.missing(self._started[index], f"layers.{index}", "unit_weight_kn_m3")
