"""The permeability of a stack of layers, along them and across them."""

import math
from collections.abc import Iterator

from analysis.groundwater import equivalent_permeability, permeability_across_layers, permeability_along_layers
from analysis.standards import Standard
from labtests.charts import Axis, Chart, Curve, Layer
from labtests.declaration import (
    Example,
    Method,
    Notes,
    Readings,
    Results,
    figures,
    grid,
    near,
    places,
    result,
    rows,
    scientific,
)
from labtests.methods.shared.ground import (
    MOST_LAYERS,
    GroundLayer,
    depth_axis,
    layer_rules,
    permeability_reading,
    spans,
    started_layers,
)


class PermeableLayer(GroundLayer):
    k_m_s: float | None = permeability_reading()


class LayeredReadings(Readings):
    layers: list[PermeableLayer] = grid("Layers", row="Layer", start_rows=3, max_rows=MOST_LAYERS)


class LayerShares(Results):
    flow_share_pct: float | None = result("Flow along", places(1))
    head_loss_share_pct: float | None = result("Head lost across", places(1))


class LayeredResults(Results):
    k_horizontal_m_s: float | None = result("Horizontal permeability", scientific(2), symbol="k~h~", headline=True)
    k_vertical_m_s: float | None = result("Vertical permeability", scientific(2), symbol="k~v~", headline=True)
    anisotropy_ratio: float | None = result("Anisotropy", figures(3), symbol="k~h~/k~v~")
    k_equivalent_m_s: float | None = result("Permeability for a transformed section", scientific(2), symbol="k′")
    layers: list[LayerShares] = rows("layers", coupled=True)


def calculate(readings: LayeredReadings, notes: Notes) -> LayeredResults:
    results = LayeredResults(layers=[LayerShares() for _ in readings.layers])
    started = started_layers(readings.layers, notes)
    for index, layer in started.items():
        notes.missing(layer, f"layers.{index}", "thickness_m", "k_m_s")
    known = {i: (layer.thickness_m, layer.k_m_s) for i, layer in started.items() if layer.thickness_m and layer.k_m_s}
    if not known or len(known) < len(started):
        return results
    thicknesses, permeabilities = zip(*known.values(), strict=True)
    along = results.k_horizontal_m_s = permeability_along_layers(thicknesses, permeabilities)
    across = results.k_vertical_m_s = permeability_across_layers(thicknesses, permeabilities)
    results.anisotropy_ratio, results.k_equivalent_m_s = along / across, equivalent_permeability(along, across)

    numbers = {"H": sum(thicknesses), "k~h~": along, "k~v~": across}
    for index, (thickness, k) in known.items():
        results.layers[index].flow_share_pct = 100 * thickness * k / (numbers["H"] * along)
        results.layers[index].head_loss_share_pct = 100 * thickness / k * across / numbers["H"]
        numbers |= {f"H~{index + 1}~": thickness, f"k~{index + 1}~": k}
    products, quotients = (" + ".join(f"{{H~{i + 1}~}} {sign} {{k~{i + 1}~}}" for i in known) for sign in "×/")
    notes.formula("k_horizontal_m_s", f"k~h~ = ({products}) / {{H}}", numbers, along)
    notes.formula("k_vertical_m_s", f"k~v~ = {{H}} / ({quotients})", numbers, across)
    notes.formula("k_equivalent_m_s", "k′ = √({k~h~} × {k~v~})", numbers, results.k_equivalent_m_s)
    return results


def charts(readings: LayeredReadings, results: LayeredResults, standard: Standard) -> Iterator[Chart]:
    steps = [(layer.k_m_s or math.nan, depth) for _, layer, *ends in spans(readings.layers) for depth in ends]
    depths = [depth for _, depth in steps]
    layers: list[Layer] = [*layer_rules(readings.layers), Curve([k for k, _ in steps], depths, "Layers", tone="ink")]
    if results.k_horizontal_m_s and results.k_vertical_m_s and depths:
        layers += [
            Curve([results.k_horizontal_m_s] * 2, [0, depths[-1]], "Horizontal k~h~", dash="dashed"),
            Curve([results.k_vertical_m_s] * 2, [0, depths[-1]], "Vertical k~v~", dash="dash-dot"),
        ]
    # Room on the right for the layers' names.
    room = [10 * layer.k_m_s for layer in readings.layers if layer.k_m_s] or [1e-9, 1e-3]
    axis = Axis("Permeability k", "m_s", scale="log", include=room)
    yield Chart("layers", "Permeability against depth", axis, depth_axis(readings.layers), layers)


METHOD = Method(
    key="layered-permeability",
    title="Layered permeability",
    family="Seepage",
    kind="calculation",
    summary="The one permeability that stands for a stack of layers, for flow along them and for flow across them.",
    designation="Darcy's law, for layers in parallel and in series",
    readings=LayeredReadings,
    results=LayeredResults,
    calculate=calculate,
    charts=charts,
    assumptions=[
        "The layers are level, continuous and saturated, and each is uniform and isotropic.",
        "A laboratory specimen misses fissures and partings, so the ground is often more permeable than this.",
    ],
    examples=[
        Example(
            title="Sand between two finer layers",
            origin="After a teaching example. By arithmetic: kh = 1.1 × 10⁻³ / 10 and kv = 10 / 525 000.",
            standard="astm",
            readings={
                "layers": [
                    {"name": "Silt", "thickness_m": 2, "k_m_s": 5e-6},
                    {"name": "Medium sand", "thickness_m": 5, "k_m_s": 2e-4},
                    {"name": "Silty sand", "thickness_m": 3, "k_m_s": 3e-5},
                ]
            },
            expected={
                "k_horizontal_m_s": near(1.1e-4, 1e-9),
                "k_vertical_m_s": near(1.90476e-5, 1e-10),
                "layers.0.head_loss_share_pct": near(76.19, 0.01),
            },
        )
    ],
)
