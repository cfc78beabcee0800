"""All of a site's plots that have something on them."""

from dataclasses import dataclass

from labtests.charts import Chart, Curve, Points
from labtests.queries.overview.colouring import Colouring
from labtests.queries.overview.overlays import overlays
from labtests.queries.overview.plan import placed, site_plan
from labtests.queries.overview.profiles import Profiles
from labtests.queries.overview.site import Site, is_far_from_its_sample


@dataclass(frozen=True)
class Plots:
    profiles: list[Chart]
    overlays: list[Chart]
    plan: Chart | None
    # What could not be plotted, a sentence each.
    omissions: list[str]

    @property
    def charts(self) -> list[Chart]:
        return [*self.profiles, *self.overlays, *([self.plan] if self.plan else [])]


def plots_of(site: Site, *, against: str = "depth", colour: str = "stratum") -> Plots:
    impossible = sum(finding.is_impossible for finding in site.findings)
    site = site.without_impossible()
    colouring, plan = Colouring(site, colour), site_plan(site)
    counts = {
        "Tests left off for an impossible value": impossible,
        f"Tests left off the plots against {against}, for want of one": sum(
            (position.level_m if against == "level" else position.depth_m) is None for position in site.positions()
        ),
        "Specimens whose depth is far from their sample, and that are plotted at its top": sum(
            is_far_from_its_sample(finding.test) for finding in site.findings
        ),
        "Boreholes left off the plan, for want of coordinates": len(site.boreholes) - len(placed(site)),
    }
    return Plots(
        list(filter(_shows_something, Profiles(site, colouring, against).charts())),
        list(filter(_shows_something, overlays(site, colouring))),
        plan if _shows_something(plan) else None,
        [f"{what}: {count}." for what, count in counts.items() if count],
    )


def _shows_something(chart: Chart) -> bool:
    """Whatever comes from the site has a name, unlike a chart's own lines."""
    return any(
        (isinstance(layer, Points) and layer.names) or (isinstance(layer, Curve) and layer.name)
        for layer in chart.layers
    )
