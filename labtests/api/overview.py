"""A sample's classification and checks, a project's results, statistics and plots, and a borehole's log."""

from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from accounts.viewsets import PartsViewSet
from core.api.lists import LARGEST_PAGE, PAGE_SIZE, one_page
from core.api.serializers import validated
from core.downloads import list_as_csv, wants_csv
from labtests.api import overview_shapes as shapes
from labtests.api.pictures import PICTURE, PICTURE_PATH, PICTURES, ChartSerializer, picture
from labtests.charts import Chart
from labtests.queries.current_results import current_tests_of
from labtests.queries.overview import summary
from labtests.queries.overview.columns import summary_columns
from labtests.queries.overview.log import borehole_log
from labtests.queries.overview.plots import plots_of
from labtests.queries.overview.site import Site, ground_of, site_seen_by
from labtests.queries.overview.statistics import statistics_of
from labtests.queries.sample.summary import checks, classify
from projects.models import Borehole, Project, Sample


class SampleSummaryViewSet(PartsViewSet[Sample]):
    queryset = Sample.objects.select_related("borehole__project")

    @extend_schema(responses=shapes.SampleSummarySerializer)
    @action(detail=True)
    def summary(self, request: Request, pk: str) -> Response:
        """The classification that the sample's tests give, and the checks across them."""
        sample = self.get_object()
        tests = current_tests_of(sample, self.user)
        found = {"classification": classify(sample, tests), "checks": checks(tests)}
        return Response(shapes.SampleSummarySerializer(found).data)


class ProjectOverviewViewSet(PartsViewSet[Project]):
    queryset = Project.objects.all()

    def _site(self, query: type[shapes.SiteQuery]) -> tuple[Site, dict[str, Any]]:
        """The site as the query narrows it, and the rest of the query."""
        ground = ground_of(self.get_object())
        asked = validated(query, self.request.query_params)
        narrowing = {name: asked.pop(name) for name in ("borehole", "stratum", "released") if name in asked}
        if unknown := set(narrowing.get("borehole", ())) - {borehole.pk for borehole in ground.boreholes}:
            raise serializers.ValidationError({"borehole": f"This project has no borehole {min(unknown)}."})
        if unknown := set(narrowing.get("stratum", ())) - set(ground.stratum_names):
            known = ", ".join(ground.stratum_names)
            raise serializers.ValidationError(
                {"stratum": f"This project has no “{min(unknown)}”. Its strata are {known}."}
            )
        return site_seen_by(self.user, ground, **narrowing), asked

    @extend_schema(parameters=[shapes.ResultsQuery], responses=shapes.ResultsPageSerializer)
    @action(detail=True)
    def results(self, request: Request, pk: str) -> HttpResponse:
        """Every sample, with its stratum, its class and the headline results of its tests."""
        site, asked = self._site(shapes.ResultsQuery)
        columns, order = summary.columns_of(site), asked.get("ordering", "sample")
        if order.removeprefix("-") not in summary.orders(columns):
            known = ", ".join(summary.orders(columns))
            raise serializers.ValidationError({"ordering": f"This list cannot be ordered by “{order}”. Try {known}."})
        rows = summary.sort(summary.rows_of(site, asked.get("search", "")), columns, order)
        if wants_csv(request):
            return list_as_csv(request, "results", rows, summary_columns(columns, "si"))
        start = asked.get("offset", 0)
        end = start + min(asked.get("page_size", PAGE_SIZE), LARGEST_PAGE)
        following = replace_query_param(request.build_absolute_uri(), "offset", end) if end < len(rows) else None
        page = {"next": following, "results": rows[start:end]}
        return Response(shapes.ResultsPageSerializer(page, context={"columns": columns}).data)

    @extend_schema(parameters=[shapes.SiteQuery], responses=shapes.StratumStatisticsSerializer(many=True))
    @action(detail=True)
    def statistics(self, request: Request, pk: str) -> Response:
        """Count, mean, range and standard deviation of each headline result, by stratum from the top down."""
        site, _ = self._site(shapes.SiteQuery)
        found = statistics_of(site, summary.columns_of(site))
        strata = [{"stratum": name, "statistics": lines} for name, lines in found.items()]
        return one_page(shapes.StratumStatisticsSerializer(strata, many=True).data)

    @extend_schema(parameters=[shapes.PlotsQuery], responses=ChartSerializer(many=True))
    @action(detail=True)
    def plots(self, request: Request, pk: str) -> Response:
        """The plots that have something on them, the site plan among them."""
        site, asked = self._site(shapes.PlotsQuery)
        return one_page(ChartSerializer(plots_of(site, **asked).charts, many=True).data)

    @extend_schema(parameters=[shapes.PlotsQuery, *PICTURE_PATH], responses=PICTURES)
    @action(detail=True, url_path=f"plots/{PICTURE}")
    def plot(self, request: Request, pk: str, key: str, kind: str) -> HttpResponse:
        """One plot as a picture, in the project's units."""
        site, asked = self._site(shapes.PlotsQuery)
        return picture(plots_of(site, **asked).charts, key, kind, site.project.units)


class BoreholeLogViewSet(PartsViewSet[Borehole]):
    queryset = Borehole.objects.select_related("project")

    def _sheets(self, borehole: Borehole) -> list[Chart]:
        ground = ground_of(borehole.project, only=borehole)
        return borehole_log(site_seen_by(self.user, ground, borehole=[borehole.pk]), borehole)

    @extend_schema(responses=ChartSerializer(many=True))
    @action(detail=True)
    def log(self, request: Request, pk: str) -> Response:
        """The sheets of the borehole's log."""
        return one_page(ChartSerializer(self._sheets(self.get_object()), many=True).data)

    @extend_schema(parameters=PICTURE_PATH, responses=PICTURES)
    @action(detail=True, url_path=f"log/{PICTURE}")
    def sheet(self, request: Request, pk: str, key: str, kind: str) -> HttpResponse:
        """One sheet of the log as a picture."""
        borehole = self.get_object()
        return picture(self._sheets(borehole), key, kind, borehole.project.units)
