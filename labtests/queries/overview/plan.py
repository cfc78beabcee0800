"""The site plan, drawn from coordinates alone."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from labtests import symbols
from labtests.charts import Axis, Chart, Label, Layer, Points
from labtests.charts.pens import text_width
from labtests.queries.overview.site import Site
from projects.lengths import write_length
from projects.models import Borehole

# The frame that names are spaced for, in pixels. It is a little smaller than the one drawn.
_FRAME = (690, 460)
_NAME_SIZE = 10


@dataclass(frozen=True)
class _Placed:
    borehole: Borehole
    x: float
    y: float


def placed(site: Site) -> list[_Placed]:
    """Files write 0, 0 for "not surveyed", which is believed only on a site grid that lies around it."""
    found = [
        _Placed(one, one.easting_m, one.northing_m)
        for one in site.boreholes
        if one.easting_m is not None and one.northing_m is not None
    ]
    away = [one for one in found if one.x or one.y]
    return away if away and min(max(abs(one.x), abs(one.y)) for one in away) > 10_000 else found


def site_plan(site: Site) -> Chart:
    holes, project = placed(site), site.project
    by_type = defaultdict(list)
    for hole in holes:
        by_type[hole.borehole.type].append(hole)

    def name(borehole: Borehole) -> str:
        lengths = {"ground level": borehole.ground_level_m, "depth": borehole.depth_m}
        known = {label: write_length(value, project.units) for label, value in lengths.items() if value is not None}
        return ", ".join([borehole.name, *(f"{label} {text} {project.length_unit}" for label, text in known.items())])

    layers: list[Layer] = [
        Points(
            [hole.x for hole in alike],
            [hole.y for hole in alike],
            symbols.literal(kind[:30]) or ("No type" if len(by_type) > 1 else ""),
            tone=tone,
            names=[name(hole.borehole) for hole in alike],
            links=[hole.borehole.get_absolute_url() for hole in alike],
        )
        for tone, (kind, alike) in enumerate(sorted(by_type.items()))
    ]
    # A lone borehole still needs some ground around it.
    across = [edge for hole in holes for edge in (hole.x - 10, hole.x + 10)]
    up = [edge for hole in holes for edge in (hole.y - 10, hole.y + 10)]
    if holes:
        metres_per_pixel = max((max(across) - min(across)) / _FRAME[0], (max(up) - min(up)) / _FRAME[1])
        layers += _names(holes, metres_per_pixel, (max(across) + min(across)) / 2)
    x, y = Axis("Easting", "m", include=across), Axis("Northing", "m", include=up)
    return Chart("plan", "Site plan", x, y, layers, equal_scale=True, aspect=0.62, width=860)


def _names(holes: Sequence[_Placed], metres_per_pixel: float, middle: float) -> Iterator[Label]:
    """Each name on the first side where it covers nothing. One that has no room shows when its hole is pointed at."""
    centres = [(hole.x / metres_per_pixel, hole.y / metres_per_pixel) for hole in holes]
    taken = [(x - 4, x + 4, y - 4, y + 4) for x, y in centres]
    for hole, (x, y) in zip(holes, centres, strict=True):
        text = symbols.literal(hole.borehole.name[:20])
        width = text_width(text, _NAME_SIZE)
        beside = (6 + width / 2) * (1 if hole.x <= middle else -1)
        for right, above in ((beside, 0), (0, 11), (0, -11), (-beside, 0)):
            box = (x + right - width / 2, x + right + width / 2, y + above - 6, y + above + 6)
            if not any(
                box[0] < other[1] and other[0] < box[1] and box[2] < other[3] and other[2] < box[3] for other in taken
            ):
                taken.append(box)
                yield Label(hole.x, hole.y, text, anchor="middle", dx=right, dy=-above, size=_NAME_SIZE)
                break
