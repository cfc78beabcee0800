"""Where a load lies, for framing and drawing it."""

import numpy as np

from labtests.methods.stress_increase.readings import SurfaceLoad

ENDLESS = ("line", "strip", "embankment")


def outlines(load: SurfaceLoad) -> list[list[tuple[float, float]]]:
    """The load's edges in plan, as far as they are known. A load without end has only its two sides, at its own y."""
    found: list[list[tuple[float, float]]]
    if load.shape == "polygon":
        found = [[(one.x_m, one.y_m) for one in load.corners if one.x_m is not None and one.y_m is not None]]
    elif load.shape in ("circle", "ring"):
        turn = np.exp(1j * np.linspace(0, 2 * np.pi, 72, endpoint=False)) / 2
        sizes = filter(None, (load.diameter_m, load.inner_diameter_m))
        found = [[(float(point.real), float(point.imag)) for point in size * turn] for size in sizes]
    else:
        x = (load.width_m or load.crest_width_m or 0) / 2 + (load.slope_width_m or 0)
        y = (load.length_m or 0) / 2
        found = [[(-x, -y), (x, -y), (x, y), (-x, y)]]
    return [[(load.x_m + x, load.y_m + y) for x, y in outline] for outline in found if outline]


def loaded_intervals(load: SurfaceLoad, y_m: float) -> list[tuple[float, float]]:
    """From and to, along x, wherever the section at `y_m` passes under the load."""
    if load.shape in ENDLESS:
        corners = outlines(load)[0]
        return [(corners[0][0], corners[1][0])]
    crossings = sorted(
        x0 + (x1 - x0) * (y_m - y0) / (y1 - y0)
        for outline in outlines(load)
        for (x0, y0), (x1, y1) in zip(outline, [*outline[1:], outline[0]], strict=True)
        if (y0 <= y_m) != (y1 <= y_m)
    )
    return list(zip(crossings[::2], crossings[1::2], strict=True))
