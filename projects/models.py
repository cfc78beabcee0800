import math
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone

from accounts.models import StandardFamily, User
from core.history import History
from core.indexes import SearchIndex
from projects.lengths import length_unit, write_length


def finite(value: float) -> None:
    if not math.isfinite(value):
        raise ValidationError("This must be a number.")


def not_only_spaces(value: str) -> None:
    if not value.strip():
        raise ValidationError("This cannot be blank.")


def _length(label: str, low: float = 0, high: float = 20_000, **options: Any) -> Any:
    validators: list[Any] = [finite, MinValueValidator(low), MaxValueValidator(high)]
    return models.FloatField(label, null=True, blank=True, validators=validators, **options)


class ProjectRecords(models.QuerySet[Any]):
    """Records that belong to a project, by the model's `PROJECT_PATH`."""

    def visible_to(self, user: User) -> Self:
        return self if user.is_staff else self.filter(**{f"{self.model.PROJECT_PATH}shared_with": user})


class Project(models.Model):
    PROJECT_PATH = ""

    class Units(models.TextChoices):
        SI = "si", "SI (kPa, mm, g/cm³)"
        US = "us", "US customary (psi, in, pcf)"
        KGF = "kgf", "Metric technical (kgf, kg/cm²)"

    code = models.CharField(max_length=100, unique=True, validators=[not_only_spaces])
    name = models.CharField(max_length=300, validators=[not_only_spaces])
    location = models.CharField(max_length=300, blank=True)
    client = models.CharField(max_length=300, blank=True)
    client_contact = models.TextField(
        max_length=500, blank=True, help_text="Name and address, as reports should give them."
    )
    standard = models.CharField(max_length=4, choices=StandardFamily, help_text="What a new test starts with.")
    units = models.CharField(max_length=3, choices=Units, default=Units.SI, help_text="For pages and reports only.")
    shared_with = models.ManyToManyField(User, blank=True, related_name="shared_projects")
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    objects = ProjectRecords.as_manager()
    history = History(m2m_fields=[shared_with])

    class Meta:
        indexes = [SearchIndex(fields=["code"], name="project_search")]

    def __str__(self) -> str:
        return f"{self.code} · {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    @property
    def length_unit(self) -> str:
        return length_unit(self.units)

    def units_of_page(self, said: object) -> str:
        """Those that a page says it showed, which the project may have left since. Otherwise the project's."""
        return str(said if said in self.Units.values else self.units)

    def length_with_unit(self, metres: float) -> str:
        return f"{write_length(metres, self.units)} {self.length_unit}"


class Borehole(models.Model):
    """Any place that samples come from: a borehole, a trial pit, a stockpile."""

    PROJECT_PATH = "project__"

    project = models.ForeignKey(Project, models.PROTECT, related_name="boreholes")
    name = models.CharField(max_length=100, validators=[not_only_spaces])
    type = models.CharField(max_length=100, blank=True, help_text="Such as CP, RC or TP.")
    easting_m = _length("easting", -1e8, 1e8)
    northing_m = _length("northing", -1e8, 1e8)
    ground_level_m = _length("ground level", -12_000, 9000)
    depth_m = _length("final depth")
    water_level_m = _length("depth to water", -12_000, help_text="Below ground level; negative if above it.")

    objects = ProjectRecords.as_manager()
    history = History()

    class Meta:
        ordering = ["name"]
        indexes = [SearchIndex(fields=["name"], name="borehole_search")]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "name"],
                name="one_borehole_per_name",
                violation_error_message="This project already has a borehole of that name.",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("borehole", args=[self.pk])


def _base_below_top(name: str) -> models.CheckConstraint:
    return models.CheckConstraint(
        condition=models.Q(base_m=None) | models.Q(top_m=None) | models.Q(base_m__gte=models.F("top_m")),
        name=name,
        violation_error_message="The base cannot be above the top.",
    )


class Stratum(models.Model):
    PROJECT_PATH = "borehole__project__"

    borehole = models.ForeignKey(Borehole, models.CASCADE, related_name="strata")
    top_m = models.FloatField("top", validators=[finite, MinValueValidator(0), MaxValueValidator(20_000)])
    base_m = _length("base")
    name = models.CharField(
        "unit",
        max_length=200,
        blank=True,
        help_text="Results are grouped by it across boreholes: Alluvium, Glacial Till.",
    )
    description = models.TextField(max_length=10_000, blank=True)
    legend = models.CharField("legend code", max_length=50, blank=True)

    objects = ProjectRecords.as_manager()
    history = History()

    class Meta:
        ordering = ["top_m"]
        verbose_name_plural = "strata"
        constraints = [_base_below_top("stratum_base_below_top")]

    def __str__(self) -> str:
        return self.name or f"Stratum from {self.top_m:g} m"


class SptValue(models.Model):
    """A standard penetration test. A refusal has no N value: its `report` gives the blows and how far they went."""

    PROJECT_PATH = "borehole__project__"

    borehole = models.ForeignKey(Borehole, models.CASCADE, related_name="spt_values")
    top_m = models.FloatField("top", validators=[finite, MinValueValidator(0), MaxValueValidator(20_000)])
    n_value = models.PositiveIntegerField("N value", null=True, blank=True, validators=[MaxValueValidator(10**6)])
    report = models.CharField(max_length=300, blank=True)

    objects = ProjectRecords.as_manager()
    history = History()

    class Meta:
        ordering = ["top_m"]
        verbose_name = "SPT value"

    def __str__(self) -> str:
        return f"SPT at {self.top_m:g} m"


class Sample(models.Model):
    """Most samples have no id of their own: borehole, top, reference, type and identifier together tell them apart."""

    PROJECT_PATH = "borehole__project__"

    borehole = models.ForeignKey(Borehole, models.PROTECT, related_name="samples")
    top_m = _length("top")
    base_m = _length("base")
    reference = models.CharField(max_length=100, blank=True)
    type = models.CharField(max_length=100, blank=True, help_text="Such as B (bulk), D (disturbed) or U (undisturbed).")
    identifier = models.CharField("sample ID", max_length=100, blank=True)
    description = models.TextField(max_length=10_000, blank=True)
    condition = models.CharField("condition on receipt", max_length=300, blank=True)
    sampled_on = models.DateField(null=True, blank=True)
    received_on = models.DateField(null=True, blank=True)

    objects = ProjectRecords.as_manager()
    history = History()

    class Meta:
        indexes = [SearchIndex(fields=["reference", "identifier", "description"], name="sample_search")]
        constraints = [
            _base_below_top("sample_base_below_top"),
            models.UniqueConstraint(
                "borehole",
                Coalesce("top_m", models.Value(-1.0)),
                "reference",
                "type",
                "identifier",
                name="one_sample_per_identity",
                violation_error_message="This borehole already has a sample with that depth, reference, type and ID.",
            ),
        ]

    def __str__(self) -> str:
        depth = "" if self.top_m is None else self.project.length_with_unit(self.top_m)
        return " · ".join(filter(None, [self.borehole.name, depth, self.short_name]))

    def get_absolute_url(self) -> str:
        return reverse("sample", args=[self.pk])

    @property
    def project(self) -> Project:
        return self.borehole.project

    @property
    def short_name(self) -> str:
        """What tells it from others at its depth: "U 3"."""
        return f"{self.type} {self.reference}".strip() or self.identifier
