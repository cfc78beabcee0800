"""The parts of other pages that draw on more than one test."""

from typing import Any

from django import template
from django.template.context import RequestContext

from core.errors import Invalid
from labtests.charts import Chart
from labtests.charts.svg import render
from labtests.models import LabTest
from labtests.queries.current_results import current_tests_of
from labtests.queries.overview.log import borehole_log
from labtests.queries.overview.site import ground_of, site_seen_by
from labtests.queries.sample.summary import checks, checks_on_each, classify
from projects.models import Borehole, Sample

register = template.Library()


@register.inclusion_tag("labtests/parts/figure.html")
def figure(chart: Chart, units: str) -> dict[str, Any]:
    return {"chart": chart, "svg": render(chart, units=units)}


@register.inclusion_tag("labtests/overview/sample.html", takes_context=True)
def sample_summary(context: RequestContext, sample: Sample) -> dict[str, Any]:
    tests = current_tests_of(sample, context["user"])
    return {
        "classification": classify(sample, tests),
        "checks": checks(tests),
        "sample": sample,
        "user": context["user"],
    }


@register.inclusion_tag("labtests/overview/checks.html", takes_context=True)
def checks_on(context: RequestContext, test: LabTest) -> dict[str, Any]:
    return {"checks": checks_on_each([test], context["user"])[test.pk]}


@register.inclusion_tag("labtests/overview/log.html", takes_context=True)
def log_of(context: RequestContext, borehole: Borehole) -> dict[str, Any]:
    try:
        site = site_seen_by(context["user"], ground_of(borehole.project, only=borehole), borehole=[borehole.pk])
    except Invalid:
        return {"is_too_large": True}
    return {"sheets": borehole_log(site, borehole), "project": borehole.project}


@register.inclusion_tag("labtests/overview/sort_link.html", takes_context=True)
def sort_link(context: RequestContext, heading: str, order: str, unit: str = "", title: str = "") -> dict[str, Any]:
    """A column's heading, which sorts by it: rising first, and falling at the next click."""
    query = context.request.GET.copy()
    now = query.get("ordering", "")
    query["ordering"] = f"-{order}" if now == order else order
    query.pop("page", None)
    arrow = {order: "▲", f"-{order}": "▼"}.get(now, "")
    return {"heading": heading, "unit": unit, "title": title, "query": query.urlencode(), "arrow": arrow}
