"""Pressure bulbs, the profile below the point, and the loads in plan."""

from collections.abc import Iterator
from statistics import median_low

from analysis.standards import Standard
from labtests.charts import Area, Axis, Chart, Curve, Label, Layer, Points, Rule
from labtests.methods.shared.ground import depth_axis
from labtests.methods.stress_increase.load_outlines import ENDLESS, loaded_intervals, outlines
from labtests.methods.stress_increase.readings import StressIncreaseReadings, SurfaceLoad
from labtests.methods.stress_increase.results import Section, StressIncreaseResults


def charts(readings: StressIncreaseReadings, results: StressIncreaseResults, standard: Standard) -> Iterator[Chart]:
    loads = {number: load for number, load in enumerate(readings.loads, 1) if not load.is_blank}
    yield _bulbs(readings, list(loads.values()), results.section)
    yield _profile(readings, results)
    if any(load.shape not in ENDLESS for load in loads.values()):
        yield _plan(readings, loads)


def _bulbs(readings: StressIncreaseReadings, loads: list[SurfaceLoad], section: Section | None) -> Chart:
    deepest = section.depths_m[-1] if section else readings.depth_m or 1
    layers: list[Layer] = [Rule(y=0, tone="ink", dash="solid")]
    for load in loads:
        layers += _load_in_section(load, readings.y_m, 0.06 * deepest)
        if readings.theory == "two-to-one":
            layers += _spread(load, readings.y_m, deepest)
    named = set()
    for isobar in section.isobars if section else []:
        level = isobar.stress_kpa
        layers.append(Curve(isobar.x_m, isobar.depth_m, dash="solid" if level > 0 else "dashed", width=1.2))
        depth = max(isobar.depth_m)
        x = median_low(x for x, at in zip(isobar.x_m, isobar.depth_m, strict=True) if at == depth)
        if section and level not in named and depth > 0.06 * deepest:
            named.add(level)
            text = f"{level / section.pressure_kpa:.2g}q" if section.pressure_kpa else f"{level:g} kPa"
            layers.append(Label(x, depth, text.replace("-", "−"), tone="accent", anchor="middle", dy=7, size=11))
    if readings.depth_m is not None:
        layers.append(Points([readings.x_m], [readings.depth_m], "Stress wanted here", marker="diamond"))
    across = Axis("Across x", "m", low=section.left_m, high=section.right_m) if section else Axis("Across x", "m")
    down = Axis("Depth z", "m", reverse=True, low=-0.1 * deepest, high=deepest)
    shares = ", as shares of the greatest pressure q" if section and section.pressure_kpa else ""
    return Chart("bulbs", f"Pressure bulbs{shares}", across, down, layers, equal_scale=True, aspect=0.75)


def _load_in_section(load: SurfaceLoad, y_m: float, height: float) -> list[Layer]:
    if load.shape == "line" or (load.shape == "point" and load.y_m == y_m):
        x, barb = load.x_m, height / 3
        return [Curve([x, x, x - barb, x, x + barb], [-1.5 * height, 0, -1.5 * barb, 0, -1.5 * barb], tone="ink")]
    slope = load.slope_width_m or 0
    return [
        Area([start, start + slope, end - slope, end], [0, -height, -height, 0], "Load", opacity=0.35, outline=True)
        for start, end in loaded_intervals(load, y_m)
    ]


def _spread(load: SurfaceLoad, y_m: float, depth_m: float) -> list[Layer]:
    inset = (load.slope_width_m or 0) / 2
    return [
        Curve([x, x + side * depth_m / 2], [0, depth_m], "2:1 spread", tone="guide", dash="dashed", sets_limits=False)
        for start, end in loaded_intervals(load, y_m)
        for x, side in ((start + inset, -1), (end - inset, 1))
    ]


def _profile(readings: StressIncreaseReadings, results: StressIncreaseResults) -> Chart:
    layers: list[Layer] = [Curve(results.section.stresses_kpa, results.section.depths_m)] if results.section else []
    if results.vertical_stress_kpa is not None and readings.depth_m is not None:
        layers.append(Points([results.vertical_stress_kpa], [readings.depth_m], "Stress wanted here", marker="diamond"))
    stress = Axis("Stress increase Δσ~z~", "kpa", include=[0], customary="psf")
    return Chart("profile", "Stress increase below the point", stress, depth_axis(), layers)


def _plan(readings: StressIncreaseReadings, loads: dict[int, SurfaceLoad]) -> Chart:
    layers: list[Layer] = [Rule(y=readings.y_m, text="Section", dash="dash-dot")]
    for number, load in loads.items():
        rings = [[*outline, outline[0]] for outline in outlines(load)]
        if not rings:
            continue
        if load.shape in ENDLESS:
            layers += [Rule(x=x, tone="ink", dash="solid") for x in loaded_intervals(load, 0)[0]]
            layers.append(Curve(loaded_intervals(load, 0)[0], [readings.y_m] * 2, tone="guide", width=4))
        elif load.shape == "point":
            layers.append(Points([load.x_m], [load.y_m], "Point load", marker="cross"))
        else:
            # A hole is traced the other way round, which leaves it unfilled.
            x, y = zip(*rings[0], *(corner for hole in rings[1:] for corner in reversed(hole)), strict=True)
            layers.append(Area(x, y, "Loaded area"))
            layers += [Curve([x for x, _ in ring], [y for _, y in ring], tone="ink", width=1) for ring in rings]
        if len(loads) > 1:
            x_m, y_m = max(rings[0], key=sum)
            layers.append(Label(x_m, readings.y_m if load.shape in ENDLESS else y_m, str(number), dx=6, dy=-8))
    layers.append(Points([readings.x_m], [readings.y_m], "Stress wanted here", marker="diamond"))
    corners = [corner for load in loads.values() for outline in outlines(load) for corner in outline]
    every_x, every_y = zip((readings.x_m, readings.y_m), *corners, strict=True)
    margin = 0.1 * max(max(every_x) - min(every_x), max(every_y) - min(every_y))
    across = Axis("Across x", "m", include=[min(every_x) - margin, max(every_x) + margin])
    along = Axis("Along y", "m", include=[min(every_y) - margin, max(every_y) + margin])
    return Chart("plan", "Plan", across, along, layers, equal_scale=True)
