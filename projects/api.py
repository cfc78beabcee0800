from typing import Any

import django_filters
from django.db import transaction
from rest_framework import mixins
from rest_framework.request import Request
from rest_framework.routers import SimpleRouter

from accounts.models import User
from accounts.viewsets import RecordViewSet
from core.api.lists import Filters, IdFilter, Ordering, Search
from core.api.serializers import RecordSerializer, WithReason, id_of
from core.lists import MOST_WORDS
from projects import services
from projects.models import Borehole, Project, Sample, SptValue, Stratum
from projects.searching import find_samples


class ProjectSerializer(WithReason, RecordSerializer[Project]):
    shared_with = id_of(
        User.objects.all(),
        many=True,
        required=False,
        help_text="The clients who see it. A manager sets this; a client gets only their own id.",
    )

    class Meta:
        model = Project
        fields = [
            "id",
            "code",
            "name",
            "location",
            "client",
            "client_contact",
            "standard",
            "units",
            "shared_with",
            "created_at",
        ]
        extra_kwargs = {"standard": {"required": False}}

    def to_representation(self, instance: Project) -> dict[str, Any]:
        shown: dict[str, Any] = super().to_representation(instance)
        user = self.context["request"].user
        return shown if user.is_staff else shown | {"shared_with": [user.pk]}


class ProjectViewSet(RecordViewSet[Project]):
    """Projects. `standard` defaults to the laboratory's."""

    queryset = Project.objects.prefetch_related("shared_with")
    serializer_class = ProjectSerializer
    filterset_fields = ["code", "standard", "client"]
    search_fields = ["code", "name", "client", "location"]
    ordering_fields = ("code", "name", "client", "created_at")

    @transaction.atomic
    def make(self, fields: dict[str, Any]) -> Project:
        clients = fields.pop("shared_with", None)
        return self._shared(services.create_project(by=self.user, **fields), clients)

    @transaction.atomic
    def change(self, record: Project, changes: dict[str, Any]) -> Project:
        clients = changes.pop("shared_with", None)
        return self._shared(services.update(record, by=self.user, **changes), clients)

    def _shared(self, project: Project, clients: list[User] | None) -> Project:
        if clients is not None and set(clients) != set(project.shared_with.all()):
            services.share_project(project, by=self.user, clients=clients)
        return project


class SiteRecordViewSet(mixins.DestroyModelMixin, RecordViewSet[Any]):
    def make(self, fields: dict[str, Any]) -> Any:
        return services.create(self.get_queryset().model(**fields), by=self.user)

    def change(self, record: Any, changes: dict[str, Any]) -> Any:
        return services.update(record, by=self.user, **changes)

    def perform_destroy(self, instance: Any) -> None:
        services.delete(instance, by=self.user)


class BoreholeSerializer(WithReason, RecordSerializer[Borehole]):
    class Meta:
        model = Borehole
        fields = [
            "id",
            "project",
            "name",
            "type",
            "easting_m",
            "northing_m",
            "ground_level_m",
            "depth_m",
            "water_level_m",
        ]
        fixed = ["project"]


class BoreholeViewSet(SiteRecordViewSet):
    """Boreholes, trial pits and other places that samples come from. One without samples can be deleted."""

    queryset = Borehole.objects.all()
    serializer_class = BoreholeSerializer
    filterset_fields = ["name", "type", "project"]
    search_fields = ["name"]
    ordering_fields = ("name", "depth_m", "ground_level_m")


class InBoreholeFilters(django_filters.FilterSet):  # type: ignore[misc]
    project = IdFilter("borehole__project_id")
    borehole = IdFilter("borehole_id")


class StratumSerializer(RecordSerializer[Stratum]):
    class Meta:
        model = Stratum
        fields = ["id", "borehole", "top_m", "base_m", "name", "description", "legend"]


class StratumViewSet(SiteRecordViewSet):
    """The layers met in a borehole."""

    queryset = Stratum.objects.all()
    serializer_class = StratumSerializer
    filterset_class = InBoreholeFilters
    search_fields = ["name", "description"]
    ordering_fields = ("top_m", "name")


class SptValueSerializer(RecordSerializer[SptValue]):
    class Meta:
        model = SptValue
        fields = ["id", "borehole", "top_m", "n_value", "report"]


class SptValueViewSet(SiteRecordViewSet):
    """Standard penetration tests. A refusal has no `n_value`, and its `report` gives the blows."""

    queryset = SptValue.objects.all()
    serializer_class = SptValueSerializer
    filterset_class = InBoreholeFilters
    search_fields = ["report"]
    ordering_fields = ("top_m", "n_value")


class SampleSerializer(WithReason, RecordSerializer[Sample]):
    class Meta:
        model = Sample
        fields = [
            "id", "borehole", "top_m", "base_m", "reference", "type", "identifier", "description", "condition",
            "sampled_on", "received_on",
        ]  # fmt: skip
        extra_kwargs = {"top_m": {"required": True}}


class SampleFilters(InBoreholeFilters):
    class Meta:
        model = Sample
        fields = {"reference": ["exact"], "type": ["exact"], "identifier": ["exact"], "top_m": ["exact", "gte", "lte"]}


class SampleSearch(Search):
    def filter_queryset(self, request: Request, queryset: Any, view: Any) -> Any:
        return find_samples(queryset, self.get_search_terms(request)[:MOST_WORDS], by_project_code=False)


class SampleViewSet(SiteRecordViewSet):
    """Samples. One without tests can be deleted."""

    queryset = Sample.objects.all()
    serializer_class = SampleSerializer
    filterset_class = SampleFilters
    filter_backends = [Filters, SampleSearch, Ordering]
    ordering_fields = ("top_m", "reference", "type", "received_on")


router = SimpleRouter()
router.register("projects", ProjectViewSet)
router.register("boreholes", BoreholeViewSet)
router.register("strata", StratumViewSet)
router.register("spt-values", SptValueViewSet)
router.register("samples", SampleViewSet)
